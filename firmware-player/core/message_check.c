/* Checks a MESG section once, so that drawing need not check what it reads. */
#include "message_line.h"

#if !DMD_SMALL

enum {
    WORD_BYTES = 4,
    MAX_BITS = 16,
    COLOR_BYTES = DMD_MESSAGE_CHANNELS * sizeof(uint16_t),
    MAX_POSITION = 1 << 20, /* past any wall, and far from the end of 32 bits */
};

typedef struct {
    const dmd_messages_header *section;
    uint32_t size;
} bounds;

static bool holds(const bounds *all, uint32_t offset, uint32_t count, uint32_t each) {
    return offset <= all->size && (uint64_t)count * each <= all->size - offset;
}

static bool holds_table(const bounds *all, uint32_t offset, uint32_t count, uint32_t each) {
    return offset % WORD_BYTES == 0 && holds(all, offset, count, each);
}

static bool holds_text(const bounds *all, uint32_t offset) {
    return offset < all->size &&
           holds(all, offset + 1, *(const uint8_t *)dmd_messages_at(all->section, offset), 1);
}

static bool check_glyph(const bounds *all, const dmd_message_glyph *glyph) {
    uint32_t row_bytes = dmd_pixel_row_bytes(glyph->format, glyph->width);
    if (glyph->format > DMD_PIXELS_COLOR || glyph->width > INT16_MAX - 2 ||
        (glyph->format == DMD_PIXELS_COLOR && glyph->pixels % WORD_BYTES != 0) ||
        !holds(all, glyph->pixels, glyph->height, row_bytes)) {
        return false;
    }
    return !(glyph->flags & DMD_GLYPH_OUTLINED) ||
           holds(all, glyph->pixels + glyph->height * row_bytes, glyph->height + 2U,
                 dmd_pixel_row_bytes(dmd_outline_format(glyph), glyph->width + 2U));
}

/* Fonts do not share their tables, which bounds the work. */
static bool check_fonts(const bounds *all) {
    uint32_t glyphs_left = all->size / sizeof(dmd_message_glyph);
    for (size_t i = 0; i < all->section->fonts.count; i++) {
        const dmd_messages_table *font = dmd_messages_font(all->section, i);
        if (font->count == 0 || font->count > glyphs_left ||
            !holds_table(all, font->offset, font->count, sizeof(dmd_message_glyph))) {
            return false;
        }
        glyphs_left -= font->count;
        const dmd_message_glyph *glyphs = dmd_messages_at(all->section, font->offset);
        for (size_t glyph = 0; glyph < font->count; glyph++) {
            if (!check_glyph(all, &glyphs[glyph])) {
                return false;
            }
        }
    }
    return true;
}

static bool check_picture(const bounds *all, const dmd_message_box *box) {
    if (!holds_table(all, box->picture, box->height, WORD_BYTES)) {
        return false;
    }
    const uint32_t *rows = dmd_messages_at(all->section, box->picture);
    for (size_t y = 0; y < box->height; y++) {
        if (!holds_table(all, rows[y], box->width, COLOR_BYTES)) {
            return false;
        }
    }
    return true;
}

static bool check_box(const bounds *all, const dmd_message_box *box) {
    return box->message < all->section->messages.count && box->font < all->section->fonts.count &&
           box->x > -MAX_POSITION && box->x < MAX_POSITION && box->y > -MAX_POSITION &&
           box->y < MAX_POSITION && box->scroll_pixels > 0 && box->scroll_ticks > 0 &&
           box->period_ticks > 0 && (box->picture == 0 || check_picture(all, box));
}

static bool check_leds(const bounds *all) {
    const dmd_messages_header *section = all->section;
    uint32_t count = (uint32_t)section->height * section->leds;
    if (section->leds == 0 || section->leds > DMD_MESSAGE_CHANNELS || section->bits == 0 ||
        section->bits > MAX_BITS || section->width > INT16_MAX ||
        section->bit_step < INT32_MIN / MAX_BITS || section->bit_step > INT32_MAX / MAX_BITS ||
        !holds_table(all, section->led_rows, count, sizeof(dmd_led_row))) {
        return false;
    }
    const dmd_led_row *rows = dmd_messages_at(section, section->led_rows);
    for (size_t i = 0; i < count; i++) {
        if (section->channels[i % section->leds] > DMD_BRIGHTEST_CHANNEL ||
            !holds_table(all, rows[i].columns, section->width, WORD_BYTES)) {
            return false;
        }
    }
    return true;
}

bool dmd_messages_check(const dmd_messages_header *section, uint32_t size) {
    const bounds all = {section, size};
    if (size < sizeof *section || size > DMD_MAX_MESSAGES_RAM_BYTES || size % WORD_BYTES != 0 ||
        section->messages.count > DMD_MAX_MESSAGES ||
        !holds_table(&all, section->messages.offset, section->messages.count,
                     sizeof(dmd_message_entry)) ||
        !holds_table(&all, section->fonts.offset, section->fonts.count,
                     sizeof(dmd_messages_table)) ||
        !holds_table(&all, section->boxes.offset, section->boxes.count, sizeof(dmd_message_box))) {
        return false;
    }
    bool good = check_fonts(&all) && check_leds(&all);
    for (size_t i = 0; good && i < section->boxes.count; i++) {
        good = check_box(&all, dmd_messages_box(section, i));
    }
    for (size_t i = 0; good && i < section->messages.count; i++) {
        const dmd_message_entry *entry = dmd_messages_entry(section, i);
        good = holds_text(&all, entry->name) && holds_text(&all, entry->initial) &&
               *(const uint8_t *)dmd_messages_at(section, entry->initial) <=
                   dmd_messages_max_bytes(section, i);
    }
    return good;
}

uint32_t dmd_messages_ram_bytes(const dmd_messages_header *section, uint32_t size) {
    return size + section->width * (uint32_t)sizeof(dmd_line_pixel) +
           dmd_max_placed_glyphs(section) * (uint32_t)sizeof(dmd_line_glyph) +
           (DMD_MAX_MESSAGE_BYTES + 1) * (uint32_t)sizeof(uint16_t);
}

#endif
