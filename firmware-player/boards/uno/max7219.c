/* MAX7219 chains. The chips hold the picture and scan it, so a frame is sent once; but all is sent
 * again every second, for chips that have lost their power or came on late. */
#include "driver_state.h"
#include "shift.h"
#include "uno.h"

enum {
    REGISTER_INTENSITY = 10,
    REGISTER_RUN = 12,
    LEVELS_PER_INTENSITY = 16, /* intensity n lights for (2n + 1) / 32 of the time */
    REWRITE_PERIOD_MS = 1024,
};

static max7219_state *const chain = &driver_state.max7219;

static void write_all_chips(uint8_t address, uint8_t value) {
    const uint8_t word[] = {address, value};
    for (uint8_t i = 0; i < chain->chips; i++) {
        shift_bytes(word, sizeof word);
    }
    shift_latch();
}

static void present(const uint8_t *frame) {
    chain->frame = frame;
    for (uint8_t digit = 0; digit < chain->digits; digit++) {
        frame = shift_bytes(frame, 2U * chain->chips);
        shift_latch();
    }
}

static void write_intensity(void) {
    write_all_chips(REGISTER_INTENSITY, chain->level / LEVELS_PER_INTENSITY);
}

static void write_all_but_run(void) {
    for (uint8_t i = 0; i < chain->setup_count; i++) {
        uint16_t word = chain->setup[i];
        if (word >> 8 != REGISTER_RUN) {
            write_all_chips((uint8_t)(word >> 8), (uint8_t)word);
        }
    }
    present(chain->frame);
    write_intensity();
}

static uint8_t current_period(void) {
    return (uint8_t)((uint16_t)controls_milliseconds(NULL) / REWRITE_PERIOD_MS);
}

/* A chip that runs with no set-up lights one row without a break. So it is told to run only after
 * all else, and `update` sends all else again in case its power came just before that word. */
static void write_everything(void) {
    write_all_but_run();
    write_all_chips(REGISTER_RUN, true);
    chain->just_started = true;
    chain->written_period = current_period();
}

static void configure(const dmd_drive *drive) {
    chain->chips = (uint8_t)((uint16_t)drive->row_bytes / 2);
    chain->digits = drive->addresses;
    chain->setup_count = drive->setup_count;
    for (uint8_t i = 0; i < drive->setup_count; i++) {
        chain->setup[i] = drive->setup[i].word;
    }
    write_all_chips(REGISTER_RUN, false);
}

static void set_brightness(uint8_t level) {
    bool was_dark = chain->level == 0;
    chain->level = level;
    if (level == 0) {
        write_all_chips(REGISTER_RUN, false);
    } else if (was_dark) {
        write_everything();
    } else {
        write_intensity();
    }
}

static void update(void) {
    if (chain->level == 0) {
        return;
    }
    if (chain->just_started) {
        chain->just_started = false;
        write_all_but_run();
    } else if (chain->written_period != current_period()) {
        write_everything();
    }
}

const DMD_FLASH dmd_uno_driver max7219_driver = {
    .configure = configure,
    .present = present,
    .set_brightness = set_brightness,
    .update = update,
};
