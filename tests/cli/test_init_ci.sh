#!/usr/bin/env bash
# dmdpack init --ci, and action.yml: their steps are run. tests/release does it with the downloads.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"
# shellcheck source=tests/cli/runner.sh
source "$ROOT/tests/cli/runner.sh"

PINNED=dmdpack-linux-x86_64.tar.gz
WORKFLOW=.github/workflows/sign.yml

# Leaves the shell in an empty repository, with a copy of the program that has no build to pin.
# The runner's sudo only notes what it was asked.
start() {
    mkdir bin temp program sign
    printf '#!/bin/sh\necho "$*" >>"%s/sudo.log"\n' "$PWD" >bin/sudo
    chmod +x bin/sudo
    cp "$DMDPACK" program/dmdpack
    export PATH=$PWD/bin:$PATH RUNNER_TEMP=$PWD/temp DMDPACK=$PWD/program/dmdpack
    cd sign
    git init -q
    printf '%s\n' stdout stderr >.git/info/exclude
}

# bring_build [VERSION]: gives the program a build to pin, which leads back to the program itself.
bring_build() (
    cd ../program
    mkdir -p ci top
    printf '#!/bin/sh\n# %s\nexec "%s" "$@"\n' "${1:-1}" "$DMDPACK" >top/dmdpack
    chmod +x top/dmdpack
    tar -czf ci/$PINNED top
    cd ci
    sha256sum $PINNED >$PINNED.sha256
)

# A file that cannot be read must not pass as one with no steps.
github() { bash -c "$(github_script "$@" || echo 'exit 99')"; }
gitlab() { bash -c "$(gitlab_script .gitlab-ci.yml || echo 'exit 99')"; }

test_the_steps_make_what_is_uploaded() {
    start
    bring_build
    sign "panel: p10" "{text: Hi}"
    expect 0 dmdpack init --ci
    lacks stdout sign.yaml
    contains stdout "Commit the folder .dmdpack"
    expect 1 dmdpack init --ci
    expect 0 github $WORKFLOW
    equal "$(yaml_to_json <$WORKFLOW | jq -r '[.jobs.build.steps[].with.path // empty] | join(" ")')" \
        "sdcard preview.gif changes.png"
    expect 0 dmdpack verify sdcard
    equal "$(head -c 6 preview.gif)" GIF89a
    [[ ! -e ../sudo.log && ! -e ../temp/summary ]] || fail "it installed or compared something"
}

test_an_error_in_the_sign_becomes_an_annotation() {
    start
    bring_build
    expect 0 dmdpack init --ci
    echo "fsp: 30" >>sign.yaml
    for file in $WORKFLOW "$ROOT/action.yml"; do
        expect 1 github "$file"
        cat stdout stderr >../log
        contains ../log "::error file=sign.yaml,line="
    done
}

test_a_pinned_build_that_was_changed_is_not_run() {
    start
    bring_build
    expect 0 dmdpack init --ci
    expect 0 dmdpack init --gitlab
    bring_build 2
    cp ../program/ci/$PINNED .dmdpack/
    expect 1 github $WORKFLOW
    contains stdout "$PINNED: FAILED"
    expect 1 github "$ROOT/action.yml"
    expect 1 gitlab
    [[ ! -e sdcard ]] || fail "it was run"
}

# The filter stands in for Git LFS, whose files a runner does not fetch.
test_the_pinned_build_is_committed_whole_whatever_the_rules_of_the_repository() {
    start
    bring_build
    git config core.autocrlf true
    git config filter.lfs.clean 'echo pointer'
    printf '%s\n' '*.gz' '*.sha256' >.gitignore
    printf '%s\n' '* text eol=crlf' '*.gz filter=lfs' >.gitattributes
    printf '\r\n' >>../program/ci/$PINNED
    expect 0 dmdpack init --ci
    commit_all Start 2>/dev/null
    git clone -q . ../clone
    cmp ../program/ci/$PINNED ../clone/.dmdpack/$PINNED
    cmp ../program/ci/$PINNED.sha256 ../clone/.dmdpack/$PINNED.sha256
}

test_both_services_can_be_asked_for_at_once() {
    start
    bring_build
    expect 0 dmdpack init --ci --gitlab
    expect 0 github $WORKFLOW
    expect 0 gitlab
}

test_pinning_again_changes_nothing_else() {
    start
    bring_build
    expect 0 dmdpack init --ci
    mv sign.yaml elsewhere.yaml
    commit_all Start
    bring_build 2
    expect 0 dmdpack init --pin
    equal "$(git status --porcelain | paste -sd,)" " M .dmdpack/$PINNED, M .dmdpack/$PINNED.sha256"
    cmp ../program/ci/$PINNED .dmdpack/$PINNED
}

test_with_no_build_to_pin_it_says_what_to_do() {
    start
    for option in --pin --gitlab; do
        expect 1 dmdpack init $option
        contains stderr "no build to pin"
        equal "$(git status --porcelain)" ""
    done
    expect 0 dmdpack init --ci
    contains stdout DMDPACK_DEB_URL
    expect 1 github $WORKFLOW
    contains stdout "::error::Set the Actions variable DMDPACK_DEB_URL or DMDPACK_REPOSITORY"
}

test_a_package_is_fetched_and_wins_over_the_pinned_build() {
    start
    bring_build
    expect 0 dmdpack init --ci
    echo package >"../a;b.deb"
    ln -s "$DMDPACK" ../bin/dmdpack
    expect 0 github $WORKFLOW "vars.DMDPACK_DEB_URL=file://${PWD%/*}/a;b.deb"
    equal "$(cat ../temp/dmdpack.deb)" package
    contains ../sudo.log "apt-get install -y ./dmdpack.deb"
    equal "$(cat ../temp/path)" ""
}

# make_sources FOLDER: a project whose build gives the program.
make_sources() {
    mkdir "$1"
    printf 'cmake_minimum_required(VERSION 3.18)\nproject(stand_in NONE)\n%s\n' \
        "add_custom_target(dmdpack_cli ALL cp \"$DMDPACK\" dmdpack)" >"$1/CMakeLists.txt"
}

test_a_repository_is_built_and_wins_over_the_pinned_build() {
    start
    bring_build
    expect 0 dmdpack init --ci
    make_sources "../my sources"
    (cd "../my sources" && commit_all Start && git tag v1 && git rm -q CMakeLists.txt && commit_all Empty)
    expect 0 github $WORKFLOW "vars.DMDPACK_REPOSITORY=${PWD%/*}/my sources" vars.DMDPACK_REF=v1
    equal "$(cat ../temp/path)" "$RUNNER_TEMP/dmdpack/build"
    expect 0 dmdpack verify sdcard
}

test_the_action_builds_its_own_sources_where_nothing_is_pinned() {
    start
    make_sources ../action
    cp -r "$ROOT/scripts" ../action/
    printf 'display: {panel: p10}\npages: [{text: Hi}]\n' >"-my \$(sign).yaml"
    export GITHUB_ACTION_PATH=${PWD%/*}/action
    expect 0 github "$ROOT/action.yml" "inputs.script=-my \$(sign).yaml" "inputs.output=my card"
    expect 0 dmdpack verify "my card"
}

test_the_action_can_be_strict() {
    start
    bring_build
    expect 0 dmdpack init --pin
    sign "panel: p10" "{text: Hi, speed: 5, scroll: none}"
    expect 0 github "$ROOT/action.yml"
    expect 1 github "$ROOT/action.yml" inputs.strict=true
    expect 1 github "$ROOT/action.yml" inputs.strict=yes
    contains stdout "takes true or false"
}

# Two commits, whose second adds a program with a name that Markdown would obey.
make_request() {
    sign "panel: p10" "{text: Hi}"
    expect 0 dmdpack init "$1"
    commit_all Before
    BASE=$(git rev-parse HEAD)
    printf 'display: {panel: p10}\nprograms:\n%s\n%s\n' \
        '  - {name: "<b>x</b>\n# [y](z)", when: {days: [mon]}, pages: [{text: Mon}]}' \
        '  - {name: main, pages: [{text: Hi}]}' >sign.yaml
    commit_all After
}

test_a_pull_request_gets_the_changes_as_text_in_its_summary() {
    start
    bring_build
    make_request --ci
    for file in $WORKFLOW "$ROOT/action.yml"; do
        rm -f ../temp/summary
        expect 0 github "$file" github.event_name=pull_request "github.event.pull_request.base.sha=$BASE"
        contains ../temp/summary "<b>x</b>"
        contains ../temp/summary "1 added"
        equal "$(grep -v '^    ' ../temp/summary)" "## Changes to the sign"
    done
    equal "$(head -c 4 changes.png | tail -c 3)" PNG
}

test_the_pull_request_that_adds_the_sign_passes() {
    start
    bring_build
    touch README && commit_all Before
    BASE=$(git rev-parse HEAD)
    expect 0 dmdpack init --ci
    commit_all After
    for file in $WORKFLOW "$ROOT/action.yml"; do
        rm -f ../temp/summary
        expect 0 github "$file" github.event_name=pull_request "github.event.pull_request.base.sha=$BASE"
        contains ../temp/summary "nothing to compare"
    done
}

test_gitlab_builds_and_compares_a_merge_request_from_a_shallow_clone() {
    start
    bring_build
    make_request --gitlab
    [[ ! -e .github ]] || fail "there is a workflow for GitHub too"
    git clone -q --depth 1 "file://$PWD" ../clone
    cd ../clone
    TMPDIR=$RUNNER_TEMP CI_MERGE_REQUEST_DIFF_BASE_SHA=$BASE expect 0 gitlab
    contains stdout "1 added"
    for path in $(yaml_to_json <.gitlab-ci.yml | jq -r '.sign.artifacts.paths[]'); do
        [[ -e $path ]] || fail "the artifact $path was not made"
    done
}

run_tests
