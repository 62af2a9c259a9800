/* Scaling with exact integer weights, so that every host gets the same pixels. */
#include "media/fit.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int64_t over, under;
} ratio;

/* The scale for `contain` and `cover`. Going up it is a whole number, to keep pixel art crisp. */
static ratio even_scale(const dmd_fit_box *fit, int64_t width, int64_t height) {
    ratio by_width = {fit->x.size, width};
    ratio by_height = {fit->y.size, height};
    bool width_is_tighter = by_width.over * by_height.under < by_height.over * by_width.under;
    bool covers = fit->mode == DMD_FIT_COVER;
    ratio scale = width_is_tighter != covers ? by_width : by_height;
    if (!covers && fit->x.endless && width > fit->x.size) {
        scale = by_height;
    } else if (!covers && fit->y.endless && height > fit->y.size) {
        scale = by_width;
    }
    if (scale.over > scale.under) {
        scale = (ratio){(scale.over + (covers ? scale.under - 1 : 0)) / scale.under, 1};
    }
    return scale;
}

static dmd_fit_span plan_span(dmd_fit_axis axis, int64_t source, ratio scale) {
    int64_t scaled = (source * scale.over + scale.under / 2) / scale.under;
    dmd_fit_span span = {.source = source, .scaled = scaled > 0 ? scaled : 1};
    span.kept = span.scaled;
    if (span.scaled <= axis.size) {
        span.position = (int32_t)((axis.size - span.scaled) * axis.halves / 2);
    } else if (!axis.endless) {
        span.skipped = (span.scaled - axis.size) * axis.halves / 2;
        span.kept = axis.size;
    }
    return span;
}

dmd_fit_plan dmd_fit_plan_for(const dmd_fit_box *fit, int32_t width, int32_t height) {
    ratio across = {1, 1};
    ratio down = {1, 1};
    if (fit->mode == DMD_FIT_STRETCH) {
        across = (ratio){fit->x.size, width};
        down = (ratio){fit->y.size, height};
    } else if (fit->mode != DMD_FIT_NONE) {
        across = even_scale(fit, width, height);
        down = across;
    }
    return (dmd_fit_plan){plan_span(fit->x, width, across), plan_span(fit->y, height, down)};
}

/* The source pixels under one kept pixel. All but the first and last have the weight `whole`. */
typedef struct {
    int32_t first, last;
    uint32_t first_weight, last_weight, whole;
} footprint;

static footprint footprint_of(const dmd_fit_span *span, int32_t index) {
    int64_t start = (span->skipped + index) * span->source;
    int64_t end = start + span->source;
    if (span->scaled >= span->source) {
        int32_t nearest = (int32_t)((start + end) / (2 * span->scaled));
        return (footprint){nearest, nearest, 1, 1, 1};
    }
    int64_t first = start / span->scaled;
    int64_t last = (end - 1) / span->scaled;
    return (footprint){(int32_t)first, (int32_t)last,
                       (uint32_t)((first + 1) * span->scaled - start),
                       (uint32_t)(end - last * span->scaled), (uint32_t)span->scaled};
}

static uint32_t weight_of(const footprint *under, int32_t index) {
    if (index == under->first) {
        return under->first_weight;
    }
    return index == under->last ? under->last_weight : under->whole;
}

static uint64_t total_weight(const dmd_fit_span *span) {
    return span->scaled >= span->source ? 1 : (uint64_t)span->source;
}

static void sum_rows(const dmd_canvas *source, int plane, footprint rows, uint64_t *sums) {
    memset(sums, 0, (size_t)source->width * sizeof *sums);
    for (int32_t y = rows.first; y <= rows.last; y++) {
        const uint16_t *row = dmd_canvas_row(source, plane, y);
        uint64_t weight = weight_of(&rows, y);
        for (int32_t x = 0; x < source->width; x++) {
            sums[x] += row[x] * weight;
        }
    }
}

static void sum_columns(const uint64_t *sums, const footprint *columns, uint64_t total,
                        uint16_t *row, int32_t width) {
    for (int32_t x = 0; x < width; x++) {
        uint64_t sum = total / 2;
        for (int32_t i = columns[x].first; i <= columns[x].last; i++) {
            sum += sums[i] * weight_of(&columns[x], i);
        }
        row[x] = (uint16_t)(sum / total);
    }
}

bool dmd_fit_apply(const dmd_fit_plan *plan, const dmd_canvas *source, const dmd_canvas *target) {
    dmd_canvas_fill(target, (dmd_light){{0}});
    uint64_t total = total_weight(&plan->x) * total_weight(&plan->y);
    uint64_t *sums = calloc((size_t)source->width, sizeof *sums);
    footprint *columns = calloc((size_t)target->width, sizeof *columns);
    bool ready = sums && columns;
    for (int32_t x = 0; ready && x < target->width; x++) {
        columns[x] = footprint_of(&plan->x, x);
    }
    for (int plane = 0; ready && plane <= DMD_ALPHA; plane++) {
        for (int32_t y = 0; source->planes[plane] && target->planes[plane] && y < target->height;
             y++) {
            sum_rows(source, plane, footprint_of(&plan->y, y), sums);
            sum_columns(sums, columns, total, dmd_canvas_row(target, plane, y), target->width);
        }
    }
    free(sums);
    free(columns);
    return ready;
}
