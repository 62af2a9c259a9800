/* The built-in font `segment`: the characters of a seven-segment display, drawn at any size. Every
 * edge lies on a whole pixel, so it is as sharp on a 1-bit panel as on any other. */
#include "base/buffer.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "text/library.h"

#include <stdlib.h>
#include <string.h>

/* Segments go by their usual letters: `a` at the top, clockwise to `f`, and `g` in the middle. A
 * letter that has one form on such a display has it in both cases. */
static const struct {
    const char *characters, *segments;
} shapes[] = {
    {"0O", "abcdef"},
    {"1", "bc"},
    {"2Zz", "abdeg"},
    {"3", "abcdg"},
    {"4", "bcfg"},
    {"5Ss", "acdfg"},
    {"6", "acdefg"},
    {"7", "abc"},
    {"8", "abcdefg"},
    {"9g", "abcdfg"},
    {"Aa", "abcefg"},
    {"Bb", "cdefg"},
    {"C[(", "adef"},
    {"c", "deg"},
    {"Dd", "bcdeg"},
    {"Ee", "adefg"},
    {"Ff", "aefg"},
    {"G", "acdef"},
    {"H", "bcefg"},
    {"h", "cefg"},
    {"I", "ef"},
    {"i", "e"},
    {"Jj", "bcde"},
    {"Ll", "def"},
    {"N", "abcef"},
    {"n", "ceg"},
    {"o", "cdeg"},
    {"Pp", "abefg"},
    {"Qq", "abcfg"},
    {"Rr", "eg"},
    {"Tt", "defg"},
    {"U", "bcdef"},
    {"u", "cde"},
    {"Yy", "bcdfg"},
    {"-", "g"},
    {"_", "d"},
    {"=", "dg"},
    {"])", "abcd"},
    {"°", "abfg"},
    {"\"", "bf"},
    {"?", "abeg"},
    {" \u00A0\u2007", ""},
    /* These take a narrow cell of their own. */
    {".", "."},
    {",", ".,"},
    {":", ":"},
};

/* The ends of segments `a` to `g`, on a grid of two columns and three rows. */
static const struct {
    int32_t column, row;
    bool upright;
} starts[] = {{0, 0, false}, {1, 0, true}, {1, 1, true}, {0, 2, false},
              {0, 1, true},  {0, 0, true}, {0, 1, false}};

typedef struct {
    int32_t width, height; /* of a digit */
    int32_t stroke, gap;   /* a segment's thickness, and the room between characters */
    int32_t descent;
} measures;

static measures measures_at(int32_t size) {
    measures out = {.descent = dmd_max(size / 24, 1)};
    out.height = dmd_max(size - size / 24 - out.descent, 3);
    out.stroke = dmd_max((out.height + 2) / 7, 1);
    out.height -= (out.height - out.stroke) % 2; /* so that both halves are alike */
    out.width = dmd_max((out.height + out.stroke) / 2 - out.stroke / 4, 3);
    out.gap = (2 * out.stroke + 2) / 3;
    return out;
}

/* A segment is a bar with pointed ends. Distances are in half pixels, between centres. */
static bool in_segment(const measures *cell, char segment, int32_t x, int32_t y) {
    int32_t across = 2 * (cell->width - cell->stroke);
    int32_t down = cell->height - cell->stroke;
    bool upright = starts[segment - 'a'].upright;
    int32_t right = 2 * x + 1 - cell->stroke - starts[segment - 'a'].column * across;
    int32_t below = 2 * y + 1 - cell->stroke - starts[segment - 'a'].row * down;
    int32_t along = upright ? dmd_min(below, down - below) : dmd_min(right, across - right);
    int32_t aside = abs(upright ? right : below);
    return aside < cell->stroke && along - aside > 2 * (cell->stroke / 8);
}

static bool is_lit(const measures *cell, char segment, int32_t x, int32_t y) {
    int32_t from_edge = dmd_min(y, cell->height - 1 - y);
    int32_t colon_top = (cell->height - cell->stroke + 2) / 4;
    switch (segment) {
    case '.':
        return y >= cell->height - cell->stroke && y < cell->height;
    case ',':
        return y >= cell->height && x >= cell->stroke / 2;
    case ':':
        return from_edge >= colon_top && from_edge < colon_top + cell->stroke;
    default:
        return in_segment(cell, segment, x, y);
    }
}

dmd_bytes dmd_segments_font(dmd_arena *arena) {
    dmd_buffer bdf = {0};
    dmd_buffer_printf(&bdf, "FAMILY_NAME \"segment\"\nPIXEL_SIZE %d\n", DMD_DEFAULT_FONT_SIZE);
    for (size_t i = 0; i < DMD_COUNT(shapes); i++) {
        const char *text = shapes[i].characters;
        for (const char *end = text + strlen(text); text < end;) {
            dmd_buffer_printf(&bdf, "STARTCHAR c\nENCODING %u\nBBX 0 0 0 0\nENDCHAR\n",
                              dmd_utf8_next(&text, end));
        }
    }
    dmd_buffer_printf(&bdf, "ENDFONT\n");
    size_t size = bdf.size;
    const uint8_t *bytes = dmd_buffer_give(&bdf, arena);
    return (dmd_bytes){bytes, bytes ? size : 0};
}

int32_t dmd_segments_descent(int32_t size) {
    return measures_at(size).descent;
}

static const char *segments_of(const dmd_font_file *file, uint32_t index) {
    for (size_t i = 0; i < DMD_COUNT(shapes); i++) {
        const char *text = shapes[i].characters;
        for (const char *end = text + strlen(text); text < end;) {
            if (dmd_font_file_glyph(file, dmd_utf8_next(&text, end)) == index) {
                return shapes[i].segments;
            }
        }
    }
    return "";
}

bool dmd_segments_draw(const dmd_face *face, uint32_t index, FT_Bitmap *out, dmd_glyph *glyph) {
    const measures cell = measures_at(face->key.size);
    const char *segments = segments_of(face->file, index);
    int32_t width = strpbrk(segments, ".:") ? cell.stroke : cell.width;
    int32_t rows = cell.height + (strchr(segments, ',') ? cell.descent : 0);
    *out = (FT_Bitmap){.rows = (unsigned)rows,
                       .width = (unsigned)width,
                       .pitch = width,
                       .num_grays = 2,
                       .buffer = calloc((size_t)rows, (size_t)width)};
    for (; out->buffer && *segments; segments++) {
        for (int32_t at = 0; at < rows * width; at++) {
            out->buffer[at] |= is_lit(&cell, *segments, at % width, at / width);
        }
    }
    *glyph = (dmd_glyph){.ink.y = -cell.height, .advance = width + cell.gap};
    return out->buffer != NULL;
}
