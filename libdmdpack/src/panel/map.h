/* The map notation: where each LED of a panel sits in the bits that the panel shifts. */
#ifndef DMD_PANEL_MAP_H
#define DMD_PANEL_MAP_H

#include "base/buffer.h"
#include "base/diag.h"

/* A side of 16384 split into binary digits takes 14. */
#define DMD_MAX_DIGITS 16
/* The pack's table holds a stage in 16 bits. */
#define DMD_MAX_STAGES 65536U
#define DMD_NO_LANE 255U

/* The numbers are those that the pack stores. */
typedef enum {
    DMD_AXIS_X = 0,
    DMD_AXIS_Y = 1,
    DMD_AXIS_COLOR = 2,
} dmd_axis;

#define DMD_AXES 3

/* (coordinate / step) mod radix, written as in `-x8:4^y4`. */
typedef struct {
    uint8_t axis; /* a dmd_axis */
    uint16_t step, radix;
    bool down;
    uint8_t flip_axis;
    uint16_t flip_step; /* reversed once more where the flip axis / this is odd; 0 for never */
} dmd_digit;

/* A mixed-radix number, most significant digit first. With no digits it is always 0. */
typedef struct {
    dmd_digit digits[DMD_MAX_DIGITS];
    uint32_t count;
    dmd_place place;
} dmd_map_number;

/* Where one LED is wired. A stage is a clock, a word (MBI5153) or a data bit (MAX7219); stage 0 is
 * sent first. */
typedef struct {
    uint8_t lane; /* DMD_NO_LANE where there is no LED */
    uint8_t address;
    uint16_t stage;
} dmd_cell;

/* Reads `text`, such as "x8:4 -y4:4 x1:8". False after an error at `place`. */
bool dmd_map_number_parse(const char *text, dmd_place place, dmd_diag *diag, dmd_map_number *out);

/* Appends the number as dmd_map_number_parse reads it. */
void dmd_map_number_print(const dmd_map_number *number, dmd_buffer *out);

/* The product of the radices, or UINT32_MAX if that is more. */
uint32_t dmd_map_number_range(const dmd_map_number *number);

/* The number for the LED at `coordinates`, which a dmd_axis indexes. */
uint32_t dmd_map_number_value(const dmd_map_number *number, const uint32_t coordinates[DMD_AXES]);

#endif
