# find_package(dmdpack) gives the target dmdpack::dmdpack.
include("${CMAKE_CURRENT_LIST_DIR}/dmdpack-targets.cmake")
