# shellcheck shell=bash
# Downloads from Debian's archive. apt checks the signatures, and works from lists of its own, so
# the system's stay as they are. Source install.sh first.

# The release to take from when the system's own lacks something.
# shellcheck disable=SC2034 # it is the caller's
NEWER_SUITE=trixie

# Prints the system's release, such as bookworm; nothing if this is not Debian.
debian_suite() {
    if grep -qsx ID=debian /etc/os-release; then
        sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
    fi
}

# debian_lines TYPE SUITE: the system's own mirrors, as "deb" or "deb-src" lines for that suite and
# its security updates.
debian_lines() {
    local keyring=/usr/share/keyrings/debian-archive-keyring.gpg
    local own updates
    own=$(debian_suite)
    for updates in '' -security; do
        # shellcheck disable=SC2016 # the field is apt's
        apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $own$updates" \
            'Component: main' | sed -n "1s|.*|$1 [signed-by=$keyring] & $2$updates main|p"
    done
}

# private_apt FOLDER PROGRAM [ARGUMENT...]: runs apt-get or apt-cache on the lists in that folder.
private_apt() {
    "$2" -qq -o "Dir::Etc::SourceList=$1/sources.list" -o "Dir::Etc::SourceParts=$1/parts" \
        -o "Dir::State::Lists=$1/lists" -o "Dir::Cache=$1/cache" -o Acquire::Languages=none \
        -o Acquire::Retries=3 -o "APT::Sandbox::User=$(id -un)" "${@:3}"
}

# fetch_lists FOLDER TYPE SUITE...: readies a folder for private_apt.
fetch_lists() {
    local suite
    mkdir -p "$1"/{lists/partial,parts,cache}
    for suite in "${@:3}"; do
        debian_lines "$2" "$suite"
    done | awk '!seen[$0]++' >"$1/sources.list"
    private_apt "$1" apt-get update --error-on=any
}
