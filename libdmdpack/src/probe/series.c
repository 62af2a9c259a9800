/* Chooses the outputs that each step lights. */
#include "probe/series.h"

#include "base/numbers.h"

/* Two maps that differ on a fifth of their outputs agree on all of these once in 15,000 times. */
#define SAMPLE_STEPS (DMD_PROBE_USUAL_STEPS - DMD_PROBE_AREA_STEPS)
/* The seed is part of every card and answers file that exists, so it never changes. */
#define SAMPLE_SEED 0x70726F62U
/* A step for each clock, and fewer than 100 others. */
#define MAX_STEPS (DMD_PROBE_MAX_CLOCKS + 100U)
/* Of a chip's outputs, the fewest that are expected to have LEDs: 104 columns on 8 chips. */
#define MIN_USED_OUTPUTS 13U
/* No board drives more S-PWM chips on a line, so a panel that has more is taken to share them out.
 */
#define MAX_SPWM_CLOCKS (32U * DMD_CHIP_OUTPUTS)

const dmd_connector dmd_connectors[DMD_CONNECTOR_COUNT] = {
    {"hub12", "p10", 1, 2, 1, 8},
    {"hub08", "hub08-64x16", 1, 2, 2, 8},
    {"hub75", "hub75-64x32", 3, 3, 2, 16},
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

static dmd_box at_depth(const dmd_probe_series *series, uint32_t lane, uint32_t address,
                        uint32_t depth) {
    return (dmd_box){(int32_t)(series->clocks - 1 - depth),
                     (int32_t)(address * series->lanes + lane), 1, 1};
}

/* The LEDs of one line and address. */
static uint32_t stages_of(const dmd_probe_label *label, uint32_t line_sets) {
    return (uint32_t)(label->width * label->height) / label->addresses / line_sets;
}

/* The sets of lines that the sample is dealt for. */
static uint32_t sample_sets(const dmd_probe_series *series) {
    return series->min_sets == series->max_sets ? series->max_sets : 2;
}

/* Part of one row address: plain to see, and little current. */
static dmd_probe_step stripe(const dmd_probe_series *series, uint32_t line_set, uint32_t address) {
    uint32_t width = (uint32_t)dmd_max((int32_t)stages_of(&series->label, series->min_sets) / 4, 1);
    dmd_box box = at_depth(series, line_set * series->label.color_count, address, width - 1);
    box.width = (int32_t)width;
    box.height = (int32_t)series->label.color_count;
    return (dmd_probe_step){DMD_STEP_AREA, {line_set < series->max_sets ? box : (dmd_box){0}}};
}

/* An output on the second set of lines is paired with one in the first half of the long chain, and
 * one that is past the end of the shortest chain with one on the third set. A panel has just one of
 * them, so one LED lights whichever it is. Returns the step after. */
static dmd_probe_step *add_sample(const dmd_probe_series *series, dmd_probe_step *step,
                                  size_t count) {
    const dmd_probe_label *label = &series->label;
    uint32_t colors = label->color_count;
    uint32_t shortest = stages_of(label, series->max_sets);
    deck lanes = {.count = sample_sets(series) * colors};
    deck addresses = {.count = label->addresses};
    deck stages = {.count = stages_of(label, sample_sets(series))};
    uint32_t random = SAMPLE_SEED;
    for (uint32_t i = 0; i < count; i++, step++) {
        uint32_t lane = deal(&lanes, &random);
        uint32_t address = deal(&addresses, &random);
        uint32_t depth = stages.count - 1 - deal(&stages, &random);
        step->lit[0] = at_depth(series, lane, address, depth);
        if (lane >= series->min_sets * colors) {
            step->lit[1] = at_depth(series, lane - colors, address, stages.count + depth);
        }
        if (shortest > 0 && depth >= shortest) {
            step->lit[2] = at_depth(series, lane + (lane < colors ? 2 : 1) * colors, address,
                                    ((depth - shortest) * 2 + i % 2) % shortest);
        }
    }
    return step;
}

/* From one output, along the lines, the addresses and the clocks. Returns the step after. */
static dmd_probe_step *add_walk(const dmd_probe_series *series, dmd_probe_step *step) {
    for (uint32_t lane = 0; lane < series->lanes; lane++) {
        step++->lit[0] = at_depth(series, lane, 0, 0);
    }
    for (uint32_t address = 1; address < series->label.addresses; address++) {
        step++->lit[0] = at_depth(series, 0, address, 0);
    }
    for (uint32_t depth = 1; depth < stages_of(&series->label, series->min_sets); depth++) {
        step++->lit[0] = at_depth(series, 0, 0, depth);
    }
    return step;
}

/* On a line that every panel has. */
static dmd_probe_step step_at_depth(const dmd_probe_series *series, uint32_t depth) {
    uint32_t random = dmd_hash32(SAMPLE_SEED ^ depth);
    uint32_t lanes = series->min_sets * series->label.color_count;
    return (dmd_probe_step){
        .lit = {at_depth(series, random % lanes, random / lanes % series->label.addresses, depth)}};
}

uint32_t dmd_probe_smallest_block(uint32_t stages) {
    uint32_t size = 1;
    while (stages % size != 0 || stages / size > DMD_PROBE_MAX_BLOCKS) {
        size++;
    }
    return size;
}

/* One output of each block, and a different one from chip to chip. Returns the step after. */
static dmd_probe_step *add_blocks(const dmd_probe_series *series, dmd_probe_step *step) {
    uint32_t depth = 0;
    for (uint32_t sets = series->max_sets; sets >= series->min_sets; sets--) {
        uint32_t stages = stages_of(&series->label, sets);
        uint32_t size = dmd_probe_smallest_block(stages);
        for (depth -= depth % size; depth < stages; depth += size) {
            *step++ = step_at_depth(series, depth + depth / DMD_CHIP_OUTPUTS % size);
        }
    }
    return step;
}

static uint32_t whole_chips(uint32_t outputs) {
    return (outputs + DMD_CHIP_OUTPUTS - 1) / DMD_CHIP_OUTPUTS * DMD_CHIP_OUTPUTS;
}

/* Outputs are left over where a row of pixels does not fill its chips. */
static uint32_t longest_chain(const dmd_probe_label *label, uint32_t line_sets) {
    uint32_t stages = stages_of(label, line_sets);
    uint32_t row = stages % (uint32_t)label->width == 0 ? (uint32_t)label->width : stages;
    uint32_t least = label->clocks > stages && !label->walk ? label->clocks : stages;
    if (label->walk || row % DMD_CHIP_OUTPUTS == 0 || row < DMD_CHIP_OUTPUTS) {
        return least;
    }
    uint32_t thinnest = row / MIN_USED_OUTPUTS * DMD_CHIP_OUTPUTS;
    uint32_t chain = stages / row * (thinnest > whole_chips(row) ? thinnest : whole_chips(row));
    return (uint32_t)dmd_clamp((int32_t)chain, (int32_t)least, DMD_MAX_PANEL_SIDE);
}

/* Each output of a chip, and then each output of the chain. Of a long chain it takes what leaves
 * each step a program of its own, but at least one row of pixels. Returns the step after. */
static dmd_probe_step *add_outputs(dmd_probe_series *series, dmd_probe_step *step) {
    const dmd_probe_label *label = &series->label;
    series->each_chip_step = (size_t)(step - series->steps);
    for (uint32_t depth = 0; depth < DMD_CHIP_OUTPUTS; depth++) {
        *step = step_at_depth(series, depth % series->clocks);
        step++->kind = DMD_STEP_EACH_CHIP;
    }
    uint32_t needed = label->clocks != 0 ? label->clocks : whole_chips((uint32_t)label->width);
    for (uint32_t depth = 0; depth < longest_chain(label, sample_sets(series)) &&
                             (depth < needed || step - series->steps < DMD_MAX_PROGRAMS - 1);
         depth++) {
        *step++ = step_at_depth(series, depth);
    }
    return step;
}

/* The steps that only an unusual panel is asked about. Returns the step after. */
static dmd_probe_step *add_rare_steps(dmd_probe_series *series, dmd_probe_step *step) {
    const dmd_probe_label *label = &series->label;
    uint32_t sets = sample_sets(series);
    if (series->max_sets > sets) {
        *step++ = stripe(series, sets, 0);
        *step++ = stripe(series, sets, label->addresses - 1);
    }
    return longest_chain(label, sets) > stages_of(label, sets) ? add_outputs(series, step)
                                                               : add_blocks(series, step);
}

/* Many boards have six data lines, so a third set is tried only where two could not share the
 * panel's rows. */
static void choose_lines(dmd_probe_series *series) {
    const dmd_probe_label *label = &series->label;
    uint32_t height = (uint32_t)label->height;
    bool may_split = stages_of(label, 1) % 2 == 0 && height > label->addresses;
    series->min_sets = 1;
    series->max_sets = may_split ? label->connector->line_sets : 1;
    if (label->line_sets != 0) {
        series->min_sets = series->max_sets = label->line_sets;
    } else if (series->max_sets == 2 && !label->walk && !label->six_lines &&
               height % (6 * label->addresses) == 3 * label->addresses) {
        series->max_sets = 3;
    }
    if (dmd_probe_is_spwm(label) && series->min_sets < series->max_sets &&
        stages_of(label, 1) > MAX_SPWM_CLOCKS) {
        series->min_sets = 2;
    }
    series->lanes = series->max_sets * label->color_count;
    series->clocks = (uint32_t)dmd_max((int32_t)stages_of(label, series->min_sets),
                                       (int32_t)longest_chain(label, sample_sets(series)));
    series->clocks = dmd_probe_is_spwm(label) ? whole_chips(series->clocks) : series->clocks;
}

static bool check_label(const dmd_probe_label *label, dmd_diag *diag) {
    uint32_t pixels = (uint32_t)(label->width * label->height);
    if (pixels % label->addresses != 0 || pixels / label->addresses < 2) {
        dmd_error(diag, (dmd_place){0}, "a panel of %dx%d cannot have a scan of 1/%u", label->width,
                  label->height, label->addresses);
        dmd_hint(diag, "the scan divides the height; a label such as P10-3216-4S means 1/4");
        return false;
    }
    uint32_t sets = label->line_sets != 0 ? label->line_sets : 1;
    if (pixels / label->addresses % sets != 0) {
        return dmd_error(diag, (dmd_place){0}, "%u sets of lines cannot share %dx%d at 1/%u", sets,
                         label->width, label->height, label->addresses);
    }
    uint32_t most = label->walk ? DMD_PROBE_MAX_CLOCKS : DMD_MAX_PANEL_SIDE;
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
    choose_lines(out);
    dmd_probe_step *steps = dmd_arena_alloc(context->arena, MAX_STEPS, sizeof *steps);
    if (steps == NULL) {
        return false;
    }
    /* Two steps that light nothing tell the polarity, and two tell whether there is a second set of
     * lines, so that one wrong answer decides neither. */
    steps[0].kind = steps[2].kind = DMD_STEP_AREA;
    steps[DMD_PROBE_LIFE_STEP] = stripe(out, 0, 0);
    steps[DMD_PROBE_AREA_STEPS - 2] = stripe(out, 1, 0);
    steps[DMD_PROBE_AREA_STEPS - 1] = stripe(out, 1, label->addresses - 1);
    out->steps = steps;
    steps += DMD_PROBE_AREA_STEPS;
    steps = label->walk ? add_sample(out, add_walk(out, steps), DMD_PROBE_WALK_CHECKS)
                        : add_rare_steps(out, add_sample(out, steps, SAMPLE_STEPS));
    out->step_count = (size_t)(steps - out->steps);
    return true;
}

dmd_probe_shape dmd_probe_shape_of(const dmd_probe_series *series, uint32_t line_sets) {
    const dmd_probe_label *label = &series->label;
    uint32_t stages = stages_of(label, line_sets);
    uint32_t longest = series->each_chip_step != 0 ? longest_chain(label, line_sets) : stages;
    return (dmd_probe_shape){.width = label->width,
                             .height = label->height,
                             .color_count = label->color_count,
                             .lanes = label->color_count * line_sets,
                             .addresses = label->addresses,
                             .stages = stages,
                             .max_chain = longest < series->clocks ? longest : series->clocks};
}

bool dmd_probe_step_box(const dmd_probe_step *step, size_t index, dmd_box *out) {
    if (step->kind == DMD_STEP_EACH_CHIP) {
        *out = step->lit[0];
        out->x -= (int32_t)(index * DMD_CHIP_OUTPUTS);
        return out->x >= 0;
    }
    for (size_t i = 0; i < DMD_COUNT(step->lit); i++) {
        *out = step->lit[i];
        if (out->width > 0 && index-- == 0) {
            return true;
        }
    }
    return false;
}

size_t dmd_probe_step_outputs(const dmd_probe_series *series, size_t step,
                              const dmd_probe_shape *shape, uint32_t chain, dmd_cell *first) {
    int32_t lost_clocks = (int32_t)(series->clocks - chain);
    size_t count = 0;
    dmd_box box;
    for (size_t i = 0; dmd_probe_step_box(&series->steps[step], i, &box); i++) {
        uint32_t lane = (uint32_t)box.y % series->lanes;
        if (lane < shape->lanes && box.x + box.width > lost_clocks && count++ == 0) {
            *first = (dmd_cell){(uint8_t)lane, (uint8_t)((uint32_t)box.y / series->lanes),
                                (uint16_t)dmd_max(box.x - lost_clocks, 0)};
        }
    }
    return count;
}

bool dmd_probe_step_output(const dmd_probe_series *series, size_t step,
                           const dmd_probe_shape *shape, dmd_cell *out) {
    return dmd_probe_step_outputs(series, step, shape, shape->stages, out) > 0;
}
