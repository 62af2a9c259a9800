/* Sets up the panel's pins and frame memory for a drive, and passes calls on to its driver. */
#include "capacity.h"
#include "driver_state.h"
#include "pins.h"
#include "uno.h"

#include <string.h>

union driver_state driver_state;
static uint8_t frame_memory[DMD_UNO_FRAME_MEMORY_BYTES];
static const DMD_FLASH dmd_uno_driver *driver; /* NULL while there is none */

/* OE is left to its resistor: which level blanks the panel is not known until a pack says. */
void panel_init(void) {
    scan_stop();
    DDRB |= B_PANEL_LATCH | B_PANEL_DATA | B_PANEL_CLOCK;
    DDRD |= D_PANEL_ADDRESS;
}

dmd_status panel_configure(void *context, const dmd_drive *drive, dmd_memory *memory) {
    panel_set_brightness(context, 0);
    scan_stop();
    driver = NULL;
    memset(&driver_state, 0, sizeof driver_state);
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
    driver = DMD_UNO_FAMILIES[drive->driver].driver;
    driver->configure(drive);
    return DMD_STATUS_OK;
}

void panel_present(void *context UNUSED, const uint8_t *frame) {
    driver->present(frame);
}

bool panel_in_use(void *context UNUSED, const uint8_t *frame) {
    return driver->in_use && driver->in_use(frame);
}

void panel_set_brightness(void *context UNUSED, uint8_t level) {
    if (driver) {
        driver->set_brightness(level);
    }
}

void panel_set_refresh(void *context UNUSED, uint16_t refresh_hz) {
    if (driver->set_refresh) {
        driver->set_refresh(refresh_hz);
    }
}

void panel_update(void) {
    if (driver && driver->update) {
        driver->update();
    }
}
