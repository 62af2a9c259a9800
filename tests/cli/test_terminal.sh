#!/usr/bin/env bash
# preview in a real terminal, which tmux provides.
# shellcheck source=tests/cli/terminal.sh
source "$(dirname "$0")/terminal.sh"

test_keys_pause_step_and_turn_pages() {
    sign 'panel: hub75-64x32' '{background: red}, {background: blue}, {background: lime}'
    start "env -u NO_COLOR $PREVIEW --watch --frame 0"
    await "page 1/3  frame 0/270  paused"
    contains screen '2;255;0;0m'
    terminal send-keys Right Right Left
    await "frame 1/270"
    terminal send-keys Down
    await "page 2/3  frame 90/270"
    contains screen '2;0;0;255m'
    terminal send-keys Up Up
    await "page 3/3  frame 180/270"
    terminal send-keys Space
    await "page 1/3"
    terminal send-keys q
    is_restored
}

test_a_digit_starts_a_timer_and_r_resets_it() {
    sign 'panel: p10' '{timer: {name: game, from: 9s, format: "%S"}, duration: 2s}, {timer: game}'
    start "NO_COLOR=1 $PREVIEW --watch --frame 60"
    await "1 timer   r reset"
    grep ● screen >at_first
    terminal send-keys 1 Down Down Right
    await "frame 61/150"
    grep ● screen >later
    ! cmp -s at_first later || fail "the timer did not run"
    terminal send-keys r Right
    await "frame 62/150"
    grep ● screen | cmp - at_first
}

test_watch_keeps_its_place_and_shows_errors_without_ending() {
    make_media a.png color=red:64x32,format=rgb24 -frames:v 1
    sign 'panel: hub75-64x32' '{}, {image: a.png}'
    start "env -u NO_COLOR $PREVIEW --watch --frame 100"
    await "page 2/2  frame 100/180"
    sign 'panel: hub75-64x32' '{}, {imgae: a.png}'
    await "did you mean 'image'?"
    contains screen "the last version that built"
    sign 'panel: hub75-64x32' '{duration: 1s}, {image: a.png}'
    await "page 2/2  frame 40/120"
    lacks screen "did you mean"
    make_media a.png color=white:64x32,format=rgb24 -frames:v 1
    await '2;255;255;255m'
}

test_a_signal_restores_the_terminal_and_no_color_is_honoured() {
    sign 'panel: p10' '{text: OPEN}'
    start "NO_COLOR=1 bash -c 'echo \$\$ >pid; exec $PREVIEW'"
    await "page 1/1"
    contains screen ●
    lacks screen '38;2;'
    kill -TERM "$(cat pid)"
    is_restored
}

test_a_long_build_shows_a_bar_with_the_time_left() {
    sign 'panel: dmg1083' '{text: A, scroll: left, loop: true, duration: 12h}' 'fps: 10'
    start "bash -c 'echo \$\$ >pid; exec \"\$DMDPACK\" check --jobs 1'"
    await " left"
    contains screen '[#'
    kill -TERM "$(cat pid)"
}

test_watch_decodes_a_video_again_only_when_it_has_changed() {
    make_media a.mkv "color=red:64x32:d=1,format=gbrp,geq=r='255*lt(N,10)':g=0:b='255*gte(N,10)'" -c:v ffv1
    make_media b.mkv color=lime:64x32:d=1,format=gbrp -c:v ffv1
    mkdir bin
    printf '#!/bin/sh\necho >>runs\nexec "%s" "$@"\n' "$(command -v ffmpeg)" >bin/ffmpeg
    chmod +x bin/ffmpeg
    # Saved whole, as editors do, and so never seen half written.
    save() { mkdir -p new && (cd new && sign "$@") && mv new/sign.yaml .; }
    save 'panel: hub75-64x32' '{video: a.mkv}'
    sleep 0.05
    start "env -u NO_COLOR PATH=\"bin:\$PATH\" $PREVIEW --watch --frame 20"
    await "page 1/1  frame 20/30"
    local runs
    runs=$(wc -l <runs)
    save 'panel: hub75-64x32' '{video: a.mkv}, {}'
    await "page 1/2  frame 20/120"
    contains screen '2;0;0;255m'
    terminal send-keys Down Up
    await "page 1/2  frame 0/120"
    contains screen '2;255;0;0m'
    equal "$(wc -l <runs)" "$runs"
    mv b.mkv a.mkv
    await '2;0;255;0m'
}

run_tests
