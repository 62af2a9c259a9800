#!/usr/bin/env bash
# Video, and QR codes.
# shellcheck source=tests/cli/media.sh
source "$(dirname "$0")/media.sh"

# fake_ffmpeg COMMANDS: a program for the front of the PATH, in which $real is ffmpeg.
fake_ffmpeg() {
    mkdir -p bin
    printf '#!/bin/sh\nreal=%s\n%s\n' "$(command -v ffmpeg)" "$1" >bin/ffmpeg
    chmod +x bin/ffmpeg
}

test_a_video_is_resampled_and_cut() {
    SIZE=640x320 make_traffic_light clip.mkv -c:v ffv1
    page '{video: clip.mkv}'
    expect 0 dmdpack build
    equal "$(fact sdcard .frames)" 90
    shows 29 ff0000
    shows 30 00ff00
    shows 60 0000ff
    page '{video: clip.mkv, start: 1.5s, duration: 1s}'
    shows 0 00ff00
    shows 14 00ff00
    shows 15 0000ff
    shows 30 00ff00
    page '{video: clip.mkv, start: 9s}'
    expect 1 dmdpack check
    contains stderr "no frames after 9 s"
}

test_a_large_video_that_is_not_fitted_keeps_its_pixels() {
    make_media clip.mkv "nullsrc=s=640x320:d=0.1,format=gbrp,geq=r='255*lt(X,41)':g=0:b=0" -c:v ffv1
    page '{video: clip.mkv, fit: none, align: left}'
    shows 0 ff0000@40,16 000000@41,16
}

test_a_start_between_two_frames_shows_the_earlier_one() {
    make_traffic_light slides.mkv -vf fps=1 -c:v ffv1
    make_traffic_light slides.gif
    for name in slides.mkv slides.gif; do
        page "{video: $name, start: 1.5s}"
        expect 0 dmdpack build
        TOLERANCE=8 shows 14 00ff00
        TOLERANCE=8 shows 15 0000ff
        equal "$(fact sdcard .frames)" 45
    done
    page '{video: slides.gif, start: 3s}'
    expect 1 dmdpack check
    contains stderr "no frames after 3 s"
}

# Frame N has the grey 2N. There is sound too, and key frames are far apart.
make_containers() {
    local name outputs=()
    for name in "$@"; do
        outputs+=(-pix_fmt yuv420p -g 40 -bf 2 -q:v 2)
        [[ $name != h264* ]] || outputs+=(-c:v libx264 -x264opts open-gop=1:scenecut=0)
        [[ $name != *.mp4 ]] || outputs+=(-movflags faststart)
        [[ $name != *.fragmented.mp4 ]] || outputs+=(-movflags frag_keyframe+empty_moov)
        [[ $name != *.late.* ]] || outputs+=(-vf setpts=PTS+10 -vsync passthrough)
        [[ $name != *.webm ]] || outputs+=(-c:v libvpx)
        [[ $name != *.wmv ]] || outputs+=(-bf 0)
        outputs+=("$name")
    done
    ffmpeg -nostdin -v error -f lavfi -i 'nullsrc=s=64x32:r=25:d=5,format=gbrp,geq=r=2*N:g=2*N:b=2*N' \
        -f lavfi -i sine=d=5 "${outputs[@]}"
}

test_a_start_is_exact_in_every_container() {
    make_containers h264.{ts,mp4,fragmented.mp4,mkv,late.mkv,avi,flv} a.{mpg,ts}
    for name in h264.* a.*; do
        page "{video: $name, start: 3.16s, duration: 0.1s}"
        TOLERANCE=1 shows 0 9e9e9e
    done
    for name in h264.{fragmented.mp4,late.mkv,avi}; do
        page "{video: $name, duration: 1s}" 'fps: 25'
        TOLERANCE=1 shows 20 282828
    done
}

test_a_file_cut_short_is_an_error_in_every_container() {
    make_containers h264.{ts,m2ts,mp4,mkv,avi,flv} a.{webm,wmv,ogv,mpg}
    for name in h264.* a.*; do
        page "{image: $name}"
        expect 0 dmdpack check
        cut_short "$name"
        refused '{video: cut}' "'cut'"
        [[ $name == a.mpg ]] || contains stderr "the file is cut short"
    done
    cut_short h264.avi
    refused '{video: cut, duration: 5s}' "the file is cut short"
    page '{video: cut, duration: 1s}'
    expect 0 dmdpack check
}

test_zeros_after_a_whole_video_are_no_cut() {
    make_containers h264.{ts,m2ts,flv}
    for name in h264.*; do
        page '{video: padded}'
        cp "$name" padded
        dmdpack build -o whole >/dev/null
        for zeros in 1 16 4096; do
            head -c "$zeros" /dev/zero | cat "$name" - >padded
            expect 0 dmdpack build --strict
            cmp sdcard/SIGN.DMD whole/SIGN.DMD
        done
        cut_short "$name"
        head -c 16 /dev/zero >>"cut"
        refused '{video: cut}' "'cut'"
        dd if=/dev/zero of=padded bs=$(($(wc -c <"$name") / 8)) seek=4 count=1 conv=notrunc status=none
        refused '{video: padded}' "'padded'"
    done
}

test_an_animated_png_may_lack_its_end_chunk_but_no_more() {
    # Each frame is noise, and so takes several chunks.
    make_media whole.png "nullsrc=s=128x64:r=5:d=0.6,format=gbrp,geq=r='256*random(0)':g=99*N:b=0" -f apng
    page '{image: a.png}'
    cp whole.png a.png
    dmdpack build -o whole >/dev/null
    for missing in 1 12; do
        head -c "-$missing" whole.png >a.png
        expect 0 dmdpack build --strict
        cmp sdcard/SIGN.DMD whole/SIGN.DMD
    done
    head -c -20 whole.png >a.png
    refused '{image: a.png}' "cut short"
    for type in fcTL fdAT; do
        local last
        last=$(LC_ALL=C grep -abo "$type" whole.png | tail -n 1 | cut -d: -f1)
        head -c $((last - 4)) whole.png >a.png
        refused '{image: a.png}' "cut short"
    done
}

test_a_cut_inside_a_frame_is_noticed_where_no_length_is_stated() {
    for name in a.{y4m,ivf,nut,h264}; do
        make_media "$name" testsrc2=s=96x48:d=0.4 -pix_fmt yuv420p
        page "{video: $name}"
        expect 0 dmdpack check
        cut_short "$name"
        refused '{video: cut}' "'cut'"
    done
}

test_padding_after_a_transport_stream_is_no_cut() {
    make_traffic_light a.ts
    head -c 100 /dev/zero >>a.ts
    page '{video: a.ts}'
    expect 0 dmdpack check
}

# The file's first message, which names its encoder, becomes the one that announces alpha.
test_hevc_whose_alpha_is_not_decoded_gets_a_warning() {
    make_media plain.mov testsrc=s=64x64:d=0.1 -pix_fmt yuv420p -c:v libx265 -x265-params log-level=none
    page '{video: plain.mov}'
    expect 0 dmdpack check --strict
    LC_ALL=C sed 's/\x4E\x01\x05\xFF/\x4E\x01\xA5\xFF/' plain.mov >clear.mov
    page '{video: clear.mov}'
    expect 0 dmdpack check
    contains stderr "warning: this ffmpeg does not decode the alpha of HEVC"
}

test_a_gap_in_the_middle_is_an_error() {
    make_containers h264.{ts,mp4,flv} a.webm
    for name in h264.* a.*; do
        local size
        size=$(wc -c <"$name")
        dd if=/dev/zero of="$name" bs=$((size / 8)) seek=4 count=1 conv=notrunc status=none
        refused "{video: $name}" "'$name'"
    done
}

test_the_background_shows_through_a_video_with_alpha() {
    # Red, beside a green that is clear. The edge is inside a pixel of the panel.
    local source="nullsrc=s=128x64:d=0.1,format=gbrap,geq=i=n:r='255*lt(X,65)':g='255*gte(X,65)':b=0:a='255*lt(X,65)'"
    make_media a.mov "$source,scale=384x192:flags=neighbor" -c:v qtrle
    page '{video: a.mov, background: blue}'
    TOLERANCE=1 shows 0 ff0000@31,0 800080@32,0 0000ff@33,0
    for codec in libvpx libvpx-vp9; do
        make_media a.webm "$source" -c:v "$codec" -pix_fmt yuva420p -auto-alt-ref 0
        page '{video: a.webm, background: blue}'
        TOLERANCE=4 shows 0 ff0000@8,16 0000ff@56,16
    done
}

test_video_that_states_no_matrix_is_judged_by_its_size() {
    for form in '1280x720 bt709 unknown' '640x360 bt601 unknown' '1280x720 bt601 smpte170m'; do
        read -r size matrix tag <<<"$form"
        make_media a.mp4 "color=black:$size:d=0.04,format=gbrp,lutrgb=r=255,scale=out_color_matrix=$matrix,format=yuv420p" \
            -colorspace "$tag" -preset ultrafast
        page '{video: a.mp4, fit: cover}'
        TOLERANCE=3 shows 0 ff0000
    done
}

# make_hdr TRANSFER NITS RED GREEN BLUE: by zimg, from linear light in which 255 is that bright.
make_hdr() {
    make_media hdr.mkv "nullsrc=s=64x32:d=0.04,format=gbrp,geq=i=n:r='$3':g='$4':b='$5',zscale=tin=linear:pin=bt709:t=$1:p=bt2020:m=bt2020nc:r=tv:npl=$2,format=yuv444p10le" \
        -c:v ffv1 -color_trc "$1" -color_primaries bt2020 -colorspace bt2020nc
    page '{video: hdr.mkv}'
}

test_hdr_is_tone_mapped() {
    for transfer in arib-std-b67 smpte2084; do
        # Red, 21.6% grey, which is sRGB 128, and white.
        make_hdr "$transfer" 203 'if(between(X,20,43),55,255)' 'if(lt(X,20),0,if(lt(X,44),55,255))' \
            'if(lt(X,20),0,if(lt(X,44),55,255))'
        TOLERANCE=6 shows 0 ff0000@8,16 808080 ffffff@56,16
    done
    # 43 nits keeps its level, and 204 makes room for 1,000.
    local ramp='if(lt(X,20),11,if(lt(X,44),52,255))'
    make_hdr smpte2084 1000 "$ramp" "$ramp" "$ramp"
    TOLERANCE=3 shows 0 7f7f7f@8,16 ffffff@56,16
    TOLERANCE=8 shows 0 f0f0f0
}

test_a_failed_ffmpeg_is_noticed_when_sigchld_is_ignored() {
    make_traffic_light clip.mkv -c:v ffv1
    page '{video: clip.mkv}'
    expect 0 env --ignore-signal=CHLD "$DMDPACK" check
    # shellcheck disable=SC2016 # for the fake's shell
    fake_ffmpeg '"$real" "$@"; exit 1'
    PATH=$PWD/bin:$PATH expect 1 env --ignore-signal=CHLD "$DMDPACK" check
    contains stderr "ffmpeg cannot read 'clip.mkv'"
}

test_an_ffmpeg_that_is_too_old_is_named() {
    echo video >clip.mp4
    fake_ffmpeg 'echo "ffmpeg version 3.4.11-0ubuntu0.1 Copyright" >&2; exit 1'
    PATH=$PWD/bin:$PATH refused '{video: clip.mp4}' "needs ffmpeg 4.2 or later, and the one on the PATH is 3.4"
}

test_a_video_is_decoded_once_and_its_name_stays_a_name() {
    local name="-i \$(touch x); http:%d.mkv"
    make_media "$name" testsrc=s=32x32:d=0.2 -c:v ffv1
    # shellcheck disable=SC2016 # for the fake's shell
    fake_ffmpeg 'echo run >>runs; exec "$real" "$@"'
    sign 'panel: hub75-64x32, power_limit: 1A' "{video: '$name'}, {video: '$name'}"
    PATH=$PWD/bin:$PATH expect 0 dmdpack build
    equal "$(cat runs)" run
    [[ ! -e x ]] || fail "a shell saw the name"
}

test_a_playlist_cannot_lead_ffmpeg_to_other_files() {
    make_media real.mkv testsrc=s=32x32:d=0.2 -c:v ffv1
    printf 'ffconcat version 1.0\nfile real.mkv\n' >list.mp4
    page '{video: list.mp4}'
    expect 1 dmdpack check
    contains stderr "sign.yaml:2:17: error: ffmpeg cannot read 'list.mp4' as a video"
}

test_without_ffmpeg_a_video_says_what_to_install() {
    make_media clip.mp4 testsrc=s=32x32:d=0.2
    page '{video: clip.mp4}'
    expect 1 env PATH=/nonexistent "$DMDPACK" check
    contains stderr "needs the ffmpeg program"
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
