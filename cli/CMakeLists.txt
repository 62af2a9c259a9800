file(GLOB sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(dmdpack_commands OBJECT ${sources})
target_include_directories(dmdpack_commands PUBLIC .)
target_link_libraries(dmdpack_commands PUBLIC dmdpack_internal)

add_executable(dmdpack_cli main.c)
target_link_libraries(dmdpack_cli PRIVATE dmdpack_commands)
set_target_properties(dmdpack_cli PROPERTIES
  OUTPUT_NAME dmdpack RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS dmdpack_cli)

if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "Without CMAKE_CROSSCOMPILING_EMULATOR there is no man page or completion")
  return()
endif()

# The man page and the completions are made from the tables of commands and options.
file(GLOB generator_sources CONFIGURE_DEPENDS generate/*.c)
add_executable(dmdpack_generate ${generator_sources})
target_link_libraries(dmdpack_generate PRIVATE dmdpack_commands)
add_custom_command(OUTPUT dmdpack.1 dmdpack.bash _dmdpack
  COMMAND dmdpack_generate DEPENDS dmdpack_generate VERBATIM)
add_custom_target(dmdpack_manual ALL DEPENDS dmdpack.1 dmdpack.bash _dmdpack)

install(FILES ${CMAKE_CURRENT_BINARY_DIR}/dmdpack.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/dmdpack.bash RENAME dmdpack
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
# Under /usr, Debian's zsh reads only vendor-completions; other systems read site-functions.
foreach(folder site-functions vendor-completions)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/_dmdpack
    DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
endforeach()
