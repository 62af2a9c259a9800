# shellcheck shell=bash
# What every CLI test shares. A test file sources this, defines functions named test_*, and ends
# with run_tests. Each function runs in an empty folder of its own and stops at its first failure.
set -uo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
DMDPACK=${DMDPACK:-$ROOT/build/dmdpack}
# Sanitizers exit with 1 by default, which a test would take for bad input rightly refused.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
# How long a test waits for something before it calls it a hang: far beyond any slow machine.
# shellcheck disable=SC2034 # the tests use it
HANG_S=600

# The shell drops the status of a command in $(...), or on the left of && or ||. So a failure also
# goes into a file, and fails the test wherever it came from.
FAILURES=/dev/stderr
note_failure() { printf 'FAILED: %s\n' "$*" >>"$FAILURES"; }

# It must succeed, except under `expect`.
dmdpack() {
    local status=0
    "$DMDPACK" "$@" || status=$?
    [[ $status == 0 || -v expecting ]] || note_failure "'dmdpack $*' exited with $status"
    return "$status"
}

fail() {
    note_failure "$*"
    exit 1
}

# expect STATUS COMMAND...: runs the command into the files stdout and stderr.
expect() {
    local wanted=$1 status=0 expecting=yes
    shift
    "$@" >stdout 2>stderr || status=$?
    [[ $status == "$wanted" ]] || fail "'$*' exited with $status, not $wanted: $(cat stderr)"
}

# contains FILE TEXT, lacks FILE TEXT
contains() { grep -qF -- "$2" "$1" || fail "$1 lacks '$2': $(head -c 2000 "$1")"; }
lacks() {
    [[ -f $1 ]] || fail "there is no file $1"
    ! grep -qF -- "$2" "$1" || fail "$1 has '$2': $(head -c 2000 "$1")"
}

# equal ACTUAL EXPECTED
equal() { [[ $1 == "$2" ]] || fail "got '$1', expected '$2'"; }

# Skips the whole file when the recorded vectors are not beside the checkout.
need_shared() {
    SHARED=$ROOT/../shared
    [[ -d $SHARED ]] || {
        echo "skipped: there is no ../shared beside the checkout"
        exit 77
    }
}

# Runs all but those that SKIP_TESTS names, with spaces between them.
run_tests() {
    local name status failed=0 scratch
    scratch=$(mktemp -d)
    for name in $(compgen -A function test_); do
        [[ " ${SKIP_TESTS:-} " != *" $name "* ]] || continue
        mkdir "$scratch/$name"
        FAILURES=$scratch/$name.failures
        (
            set -eE
            shopt -s inherit_errexit
            trap 'note_failure "line $LINENO: $BASH_COMMAND"' ERR
            cd "$scratch/$name"
            "$name"
        )
        status=$?
        if [[ $status == 0 && ! -e $FAILURES ]]; then
            echo "ok: $name"
        else
            [[ ! -e $FAILURES ]] || cat "$FAILURES" >&2
            echo "not ok: $name"
            failed=1
        fi
    done
    rm -rf "$scratch"
    return "$failed"
}

# sign DISPLAY PAGES [MORE]: writes sign.yaml from the insides of two YAML collections.
sign() { printf 'display: {%s}\npages: [%s]\n%s\n' "$1" "$2" "${3:-}" >sign.yaml; }

# fact PATH FILTER: one thing that `inspect --json` says.
fact() { dmdpack inspect "$1" --json | jq -r "$2"; }

# make_media FILE SOURCE [FFMPEG OPTION...]: a picture or video from one of ffmpeg's generators.
make_media() { ffmpeg -nostdin -v error -y -f lavfi -i "$2" "${@:3}" "file:$1"; }

# make_noise FILE SIZE
make_noise() {
    make_media "$1" "nullsrc=s=$2,format=gbrp,geq=r='256*random(0)':g='256*random(1)*random(1)':b='256*sqrt(random(2)*random(2)*random(2))'" \
        -filter_threads 1 -frames:v 1
}

# pixel FILE X Y: a picture's pixel as rrggbb.
pixel() {
    ffmpeg -nostdin -v error -i "$1" -vf "format=rgb24,crop=1:1:$2:$3" -frames:v 1 -f rawvideo - |
        od -An -tx1 | tr -d ' \n'
}
