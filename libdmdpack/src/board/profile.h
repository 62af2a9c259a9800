/* A board profile: a microcontroller, and the pin of each signal that the board has. */
#ifndef DMD_BOARD_PROFILE_H
#define DMD_BOARD_PROFILE_H

#include "base/diag.h"
#include "boards/pico/wiring.h"

/* The table of microcontrollers, with the members of dmd_microcontroller in their order. */
#define DMD_MICROCONTROLLERS(ROW)                                                                  \
    ROW("atmega328p", "uno", "hex", 0, "m328p", &dmd_uno_limits)                                   \
    ROW("rp2040", "pico", "uf2", DMD_UF2_FAMILY_RP2040, "RPI-RP2", &dmd_pico_limits)               \
    ROW("rp2350", "pico2", "uf2", DMD_UF2_FAMILY_RP2350, "RP2350", &dmd_pico_limits)

typedef struct {
    const char *name;      /* in a profile */
    const char *board;     /* the built-in whose wiring the image has as it comes */
    const char *extension; /* the image is dmdpack-BOARD.EXTENSION */
    uint32_t uf2_family;   /* 0 for an image with fixed pins, and no room for a sign */
    const char *target;    /* of flashing: the boot ROM's drive, or avrdude's part */
    const struct dmd_board_limits *limits;
} dmd_microcontroller;

extern const dmd_microcontroller dmd_microcontrollers[]; /* a NULL name ends it */

typedef struct {
    const char *name;  /* a built-in's, or the path as it was typed */
    const char *title; /* follows "the" in a sentence */
    const char *description, *source;
    const dmd_microcontroller *microcontroller;
    bool built_in;
    bool sign_in_flash;      /* a card is not the usual place for its sign */
    dmd_wiring_block wiring; /* with no magic, sign or CRC */
} dmd_board_profile;

/* One key of a profile that gives pins. The wiring block has a byte for each. */
typedef struct {
    const char *group; /* the key whose mapping it is in, or NULL */
    const char *key;   /* NULL ends the table */
    const char *title; /* in a wiring table */
    size_t at, count;  /* in the block */
    bool may_share;    /* a data line's pin */
} dmd_signal;

extern const dmd_signal dmd_signals[];
extern const dmd_signal dmd_held_signals[2]; /* low and high, which the block has as masks */

#define DMD_WIRING_AT(member) offsetof(dmd_wiring_block, member)

/* How many of these come before the first that the board lacks. */
uint32_t dmd_pin_count(const uint8_t *pins, size_t max);
#define DMD_PIN_COUNT(array) dmd_pin_count(array, sizeof(array))

/* Such as "GP7" or "A0". */
typedef struct {
    char text[8];
} dmd_pin_name;

dmd_pin_name dmd_pin_name_of(const dmd_microcontroller *chip, uint32_t pin);

/* The pin that `text` names or numbers. DMD_NO_PIN after an error at `place`. */
uint8_t dmd_pin_find(const dmd_microcontroller *chip, const char *text, dmd_place place,
                     dmd_diag *diag);

/* Where a user's file gives each pin; no place for one that comes from a built-in. */
typedef struct {
    dmd_place signals[sizeof(dmd_wiring_block)]; /* by its offset in the block */
    dmd_place held[2][DMD_WIRING_PINS];          /* by level, and by pin */
    dmd_place profile;
} dmd_pin_places;

/* Reports each pin that is used twice or cannot carry its signal. A microcontroller with fixed pins
 * must have those of `fixed`, which is NULL for any other. */
bool dmd_board_check_pins(const dmd_board_profile *board, const dmd_board_profile *fixed,
                          const dmd_pin_places *places, dmd_diag *diag);

/* The largest pack that its flash holds; 0 for a board that holds none. */
uint32_t dmd_board_sign_room(const dmd_board_profile *board);

#endif
