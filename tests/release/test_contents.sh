#!/usr/bin/env bash
# What each download holds. test_portable.sh has the portable programs' bytes.
# shellcheck source=tests/release/lib.sh
source "$(dirname "$0")/lib.sh"

test_each_download_is_there_with_its_checksum() {
    cd "${DOWNLOAD%/*}"
    sha256sum --quiet --check SHA256SUMS
    equal "$(cut -d ' ' -f 3 SHA256SUMS | sort)" "$(printf '%s\n' "dmdpack_${VERSION}_amd64.deb" \
        "dmdpack-$VERSION"{.tgz,-linux-x86_64.tar.gz,-{windows-x86_64,editor,firmware}.zip} | sort)"
}

test_the_deb_gives_the_native_bytes_and_has_its_data() {
    make_signs
    dpkg -x "${DOWNLOAD%/*}/dmdpack_${VERSION}_amd64.deb" root
    gives_the_native_bytes signs root/usr/bin/dmdpack
    (cd root/usr/share/dmdpack/ci && sha256sum --quiet --check ./*.sha256)
}

test_the_firmware_has_each_board_with_its_wiring() {
    local board file count=0
    unzip -qj "$DOWNLOAD-firmware.zip" -d files
    for board in $(dmdpack boards | awk 'NR > 1 { print $1 }'); do
        file=$(echo files/"$board".*)
        expect 0 dmdpack firmware --board "$board" -o "${file#*/}"
        cmp "$file" "${file#*/}"
        count=$((count + 1))
    done
    equal "$count" "$(find "$ROOT/libdmdpack/boards" -name '*.yaml' | wc -l)"
    grep -qE 'code of avr-libc [0-9]' files/dmdpack-uno-notices.txt
}

# The editor's own tests run on build/editor.
test_the_editor_is_the_one_that_was_built() {
    unzip -q "$DOWNLOAD-editor.zip"
    diff -r "$ROOT/build/editor" "${DOWNLOAD##*/}-editor"
    contains "${DOWNLOAD##*/}-editor/LICENSES.txt" freetype
}

# Its libraries may be of other versions than the native build's, and have fewer parts.
test_the_static_program_passes_the_tests_of_fonts_and_pictures() {
    local name
    tar -xzf "$DOWNLOAD-linux-x86_64.tar.gz" --strip-components=1
    for name in fonts pictures readers; do
        expect 0 env "DMDPACK=$PWD/dmdpack" bash "$ROOT/tests/cli/test_$name.sh"
    done
}

test_the_character_sets_are_those_of_iconv() {
    local name src=$ROOT/libdmdpack/src
    cc -O1 -Wall -Wextra -Wconversion -Werror "-I$src" "-I$ROOT"/{packaging/charsets,firmware-player} \
        -o compare "$ROOT/firmware-player/core/utf8.c" \
        "$ROOT"/{tests/release/charsets.c,packaging/charsets/charset.c} "$src/base/utf8.c" \
        "$ROOT/build/portable/linux/libdmdpack/charset_tables.c" -lz
    ./compare >compared || fail "$(grep -v ^same compared)"
    grep -ohP '(\.charset = |\{DMD_\w+, )"\K[^"]+(?!", \.numbered)(?=")' \
        "$src"/{text/charmap.c,base/encoding.c} >names
    contains names EUC-TW
    contains names ISO-8859-15
    while read -r name; do
        grep -qxF "same: $name" compared || fail "$name is not built in"
    done <names
}

run_tests
