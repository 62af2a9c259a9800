/* Finding the grid of a pixel font that comes as outlines, such as Unifont. It is sharp only at
 * multiples of that grid's size. */
#include "base/numbers.h"
#include "text/library.h"

#include <stdlib.h>

/* Enough glyphs that a font with any curve or slant shows one. */
#define SAMPLE_GLYPHS 96
#define MIN_GRID_SIZE 4
#define MAX_GRID_SIZE 64
/* Of a font's edges, how many in a hundred must fit a rough grid, to within which part of a pixel.
 */
#define MIN_PERCENT_ON_GRID 95
#define TOLERANCE_DIVISOR 16
#define MIN_EDGES 16
/* With this many, and most of them curved or slanted, it is plainly no pixel font. */
#define PLAIN_EDGES 128

typedef struct {
    long step;   /* divides the em and every coordinate */
    bool curved; /* anywhere */
    long edges, oblique_edges;
    long edges_on_grid[MAX_GRID_SIZE + 1];
} survey;

static long common_divisor(long a, long b) {
    return b == 0 ? labs(a) : common_divisor(b, a % b);
}

/* Edges are rounded to the font's units, and some are nudged so that strokes overlap. */
static bool is_whole_pixels(long length, long size, long units_per_em) {
    long off = labs(length) * size % units_per_em;
    return off < units_per_em / TOLERANCE_DIVISOR ||
           units_per_em - off < units_per_em / TOLERANCE_DIVISOR;
}

static void add_edge(survey *found, FT_Vector from, FT_Vector to, bool curved, long units_per_em) {
    found->step = common_divisor(common_divisor(found->step, to.x), to.y);
    found->curved = found->curved || curved;
    found->edges++;
    if (curved || (from.x != to.x && from.y != to.y)) {
        found->oblique_edges++;
        return;
    }
    for (long size = MIN_GRID_SIZE; size <= MAX_GRID_SIZE; size++) {
        found->edges_on_grid[size] +=
            is_whole_pixels(to.x - from.x + to.y - from.y, size, units_per_em);
    }
}

static void add_outline(survey *found, const FT_Outline *outline, long units_per_em) {
    for (int contour = 0, first = 0; contour < outline->n_contours; contour++) {
        int last = outline->contours[contour];
        for (int point = first; point <= last; point++) {
            add_edge(found, outline->points[point > first ? point - 1 : last],
                     outline->points[point], FT_CURVE_TAG(outline->tags[point]) != FT_CURVE_TAG_ON,
                     units_per_em);
        }
        first = last + 1;
    }
}

void dmd_font_file_find_grid(dmd_font_file *file) {
    FT_Face face = file->freetype;
    survey found = {.step = face->units_per_EM};
    FT_UInt index = 0;
    FT_ULong code = FT_Get_First_Char(face, &index);
    for (int i = 0; i < SAMPLE_GLYPHS && index != 0; i++) {
        if (face->units_per_EM == 0 || FT_Load_Glyph(face, index, FT_LOAD_NO_SCALE) != 0) {
            return;
        }
        add_outline(&found, &face->glyph->outline, face->units_per_EM);
        if (found.curved && found.edges >= PLAIN_EDGES && 2 * found.oblique_edges > found.edges) {
            return;
        }
        code = FT_Get_Next_Char(face, code, &index);
    }
    if (found.edges > 0 && !found.curved && face->units_per_EM / found.step <= MAX_GRID_SIZE) {
        file->grid_size = file->sharp_size = (int32_t)(face->units_per_EM / found.step);
    }
    for (int32_t size = MIN_GRID_SIZE; size <= MAX_GRID_SIZE && file->sharp_size == 0; size++) {
        if (found.edges >= MIN_EDGES &&
            found.edges_on_grid[size] * 100 >= found.edges * MIN_PERCENT_ON_GRID) {
            file->sharp_size = size;
        }
    }
}
