#!/usr/bin/env bash
# The same inputs give the same bytes, on any number of threads and from any folder.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

test_the_pack_does_not_depend_on_threads_or_paths() {
    make_media clip.gif testsrc=s=64x48:r=10:d=1
    sign 'panel: hub75-64x32, power_limit: 1A' '{image: clip.gif, enter: dissolve, dither: ordered},
        {text: Fresh bread, scroll: left, border: marching}, {text: Hi, blink: 400ms, exit: snow},
        {clock: "%H:%M"}'
    expect 0 dmdpack build --jobs 1 -o one
    for jobs in 2 7; do
        expect 0 dmdpack build "$PWD/sign.yaml" --jobs "$jobs" -o many
        cmp one/SIGN.DMD many/SIGN.DMD
    done
}

run_tests
