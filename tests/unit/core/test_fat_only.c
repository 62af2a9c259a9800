/* The file system reader as a board short of flash would build it, without exFAT. */
#define DMD_VOLUME_EXFAT 0
#include "core/fat.c" /* NOLINT(bugprone-suspicious-include): the library has the other build */
#include "core/volume.h"
#include "support/fake_card.h"
#include "support/unit.h"

static void an_exfat_card_gets_a_status_of_its_own(void) {
    static const uint8_t image[4 * DMD_SECTOR_BYTES] = "\xEB\x76\x90"
                                                       "EXFAT   ";
    static fake_card fake;
    static dmd_volume volume;
    test_write("card.img", image, sizeof image);
    volume.fat.card.port = fake_card_insert(&fake, "card.img", FAKE_CARD_HIGH_CAPACITY);
    CHECK_EQUAL(dmd_volume_open(&volume), DMD_STORAGE_EXFAT);
}

int main(void) {
    static const test_case cases[] = {TEST_CASE(an_exfat_card_gets_a_status_of_its_own)};
    return test_run("fat_only", cases, DMD_COUNT(cases));
}
