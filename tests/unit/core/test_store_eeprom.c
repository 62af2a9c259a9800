/* The store of a small build, in an ATmega328P's EEPROM. A write there erases a byte and then
 * programs it, so a cut may leave it as it was, erased, or anything else. */
#define DMD_SMALL 1
#define DMD_ONE_BOARD 0

#include "core/kept.c"  /* NOLINT(bugprone-suspicious-include): the library has the full build */
#include "core/store.c" /* NOLINT(bugprone-suspicious-include) */
#include "store_cases.h"

/* It counts the wear even of a byte that stays the same, which the board does not write. */
static bool write_step_to(memory *chip, uint16_t address, const uint8_t *bytes, size_t count,
                          uint8_t step, int tear) {
    uint8_t *byte = &chip->bytes[address + step];
    uint32_t noise = test_random(&chip->seed);
    const uint8_t torn[TEARS] = {*byte, ERASED, (uint8_t)noise,
                                 (uint8_t)(bytes[step] | 1U << noise % 8)};
    *byte = tear == WHOLE ? bytes[step] : torn[tear];
    chip->wear[address + step]++;
    return step == count - 1;
}

int main(void) {
    return test_run("the store in EEPROM", cases, DMD_COUNT(cases));
}
