/* A depth-first search. Any digit splits into digits of prime radix, so it tries only those, from
 * the least significant of the lane to the most significant of the address. A wrong digit rarely
 * agrees with more than a few sightings, so the tree is hardly wider than its answers. */
#include "probe/search.h"

#include "base/numbers.h"

#include <string.h>

/* Real panels take a few hundred. */
#define MAX_NODES 20000U

enum {
    LANE,
    STAGE,
    ADDRESS,
    NUMBERS,
    MAX_DIGITS = 24, /* in all: DMD_PROBE_MAX_SIDE takes 8 on each axis */
    MAX_FLIPS = 48,  /* no side has more than 20 divisors */
};

static const uint8_t color_orders[][DMD_COLOR_CHANNELS] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                                           {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};

typedef struct {
    uint8_t axis;
    uint16_t step;
} cut;

typedef struct {
    dmd_arena *arena;
    const dmd_probe_shape *shape;
    const dmd_sighting *sightings;
    size_t count;
    uint32_t sizes[DMD_AXES], ranges[NUMBERS];
    cut cuts[MAX_FLIPS]; /* no flip, then every place where a digit or a flip may start */
    size_t cut_count;
    bool flips;
    const uint8_t *colors;
    uint32_t coordinates[DMD_MAX_SIGHTINGS][DMD_AXES];
    dmd_digit digits[MAX_DIGITS];
    uint8_t numbers[MAX_DIGITS]; /* that each belongs to */
    dmd_map_number trial;
    dmd_sight *leds;
    uint32_t nodes;
    dmd_map_fits *found;
} search;

typedef struct {
    size_t depth;
    uint32_t number;
    uint32_t worth; /* of the next digit in that number */
    uint32_t address_offset;
    uint64_t missed; /* bit n: the map disagrees with sighting n */
    uint32_t tolerance;
} branch;

static bool continues(dmd_digit high, dmd_digit low) {
    return high.axis == low.axis && high.step == low.step * low.radix && high.down == low.down &&
           high.flip_step == low.flip_step && high.flip_axis == low.flip_axis;
}

/* Appends the parts of an axis that no digit has taken, the highest first. */
static void add_rest(const search *job, size_t depth, uint8_t axis, dmd_map_number *out) {
    for (uint32_t end = job->sizes[axis]; end > 1;) {
        dmd_digit below = {.step = 1, .radix = 1};
        for (size_t i = 0; i < depth; i++) {
            dmd_digit digit = job->digits[i];
            below =
                digit.axis == axis && digit.step < end && digit.step >= below.step ? digit : below;
        }
        uint16_t step = (uint16_t)(below.step * below.radix);
        if (step < end) {
            out->digits[out->count++] =
                (dmd_digit){.axis = axis, .step = step, .radix = (uint16_t)(end / step)};
        }
        end = below.step;
    }
}

static dmd_map_fit assemble(const search *job, branch at) {
    dmd_map_fit fit = {.address_offset = at.address_offset};
    dmd_map_number *numbers[] = {
        [LANE] = &fit.lane, [STAGE] = &fit.stage, [ADDRESS] = &fit.address};
    memcpy(fit.colors, job->colors, sizeof fit.colors);
    for (size_t i = at.depth; i-- > 0;) {
        dmd_map_number *number = numbers[job->numbers[i]];
        dmd_digit digit = job->digits[i];
        if (number->count > 0 && continues(number->digits[number->count - 1], digit)) {
            digit.radix = (uint16_t)(digit.radix * number->digits[--number->count].radix);
        }
        number->digits[number->count++] = digit;
    }
    for (uint8_t axis = DMD_AXES; axis-- > 0;) {
        add_rest(job, at.depth, axis, &fit.stage);
    }
    return fit;
}

uint32_t dmd_map_clutter(const dmd_map_fit *fit) {
    const dmd_map_number *numbers[] = {&fit->lane, &fit->address, &fit->stage};
    uint32_t total = fit->address_offset != 0 ? 8 : 0;
    for (size_t n = 0; n < DMD_COUNT(numbers); n++) {
        for (size_t i = 0; i < numbers[n]->count; i++) {
            dmd_digit digit = numbers[n]->digits[i];
            total += 4U + (digit.flip_step != 0 ? 4U : 0U) +
                     (digit.down ? 1U + (digit.axis == DMD_AXIS_COLOR) : 0U);
        }
    }
    return total;
}

static void find_coordinates(const uint8_t *colors, dmd_seen_led led, uint32_t out[DMD_AXES]) {
    const uint8_t *place = memchr(colors, (int)led.channel, DMD_COLOR_CHANNELS);
    out[DMD_AXIS_X] = (uint32_t)led.x;
    out[DMD_AXIS_Y] = (uint32_t)led.y;
    out[DMD_AXIS_COLOR] = (uint32_t)(place - colors);
}

dmd_cell dmd_map_cell(const dmd_probe_shape *shape, const dmd_map_fit *fit, dmd_seen_led led) {
    uint32_t at[DMD_AXES];
    find_coordinates(fit->colors, led, at);
    uint32_t address = dmd_map_number_value(&fit->address, at) + fit->address_offset;
    return (dmd_cell){(uint8_t)dmd_map_number_value(&fit->lane, at),
                      (uint8_t)(address % shape->addresses),
                      (uint16_t)dmd_map_number_value(&fit->stage, at)};
}

bool dmd_map_wire(const dmd_probe_shape *shape, const dmd_map_fit *fit, dmd_sight *leds) {
    size_t count = dmd_probe_output_count(shape);
    memset(leds, UINT8_MAX, count * sizeof *leds);
    for (dmd_sight i = 0; i < count; i++) {
        dmd_cell cell = dmd_map_cell(shape, fit, dmd_sight_led(shape, i));
        dmd_sight *output = &leds[dmd_probe_output_index(shape, cell)];
        if (*output != DMD_SIGHT_NONE) {
            return false;
        }
        *output = i;
    }
    return true;
}

static void keep(search *job, dmd_map_fit fit) {
    dmd_map_fits *found = job->found;
    size_t count = dmd_probe_output_count(job->shape);
    if (job->leds == NULL || !dmd_map_wire(job->shape, &fit, job->leds)) {
        return;
    }
    for (size_t i = 0; i < found->count; i++) {
        if (memcmp(found->fits[i].leds, job->leds, count * sizeof *job->leds) == 0) {
            fit.leds = found->fits[i].leds;
            found->fits[i] =
                dmd_map_clutter(&fit) < dmd_map_clutter(&found->fits[i]) ? fit : found->fits[i];
            return;
        }
    }
    found->too_many = found->count == DMD_MAX_FITS;
    if (!found->too_many) {
        fit.leds = job->leds;
        found->fits[found->count++] = fit;
        job->leds = dmd_arena_alloc(job->arena, count, sizeof *job->leds);
    }
}

/* The digits of an axis must nest, each starting at a multiple of where a lower one ends. */
static bool has_room(const search *job, size_t depth, cut start, uint32_t radix) {
    uint32_t end = start.step * radix;
    bool room = job->sizes[start.axis] % end == 0;
    for (size_t i = 0; room && i < depth; i++) {
        dmd_digit other = job->digits[i];
        room = other.axis != start.axis || other.step % end == 0 ||
               start.step % (other.step * other.radix) == 0;
    }
    return room;
}

static bool agrees(search *job, dmd_digit digit, branch *at) {
    job->trial.digits[0] = digit;
    for (size_t i = 0; i < job->count; i++) {
        const dmd_sighting *seen = &job->sightings[i];
        const uint32_t values[] = {[LANE] = seen->output.lane,
                                   [STAGE] = seen->output.stage,
                                   [ADDRESS] = seen->output.address + job->ranges[ADDRESS] -
                                               at->address_offset};
        if ((at->missed >> i & 1) || dmd_map_number_value(&job->trial, job->coordinates[i]) ==
                                         values[at->number] / at->worth % digit.radix) {
            continue;
        }
        if (seen->weight > at->tolerance) {
            return false;
        }
        at->tolerance -= seen->weight;
        at->missed |= UINT64_C(1) << i;
    }
    return true;
}

static void descend(search *job, branch at);

/* NOLINTBEGIN(misc-no-recursion): no deeper than MAX_DIGITS and the three numbers */
static void try_digit(search *job, branch at, cut start, uint32_t radix) {
    for (size_t i = 0; i < 2 * (job->flips ? job->cut_count : 1); i++) {
        cut flip = job->cuts[i / 2];
        dmd_digit digit = {start.axis, start.step, (uint16_t)radix, i % 2, flip.axis, flip.step};
        branch next = at;
        if ((flip.axis != start.axis || flip.step != start.step) && agrees(job, digit, &next)) {
            job->digits[next.depth] = digit;
            job->numbers[next.depth++] = (uint8_t)at.number;
            next.worth *= radix;
            descend(job, next);
        }
    }
}

static void next_number(search *job, branch at) {
    if (at.number == ADDRESS) {
        keep(job, assemble(job, at));
        return;
    }
    at.number++;
    at.worth = 1;
    uint32_t offsets = at.number == ADDRESS ? job->ranges[ADDRESS] : 1;
    for (; at.address_offset < offsets; at.address_offset++) {
        descend(job, at);
    }
}

static void descend(search *job, branch at) {
    if (job->found->too_many || ++job->nodes > MAX_NODES) {
        job->found->too_many = true;
        return;
    }
    uint32_t left = job->ranges[at.number] / at.worth;
    if (left == 1) {
        next_number(job, at);
    }
    for (uint32_t prime = 2; left > 1; prime++) {
        for (size_t i = 1; left % prime == 0 && i < job->cut_count; i++) {
            if (has_room(job, at.depth, job->cuts[i], prime)) {
                try_digit(job, at, job->cuts[i], prime);
            }
        }
        while (left % prime == 0) {
            left /= prime;
        }
    }
}
/* NOLINTEND(misc-no-recursion) */

static void list_cuts(search *job) {
    job->cut_count = 1;
    for (uint32_t axis = 0; axis < DMD_AXES; axis++) {
        for (uint32_t step = 1; step < job->sizes[axis]; step++) {
            if (job->sizes[axis] % step == 0) {
                job->cuts[job->cut_count++] = (cut){(uint8_t)axis, (uint16_t)step};
            }
        }
    }
}

static void take_colors(search *job, const uint8_t *colors) {
    job->colors = colors;
    for (size_t i = 0; i < job->count; i++) {
        find_coordinates(colors, job->sightings[i].led, job->coordinates[i]);
    }
}

/* With `stages` 1, no digit is tried for the stage, and none is flipped. */
static const dmd_map_fits *find_fits(dmd_arena *arena, const dmd_probe_shape *shape,
                                     uint32_t stages, const dmd_sighting *sightings, size_t count,
                                     uint32_t tolerance) {
    static const size_t order_counts[] = {0, 1, 2, DMD_COUNT(color_orders)};
    search job = {
        .arena = arena,
        .shape = shape,
        .sightings = sightings,
        .count = count,
        .sizes = {(uint32_t)shape->width, (uint32_t)shape->height, shape->color_count},
        .ranges = {[LANE] = shape->lanes, [STAGE] = stages, [ADDRESS] = shape->addresses},
        .flips = stages == shape->stages,
        .trial = {.count = 1},
        .leds = dmd_arena_alloc(arena, dmd_probe_output_count(shape), sizeof(dmd_sight)),
        .found = dmd_arena_alloc(arena, 1, sizeof(dmd_map_fits)),
    };
    list_cuts(&job);
    for (size_t i = 0; job.found != NULL && i < order_counts[shape->color_count]; i++) {
        take_colors(&job, color_orders[i]);
        descend(&job, (branch){.worth = 1, .tolerance = tolerance});
    }
    return dmd_arena_exhausted(arena) ? NULL : job.found;
}

const dmd_map_fits *dmd_map_search(dmd_arena *arena, const dmd_probe_shape *shape,
                                   const dmd_sighting *sightings, size_t count,
                                   uint32_t tolerance) {
    return find_fits(arena, shape, shape->stages, sightings, count, tolerance);
}

const dmd_map_fits *dmd_map_search_rows(dmd_arena *arena, const dmd_probe_shape *shape,
                                        const dmd_sighting *sightings, size_t count,
                                        uint32_t tolerance) {
    return find_fits(arena, shape, 1, sightings, count, tolerance);
}
