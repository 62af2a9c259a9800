/* What is inside the font library; for text/ alone. A file is loaded once, a face is a file at one
 * size and rendering, and a font is a list of files with their sizes and scales. */
#ifndef DMD_TEXT_LIBRARY_H
#define DMD_TEXT_LIBRARY_H

#include "base/canvas.h"
#include "text/font.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

/* FreeType and HarfBuzz both count in 64ths of a pixel. */
#define DMD_SUBPIXELS 64
#define DMD_BUILTIN_FONTS 3
#define DMD_FULL_COVERAGE 255
/* The height of the commonest panels: what a font is taken at when nothing else says. */
#define DMD_USUAL_FONT_SIZE 16

/* Never changed once it is made, so any thread may read it. */
typedef struct {
    dmd_box ink; /* from the pen on the baseline, y downwards; no edge row or column is blank */
    int32_t advance;
    const uint8_t *coverage; /* ink.width by ink.height */
} dmd_glyph;

typedef struct dmd_face dmd_face;

typedef struct dmd_font_file {
    struct dmd_font_file *next;
    const char *path; /* NULL for a built-in */
    const char *name; /* for messages */
    FT_Face freetype;
    hb_face_t *tables;
    uint32_t last_code;  /* above this the file's own codes are not Unicode's */
    int32_t grid_size;   /* for outlines that trace square pixels, the size they were drawn at */
    bool overlaid_marks; /* marks are drawn to lie on a letter's cell, with no anchors */
    bool joins_arabic;   /* by rules of its own, not by presentation forms */
    dmd_face *faces;
} dmd_font_file;

struct dmd_face {
    dmd_face *next;
    dmd_fonts *fonts;
    dmd_font_file *file;
    int32_t size;
    bool mono;
    FT_Size metrics;
    hb_font_t *shaper;
    int32_t ascent, descent; /* rows above and below the baseline */
    dmd_box digits;          /* the ink of all ten; empty unless they share one advance */
    const dmd_glyph **glyphs;
    const char *fault; /* why some glyph could not be made, or NULL */
};

typedef struct {
    dmd_font_file *file;
    int32_t size, scale;
} dmd_font_part;

struct dmd_font {
    dmd_font_part *parts; /* the main one, then the fallbacks */
    size_t part_count;
    const dmd_font **smaller; /* where dmd_font_smaller keeps its answer */
};

struct dmd_fonts {
    dmd_context *context;
    dmd_arena *storage; /* for files' bytes, which must outlast `freetype` */
    FT_Library freetype;
    hb_font_funcs_t *callbacks;
    hb_buffer_t *buffer;
    dmd_font_file *files;
    const dmd_font *builtins[DMD_BUILTIN_FONTS];
    const struct dmd_installed_font *installed; /* listed at the first need */
    bool listed;
    size_t glyph_bytes;
};

/* search.c: the path of the font file `name`. NULL after an error. */
const char *dmd_font_find(dmd_fonts *fonts, dmd_place place, const char *name);

/* font_file.c. These two give NULL after an error. */
dmd_font_file *dmd_font_file_open(dmd_fonts *fonts, dmd_place place, const char *path);
dmd_font_file *dmd_font_file_embedded(dmd_fonts *fonts, const char *name);

/* The glyph for a code point, or 0. */
uint32_t dmd_font_file_glyph(const dmd_font_file *file, uint32_t code);

/* A bitmap font's sizes are its strikes. dmd_strike_find gives -1 for a size that it lacks. */
int32_t dmd_strike_size(const dmd_font_file *file, int strike);
int dmd_strike_find(const dmd_font_file *file, int32_t size);

/* Such as "12, 14, 16". */
const char *dmd_strike_list(dmd_arena *arena, const dmd_font_file *file);

/* face.c. NULL after an error. */
dmd_face *dmd_face_get(dmd_fonts *fonts, const dmd_font_part *part, bool mono, dmd_place place);
hb_font_funcs_t *dmd_face_callbacks(void);

/* Never NULL: a glyph that cannot be made is blank, and sets the face's `fault`. */
const dmd_glyph *dmd_face_glyph(dmd_face *face, uint32_t index);

/* font.c: the built-in or the file that `spec` names. NULL after an error. */
dmd_font_file *dmd_font_file_named(dmd_fonts *fonts, const dmd_font_spec *spec);

/* The next step down for `overflow: shrink`, or NULL. */
const dmd_font *dmd_font_smaller(dmd_fonts *fonts, const dmd_font *font);

/* To the nearest, and alike on both sides of zero. */
static inline int32_t dmd_whole_pixels(int64_t subpixels) {
    return (int32_t)((subpixels + (subpixels < 0 ? -1 : 1) * DMD_SUBPIXELS / 2) / DMD_SUBPIXELS);
}

#endif
