# shellcheck shell=bash
# The zip for Windows.

# shellcheck source=packaging/windows/build.sh
source "$ROOT/packaging/windows/build.sh"

release_windows() {
    local name=dmdpack-$VERSION-windows-x86_64
    local folder=$STAGE/$name
    build_windows
    stage_data "$folder"
    install "$PORTABLE/windows/dmdpack.exe" "$folder"
    add_package_licences "$folder" mingw-w64-common gcc-mingw-w64-base
    pack_zip "$folder" "$RELEASE/$name.zip"
}
