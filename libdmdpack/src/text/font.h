/* Fonts as a sign names them: a file or a built-in at one size, with its fallbacks. A library keeps
 * every file, size and glyph that it has loaded, and is for one thread at a time. */
#ifndef DMD_TEXT_FONT_H
#define DMD_TEXT_FONT_H

#include "base/context.h"

/* Pixels to the em before scaling: letters as tall as 32 P10 panels. */
#define DMD_MAX_FONT_SIZE 512
/* For a font's scale, and again for a text's. */
#define DMD_MAX_FONT_SCALE 64
/* A font with all its fallbacks: enough for every script in daily use. */
#define DMD_MAX_FONT_FILES 64

/* How emoji and other colour glyphs are drawn. */
typedef enum {
    DMD_EMOJI_COLOR,
    DMD_EMOJI_BRIGHT, /* for few levels: in the seven pure colours, with dark details cut out */
    DMD_EMOJI_SHAPE,  /* for one or two colours: a shape, in the text's colour */
} dmd_emoji_style;

typedef struct dmd_fonts dmd_fonts;
typedef struct dmd_font dmd_font;

typedef struct dmd_font_spec {
    const char *file; /* a path, a bare file name, or a built-in's name */
    int32_t size;     /* pixels to the em; 0: a pixel font's own, or to suit the main font */
    int32_t scale;    /* up to DMD_MAX_FONT_SCALE; 0: 1, or in a fallback the main font's */
    const struct dmd_font_spec *fallbacks; /* tried in order, each before its own fallbacks */
    size_t fallback_count;
    int32_t weight;     /* of a variable font; 0: its default */
    int32_t index;      /* of a face in a collection, from 0 */
    bool size_optional; /* an outline font may lack one, since pages give it theirs */
    dmd_place place;    /* of `file` */
    dmd_place size_place, weight_place, index_place;
} dmd_font_spec;

/* The library and its fonts live in the context's arena, and report to its diagnostics. The context
 * must stay where it is. NULL after an error. */
dmd_fonts *dmd_fonts_new(dmd_context *context);

/* A name with no folder is the first match in the folder of `place`, DMDPACK_FONT_PATH and the
 * installed fonts. `spec` is not kept. NULL after an error. */
const dmd_font *dmd_font_open(dmd_fonts *fonts, const dmd_font_spec *spec);

/* In any letter case. NULL, with no report, when no built-in has that name. */
const dmd_font *dmd_font_builtin(dmd_fonts *fonts, const char *name);

typedef struct {
    const char *name; /* NULL ends the table */
    int32_t size;     /* of its line; 0 if it is drawn at any */
    int32_t capitals; /* their height */
} dmd_builtin_font;

/* Largest first, and a wide font before its narrow cut. */
extern const dmd_builtin_font dmd_builtin_fonts[];

/* The names of those that `auto` chooses among, largest first; NULL past the last. */
const char *dmd_font_builtin_name(size_t index);

#endif
