#!/usr/bin/env bash
# Builds the packer for 64-bit ARM and runs its property test under qemu-user. It needs Debian's
# gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user, and exits with 77 without them.
set -euo pipefail
shopt -s extglob

cd "$(dirname "${BASH_SOURCE[0]}")/../.."
for tool in aarch64-linux-gnu-gcc qemu-aarch64; do
    if ! command -v "$tool" >/dev/null; then
        echo "skipped: $tool is not installed"
        exit 77
    fi
done

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

src=libdmdpack/src
aarch64-linux-gnu-gcc -std=c11 -O2 -static -Wall -Wextra -Wconversion -Werror \
    -D_XOPEN_SOURCE=700 -Ilibdmdpack/include -I"$src" -Ifirmware-player -Itests \
    "$src"/base/{arena,buffer,canvas,curve,diag,utf8}.c "$src"/panel/!(diagram).c \
    firmware-player/core/{drive,utf8}.c tests/support/{plain_packer,random_wall}.c tests/cross/packer_paths.c \
    -lm -o "$scratch/packer_paths"
qemu-aarch64 "$scratch/packer_paths"
