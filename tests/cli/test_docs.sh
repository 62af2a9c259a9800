#!/usr/bin/env bash
# The manual: its YAML builds, its links lead somewhere, and its generated gallery is current.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

PAGES=("$ROOT/README.md" "$ROOT"/docs/*.md)

test_every_yaml_block_builds_without_a_warning() {
    # The files that blocks may name.
    cp "$ROOT"/examples/*/*.{png,gif,csv} .
    make_media clip.mp4 testsrc=s=64x64:d=3
    awk '/^```yaml/ { name = FILENAME; sub(/.*\//, "", name); name = "block-" name "-" FNR ".yaml"; next }
         /^```/ { name = "" } name { print >name }' "${PAGES[@]}"
    local block key count=0
    for block in block-*.yaml; do
        [[ $(head -n 1 "$block") != "# "*.yaml ]] || cp "$block" "$(sed -n '1s/# //p' "$block")"
    done
    for block in block-*.yaml; do
        if grep -q "uses:" "$block"; then # steps of a workflow
            count=$((count + 1))
            continue
        elif [[ $(head -n 1 "$block") == "# "*.yaml ]]; then # a file that a later block includes
            grep -qF "$(sed -n '1s/# //p' "$block")" block-*.yaml --exclude="$block"
            count=$((count + 1))
            continue
        elif ! grep -q '^\(display\|include\):' "$block"; then
            [[ $block == block-boards.md-* ]] && key='panel: p10, player' || key=panel
            sign "$key: $block" '{background: white}'
            block=sign.yaml
        fi
        expect 0 dmdpack build --strict "$block" -o "card-$count"
        count=$((count + 1))
    done
    equal "$count" "$(cat "${PAGES[@]}" | grep -c '^ *```ya\?ml')"
}

test_every_link_leads_to_a_file() {
    local page link
    for page in "${PAGES[@]}"; do
        while read -r link; do
            [[ -e ${page%/*}/$link ]] || fail "$page links to $link"
        done < <(grep -o '\]([^)#:]*[)#]' "$page" | tr -d '])(#' || true) # it may have none
    done
}

test_the_readme_lists_every_page() {
    for page in "$ROOT"/docs/*.md; do
        contains "$ROOT/README.md" "(docs/${page##*/})"
    done
}

test_the_gallery_is_that_of_the_table_of_effects() {
    expect 0 env DMDPACK="$DMDPACK" "$ROOT/scripts/gallery" gallery
    cmp gallery/effects.md "$ROOT/docs/effects.md" || fail "run scripts/gallery"
}

run_tests
