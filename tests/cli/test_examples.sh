#!/usr/bin/env bash
# The signs under examples/ are there to be copied, so each must build cleanly from its folder alone.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_a_copy_of_each_example_builds_without_a_warning() {
    local folder
    for folder in "$ROOT"/examples/*/; do
        rm -rf copy card
        cp -R "$folder" copy
        expect 0 dmdpack build --strict copy/sign.yaml -o card
        expect 0 dmdpack verify card
    done
}

test_each_example_points_editors_at_the_schema() {
    local script
    for script in "$ROOT"/examples/*/sign.yaml; do
        equal "$(head -n 1 "$script")" \
            "# yaml-language-server: \$schema=../../schemas/sign.schema.json"
    done
}

test_no_example_holds_a_file_that_its_script_does_not_use() {
    local file
    for file in "$ROOT"/examples/*/*; do
        if [[ -f $file && $file != */sign.yaml ]]; then
            contains "$(dirname "$file")/sign.yaml" "$(basename "$file")"
        fi
    done
}

run_tests
