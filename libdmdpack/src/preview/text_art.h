/* A sign's picture as terminal text. */
#ifndef DMD_PREVIEW_TEXT_ART_H
#define DMD_PREVIEW_TEXT_ART_H

#include "base/buffer.h"

typedef struct {
    int32_t columns, rows; /* of characters; at least 1 */
    bool color;            /* true colour, or else no escape sequences at all */
    const char *line_end;
} dmd_text_screen;

/* Appends sRGB `colors` in the largest form that fits: a dot for each LED; or half a character for
 * each, cut into bands if need be; or that scaled down. Returns the lines that it took. */
int32_t dmd_text_art(dmd_buffer *out, const uint8_t *colors, int32_t width, int32_t height,
                     const dmd_text_screen *screen);

#endif
