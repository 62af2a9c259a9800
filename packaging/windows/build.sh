# shellcheck shell=bash
# Compiling for Windows, for the release and its tests. Source packaging/portable.sh first.

MINGW_PACKAGES=(gcc-mingw-w64-x86-64-win32 g++-mingw-w64-x86-64-win32)

# Builds PORTABLE/windows/dmdpack.exe.
build_windows() {
    need_packages "${MINGW_PACKAGES[@]}"
    build_portable windows dmdpack_cli "-DCMAKE_TOOLCHAIN_FILE=$ROOT/packaging/windows/toolchain.cmake"
}
