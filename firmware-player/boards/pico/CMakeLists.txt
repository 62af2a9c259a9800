# The firmware for the RP2040, and with PICO_BOARD=pico2 for the RP2350, as a project of its own: it
# is cross-compiled. scripts/firmware builds it.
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
set(CMAKE_BUILD_TYPE MinSizeRel CACHE STRING "The kind of build")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# For the slowest flash chip and crystal on any RP2040 board. The code runs from RAM, so this costs
# time only at start-up. The RP2350's boot ROM finds a way to read the flash by itself.
set(PICO_DEFAULT_BOOT_STAGE2 boot2_generic_03h)
add_compile_definitions(PICO_FLASH_SPI_CLKDIV=4 PICO_XOSC_STARTUP_DELAY_MULTIPLIER=64)
# The most that there can be; the wiring block says how much there is.
set(PICO_FLASH_SIZE_BYTES 16777216)
add_compile_definitions(PICO_FLASH_SIZE_BYTES=${PICO_FLASH_SIZE_BYTES})
include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(dmdpack-pico C CXX ASM)
set(CMAKE_C_STANDARD 11)
pico_sdk_init()

# The image holds code of the SDK, whose licence must go with it.
configure_file(${PICO_SDK_PATH}/LICENSE.TXT pico-sdk-licence.txt COPYONLY)

option(DMDPACK_WERROR "Treat compiler warnings as errors" OFF)

file(GLOB sources CONFIGURE_DEPENDS *.c ../../core/*.c)
add_executable(dmdpack-pico ${sources})
set(image dmdpack-pico)
if(PICO_RP2350)
  set(image dmdpack-pico2)
  # Pins go through the SIO's registers, as on the RP2040. The emulator has no other way.
  target_compile_definitions(dmdpack-pico PRIVATE PICO_USE_GPIO_COPROCESSOR=0)
endif()
set_target_properties(dmdpack-pico PROPERTIES OUTPUT_NAME ${image})
target_include_directories(dmdpack-pico PRIVATE ../..)
target_link_libraries(dmdpack-pico PRIVATE
  pico_runtime hardware_dma hardware_flash hardware_i2c hardware_pio hardware_pwm hardware_spi
  hardware_uart hardware_watchdog)

set(options -Wall -Wextra -Wconversion -Wshadow)
if(DMDPACK_WERROR)
  list(APPEND options -Werror)
endif()
set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "${options}")
include(usb/usb.cmake)
# Code takes RAM, so only the files that work on each byte of a frame are built for speed.
list(FILTER sources INCLUDE REGEX
  "/(card|card_bus|crc32|expand|flash_sign|max7219|mbi5153_dim|message_draw|patches|port|spread|spwm_words)\\.c$")
set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS -O2)

# 128 MHz, as plan.h expects: 12 MHz * 128 / 6 / 2.
target_compile_definitions(dmdpack-pico PRIVATE
  SYS_CLK_HZ=128000000 PLL_SYS_VCO_FREQ_HZ=1536000000 PLL_SYS_POSTDIV1=6 PLL_SYS_POSTDIV2=2
  PICO_HEAP_SIZE=0
  PICO_TIME_DEFAULT_ALARM_POOL_DISABLED=1 PICO_NO_BINARY_INFO=1 PICO_PANIC_FUNCTION=dmd_pico_restart)

# All but the cold code runs from RAM: it never waits on the flash cache, and interrupts go on being
# served while settings are written to flash.
target_link_options(dmdpack-pico PRIVATE LINKER:--script=${PROJECT_SOURCE_DIR}/cold_code.ld)
set_property(TARGET dmdpack-pico APPEND PROPERTY LINK_DEPENDS ${PROJECT_SOURCE_DIR}/cold_code.ld)
pico_set_binary_type(dmdpack-pico copy_to_ram)
set_source_files_properties(${PICO_SDK_PATH}/src/rp2_common/pico_crt0/crt0.S
  PROPERTIES COMPILE_OPTIONS "-include;${PROJECT_SOURCE_DIR}/reset_hook.inc")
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
add_custom_command(OUTPUT ${image}.uf2
  COMMAND ${CMAKE_OBJCOPY} -O binary $<TARGET_FILE:dmdpack-pico> ${image}.bin
  COMMAND ${PROJECT_BINARY_DIR}/bin2uf2 ${image}.bin ${image}.uf2
  DEPENDS dmdpack-pico ${PROJECT_BINARY_DIR}/bin2uf2 VERBATIM)
add_custom_target(uf2 ALL DEPENDS ${image}.uf2)
