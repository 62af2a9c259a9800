# shellcheck shell=bash
# What the portable builds share: compiling with the libraries built in, and gathering the data that
# goes beside the program. Source scripts/lib/install.sh first.

# shellcheck source=scripts/lib/sources.sh
source "$ROOT/scripts/lib/sources.sh"
# shellcheck source=packaging/archives.sh
source "$ROOT/packaging/archives.sh"

VERSION=$(sed -n 's/^project(dmdpack VERSION \([^ ]*\).*/\1/p' "$ROOT/CMakeLists.txt")
PORTABLE=$ROOT/build/portable

# The fonts that the examples name, each after its Debian package.
EXAMPLE_FONTS=(fonts-dejavu-core:truetype/dejavu/DejaVuSans-Bold.ttf
    fonts-unifont:opentype/unifont/unifont.otf)

# build_portable NAME TARGET [CMAKE OPTION...]: builds that CMake target in PORTABLE/NAME. Unless
# dependencies are optimised, make waits for each library before it compiles what uses it.
build_portable() {
    need_packages cmake make gcc libc6-dev zlib1g-dev
    need_sources
    configure "$PORTABLE/$1" "-DDMDPACK_LIBRARY_SOURCES=$SOURCES" \
        '-DCMAKE_C_FLAGS_RELEASE=-O2 -DNDEBUG' -DCMAKE_OPTIMIZE_DEPENDENCIES=ON "${@:3}"
    compile_targets "$PORTABLE/$1" "$2"
}

# add_licence FOLDER NAME VERSION FILE: records one thing that a download holds.
add_licence() {
    local licences=$1/licences common
    mkdir -p "$licences"
    cp "$4" "$licences/$2.txt"
    echo "$2 $3" >>"$licences/VERSIONS.txt"
    sort -u -o "$licences/VERSIONS.txt" "$licences/VERSIONS.txt"
    # Debian's copyright files only point to the texts that many packages share.
    for common in /usr/share/common-licenses/*; do
        if grep -qE "$common([^-.0-9]|\.[^0-9]|\.?$)" "$4"; then
            install -D -m 644 "$common" "$licences/common-licenses/${common##*/}"
        fi
    done
}

# add_package_licences FOLDER PACKAGE...: the same for installed Debian packages.
add_package_licences() {
    local name
    for name in "${@:2}"; do
        add_licence "$1" "$name" "$(package_version "$name")" "/usr/share/doc/$name/copyright"
    done
}

# stage_licences FOLDER: those of the program and its libraries.
stage_licences() {
    local name
    add_licence "$1" dmdpack "$VERSION" "$ROOT/LICENSE"
    for name in "${LIBRARIES[@]}"; do
        add_licence "$1" "$name" "$(<"$SOURCES/$name/debian/taken")" "$SOURCES/$name/debian/copyright"
    done
    # The tables of character sets are made from its iconv.
    add_package_licences "$1" libc6
}

# stage_zones FOLDER: links become copies, since a zip or an npm package has none.
stage_zones() {
    need_packages tzdata
    mkdir -p "$1/zoneinfo"
    tar -C /usr/share/zoneinfo -c --dereference --hard-dereference --exclude=./{posix,right} \
        --exclude=./{localtime,posixrules,leap*,*.tab} . | tar -C "$1/zoneinfo" -x
    add_package_licences "$1" tzdata
}

# stage_fonts FOLDER
stage_fonts() {
    local font
    need_packages "${EXAMPLE_FONTS[@]%:*}"
    for font in "${EXAMPLE_FONTS[@]#*:}"; do
        install -D -m 644 -t "$1/fonts" "/usr/share/fonts/$font"
    done
    add_package_licences "$1" "${EXAMPLE_FONTS[@]%:*}"
}

# Sets FIRMWARE to the folder of the images: DMDPACK_FIRMWARE_DIR, or else this checkout's, which it
# builds.
FIRMWARE=
need_firmware() {
    [[ -z $FIRMWARE ]] || return 0
    [[ -n ${DMDPACK_FIRMWARE_DIR:-} ]] || "$ROOT/scripts/firmware" >&2
    FIRMWARE=$(realpath "${DMDPACK_FIRMWARE_DIR:-$ROOT/build/firmware}")
    if [[ $(grep -l 'code of TinyUSB' "$FIRMWARE"/dmdpack-pico{,2}-notices.txt | wc -l) != 2 ]]; then
        die "the images in $FIRMWARE lack a USB port, so they are not for a release"
    fi
}

# stage_firmware FOLDER
stage_firmware() {
    need_firmware
    install -D -m 644 -t "$1/firmware" "$FIRMWARE"/dmdpack-*{.hex,.uf2,-notices.txt}
}

# stage_manual FOLDER: the manual, the examples and the schemas.
stage_manual() {
    tar -C "$ROOT" -c --exclude=sdcard README.md LICENSE docs examples schemas | tar -C "$1" -x
}

# stage FOLDER PART...: makes the folder anew, with those parts.
stage() {
    local part
    rm -rf "$1"
    mkdir -p "$1"
    for part in "${@:2}"; do
        "stage_$part" "$1"
    done
}

# stage_linux FOLDER: the static program.
stage_linux() {
    [[ $(uname -m) == x86_64 ]] || die "the downloads are built on x86-64"
    need_packages g++
    build_portable linux dmdpack_cli '-DCMAKE_EXE_LINKER_FLAGS=-static -s -Wl,--gc-sections'
    install "$PORTABLE/linux/dmdpack" "$1"
    add_package_licences "$1" libgcc-s1
}

# Writes build/ci: the static program and its data, which `init --ci` copies into a sign's
# repository. Every download has it, since a sign's CI runs on Linux whatever its owner uses.
CI_IS_MADE=
need_ci() {
    local name=dmdpack-linux-x86_64
    [[ -z $CI_IS_MADE ]] || return 0
    stage "$PORTABLE/ci/$name" linux licences zones fonts firmware
    mkdir -p "$ROOT/build/ci"
    pack_tar "$PORTABLE/ci/$name" "$ROOT/build/ci/$name.tar.gz"
    (cd "$ROOT/build/ci" && sha256sum $name.tar.gz >$name.tar.gz.sha256)
    CI_IS_MADE=yes
}

# stage_ci FOLDER
stage_ci() {
    need_ci
    cp -r "$ROOT/build/ci" "$1"
}

# stage_data FOLDER: makes the folder anew, with all that goes beside the program.
stage_data() {
    stage "$1" licences zones fonts firmware manual ci
}
