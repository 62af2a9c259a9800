/* A font's facts: its name, sizes, heights, and which writing systems it has. */
#include "base/buffer.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "text/library.h"
#include "text/specimen.h"

#include <string.h>

/* The letters in everyday use, not whole Unicode blocks. */
static const struct {
    const char *name;
    uint32_t ranges[2][2];
} repertoires[] = {
    {"ASCII", {{0x20, 0x7E}}},
    {"Latin-1", {{0xA1, 0xAC}, {0xAE, 0xFF}}},
    {"Latin Extended-A", {{0x100, 0x17F}}},
    {"Greek", {{0x391, 0x3A1}, {0x3A3, 0x3CE}}},
    {"Cyrillic", {{0x400, 0x45F}}},
    {"Hebrew", {{0x5D0, 0x5EA}}},
    {"Arabic", {{0x621, 0x63A}, {0x641, 0x64A}}},
    {"Devanagari", {{0x905, 0x939}}},
    {"Thai", {{0xE01, 0xE3A}}},
    {"kana", {{0x3041, 0x3093}, {0x30A1, 0x30F6}}},
    {"Chinese", {{0x4E00, 0x9FA5}}},
    {"Hangul", {{0xAC00, 0xD7A3}}},
    {"euro", {{0x20AC, 0x20AC}}},
    {"arrows", {{0x2190, 0x2193}}},
};

static void list_coverage(const dmd_font_file *file, dmd_buffer *list) {
    for (size_t i = 0; i < DMD_COUNT(repertoires); i++) {
        size_t all = 0;
        size_t present = 0;
        for (size_t part = 0; part < 2 && repertoires[i].ranges[part][0] != 0; part++) {
            const uint32_t *range = repertoires[i].ranges[part];
            for (uint32_t code = range[0]; code <= range[1]; code++, all++) {
                present += dmd_font_file_glyph(file, code) != 0;
            }
        }
        if (present > 0) {
            dmd_buffer_printf(list, "%s%s", list->size > 0 ? ", " : "", repertoires[i].name);
        }
        if (present > 0 && present < all) {
            dmd_buffer_printf(list, " (%zu of %zu)", present, all);
        }
    }
}

/* A font's names come from its file, and must not steer the terminal that shows them. */
static const char *printable(dmd_arena *arena, const char *text) {
    char *copy = text ? dmd_arena_alloc(arena, strlen(text) + 1, DMD_UTF8_MAX_BYTES) : NULL;
    if (!copy) {
        return "";
    }
    char *out = copy;
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t code = dmd_utf8_next(&text, end);
        out += dmd_utf8_encode(dmd_is_control(code) ? DMD_REPLACEMENT_CHARACTER : code, out);
    }
    return copy;
}

static const char *describe_sizes(dmd_arena *arena, const dmd_font_file *file) {
    if (!FT_IS_SCALABLE(file->freetype)) {
        return dmd_strike_list(arena, file);
    }
    return file->grid_size == 0
               ? "any"
               : dmd_arena_printf(arena, "any; sharp at multiples of %d", file->grid_size);
}

static size_t count_characters(const dmd_font_file *file) {
    size_t count = 0;
    FT_UInt index = 0;
    for (FT_ULong code = FT_Get_First_Char(file->freetype, &index);
         index != 0 && code <= file->last_code;
         code = FT_Get_Next_Char(file->freetype, code, &index)) {
        count++;
    }
    return count;
}

bool dmd_font_describe(dmd_fonts *fonts, const char *name, int32_t size, dmd_font_facts *out) {
    dmd_arena *arena = fonts->context->arena;
    dmd_font_spec spec = {.file = name, .size = size};
    const dmd_font_file *file = dmd_font_file_named(fonts, &spec);
    if (file && size == 0 && FT_IS_SCALABLE(file->freetype) && file->grid_size == 0) {
        spec.size = DMD_USUAL_FONT_SIZE;
    }
    const dmd_font *font = file ? dmd_font_open(fonts, &spec) : NULL;
    dmd_face *face = font ? dmd_face_get(fonts, &font->parts[0], true, spec.place) : NULL;
    if (!face) {
        return false;
    }
    const char *family = file->freetype->family_name;
    const char *style = file->freetype->style_name;
    dmd_buffer coverage = {0};
    list_coverage(file, &coverage);
    *out = (dmd_font_facts){
        .font = font,
        .path = file->path ? printable(arena, file->path) : NULL,
        .family = printable(arena, dmd_arena_printf(arena, "%s %s", family ? family : file->name,
                                                    style ? style : "")),
        .sizes = describe_sizes(arena, file),
        .size = face->size,
        .ascent = face->ascent,
        .descent = face->descent,
        .capital_height = dmd_face_glyph(face, dmd_font_file_glyph(file, 'H'))->ink.height,
        .character_count = count_characters(file),
        .coverage = printable(arena, coverage.size > 0 ? dmd_buffer_text(&coverage) : "symbols"),
    };
    dmd_buffer_free(&coverage);
    return !dmd_arena_exhausted(arena) || dmd_out_of_memory(fonts->context->diag);
}
