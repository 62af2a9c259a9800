/* Picks the driver for a pack, lends it pins and RAM, and runs it while there is light to show. */
#include "display.h"

#include "core/crc32.h"
#include "driver.h"
#include "plan.h"
#include "port.h"

#include "hardware/dma.h"
#include "hardware/pio.h"
#include "hardware/sync.h"

enum {
    USUAL_FPS = 60,
    ALL_FLAGS = 0xFF,
    /* 4.7 kilohms to ground empty a lane of 100 pF within this. */
    LANE_SETTLE_CYCLES = 2 * DMD_PICO_KHZ / 1000,
    LANE_DRIVE_CYCLES = 16,
};

static const dmd_pico_driver *const DRIVERS[] = {
    [DMD_DRIVER_SHIFT_REGISTER] = &dmd_shift_register_driver,
    [DMD_DRIVER_MBI5153] = &dmd_mbi5153_driver,
    [DMD_DRIVER_MAX7219] = &dmd_max7219_driver,
};

static uint8_t pool[DMD_PICO_POOL_BYTES] __aligned(DMD_PICO_WORD_BYTES);
static dmd_display display;
static const dmd_pico_driver *driver; /* NULL with no panel */
static bool showing;
static uint32_t panel_pins;

typedef struct {
    dmd_drive drive;
    uint32_t crc;
} checked_drive;

static checked_drive __uninitialized_ram(remembered);

static uint32_t drive_crc(const dmd_drive *drive) {
    return dmd_crc32(0, (const uint8_t *)drive, sizeof *drive);
}

/* In one write, so that the pin passes through no other state. */
static void give_to_pio(uint32_t pin, uint32_t level_override, uint32_t output_override) {
    io_bank0_hw->io[pin].ctrl = (uint32_t)GPIO_FUNC_PIO0 << IO_BANK0_GPIO0_CTRL_FUNCSEL_LSB |
                                level_override << IO_BANK0_GPIO0_CTRL_OUTOVER_LSB |
                                output_override << IO_BANK0_GPIO0_CTRL_OEOVER_LSB;
}

/* Within the PIO, 0 is always dark; an OE that is active low is inverted at its pin. */
static void take_pins(const dmd_drive *drive) {
    bool active_low =
        drive->driver == DMD_DRIVER_SHIFT_REGISTER && !(drive->flags & DMD_DRIVE_ENABLE_HIGH);
    uint32_t end = DMD_PIN_LANES + MIN((uint32_t)drive->lanes, DMD_PICO_LANES);
    uint32_t before = panel_pins;
    panel_pins = (1U << end) - (1U << DMD_PIN_ADDRESS);
    pio_sm_set_pins_with_mask(pio0, DMD_SM_SCAN, 0, panel_pins);
    pio_sm_set_pindirs_with_mask(pio0, DMD_SM_SCAN, panel_pins, panel_pins);
    for (uint32_t pin = DMD_PIN_ADDRESS; pin < DMD_PIN_LANES + DMD_PICO_LANES; pin++) {
        if (pin < end) {
            bool inverted = active_low && pin == DMD_PIN_ENABLE;
            gpio_set_drive_strength(pin, GPIO_DRIVE_STRENGTH_8MA);
            give_to_pio(pin, inverted ? GPIO_OVERRIDE_INVERT : GPIO_OVERRIDE_NORMAL,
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
    pio_sm_set_pins_with_mask(pio0, DMD_SM_SCAN, 0, 1U << DMD_PIN_ENABLE);
    restore_interrupts(interrupts);
    /* All are disabled first, so that none is started again by another's end. */
    for (uint32_t channel = DMD_DMA_DATA; channel <= DMD_DMA_STEPS_REWIND; channel++) {
        hw_clear_bits(&dma_hw->ch[channel].al1_ctrl, DMA_CH0_CTRL_TRIG_EN_BITS);
    }
    for (uint32_t channel = DMD_DMA_DATA; channel <= DMD_DMA_STEPS_REWIND; channel++) {
        dma_channel_abort(channel);
    }
    pio0->irq = ALL_FLAGS;
    showing = false;
}

static void prepare(void) {
    take_pins(&display.drive);
    dmd_port_start(&display.drive);
    driver->start(&display);
}

static void lend_memory(const dmd_drive *drive, dmd_memory *memory) {
    uint32_t stride = dmd_pico_stride(drive->frame_bytes);
    memory->frames[0] = pool;
    memory->frames[1] = pool + stride;
    display.spare = pool + 2 * stride;
    memory->staging = pool + DMD_PICO_POOL_BYTES - dmd_pico_bytes_left(drive);
    memory->staging_bytes = dmd_pico_staging_bytes(drive);
    memory->cache = memory->staging + memory->staging_bytes;
    memory->cache_bytes = dmd_pico_cache_bytes(drive);
}

dmd_status dmd_display_configure(void *context, const dmd_drive *drive, dmd_memory *memory) {
    (void)context;
    halt();
    driver = NULL;
    display = (dmd_display){.drive = *drive, .fps = USUAL_FPS, .refresh_hz = drive->refresh_hz};
    remembered.drive = *drive;
    remembered.crc = drive_crc(drive);
    dmd_pico_obstacle obstacle = dmd_pico_find_obstacle(drive);
    if (obstacle != DMD_PICO_DRIVES_IT) {
        take_pins(drive);
        bool too_big = obstacle == DMD_PICO_FRAME_TOO_BIG || obstacle == DMD_PICO_CHAIN_TOO_LONG;
        return too_big ? DMD_STATUS_TOO_BIG : DMD_STATUS_UNSUPPORTED_PANEL;
    }
    lend_memory(drive, memory);
    driver = DRIVERS[drive->driver];
    prepare();
    return DMD_STATUS_OK;
}

void dmd_display_init(void) {
    if (remembered.crc == drive_crc(&remembered.drive)) {
        dmd_drive drive = remembered.drive;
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

void dmd_display_present(void *context, const uint8_t *frame) {
    (void)context;
    display.frame = frame;
    show_if_lit();
}

bool dmd_display_in_use(void *context, const uint8_t *frame) {
    (void)context;
    return showing && driver->in_use && driver->in_use(&display, frame);
}

void dmd_display_set_brightness(void *context, uint8_t level) {
    (void)context;
    display.brightness = level;
    if (!showing) {
        show_if_lit();
    } else if (level == 0) {
        halt();
        prepare();
    }
}

void dmd_display_set_refresh(void *context, uint16_t refresh_hz) {
    (void)context;
    display.refresh_hz = refresh_hz;
}

void dmd_display_tend(uint16_t fps) {
    display.fps = fps > 0 ? fps : USUAL_FPS;
    if (showing) {
        driver->tend(&display);
    }
}

uint32_t dmd_display_pins(void) {
    return panel_pins;
}

static void override_pins(uint32_t pins, uint32_t level, uint32_t output) {
    for (uint32_t pin = DMD_PIN_LANES; pins >> pin != 0; pin++) {
        if (pins >> pin & 1) {
            give_to_pio(pin, level, output);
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
    busy_wait_at_least_cycles(LANE_SETTLE_CYCLES);
    uint32_t levels = gpio_get_all();
    override_pins(pins, GPIO_OVERRIDE_NORMAL, GPIO_OVERRIDE_NORMAL);
    busy_wait_at_least_cycles(LANE_DRIVE_CYCLES);
    hw_set_bits(&pio0->ctrl, running);
    restore_interrupts(interrupts);
    return levels;
}
