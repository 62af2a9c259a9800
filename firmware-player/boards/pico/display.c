/* Picks the driver for a pack, lends it pins and RAM, and runs it while there is light to show. */
#include "display.h"

#include "address.h"
#include "core/crc32.h"
#include "pads.h"
#include "port.h"

#include "hardware/pio.h"
#include "hardware/sync.h"

#include <string.h>

enum {
#if PICO_RP2040
    FRAMES_BYTES = DMD_RP2040_FRAMES_BYTES,
#else
    FRAMES_BYTES = DMD_RP2350_FRAMES_BYTES,
#endif
    USUAL_FPS = 60,
    ALL_FLAGS = 0xFF,
    LANE_DRIVE_CYCLES = 16,
};

/* To clear it at start-up, on the ring oscillator, would take an RP2350 some 50 ms. */
static uint8_t
    __uninitialized_ram(pool)[FRAMES_BYTES + DMD_PICO_SPARE_BYTES] __aligned(DMD_PICO_WORD_BYTES);
/* Its drive outlasts a restart, and counts if the CRC agrees. */
static dmd_display __uninitialized_ram(display);
static uint32_t __uninitialized_ram(remembered_crc);
static const dmd_pico_driver *driver; /* NULL with no panel */
static bool showing;
static uint32_t panel_pins;

/* RAM outlasts flashing too, and a new wiring block may be for another panel. */
static uint32_t drive_crc(const dmd_drive *drive) {
    return dmd_crc32(dmd_pico_wiring()->crc, (const uint8_t *)drive, sizeof *drive);
}

/* In one write, so that the pin passes through no other state. */
static void give_to_pio(uint32_t pin, PIO block, uint32_t level_override,
                        uint32_t output_override) {
    io_bank0_hw->io[pin].ctrl = (uint32_t)pio_get_funcsel(block)
                                    << IO_BANK0_GPIO0_CTRL_FUNCSEL_LSB |
                                level_override << IO_BANK0_GPIO0_CTRL_OUTOVER_LSB |
                                output_override << IO_BANK0_GPIO0_CTRL_OEOVER_LSB;
}

/* Within the PIO, 0 is always dark; an OE that is active low is inverted at its pin. */
static void take_pins(void) {
    const dmd_wiring_block *wiring = dmd_pico_wiring();
    const dmd_drive *drive = &display.drive;
    bool active_low =
        DMD_PICO_FAMILIES[drive->driver].scanned && !(drive->flags & DMD_DRIVE_ENABLE_HIGH);
    uint32_t address_pins = dmd_pins_mask(wiring->addresses, DMD_WIRING_ADDRESSES);
    uint32_t before = panel_pins;
    panel_pins = dmd_pins_mask(wiring->lanes, dmd_wired_lanes(wiring, drive)) | address_pins |
                 1U << wiring->enable | 1U << wiring->clock | 1U << wiring->latch;
    pio_sm_set_pins_with_mask(pio0, DMD_SM_SCAN, 0, panel_pins);
    pio_sm_set_pindirs_with_mask(pio0, DMD_SM_SCAN, panel_pins, panel_pins);
    PIO address_block = dmd_address_start(&display);
    for (uint32_t pin = 0; pin < DMD_WIRING_PINS; pin++) {
        if (panel_pins >> pin & 1) {
            bool inverted = (active_low && pin == wiring->enable) ||
                            ((drive->flags & DMD_DRIVE_FALLING_CLOCK) && pin == wiring->clock);
            gpio_set_drive_strength(pin, GPIO_DRIVE_STRENGTH_8MA);
            give_to_pio(pin, address_pins >> pin & 1 ? address_block : pio0,
                        inverted ? GPIO_OVERRIDE_INVERT : GPIO_OVERRIDE_NORMAL,
                        GPIO_OVERRIDE_NORMAL);
        } else if (before >> pin & 1) {
            gpio_init(pin);
        }
    }
}

static void halt(void) {
    if (!driver) {
        return;
    }
    if (driver->stop) {
        driver->stop(&display);
    }
    uint32_t machines = 1U << DMD_SM_SCAN | 1U << DMD_SM_DATA | 1U << DMD_SM_PORT;
    uint32_t interrupts = save_and_disable_interrupts();
    pio_set_sm_mask_enabled(pio0, machines, false);
    pio_sm_set_pins_with_mask(pio0, DMD_SM_SCAN, 0, 1U << dmd_pico_wiring()->enable);
    restore_interrupts(interrupts);
    dmd_stop_dma(DMD_DMA_DATA, DMD_DMA_STEPS_REWIND);
    pio0->irq = ALL_FLAGS;
    showing = false;
}

static void prepare(void) {
    take_pins();
    dmd_port_start(&display);
    driver->start(&display);
}

static uint32_t frames_bytes(void) {
    return dmd_pico_frames_bytes(dmd_pico_wiring(), (int)FRAMES_BYTES == DMD_RP2350_FRAMES_BYTES);
}

static uint8_t *end_of_pool(void) {
    return pool + frames_bytes() + DMD_PICO_SPARE_BYTES;
}

void *dmd_display_bus_ring(void) {
    return end_of_pool();
}

static void divide_pool(const dmd_drive *drive, dmd_memory *memory) {
    uint32_t stride = dmd_pico_stride(drive->frame_bytes);
    memory->frames[0] = pool;
    memory->frames[1] = pool + stride;
    display.spare = pool + 2 * stride;
    uint32_t bytes_left = dmd_pico_bytes_left(drive, &display.route, frames_bytes());
    memory->staging = end_of_pool() - bytes_left;
    memory->staging_bytes = dmd_pico_staging_bytes(drive, bytes_left);
    memory->cache = memory->staging + memory->staging_bytes;
    memory->cache_bytes = dmd_pico_cache_bytes(drive, bytes_left);
}

dmd_status dmd_display_configure(void *context __unused, const dmd_drive *drive,
                                 dmd_memory *memory) {
    halt();
    driver = NULL;
    display = (dmd_display){.drive = *drive, .fps = USUAL_FPS, .refresh_hz = drive->refresh_hz};
    display.route = dmd_pico_find_route(dmd_pico_wiring(), drive);
    remembered_crc = drive_crc(&display.drive);
    dmd_pico_obstacle obstacle = dmd_pico_find_obstacle(dmd_pico_wiring(), drive, frames_bytes());
    if (obstacle != DMD_PICO_DRIVES_IT) {
        /* A panel that needs more lines than the board has is not the one that is plugged in. */
        bool lacks_lines =
            obstacle == DMD_PICO_TOO_MANY_LANES || obstacle == DMD_PICO_TOO_MANY_ADDRESSES;
        if (!lacks_lines || !(dmd_pico_wiring()->flags & DMD_WIRING_BLANK_KNOWN)) {
            take_pins();
        }
        bool too_big = obstacle == DMD_PICO_FRAME_TOO_BIG || obstacle == DMD_PICO_CHAIN_TOO_LONG;
        return too_big ? DMD_STATUS_TOO_BIG : DMD_STATUS_UNSUPPORTED_PANEL;
    }
    divide_pool(drive, memory);
    driver = DMD_PICO_FAMILIES[drive->driver].driver;
    prepare();
    return DMD_STATUS_OK;
}

void dmd_display_init(void) {
    dmd_drive drive = display.drive;
    memset(&display, 0, sizeof display);
    if (remembered_crc == drive_crc(&drive)) {
        dmd_memory unused;
        dmd_display_configure(NULL, &drive, &unused);
    }
}

static void show_if_lit(void) {
    if (driver && display.frame && display.brightness > 0) {
        driver->show(&display);
        showing = true;
    }
}

void dmd_display_present(void *context __unused, const uint8_t *frame) {
    display.frame = frame;
    show_if_lit();
}

void dmd_display_clear(void) {
    if (driver) {
        bool lit_high = display.drive.flags & DMD_DRIVE_LIT_HIGH;
        memset(pool, lit_high ? 0 : UINT8_MAX, display.drive.frame_bytes);
        display.frame = pool;
        display.brightness = UINT8_MAX;
        show_if_lit();
    }
}

bool dmd_display_in_use(void *context __unused, const uint8_t *frame) {
    return showing && driver->in_use && driver->in_use(&display, frame);
}

void dmd_display_set_brightness(void *context __unused, uint8_t level) {
    display.brightness = level;
    if (!showing) {
        show_if_lit();
    } else if (level == 0) {
        halt();
        prepare();
    }
}

void dmd_display_set_refresh(void *context __unused, uint16_t refresh_hz) {
    display.refresh_hz = refresh_hz;
}

void dmd_display_update(uint16_t fps) {
    display.fps = fps > 0 ? fps : USUAL_FPS;
    if (showing) {
        driver->update(&display);
    }
}

uint32_t dmd_display_pins(void) {
    return panel_pins;
}

static void override_pins(uint32_t pins, uint32_t level, uint32_t output) {
    const uint8_t *lanes = dmd_pico_wiring()->lanes;
    for (uint32_t lane = 0; pins != 0; lane++) {
        if (pins >> lanes[lane] & 1) {
            give_to_pio(lanes[lane], pio0, level, output);
            pins &= ~(1U << lanes[lane]);
        }
    }
}

/* The lanes are driven high first, since the pull-ups alone would take far longer. */
uint32_t dmd_display_read_lanes(uint32_t pins) {
    uint32_t interrupts = save_and_disable_interrupts();
    uint32_t running = pio0->ctrl & 1U << DMD_SM_DATA;
    hw_clear_bits(&pio0->ctrl, running);
    busy_wait_at_least_cycles(LANE_DRIVE_CYCLES);
    override_pins(pins, GPIO_OVERRIDE_HIGH, GPIO_OVERRIDE_NORMAL);
    override_pins(pins, GPIO_OVERRIDE_HIGH, GPIO_OVERRIDE_LOW);
    uint32_t levels = dmd_pads_read(pins, DMD_PADS_SWITCH_CYCLES);
    override_pins(pins, GPIO_OVERRIDE_NORMAL, GPIO_OVERRIDE_NORMAL);
    busy_wait_at_least_cycles(LANE_DRIVE_CYCLES);
    hw_set_bits(&pio0->ctrl, running);
    restore_interrupts(interrupts);
    return levels;
}
