/* A wall: panels of one profile, where each hangs, and the order of the cable through them. */
#ifndef DMD_PANEL_WALL_H
#define DMD_PANEL_WALL_H

#include "panel/profile.h"

/* The pack counts panels and tiles in 16 bits. */
#define DMD_MAX_WALL_PANELS 65535U
/* One wire frame; a wall of DMD_MAX_WALL_PIXELS at 11 bits takes about 23 MiB. */
#define DMD_MAX_FRAME_BYTES (64U * 1024U * 1024U)
/* One row of it: enough for the largest wall as a single chain at a quarter scan. */
#define DMD_MAX_ROW_CLOCKS (4U * 1024U * 1024U)

typedef enum {
    DMD_WIRING_ROWS,
    DMD_WIRING_SERPENTINE,
} dmd_wiring;

typedef enum {
    DMD_START_BOTTOM,
    DMD_START_TOP,
} dmd_start;

/* One panel on the wall. */
typedef struct {
    int32_t x, y;                   /* its top left corner as it hangs, in pixels */
    uint32_t turns;                 /* quarter turns clockwise, 0 to 3 */
    int colors[DMD_COLOR_CHANNELS]; /* the profile's, in the order that this panel has them */
    size_t color_count;             /* 0 for the profile's own order */
    dmd_place place;
} dmd_placement;

/* What a script asks for. All zeros but `profile` is one upright panel. */
typedef struct {
    const dmd_profile *profile; /* checked */
    dmd_place place;            /* of `display`: used where a key's own place is no place */
    uint32_t columns, rows;     /* 0 counts as 1 */
    dmd_place grid_place;
    dmd_wiring wiring;
    dmd_start start;
    const dmd_placement *chain; /* from the controller outwards; replaces the grid unless NULL */
    size_t chain_count;
    dmd_place chain_place;
    uint32_t turns; /* `rotate`: quarter turns clockwise that take the picture to the wall */
    uint32_t bits;  /* 0 for the profile's */
    dmd_place bits_place;
    bool has_balance;
    dmd_light balance; /* each channel's light is scaled by this / DMD_FULL_LIGHT */
    dmd_place balance_place;
    uint32_t refresh_hz; /* 0 for the profile's */
    dmd_place refresh_place;
    dmd_curve curve;
    bool as_planes; /* even if frames of words would do */
} dmd_wall_spec;

/* The panels on one controller, which get one packer and one pack. */
typedef struct {
    uint32_t column, row;        /* from 0 at the top left of the wall */
    const dmd_placement *panels; /* from the controller outwards */
    size_t panel_count;          /* the same for every tile */
    uint32_t panel_id;           /* for PLAY: equal exactly when wire frames mean the same */
} dmd_tile;

typedef struct {
    const dmd_profile *profile;
    int32_t width, height;           /* of the picture, and so of the canvas */
    int32_t hung_width, hung_height; /* of the wall: the picture once it is turned */
    uint32_t turns;
    uint32_t bits;     /* grey depth for each colour */
    dmd_light balance; /* full light when there is none */
    dmd_curve curve;
    dmd_drive drive;             /* of every tile */
    const dmd_placement *panels; /* of all tiles, in order */
    size_t panel_count;
    const dmd_tile *tiles; /* one, or for panels that cannot be chained one each, row by row */
    size_t tile_count;
} dmd_wall;

/* Lives in the context's arena. NULL after errors. */
const dmd_wall *dmd_wall_new(dmd_context *context, const dmd_wall_spec *spec);

/* Of a row of a wire frame, which is padded with whole fields. */
uint64_t dmd_row_bytes(uint64_t clocks, uint32_t field_bits);

/* Appends the pack's `wall` section for one tile. */
void dmd_wall_section(const dmd_wall *wall, size_t tile, dmd_buffer *out);

/* For dmd_wall_new: sets the panel id of each tile, whose panels are known. */
void dmd_wall_identify(const dmd_wall *wall, dmd_tile *tiles);

typedef struct {
    int32_t x, y;
} dmd_point;

/* The pixel of the picture that visible pixel x, y of `panel` shows. */
dmd_point dmd_wall_locate(const dmd_wall *wall, const dmd_placement *panel, int32_t x, int32_t y);

/* The channel that LED `color` of each pixel of `panel` shows. */
static inline uint8_t dmd_wall_channel(const dmd_wall *wall, const dmd_placement *panel,
                                       uint32_t color) {
    return panel->color_count > 0 ? (uint8_t)panel->colors[color] : wall->profile->colors[color];
}

/* The part of the wall that `panel` covers. */
dmd_box dmd_wall_hung_box(const dmd_profile *profile, const dmd_placement *panel);

/* The part of the picture that `panel` shows. */
dmd_box dmd_wall_panel_box(const dmd_wall *wall, const dmd_placement *panel);

#endif
