#!/usr/bin/env bash
# Checks the syntax of every C file that macOS compiles against that system's headers, which come
# with Zig. It needs zig on the PATH.
set -euo pipefail
# shellcheck source=scripts/lib/install.sh
source "$(dirname "$0")/../../scripts/lib/install.sh"
# shellcheck source=packaging/portable.sh
source "$ROOT/packaging/portable.sh"

# A portable build names each library's headers, so none of Linux's is in reach.
need_packages cmake make g++ jq
need_sources
configure "$PORTABLE/macos" "-DDMDPACK_LIBRARY_SOURCES=$SOURCES" -DDMDPACK_WERROR=ON
zig_lib=$(zig env | sed -n 's/.*lib_dir"\? *[=:] "\(.*\)",/\1/p')

# Zig's Clang also warns of arithmetic on enumerations, which is how constants are named here.
jq -r '.[] | select(.file | test("/(cli|libdmdpack/src|firmware-player/core)/")) | .command' \
    "$PORTABLE/macos/compile_commands.json" |
    sed 's/^[^ ]* //; s/ -o [^ ]* -c / -Wno-enum-float-conversion -Wno-enum-enum-conversion /' |
    (cd "$PORTABLE/macos" && xargs -L 1 -P "$(cores)" zig clang --target=arm64-apple-macos13 \
        -fsyntax-only -nostdinc \
        -isystem "$zig_lib/include" -isystem "$zig_lib/libc/include/any-macos-any")
echo "Every file passes."
