/* What each kind of driver chip dictates, as one table. */
#ifndef DMD_PANEL_CHIPS_H
#define DMD_PANEL_CHIPS_H

#include "panel/profile.h"

typedef struct {
    const char *name;
    bool chains;              /* one controller can feed several panels */
    bool makes_grey;          /* levels go out as words, not as bit planes */
    uint32_t clocks_per_slot; /* on average: a MAX7219 takes a register number with its data */
    /* Checks a profile whose map is sound, and adds the set-up that follows from it. */
    bool (*complete)(dmd_profile *profile, dmd_diag *diag);
} dmd_chip;

const dmd_chip *dmd_chip_of(const dmd_profile *profile);

uint32_t dmd_chip_most_bits(const dmd_profile *profile);

/* False after an error at `place` if the panel cannot show this many grey bits. */
bool dmd_chip_check_bits(const dmd_profile *profile, uint32_t bits, dmd_place place,
                         dmd_diag *diag);

#endif
