/* A serial port on USB, through TinyUSB. Nothing here waits for the host. DMD_PICO_USB is 0 in an
 * image that was built without TinyUSB. */
#ifndef DMD_PICO_USB_H
#define DMD_PICO_USB_H

#include "pico.h"

#if DMD_PICO_USB

/* Needs the USB clock. */
void dmd_usb_init(void);

int dmd_usb_read(void *context);
void dmd_usb_write(void *context, uint8_t byte);

/* Sends what has been written. */
void dmd_usb_flush(void);
bool dmd_usb_has_input(void);

/* While it is paused none of TinyUSB runs, and the controller tells the host to wait. */
void dmd_usb_pause(bool paused);

#else

#define dmd_usb_read NULL
#define dmd_usb_write NULL

static inline void dmd_usb_init(void) {
}
static inline void dmd_usb_flush(void) {
}
static inline void dmd_usb_pause(bool paused __unused) {
}

static inline bool dmd_usb_has_input(void) {
    return false;
}

#endif

#endif
