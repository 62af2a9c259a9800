# What is installed beside the programs, and the .deb and the tarball that CPack makes of it all.
install(DIRECTORY schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/dmdpack)
install(DIRECTORY docs examples TYPE DOC PATTERN sdcard EXCLUDE)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(DMDPACK_FIRMWARE_DIR ${PROJECT_SOURCE_DIR}/build/firmware CACHE PATH
  "Where the firmware images are installed from, if they have been built")
foreach(file uno.hex pico.uf2 pico2.uf2 uno-notices.txt pico-notices.txt pico2-notices.txt)
  install(FILES ${DMDPACK_FIRMWARE_DIR}/dmdpack-${file}
    DESTINATION ${CMAKE_INSTALL_DATADIR}/dmdpack/firmware OPTIONAL)
endforeach()
# The static build that `init --ci` copies, if scripts/release has made it.
install(DIRECTORY ${PROJECT_SOURCE_DIR}/build/ci DESTINATION ${CMAKE_INSTALL_DATADIR}/dmdpack OPTIONAL)

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
find_program(FILE_PROGRAM file)
if(DPKG_SHLIBDEPS AND FILE_PROGRAM)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_FILE_NAME
  dmdpack-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_VENDOR "The dmdpack authors")
set(CPACK_PACKAGE_CONTACT ${CPACK_PACKAGE_VENDOR} CACHE STRING "The maintainer of the .deb")
set(CPACK_PACKAGE_DESCRIPTION "dmdpack compiles a sign, written in YAML, into one file for an SD card,
which an Arduino Uno or a Raspberry Pi Pico plays on LED panels.
This package has the command, the C library and the firmware.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, librsvg2-bin, fonts-dejavu-core, fonts-unifont")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS fonts-noto-color-emoji)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
