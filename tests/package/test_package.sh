#!/usr/bin/env bash
# The installed product: the .deb and the tarball of the build in BUILD, and a build from a git URL
# whose sources are then removed. All is unpacked under a scratch folder.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/../cli/lib.sh"

BUILD=${BUILD:-$ROOT/build}
PACKAGES=$(mktemp -d)
trap 'rm -rf "$PACKAGES"' EXIT
cpack --config "$BUILD/CPackConfig.cmake" -G 'TGZ;DEB' -B "$PACKAGES" >"$PACKAGES/log" 2>&1 ||
    fail "cpack: $(cat "$PACKAGES/log")"
dpkg -x "$PACKAGES"/dmdpack_*.deb "$PACKAGES/root" || fail "the .deb does not unpack"
USR=$PACKAGES/root/usr
DMDPACK=$USR/bin/dmdpack

# makes_a_sign PREFIX
makes_a_sign() {
    local DMDPACK=$1/bin/dmdpack
    mkdir elsewhere && cd elsewhere
    expect 0 dmdpack init
    expect 0 dmdpack build
    expect 0 dmdpack verify sdcard
    expect 0 dmdpack preview sdcard -o sign.png
    contains sign.png IHDR
    cd ..
}

# documented LANGUAGE: the first block of docs/library.md in that language.
documented() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`\$/q;/^\`\`\`/!p;}" "$ROOT/docs/library.md"; }

example_works() {
    sign "panel: p10" "{zones: [{box: [3, 2, 10, 5], background: white}]}"
    expect 0 "$@" sign.yaml card
    equal "$(cat stdout)" "50 of 512 pixels are lit"
    expect 0 dmdpack verify card
    sign "panel: p10" "{txet: OPEN}"
    expect 1 "$@" sign.yaml card
    contains stderr "sign.yaml:2: unknown key 'txet'"
}

# links_through_pkg_config PREFIX
links_through_pkg_config() {
    local file flags
    file=$(find "$1" -name dmdpack.pc)
    read -ra flags < <(PKG_CONFIG_LIBDIR=${file%/*} pkg-config --cflags --libs dmdpack)
    [[ ${flags[0]} == "-I$1/"* ]] || fail "the flags lead elsewhere: ${flags[*]}"
    documented c >example.c
    cc -std=c99 -Wall -Wextra -pedantic -Werror example.c -o example "${flags[@]}"
    example_works env "LD_LIBRARY_PATH=${file%/*/*}" ./example
}

# links_through_cmake PREFIX
links_through_cmake() {
    documented c >example.c
    documented cmake >CMakeLists.txt
    expect 0 cmake -S . -B consumer "-DCMAKE_PREFIX_PATH=$1"
    contains consumer/CMakeCache.txt "dmdpack_DIR:PATH=$1/"
    expect 0 cmake --build consumer
    example_works consumer/example
}

commands() { dmdpack --help | sed -n 's/^  \([a-z]*\) .*/\1/p'; }
options() { dmdpack "$1" --help | sed -n 's/^  \(-.,\|   \) \(--[a-z-]*\) .*/\2/p'; }

test_the_deb_makes_a_sign_and_links() {
    makes_a_sign "$USR"
    links_through_pkg_config "$USR"
    links_through_cmake "$USR"
    diff -r "$ROOT/schemas" "$USR/share/dmdpack/schemas"
    diff -r "$ROOT/docs" "$USR/share/doc/dmdpack/docs"
}

test_the_deb_depends_on_each_library_that_it_loads() {
    local library owner
    dpkg-deb -f "$PACKAGES"/*.deb Depends | tr , '\n' | awk '{print $1}' >depends
    objdump -p "$DMDPACK" | awk '$1 == "NEEDED" {print $2}' >needed
    contains needed libfreetype
    while read -r library; do
        owner=$(dpkg-query -S "*/$library" | cut -d: -f1)
        grep -qxF "$owner" depends || fail "nothing in Depends has $library"
    done <needed
    contains depends tzdata
    equal "$(dpkg-deb -f "$PACKAGES"/*.deb Recommends)" "ffmpeg, librsvg2-bin, fonts-dejavu-core, fonts-unifont"
    dpkg-deb -I "$PACKAGES"/*.deb postinst >script
    contains script ldconfig
}

test_the_tarball_works_wherever_it_is_unpacked() {
    mkdir moved
    tar -xzf "$PACKAGES"/*.tar.gz -C moved --strip-components=1
    makes_a_sign "$PWD/moved"
    links_through_pkg_config "$PWD/moved"
}

# The header of the first release stands for every program that was compiled against it.
test_a_program_compiled_for_the_first_release_runs() {
    local library released=$ROOT/tests/package/release-1.0
    library=$(find "$USR" -name libdmdpack.so.1)
    documented c >example.c
    grep -o 'dmdpack_[a-z_]*(' "$released/dmdpack.h" |
        sed 's/\(.*\)(/void (*const uses_\1)(void) = (void (*)(void))\1;/' >>example.c
    cc "-I$released" example.c -o example "$library"
    example_works env "LD_LIBRARY_PATH=${library%/*}" ./example
    # A function that is declared twice must have the same type both times.
    { cat "$USR/include/dmdpack.h" && tr '\n' ' ' <"$released/dmdpack.h" |
        grep -o 'DMDPACK_API [^;#]*dmdpack_[^;#]*;'; } >both.c
    cc -Werror -fsyntax-only both.c
}

test_each_header_stands_alone() {
    for header in "$USR"/include/dmdpack.h "$USR"/include/dmdpack/*.h; do
        cc -std=c99 -Wall -Wextra -pedantic -Werror -fsyntax-only -x c "$header"
    done
}

test_the_library_exports_what_its_headers_declare_and_no_more() {
    local library
    library=$(find "$USR" -name libdmdpack.so)
    equal "$(nm -D --defined-only "$library" | awk '{print $3}' | sort)" \
        "$(grep -rho 'dmdpack_[a-z_]*(' "$USR/include" | tr -d '(' | sort)"
    equal "$(objdump -p "$library" | awk '$1 == "SONAME" {print $2}')" libdmdpack.so.1
}

test_the_man_page_has_every_option_and_no_warning() {
    local command option
    expect 0 groff -man -ww -Tascii -P-cbou "$USR/share/man/man1/dmdpack.1"
    equal "$(cat stderr)" ""
    contains stdout "-o, --output DIR"
    for command in $(commands); do
        sed -n "/^   dmdpack $command /,/^   dmdpack /p" stdout >section
        contains section "dmdpack $command"
        for option in $(options "$command" | sed '/^--help$/d'); do
            contains section "$option"
        done
    done
}

# offers WORD...: what bash offers for the last word.
offers() {
    local COMP_WORDS=(dmdpack "$@") COMP_CWORD=$# COMPREPLY
    trap - ERR # compgen fails when nothing matches
    _dmdpack || true
    printf '%s\n' "${COMPREPLY[@]}" | sort | paste -sd,
}

test_bash_completes_commands_options_and_values() {
    local command
    shellcheck --shell=bash "$USR/share/bash-completion/completions/dmdpack"
    # shellcheck source=/dev/null
    source "$USR/share/bash-completion/completions/dmdpack"
    mkdir shop && touch "sign one.yaml"
    equal "$(offers bu)" build
    equal "$(offers help veri)" verify
    equal "$(offers build s)" "shop,sign one.yaml"
    equal "$(offers build -o s)" shop
    equal "$(offers build --jobs '')" ""
    equal "$(offers check --format = g)" github
    equal "$(offers schema '')" board,panel,sign
    equal "$(offers init --panel dmg)" dmg1083,dmg1083-3840,dmg1083-slow
    for command in $(commands); do
        equal "$(offers "$command" --)" "$(options "$command" | sort | paste -sd,)"
    done
}

test_zsh_completes_commands_options_and_values() {
    local command typed=(bu 'build --stri' 'build sig' 'build -o s' 'check --format=g' 'fonts ti' 'schema p')
    local wanted=('build ' 'build --strict ' 'build sign\ one.yaml ' 'build -o shop/'
        'check --format=github ' 'fonts tiny ' 'schema panel ')
    for command in $(commands); do
        typed+=("$command --hel")
        wanted+=("$command --help ")
    done
    mkdir shop && touch "sign one.yaml"
    TERM=xterm timeout "$HANG_S" zsh -f "$ROOT/tests/package/complete.zsh" "$USR/share/zsh/site-functions" \
        "${typed[@]/#/dmdpack }" >lines
    equal "$(sed 's/[ /]$//' lines)" "$(printf 'dmdpack %s\n' "${wanted[@]%[ /]}")"
}

# Makes the folders bin and pkgconfig: all that a machine with only the first release's needs has.
make_bare_machine() {
    local tool folder
    mkdir bin pkgconfig
    for tool in cc as ld ar ranlib make cmake pkg-config sh uname; do
        ln -s "$(command -v "$tool")" bin/
    done
    for folder in $(pkg-config --variable pc_path pkg-config | tr : ' '); do
        [[ ! -d $folder ]] || find "$folder" -name '*.pc' ! -name cunit.pc ! -name libjpeg.pc \
            -exec ln -sf {} pkgconfig/ \;
    done
}

# The JPEG is white on its left, and its EXIF data turns that side to the top.
reads_photos_through_ffmpeg() {
    local name
    make_media a.jpg color=white:16x16,pad=32:16 -frames:v 1
    printf '\xff\xd8\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\1\1\x12\0\3\0\0\0\1\0\6\0\0\0\0\0\0' >turned.jpg
    tail -c +3 a.jpg >>turned.jpg
    make_media upright.webp color=white:16x16,pad=16:32 -frames:v 1 -lossless 1
    for name in turned.jpg upright.webp; do
        sign "panel: hub75-64x32" "{image: $name}"
        expect 0 "$1/bin/dmdpack" preview --plain -o sign.png
        equal "$(pixel sign.png 36 4) $(pixel sign.png 28 28)" "ffffff 000000"
    done
}

# The clone is of the files as they are now, so it needs no commit. It is built without optimising,
# to save time.
test_a_clone_installs_with_no_test_tools_and_outlives_its_sources() {
    local origin=(git --git-dir=origin.git "--work-tree=$ROOT" -c user.name=test -c user.email=test)
    local bare=(env -i "PATH=$PWD/bin" "PKG_CONFIG_LIBDIR=$PWD/pkgconfig")
    git init -q --bare origin.git
    "${origin[@]}" add -A
    "${origin[@]}" -c commit.gpgsign=false commit -qm sources
    git clone -q "file://$PWD/origin.git" sources
    make_bare_machine
    expect 0 "${bare[@]}" cmake -S sources -B sources/build -DCMAKE_BUILD_TYPE=None
    contains sources/build/CMakeCache.txt DMDPACK_TESTS:BOOL=OFF
    expect 0 "${bare[@]}" cmake --build sources/build --parallel "$(getconf _NPROCESSORS_ONLN)"
    expect 0 cmake --install sources/build --prefix "$PWD/first"
    [[ ! -e first/share/dmdpack/firmware/dmdpack-uno.hex ]] || fail "firmware came from nowhere"

    mkdir sources/build/firmware
    touch sources/build/firmware/dmdpack-{uno.hex,pico.uf2,{uno,pico}-notices.txt}
    expect 0 cpack --config sources/build/CPackConfig.cmake -G TGZ -B packed
    tar -tzf packed/*.tar.gz >listing
    contains listing share/dmdpack/firmware/dmdpack-uno.hex
    contains listing share/dmdpack/firmware/dmdpack-pico.uf2
    contains listing share/dmdpack/firmware/dmdpack-uno-notices.txt
    contains listing share/dmdpack/firmware/dmdpack-pico-notices.txt

    rm -rf sources origin.git
    mv first prefix
    makes_a_sign "$PWD/prefix"
    reads_photos_through_ffmpeg "$PWD/prefix"
    links_through_pkg_config "$PWD/prefix"
    links_through_cmake "$PWD/prefix"
}

run_tests
