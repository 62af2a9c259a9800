/* The table of driver families, and the checks that they share. */
#include "panel/drivers.h"

#include <string.h>

#define FAMILY(number, family, name, help) [number] = &(family),
static const dmd_family *const families[] = {DMD_DRIVERS(FAMILY)};

const dmd_family *dmd_family_of(const dmd_drive *drive) {
    return families[drive->driver];
}

uint8_t dmd_driver_of(const dmd_family *family) {
    uint8_t driver = 0;
    while (families[driver] != family) {
        driver++;
    }
    return driver;
}

bool dmd_family_takes(const dmd_family *family, const char *key) {
    const char *const *own = family->keys;
    while (*own != NULL && strcmp(*own, key) != 0) {
        own++;
    }
    return *own != NULL;
}

uint32_t dmd_max_bits(const dmd_profile *profile) {
    const dmd_family *family = dmd_family_of(&profile->drive);
    return family->find_max_bits != NULL ? family->find_max_bits(profile) : family->max_bits;
}

bool dmd_check_bits(const dmd_profile *profile, uint32_t bits, dmd_place place, dmd_diag *diag) {
    if (bits >= 1 && bits <= dmd_max_bits(profile)) {
        return true;
    }
    dmd_error(diag, place, "'bits' is %u, but this %s panel shows at most %u", bits,
              dmd_family_of(&profile->drive)->title, dmd_max_bits(profile));
    dmd_hint(diag, "lower 'bits'; 'dither' makes up for levels that a panel lacks");
    return false;
}

bool dmd_check_whole_chips(const dmd_profile *profile, dmd_diag *diag) {
    const dmd_family *family = dmd_family_of(&profile->drive);
    if (profile->stages % family->chip_stages != 0) {
        dmd_error(diag, profile->stage.place,
                  "'clock' counts to %u, but each %s chip takes %u, so it must be a multiple",
                  profile->stages, family->title, family->chip_stages);
        if (family->clocks_per_stage == 1) {
            dmd_hint(diag,
                     "list the outputs that have no LED in the map: 'unused: [0-%u]' if they are "
                     "at the far end. 'dmdpack probe' finds them",
                     family->chip_stages - 1 - profile->stages % family->chip_stages);
        }
        return false;
    }
    return (profile->drive.flags & DMD_DRIVE_LIT_HIGH) != 0 ||
           dmd_error(diag, profile->place, "'lit' must be 1 for the %s chips", family->title);
}
