/* Reads a message's UTF-8, and finds the glyph for each of its characters. */
#include "message_line.h"
#include "utf8.h"

#if !DMD_SMALL

enum {
    STAND_IN = 0
};

#define BAD_CODE UINT32_MAX

/* Moves past one character, or past a byte that starts none. */
static uint32_t next_code(const uint8_t **text, const uint8_t *end) {
    uint32_t code = 0;
    size_t bytes = dmd_utf8_decode(*text, (size_t)(end - *text), &code);
    *text += bytes > 0 ? bytes : 1;
    return bytes > 0 ? code : BAD_CODE;
}

static uint16_t find_glyph(const dmd_messages_header *section, const dmd_messages_table *font,
                           uint32_t code) {
    const dmd_message_glyph *glyphs = dmd_messages_at(section, font->offset);
    uint32_t low = STAND_IN + 1;
    uint32_t high = font->count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (glyphs[middle].code == code) {
            return (uint16_t)middle;
        }
        if (glyphs[middle].code < code) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return STAND_IN;
}

int dmd_messages_find(const dmd_messages_header *section, uint32_t name_crc) {
    for (size_t i = 0; i < section->messages.count; i++) {
        if (dmd_messages_entry(section, i)->name_crc == name_crc) {
            return (int)i;
        }
    }
    return -1;
}

/* The first character of valid `text` that the font lacks, or BAD_CODE. */
static uint32_t first_missing(const dmd_messages_header *section, const dmd_messages_table *font,
                              const uint8_t *text, const uint8_t *end) {
    while (text < end) {
        uint32_t code = next_code(&text, end);
        if (find_glyph(section, font, code) == STAND_IN) {
            return code;
        }
    }
    return BAD_CODE;
}

dmd_result dmd_messages_judge(const dmd_messages_header *section, size_t index, const uint8_t *text,
                              size_t bytes, uint32_t *detail) {
    const uint8_t *end = text + bytes;
    *detail = dmd_messages_max_bytes(section, index);
    if (bytes > *detail) {
        return DMD_RESULT_TOO_LONG;
    }
    for (const uint8_t *at = text; at < end;) {
        *detail = (uint32_t)(at - text);
        if (next_code(&at, end) == BAD_CODE) {
            return DMD_RESULT_BAD_UTF8;
        }
    }
    const dmd_messages_table *tried = NULL;
    for (size_t i = 0; i < section->boxes.count; i++) {
        const dmd_message_box *box = dmd_messages_box(section, i);
        if (box->message == index && dmd_messages_font(section, box->font) != tried) {
            tried = dmd_messages_font(section, box->font);
            *detail = first_missing(section, tried, text, end);
            if (*detail != BAD_CODE) {
                return DMD_RESULT_STAND_IN;
            }
        }
    }
    *detail = 0;
    return DMD_RESULT_OK;
}

void dmd_line_shape(dmd_message_line *line, const dmd_messages_header *section,
                    const dmd_message_box *box, const uint8_t *text, void *room) {
    const dmd_messages_table *font = dmd_messages_font(section, box->font);
    *line = (dmd_message_line){section, box, dmd_messages_at(section, font->offset), .row = room};
    line->placed = (dmd_line_glyph *)(line->row + section->width);
    line->glyphs = (uint16_t *)(line->placed + dmd_max_placed_glyphs(section));
    const uint8_t *end = text + 1 + text[0];
    for (text++; text < end;) {
        uint16_t glyph = find_glyph(section, font, next_code(&text, end));
        while (text < end && (line->font[glyph].flags & DMD_GLYPH_JOINS)) {
            uint32_t code = DMD_LIGATURE | line->font[glyph].code << 8 | *text;
            uint16_t ligature = find_glyph(section, font, code);
            if (ligature == STAND_IN) {
                break;
            }
            glyph = ligature;
            text++;
        }
        line->glyphs[line->glyph_count++] = glyph;
    }
}

#endif
