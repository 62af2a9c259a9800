#!/usr/bin/env bash
# From a PNG through build and wire, against what drivers of real panels send.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
need_shared

test_p10_walls_match_the_recorded_bits() {
    for grid in 1x1 2x1 3x2; do
        # In a PBM 1 is black, and here it stands for a lit LED.
        ffmpeg -nostdin -v error -y -i "$SHARED/vectors/p10_$grid.pbm" -vf format=gray,negate picture.png
        sign "panel: p10, grid: $grid" '{image: picture.png}'
        expect 0 dmdpack build
        dmdpack wire sdcard/SIGN.DMD | cmp - "$SHARED/vectors/p10_$grid.wire.txt"
    done
}

# The recorded driver fills only the top byte of each word.
top_bytes() { awk '{ gsub(/..../, "&,", $4); gsub(/..,/, "", $4); print }'; }

test_the_dmg1083_matches_the_recorded_words() {
    ffmpeg -nostdin -v error -i "$SHARED/vectors/dmg1083.ppm" picture.png
    sign 'panel: dmg1083, gamma: linear' '{image: picture.png}'
    dmdpack wire sign.yaml | top_bytes >ours
    top_bytes <"$SHARED/vectors/dmg1083.wire.txt" | cmp - ours
}

run_tests
