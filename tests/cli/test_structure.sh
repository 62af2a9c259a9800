#!/usr/bin/env bash
# Each rule of scripts/lib/structure.sh fails on a line that breaks it.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

copy_sources() {
    mkdir libdmdpack firmware-player
    cp -R "$ROOT/cli" .
    cp -R "$ROOT/libdmdpack/src" libdmdpack
    cp -R "$ROOT/firmware-player/core" firmware-player
}

# breaks FILE LINE RULE: a new file with only that line does.
breaks() {
    mkdir -p "${1%/*}"
    echo "$2" >"$1"
    expect 1 bash "$ROOT/scripts/lib/structure.sh"
    contains stderr "$3"
    equal "$(wc -l <stderr)" 1
    rm "$1"
}

test_each_rule_fails() {
    local src=libdmdpack/src
    copy_sources
    expect 0 bash "$ROOT/scripts/lib/structure.sh"
    breaks $src/pack/new.c '#include "simulate/chips.h"' "pack/ may include only"
    breaks $src/live/new.c '#include "boards/uno/capacity.h"' "live/ may include only"
    breaks cli/new.c '#include "base/arena.h"' "the command includes only"
    breaks $src/base/new.c '#include <unistd.h>' "only platform/ calls"
    breaks $src/link/new.c '#include <time.h>' "only platform/ calls"
    breaks cli/new.c 'fopen(path, "r");' "takes no UTF-8"
    breaks $src/live/new.c 'if (driver == DMD_DRIVER_MBI5153)' "ask the driver's family"
    breaks firmware-player/core/drive.c 'case DMD_DRIVER_MAX7219:' "ask the driver's family"
    breaks $src/api/new.c 'strcmp(name, "rp2040");' "ask the microcontroller's row"
    breaks $src/new/new.c '' "give this folder its place"
}

run_tests
