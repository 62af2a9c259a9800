# The firmware for the Arduino Uno and Nano (ATmega328P at 16 MHz). scripts/firmware builds it.
cmake_minimum_required(VERSION 3.18)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR avr)
set(CMAKE_C_COMPILER avr-gcc)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
project(dmdpack-uno C)

option(DMDPACK_WERROR "Treat compiler warnings as errors" OFF)

set(player ${CMAKE_CURRENT_SOURCE_DIR}/../..)
file(GLOB sources CONFIGURE_DEPENDS *.c ${player}/core/*.c)
add_executable(dmdpack-uno ${sources})
set_target_properties(dmdpack-uno PROPERTIES SUFFIX .elf)
target_include_directories(dmdpack-uno PRIVATE ${player})
target_compile_definitions(dmdpack-uno PRIVATE F_CPU=16000000UL DMD_VOLUME_EXTENTS=2)

# GNU C is for __flash, which keeps tables out of RAM.
set(flags -mmcu=atmega328p -std=gnu11 -Os -flto -fshort-enums -Wall -Wextra -Wshadow
  -Wstrict-prototypes $<$<BOOL:${DMDPACK_WERROR}>:-Werror>)
target_compile_options(dmdpack-uno PRIVATE ${flags})

# Each of these passes makes AVR code larger. GCC fixes a function's passes when it compiles it, but
# clang-tidy does not know them, so a launcher adds them and compile_commands.json stays without.
set(passes -fno-gcse -fno-move-loop-invariants -fno-tree-loop-optimize -fno-inline-small-functions
  -fno-partial-inlining -fno-tree-sink -fno-tree-coalesce-vars)
list(JOIN passes " " passes)
set_target_properties(dmdpack-uno PROPERTIES C_COMPILER_LAUNCHER "sh;-c;\"$@\" ${passes};sh")
target_link_options(dmdpack-uno PRIVATE ${flags} "SHELL:${passes}" -flto-partition=none
  -mcall-prologues -mstrict-X -mrelax -Wl,--gc-sections)

add_custom_command(TARGET dmdpack-uno POST_BUILD VERBATIM
  COMMAND ${CMAKE_OBJCOPY} -O ihex -j .text -j .data dmdpack-uno.elf dmdpack-uno.hex)
