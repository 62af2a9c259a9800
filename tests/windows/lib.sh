# shellcheck shell=bash
# What the tests of Windows share. run.sh sets the variables.
# shellcheck source=tests/cli/media.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/media.sh"

# shellcheck disable=SC2034 # the tests use it
DRIVE_C=$WINEPREFIX/drive_c

# same_as_native PACK SCRIPT: the Linux program builds those bytes from that script.
same_as_native() {
    rm -rf native
    "$NATIVE_DMDPACK" build "$2" -o native >/dev/null
    cmp "$1" native/SIGN.DMD
}

# plug_in NAME: the folder `drive` becomes a drive such as e:, or a share such as unc/server/signs.
plug_in() {
    local link=$WINEPREFIX/dosdevices/$1
    mkdir -p drive "${link%/*}"
    ln -sfn "$PWD/drive" "$link"
    # shellcheck disable=SC2064 # the link is known now
    trap "rm '$link'" EXIT
}

# batch LINE...: runs them in cmd.exe, which hands each on as it is written.
batch() {
    printf '%s\r\n' '@echo off' "set DMDPACK=\"Z:${DMDPACK_EXE//\//\\}\"" "$@" >run.bat
    "$WINE" cmd /c run.bat
}

# hold PATH: another program keeps it open until `let_go`.
hold() {
    coproc HOLDER { "$WINE" hold "$1"; }
    local answer
    read -r answer <&"${HOLDER[0]}"
    equal "$answer" $'held\r'
}

let_go() {
    local holder=$HOLDER_PID
    echo >&"${HOLDER[1]}"
    wait "$holder"
}
