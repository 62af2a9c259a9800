/* MAX7219 chains. The chips hold the picture and scan it, so a frame is sent once. */
#include "shift.h"
#include "uno.h"

enum {
    REGISTER_INTENSITY = 10,
    REGISTER_RUN = 12,
    LEVELS_PER_INTENSITY = 16, /* intensity n lights for (2n + 1) / 32 of the time */
};

static uint8_t chips;
static uint8_t digits;

static __attribute__((noinline)) const uint8_t *send_word(const uint8_t *word) {
    return shift_bytes(word, 2);
}

static void write_all(uint8_t address, uint8_t value) {
    const uint8_t word[] = {address, value};
    for (uint8_t i = 0; i < chips; i++) {
        send_word(word);
    }
    shift_latch();
}

void max7219_configure(const dmd_drive *drive) {
    chips = (uint8_t)((uint16_t)drive->row_bytes / 2);
    digits = drive->addresses;
    write_all(REGISTER_RUN, 0);
    for (uint8_t i = 0; i < drive->setup_count; i++) {
        uint16_t word = drive->setup[i].word;
        /* The digits hold noise until the first frame, so only brightness starts the chips. */
        if (word >> 8 != REGISTER_RUN) {
            write_all((uint8_t)(word >> 8), (uint8_t)word);
        }
    }
}

void max7219_present(const uint8_t *frame) {
    for (uint8_t digit = 0; digit < digits; digit++) {
        for (uint8_t i = 0; i < chips; i++) {
            frame = send_word(frame);
        }
        shift_latch();
    }
}

void max7219_set_brightness(uint8_t level) {
    write_all(REGISTER_INTENSITY, level / LEVELS_PER_INTENSITY);
    write_all(REGISTER_RUN, level != 0);
}
