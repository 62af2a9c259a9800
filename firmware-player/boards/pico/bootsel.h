/* The restart into the boot ROM's USB drive, as with the BOOTSEL button held. */
#ifndef DMD_PICO_BOOTSEL_H
#define DMD_PICO_BOOTSEL_H

/* An interrupt may call it. */
void dmd_bootsel_request(void *context);

/* After a request it blanks the panel, and does not return. */
void dmd_bootsel_update(void);

#endif
