#!/bin/bash
# dmdpack.exe as a Linux command, for the tests that run.sh starts. With PORT_AS, the terminal that
# 'send --port' names is plugged in as that COM port.
if [[ -n ${PORT_AS:-} && ${2:-} == --port ]]; then
    /bin/ln -sfn "$3" "$WINEPREFIX/dosdevices/${PORT_AS,,}"
    set -- "$1" "$2" "$PORT_AS" "${@:4}"
fi
# Wine then turns a limit on a file's size into a failed write.
trap '' XFSZ
exec "$WINE" "$DMDPACK_EXE" "$@"
