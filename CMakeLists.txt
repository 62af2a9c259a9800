cmake_minimum_required(VERSION 3.18)
project(dmdpack VERSION 1.0.0 LANGUAGES C DESCRIPTION "Compiler for LED signs")

option(DMDPACK_WERROR "Treat compiler warnings as errors" OFF)
set(DMDPACK_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Fused multiply-add would let the same sign round differently from one host to the next.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -ffp-contract=off)
add_compile_definitions(_XOPEN_SOURCE=700 _DEFAULT_SOURCE _DARWIN_C_SOURCE _FILE_OFFSET_BITS=64)
if(DMDPACK_WERROR)
  add_compile_options(-Werror)
endif()
if(DMDPACK_SANITIZE)
  add_compile_options(-fsanitize=${DMDPACK_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${DMDPACK_SANITIZE})
endif()

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)
add_subdirectory(libdmdpack)
add_subdirectory(cli)
include(libdmdpack/cmake/package.cmake)

# A plain build has the tests whenever CUnit is there to build them with.
pkg_check_modules(CUNIT QUIET IMPORTED_TARGET cunit)
option(DMDPACK_TESTS "Build the tests and benchmarks (needs CUnit)" ${CUNIT_FOUND})
if(DMDPACK_TESTS AND NOT CUNIT_FOUND)
  message(FATAL_ERROR "The tests need CUnit (Debian: libcunit1-dev)")
endif()
if(DMDPACK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
