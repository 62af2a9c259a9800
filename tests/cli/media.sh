# shellcheck shell=bash
# What the tests of pictures and video share.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# page PAGE [MORE]: a sign of 64x32 on which samples show as they are stored.
page() { sign 'panel: hub75-64x32, gamma: linear' "$@"; }

# shows FRAME COLOUR[@X,Y]...: pixels of sign.yaml, by default the middle one, are within TOLERANCE
# levels of those colours.
shows() {
    local frame=$1 wanted place got at difference
    shift
    rm -f plain.png plain.rgb
    expect 0 dmdpack preview --plain --frame "$frame" -o plain.png
    ffmpeg -nostdin -v error -i plain.png -f rawvideo -pix_fmt rgb24 plain.rgb
    for wanted in "$@"; do
        place=32,16
        [[ $wanted != *@* ]] || place=${wanted#*@}
        got=$(od -An -tx1 -N3 -j $(((${place#*,} * 64 + ${place%,*}) * 3)) plain.rgb | tr -d ' ')
        for at in 0 2 4; do
            difference=$((16#${got:at:2} - 16#${wanted:at:2}))
            ((${difference#-} <= ${TOLERANCE:-0})) ||
                fail "frame $frame has $got, not $wanted: $(cat sign.yaml)"
        done
    done
}

# refused PAGE TEXT
refused() {
    page "$1"
    expect 1 dmdpack check
    contains stderr "$2"
}

# cut_short FILE: its first three quarters, and a byte, as the file "cut".
cut_short() { head -c $(($(wc -c <"$1") * 3 / 4 + 1)) "$1" >"cut"; }

# make_traffic_light FILE [FFMPEG OPTION...]: at 10 fps, a second each of red, green and blue.
make_traffic_light() {
    make_media "$1" "nullsrc=s=16x8:r=10:d=3,format=gbrp,geq=r='255*lt(T,1)':g='255*between(T,1,1.99)':b='255*gte(T,2)',scale=${SIZE:-64x32}" "${@:2}"
}
