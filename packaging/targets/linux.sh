# shellcheck shell=bash
# The tarball for Linux: one static program, which runs on any distribution.

release_linux() {
    local name=dmdpack-$VERSION-linux-x86_64
    stage_data "$STAGE/$name"
    stage_linux "$STAGE/$name"
    pack_tar "$STAGE/$name" "$RELEASE/$name.tar.gz"
}
