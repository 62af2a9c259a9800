/* MAX7219 chains. The chips scan by themselves, so a frame is written once, through the port. */
#include "driver.h"
#include "port.h"

#include "hardware/timer.h"

enum {
    REGISTER_SHIFT = 8,
    REGISTER_INTENSITY = 10,
    REGISTER_RUN = 12,
    INTENSITY_STEPS = 16, /* step n is lit for (2n + 1) / 32 of the time */
};

static struct {
    bool running;
    bool just_started;
    uint8_t brightness;
    uint32_t written_us;
} chain;

static void write_all_chips(const dmd_drive *drive, uint32_t number, uint32_t value) {
    dmd_setup_word word = {.word = (uint16_t)(number << REGISTER_SHIFT | value),
                           .lane_mask = UINT16_MAX};
    dmd_port_setup(&word, 1, drive->clocks);
    dmd_port_finish(true);
}

static void write_setup(const dmd_drive *drive) {
    for (uint32_t i = 0; i < drive->setup_count;) {
        if (drive->setup[i].word >> REGISTER_SHIFT == REGISTER_RUN) {
            i++;
        } else {
            i += dmd_port_setup(&drive->setup[i], drive->setup_count - i, drive->clocks);
            dmd_port_finish(true);
        }
    }
}

static void write_digits(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    const uint8_t *next = display->frame;
    uint32_t bits = 0;
    uint32_t held = 0;
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t left = drive->row_bytes * 8; left > 0; left -= drive->field_bits) {
            for (; held < drive->field_bits; held += 8) {
                bits = bits << 8 | *next++;
            }
            held -= drive->field_bits;
            dmd_port_clock(bits >> held & ((1U << drive->lanes) - 1), false);
        }
        dmd_port_finish(true);
    }
}

static void write_brightness(const dmd_display *display) {
    chain.brightness = display->brightness;
    write_all_chips(&display->drive, REGISTER_INTENSITY,
                    chain.brightness * INTENSITY_STEPS / (DMD_FULL_BRIGHTNESS + 1U));
}

static void write_all_but_run(const dmd_display *display) {
    write_setup(&display->drive);
    write_digits(display);
    write_brightness(display);
}

/* A chip that runs with no set-up lights one row without a break. So it is told to run only after
 * all else, and `update` sends all else again in case its power came just before that word. */
static void write_everything(const dmd_display *display) {
    write_all_but_run(display);
    write_all_chips(&display->drive, REGISTER_RUN, true);
    chain.just_started = true;
    chain.written_us = time_us_32();
    chain.running = true;
}

/* The chips may still show what they held before. */
static void start(const dmd_display *display) {
    write_all_chips(&display->drive, REGISTER_RUN, false);
    chain.running = false;
}

static void show(const dmd_display *display) {
    if (chain.running) {
        write_digits(display);
    } else {
        write_everything(display);
    }
}

static void update(const dmd_display *display) {
    if (chain.just_started) {
        chain.just_started = false;
        write_all_but_run(display);
    } else if (time_us_32() - chain.written_us >= DMD_REWRITE_PERIOD_US) {
        write_everything(display);
    } else if (chain.brightness != display->brightness) {
        write_brightness(display);
    }
}

const dmd_pico_driver dmd_max7219_driver = {start, show, NULL, update, start};
