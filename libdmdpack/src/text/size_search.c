/* Which size, and which built-in, a `size` comes to. */
#include "base/numbers.h"
#include "text/library.h"

/* No font's letters are less than half its em tall. */
#define MAX_SIZE_PER_ROW 2

/* A search among the multiples of one built-in, or among the sizes of the fonts that are named. */
typedef struct {
    const dmd_builtin_font *builtin;
    int32_t unit, low, high; /* its sizes are `unit` times `low` to `high` */
} ladder;

static double merit(const dmd_builtin_font *builtin, int32_t multiple) {
    return dmd_size_merit(builtin->capitals, multiple);
}

/* The smallest built-in is too crude to enlarge: a drawn font is nearly as tall as its double. */
static int32_t largest_multiple(const dmd_builtin_font *builtin, int32_t size) {
    return dmd_min(size / builtin->size, builtin[1].size > 0 ? DMD_MAX_FONT_SCALE : 1);
}

static dmd_text_fit try_rung(const dmd_size_request *request, const ladder *steps, int32_t rung) {
    return request->trial((dmd_size_step){steps->builtin, steps->unit * rung}, request->user);
}

/* Raises `low` to the highest rung that fits. It doubles before it bisects, so that no glyph is
 * drawn at much more than its final size. */
static dmd_text_fit climb(const dmd_size_request *request, ladder *steps) {
    dmd_text_fit result = try_rung(request, steps, steps->low);
    while (result == DMD_FITS && steps->low < steps->high) {
        int32_t rung = dmd_min(2 * steps->low, (steps->low + steps->high + 1) / 2);
        dmd_text_fit higher = try_rung(request, steps, rung);
        if (higher == DMD_LAYOUT_FAILED) {
            return higher;
        }
        if (higher == DMD_FITS) {
            steps->low = rung;
        } else {
            steps->high = rung - 1;
        }
    }
    return result;
}

static dmd_text_fit search_sizes(const dmd_size_request *request) {
    ladder steps = {NULL, 1, dmd_min(DMD_MIN_SHRUNK_SIZE, request->size),
                    dmd_min(request->size, MAX_SIZE_PER_ROW * request->height)};
    dmd_text_fit result = climb(request, &steps);
    return result == DMD_FITS ? try_rung(request, &steps, steps.low) : result;
}

/* Capitals must fit even where the text has none, or "one" would be larger than "One". */
static dmd_text_fit search_builtins(const dmd_size_request *request) {
    ladder best = {0};
    dmd_text_fit failure = DMD_TOO_LARGE;
    bool has_glyphs = false;
    for (const dmd_builtin_font *builtin = dmd_builtin_fonts; builtin->size > 0; builtin++) {
        ladder steps = {
            builtin, builtin->size, 1,
            dmd_min(largest_multiple(builtin, request->size), request->height / builtin->capitals)};
        while (best.builtin && steps.low <= steps.high &&
               merit(builtin, steps.low) <= merit(best.builtin, best.low)) {
            steps.low++;
        }
        if (steps.low > steps.high) {
            continue;
        }
        dmd_text_fit result = climb(request, &steps);
        if (result == DMD_LAYOUT_FAILED) {
            return result;
        }
        best = result == DMD_FITS ? steps : best;
        has_glyphs |= result != DMD_LACKS_GLYPHS;
        failure = has_glyphs ? DMD_TOO_LARGE : DMD_LACKS_GLYPHS;
    }
    return best.builtin ? try_rung(request, &best, best.low) : failure;
}

static double merit_at(const dmd_builtin_font *builtin, int32_t size) {
    return merit(builtin, largest_multiple(builtin, size));
}

/* The best for `size` whose bit is not yet in `taken`; or NULL. */
static const dmd_builtin_font *take_builtin(int32_t size, unsigned *taken) {
    const dmd_builtin_font *best = NULL;
    for (size_t i = 0; dmd_builtin_fonts[i].size > 0; i++) {
        if (!(*taken & 1U << i) &&
            merit_at(&dmd_builtin_fonts[i], size) > (best ? merit_at(best, size) : 0)) {
            best = &dmd_builtin_fonts[i];
        }
    }
    *taken |= best ? 1U << (best - dmd_builtin_fonts) : 0;
    return best;
}

/* The best that has the glyphs. If that is too wide, only its narrow cut may take its place. */
static dmd_text_fit choose_builtin(const dmd_size_request *request) {
    dmd_size_step nearest = {NULL, request->size};
    unsigned taken = 0;
    const dmd_builtin_font *builtin = take_builtin(request->size, &taken);
    for (; builtin && (!nearest.builtin || nearest.builtin->size == builtin->size);
         builtin = take_builtin(request->size, &taken)) {
        dmd_text_fit result =
            request->trial((dmd_size_step){builtin, request->size}, request->user);
        if (result == DMD_FITS || result == DMD_LAYOUT_FAILED) {
            return result;
        }
        nearest.builtin = result == DMD_TOO_LARGE ? builtin : nearest.builtin;
    }
    /* Those of `auto` have the most glyphs, and so make the shortest list of what is missing. */
    for (size_t i = 0; !nearest.builtin; i++) {
        builtin = dmd_builtin_find(dmd_font_builtin_name(i));
        nearest.builtin =
            builtin->size <= request->size || i + 1 == DMD_AUTO_FONTS ? builtin : NULL;
    }
    return request->trial(nearest, request->user);
}

dmd_text_fit dmd_size_search(const dmd_size_request *request) {
    if (request->size == DMD_SIZE_FILL || request->or_less) {
        return request->built_in ? search_builtins(request) : search_sizes(request);
    }
    return request->built_in ? choose_builtin(request)
                             : request->trial((dmd_size_step){NULL, request->size}, request->user);
}
