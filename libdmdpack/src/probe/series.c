/* Chooses the outputs that each step lights. */
#include "probe/series.h"

#include "base/numbers.h"

/* Two maps that differ on a fifth of their outputs agree on all of these once in 15,000 times. */
#define SAMPLE_STEPS 43U
/* The seed is part of every card and answers file that exists, so it never changes. */
#define SAMPLE_SEED 0x70726F62U
/* The card of a longer walk would pass the limit on a sign's length. */
#define MAX_WALK_CLOCKS 512U

const dmd_connector dmd_connectors[DMD_CONNECTOR_COUNT] = {
    {"hub12", "p10", 1, 2, 1},
    {"hub08", "hub08-64x16", 1, 2, 2},
    {"hub75", "hub75-64x32", 3, 3, 2},
};

/* Deals the numbers below `count` in a random order, and each of them before any comes again. */
typedef struct {
    uint16_t cards[DMD_MAX_PANEL_SIDE];
    uint32_t count, dealt;
} deck;

static uint32_t deal(deck *pile, uint32_t *random) {
    if (pile->count <= 1) {
        return 0;
    }
    for (uint32_t i = 0; pile->dealt == 0 && i < pile->count; i++) {
        pile->cards[i] = (uint16_t)i;
    }
    uint32_t place = pile->dealt++ % pile->count;
    uint32_t chosen = place + dmd_hash32(++*random) % (pile->count - place);
    uint16_t card = pile->cards[chosen];
    pile->cards[chosen] = pile->cards[place];
    pile->cards[place] = card;
    return card;
}

static dmd_box output(const dmd_probe_series *series, uint32_t lane, uint32_t address,
                      uint32_t clock) {
    return (dmd_box){(int32_t)clock, (int32_t)(address * series->lanes + lane), 1, 1};
}

/* Part of one row address: plain to see, and little current. */
static dmd_probe_step stripe(const dmd_probe_series *series, uint32_t line_set, uint32_t address) {
    uint32_t width = series->clocks >= 4 ? series->clocks / 4 : 1;
    dmd_box box =
        output(series, line_set * series->label.color_count, address, series->clocks - width);
    box.width = (int32_t)width;
    box.height = (int32_t)series->label.color_count;
    return (dmd_probe_step){{line_set < series->line_sets ? box : (dmd_box){0}}};
}

/* An output on the second set of lines is paired with one in the first half of the long chain. A
 * panel has just one of the two, so one LED lights either way. */
static void add_sample(const dmd_probe_series *series, dmd_probe_step *steps, size_t count) {
    uint32_t colors = series->label.color_count;
    deck lanes = {.count = series->lanes};
    deck addresses = {.count = series->label.addresses};
    deck stages = {.count = series->clocks / series->line_sets};
    uint32_t random = SAMPLE_SEED;
    for (size_t i = 0; i < count; i++) {
        uint32_t lane = deal(&lanes, &random);
        uint32_t address = deal(&addresses, &random);
        uint32_t stage = deal(&stages, &random);
        steps[i].lit[0] = output(series, lane, address, series->clocks - stages.count + stage);
        if (lane >= colors) {
            steps[i].lit[1] = output(series, lane - colors, address, stage);
        }
    }
}

/* From one output, along the lines, the addresses and the clocks. Returns the step after. */
static dmd_probe_step *add_walk(const dmd_probe_series *series, dmd_probe_step *step) {
    uint32_t last = series->clocks - 1;
    for (uint32_t lane = 0; lane < series->lanes; lane++) {
        step++->lit[0] = output(series, lane, 0, last);
    }
    for (uint32_t address = 1; address < series->label.addresses; address++) {
        step++->lit[0] = output(series, 0, address, last);
    }
    for (uint32_t clock = last; clock-- > 0;) {
        step++->lit[0] = output(series, 0, 0, clock);
    }
    return step;
}

static bool check_label(const dmd_probe_label *label, dmd_diag *diag) {
    uint32_t pixels = (uint32_t)(label->width * label->height);
    if (pixels % label->addresses != 0 || pixels / label->addresses < 2) {
        dmd_error(diag, (dmd_place){0}, "a panel of %dx%d cannot have a scan of 1/%u", label->width,
                  label->height, label->addresses);
        dmd_hint(diag, "the scan divides the height; a label such as P10-3216-4S means 1/4");
        return false;
    }
    uint32_t most = label->walk ? MAX_WALK_CLOCKS : DMD_MAX_PANEL_SIDE;
    return pixels / label->addresses <= most ||
           dmd_error(diag, (dmd_place){0},
                     "%dx%d at 1/%u lights %u pixels at once, and the limit for a %s is %u",
                     label->width, label->height, label->addresses, pixels / label->addresses,
                     label->walk ? "walk" : "probe", most);
}

bool dmd_probe_series_make(dmd_context *context, const dmd_probe_label *label,
                           dmd_probe_series *out) {
    if (!check_label(label, context->diag)) {
        return false;
    }
    *out = (dmd_probe_series){.label = *label};
    out->clocks = (uint32_t)(label->width * label->height) / label->addresses;
    bool may_split = out->clocks % 2 == 0 && (uint32_t)label->height > label->addresses;
    out->line_sets = may_split ? label->connector->line_sets : 1;
    out->lanes = out->line_sets * label->color_count;
    size_t sample = label->walk ? DMD_PROBE_WALK_CHECKS : SAMPLE_STEPS;
    size_t walk = label->walk ? out->lanes + (label->addresses - 1) + (out->clocks - 1) : 0;
    out->step_count = DMD_PROBE_AREA_STEPS + walk + sample;
    dmd_probe_step *steps = dmd_arena_alloc(context->arena, out->step_count, sizeof *steps);
    if (steps == NULL) {
        return false;
    }
    /* Two steps that light nothing tell the polarity, and two tell whether there is a second set of
     * lines, so that one wrong answer decides neither. */
    steps[DMD_PROBE_LIFE_STEP] = stripe(out, 0, 0);
    steps[DMD_PROBE_AREA_STEPS - 2] = stripe(out, 1, 0);
    steps[DMD_PROBE_AREA_STEPS - 1] = stripe(out, 1, label->addresses - 1);
    out->steps = steps;
    steps += DMD_PROBE_AREA_STEPS;
    add_sample(out, label->walk ? add_walk(out, steps) : steps, sample);
    return true;
}

dmd_probe_shape dmd_probe_shape_of(const dmd_probe_series *series, uint32_t line_sets) {
    const dmd_probe_label *label = &series->label;
    return (dmd_probe_shape){.width = label->width,
                             .height = label->height,
                             .color_count = label->color_count,
                             .lanes = label->color_count * line_sets,
                             .addresses = label->addresses,
                             .stages = series->clocks / line_sets};
}

bool dmd_probe_step_output(const dmd_probe_series *series, size_t step,
                           const dmd_probe_shape *shape, dmd_cell *out) {
    int32_t lost_clocks = (int32_t)(series->clocks - shape->stages);
    for (size_t i = 0; i < DMD_COUNT(series->steps[step].lit); i++) {
        dmd_box box = series->steps[step].lit[i];
        uint32_t lane = (uint32_t)box.y % series->lanes;
        if (box.width > 0 && lane < shape->lanes && box.x >= lost_clocks) {
            *out = (dmd_cell){(uint8_t)lane, (uint8_t)((uint32_t)box.y / series->lanes),
                              (uint16_t)(box.x - lost_clocks)};
            return true;
        }
    }
    return false;
}
