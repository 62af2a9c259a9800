/* A font's facts: its name, sizes, heights, and which writing systems it has. */
#include "base/buffer.h"
#include "base/numbers.h"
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
    {"Vietnamese", {{0x1EA0, 0x1EF9}}},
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
    {"emoji faces", {{0x1F600, 0x1F637}}},
};

static const char *list_coverage(dmd_arena *arena, const dmd_font_file *file) {
    dmd_buffer list = {0};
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
            dmd_buffer_printf(&list, "%s%s", list.size > 0 ? ", " : "", repertoires[i].name);
        }
        if (present > 0 && present < all) {
            dmd_buffer_printf(&list, " (%zu of %zu)", present, all);
        }
    }
    return list.size > 0 ? dmd_buffer_give(&list, arena) : "symbols";
}

/* A font's names come from its file, and must not steer the terminal that shows them. */
static const char *printable(dmd_arena *arena, const char *text) {
    dmd_buffer copy = {0};
    dmd_buffer_printable(&copy, text ? text : "");
    return dmd_buffer_give(&copy, arena);
}

static const char *describe_sizes(dmd_arena *arena, const dmd_font_file *file) {
    if (!file->any_size) {
        return dmd_strike_list(arena, file);
    }
    return file->sharp_size == 0
               ? "any"
               : dmd_arena_printf(arena, "any; sharp at multiples of %d", file->sharp_size);
}

/* With what `weight` and `index` can choose from. */
static const char *describe_family(dmd_fonts *fonts, const dmd_font_file *file) {
    const char *family = file->freetype->family_name;
    const char *style = file->freetype->style_name;
    dmd_buffer text = {0};
    dmd_buffer_printf(&text, "%s %s", family ? family : file->name, style ? style : "");
    if (file->min_weight < file->max_weight) {
        dmd_buffer_printf(&text, "; weight %d to %d", file->min_weight, file->max_weight);
    }
    if (file->freetype->num_faces > 1) {
        dmd_buffer_printf(&text, "; index %s", dmd_font_file_list_faces(fonts, file));
    }
    return dmd_buffer_give(&text, fonts->context->arena);
}

static size_t count_characters(const dmd_font_file *file) {
    size_t count = dmd_font_file_glyph(file, 0) != 0;
    for (uint32_t code = 0; (code = dmd_font_file_next_code(file, code)) != 0;) {
        count++;
    }
    return count;
}

bool dmd_font_describe(dmd_fonts *fonts, const char *name, int32_t size, dmd_font_facts *out) {
    dmd_arena *arena = fonts->context->arena;
    dmd_font_spec spec = {.file = name, .size = size};
    const dmd_font_file *file = dmd_font_file_open(fonts, &spec);
    if (file && size == 0 && FT_IS_SCALABLE(file->freetype) && file->grid_size == 0) {
        spec.size = DMD_DEFAULT_FONT_SIZE;
    }
    const dmd_font *font = file ? dmd_font_open(fonts, &spec) : NULL;
    dmd_face *face =
        font ? dmd_face_get(fonts, font->parts[0].file,
                            (dmd_face_key){font->parts[0].size, .mono = true}, spec.place)
             : NULL;
    if (!face) {
        return false;
    }
    *out = (dmd_font_facts){
        .font = font,
        .path = file->path ? printable(arena, file->path) : NULL,
        .family = printable(arena, describe_family(fonts, file)),
        .sizes = describe_sizes(arena, file),
        .size = face->key.size,
        .ascent = face->ascent,
        .descent = face->descent,
        .capital_height = dmd_face_glyph(face, dmd_font_file_glyph(file, 'E'))->ink.height,
        .character_count = count_characters(file),
        .coverage = list_coverage(arena, file),
    };
    return !dmd_arena_exhausted(arena) || dmd_out_of_memory(fonts->context->diag);
}
