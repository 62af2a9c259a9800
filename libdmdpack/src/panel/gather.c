/* Finds the runs of a tile, and copies samples along them. */
#include "panel/gather.h"

#include "panel/drivers.h"
#include "panel/kernels.h"

#include <stdlib.h>
#include <string.h>

/* Panels that weave rows or colours clock by clock have their long runs at a spacing of 2 to 4. */
#define MAX_SPACING 4U
/* Runs of this mean length are good enough to look no further. */
#define GOOD_RUN 8U
/* The samples in 64 bits. */
#define QUAD 4U

/* A sample of a panel or of the tile's box. */
typedef struct {
    uint16_t x, y;
    uint8_t channel; /* on a panel, which LED of its pixel */
    bool present;
} sample;

typedef struct {
    uint32_t key; /* the picture's order */
    uint32_t word;
} ranked_word;

typedef struct {
    const dmd_wall *wall;
    const dmd_tile *tile;
    const dmd_gather *gather;
    sample *leds;       /* one panel's, for each address, lane and stage */
    sample *lane;       /* for each position */
    ranked_word *ranks; /* for each position */
} planner;

static dmd_box tile_box(const dmd_wall *wall, const dmd_tile *tile) {
    bool whole = !wall->profile->no_output;
    return whole ? (dmd_box){0, 0, wall->width, wall->height}
                 : dmd_wall_panel_box(wall, tile->panels);
}

static bool lies_sideways(const dmd_wall *wall) {
    size_t count = 0;
    for (size_t i = 0; i < wall->panel_count; i++) {
        count += (wall->panels[i].turns + wall->turns) % 2;
    }
    return 2 * count > wall->panel_count;
}

static sample *lane_leds(const planner *plan, uint32_t address, uint32_t lane) {
    return plan->leds +
           (size_t)(address * plan->wall->drive.lanes + lane) * plan->wall->profile->stages;
}

static void invert_map(const planner *plan) {
    const dmd_profile *profile = plan->wall->profile;
    for (int32_t y = 0; y < profile->height; y++) {
        for (int32_t x = 0; x < profile->width; x++) {
            for (uint32_t c = 0; c < profile->color_count; c++) {
                dmd_cell cell = dmd_profile_cell(profile, x, y, c);
                if (cell.lane != DMD_NO_LANE) {
                    lane_leds(plan, cell.address, cell.lane)[cell.stage] =
                        (sample){(uint16_t)x, (uint16_t)y, (uint8_t)c, true};
                }
            }
        }
    }
}

static sample locate(const planner *plan, const dmd_placement *panel, sample led) {
    dmd_point point = dmd_wall_locate(plan->wall, panel, led.x, led.y);
    point = (dmd_point){point.x - plan->gather->box.x, point.y - plan->gather->box.y};
    led.x = (uint16_t)(plan->gather->transposed ? point.y : point.x);
    led.y = (uint16_t)(plan->gather->transposed ? point.x : point.y);
    led.channel = dmd_wall_channel(plan->wall, panel, led.channel);
    return led;
}

static size_t row_fields(const dmd_drive *drive) {
    return (size_t)drive->row_bytes * 8 / drive->field_bits;
}

static void list_fields(const planner *plan, const sample *leds) {
    const dmd_drive *drive = &plan->wall->drive;
    const dmd_family *family = dmd_family_of(drive);
    size_t padding = row_fields(drive) - drive->clocks;
    size_t stage = 0;
    for (size_t panel = plan->tile->panel_count; panel-- > 0;) {
        for (size_t i = 0; i < plan->wall->profile->stages; i++, stage++) {
            size_t headers = (stage / family->chip_stages + 1) * family->header_clocks;
            plan->lane[padding + headers + stage] =
                locate(plan, &plan->tile->panels[panel], leds[i]);
        }
    }
}

static int compare_ranks(const void *first, const void *second) {
    const ranked_word *a = first;
    const ranked_word *b = second;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    return a->word < b->word ? -1 : a->word > b->word;
}

/* Orders the words of an address by where the first lane that has an LED there finds it. */
static void order_words(const planner *plan, uint32_t address, uint32_t *order) {
    size_t count = plan->gather->positions;
    for (uint32_t word = 0; word < count; word++) {
        plan->ranks[word] = (ranked_word){UINT32_MAX, word};
        for (uint32_t lane = 0; lane < plan->wall->drive.lanes; lane++) {
            sample led = locate(plan, plan->tile->panels, lane_leds(plan, address, lane)[word]);
            if (led.present) {
                plan->ranks[word].key = (uint32_t)led.y << 16 | led.x;
                break;
            }
        }
    }
    qsort(plan->ranks, count, sizeof *plan->ranks, compare_ranks);
    for (size_t i = 0; i < count; i++) {
        order[i] = plan->ranks[i].word;
    }
}

static dmd_run longest_run(const planner *plan, size_t position, size_t spacing) {
    sample last = plan->lane[position];
    dmd_run run = {(uint32_t)position, last.x, last.y, 1, 0, 1, last.channel, (uint8_t)spacing};
    for (position += spacing; position < plan->gather->positions; position += spacing) {
        sample next = plan->lane[position];
        int16_t step_x = (int16_t)(next.x - last.x);
        int16_t step_y = (int16_t)(next.y - last.y);
        /* No LED comes twice, so a run is no longer than the wall's side and its length fits. */
        if (!next.present || next.channel != run.channel ||
            (run.length > 1 && (step_x != run.step_x || step_y != run.step_y))) {
            break;
        }
        run.step_x = step_x;
        run.step_y = step_y;
        run.length++;
        last = next;
    }
    return run;
}

/* Counts the runs at one spacing, and writes them unless `runs` is NULL. */
static uint32_t find_runs(const planner *plan, size_t spacing, dmd_run *runs) {
    uint32_t count = 0;
    for (size_t phase = 0; phase < spacing; phase++) {
        for (size_t position = phase; position < plan->gather->positions; position += spacing) {
            if (plan->lane[position].present) {
                dmd_run run = longest_run(plan, position, spacing);
                position += (run.length - 1U) * spacing;
                if (runs != NULL) {
                    runs[count] = run;
                }
                count++;
            }
        }
    }
    return count;
}

static bool plan_lane(dmd_arena *arena, const planner *plan, dmd_lane_runs *out) {
    size_t positions = plan->gather->positions;
    size_t best = 1;
    out->run_count = find_runs(plan, best, NULL);
    for (size_t spacing = 2; spacing <= MAX_SPACING && out->run_count * GOOD_RUN > positions;
         spacing++) {
        uint32_t count = find_runs(plan, spacing, NULL);
        /* Spaced runs are copied one sample at a time, so they must be far fewer. */
        if (count * 2 < out->run_count) {
            out->run_count = count;
            best = spacing;
        }
    }
    dmd_run *runs = dmd_arena_alloc(arena, out->run_count + 1, sizeof *runs);
    if (runs == NULL) {
        return false;
    }
    find_runs(plan, best, runs);
    for (size_t i = 0; i < positions; i++) {
        out->has_gaps |= !plan->lane[i].present;
    }
    out->runs = runs;
    out->in_place = runs->length == positions && runs->step_x == 1 && runs->step_y == 0;
    return true;
}

static bool plan_lanes(dmd_arena *arena, const planner *plan, dmd_lane_runs *lanes,
                       uint32_t *order) {
    const dmd_drive *drive = &plan->wall->drive;
    size_t positions = plan->gather->positions;
    invert_map(plan);
    for (uint32_t address = 0; address < drive->addresses; address++) {
        uint32_t *words = order != NULL ? order + address * positions : NULL;
        if (words != NULL) {
            order_words(plan, address, words);
        }
        for (uint32_t lane = 0; lane < drive->lanes; lane++) {
            const sample *leds = lane_leds(plan, address, lane);
            for (size_t i = 0; words != NULL && i < positions; i++) {
                plan->lane[i] = locate(plan, plan->tile->panels, leds[words[i]]);
            }
            if (words == NULL) {
                list_fields(plan, leds);
            }
            if (!plan_lane(arena, plan, lanes++)) {
                return false;
            }
        }
    }
    return true;
}

bool dmd_gather_new(dmd_arena *arena, const dmd_wall *wall, const dmd_tile *tile, dmd_gather *out) {
    const dmd_drive *drive = &wall->drive;
    bool words = dmd_family_stores_words(dmd_family_of(&wall->drive));
    size_t blocks = DMD_DIVIDE_UP(row_fields(drive), DMD_PLANE_BLOCK);
    size_t positions = words ? wall->profile->stages : blocks * DMD_PLANE_BLOCK;
    size_t lane_count = (size_t)drive->addresses * drive->lanes;
    dmd_lane_runs *lanes = dmd_arena_alloc(arena, lane_count, sizeof *lanes);
    uint32_t *order =
        words ? dmd_arena_alloc(arena, drive->addresses * positions, sizeof *order) : NULL;
    *out = (dmd_gather){tile_box(wall, tile), lies_sideways(wall), positions, lanes, order};
    planner plan = {wall,
                    tile,
                    out,
                    calloc(lane_count * wall->profile->stages, sizeof(sample)),
                    calloc(positions, sizeof(sample)),
                    calloc(wall->profile->stages, sizeof(ranked_word))};
    bool made = lanes != NULL && (order != NULL || !words) && plan.leds != NULL &&
                plan.lane != NULL && plan.ranks != NULL && plan_lanes(arena, &plan, lanes, order);
    free(plan.leds);
    free(plan.lane);
    free(plan.ranks);
    return made;
}

static inline void copy_quad_reversed(uint16_t *to, const uint16_t *last) {
    const uint64_t even_samples = 0x0000FFFF0000FFFFU;
    uint64_t quad;
    memcpy(&quad, last - (QUAD - 1), sizeof quad);
    quad = quad << 32 | quad >> 32;
    quad = (quad & even_samples) << 16 | (quad >> 16 & even_samples);
    memcpy(to, &quad, sizeof quad);
}

static inline void copy_run(const dmd_run *run, const uint16_t *restrict from, ptrdiff_t step,
                            uint16_t *restrict to) {
    size_t length = run->length;
    size_t spacing = run->spacing;
    if (spacing == 1 && step == 1 && length == 2 * QUAD) {
        memcpy(to, from, 2 * QUAD * sizeof *to);
    } else if (spacing == 1 && step == 1 && length == QUAD) {
        memcpy(to, from, QUAD * sizeof *to);
    } else if (spacing == 1 && step == 1) {
        memcpy(to, from, length * sizeof *to);
    } else if (spacing == 1 && step == -1 && length % QUAD == 0) {
        for (size_t i = 0; i < length; i += QUAD) {
            copy_quad_reversed(to + i, from - i);
        }
    } else {
        for (size_t i = 0; i < length; i++) {
            to[i * spacing] = from[(ptrdiff_t)i * step];
        }
    }
}

const uint16_t *dmd_gather_lane(const dmd_gather *gather, const dmd_lane_runs *lane,
                                const dmd_canvas *canvas, uint16_t *spare) {
    const dmd_run *run = lane->runs;
    if (lane->in_place) {
        return dmd_canvas_row(canvas, run->channel, run->y) + run->x;
    }
    if (lane->has_gaps) {
        memset(spare, 0, gather->positions * sizeof *spare);
    }
    for (const dmd_run *end = run + lane->run_count; run < end; run++) {
        copy_run(run, dmd_canvas_row(canvas, run->channel, run->y) + run->x,
                 (ptrdiff_t)run->step_y * canvas->stride + run->step_x, spare + run->position);
    }
    return spare;
}
