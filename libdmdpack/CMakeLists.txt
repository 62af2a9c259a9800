find_package(Threads REQUIRED)
find_package(GIF REQUIRED)
pkg_check_modules(DEPS REQUIRED IMPORTED_TARGET
  freetype2 libpng yaml-0.1 zlib harfbuzz fribidi liblz4 libqrencode libdeflate)

# Compiles the files that match PATTERN into the table SYMBOL (see src/base/embedded.h).
function(dmdpack_embed symbol pattern)
  file(GLOB files CONFIGURE_DEPENDS ${pattern})
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/cmake/embed.cmake)
  add_custom_command(OUTPUT ${symbol}.c DEPENDS ${files} ${script} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} "-DFILES=${files}" -P ${script})
endfunction()
dmdpack_embed(dmd_embedded_fonts ${PROJECT_SOURCE_DIR}/fonts/*.bdf)
dmdpack_embed(dmd_embedded_panels ${CMAKE_CURRENT_SOURCE_DIR}/panels/*.yaml)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c ${PROJECT_SOURCE_DIR}/firmware-player/core/*.c)

# The command and the tests link this archive, and so reach the internal dmd_ functions too.
add_library(dmdpack_internal STATIC ${sources} dmd_embedded_fonts.c dmd_embedded_panels.c)
target_include_directories(dmdpack_internal PUBLIC
  include src ${PROJECT_SOURCE_DIR}/firmware-player)
target_compile_definitions(dmdpack_internal PUBLIC DMDPACK_VERSION_STRING="${PROJECT_VERSION}")
target_link_libraries(dmdpack_internal PUBLIC PkgConfig::DEPS GIF::GIF Threads::Threads m)
