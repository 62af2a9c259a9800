# Links the two WebAssembly modules: dmdpack.wasm, the command, and editor.wasm, for the web editor.
# They stand alone, with libdmdpack/src/platform/wasm/host.ts in place of Emscripten's JavaScript.
file(GLOB glue CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/editor/wasm/*.c)
add_executable(dmdpack_editor ${glue})
# It sees only the public headers.
target_include_directories(dmdpack_editor PRIVATE ${PROJECT_SOURCE_DIR}/libdmdpack/include)
target_link_libraries(dmdpack_editor PRIVATE $<LINK_ONLY:dmdpack_internal>)
set_target_properties(dmdpack_editor PROPERTIES
  OUTPUT_NAME editor RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_options(dmdpack_editor PRIVATE --no-entry)

foreach(target dmdpack_cli dmdpack_editor)
  set_target_properties(${target} PROPERTIES SUFFIX .wasm)
  # With the stack first, one that overflows traps and does not run into the data. emcc takes what
  # host.ts provides for undefined.
  target_link_options(${target} PRIVATE -O1 -sSTANDALONE_WASM -sWASM_BIGINT -sALLOW_MEMORY_GROWTH
    -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 -sTOTAL_STACK=8MB
    -sINITIAL_MEMORY=11MB -Wl,--stack-first -sEXPORTED_FUNCTIONS=_malloc,_free)
endforeach()

# Asyncify lets the editor's worker go on while the link waits for a board. Only one call through a
# pointer leads to a wait, that in dmdpack_link_send, so the rest stays as small and fast as it was.
# The pass leaves every function twice as long until it is optimised again.
add_custom_command(TARGET dmdpack_editor POST_BUILD VERBATIM
  COMMAND wasm-opt $<TARGET_FILE:dmdpack_editor> -o $<TARGET_FILE:dmdpack_editor> --asyncify
    --pass-arg=asyncify-imports@host.pause --pass-arg=asyncify-ignore-indirect
    --pass-arg=asyncify-addlist@editor_send,dmdpack_link_send -O1)
