# Gives the image its USB port, from the TinyUSB in DMDPACK_TINYUSB. scripts/firmware finds it.
# Only the device's few files are built, without the SDK's glue, which would pull in its timers.
if(NOT DMDPACK_TINYUSB OR NOT EXISTS ${DMDPACK_TINYUSB}/src/tusb.h)
  target_compile_definitions(dmdpack-pico PRIVATE DMD_PICO_USB=0)
  return()
endif()

set(tinyusb
  tusb.c common/tusb_fifo.c device/usbd.c device/usbd_control.c class/cdc/cdc_device.c
  portable/raspberrypi/rp2040/dcd_rp2040.c portable/raspberrypi/rp2040/rp2040_usb.c)
list(TRANSFORM tinyusb PREPEND ${DMDPACK_TINYUSB}/src/)
# Not every release has the same files.
file(GLOB tinyusb ${tinyusb})
file(GLOB usb_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.c)
set_source_files_properties(${usb_sources} PROPERTIES COMPILE_OPTIONS "${options}")

target_sources(dmdpack-pico PRIVATE ${usb_sources} ${tinyusb})
target_include_directories(dmdpack-pico SYSTEM PRIVATE ${DMDPACK_TINYUSB}/src)
target_include_directories(dmdpack-pico PRIVATE ${CMAKE_CURRENT_LIST_DIR})
target_compile_definitions(dmdpack-pico PRIVATE DMD_PICO_USB=1)
target_link_libraries(dmdpack-pico PRIVATE pico_unique_id)
