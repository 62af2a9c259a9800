/* Loads a MESG section, and works out how much drawing it can ask for. */
#include "pack/messages.h"

#include "base/canvas.h"
#include "base/numbers.h"
#include "pack/meter.h"

#include <libdeflate.h>

enum {
    LAST_SAMPLED_CODE = 'z',
    MIN_SAMPLES = 10,
    MAX_SAMPLES = 128,
};

bool dmd_pack_messages(dmd_context *context, const dmd_pack_file *pack,
                       const dmd_messages_header **out) {
    dmd_bytes stored;
    *out = NULL;
    if (!dmd_pack_load_optional(context, pack, DMD_SECTION_MESSAGES, DMD_MESSAGES_PREFIX_BYTES,
                                &stored)) {
        return false;
    }
    if (!stored.bytes) {
        return true;
    }
    const uint8_t *body = stored.bytes + DMD_MESSAGES_PREFIX_BYTES;
    uint32_t size = dmd_get_u32(stored.bytes);
    if (size > stored.size - DMD_MESSAGES_PREFIX_BYTES ||
        libdeflate_crc32(0, body, size) != dmd_get_u32(stored.bytes + sizeof size) ||
        !dmd_messages_check((const void *)body, size)) {
        return dmd_section_damaged(pack, dmd_pack_find(pack, DMD_SECTION_MESSAGES), context->diag);
    }
    *out = (const void *)body;
    return true;
}

const char *dmd_messages_string(dmd_arena *arena, const dmd_messages_header *section,
                                uint32_t offset) {
    const uint8_t *counted = dmd_messages_at(section, offset);
    return dmd_arena_text(arena, (const char *)counted + 1, counted[0]);
}

/* Of some glyphs together. */
typedef struct {
    double advance, rows, cells, lit, soft;
} glyph_sums;

static uint32_t count_lit(const dmd_messages_header *section, const dmd_message_glyph *glyph) {
    const uint8_t *bytes = dmd_messages_at(section, glyph->pixels);
    if (glyph->format == DMD_PIXELS_COLOR) {
        return (uint32_t)glyph->width * glyph->height;
    }
    uint32_t count = 0;
    for (size_t i = 0; i < (size_t)dmd_pixel_row_bytes(glyph->format, glyph->width) * glyph->height;
         i++) {
        count += glyph->format == DMD_PIXELS_BITS ? (uint32_t)__builtin_popcount(bytes[i])
                                                  : bytes[i] != 0;
    }
    return count;
}

/* Of a font's first characters with no spaces, which are denser than real text. */
static glyph_sums sample_font(const dmd_messages_header *section, const dmd_message_box *box) {
    const dmd_messages_table *font = dmd_messages_font(section, box->font);
    const dmd_message_glyph *glyphs = dmd_messages_at(section, font->offset);
    glyph_sums sums = {0};
    for (size_t i = 0, count = 0; i < font->count && count < MAX_SAMPLES; i++) {
        const dmd_message_glyph *glyph = &glyphs[i];
        bool punctuation = glyph->code < '0' || (glyph->code > '9' && glyph->code < 'A');
        if (i > 0 && (punctuation || (glyph->code > LAST_SAMPLED_CODE && count >= MIN_SAMPLES))) {
            continue;
        }
        bool outlined = glyph->flags & DMD_GLYPH_OUTLINED;
        double outline = outlined ? (glyph->width + 2.0) * (glyph->height + 2.0) : 0;
        double own = count_lit(section, glyph);
        count++;
        sums.advance += dmd_max(glyph->advance, 1);
        sums.rows += box->height * (outlined ? 2.0 : 1.0);
        sums.cells += (double)glyph->width * glyph->height + outline;
        sums.lit += outlined ? outline : own;
        sums.soft += glyph->format == DMD_PIXELS_BITS ? 0 : own + outline;
    }
    return sums;
}

/* The share of a box's text that this tile draws, against the sample's length. */
static double share_of(const dmd_messages_header *section, const dmd_message_box *box,
                       const glyph_sums *sums) {
    dmd_box seen = dmd_box_intersect((dmd_box){box->x, box->y, box->width, box->height},
                                     (dmd_box){0, 0, section->width, section->height});
    return seen.width / sums->advance;
}

void dmd_message_load_raise(dmd_message_load *load, const dmd_messages_header *section) {
    uint32_t size = dmd_get_u32((const uint8_t *)section - DMD_MESSAGES_PREFIX_BYTES);
    dmd_raise_peak(&load->ram_bytes, dmd_messages_ram_bytes(section, size));
    load->bits = section->bits;
    glyph_sums recent[DMD_MAX_PAGE_FIELDS];
    for (size_t last = 0; last < section->boxes.count; last++) {
        const dmd_message_box *box = dmd_messages_box(section, last);
        recent[last % DMD_MAX_PAGE_FIELDS] = sample_font(section, box);
        /* The boxes of one page follow one another, and those that show together overlap in time.
         */
        glyph_sums total = {0};
        for (size_t i = last + 1; i-- > 0 && last - i < DMD_MAX_PAGE_FIELDS;) {
            const dmd_message_box *other = dmd_messages_box(section, i);
            const glyph_sums *sums = &recent[i % DMD_MAX_PAGE_FIELDS];
            bool together = box->first_tick - other->first_tick < other->shown_ticks ||
                            other->first_tick - box->first_tick < box->shown_ticks;
            double share = together ? share_of(section, other, sums) : 0;
            total.rows += share * sums->rows;
            total.cells += share * sums->cells;
            total.lit += share * sums->lit;
            total.soft += share * sums->soft;
        }
        dmd_raise_peak(&load->glyph_rows, (uint64_t)total.rows);
        dmd_raise_peak(&load->cell_pixels, (uint64_t)total.cells);
        dmd_raise_peak(&load->soft_pixels, (uint64_t)total.soft);
        dmd_raise_peak(&load->lit_leds, (uint64_t)(total.lit * section->leds));
    }
}
