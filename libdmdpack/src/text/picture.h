/* A picture that stands in a line of text as one letter. Layout knows only its size; whoever gives
 * it supplies the pixels, once that size is settled. */
#ifndef DMD_TEXT_PICTURE_H
#define DMD_TEXT_PICTURE_H

#include "base/canvas.h"

/* The text of a span that is a picture: U+FFFC, which takes the direction of the words round it. */
#define DMD_PICTURE_TEXT "\xEF\xBF\xBC"

typedef struct {
    const uint8_t *alpha;
    const dmd_light *colors; /* NULL for the span's colour */
} dmd_text_pixels;

typedef struct dmd_text_picture {
    /* Its width and height when it has `room`, which it may overstep. */
    dmd_box (*measure)(const struct dmd_text_picture *picture, dmd_box room);
    /* Pixels that last as long as the text, for a size that `measure` gave. NULL after an error. */
    const dmd_text_pixels *(*draw)(const struct dmd_text_picture *picture, dmd_box size);
    bool fills; /* its room is the whole box, and not the height of its font */
} dmd_text_picture;

#endif
