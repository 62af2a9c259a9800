#!/usr/bin/env bash
# Finding ffmpeg.exe, and what it is told.
# shellcheck source=tests/windows/lib.sh
source "$(dirname "$0")/lib.sh"

test_the_name_of_a_video_reaches_ffmpeg_whole() {
    local folder='-i %PATH% & (x) ^ 看板'
    mkdir -- "$folder"
    make_traffic_light "$folder/my clip.mkv" -c:v ffv1
    page "{video: '$folder/my clip.mkv'}"
    expect 0 dmdpack build '.\sign.yaml'
    same_as_native sdcard/SIGN.DMD sign.yaml
}

test_ffmpeg_is_on_the_path_or_beside_the_program_and_never_in_the_current_folder() {
    make_traffic_light clip.mkv -c:v ffv1
    page '{video: clip.mkv}'
    mkdir 'my;tools' program scripts
    cp "$DRIVE_C/tools/ffmpeg.exe" .
    echo 'echo run >ran' >scripts/ffmpeg.bat
    expect 1 batch 'set PATH=;scripts;;' '%DMDPACK% check'
    contains stderr "needs the ffmpeg program"
    contains stderr "winget install"
    mv ffmpeg.exe 'my;tools'
    expect 0 batch 'set PATH=C:\absent;"my;tools";C:\windows' '%DMDPACK% check'
    cp "$DMDPACK_EXE" 'my;tools/ffmpeg.exe' program
    expect 0 batch 'set PATH=C:\absent' 'program\dmdpack check'
}

test_a_missing_rsvg_convert_is_named() {
    echo '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"/>' >a.svg
    page '{image: a.svg}'
    expect 1 batch 'set PATH=C:\absent' '%DMDPACK% check'
    contains stderr "needs the rsvg-convert program"
}

run_tests
