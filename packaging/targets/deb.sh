# shellcheck shell=bash
# The Debian package: the native build, which takes its libraries, zones and fonts from the system.

release_deb() {
    need_packages "${BUILD_PACKAGES[@]}" dpkg-dev file
    need_firmware
    need_ci
    configure build -DCMAKE_BUILD_TYPE=Release -DDMDPACK_SANITIZE= "-DDMDPACK_FIRMWARE_DIR=$FIRMWARE"
    compile_targets build dmdpack_cli dmdpack_shared dmdpack_manual
    rm -rf "$STAGE/deb"
    cpack --config build/CPackConfig.cmake -G DEB -B "$STAGE/deb" >/dev/null
    cp "$STAGE"/deb/*.deb "$RELEASE"
}
