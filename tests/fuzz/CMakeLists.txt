# Every fuzz_NAME.c is the program fuzz.NAME. With DMDPACK_SANITIZE=fuzzer-no-link,... it is a
# libFuzzer target. In any other build it replays the files in finds/NAME, as a test.

# The only files that a fuzzed script can name.
set(assets_folder ${CMAKE_CURRENT_BINARY_DIR}/assets)
file(GLOB assets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*
  ${PROJECT_SOURCE_DIR}/fonts/tiny.bdf ${PROJECT_SOURCE_DIR}/libdmdpack/panels/p10.yaml
  ${PROJECT_SOURCE_DIR}/tests/schema/*.csv)
list(FILTER assets EXCLUDE REGEX "/(sign\\.yaml|sdcard)$")
file(COPY ${assets} DESTINATION ${assets_folder})

# The linker takes fence.c from this archive only with --wrap, and replay.c only without libFuzzer.
file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(fuzz_support STATIC ${support} ../support/fake_board.c ../support/spec_pack.c)
target_include_directories(fuzz_support PUBLIC .. ${CUNIT_INCLUDE_DIRS})
target_link_libraries(fuzz_support PUBLIC dmdpack_internal)
target_compile_definitions(fuzz_support PUBLIC FUZZ_ASSETS="${assets_folder}/")

if(DMDPACK_SANITIZE MATCHES fuzzer)
  target_compile_options(fuzz_support PRIVATE -fno-sanitize=fuzzer-no-link)
  target_link_options(fuzz_support INTERFACE -fsanitize=fuzzer)
  foreach(call access open64 fopen64 stat64 opendir posix_spawnp)
    target_link_options(fuzz_support INTERFACE LINKER:--wrap=${call})
  endforeach()
endif()

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} fuzz_*.c)
foreach(source IN LISTS sources)
  string(REGEX REPLACE "fuzz_(.*)\\.c" "\\1" name ${source})
  add_executable(fuzz.${name} ${source})
  target_link_libraries(fuzz.${name} PRIVATE fuzz_support)
  file(GLOB finds CONFIGURE_DEPENDS finds/${name}/*)
  if(finds)
    add_test(NAME fuzz.${name} COMMAND fuzz.${name} ${finds})
  endif()
endforeach()
if(DMDPACK_SANITIZE MATCHES fuzzer)
  target_link_options(fuzz.picture PRIVATE LINKER:--wrap=dmd_picture_size_allowed)
  target_compile_definitions(fuzz.picture PRIVATE FUZZ_SMALL_PICTURES)
endif()
