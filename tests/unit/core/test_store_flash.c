/* The store of a full build, in NOR flash: an erase sets all the bits of a sector, and programming
 * only clears bits. A cut may leave any of the bits that were to change. */
#include "store_cases.h"

enum {
    PAGE_BYTES = 256,
    SECTOR_BYTES = 4096,
};

/* Which bits of byte `at` of `count` have changed. */
static uint8_t changed_bits(memory *chip, size_t at, size_t count, int tear) {
    switch (tear) {
    case 0:
        return at < count / 2 ? UINT8_MAX : 0;
    case 1:
        return (uint8_t)test_random(&chip->seed);
    case 2:
        return at % 64 == 9 ? 1 : 0; /* hardly begun */
    case 3:
        return at == count - 2 ? 0 : UINT8_MAX; /* all but done */
    default:
        return UINT8_MAX;
    }
}

static bool write_step_to(memory *chip, uint16_t address, const uint8_t *bytes, size_t count,
                          uint8_t step, int tear) {
    uint8_t *page = chip->bytes + address;
    if (address % SECTOR_BYTES == 0 && step == 0) {
        for (size_t at = 0; at < SECTOR_BYTES; at++) {
            page[at] |= changed_bits(chip, at, SECTOR_BYTES, tear);
        }
        chip->wear[address]++;
        return false;
    }
    REQUIRE(address % PAGE_BYTES == 0 && count <= PAGE_BYTES);
    for (size_t at = 0; at < count; at++) {
        page[at] &= (uint8_t)(bytes[at] | ~changed_bits(chip, at, count, tear));
    }
    return true;
}

int main(void) {
    return test_run("the store in flash", cases, DMD_COUNT(cases));
}
