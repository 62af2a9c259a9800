/* What is inside the font library; for text/ alone. A file is loaded once, a face is a file at one
 * size and rendering, and a font is a list of files with their sizes and scales. */
#ifndef DMD_TEXT_LIBRARY_H
#define DMD_TEXT_LIBRARY_H

#include "base/canvas.h"
#include "base/file.h"
#include "text/sizes.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

/* FreeType and HarfBuzz both count in 64ths of a pixel. */
#define DMD_SUBPIXELS 64
#define DMD_BUILTIN_FONTS 9
#define DMD_AUTO_FONTS 3
#define DMD_OPAQUE 255
#define DMD_LAST_UNICODE 0x10FFFFU
/* A built-in keeps the short form of an accented capital at this plus its code, among the
 * surrogates, which no text has. */
#define DMD_SHORT_CAPITALS 0xD800U
#define DMD_SHORT_CAPITALS_END 0xE000U
/* The height of the commonest panels: what a font is taken at when nothing else says. */
#define DMD_DEFAULT_FONT_SIZE 16
/* Outlines are past reading below this. */
#define DMD_MIN_SHRUNK_SIZE 6

/* Never changed once it is made, so any thread may read it. */
typedef struct {
    dmd_box ink; /* from the pen on the baseline, y downwards */
    int32_t advance;
    const uint8_t *alpha;    /* ink.width by ink.height */
    const dmd_light *colors; /* likewise; NULL for the text's colour */
    bool blank;              /* at any size */
} dmd_glyph;

typedef struct dmd_face dmd_face;

typedef struct dmd_font_file {
    struct dmd_font_file *next;
    const char *path; /* NULL for a built-in */
    const char *name; /* for messages */
    dmd_bytes contents;
    int32_t index, weight; /* as they were asked for */
    int32_t min_weight, max_weight;
    FT_Face freetype;
    hb_face_t *tables;
    hb_map_t *legacy_glyphs; /* by Unicode's codes, where the font has others; or NULL */
    const char *limitation; /* why some of its glyphs cannot be used, to follow its name; or NULL */
    int32_t grid_size;      /* for outlines that trace square pixels, the size they were drawn at */
    int32_t sharp_size;     /* the same, also where the outlines only come near a grid */
    bool emoji;             /* it has colour glyphs, which are scaled to any size */
    bool segments;          /* its glyphs come from segments.c, and `freetype` only lists them */
    bool any_size;          /* it is not held to the sizes of its strikes */
    bool overlaid_marks;    /* marks are drawn to lie on a letter's cell, with no anchors */
    bool short_capitals;    /* it has some at DMD_SHORT_CAPITALS */
    bool joins_arabic;      /* by rules of its own, not by presentation forms */
    dmd_face *faces;
} dmd_font_file;

/* What sets the faces of one file apart. */
typedef struct {
    int32_t size;
    bool mono;
    bool short_capitals;
    dmd_emoji_style emoji; /* these three are for emoji fonts alone */
    dmd_curve curve;
    int32_t descent;
} dmd_face_key;

struct dmd_face {
    dmd_face *next;
    dmd_fonts *fonts;
    dmd_font_file *file;
    dmd_face_key key;
    FT_Size metrics;
    FT_Size emoji_metrics; /* the large size from which colour glyphs are scaled */
    hb_font_t *shaper;
    int32_t ascent, descent; /* rows above and below the baseline */
    dmd_box digits;          /* the ink of all ten; empty unless they share one advance */
    const dmd_glyph **glyphs;
    const char *error; /* why some glyph could not be made, or NULL */
};

typedef struct {
    dmd_font_file *file;
    const char *name; /* of the file, as it was typed */
    int32_t size, scale;
    bool size_given; /* or its scale; else a fallback follows the main font */
    bool lacks_size; /* `size` only stands in for the one that a page must give */
} dmd_font_part;

static inline int32_t dmd_drawn_size(const dmd_font_part *part) {
    return part->size * part->scale;
}

/* The fonts that have been made from one, so that each is made once. */
typedef struct {
    const dmd_font *smaller;
    const dmd_font *resized,
        *next_resized; /* the first of its own; its place in its source's list */
} dmd_font_variants;

struct dmd_font {
    dmd_font_part *parts; /* the main one, then the fallbacks */
    size_t part_count;
    dmd_font_variants *variants;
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
    size_t hint_count;
    dmd_diag *discarded; /* takes the reports while the library is muted */
};

/* search.c: the path of the font file `name`. NULL after an error. */
const char *dmd_font_find(dmd_fonts *fonts, dmd_place place, const char *name);
bool dmd_font_is_installed(dmd_fonts *fonts, const char *name);

/* font_file.c: the built-in or the file that `spec` names. NULL after an error. */
dmd_font_file *dmd_font_file_open(dmd_fonts *fonts, const dmd_font_spec *spec);

/* `wanted` has the name and the contents, and may have a path, an index and a weight. */
dmd_font_file *dmd_font_file_load(dmd_fonts *fonts, dmd_place place, const dmd_font_file *wanted);

/* Such as "0 (Noto Sans CJK JP Regular), 1 (Noto Sans CJK KR Regular)". */
const char *dmd_font_file_list_faces(dmd_fonts *fonts, const dmd_font_file *file);

/* A bitmap font's sizes are its strikes. dmd_strike_find gives -1 for a size that it lacks. */
int32_t dmd_strike_size(const dmd_font_file *file, int strike);
int dmd_strike_find(const dmd_font_file *file, int32_t size);

/* Such as "12, 14, 16". */
const char *dmd_strike_list(dmd_arena *arena, const dmd_font_file *file);

/* font_format.c: opens `freetype` from `contents`. Returns what is wrong, to follow the file's
 * name, or NULL. */
const char *dmd_font_file_parse(dmd_fonts *fonts, dmd_font_file *file);

/* charmap.c. False when memory runs out. */
bool dmd_font_file_select_codes(dmd_arena *arena, dmd_font_file *file);

/* The glyph for a code point, or 0. */
uint32_t dmd_font_file_glyph(const dmd_font_file *file, uint32_t code);

/* The first code point after `code` that has a glyph, or 0. */
uint32_t dmd_font_file_next_code(const dmd_font_file *file, uint32_t code);

/* pixel_grid.c: sets `grid_size` and `sharp_size`. */
void dmd_font_file_find_grid(dmd_font_file *file);

/* resize.c: how good letters of some height are at a multiple, which is taller but blocky. */
double dmd_size_merit(int32_t height, int32_t multiple);

/* emoji.c: scales a BGRA bitmap that was drawn at `em` pixels. False when memory runs out. */
bool dmd_emoji_make(dmd_face *face, const FT_Bitmap *bitmap, int32_t em, dmd_glyph *glyph);

/* segments.c: a BDF of empty glyphs, one for each character that it draws. */
dmd_bytes dmd_segments_font(dmd_arena *arena);
int32_t dmd_segments_descent(int32_t size);

/* Gives `glyph` its advance, and the corner of `out` as that of its ink. The caller frees the
 * bitmap's buffer. False when memory runs out. */
bool dmd_segments_draw(const dmd_face *face, uint32_t index, FT_Bitmap *out, dmd_glyph *glyph);

/* face.c. NULL after an error. */
dmd_face *dmd_face_get(dmd_fonts *fonts, dmd_font_file *file, dmd_face_key key, dmd_place place);
hb_font_funcs_t *dmd_face_callbacks(void);

/* Never NULL: a glyph that cannot be made is blank, and sets the face's `error`. */
const dmd_glyph *dmd_face_glyph(dmd_face *face, uint32_t index);

/* font.c: the row of dmd_builtin_fonts for a name in any letter case, or else the one that ends it.
 */
const dmd_builtin_font *dmd_builtin_find(const char *name);

/* A font of copies of `parts`. NULL when memory runs out. */
const dmd_font *dmd_font_keep(dmd_arena *arena, const dmd_font_part *parts, size_t count);

/* The next step down for `overflow: shrink`, or `font` itself at the last. */
const dmd_font *dmd_font_smaller(dmd_fonts *fonts, const dmd_font *font);

/* `font` with more fallbacks, in `arena`. Those that cannot be loaded are left out in silence. */
const dmd_font *dmd_font_extend(dmd_fonts *fonts, dmd_arena *arena, const dmd_font *font,
                                const char *const *names, size_t count);

/* To the nearest, and alike on both sides of zero. */
static inline int32_t dmd_whole_pixels(int64_t subpixels) {
    return (int32_t)((subpixels + (subpixels < 0 ? -1 : 1) * DMD_SUBPIXELS / 2) / DMD_SUBPIXELS);
}

#endif
