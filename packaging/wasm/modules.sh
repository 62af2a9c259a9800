# shellcheck shell=bash
# What the npm package and the web editor share. Source packaging/portable.sh first.

# shellcheck disable=SC2034 # both take their modules from there
MODULES=$PORTABLE/wasm

# build_module TARGET: dmdpack_cli makes MODULES/dmdpack.wasm, and dmdpack_editor editor.wasm.
build_module() {
    need_packages emscripten
    build_portable wasm "$1" "-DCMAKE_TOOLCHAIN_FILE=$ROOT/packaging/wasm/toolchain.cmake"
}
