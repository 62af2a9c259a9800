#!/usr/bin/env bash
# Checks the rules of docs/architecture.md that no compiler does: which files may include which, and
# that only the tables name a driver or a microcontroller. Run it from the root of the source.
set -euo pipefail

# A folder of libdmdpack/src may include itself, the player core and the folders before it.
FOLDERS=(platform base media text panel pack board script render live content simulate card build
    api preview link probe init diff)

# What files outside platform/ may include in angle brackets: standard C, but for its clocks, signals
# and locales. Of POSIX they use only strcasecmp, strdup and strnlen.
STANDARD='assert|ctype|errno|float|inttypes|limits|math|setjmp|string|strings'
STANDARD+='|std(align|arg|atomic|bool|def|int|io|lib|noreturn)|wchar|wctype'
STANDARD+='|[ei]mmintrin|arm_neon|wasm_simd128'
LIBRARIES='fribidi|ft2build|gif_lib|hb(-[a-z]+)?|jerror|jpeglib|libdeflate|lz4|png'
LIBRARIES+='|qrencode|webp/demux|yaml|zlib'
PUBLIC='dmdpack(/[a-z_]+)?'

# The only files that name a driver, and only in rows: the packer's, the models' and the firmware's.
DRIVER_TABLES='panel/drivers.h|simulate/chips.c|core/format.h|core/drive.c|uno/capacity.h|pico/plan.h'
DRIVER_ROW='(ROW\(DMD_DRIVER_\w+,|\[DMD_DRIVER_\w+\] =|DMD_DRIVER_\w+ = [0-9]+,)'

failed=0

# forbid RULE < LINES: each line breaks the rule.
forbid() {
    local line
    while IFS= read -r line; do
        echo "$line: $1" >&2
        failed=1
    done
}

# lines PATTERN FOLDER...: as FILE:NUMBER:TEXT.
lines() {
    grep -rnE --include='*.[ch]' "$@" || true
}

includes() {
    lines '^ *# *include' "$@"
}

allowed=core
for folder in "${FOLDERS[@]}"; do
    allowed+="|$folder"
    # The firmware's own headers give a board's limits, which nothing else is to know.
    [[ $folder == board ]] && also='|boards' || also=
    forbid "$folder/ may include only the folders before it in $0" < <(
        includes "libdmdpack/src/$folder" | grep '"' |
            grep -vE "\"(($allowed$also)/[a-z0-9_/]+|$PUBLIC)\.h\"")
done
forbid "give this folder its place in $0" < <(
    find libdmdpack/src -mindepth 1 -maxdepth 1 | grep -vE "/($allowed)$")

forbid "the command includes only its own headers, the public ones and platform/" < <(
    includes cli | grep '"' | grep -vE "\"([a-z_]+|platform/[a-z_]+|$PUBLIC)\.h\"")

forbid "only platform/ calls the operating system; a new library goes in $0" < <(
    includes cli libdmdpack firmware-player/core --exclude-dir=platform | grep '<' |
        grep -vE "<($STANDARD|$LIBRARIES|$PUBLIC)\.h>")

forbid "on Windows this takes no UTF-8; platform/ has the call" < <(
    lines '\b(fopen|freopen|tmpfile|remove|rename|getenv|system)\(' cli libdmdpack \
        --exclude-dir=platform --exclude-dir=generate)

forbid "ask the driver's family for a property, and not which it is" < <(
    lines '\bDMD_DRIVER_' cli libdmdpack firmware-player |
        grep -vE "^[^:]*($DRIVER_TABLES):[0-9]+: *$DRIVER_ROW")
forbid "ask the microcontroller's row, and not which it is" < <(
    lines "\"($(grep -oP 'ROW\("\K\w+' libdmdpack/src/board/profile.h | paste -sd '|'))\"" \
        cli libdmdpack/src | grep -vE '^[^:]*board/profile.h:[0-9]+: *ROW')

exit "$failed"
