/* A panel profile: all that is known of one kind of panel. script/profile.h reads one from YAML. */
#ifndef DMD_PANEL_PROFILE_H
#define DMD_PANEL_PROFILE_H

#include "base/canvas.h"
#include "base/context.h"
#include "core/format.h"
#include "panel/map.h"
#include "panel/map_ranges.h"
#include "panel/protocol.h"

/* One panel's electrical grid: the largest that are sold have 256x128. */
#define DMD_MAX_PANEL_SIDE 1024
#define DMD_MAX_PANEL_PIXELS (512 * 512)
/* Lanes times addresses times stages: room for the largest grid with most outputs unused. */
#define DMD_MAX_PANEL_OUTPUTS (4U * 1024U * 1024U)

/* Of a word for a chip's register or grey level, and the most of them that any chip shows. */
#define DMD_WORD_BITS 16U
#define DMD_MAX_GREY_BITS 14U

typedef enum {
    DMD_INPUT_RIGHT,
    DMD_INPUT_LEFT,
} dmd_input_side;

/* What a profile's facts rest on, weakest first. */
typedef enum {
    DMD_EVIDENCE_ASSUMED,
    DMD_EVIDENCE_READ,
    DMD_EVIDENCE_RECORDED,
} dmd_evidence;

/* One LED of a map that is given as a table. */
typedef struct {
    uint32_t coordinates[DMD_AXES]; /* of a visible pixel, and the LED within it */
    uint32_t lane, address, stage;
    dmd_place place;
} dmd_table_entry;

typedef struct {
    const char *name;
    const char *description; /* one line; never NULL */
    dmd_evidence evidence;
    const char *source; /* what was recorded, read or assumed; never NULL */
    dmd_place place;

    int32_t width, height;              /* in visible pixels */
    int32_t grid_width, grid_height;    /* the electrical grid, which the map counts on */
    int32_t offset_x, offset_y;         /* of visible pixel 0, 0 on that grid */
    uint32_t color_count;               /* the LEDs of a pixel, 1 to 3 */
    uint8_t colors[DMD_COLOR_CHANNELS]; /* for each, DMD_RED, DMD_GREEN or DMD_BLUE */
    dmd_color tint;                     /* how the LED of a one-colour panel looks */
    const char *line_names[DMD_MAX_LANES];
    dmd_input_side input;
    bool no_output; /* so each panel of a wall needs a controller of its own */
    uint32_t bits;  /* grey depth, unless the sign says otherwise; 0 takes the driver's own */
    dmd_place bits_place;

    /* The map is these three numbers, or the table if there is one. */
    dmd_map_number lane, address, stage;
    uint32_t address_offset; /* added to every address, which wraps round */
    const dmd_table_entry *table;
    size_t table_count;
    dmd_ranges blocks, unused; /* which move the clocks of either to their stages */
    dmd_place map_place;
    bool cells_differ_from_map; /* in a copy that a wall has made for its frames */

    dmd_protocol protocol; /* of S-PWM chips, as are the registers */
    dmd_registers registers;
    dmd_place registers_place;

    double led_ua;    /* the mean current of one LED at full level; 0 if unknown */
    uint32_t idle_ma; /* of one dark panel */

    /* The reader sets the driver, lanes, scheme, flags, timing and set-up words; dmd_profile_check
     * adds the addresses, the field bits and what the driver chip dictates. The rest depends on the
     * wall. */
    dmd_drive drive;

    /* Set by dmd_profile_check. */
    uint32_t stages;       /* in one panel, for each lane and address */
    const dmd_cell *cells; /* for each grid row, column and colour, the colour innermost */
} dmd_profile;

/* Checks that the parts agree and that the map is one-to-one, and fills in the rest. */
bool dmd_profile_check(dmd_context *context, dmd_profile *profile);

/* The wiring of LED `color` of visible pixel x, y. */
static inline dmd_cell dmd_profile_cell(const dmd_profile *profile, int32_t x, int32_t y,
                                        uint32_t color) {
    size_t pixel = (size_t)(y + profile->offset_y) * (size_t)profile->grid_width +
                   (size_t)(x + profile->offset_x);
    return profile->cells[pixel * profile->color_count + color];
}

#endif
