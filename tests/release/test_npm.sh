#!/usr/bin/env bash
# The npm package as a command: its files, pipes, other programs, terminal and serial ports are
# Node's. test_portable.sh compares its bytes.
# shellcheck source=tests/release/lib.sh
source "$(dirname "$0")/lib.sh"

NATIVE=$DMDPACK
INSTALLED=$(mktemp -d)
trap 'rm -rf "$INSTALLED"' EXIT
tar -xzf "$DOWNLOAD.tgz" -C "$INSTALLED" || exit
export DMDPACK=$INSTALLED/package/dmdpack.cjs

# Builds sign.yaml with both programs.
builds_alike() {
    expect 0 "$NATIVE" build -o native
    expect 0 dmdpack build -o npm
    cmp native/SIGN.DMD npm/SIGN.DMD
}

test_it_needs_nothing_but_node() {
    equal "$(jq -c '[.version, (keys[] | select(test("scripts|ependencies")))]' \
        "$INSTALLED/package/package.json")" "[\"$VERSION\"]"
}

# shellcheck disable=SC2016 # the inner shell expands them
test_paths_pipes_and_exit_codes() {
    sign 'panel: p10' '{text: Café}'
    mkdir 'dé jà'
    (cd 'dé jà' && dmdpack build ../sign.yaml -o "$PWD/../a/b" >/dev/null)
    dmdpack build /dev/stdin -o piped < <(cat sign.yaml) >/dev/null
    cmp a/b/SIGN.DMD piped/SIGN.DMD
    # More than a pipe holds, and a reader that leaves early.
    cmp <(dmdpack schema) <("$NATIVE" schema)
    expect 141 bash -c '"$DMDPACK" schema | head -c 1; exit "${PIPESTATUS[0]}"'
    equal "$(cat stderr)" ''
    expect 1 bash -c '"$DMDPACK" --version >/dev/full'
    contains stderr 'cannot write the output: No space left'
    expect 2 dmdpack biuld
    contains stderr "did you mean 'build'"
    equal "$(cat stdout)" ''
}

test_a_build_waits_for_another_that_is_writing_the_same_pack() {
    sign 'panel: p10' '{text: A}'
    mkdir out
    exec {held}>out/SIGN.DMD.part
    flock "$held"
    dmdpack build -o out >/dev/null {held}>&- &
    until grep -q -- "-> FLOCK.*:$(stat -c %i out/SIGN.DMD.part) " /proc/locks; do
        kill -0 $! || fail "it did not wait"
        sleep 0.02
    done
    mv out/SIGN.DMD.part others
    exec {held}>&-
    wait $!
    [[ ! -s others ]] || fail "it wrote into the other build's file"
    dmdpack verify out >/dev/null
}

test_system_fonts_video_and_svg() {
    make_media a.mp4 testsrc=s=128x64:r=10:d=2 -pix_fmt yuv420p
    echo '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle r="2" fill="red"/></svg>' >a.svg
    sign 'panel: hub75-64x32' '{video: a.mp4}, {image: a.svg}, {text: Ag, font: serif}' \
        'fonts: {serif: {file: DejaVuSerif.ttf, size: 20}}'
    builds_alike
    truncate -s 2000 a.mp4
    expect 1 dmdpack check
    contains stderr "'a.mp4'"
    expect 1 env PATH=/nonexistent "$(command -v node)" "$DMDPACK" check
    contains stderr 'needs the rsvg-convert program'
}

test_the_clock_goes_on_past_2038() {
    sign 'panel: hub75-64x32' '{clock: "%Y %H"}' 'timezone: Australia/Sydney'
    echo "Date.now = () => Date.parse('2040-01-15T03:10:00Z');" >later.cjs
    NODE_OPTIONS="--require $PWD/later.cjs" dmdpack preview --at now --frame 0 -o now.png >/dev/null
    sign 'panel: hub75-64x32' '{clock: "%Y %H"}'
    "$NATIVE" preview --at 2040-01-15T14:10:00Z --frame 0 -o then.png >/dev/null
    cmp now.png then.png
}

test_the_terminal() {
    expect 0 bash "$ROOT/tests/cli/test_terminal.sh"
}

test_a_board_on_a_serial_port() {
    expect 0 node --test-name-pattern='controls the uno' "$ROOT/tests/emulation/send.test.js"
    contains stdout '# pass 1'
}

run_tests
