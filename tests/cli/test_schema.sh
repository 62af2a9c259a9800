#!/usr/bin/env bash
# dmdpack schema, and that the files made with it are current.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

# is_current FILE ARGUMENT...
is_current() {
    local file=$1
    shift
    expect 0 dmdpack schema "$@"
    cmp -s stdout "$ROOT/$file" || fail "$file is out of date: run dmdpack schema $* -o $file"
}

test_the_committed_schemas_and_reference_are_current() {
    is_current schemas/sign.schema.json sign
    is_current schemas/panel.schema.json panel
    is_current schemas/board.schema.json board
    is_current docs/reference.md --reference
}

test_the_schema_of_signs_is_the_default_and_can_go_to_a_file() {
    expect 0 dmdpack schema -o editor/sign.json
    equal "$(cat stdout)" ""
    equal "$(jq -r .title editor/sign.json)" "dmdpack sign"
}

test_an_unknown_schema_is_wrong_usage() {
    expect 2 dmdpack schema font
    contains stderr "'sign', 'panel' and 'board'"
}

run_tests
