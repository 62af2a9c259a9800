# shellcheck shell=bash
# The web editor: a folder to open from the disk, or to put on any web server.

release_editor() {
    local name=dmdpack-$VERSION-editor
    need_firmware
    DMDPACK_FIRMWARE_DIR=$FIRMWARE scripts/editor --build
    stage "$STAGE/$name"
    cp -r build/editor/. "$STAGE/$name"
    pack_zip "$STAGE/$name" "$RELEASE/$name.zip"
}
