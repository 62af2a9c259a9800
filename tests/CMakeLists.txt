# Every unit/AREA/test_NAME.c is the test unit.AREA.NAME, every cli/test_NAME.sh is cli.NAME, and
# every bench/bench_NAME.c is a program that is built but never run as a test.
file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC dmdpack_internal PkgConfig::CUNIT)
target_compile_definitions(test_support PUBLIC TEST_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

set(skip_status 77)
# Ends a test that has truly hung. It is far beyond what any slow machine needs.
set(hang_s 3600)

file(GLOB units CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} unit/*/test_*.c)
foreach(source IN LISTS units)
  string(REGEX REPLACE "unit/(.*)/test_(.*)\\.c" "unit.\\1.\\2" name ${source})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${skip_status} TIMEOUT ${hang_s})
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.sh)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE ".*/test_(.*)\\.sh" "cli.\\1" name ${script})
  add_test(NAME ${name} COMMAND bash ${script})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE ${skip_status} TIMEOUT ${hang_s}
    ENVIRONMENT DMDPACK=$<TARGET_FILE:dmdpack_cli>)
endforeach()

file(GLOB benches CONFIGURE_DEPENDS bench/bench_*.c)
foreach(source IN LISTS benches)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
endforeach()

add_subdirectory(fuzz)
