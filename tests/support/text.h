/* What the tests of text/ share: small BDF fonts, and laid-out text as strings to compare. */
#ifndef TEST_SUPPORT_TEXT_H
#define TEST_SUPPORT_TEXT_H

#include "support/unit.h"
#include "text/layout.h"

typedef struct {
    uint32_t code; /* 0 ends a table */
    int advance, left, bottom;
    const char *rows; /* '#' and '.', at most 8 to a row, with '/' between rows */
} test_glyph;

/* `properties` is whole lines, such as "FONT_ASCENT 3\n". */
void test_write_bdf(const char *path, int point_size, const char *properties,
                    const test_glyph *glyphs);

/* The properties of a Unicode font with 3 rows above the baseline and 1 below. */
#define TEST_BDF_PROPERTIES                                                                        \
    "FONT_ASCENT 3\nFONT_DESCENT 1\nCHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\n"

/* An installed OpenType font's bytes, to change and write again. */
typedef struct {
    uint8_t *bytes;
    size_t size;
} test_font_copy;

test_font_copy test_copy_font(const char *name);
uint8_t *test_font_table(test_font_copy font, const char *tag);
uint32_t test_glyph_index(const char *name, uint32_t code);
uint32_t test_be32(const uint8_t *bytes);
void test_put_be32(uint8_t *bytes, size_t value);

/* The case's own font library. */
dmd_fonts *test_fonts(void);

/* Line `line`, column 5 of sign.yaml. */
dmd_place test_place(uint32_t line);

/* These end the case if they fail. Text is white and at line 1. */
const dmd_font *test_font(const char *file, int32_t size);
dmd_text test_lay_out(const char *text, const dmd_font *font, dmd_text_style style);

bool test_lays_out(const char *text, const dmd_font *font, dmd_text_style style);

/* Rows with '/' between them: '.' is clear, '#' white, '+' partly covered, and a solid colour is
 * 'r', 'g' or 'b', or 'o' for black. */
const char *test_canvas_art(const dmd_canvas *canvas);

/* The first block in its whole box, or alone. */
const char *test_box_art(const char *text, const dmd_font *font, dmd_text_style style);
const char *test_ink_art(const char *text, const dmd_font *font);

/* The first character of each cluster, from the left, with '|' between lines and '/' between pages.
 */
const char *test_lines(const char *text, const dmd_font *font, dmd_text_style style);

#endif
