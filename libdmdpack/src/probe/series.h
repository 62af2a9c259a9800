/* The steps of a probe. They follow from what is printed on the panel and from nothing else, so one
 * card serves whatever the answers are.
 *
 * A step is drawn on a raw picture of the panel's outputs: a column for each clock, and a row for
 * each address and data line. A HUB75 or HUB08 connector has two sets of data lines, and a panel
 * that uses only the first has a chain twice as long. Rows are sent at that greater length; on the
 * shorter chain, their first half falls off the far end. So an output is known by its depth: how
 * many outputs lie between it and the connector. */
#ifndef DMD_PROBE_SERIES_H
#define DMD_PROBE_SERIES_H

#include "panel/profile.h"
#include "script/markings.h"

/* The first steps ask how much of the panel is lit. */
#define DMD_PROBE_AREA_STEPS 5U
/* The area step that lights something on any panel that works. */
#define DMD_PROBE_LIFE_STEP 1U
/* Random steps at the end of a walk, which check it. */
#define DMD_PROBE_WALK_CHECKS 6U
/* The area steps and the sample, which are all that a usual panel needs. */
#define DMD_PROBE_USUAL_STEPS 48U
#define DMD_PROBE_MAX_SIDE 256
/* A card with a step for each of more clocks would pass the limit on a sign's length. */
#define DMD_PROBE_MAX_CLOCKS 512U
#define DMD_PROBE_MAX_SETS 4U
/* The most blocks that a chain is cut into, to find their order. */
#define DMD_PROBE_MAX_BLOCKS 32U
#define DMD_CHIP_OUTPUTS 16U
#define DMD_NO_STEP SIZE_MAX

typedef struct {
    const char *name;
    const char *base; /* the built-in profile whose timing and polarity are usual for it */
    uint32_t min_colors, max_colors;
    uint32_t line_sets;
    uint32_t chip_outputs; /* of its usual column chips */
} dmd_connector;

#define DMD_CONNECTOR_COUNT 3
extern const dmd_connector dmd_connectors[DMD_CONNECTOR_COUNT];

typedef struct {
    const dmd_connector *connector;
    int32_t width, height;
    uint32_t addresses;
    uint32_t color_count; /* red, then green, then blue */
    /* Words for the profile keys of these names, or NULL for what is usual. */
    const char *enable, *addressing;
    const dmd_marking *chip; /* of the column chips, or NULL */
    uint32_t line_sets;      /* 0 to find out */
    uint32_t clocks; /* the outputs of one line, with those that have no LED; 0 to find out */
    bool six_lines;  /* are all that the board has, so no third set is looked for */
    bool walk;       /* visit every line, address and clock in place of a sample */
} dmd_probe_label;

static inline bool dmd_probe_is_spwm(const dmd_probe_label *label) {
    return label->chip != NULL && label->chip->kind == DMD_CHIP_SPWM;
}

typedef enum {
    DMD_STEP_PIXEL,
    DMD_STEP_AREA,
    DMD_STEP_EACH_CHIP, /* the same output of every chip, to see whether any has an LED */
} dmd_step_kind;

typedef struct {
    dmd_step_kind kind;
    dmd_box lit[3]; /* on the raw picture; any may be empty */
} dmd_probe_step;

typedef struct {
    dmd_probe_label label;
    uint32_t min_sets, max_sets; /* of lines, that the panel may use */
    uint32_t lanes, clocks;
    size_t each_chip_step; /* the first of DMD_CHIP_OUTPUTS; 0 if every output must have an LED */
    const dmd_probe_step *steps;
    size_t step_count;
} dmd_probe_series;

/* A panel's outputs, once it is known how many sets of lines it uses. */
typedef struct {
    int32_t width, height;
    uint32_t color_count;
    uint32_t lanes, addresses, stages; /* of those with an LED */
    uint32_t max_chain;                /* the most stages, with those that have none */
} dmd_probe_shape;

/* False after an error, for a label that no panel could have. */
bool dmd_probe_series_make(dmd_context *context, const dmd_probe_label *label,
                           dmd_probe_series *out);

dmd_probe_shape dmd_probe_shape_of(const dmd_probe_series *series, uint32_t line_sets);

/* How many outputs a step lights on the shape's lanes, on a chain of `chain` stages. It counts an
 * area as one, and gives the first. */
size_t dmd_probe_step_outputs(const dmd_probe_series *series, size_t step,
                              const dmd_probe_shape *shape, uint32_t chain, dmd_cell *first);

/* Gives each box of a step in turn, for an `index` from 0. False after the last. */
bool dmd_probe_step_box(const dmd_probe_step *step, size_t index, dmd_box *out);

/* Each block of this many stages has a step that lights one of them. */
uint32_t dmd_probe_smallest_block(uint32_t stages);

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
