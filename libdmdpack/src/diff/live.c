/* Follows the offsets of a LIVE section, and digests what they lead to in their place. */
#include "diff/live.h"

#include "core/board.h"
#include "diff/digest.h"

#include <stdlib.h>

/* Slots share sets of patches, so only the glyphs that this one can reach belong to it. Their
 * padding is left out too, since it follows the largest of the set. */
static uint64_t digest_patches(const dmd_live_reader *live, const dmd_slot *slot) {
    uint64_t largest =
        (uint64_t)llabs(llabs(slot->low) > llabs(slot->high) ? slot->low : slot->high);
    uint64_t glyphs = slot->divisor > 0 ? largest / slot->divisor + 1 : 0;
    uint64_t each = 1U + slot->steps * (slot->flags & DMD_SLOT_LEAVES ? 2U : 1U);
    uint64_t count = (glyphs < slot->modulus ? glyphs : slot->modulus) * each;
    uint64_t digest = 0;
    for (uint64_t at = slot->patches; count > 0 && at < live->section.size; count--) {
        /* A block's CRC already stands for it. */
        digest = dmd_digest(
            digest, dmd_live_number(live, at + DMD_BLOCK_SIZE_BYTES + dmd_live_number(live, at)));
        at += slot->stride > 0 ? slot->stride : live->section.size;
    }
    return digest;
}

typedef struct {
    const dmd_live_reader *live;
    bool patches;
    size_t slots_left; /* so that branches that lead back to one another come to an end */
} field_walk;

static uint64_t digest_slots(field_walk *walk, uint32_t offset, int branches) {
    const dmd_live_reader *live = walk->live;
    uint64_t digest = 0;
    dmd_slot slot;
    for (size_t i = 0; walk->slots_left > 0 &&
                       dmd_block_entry(dmd_live_block(live, offset), i, &slot, sizeof slot);
         i++) {
        walk->slots_left--;
        dmd_name_entry value;
        if (slot.source == DMD_SOURCE_VALUE &&
            dmd_block_entry(dmd_live_table_block(live, DMD_TABLE_VALUES), slot.argument, &value,
                            sizeof value)) {
            digest = dmd_digest_bytes(digest, &value, sizeof value);
            slot.argument = 0;
        }
        if (!(slot.flags & DMD_SLOT_BRANCH)) {
            digest = dmd_digest(digest, walk->patches ? digest_patches(live, &slot) : 0);
        } else if (branches < DMD_MAX_BRANCHES) {
            digest = dmd_digest(digest, digest_slots(walk, slot.patches, branches + 1));
        }
        digest = dmd_digest_bytes(digest, &slot, offsetof(dmd_slot, patches));
    }
    return digest;
}

uint64_t dmd_digest_field(const dmd_live_reader *live, uint32_t field, bool patches) {
    uint64_t listed =
        live->header.tables[DMD_TABLE_FIELDS] + (uint64_t)field * DMD_FIELD_ENTRY_BYTES;
    field_walk walk = {live, patches, live->section.size / sizeof(dmd_slot)};
    return digest_slots(&walk, dmd_live_number(live, listed), 0);
}

static uint64_t digest_font(uint64_t digest, const dmd_messages_header *section, size_t index,
                            bool looks) {
    const dmd_messages_table *font = dmd_messages_font(section, index);
    const dmd_message_glyph *glyphs = dmd_messages_at(section, font->offset);
    for (size_t i = 0; i < font->count; i++) {
        dmd_message_glyph glyph = glyphs[i];
        digest = dmd_digest(digest, glyph.code);
        if (looks) {
            digest = dmd_digest_bytes(digest, dmd_messages_at(section, glyph.pixels),
                                      (size_t)glyph.height *
                                          dmd_pixel_row_bytes(glyph.format, glyph.width));
            glyph.pixels = 0;
            digest = dmd_digest_bytes(digest, &glyph, sizeof glyph);
        }
    }
    return digest;
}

uint64_t dmd_digest_message(uint64_t digest, const dmd_messages_header *section, uint32_t field,
                            bool looks) {
    for (size_t i = 0; section && i < section->boxes.count; i++) {
        const dmd_message_box *box = dmd_messages_box(section, i);
        if (box->field != field) {
            continue;
        }
        const dmd_message_entry *entry = dmd_messages_entry(section, box->message);
        const uint8_t *initial = dmd_messages_at(section, entry->initial);
        digest = dmd_digest(dmd_digest(digest, entry->name_crc), entry->flags);
        digest = dmd_digest_bytes(digest, initial, 1U + initial[0]);
        digest = dmd_digest(digest, box->flags);
        digest = dmd_digest(digest, (uint64_t)box->scroll_pixels << 32 | box->scroll_ticks);
        digest = digest_font(digest, section, box->font, looks);
        if (looks) {
            dmd_message_box placed = *box;
            placed.x += section->x;
            placed.y += section->y;
            size_t start = offsetof(dmd_message_box, align);
            digest = dmd_digest_bytes(digest, (const uint8_t *)&placed + start,
                                      offsetof(dmd_message_box, picture) - start);
        }
    }
    return digest;
}

uint64_t dmd_digest_rules(const dmd_live_reader *live, dmd_rule_kind kind, const uint32_t *ids) {
    uint64_t digest = 0;
    dmd_rule rule;
    for (size_t i = 0; dmd_block_entry(live->rules, i, &rule, sizeof rule); i++) {
        if (rule.kind != kind || ids[rule.target] == 0) {
            continue;
        }
        dmd_bytes tone = dmd_live_span(
            live, rule.tone, (uint64_t)rule.tone_chunks * (DMD_TONE_CHUNK_SAMPLES + DMD_CRC_BYTES));
        digest = dmd_digest_bytes(dmd_digest(digest, ids[rule.target]), tone.bytes, tone.size);
        rule.target = 0;
        digest = dmd_digest_bytes(digest, &rule, offsetof(dmd_rule, tone));
    }
    return digest;
}

uint64_t dmd_digest_time_zone(const dmd_live_reader *live) {
    dmd_bytes offsets = dmd_live_table_block(live, DMD_TABLE_TIME_ZONE);
    return dmd_digest_bytes(0, offsets.bytes, offsets.size);
}

uint64_t dmd_digest_menu(const dmd_live_reader *live) {
    uint64_t digest = 0;
    dmd_menu_item item;
    for (size_t i = 0;
         dmd_block_entry(dmd_live_table_block(live, DMD_TABLE_MENU), i, &item, sizeof item); i++) {
        item.program = 0;
        digest = dmd_digest_bytes(digest, &item, sizeof item);
    }
    return digest;
}
