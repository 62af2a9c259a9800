# Debian's Emscripten. Its clang is run directly, with the options that emcc would give it, since
# emcc takes longer to start than most files take to compile.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES EMSCRIPTEN_FLAGS EMSCRIPTEN_LLVM)
set(EMSCRIPTEN ON)

if(NOT EMSCRIPTEN_FLAGS)
  execute_process(COMMAND emcc --cflags OUTPUT_VARIABLE flags OUTPUT_STRIP_TRAILING_WHITESPACE)
  execute_process(COMMAND em-config CLANG_ADD_VERSION OUTPUT_VARIABLE version
    OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(EMSCRIPTEN_FLAGS "${flags}" CACHE INTERNAL "")
  set(EMSCRIPTEN_LLVM /usr/lib/llvm-${version}/bin CACHE INTERNAL "")
endif()

set(CMAKE_C_COMPILER ${EMSCRIPTEN_LLVM}/clang)
set(CMAKE_CXX_COMPILER ${EMSCRIPTEN_LLVM}/clang++)
set(CMAKE_AR ${EMSCRIPTEN_LLVM}/llvm-ar CACHE FILEPATH "")
set(CMAKE_RANLIB ${EMSCRIPTEN_LLVM}/llvm-ranlib CACHE FILEPATH "")
foreach(language C CXX)
  # Node 18, Chrome 91, Firefox 89 and Safari 16.4 have these four extensions.
  set(CMAKE_${language}_FLAGS_INIT
    "${EMSCRIPTEN_FLAGS} -msimd128 -mbulk-memory -msign-ext -mnontrapping-fptoint")
  set(CMAKE_${language}_LINK_EXECUTABLE "emcc <LINK_FLAGS> <OBJECTS> -o <TARGET> <LINK_LIBRARIES>")
endforeach()
