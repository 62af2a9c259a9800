/* Loading a font file, and learning what kind it is: its codes, its sizes, its pixel grid. */
#include "base/buffer.h"
#include "base/embedded.h"
#include "base/file.h"
#include "base/limits.h"
#include "text/arabic.h"

#include FT_BDF_H
#include <hb-aat.h>
#include <hb-ft.h>
#include <hb-ot.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#define ZLIB_CONST
#include <zlib.h>

#define LAST_ASCII 0x7FU
#define LAST_UNICODE 0x10FFFFU
/* Where a Windows symbol font keeps the glyphs that are typed as ASCII. */
#define SYMBOL_PAGE 0xF000U
/* Enough glyphs that a font with any curve or slant shows one. */
#define GRID_SAMPLE_GLYPHS 96
#define MAX_GRID_SIZE 64
/* Added to zlib's window size to ask for a gzip header. */
#define GZIP_WINDOW_FLAG 16

static bool starts_with(dmd_bytes contents, const char *magic) {
    return contents.size >= strlen(magic) && memcmp(contents.bytes, magic, strlen(magic)) == 0;
}

/* FreeType unzips PCF alone, and starts again at every backward seek. */
static bool unzip(dmd_arena *arena, dmd_bytes *contents) {
    z_stream stream = {.next_in = contents->bytes, .avail_in = (uInt)contents->size};
    dmd_buffer plain = {0};
    int status = inflateInit2(&stream, MAX_WBITS + GZIP_WINDOW_FLAG);
    while (status == Z_OK && !plain.failed && plain.size <= (size_t)DMD_MAX_ASSET_BYTES) {
        uint8_t chunk[16384];
        stream.next_out = chunk;
        stream.avail_out = sizeof chunk;
        status = inflate(&stream, Z_NO_FLUSH);
        dmd_buffer_append(&plain, chunk, sizeof chunk - stream.avail_out);
    }
    inflateEnd(&stream);
    if (status != Z_STREAM_END || plain.failed) {
        dmd_buffer_free(&plain);
        return false;
    }
    *contents = (dmd_bytes){plain.bytes, plain.size};
    return dmd_arena_defer(arena, free, plain.bytes);
}

/* A font with no Unicode table is trusted as far as its character set agrees with Unicode. */
static uint32_t select_codes(FT_Face face) {
    if (face->charmap) {
        return LAST_UNICODE;
    }
    if (face->num_charmaps == 0 || FT_Set_Charmap(face, face->charmaps[0]) != 0) {
        return 0;
    }
    const char *encoding = NULL;
    const char *registry = NULL;
    bool named = FT_Get_BDF_Charset_ID(face, &encoding, &registry) == 0 && registry && *registry &&
                 strcasecmp(registry, "FontSpecific") != 0;
    bool apple = face->charmaps[0]->encoding == FT_ENCODING_APPLE_ROMAN;
    return named || apple ? LAST_ASCII : LAST_UNICODE;
}

static long common_divisor(long a, long b) {
    return b == 0 ? labs(a) : common_divisor(b, a % b);
}

/* Fonts such as Unifont are bitmaps traced as outlines: every edge is level or upright, on a coarse
 * grid. They are sharp only at multiples of that grid's size. */
static int32_t find_grid_size(FT_Face face) {
    long step = face->units_per_EM;
    long points = 0;
    FT_UInt index = 0;
    FT_ULong code = FT_Get_First_Char(face, &index);
    for (int i = 0; i < GRID_SAMPLE_GLYPHS && index != 0; i++) {
        const FT_Outline *outline = &face->glyph->outline;
        if (FT_Load_Glyph(face, index, FT_LOAD_NO_SCALE) != 0) {
            return 0;
        }
        for (int point = 0; point < outline->n_points; point++) {
            if (FT_CURVE_TAG(outline->tags[point]) != FT_CURVE_TAG_ON) {
                return 0;
            }
            step = common_divisor(step, outline->points[point].x);
            step = common_divisor(step, outline->points[point].y);
        }
        points += outline->n_points;
        code = FT_Get_Next_Char(face, code, &index);
    }
    long size = points > 0 && step > 0 ? face->units_per_EM / step : 0;
    return size <= MAX_GRID_SIZE ? (int32_t)size : 0;
}

static void release_tables(void *tables) {
    hb_face_destroy(tables);
}

static dmd_font_file *load(dmd_fonts *fonts, dmd_place place, const char *name,
                           dmd_bytes contents) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    dmd_arena *arena = fonts->context->arena;
    bool whole = !starts_with(contents, "\x1F\x8B") || unzip(fonts->storage, &contents);
    size_t skip = starts_with(contents, byte_order_mark) ? strlen(byte_order_mark) : 0;
    FT_Face face = NULL;
    if (!whole ||
        FT_New_Memory_Face(fonts->freetype, contents.bytes + skip, (FT_Long)(contents.size - skip),
                           0, &face) != 0 ||
        (!FT_IS_SCALABLE(face) && face->num_fixed_sizes == 0)) {
        dmd_error(fonts->context->diag, place, "'%s' is not a font, or is damaged", name);
        dmd_hint(fonts->context->diag, "fonts can be TTF, OTF, BDF, PCF or OTB, plain or gzipped");
        return NULL;
    }
    dmd_font_file *file = dmd_arena_alloc(arena, 1, sizeof *file);
    hb_face_t *tables = FT_IS_SFNT(face) ? hb_ft_face_create(face, NULL) : hb_face_builder_create();
    if (!dmd_arena_defer(arena, release_tables, tables) || !file) {
        return NULL;
    }
    *file = (dmd_font_file){.next = fonts->files, .name = name, .freetype = face, .tables = tables};
    file->last_code = select_codes(face);
    file->grid_size = FT_IS_SCALABLE(face) ? find_grid_size(face) : 0;
    file->overlaid_marks = (!FT_IS_SCALABLE(face) || file->grid_size > 0) &&
                           hb_ot_layout_table_get_lookup_count(tables, HB_OT_TAG_GPOS) == 0;
    file->joins_arabic =
        hb_aat_layout_has_substitution(tables) ||
        hb_ot_layout_table_find_script(tables, HB_OT_TAG_GSUB, HB_TAG('a', 'r', 'a', 'b'), NULL);
    fonts->files = file;
    return file;
}

dmd_font_file *dmd_font_file_open(dmd_fonts *fonts, dmd_place place, const char *path) {
    for (dmd_font_file *file = fonts->files; file; file = file->next) {
        if (file->path && strcmp(file->path, path) == 0) {
            return file;
        }
    }
    dmd_bytes contents;
    if (!dmd_file_read(fonts->context, fonts->storage, place, path, (size_t)DMD_MAX_ASSET_BYTES,
                       &contents)) {
        return NULL;
    }
    const char *slash = strrchr(path, '/');
    dmd_font_file *file = load(fonts, place, slash ? slash + 1 : path, contents);
    if (file) {
        file->path = path;
    }
    return file;
}

dmd_font_file *dmd_font_file_embedded(dmd_fonts *fonts, const char *name) {
    for (dmd_font_file *file = fonts->files; file; file = file->next) {
        if (!file->path && strcmp(file->name, name) == 0) {
            return file;
        }
    }
    const dmd_embedded_file *embedded = dmd_embedded_fonts;
    while (embedded->name && strcmp(embedded->name, name) != 0) {
        embedded++;
    }
    return load(fonts, (dmd_place){0}, name, (dmd_bytes){embedded->bytes, embedded->size});
}

/* Some bitmap fonts hold Arabic only as presentation forms. */
uint32_t dmd_font_file_glyph(const dmd_font_file *file, uint32_t code) {
    FT_Face face = file->freetype;
    if (code > file->last_code || !face->charmap) {
        return 0;
    }
    FT_UInt index = FT_Get_Char_Index(face, code);
    if (index != 0) {
        return index;
    }
    bool symbols = face->charmap->encoding == FT_ENCODING_MS_SYMBOL && code <= UINT8_MAX;
    return FT_Get_Char_Index(face, symbols ? SYMBOL_PAGE + code : dmd_arabic_isolated(code));
}

/* Without PIXEL_SIZE, FreeType's figure for a BDF comes from the point size, which says little. */
int32_t dmd_strike_size(const dmd_font_file *file, int strike) {
    const FT_Bitmap_Size *size = &file->freetype->available_sizes[strike];
    BDF_PropertyRec property;
    bool stated = FT_IS_SFNT(file->freetype) ||
                  FT_Get_BDF_Property(file->freetype, "PIXEL_SIZE", &property) == 0;
    return stated ? dmd_whole_pixels(size->y_ppem) : size->height;
}

int dmd_strike_find(const dmd_font_file *file, int32_t size) {
    int of_that_height = -1;
    for (int strike = 0; strike < file->freetype->num_fixed_sizes; strike++) {
        if (dmd_strike_size(file, strike) == size) {
            return strike;
        }
        if (file->freetype->available_sizes[strike].height == size) {
            of_that_height = strike;
        }
    }
    return of_that_height;
}

const char *dmd_strike_list(dmd_arena *arena, const dmd_font_file *file) {
    dmd_buffer list = {0};
    for (int strike = 0; strike < file->freetype->num_fixed_sizes; strike++) {
        dmd_buffer_printf(&list, "%s%d", strike > 0 ? ", " : "", dmd_strike_size(file, strike));
    }
    const char *text = dmd_arena_text(arena, dmd_buffer_text(&list), list.size);
    dmd_buffer_free(&list);
    return text ? text : "";
}
