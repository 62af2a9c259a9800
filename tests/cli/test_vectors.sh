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

# The data of a recording's frame, as `wire` prints it: 16 latches make a scan line.
recorded_wire() {
    awk '/^@/ { on = $2 == "frame" }
        on && $1 == "le=1" {
            for (i = 3; i <= 8; i++) {
                split($i, part, "=")
                name[i] = part[1]
                line[i] = line[i] part[2]
            }
            if (++latches % 16 == 0) for (i = 3; i <= 8; i++) {
                print "addr=" latches / 16 - 1, "plane=0", "line=" name[i], line[i]
                line[i] = ""
            }
        }' "$SHARED/vectors/s-pwm/$1.txt"
}

test_spwm_chips_match_the_recorded_words() {
    local recording size v='mod(37*X+101*Y+X*Y'
    for recording in fm6363 fm6373 icnd1065l sm16380sh fm6373.128x64; do
        size=64x32
        [[ $recording != *.128x64 ]] || size=128x64
        ffmpeg -nostdin -v error -y -f lavfi -i "nullsrc=s=$size,format=gbrp" -frames:v 1 \
            -vf "geq=r='$v,256)':g='$v+83,256)':b='$v+166,256)':interpolation=n" picture.png
        sign "panel: {base: hub75-$size, chip: ${recording%.*}}, gamma: linear, bits: 8" '{image: picture.png}'
        dmdpack wire sign.yaml | cmp - <(recorded_wire $recording)
    done
}

run_tests
