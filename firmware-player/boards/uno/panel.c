/* Sets up the panel's pins and frame memory for a drive, and passes the player's calls on to the
 * scan or to the MAX7219 driver. */
#include "capacity.h"
#include "pins.h"
#include "uno.h"

static uint8_t frame_memory[DMD_UNO_FRAME_MEMORY_BYTES];
static uint8_t driver; /* a dmd_driver, or 0 while there is none */

/* OE is left to its resistor: which level blanks the panel is not known until a pack says. */
void panel_init(void) {
    scan_stop();
    DDRB |= B_PANEL_LATCH | B_PANEL_DATA | B_PANEL_CLOCK;
    DDRD |= D_PANEL_ADDRESS;
}

dmd_status panel_configure(void *context, const dmd_drive *drive, dmd_memory *memory) {
    panel_set_brightness(context, 0);
    scan_stop();
    driver = 0;
    dmd_status status = dmd_uno_check_drive(drive);
    if (status != DMD_STATUS_OK) {
        return status;
    }
    memory->frames[0] = frame_memory;
    if (!dmd_uno_is_single_buffered(drive)) {
        memory->frames[1] = frame_memory + sizeof frame_memory / 2;
    }
    /* SPR counts in powers of four from 4, and SPI2X halves the divider. */
    uint8_t shift = dmd_uno_spi_shift(drive);
    SPCR = _BV(SPE) | _BV(MSTR) | (uint8_t)(shift - 1) / 2;
    SPSR = shift % 2 ? _BV(SPI2X) : 0;
    driver = drive->driver;
    if (driver == DMD_DRIVER_MAX7219) {
        max7219_configure(drive);
    } else {
        scan_configure(drive);
    }
    return DMD_STATUS_OK;
}

void panel_present(void *context UNUSED, const uint8_t *frame) {
    if (driver == DMD_DRIVER_SHIFT_REGISTER) {
        scan_present(frame);
    } else if (driver == DMD_DRIVER_MAX7219) {
        max7219_present(frame);
    }
}

void panel_set_brightness(void *context UNUSED, uint8_t level) {
    if (driver == DMD_DRIVER_MAX7219) {
        max7219_set_brightness(level);
    } else {
        scan_set_brightness(level);
    }
}

void panel_set_refresh(void *context UNUSED, uint16_t refresh_hz) {
    if (driver == DMD_DRIVER_SHIFT_REGISTER) {
        scan_set_refresh(refresh_hz);
    }
}
