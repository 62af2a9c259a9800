/* A pack's `wall` section: which chip output feeds each LED, and where that LED is in the picture.
 * It is decoded here from docs/format.md alone, so that a preview checks the packer. */
#ifndef DMD_PACK_LAYOUT_H
#define DMD_PACK_LAYOUT_H

#include "base/canvas.h"
#include "pack/reader.h"

typedef struct {
    uint32_t pixel; /* y * width + x in the sign's picture */
    uint32_t stage; /* along the whole chain; 0 is sent first */
    uint8_t lane, address;
    uint8_t channel; /* 0 red, 1 green, 2 blue */
} dmd_led;

typedef struct {
    uint16_t x, y;                        /* on the wall */
    uint16_t turns;                       /* quarter turns clockwise */
    uint8_t channels[DMD_COLOR_CHANNELS]; /* of each LED of a pixel */
} dmd_layout_panel;

typedef struct {
    dmd_drive drive;
    uint16_t width, height; /* of the whole sign's picture */
    const char *profile_name;
    const char *lane_names[DMD_MAX_LANES];
    dmd_curve curve;
    uint8_t bits; /* of grey, for each colour */
    uint8_t color_count;
    uint8_t channels[DMD_COLOR_CHANNELS]; /* of each LED of a pixel */
    dmd_color led_color;                  /* how the LED of a one-colour panel looks */
    uint16_t panel_width, panel_height;
    uint16_t turns;                 /* quarter turns clockwise that take the picture to the wall */
    const dmd_layout_panel *panels; /* from the controller outwards */
    size_t panel_count;
    uint32_t stages; /* of the whole chain, for each lane and address */
    const dmd_led *leds;
    size_t led_count;
} dmd_layout;

/* Reads and checks the pack's facts and its `wall`. Lives in the context's arena; NULL after an
 * error. The names hold no control characters. */
const dmd_layout *dmd_layout_read(dmd_context *context, const dmd_pack_file *pack);

/* The same from bytes, for a checked drive. NULL, with no report, if they make no sense. */
const dmd_layout *dmd_layout_decode(dmd_arena *arena, const dmd_drive *drive, uint16_t width,
                                    uint16_t height, dmd_bytes section);

#endif
