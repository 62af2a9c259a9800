find_package(Threads REQUIRED)

# Compiles the files that match PATTERN into the table SYMBOL (see src/base/embedded.h). With a
# third argument, they are named by their paths from that folder.
function(dmdpack_embed symbol pattern)
  file(GLOB files CONFIGURE_DEPENDS ${pattern})
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/cmake/embed.cmake)
  add_custom_command(OUTPUT ${symbol}.c DEPENDS ${files} ${script} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} "-DFILES=${files}" "-DBASE=${ARGN}"
      -P ${script})
endfunction()
dmdpack_embed(dmd_embedded_fonts ${PROJECT_SOURCE_DIR}/fonts/*.bdf)
dmdpack_embed(dmd_embedded_icons ${PROJECT_SOURCE_DIR}/fonts/icons/*.txt)
dmdpack_embed(dmd_embedded_panels ${CMAKE_CURRENT_SOURCE_DIR}/panels/*.yaml)
dmdpack_embed(dmd_embedded_chips ${CMAKE_CURRENT_SOURCE_DIR}/chips/*.yaml)
dmdpack_embed(dmd_embedded_boards ${CMAKE_CURRENT_SOURCE_DIR}/boards/*.yaml)
dmdpack_embed(dmd_embedded_examples ${PROJECT_SOURCE_DIR}/examples/*/*.* ${PROJECT_SOURCE_DIR}/examples)
dmdpack_embed(dmd_embedded_workflows ${CMAKE_CURRENT_SOURCE_DIR}/ci/*.yml)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c ${PROJECT_SOURCE_DIR}/firmware-player/core/*.c)
include(cmake/platform.cmake)
if(PHOTOS_FOUND OR DMDPACK_LIBRARY_SOURCES)
  list(FILTER sources EXCLUDE REGEX "/without_photos\\.c$")
else()
  list(FILTER sources EXCLUDE REGEX "/(jpeg|webp)_read\\.c$")
endif()
if(DMDPACK_LIBRARY_SOURCES)
  include(${PROJECT_SOURCE_DIR}/packaging/charsets/charsets.cmake)
endif()

# The tests link this archive to reach the internal dmd_ functions, and the command to be one file.
add_library(dmdpack_internal STATIC ${sources}
  dmd_embedded_chips.c dmd_embedded_examples.c dmd_embedded_icons.c
  dmd_embedded_boards.c dmd_embedded_fonts.c dmd_embedded_panels.c dmd_embedded_workflows.c)
target_include_directories(dmdpack_internal PUBLIC
  include src ${PROJECT_SOURCE_DIR}/firmware-player)
target_compile_definitions(dmdpack_internal PUBLIC DMDPACK_VERSION_STRING="${PROJECT_VERSION}")
target_link_libraries(dmdpack_internal PUBLIC dmdpack_libraries Threads::Threads m)

# The program finds its data from its own folder, so the installation may be moved.
file(RELATIVE_PATH data_from_program
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/dmdpack)
set_source_files_properties(src/base/data.c PROPERTIES
  COMPILE_DEFINITIONS DMDPACK_DATA_FROM_PROGRAM="${data_from_program}/")

if(DMDPACK_LIBRARY_SOURCES)
  return()
endif()

# The shared library is linked from the archive's own objects.
add_library(dmdpack_shared SHARED $<TARGET_OBJECTS:dmdpack_internal>)
add_dependencies(dmdpack_shared dmdpack_internal)
add_library(dmdpack::dmdpack ALIAS dmdpack_shared)
target_link_libraries(dmdpack_shared PRIVATE $<TARGET_PROPERTY:dmdpack_internal,LINK_LIBRARIES>)
target_include_directories(dmdpack_shared INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(dmdpack_shared PROPERTIES
  OUTPUT_NAME dmdpack EXPORT_NAME dmdpack LINKER_LANGUAGE C
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
if(NOT APPLE)
  # Hidden visibility does not reach the symbols that linkers and static libraries add.
  target_link_options(dmdpack_shared PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/cmake/exports.map)
endif()

install(TARGETS dmdpack_shared EXPORT dmdpack)
install(DIRECTORY include/ TYPE INCLUDE)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(dmdpack-config-version.cmake COMPATIBILITY SameMajorVersion)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/dmdpack)
install(EXPORT dmdpack NAMESPACE dmdpack:: FILE dmdpack-targets.cmake DESTINATION ${package_folder})
install(FILES cmake/dmdpack-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/dmdpack-config-version.cmake
  DESTINATION ${package_folder})

# Its paths start from the file's own folder, so the installation may be moved.
get_filename_component(libdir ${CMAKE_INSTALL_LIBDIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX}/)
get_filename_component(includedir ${CMAKE_INSTALL_INCLUDEDIR} ABSOLUTE
  BASE_DIR ${CMAKE_INSTALL_PREFIX}/)
file(RELATIVE_PATH pc_prefix ${libdir}/pkgconfig ${CMAKE_INSTALL_PREFIX}/)
string(REGEX REPLACE "/$" "" pc_prefix ${pc_prefix})
file(RELATIVE_PATH pc_libdir ${CMAKE_INSTALL_PREFIX}/ ${libdir})
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_PREFIX}/ ${includedir})
configure_file(cmake/dmdpack.pc.in dmdpack.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/dmdpack.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
