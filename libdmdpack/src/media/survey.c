/* Scans a grid of rows and columns. Each is read at the picture's own resolution, so that a
 * hairline keeps its true colour. */
#include "media/survey.h"

#define MAX_PAIRS 32768U
#define LINES_PER_PX 2
/* A smaller change is rounding. */
#define MIN_EDGE 5
/* An edge goes on while each step is at least this fraction of its steepest. */
#define EDGE_TAIL 5

/* The source pixels to one of the display; 1 for a picture that is enlarged. */
static int32_t shrinkage(const dmd_fit_span *span) {
    return dmd_max((int32_t)(span->source / span->scaled), 1);
}

static int32_t grid_step(const dmd_fit_span *span) {
    return dmd_max(shrinkage(span) / LINES_PER_PX, 1);
}

dmd_survey *dmd_survey_new(dmd_arena *arena, dmd_curve curve, const dmd_fit_plan *plan) {
    size_t longest = (size_t)dmd_max((int32_t)plan->x.source, (int32_t)plan->y.source);
    dmd_survey *survey = dmd_arena_alloc(arena, 1, sizeof *survey);
    if (!survey) {
        return NULL;
    }
    for (int value = 0; value <= DMD_FULL_SHADE; value++) {
        survey->lights[value] = dmd_curve_to_light(curve, (double)value / DMD_FULL_SHADE);
    }
    for (uint32_t light = 1, value = 0; light <= DMD_FULL_LIGHT; light++) {
        while (value < DMD_FULL_SHADE &&
               2 * light > (uint32_t)survey->lights[value] + survey->lights[value + 1]) {
            value++;
        }
        survey->values[light] = (uint8_t)value;
    }
    survey->lines_per_px = shrinkage(&plan->y) / grid_step(&plan->y);
    survey->pairs = dmd_arena_alloc(arena, MAX_PAIRS, sizeof *survey->pairs);
    survey->line = dmd_arena_alloc(arena, longest, sizeof *survey->line);
    return survey->pairs && survey->line ? survey : NULL;
}

/* Reservoir sampling: every pair has the same chance of being kept. */
static void add_pair(dmd_survey *survey, dmd_shade a, dmd_shade b, dmd_pair_kind kind) {
    uint64_t slot = survey->seen++;
    if (survey->count < MAX_PAIRS) {
        survey->count++;
    } else {
        slot = dmd_hash32((uint32_t)slot) % survey->seen;
    }
    if (slot < MAX_PAIRS) {
        survey->pairs[slot] = (dmd_shade_pair){a, b, (uint8_t)kind};
    }
}

/* The change from `from[0]` to `from[1]`, measured along that from `along[0]` to `along[1]`. */
static int32_t step_along(const dmd_shade *from, const dmd_shade *along) {
    int32_t product = 0;
    for (int i = 0; i < DMD_SHADE_CHANNELS; i++) {
        product += (from[1].channels[i] - from[0].channels[i]) *
                   (along[1].channels[i] - along[0].channels[i]);
    }
    return product;
}

/* Edges of like contrast that follow each other within half a pixel of the display. */
typedef struct {
    int32_t count, last_at, contrast;
} edge_run;

/* The first two may be the sides of a hairline. */
static dmd_pair_kind extend_run(edge_run *run, int32_t at, int32_t contrast, int32_t pixel) {
    bool follows = 2 * (at - run->last_at) <= pixel && 3 * contrast > 2 * run->contrast &&
                   3 * run->contrast > 2 * contrast;
    *run = (edge_run){follows ? run->count + 1 : 1, at, contrast};
    return run->count > 2 ? DMD_PAIR_TEXTURE : DMD_PAIR_EDGE;
}

/* An edge is a steepest step with the lesser ones beside it. A slope that goes on for `reach`
 * pixels is a gradient. */
static void find_edges(dmd_survey *survey, int32_t length, int32_t pixel) {
    int32_t reach = 2 * pixel + 1;
    edge_run run = {0};
    const dmd_shade *line = survey->line;
    for (int32_t at = 0; at + 1 < length; at++) {
        const dmd_shade *step = line + at;
        int32_t steepest = step_along(step, step);
        if (steepest == 0 || (at > 0 && step_along(step - 1, step) >= steepest) ||
            (at + 2 < length && step_along(step + 1, step) > steepest)) {
            continue;
        }
        int32_t first = at;
        int32_t last = at + 1;
        while (first > 0 && at - first < reach &&
               step_along(line + first - 1, step) * EDGE_TAIL > steepest) {
            first--;
        }
        while (last + 1 < length && last - at <= reach &&
               step_along(line + last, step) * EDGE_TAIL > steepest) {
            last++;
        }
        int32_t contrast = dmd_shade_distance(line[first], line[last]);
        if (at - first < reach && last - at <= reach && contrast >= MIN_EDGE) {
            add_pair(survey, line[first], line[last], extend_run(&run, at, contrast, pixel));
            at = last - 1;
        }
    }
}

static void add_neighbors(dmd_survey *survey, const dmd_canvas *frame, int32_t y, int32_t across,
                          int32_t down) {
    for (int32_t x = across / 2; x < frame->width; x += across) {
        dmd_shade here = survey->line[x];
        dmd_shade right = survey->line[dmd_min(x + across, frame->width - 1)];
        dmd_shade below = dmd_shade_at(survey, frame, x, dmd_min(y + down, frame->height - 1));
        bool rim =
            x < across || y < down || x + across >= frame->width || y + down >= frame->height;
        add_pair(survey, here,
                 dmd_shade_distance(here, right) > dmd_shade_distance(here, below) ? right : below,
                 rim ? DMD_PAIR_RIM : DMD_PAIR_NEIGHBORS);
    }
}

void dmd_shades_of_row(const dmd_survey *survey, const dmd_canvas *frame, int32_t y,
                       dmd_shade *shades) {
    const int32_t width = frame->width;
    const uint8_t *values = survey->values;
    const uint16_t *red = dmd_canvas_row(frame, DMD_RED, y);
    const uint16_t *green = dmd_canvas_row(frame, DMD_GREEN, y);
    const uint16_t *blue = dmd_canvas_row(frame, DMD_BLUE, y);
    const uint16_t *alpha = frame->planes[DMD_ALPHA] ? dmd_canvas_row(frame, DMD_ALPHA, y) : NULL;
    for (int32_t x = 0; x < width; x++) {
        shades[x] = (dmd_shade){{values[red[x]], values[green[x]], values[blue[x]],
                                 alpha ? (uint8_t)(alpha[x] >> 8) : DMD_FULL_SHADE}};
    }
}

void dmd_survey_add(dmd_survey *survey, const dmd_fit_plan *plan, const dmd_canvas *frame) {
    int32_t across = grid_step(&plan->x);
    int32_t down = grid_step(&plan->y);
    survey->frames++;
    for (int32_t y = down / 2; y < frame->height; y += down) {
        dmd_shades_of_row(survey, frame, y, survey->line);
        find_edges(survey, frame->width, shrinkage(&plan->x));
        add_neighbors(survey, frame, y, across, down);
    }
    for (int32_t x = across / 2; x < frame->width; x += across) {
        for (int32_t y = 0; y < frame->height; y++) {
            survey->line[y] = dmd_shade_at(survey, frame, x, y);
        }
        find_edges(survey, frame->height, shrinkage(&plan->y));
    }
}
