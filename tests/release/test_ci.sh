#!/usr/bin/env bash
# CI works as generated: a download writes a project, whose steps then run in a bare root.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/../cli/lib.sh"
# shellcheck source=tests/cli/runner.sh
source "$ROOT/tests/cli/runner.sh"

WORKFLOW=.github/workflows/sign.yml

# Makes the folder root: these programs, their libraries, and nothing else.
make_bare_root() {
    local programs
    mapfile -t programs < <(type -P bash env git gzip mkdir mktemp sed sha256sum tar)
    mkdir -p root/{usr/bin,dev,tmp}
    cp "${programs[@]}" root/usr/bin/
    ldd "${programs[@]}" | grep -oP '\s\K/\S+' | sort -u | xargs cp --parents -t root
    ln -s usr/bin root/bin
    ln -s bash root/usr/bin/sh
    ln -s git root/usr/bin/git-upload-pack
    touch root/dev/null
}

# in_bare_root SCRIPT [VARIABLE=VALUE...]: runs it in a new clone of the repository sign.
in_bare_root() {
    local as_root=()
    ((EUID == 0)) || as_root=(unshare --map-root-user)
    rm -rf root/{work,tmp,origin} && mkdir root/tmp
    git clone -q --bare sign root/origin
    git clone -q --depth 2 "file://$PWD/sign" root/work
    git -C root/work remote set-url origin file:///origin
    "${as_root[@]}" "$(type -P chroot)" root /bin/env -i -C /work PATH=/bin RUNNER_TEMP=/tmp "${@:2}" bash -c "$1"
}

unpack_linux() { mkdir linux && tar -xzf "$ROOT"/build/release/*-linux-x86_64.tar.gz -C linux --strip-components=1; }

# The sign needs a time zone and one of the download's fonts. Its last commit adds a page.
make_repository() {
    mkdir sign && cd sign
    printf '%s\n' 'display: {panel: hub75-64x32}' 'timezone: Asia/Tokyo' \
        'fonts: {big: {file: DejaVuSans-Bold.ttf, size: 20}}' 'pages:' \
        '  - {text: Open, font: big}' '  - {clock: "%H:%M"}' >sign.yaml
    ../linux/dmdpack init --ci >/dev/null
    ../linux/dmdpack init --gitlab >/dev/null
    commit_all Before
    BASE=$(git rev-parse HEAD)
    echo '  - {text: Sale}' >>sign.yaml
    commit_all After
    cd ..
    dmdpack build sign/sign.yaml -o native >/dev/null
}

test_the_steps_run_in_a_bare_root() {
    unpack_linux
    make_repository
    make_bare_root
    for file in sign/$WORKFLOW "$ROOT/action.yml"; do
        expect 0 in_bare_root "$(github_script "$file" github.event_name=pull_request \
            "github.event.pull_request.base.sha=$BASE")"
        cmp native/SIGN.DMD root/work/sdcard/SIGN.DMD
        contains root/tmp/summary "    page 3 added"
    done
    expect 0 in_bare_root "$(gitlab_script sign/.gitlab-ci.yml)" "CI_MERGE_REQUEST_DIFF_BASE_SHA=$BASE"
    cmp native/SIGN.DMD root/work/sdcard/SIGN.DMD
    contains stdout "page 3 added"
}

# actionlint reads only workflows, so the action is used in one, and its steps are put in one.
test_actionlint_and_shellcheck_pass_the_github_forms() {
    # shellcheck source=scripts/lib/install.sh
    source "$ROOT/scripts/lib/install.sh"
    need_actionlint || return 0
    unpack_linux
    git init -q
    expect 0 linux/dmdpack init --ci
    cp "$ROOT/action.yml" .
    yaml_to_json <action.yml | jq '{on: {workflow_call: {inputs: .inputs | map_values({type: "string"})}},
        jobs: {steps: {"runs-on": "ubuntu-24.04", steps: .runs.steps},
               use: {"runs-on": "ubuntu-24.04",
                     steps: [{uses: "./", with: {script: "a.yaml", output: "card", strict: true}}]}}}' \
        >.github/workflows/action.yml
    actionlint
}

run_tests
