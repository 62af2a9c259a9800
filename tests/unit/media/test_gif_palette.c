/* The palette of a GIF's frame. */
#include "media/gif_palette.h"
#include "support/unit.h"

#include <stdlib.h>

#define PIXELS 4096

static dmd_color pixels[PIXELS];

/* The greatest error in any channel. */
static int worst_error(size_t count, int expected_colors) {
    dmd_color palette[DMD_GIF_COLORS];
    uint8_t indexes[PIXELS];
    CHECK_EQUAL(dmd_gif_palette_make(pixels, count, palette, indexes), expected_colors);
    int worst = 0;
    for (size_t i = 0; i < count; i++) {
        dmd_color shown = palette[indexes[i]];
        worst = dmd_max(worst, abs(shown.red - pixels[i].red));
        worst = dmd_max(worst, abs(shown.green - pixels[i].green));
        worst = dmd_max(worst, abs(shown.blue - pixels[i].blue));
    }
    return worst;
}

static void colours_are_exact_while_they_fit_and_near_after_that(void) {
    for (size_t i = 0; i < PIXELS; i++) {
        pixels[i] = (dmd_color){(uint8_t)(i % 64 * 4), 7, (uint8_t)(i / 64 * 4)};
    }
    CHECK_EQUAL(worst_error(3, 3), 0);
    CHECK_EQUAL(worst_error(256, 256), 0);
    CHECK_EQUAL(worst_error(257, 256), 2);
    /* 64x64 colours, 4 apart, fall into squares of 4x4, whose corners are 6 from their middles. */
    CHECK_EQUAL(worst_error(PIXELS, 256), 6);
}

int main(void) {
    const test_case cases[] = {TEST_CASE(colours_are_exact_while_they_fit_and_near_after_that)};
    return test_run("gif_palette", cases, DMD_COUNT(cases));
}
