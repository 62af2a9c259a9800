#!/usr/bin/env bash
# Video and other formats through ffmpeg, and QR codes.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

PANEL='panel: hub75-64x32, gamma: linear'

shown() {
    dmdpack preview --plain --frame "$1" -o plain.png
    pixel plain.png "${2:-32}" "${3:-16}"
}

# Lossless, at 10 fps: a second each of red, green and blue.
make_traffic_light() {
    make_media "$1" "nullsrc=s=640x320:r=10:d=3,format=gbrp,geq=r='255*lt(T,1)':g='255*between(T,1,1.99)':b='255*gte(T,2)'" "${@:2}"
}

test_a_video_is_resampled_and_cut() {
    make_traffic_light clip.mkv -c:v ffv1
    sign "$PANEL" '{video: clip.mkv}'
    expect 0 dmdpack build
    equal "$(fact sdcard .frames)" 90
    equal "$(shown 29) $(shown 30) $(shown 60)" "ff0000 00ff00 0000ff"
    sign "$PANEL" '{video: clip.mkv, start: 1.5s, duration: 1s}'
    equal "$(shown 0) $(shown 14) $(shown 15) $(shown 30)" "00ff00 00ff00 0000ff 00ff00"
    sign "$PANEL" '{video: clip.mkv, start: 9s}'
    expect 1 dmdpack check
    contains stderr "no frames after 9 s"
}

test_a_start_between_two_frames_shows_the_earlier_one() {
    make_traffic_light slides.mkv -vf fps=1 -c:v ffv1
    make_traffic_light slides.gif
    for name in slides.mkv slides.gif; do
        sign "$PANEL" "{video: $name, start: 1.5s}"
        expect 0 dmdpack build
        [[ "$(shown 14) $(shown 15)" == 00f?00\ 0000f? ]] || fail "$name starts at the wrong frame"
        equal "$(fact sdcard .frames)" 45
    done
    sign "$PANEL" '{video: slides.gif, start: 3s}'
    expect 1 dmdpack check
    contains stderr "no frames after 3 s"
}

test_the_background_shows_through_a_video_with_alpha() {
    make_media clip.mov "nullsrc=s=64x32:d=0.1,format=gbrap,geq=r=255:g=0:b=0:a='255*lt(X,32)'" -c:v qtrle
    sign "$PANEL" '{video: clip.mov, background: blue}'
    equal "$(shown 0 31 0) $(pixel plain.png 32 0)" "ff0000 0000ff"
}

test_pictures_that_ffmpeg_refuses_are_refused_with_the_cause() {
    make_media moving.webp testsrc=s=16x16:r=10:d=0.3 -c:v libwebp_anim
    # The header of a 24-bit BMP of 32,768 pixels each way.
    printf 'BM\0\1\0\0\0\0\0\0\66\0\0\0\50\0\0\0\0\200\0\0\0\200\0\0\1\0\30\0' >huge.bmp
    head -c 226 /dev/zero >>huge.bmp
    sign "$PANEL" '{image: moving.webp}, {image: huge.bmp}'
    expect 1 dmdpack check
    contains stderr "'moving.webp' is an animated WebP"
    contains stderr "an image of 32768x32768 is past the limit"
}

test_a_video_is_decoded_once_and_its_name_stays_a_name() {
    local name="-i \$(touch x); http:%d.mkv"
    make_media "$name" testsrc=s=32x32:d=0.2 -c:v ffv1
    mkdir bin
    printf '#!/bin/sh\necho run >>"%s/runs"\nexec %s "$@"\n' "$PWD" "$(command -v ffmpeg)" >bin/ffmpeg
    chmod +x bin/ffmpeg
    sign "$PANEL, power_limit: 1A" "{video: '$name'}, {video: '$name'}"
    PATH=$PWD/bin:$PATH expect 0 dmdpack build
    equal "$(cat runs)" run
    [[ ! -e x ]] || fail "a shell saw the name"
}

test_a_playlist_cannot_lead_ffmpeg_to_other_files() {
    make_media real.mkv testsrc=s=32x32:d=0.2 -c:v ffv1
    printf 'ffconcat version 1.0\nfile real.mkv\n' >list.mp4
    sign "$PANEL" '{video: list.mp4}'
    expect 1 dmdpack check
    contains stderr "sign.yaml:2:17: error: ffmpeg cannot read 'list.mp4' as a video"
}

test_other_pictures_are_known_by_their_content() {
    for codec in bmp libwebp mjpeg; do
        make_media picture.png color=white:16x16 -frames:v 1 -c:v "$codec" -f image2
        sign "$PANEL" '{image: picture.png}'
        [[ "$(shown 0) $(shown 0 2 16)" == f[def]f[def]f[def]\ 000000 ]] || fail "$codec came out wrong"
    done
    echo '<svg/>' >picture.png
    expect 1 dmdpack check
    contains stderr "is not a PNG, GIF, JPEG, WebP or BMP"
}

test_an_animated_png_moves_or_says_why_not() {
    make_traffic_light clip.png -f apng
    sign "$PANEL" '{image: clip.png}'
    equal "$(shown 0) $(shown 45)" "ff0000 00ff00"
    expect 0 env PATH=/nonexistent "$DMDPACK" check
    contains stderr "will not move without the ffmpeg program"
}

test_without_ffmpeg_a_video_says_what_to_install() {
    make_media clip.mp4 testsrc=s=32x32:d=0.2
    sign "$PANEL" '{video: clip.mp4}'
    expect 1 env PATH=/nonexistent "$DMDPACK" check
    contains stderr "needs the ffmpeg program"
}

test_a_video_cut_short_is_an_error() {
    make_media whole.mp4 testsrc=s=64x64:d=2 -movflags faststart
    head -c $(($(wc -c <whole.mp4) * 3 / 4)) whole.mp4 >clip.mp4
    sign "$PANEL" '{video: clip.mp4}'
    expect 1 dmdpack check
    contains stderr "ffmpeg cannot read 'clip.mp4'"
}

test_a_scanner_reads_the_qr_code_from_a_preview() {
    sign 'panel: dmg1083' '{qr: "https://example.org/menu?table=4"}'
    expect 0 dmdpack preview --plain -o plain.png
    equal "$(zbarimg --quiet --raw --nodbus plain.png)" "https://example.org/menu?table=4"
    # Version 2 is 25 modules; with four more on each side and two pixels to each, 66 pixels.
    equal "$(pixel plain.png 5 5) $(pixel plain.png 6 6) $(pixel plain.png 13 13) $(pixel plain.png 14 14)" "000000 ffffff ffffff 000000"
}

test_a_scanner_reads_a_qr_code_in_any_script_and_in_black_on_white() {
    sign 'panel: dmg1083' '{qr: Café 白, color: black, background: white}'
    expect 0 dmdpack preview --plain -o plain.png
    equal "$(zbarimg --quiet --raw --nodbus plain.png)" "Café 白"
}

run_tests
