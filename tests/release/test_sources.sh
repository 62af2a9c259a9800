#!/usr/bin/env bash
# Which source of a library is taken, from a stand-in for a mirror that lacks some of what it lists.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "$0")/../cli/lib.sh"
# shellcheck source=scripts/lib/sources.sh
source "$ROOT/scripts/lib/sources.sh"

debian_suite() { echo own; }

# It has the authors' tarball of any version, and Debian's part of the versions in HAS.
private_apt() {
    local version=${*: -1}
    if [[ $2 == apt-cache ]]; then
        printf 'demo | %s | mirror %s/main Sources\n' 1:1.0-2 own 1:1.0-2+u10 own-security \
            1:1.0-2+u9 own 1:2.0-1 $NEWER_SUITE 1:2.0-1+u1 $NEWER_SUITE-security
        return
    fi
    version=${version#demo=1:}
    mkdir -p "demo-$version/debian"
    echo terms >"demo-$version/COPYING"
    [[ ! $HAS_TARBALL ]] || tar -czf "demo_${version%-*}.orig.tar.gz" "demo-$version"
    [[ " $HAS " == *" $version "* ]] && touch "demo_$version.dsc"
}

dpkg-source() { [[ -f $4 ]] && mkdir -p "$5/debian"; }

# takes HAS EXPECTED
takes() {
    local SOURCES=$PWD/sources HAS=$1 HAS_TARBALL=yes
    rm -rf sources lists
    mkdir sources lists
    expect 0 download_source "$PWD/lists" demo
    equal "$(cat sources/demo/debian/taken)" "$2"
}

test_a_version_with_every_patch_comes_first() {
    takes "1.0-2 1.0-2+u9 1.0-2+u10 2.0-1 2.0-1+u1" 1:1.0-2+u10
    takes "1.0-2 1.0-2+u9 2.0-1 2.0-1+u1" 1:2.0-1+u1
    equal "$(cat stderr)" ""
}

test_one_with_fewer_patches_is_marked() {
    takes "1.0-2 1.0-2+u9 2.0-1" "1:1.0-2+u9 WITHOUT the patches of 1:1.0-2+u10"
    contains stderr "warning: the mirror lacks files of the newest demo"
    takes "" "1:1.0 WITHOUT the patches of 1:1.0-2+u10"
    equal "$(cat sources/demo/debian/copyright)" terms
}

test_with_no_files_it_fails() {
    mkdir sources lists
    SOURCES=$PWD/sources HAS='' HAS_TARBALL='' expect 1 download_source "$PWD/lists" demo
    equal "$(ls sources)" ""
}

run_tests
