/* TinyUSB's options: a device with one serial port. */
#ifndef DMD_PICO_TUSB_CONFIG_H
#define DMD_PICO_TUSB_CONFIG_H

#define CFG_TUSB_MCU OPT_MCU_RP2040 /* the RP2350 too */
#define CFG_TUSB_OS OPT_OS_NONE
#define CFG_TUD_ENABLED 1
#define CFG_TUD_CDC 1
#define CFG_TUD_TASK_QUEUE_SZ 8 /* the interrupt that fills it also empties it */

/* The host holds what does not fit on its way in. A status reply is 138 bytes at most. */
#define CFG_TUD_CDC_RX_BUFSIZE 256
#define CFG_TUD_CDC_TX_BUFSIZE 256

/* RP2040-E15: behind a Raspberry Pi 4's hub, a packet late in a frame can hang the controller. The
 * remedy for RP2040-E5 stays off, since it takes over GP15, which carries a lane or a key. */
#if PICO_RP2040
#define TUD_OPT_RP2040_USB_DEVICE_UFRAME_FIX 1
#endif

#endif
