/* Describing a font to someone who is choosing one: in words, and as a sheet of its glyphs. */
#ifndef DMD_TEXT_SPECIMEN_H
#define DMD_TEXT_SPECIMEN_H

#include "base/canvas.h"
#include "text/font.h"

/* The strings live as long as the library, and are safe to print. */
typedef struct {
    const dmd_font *font;
    const char *path;   /* NULL for a built-in */
    const char *family; /* with its style */
    const char *sizes;  /* such as "12, 16" or "any" */
    int32_t size;       /* the one that the next three are for */
    int32_t ascent, descent;
    int32_t capital_height; /* 0 when it has no 'H' */
    size_t character_count;
    const char *coverage; /* such as "ASCII, Greek (24 of 49)" */
} dmd_font_facts;

/* `name` is a built-in or a file. A `size` of 0 is a pixel font's own, or 16. False after an error.
 */
bool dmd_font_describe(dmd_fonts *fonts, const char *name, int32_t size, dmd_font_facts *out);

/* Sample lines over a chart of the font's first characters, enlarged by whole pixels if it is
 * small. `sample` replaces the usual lines unless it is NULL. False after an error. */
bool dmd_font_specimen(dmd_fonts *fonts, const dmd_font_facts *facts, const char *sample, bool mono,
                       dmd_canvas *out);

#endif
