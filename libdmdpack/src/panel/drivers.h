/* A driver family is a kind of chip that takes a panel's data. Each is a row of the table here and
 * a file driver_NAME.c, and other code asks for a property of the family, never which one it is.
 * The models in simulate/ are written apart from these, since a preview is a check of them. */
#ifndef DMD_PANEL_DRIVERS_H
#define DMD_PANEL_DRIVERS_H

#include "panel/profile.h"

/* The number in a pack, the family, its name in a profile, and the reference's line on it. */
#define DMD_DRIVERS(ROW)                                                                           \
    ROW(DMD_DRIVER_SHIFT_REGISTER, dmd_shift_register_family, "shift-register",                    \
        "HUB08, HUB12, HUB75 and 74HC595 chains.")                                                 \
    ROW(DMD_DRIVER_MBI5153, dmd_mbi5153_family, "mbi5153",                                         \
        "The MBI5153, with a map that counts words in the order sent.")                            \
    ROW(DMD_DRIVER_SPWM, dmd_spwm_family, "s-pwm",                                                 \
        "Chips that store a frame and make their own grey, as `chip` or `protocol` describes "     \
        "them.")                                                                                   \
    ROW(DMD_DRIVER_MAX7219, dmd_max7219_family, "max7219",                                         \
        "Chips that scan 8x8 LEDs by themselves.")

/* What keeps the rows of a panel lit in turn. */
typedef enum {
    DMD_SCAN_BY_BOARD, /* it shifts every row of every refresh */
    DMD_SCAN_BY_GCLK,  /* the chips store a frame, and the board's grey clock steps through it */
    DMD_SCAN_BY_CHIPS,
} dmd_scan_kind;

typedef struct {
    const char *title;       /* as sentences have it */
    const char *const *keys; /* of a profile, that not all families take; ends with NULL */
    dmd_scan_kind scan;
    bool makes_grey;        /* levels go out as words, not as bit planes */
    uint32_t chip_stages;   /* one chip's outputs, or 1; whole DMD_WORD_BLOCKs if it makes grey */
    uint32_t header_clocks; /* that go before each chip's stages, and that add_headers fills */
    uint32_t clocks_per_stage; /* with its share of those */
    uint32_t max_bits;
    uint32_t (*find_max_bits)(const dmd_profile *profile); /* in its place, or NULL */
    /* Checks a profile whose map is one-to-one, and adds the set-up that follows from it; and
     * the refresh rate, unless the board scans. */
    bool (*complete)(dmd_profile *profile, dmd_diag *diag);
    void (*add_headers)(const dmd_drive *drive, uint32_t address, uint8_t *row); /* or NULL */
    /* Only where frames hold words: the same panel in a family whose frames hold planes, which
     * take less room and can be chained. NULL after an error. */
    const dmd_profile *(*with_planes)(dmd_context *context, const dmd_profile *profile);
} dmd_family;

static inline bool dmd_family_stores_words(const dmd_family *family) {
    return family->with_planes != NULL;
}

#define DMD_DECLARE_FAMILY(number, family, name, help) extern const dmd_family family;
DMD_DRIVERS(DMD_DECLARE_FAMILY)

/* For a drive whose driver is known, as dmd_drive_check makes sure. */
const dmd_family *dmd_family_of(const dmd_drive *drive);

uint8_t dmd_driver_of(const dmd_family *family);

bool dmd_family_takes(const dmd_family *family, const char *key);

uint32_t dmd_max_bits(const dmd_profile *profile);

/* False after an error at `place` if the panel cannot show this many grey bits. */
bool dmd_check_bits(const dmd_profile *profile, uint32_t bits, dmd_place place, dmd_diag *diag);

/* For a family's `complete`: the map must fill whole chips, which light an LED for a 1. */
bool dmd_check_whole_chips(const dmd_profile *profile, dmd_diag *diag);

#endif
