/* Fixtures for the tests of text/. */
#include "support/text.h"

#include "base/buffer.h"
#include "base/utf8.h"
#include "text/library.h"

#include <stdlib.h>
#include <string.h>

#define ROOMY_SIDE 1000

static dmd_fonts *fonts;

static const char *keep_text(dmd_buffer *buffer) {
    const char *text = dmd_arena_text(test_context()->arena, dmd_buffer_text(buffer), buffer->size);
    dmd_buffer_free(buffer);
    REQUIRE(text);
    return text;
}

static void add_glyph(dmd_buffer *bdf, const test_glyph *glyph) {
    size_t width = strcspn(glyph->rows, "/");
    size_t height = width > 0 ? (strlen(glyph->rows) + 1) / (width + 1) : 0;
    dmd_buffer_printf(bdf, "STARTCHAR u%04X\nENCODING %u\nSWIDTH 500 0\nDWIDTH %d 0\n", glyph->code,
                      glyph->code, glyph->advance);
    dmd_buffer_printf(bdf, "BBX %zu %zu %d %d\nBITMAP\n", width, height, glyph->left,
                      glyph->bottom);
    for (size_t y = 0; y < height; y++) {
        unsigned bits = 0;
        for (size_t x = 0; x < width; x++) {
            bits |= glyph->rows[y * (width + 1) + x] == '#' ? 0x80U >> x : 0;
        }
        dmd_buffer_printf(bdf, "%02X\n", bits);
    }
    dmd_buffer_printf(bdf, "ENDCHAR\n");
}

void test_write_bdf(const char *path, int point_size, const char *properties,
                    const test_glyph *glyphs) {
    size_t lines = 0;
    for (const char *at = properties; *at; at++) {
        lines += *at == '\n';
    }
    size_t count = 0;
    while (glyphs[count].code != 0) {
        count++;
    }
    dmd_buffer bdf = {0};
    dmd_buffer_printf(&bdf, "STARTFONT 2.1\nFONT test\nSIZE %d 75 75\nFONTBOUNDINGBOX 8 9 0 -2\n",
                      point_size);
    dmd_buffer_printf(&bdf, "STARTPROPERTIES %zu\n%sENDPROPERTIES\nCHARS %zu\n", lines, properties,
                      count);
    for (size_t i = 0; i < count; i++) {
        add_glyph(&bdf, &glyphs[i]);
    }
    dmd_buffer_printf(&bdf, "ENDFONT\n");
    test_write_text(path, keep_text(&bdf));
}

test_font_copy test_copy_font(const char *name) {
    dmd_bytes contents = test_font(name, 16)->parts->file->contents;
    uint8_t *copy = dmd_arena_alloc(test_context()->arena, contents.size, 1);
    REQUIRE(copy);
    return (test_font_copy){memcpy(copy, contents.bytes, contents.size), contents.size};
}

/* The directory starts at byte 12. An entry is a tag, a checksum, an offset and a length. */
uint8_t *test_font_table(test_font_copy font, const char *tag) {
    const uint8_t *entry = font.bytes + 12;
    while (memcmp(entry, tag, 4) != 0) {
        entry += 16;
    }
    return font.bytes + test_be32(entry + 8);
}

uint32_t test_glyph_index(const char *name, uint32_t code) {
    return dmd_font_file_glyph(test_font(name, 16)->parts->file, code);
}

uint32_t test_be32(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

void test_put_be32(uint8_t *bytes, size_t value) {
    for (int i = 0; i < 4; i++) {
        bytes[i] = (uint8_t)(value >> (24 - 8 * i));
    }
}

static void forget_fonts(void *unused) {
    (void)unused;
    fonts = NULL;
}

dmd_fonts *test_fonts(void) {
    if (!fonts) {
        REQUIRE(dmd_arena_defer(test_context()->arena, forget_fonts, NULL));
        fonts = dmd_fonts_new(test_context());
    }
    REQUIRE(fonts);
    return fonts;
}

dmd_place test_place(uint32_t line) {
    static const dmd_source script = {.path = "sign.yaml"};
    return (dmd_place){.source = &script, .line = line, .column = 5};
}

const dmd_font *test_font(const char *file, int32_t size) {
    dmd_font_spec spec = {.file = file, .size = size, .place = test_place(2)};
    const dmd_font *font = dmd_font_open(test_fonts(), &spec);
    REQUIRE(font || test_reported("that the font opened"));
    return font;
}

static bool try_layout(const char *text, const dmd_font *font, const dmd_text_style *style,
                       dmd_text *out) {
    dmd_text_span span = {
        text, font, {{DMD_FULL_LIGHT, DMD_FULL_LIGHT, DMD_FULL_LIGHT}}, .place = test_place(1)};
    return dmd_text_layout(test_fonts(), test_context()->arena, &span, 1, style, out);
}

bool test_lays_out(const char *text, const dmd_font *font, dmd_text_style style) {
    dmd_text out;
    return try_layout(text, font, &style, &out);
}

dmd_text test_lay_out(const char *text, const dmd_font *font, dmd_text_style style) {
    dmd_text out;
    REQUIRE(try_layout(text, font, &style, &out) || test_reported("that the text was laid out"));
    return out;
}

static char pixel_art(const dmd_canvas *canvas, int32_t x, int32_t y) {
    uint16_t alpha = dmd_canvas_row(canvas, DMD_ALPHA, y)[x];
    if (alpha != DMD_FULL_LIGHT) {
        return alpha == 0 ? '.' : '+';
    }
    unsigned lit = 0;
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        lit |= dmd_canvas_row(canvas, plane, y)[x] != 0 ? 1U << plane : 0;
    }
    return "org?b??#"[lit];
}

const char *test_canvas_art(const dmd_canvas *canvas) {
    dmd_buffer art = {0};
    for (int32_t y = 0; y < canvas->height; y++) {
        dmd_buffer_append(&art, "/", y > 0);
        for (int32_t x = 0; x < canvas->width; x++) {
            dmd_buffer_u8(&art, (uint8_t)pixel_art(canvas, x, y));
        }
    }
    return keep_text(&art);
}

const char *test_box_art(const char *text, const dmd_font *font, dmd_text_style style) {
    dmd_text laid = test_lay_out(text, font, style);
    dmd_canvas box;
    dmd_canvas block;
    REQUIRE(dmd_canvas_new(test_context()->arena, style.width, style.height, true, &box));
    REQUIRE(dmd_text_canvas(&laid.blocks[0], test_context()->arena, &block));
    dmd_canvas_draw(&box, &block, laid.blocks[0].box.x, laid.blocks[0].box.y);
    return test_canvas_art(&box);
}

const char *test_ink_art(const char *text, const dmd_font *font) {
    dmd_text_style style = {.width = ROOMY_SIDE, .height = ROOMY_SIDE, .mono = true};
    dmd_canvas canvas;
    REQUIRE(
        dmd_text_canvas(test_lay_out(text, font, style).blocks, test_context()->arena, &canvas));
    return test_canvas_art(&canvas);
}

static int from_top_left(const void *first, const void *second) {
    const dmd_text_cluster *a = first;
    const dmd_text_cluster *b = second;
    return a->baseline != b->baseline ? a->baseline - b->baseline : a->pen_x - b->pen_x;
}

static void add_character(dmd_buffer *out, const char *text, uint32_t index) {
    const char *end = text + strlen(text);
    const char *start = text;
    for (uint32_t i = 0; i <= index; i++) {
        start = text;
        dmd_utf8_next(&text, end);
    }
    dmd_buffer_append(out, start, (size_t)(text - start));
}

const char *test_lines(const char *text, const dmd_font *font, dmd_text_style style) {
    dmd_text laid = test_lay_out(text, font, style);
    dmd_buffer lines = {0};
    for (size_t page = 0; page < laid.block_count; page++) {
        size_t count = laid.blocks[page].cluster_count;
        dmd_text_cluster *clusters =
            dmd_arena_alloc(test_context()->arena, count, sizeof *clusters);
        REQUIRE(clusters);
        memcpy(clusters, laid.blocks[page].clusters, count * sizeof *clusters);
        qsort(clusters, count, sizeof *clusters, from_top_left);
        dmd_buffer_append(&lines, "/", page > 0);
        for (size_t i = 0; i < count; i++) {
            dmd_buffer_append(&lines, "|",
                              i > 0 && clusters[i].baseline != clusters[i - 1].baseline);
            add_character(&lines, text, clusters[i].character);
        }
    }
    return keep_text(&lines);
}
