#!/usr/bin/env bash
# dmdpack init --ci: the workflow is read by a second YAML parser, and its steps are run.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/lib.sh"

export NODE_PATH=$ROOT/tests/node_modules
node -e 'require("yaml")' 2>/dev/null || {
    echo "skipped: it needs Node and the packages of tests/package.json"
    exit 77
}

# Reads the workflow, and stands in for the runner. Its sudo only notes what it was asked.
start_runner() {
    node -e 'const text = require("fs").readFileSync(".github/workflows/sign.yml", "utf8");
        console.log(JSON.stringify(require("yaml").parse(text).jobs.build))' >job.json
    mkdir bin temp
    printf '#!/bin/sh\necho "$*" >>"%s/sudo.log"\n' "$PWD" >bin/sudo
    chmod +x bin/sudo
    ln -s "$DMDPACK" bin/dmdpack
    SCRIPT=$(jq -r .env.SCRIPT job.json)
    export SCRIPT PATH=$PWD/bin:$PATH RUNNER_TEMP=$PWD/temp GITHUB_PATH=$PWD/path
    export DMDPACK_DEB_URL='' DMDPACK_REPOSITORY='' DMDPACK_REF=''
}

step() { bash -e -c "$(jq -er --arg name "$1" '.steps[] | select(.name == $name).run' job.json)"; }

test_the_steps_make_what_is_uploaded() {
    printf 'display: {panel: p10}\npages: [{text: Hi}]\n' >sign.yaml
    expect 0 dmdpack init --ci
    lacks stdout sign.yaml
    expect 1 dmdpack init --ci
    start_runner
    expect 0 step Check
    expect 0 step Build
    expect 0 step Preview
    equal "$(jq -r '[.steps[].with.path // empty] | join(" ")' job.json)" "sdcard preview.gif"
    expect 0 dmdpack verify sdcard
    equal "$(head -c 6 preview.gif)" GIF89a
    jq -r '.steps[].run // empty' job.json >commands
    lacks commands '{{'
}

test_an_error_in_the_sign_becomes_an_annotation() {
    expect 0 dmdpack init --ci
    echo "fsp: 30" >>sign.yaml
    start_runner
    expect 1 step Check
    cat stdout stderr >log
    contains log "::error file=sign.yaml,line="
}

test_installing_says_which_variable_to_set() {
    expect 0 dmdpack init --ci
    start_runner
    expect 1 step "Install dmdpack"
    contains stdout "::error::Set the Actions variable DMDPACK_DEB_URL or DMDPACK_REPOSITORY"
}

test_a_package_is_fetched_and_installed() {
    expect 0 dmdpack init --ci
    start_runner
    echo package >"a;b.deb"
    DMDPACK_DEB_URL="file://$PWD/a;b.deb" expect 0 step "Install dmdpack"
    equal "$(cat temp/dmdpack.deb)" package
    contains sudo.log "apt-get install -y ./dmdpack.deb"
}

test_a_repository_is_built_and_put_on_the_path() {
    expect 0 dmdpack init --ci
    start_runner
    git init -q "my sources"
    printf 'cmake_minimum_required(VERSION 3.18)\nproject(stand_in NONE)\n%s\n' \
        'add_custom_target(program ALL touch dmdpack)' >"my sources/CMakeLists.txt"
    git -C "my sources" add .
    git -C "my sources" -c user.name=test -c user.email=test@example.invalid commit -qm Start
    git -C "my sources" tag v1
    DMDPACK_REPOSITORY="$PWD/my sources" DMDPACK_REF=v1 expect 0 step "Install dmdpack"
    [[ -f $(cat path)/dmdpack ]] || fail "the program is not on the path"
}

run_tests
