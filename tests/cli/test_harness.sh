#!/usr/bin/env bash
# lib.sh itself: a test must fail wherever in it something goes wrong.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# verdict STATUS BODY: runs a file with that one test.
verdict() {
    printf 'source %q\ntest_it() { %s; true; }\nrun_tests\n' "$ROOT/tests/cli/lib.sh" "$2" >it.sh
    expect "$1" bash it.sh
}

# shellcheck disable=SC2016 # the inner shell expands them
test_no_failure_is_lost() {
    verdict 0 'expect 1 dmdpack check absent.yaml; equal "$(echo a | cat)" a'
    verdict 1 'equal "$(false; echo a)" a'
    verdict 1 'equal "$(false | cat)" ""'
    verdict 1 'echo "$(fail inside)"'
    verdict 1 '[[ $(dmdpack check absent.yaml; echo a) == a ]] || fail differs'
    verdict 1 'dmdpack check absent.yaml && echo checked'
    verdict 1 'cat <(dmdpack check absent.yaml)'
    verdict 1 'lacks absent.txt anything'
}

run_tests
