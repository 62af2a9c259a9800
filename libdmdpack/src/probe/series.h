/* The steps of a probe. They follow from what is printed on the panel and from nothing else, so one
 * card serves whatever the answers are.
 *
 * A step is drawn on a raw picture of the panel's outputs: a column for each clock, and a row for
 * each address and data line. A HUB75 or HUB08 connector has two sets of data lines, and a panel
 * that uses only the first has a chain twice as long. Rows are sent at that greater length; on the
 * shorter chain, their first half falls off the far end. */
#ifndef DMD_PROBE_SERIES_H
#define DMD_PROBE_SERIES_H

#include "panel/profile.h"

/* The first steps ask how much of the panel is lit, and the rest where one pixel is. */
#define DMD_PROBE_AREA_STEPS 5U
/* The area step that lights something on any panel that works. */
#define DMD_PROBE_LIFE_STEP 1U
/* Random steps at the end of a walk, which check it. */
#define DMD_PROBE_WALK_CHECKS 6U
#define DMD_PROBE_MAX_SIDE 256

typedef struct {
    const char *name;
    const char *base; /* the built-in profile whose timing and polarity are usual for it */
    uint32_t min_colors, max_colors;
    uint32_t line_sets;
} dmd_connector;

#define DMD_CONNECTOR_COUNT 3
extern const dmd_connector dmd_connectors[DMD_CONNECTOR_COUNT];

typedef struct {
    const dmd_connector *connector;
    int32_t width, height;
    uint32_t addresses;
    uint32_t color_count; /* red, then green, then blue */
    /* Words for the profile keys of these names, or NULL for what is usual. */
    const char *enable, *chip, *addressing;
    bool walk; /* visit every line, address and clock in place of a sample */
} dmd_probe_label;

typedef struct {
    dmd_box lit[2]; /* on the raw picture; either may be empty */
} dmd_probe_step;

typedef struct {
    dmd_probe_label label;
    uint32_t line_sets; /* that the panel may use: 1 or 2 */
    uint32_t lanes, clocks;
    const dmd_probe_step *steps;
    size_t step_count;
} dmd_probe_series;

/* A panel's outputs, once it is known how many sets of lines it uses. */
typedef struct {
    int32_t width, height;
    uint32_t color_count;
    uint32_t lanes, addresses, stages;
} dmd_probe_shape;

/* False after an error, for a label that no panel could have. */
bool dmd_probe_series_make(dmd_context *context, const dmd_probe_label *label,
                           dmd_probe_series *out);

dmd_probe_shape dmd_probe_shape_of(const dmd_probe_series *series, uint32_t line_sets);

/* The first output of such a panel that a step lights. False if it lights none. */
bool dmd_probe_step_output(const dmd_probe_series *series, size_t step,
                           const dmd_probe_shape *shape, dmd_cell *out);

static inline size_t dmd_probe_output_count(const dmd_probe_shape *shape) {
    return (size_t)shape->lanes * shape->addresses * shape->stages;
}

static inline size_t dmd_probe_output_index(const dmd_probe_shape *shape, dmd_cell cell) {
    return ((size_t)cell.lane * shape->addresses + cell.address) * shape->stages + cell.stage;
}

static inline dmd_cell dmd_probe_output_at(const dmd_probe_shape *shape, size_t index) {
    size_t row = index / shape->stages;
    return (dmd_cell){(uint8_t)(row / shape->addresses), (uint8_t)(row % shape->addresses),
                      (uint16_t)(index % shape->stages)};
}

#endif
