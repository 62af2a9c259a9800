# shellcheck shell=bash
# Packs a folder, under its own name. The same files give the same archive, whoever packs them and
# when: all bear the time of SOURCE_DATE_EPOCH, or else of the last commit.

# settle FOLDER: gives everything in it that time, and plain permissions.
settle() {
    local time=${SOURCE_DATE_EPOCH:-$(git -C "$ROOT" log -1 --format=%ct 2>/dev/null || date +%s)}
    chmod -R u=rwX,go=rX "$1"
    find "$1" -exec touch -d "@$time" {} +
}

# pack_tar FOLDER FILE
pack_tar() {
    settle "$1"
    tar -C "${1%/*}" -c --sort=name --owner=0 --group=0 --numeric-owner "${1##*/}" |
        gzip -n >"$2"
}

# pack_zip FOLDER FILE
pack_zip() (
    need_packages zip
    settle "$1"
    rm -f "$2"
    cd "${1%/*}" || exit
    find "${1##*/}" | LC_ALL=C sort | TZ=UTC zip -q -X "$2" -@
)
