# shellcheck shell=bash
# Stands in for the runners of GitHub and GitLab. A second YAML parser reads the file, and its
# commands are run as those services' manuals say: each step in a new shell that stops at a failure.
# Source lib.sh first.

export NODE_PATH=$ROOT/tests/node_modules
node -e 'require("yaml")' 2>/dev/null || {
    echo "skipped: it needs Node and the packages of tests/package.json"
    exit 77
}

yaml_to_json() {
    node -e 'console.log(JSON.stringify(require("yaml").parse(require("fs").readFileSync(0, "utf8"))))'
}

# github_script FILE [NAME=VALUE...]: prints one script that runs the steps of a workflow or an
# action. The pairs are what its expressions give, such as github.event_name=push; any other
# expression is empty, and an input has its default.
github_script() {
    yaml_to_json <"$1" | jq -r --args '
        ((.inputs // {} | with_entries({key: "inputs.\(.key)", value: .value.default})) +
            ($ARGS.positional | map(capture("(?<key>[^=]*)=(?<value>.*)"; "s")) | from_entries)) as $given
        | (.jobs.build // .runs) as $job
        | "set -e; export GITHUB_PATH=$RUNNER_TEMP/path GITHUB_STEP_SUMMARY=$RUNNER_TEMP/summary",
          ": >\"$GITHUB_PATH\"",
          ($job.steps[] | select(.run)
           | if .run | contains("${{") then error("an expression is pasted into a command") else . end
           | select(.if == null or (.if | capture("^(?<name>[a-z_.]+) == .(?<value>[a-z_]+).$")
                                   // error("unknown condition") | $given[.name] == .value))
           | ($job.env + .env // {} | to_entries
              | map("\(.key)=" + (.value | gsub("\\$\\{\\{ (?<name>\\S+) }}"; $given[.name] // "")))) as $env
           | @sh "env \($env) bash -e -c \(.run)",
             "while read -r folder; do PATH=$folder:$PATH; done <\"$GITHUB_PATH\"")' "${@:2}"
}

# gitlab_script FILE: the lines of a job share one shell.
gitlab_script() {
    yaml_to_json <"$1" | jq -r '.sign | "set -eo pipefail",
        (.variables | to_entries[] | @sh "export \(.key + "=" + .value)"), .before_script[], .script[]'
}

commit_all() {
    [[ -d .git ]] || git init -q
    git add -A
    git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm "$1"
}
