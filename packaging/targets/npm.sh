# shellcheck shell=bash
# The npm package: the command in WebAssembly, for any system that has Node but Windows.

# shellcheck source=packaging/wasm/modules.sh
source "$ROOT/packaging/wasm/modules.sh"

release_npm() {
    local folder=$STAGE/npm/package
    need_node_modules editor
    build_module dmdpack_cli
    stage_data "$folder"
    add_package_licences "$folder" emscripten
    install -m 644 "$MODULES/dmdpack.wasm" "$folder"
    "$ROOT/editor/node_modules/.bin/esbuild" "$ROOT/packaging/npm/main.ts" --log-level=warning \
        --bundle --platform=node --target=node18 '--banner:js=#!/usr/bin/env node' \
        "--outfile=$folder/dmdpack.cjs"
    chmod +x "$folder/dmdpack.cjs"
    sed "s/@VERSION@/$VERSION/" "$ROOT/packaging/npm/package.json.in" >"$folder/package.json"
    pack_tar "$folder" "$RELEASE/dmdpack-$VERSION.tgz"
}
