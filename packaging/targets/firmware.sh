# shellcheck shell=bash
# The firmware, as a file for each built-in board with that board's wiring filled in.

release_firmware() {
    local name=dmdpack-$VERSION-firmware
    local folder=$STAGE/$name profile board extension
    build_command
    need_firmware
    stage "$folder"
    for profile in libdmdpack/boards/*.yaml; do
        board=$(basename "$profile" .yaml)
        extension=uf2
        [[ ! -f $FIRMWARE/dmdpack-$board.hex ]] || extension=hex
        DMDPACK_FIRMWARE_DIR=$FIRMWARE build/dmdpack firmware --board "$board" \
            -o "$folder/$board.$extension" >/dev/null
    done
    add_licence "$folder" dmdpack "$VERSION" LICENSE
    cp "$FIRMWARE"/dmdpack-*-notices.txt "$folder/licences"
    pack_zip "$folder" "$RELEASE/$name.zip"
}
