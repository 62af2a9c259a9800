/* Finds ridges by looking two pixels to each side. Light and dark are treated alike, so that a
 * picture and its negative have the same strokes. */
#include "media/strokes.h"

#include "base/numbers.h"

#define FULL ((int32_t)DMD_FULL_LIGHT)
/* Just under half, since an exact half is rounded to either side. */
#define HALF (FULL / 2 - 16)
/* The width of the thinnest stroke, as a part of a pixel. */
#define THINNEST (FULL / 24)
#define SMALLEST_DOT (FULL / 8)

/* One plane, or its negative. */
typedef struct {
    const dmd_canvas *canvas;
    int plane;
    bool negative;
    bool ends; /* beyond the rim is nothing, so that a stroke may lie on it; else the rim goes on */
} plane_view;

typedef struct {
    int32_t x, y;
} offset;

static const offset axes[] = {{1, 0}, {0, 1}};

static int32_t value_at(plane_view view, int32_t x, int32_t y) {
    const dmd_canvas *canvas = view.canvas;
    if (view.ends && (x < 0 || y < 0 || x >= canvas->width || y >= canvas->height)) {
        return 0;
    }
    const uint16_t *row = dmd_canvas_row(canvas, view.plane, dmd_clamp(y, 0, canvas->height - 1));
    int32_t value = row[dmd_clamp(x, 0, canvas->width - 1)];
    return view.negative ? FULL - value : value;
}

static bool is_peak(plane_view view, int32_t x, int32_t y, offset across) {
    int32_t peak = value_at(view, x, y);
    int32_t before = value_at(view, x - across.x, y - across.y);
    int32_t after = value_at(view, x + across.x, y + across.y);
    if (peak <= before || peak < after) {
        return false;
    }
    int32_t floor = dmd_max(dmd_min(before, value_at(view, x - 2 * across.x, y - 2 * across.y)),
                            dmd_min(after, value_at(view, x + 2 * across.x, y + 2 * across.y)));
    int32_t width = peak - floor + dmd_max(dmd_max(before, after) - floor, 0);
    return 2 * floor < peak && width >= THINNEST;
}

/* Whether the pixel is the middle of a stroke. A lone peak is noise, and a faint one past the end
 * of a solid stroke is only its blur. */
static bool is_ridge(plane_view view, int32_t x, int32_t y, offset across) {
    if (!is_peak(view, x, y, across)) {
        return false;
    }
    int solid_ends = 0;
    int faint_ends = 0;
    for (int32_t along = -1; along <= 1; along += 2) {
        bool solid = false;
        bool goes_on = false;
        for (int32_t aside = -1; aside <= 1; aside++) {
            int32_t next_x = x + along * across.y + aside * across.x;
            int32_t next_y = y + along * across.x + aside * across.y;
            solid |= value_at(view, next_x, next_y) >= HALF;
            goes_on |= is_peak(view, next_x, next_y, across);
        }
        solid_ends += solid;
        faint_ends += goes_on && !solid;
    }
    return faint_ends > 0 || solid_ends == 2;
}

static void count_pixel(plane_view view, plane_view shown, int32_t x, int32_t y,
                        dmd_stroke_count *count) {
    for (const offset *across = axes; across < axes + DMD_COUNT(axes); across++) {
        bool ridge = is_ridge(view, x, y, *across);
        count->edges += ridge || (value_at(view, x, y) >= HALF &&
                                  value_at(view, x + across->x, y + across->y) < HALF);
        count->lost += ridge && value_at(shown, x, y) == 0 &&
                       value_at(shown, x - across->x, y - across->y) == 0 &&
                       value_at(shown, x + across->x, y + across->y) == 0;
    }
}

void dmd_strokes_count(const dmd_canvas *coverage, const dmd_canvas *shown, int plane,
                       dmd_stroke_count *count) {
    for (int32_t y = 0; y < coverage->height; y++) {
        for (int32_t x = 0; x < coverage->width; x++) {
            for (int negative = 0; negative <= 1; negative++) {
                count_pixel((plane_view){coverage, plane, negative, false},
                            (plane_view){shown, plane, negative, false}, x, y, count);
            }
        }
    }
}

static bool is_stroke(plane_view view, int32_t x, int32_t y) {
    return is_ridge(view, x, y, axes[0]) || is_ridge(view, x, y, axes[1]);
}

/* Such as that of an i. */
static bool is_dot(plane_view view, int32_t x, int32_t y) {
    return value_at(view, x, y) >= SMALLEST_DOT && is_peak(view, x, y, axes[0]) &&
           is_peak(view, x, y, axes[1]);
}

void dmd_strokes_snap(const dmd_canvas *coverage, int plane, bool lit_background,
                      const dmd_canvas *out) {
    plane_view ink = {coverage, plane, lit_background, true};
    plane_view gaps = {coverage, plane, !lit_background, false};
    for (int32_t y = 0; y < coverage->height; y++) {
        uint16_t *row = dmd_canvas_row(out, plane, y);
        for (int32_t x = 0; x < coverage->width; x++) {
            bool inked = is_stroke(ink, x, y) || is_dot(ink, x, y) ||
                         (value_at(ink, x, y) >= HALF && !is_stroke(gaps, x, y));
            row[x] = inked != lit_background ? DMD_FULL_LIGHT : 0;
        }
    }
}
