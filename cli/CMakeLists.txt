file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(dmdpack_cli ${sources})
target_link_libraries(dmdpack_cli PRIVATE dmdpack_internal)
set_target_properties(dmdpack_cli PROPERTIES
  OUTPUT_NAME dmdpack RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
