#!/usr/bin/env bash
# SVG: its size, and the files that it may and may not use.
# shellcheck source=tests/cli/media.sh
source "$(dirname "$0")/media.sh"

# svg FILE ATTRIBUTES CONTENT
svg() {
    printf '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" %s>%s</svg>\n' \
        "$2" "$3" >"$1"
}

# Makes a red picture outside the sign's folder, and goes into that folder.
make_outside_file() {
    make_media outside.png color=red:8x8,format=rgb24 -frames:v 1
    svg outside.svg 'viewBox="0 0 2 1"' '<rect id="r" width="2" height="1" fill="red"/>'
    mkdir sign
    cd sign
}

test_it_is_drawn_at_the_size_that_it_shows() {
    # At 64 pixels across, the stripe is column 33 exactly. A picture of 3x1.5 cannot hold it.
    svg a.svg 'width="3" height="1.5" viewBox="0 0 64 32"' '<rect x="33" width="1" height="32" fill="lime"/>'
    gzip -c a.svg >a.svgz
    for form in UTF-16LE UTF-16BE; do
        printf '\xEF\xBB\xBF<?xml version="1.0" encoding="UTF-16"?>\n' | cat - a.svg | iconv -f UTF-8 -t "$form" >"$form.svg"
    done
    for name in *.svg a.svgz; do
        page "{image: $name, background: blue}"
        shows 0 0000ff@32,0 00ff00@33,0 00ff00@33,31 0000ff@34,0
    done
}

test_one_with_no_size_gets_a_warning() {
    page '{image: a.svg}'
    for size in '' 'width="100%" height="100%"' 'width="50"' 'viewBox="0 0 50 20"' 'width="50" height="20"'; do
        svg a.svg "$size" '<rect x="20" y="10" width="30" height="10" fill="red"/>'
        expect 0 dmdpack check
        if [[ $size == *20* ]]; then
            lacks stderr warning
        else
            contains stderr "a.svg' states no size, so a part of it may be cut off"
        fi
    done
}

test_each_fit_and_each_way_to_give_a_size() {
    local content='<rect width="10" height="5" fill="red"/><rect y="5" width="10" height="5" fill="lime"/>'
    for size in 'viewBox="0,0 1e1,10"' 'width="100%" height="100%" viewBox="0 0 10 10"' \
        'width="2.54cm" height="72pt" viewBox="0 0 10 10"' '' \
        'width="90" height="10" style="stroke-width:3; width: 20px;height:20px" viewBox="0 0 10 10"'; do
        svg a.svg "$size" "$content"
        page '{image: a.svg}'
        shows 0 000000@15,0 ff0000@16,0 00ff00@47,31 000000@48,31
    done
    svg a.svg 'width="10" height="10"' "$content"
    page '{image: a.svg, fit: cover, valign: top}'
    shows 0 ff0000@0,0 ff0000@63,31
    page '{image: a.svg, fit: stretch}'
    shows 0 ff0000@0,15 00ff00@63,16
    page '{image: a.svg, fit: none, align: left, valign: top}'
    shows 0 00ff00@9,9 000000@10,9 000000@9,10
}

test_files_in_the_folder_of_the_sign_are_used_and_are_inputs() {
    mkdir art
    make_media 'my photo.png' color=0xff0000:8x8,format=rgb24 -frames:v 1
    svg art/parts.svg '' '<rect id="r" x="1" width="1" height="1" fill="lime"/>'
    svg art/a.svg 'viewBox="0 0 2 1"' '<!-- <image href="old.png"/> -->
        <image width="1" height="1" xlink:href="../my%20photo.png"/><use href="parts.svg#r"/>'
    page '{image: art/a.svg}'
    TOLERANCE=3 shows 0 ff0000@16,16 00ff00@48,16
    expect 0 dmdpack build --depfile sign.d
    contains sign.d 'my\ photo.png'
    contains sign.d art/parts.svg
    truncate -s 60 'my photo.png'
    refused '{image: art/a.svg}' "my photo.png' is damaged"
    rm 'my photo.png'
    refused '{image: art/a.svg}' "links to '../my photo.png', which is missing"
}

test_a_link_out_of_the_folder_is_an_error() {
    make_outside_file
    ln -s ../outside.png link.png
    mkdir ../sign-2
    cp ../outside.png ../sign-2
    for url in ../outside.png %2e%2e/outside.png "$PWD/../outside.png" "file://$PWD/../outside.png" \
        link.png ../sign-2/outside.png; do
        svg a.svg 'viewBox="0 0 2 1"' "<image width='2' height='1' href='$url'/>"
        refused '{image: a.svg}' "which is outside the sign's folder"
    done
    svg b.svg '' '<use href="a.svg#x"/>'
    refused '{image: b.svg}' "which is outside the sign's folder"
    svg a.svg '' '<use href="b.svg#x"/>'
    refused '{image: b.svg}' "is linked in a circle"
}

test_the_renderer_loads_no_file_by_any_other_way() {
    make_outside_file
    echo 'rect { fill: red }' >../outside.css
    echo '<rect xmlns="http://www.w3.org/2000/svg" width="2" height="1" fill="red"/>' >../outside.xml
    local outside="file://$PWD/.."
    svg body 'viewBox="0 0 2 1"' "<style>@import url($outside/outside.css);</style>
        <rect width='2' height='1' fill='blue'/>&tag;"
    cat - body >a.svg <<<"<?xml-stylesheet type='text/css' href='../outside.css'?><!DOCTYPE svg [
        <!ENTITY tag \"<image xmlns='http://www.w3.org/2000/svg' width='2' height='1' href='$outside/outside.png'/>\">]>"
    page '{image: a.svg}'
    shows 0 0000ff
    contains stderr "is drawn without the style sheets and fonts that it links to"
    svg body 'viewBox="0 0 2 1"' '&part;'
    cat - body >a.svg <<<"<!DOCTYPE svg [<!ENTITY part SYSTEM '$outside/outside.xml'>]>"
    refused '{image: a.svg}' "rsvg-convert cannot draw the SVG 'a.svg'"
}

test_nothing_is_fetched_from_a_server() {
    node -e 'const fs = require("fs");
        const server = require("http").createServer((_, reply) => { fs.appendFileSync("requests", "x"); reply.end(); });
        server.listen(0, "127.0.0.1", () => console.log(server.address().port));' >port &
    # shellcheck disable=SC2064 # the server's id is known now
    trap "kill $!" EXIT
    until [[ -s port ]]; do sleep 0.1; done
    local server
    server=http://127.0.0.1:$(cat port)
    svg a.svg 'viewBox="0 0 2 1"' "<image width='2' height='1' href='$server/a.png'/>"
    refused '{image: a.svg}' "which is on the network"
    svg a.svg 'viewBox="0 0 2 1"' "<style>@import url($server/a.css);</style>
        <rect width='2' height='1' fill='url($server/a.svg#p) blue'/>"
    shows 0 0000ff
    curl --silent --noproxy '*' "$server"
    equal "$(cat requests)" x
}

test_a_bad_file_or_a_missing_program_is_named() {
    svg a.svg 'viewBox="0 0 2 1"' '<rect width="2" height="1" fill="red"/><rect width="1" height="1"/>'
    cut_short a.svg
    refused '{image: cut}' "rsvg-convert cannot draw the SVG 'cut': XML parse error"
    page '{image: a.svg}'
    expect 1 env PATH=/nonexistent "$DMDPACK" check
    contains stderr "apt-get install librsvg2-bin"
    svg a.svg 'width="1e6" height="1e6"' ''
    refused '{image: a.svg, fit: none}' "an image of 1000000x1000000 is past the limit"
}

run_tests
