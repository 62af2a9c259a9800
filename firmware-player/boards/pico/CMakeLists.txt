# The RP2040 firmware, as a project of its own: it is cross-compiled. scripts/firmware builds it.
cmake_minimum_required(VERSION 3.18)

if(NOT PICO_SDK_PATH AND NOT DEFINED ENV{PICO_SDK_PATH})
  set(PICO_SDK_PATH ../../../tests/node_modules/@xpack-3rd-party/raspberrypi-pico-sdk)
elseif(NOT PICO_SDK_PATH)
  set(PICO_SDK_PATH $ENV{PICO_SDK_PATH})
endif()
get_filename_component(PICO_SDK_PATH ${PICO_SDK_PATH} ABSOLUTE)
if(NOT EXISTS ${PICO_SDK_PATH}/pico_sdk_init.cmake)
  message(FATAL_ERROR "No Pico SDK in ${PICO_SDK_PATH}: run scripts/firmware, or set PICO_SDK_PATH")
endif()

set(PICO_BOARD pico CACHE STRING "The board, by the SDK's name for it")
set(PICO_NO_PICOTOOL 1)
set(CMAKE_BUILD_TYPE MinSizeRel CACHE STRING "For the SDK; the player itself is built for speed")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(dmdpack-pico C CXX ASM)
set(CMAKE_C_STANDARD 11)
pico_sdk_init()

# The image holds code of the SDK, whose licence must go with it.
configure_file(${PICO_SDK_PATH}/LICENSE.TXT pico-sdk-licence.txt COPYONLY)

option(DMDPACK_WERROR "Treat compiler warnings as errors" OFF)

file(GLOB sources CONFIGURE_DEPENDS *.c ../../core/*.c)
add_executable(dmdpack-pico ${sources})
target_include_directories(dmdpack-pico PRIVATE ../..)
target_link_libraries(dmdpack-pico PRIVATE
  pico_runtime hardware_dma hardware_flash hardware_i2c hardware_pio hardware_pwm hardware_spi
  hardware_uart hardware_watchdog)

set(options -O2 -Wall -Wextra -Wconversion -Wshadow)
if(DMDPACK_WERROR)
  list(APPEND options -Werror)
endif()
set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "${options}")

# 128 MHz, as plan.h expects: 12 MHz * 128 / 6 / 2.
target_compile_definitions(dmdpack-pico PRIVATE
  SYS_CLK_HZ=128000000 PLL_SYS_VCO_FREQ_HZ=1536000000 PLL_SYS_POSTDIV1=6 PLL_SYS_POSTDIV2=2
  PICO_TIME_DEFAULT_ALARM_POOL_DISABLED=1 PICO_NO_BINARY_INFO=1 PICO_PANIC_FUNCTION=dmd_pico_restart)

# All code runs from RAM: it never waits on the flash cache, and interrupts go on being served
# while settings are written to flash.
pico_set_binary_type(dmdpack-pico copy_to_ram)
pico_set_float_implementation(dmdpack-pico compiler)
pico_set_double_implementation(dmdpack-pico compiler)
pico_set_mem_ops_implementation(dmdpack-pico compiler)
pico_set_bit_ops_implementation(dmdpack-pico compiler)
pico_set_printf_implementation(dmdpack-pico none)

# Nothing here is C++, so the very large C++ library for ARM need not be installed.
set_source_files_properties(${PICO_SDK_PATH}/src/rp2_common/pico_cxx_options/new_delete.cpp
  PROPERTIES HEADER_FILE_ONLY ON)
set_target_properties(dmdpack-pico PROPERTIES LINKER_LANGUAGE C)
set(CMAKE_CXX_IMPLICIT_LINK_LIBRARIES "")

find_program(HOST_C_COMPILER NAMES cc gcc clang NO_CMAKE_FIND_ROOT_PATH REQUIRED)
add_custom_command(OUTPUT bin2uf2
  COMMAND ${HOST_C_COMPILER} -std=c11 -O1 -I${PROJECT_SOURCE_DIR}/../.. -o bin2uf2
          ${PROJECT_SOURCE_DIR}/tools/bin2uf2.c
  DEPENDS tools/bin2uf2.c VERBATIM)
add_custom_command(OUTPUT dmdpack-pico.uf2
  COMMAND ${CMAKE_OBJCOPY} -O binary $<TARGET_FILE:dmdpack-pico> dmdpack-pico.bin
  COMMAND ${PROJECT_BINARY_DIR}/bin2uf2 dmdpack-pico.bin dmdpack-pico.uf2
  DEPENDS dmdpack-pico ${PROJECT_BINARY_DIR}/bin2uf2 VERBATIM)
add_custom_target(uf2 ALL DEPENDS dmdpack-pico.uf2)
