/* How a player names itself on USB, for the firmware and for senders that look for it. The ids are
 * those of the Pico SDK's serial port, which Raspberry Pi lets any device with that standard
 * interface use, so only the strings tell a player from another program. */
#ifndef DMD_CORE_USB_IDENTITY_H
#define DMD_CORE_USB_IDENTITY_H

enum {
    DMD_USB_VENDOR = 0x2E8A,
    DMD_USB_PRODUCT_RP2040 = 0x000A,
    DMD_USB_PRODUCT_RP2350 = 0x0009,
    DMD_USB_SERIAL_DIGITS = 8,
};

#define DMD_USB_MAKER "dmdpack"
#define DMD_USB_PRODUCT_NAME "dmdpack player"

/* The serial number is this and then the digits, in hexadecimal. macOS names a port after a serial
 * number only if it is short. */
#define DMD_USB_SERIAL_PREFIX "DMD"

#endif
