/* Stores the glyphs of a message's characters, each in the least format that holds it exactly. */
#include "live/messages.h"

#include "base/numbers.h"
#include "base/utf8.h"
#include "text/lone_glyph.h"

#include <stdlib.h>
#include <string.h>

enum {
    TOP_BIT = 0x80,
    ALPHA_STEP = DMD_FULL_LIGHT / UINT8_MAX,
    MAX_LIGATURE_LETTERS = 3,
    MIN_HOLLOW_WIDTH = 4, /* a narrower hollow box would pass for a 0 */
};

typedef struct {
    dmd_message_compiler *compiler;
    const dmd_message_field *field;
    dmd_arena *scratch;
    DMD_ARRAY(dmd_message_glyph) glyphs;
    dmd_buffer letters; /* the ASCII ones that may be in a ligature */
} font_job;

static uint32_t alpha_at(const dmd_canvas *pixels, int32_t x, int32_t y) {
    bool inside = x >= 0 && y >= 0 && x < pixels->width && y < pixels->height;
    return inside ? (dmd_canvas_row(pixels, DMD_ALPHA, y)[x] + ALPHA_STEP / 2U) / ALPHA_STEP : 0;
}

/* With a `reach` of 1, that of the outline. */
static uint32_t strongest_alpha(const dmd_canvas *pixels, int32_t x, int32_t y, int32_t reach) {
    uint32_t strongest = 0;
    for (int32_t row = y - reach; row <= y + reach; row++) {
        for (int32_t column = x - reach; column <= x + reach; column++) {
            uint32_t alpha = alpha_at(pixels, column, row);
            strongest = alpha > strongest ? alpha : strongest;
        }
    }
    return strongest;
}

static uint8_t format_of(const dmd_canvas *pixels) {
    uint8_t format = DMD_PIXELS_BITS;
    for (int32_t y = 0; y < pixels->height; y++) {
        for (int32_t x = 0; x < pixels->width; x++) {
            for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
                if (dmd_canvas_row(pixels, plane, y)[x] != 0) {
                    return DMD_PIXELS_COLOR;
                }
            }
            format = alpha_at(pixels, x, y) % UINT8_MAX != 0 ? DMD_PIXELS_ALPHA : format;
        }
    }
    return format;
}

static void add_pixels(dmd_buffer *out, const dmd_canvas *pixels, uint8_t format, int32_t reach) {
    int32_t width = pixels->width + 2 * reach;
    for (int32_t y = -reach; y < pixels->height + reach; y++) {
        uint8_t *row = dmd_buffer_extend(out, dmd_pixel_row_bytes(format, (uint32_t)width));
        for (int32_t x = 0; row && x < width; x++) {
            uint32_t alpha = strongest_alpha(pixels, x - reach, y, reach);
            if (format == DMD_PIXELS_BITS) {
                row[x / 8] |= (uint8_t)(alpha > 0 ? TOP_BIT >> x % 8 : 0);
            } else if (format == DMD_PIXELS_ALPHA) {
                row[x] = (uint8_t)alpha;
            }
            for (int plane = 0; format == DMD_PIXELS_COLOR && plane <= DMD_ALPHA; plane++) {
                dmd_put_u16(row, dmd_canvas_row(pixels, plane, y)[x]);
                row += sizeof(uint16_t);
            }
        }
    }
}

static bool add_glyph(font_job *job, uint32_t code, const dmd_lone_glyph *lone) {
    dmd_message_compiler *compiler = job->compiler;
    dmd_box reach = dmd_box_union(lone->ink, (dmd_box){0, -lone->ascent, abs(lone->advance) + 1,
                                                       lone->ascent + lone->descent});
    if (compiler->shared.size > DMD_MAX_MESSAGES_RAM_BYTES || reach.width > INT16_MAX / 2 ||
        reach.height > INT16_MAX / 2) {
        return dmd_messages_too_large(compiler->context->diag, job->field->settings->name_place);
    }
    dmd_message_glyph glyph = {.code = code,
                               .advance = (int16_t)lone->advance,
                               .ascent = (int16_t)lone->ascent,
                               .descent = (int16_t)lone->descent,
                               .flags = lone->space ? DMD_GLYPH_SPACE : 0};
    if (lone->ink.width > 0) {
        dmd_buffer pixels = {0};
        glyph.left = (int16_t)lone->ink.x;
        glyph.top = (int16_t)lone->ink.y;
        glyph.width = (uint16_t)lone->ink.width;
        glyph.height = (uint16_t)lone->ink.height;
        glyph.format = format_of(&lone->pixels);
        add_pixels(&pixels, &lone->pixels, glyph.format, 0);
        if (job->field->style.outlined) {
            glyph.flags |= DMD_GLYPH_OUTLINED;
            add_pixels(&pixels, &lone->pixels, dmd_outline_format(&glyph), 1);
        }
        glyph.pixels =
            dmd_section_add_once(&compiler->shared, &compiler->stored, pixels.bytes, pixels.size);
        compiler->shared.failed |= pixels.failed;
        dmd_buffer_free(&pixels);
    }
    DMD_ARRAY_ADD_IN(&job->glyphs, job->scratch, glyph);
    return true;
}

static dmd_lone_result set_alone(const font_job *job, const char *text, bool substitutes,
                                 dmd_lone_glyph *out) {
    const dmd_text_span span = {
        .text = text, .font = job->field->font, .place = job->field->settings->name_place};
    return dmd_lone_glyph_make(job->compiler->scene->fonts, job->scratch, &span, &job->field->style,
                               substitutes, out);
}

/* A box as large as a digit, or failing that as the line's height suggests. */
static bool add_stand_in(font_job *job) {
    dmd_lone_glyph box = {0};
    dmd_lone_result result = set_alone(job, "0", false, &box);
    if (result == DMD_LONE_MISSING || box.ink.width == 0) {
        result = set_alone(job, " ", false, &box);
        int32_t height = dmd_max(box.ascent * 3 / 4, 1);
        box.ink = (dmd_box){0, -height, height / 2 + 1, height};
        box.advance = box.ink.width + 1;
        box.space = false;
    }
    if (result == DMD_LONE_FAILED ||
        !dmd_canvas_new(job->scratch, box.ink.width, box.ink.height, true, &box.pixels)) {
        return false;
    }
    int32_t stroke = box.ink.width < MIN_HOLLOW_WIDTH ? box.ink.width : 1;
    for (int32_t y = 0; y < box.ink.height; y++) {
        for (int32_t x = 0; x < box.ink.width; x++) {
            bool hollow = dmd_min(x, y) >= stroke && x < box.ink.width - stroke &&
                          y < box.ink.height - stroke;
            dmd_canvas_row(&box.pixels, DMD_ALPHA, y)[x] = hollow ? 0 : DMD_FULL_LIGHT;
        }
    }
    return add_glyph(job, 0, &box);
}

static bool add_character(font_job *job, uint32_t code, bool required) {
    char text[DMD_UTF8_MAX_BYTES + 1] = {0};
    dmd_utf8_encode(code, text);
    dmd_lone_glyph lone;
    dmd_lone_result result = set_alone(job, text, required, &lone);
    if (result == DMD_LONE_MISSING && required) {
        dmd_diag *diag = job->compiler->context->diag;
        dmd_error(diag, job->field->settings->characters_place,
                  "the message's font has no glyph for '%s' (U+%04X)", text, code);
        dmd_hint(diag, "leave it out, or use a font that has it, or one with a 'fallback'");
        return false;
    }
    if (result != DMD_LONE_FOUND) {
        return result == DMD_LONE_MISSING;
    }
    if (lone.may_join && (code | ('a' - 'A')) >= 'a' && (code | ('a' - 'A')) <= 'z') {
        dmd_buffer_u8(&job->letters, code);
    }
    return add_glyph(job, code, &lone);
}

/* The ranges are in order, and apart. */
static bool add_characters(font_job *job) {
    const dmd_message_settings *settings = job->field->settings;
    bool good = true;
    for (size_t i = 0; good && i < settings->range_count; i++) {
        const dmd_code_range *range = &settings->ranges[i];
        for (uint32_t code = range->first; good && code <= range->last; code++) {
            good = dmd_is_control(code) || dmd_disturbs_line(code) || dmd_needs_shaping(code) ||
                   add_character(job, code, range->first == range->last);
        }
    }
    return good;
}

/* Each ligature is a glyph that is already there and one more letter, so they come out in order.
 */
static bool add_ligatures(font_job *job) {
    const char *letters = dmd_buffer_text(&job->letters);
    for (size_t i = 0; i < job->glyphs.count; i++) {
        const uint32_t code = job->glyphs.items[i].code;
        const bool is_letter = code > 0 && code <= 'z' && strchr(letters, (int)code);
        const bool is_pair = (code & DMD_LIGATURE) && (code & ~DMD_LIGATURE) <= UINT16_MAX;
        for (const char *next = letters; *next && (is_letter || is_pair); next++) {
            const char text[MAX_LIGATURE_LETTERS + 1] = {(char)(code >> 8), (char)code, *next};
            dmd_lone_glyph lone;
            dmd_lone_result result = set_alone(job, text + is_letter, false, &lone);
            if (result == DMD_LONE_FAILED ||
                (result == DMD_LONE_FOUND &&
                 !add_glyph(job, DMD_LIGATURE | code << 8 | (uint8_t)*next, &lone))) {
                return false;
            }
            job->glyphs.items[i].flags |= result == DMD_LONE_FOUND ? DMD_GLYPH_JOINS : 0;
        }
    }
    return true;
}

static bool store_font(dmd_message_compiler *self, const dmd_message_field *field) {
    dmd_context scratch = dmd_subcontext_open(self->context->diag);
    font_job job = {self, field, .scratch = scratch.arena};
    bool good = add_stand_in(&job) && add_characters(&job) && add_ligatures(&job);
    if (good) {
        uint32_t offset = dmd_section_add(&self->shared, job.glyphs.items,
                                          job.glyphs.count * sizeof *job.glyphs.items);
        DMD_ARRAY_ADD_IN(&self->fonts, self->context->arena,
                         (dmd_messages_table){offset, (uint32_t)job.glyphs.count});
    }
    self->shared.failed |= job.letters.failed;
    dmd_buffer_free(&job.letters);
    return dmd_subcontext_close(&scratch, good);
}

int32_t dmd_message_font_add(dmd_message_compiler *self, const dmd_message_field *field) {
    const dmd_text_style *style = &field->style;
    const int64_t numbers[] = {(intptr_t)field->font, style->scale, style->letter_spacing,
                               style->outlined, style->short_capitals};
    dmd_buffer key = {0};
    dmd_hash_key_add_numbers(&key, numbers, DMD_COUNT(numbers));
    dmd_buffer_append(&key, field->settings->ranges,
                      field->settings->range_count * sizeof(dmd_code_range));
    void **kept = dmd_hash_table_take(&self->fonts_by_key, &key);
    if (kept && !*kept) {
        int32_t index = store_font(self, field) ? (int32_t)self->fonts.count - 1 : -1;
        *kept = dmd_arena_copy(self->context->arena, &index, 1, sizeof index);
    }
    return kept && *kept ? *(const int32_t *)*kept : -1;
}
