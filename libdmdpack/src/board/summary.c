/* Puts a pack's facts together with its panel, which make what it asks of a board. */
#include "board/summary.h"

#include "core/live.h"
#include "pack/layout.h"

#include <string.h>

/* Reads from the LIVE section, which may be far larger than its rules. False past its end. */
static bool read_live(const dmd_pack_file *pack, uint64_t offset, void *bytes, size_t size) {
    const dmd_section *live = dmd_pack_find(pack, DMD_SECTION_LIVE);
    return live && offset + size <= live->size &&
           dmd_pack_read(pack, live->offset + (uint32_t)offset, bytes, size);
}

typedef union {
    dmd_rule rule;
    dmd_menu_item item;
} table_entry;

static bool table_has(const dmd_pack_file *pack, uint32_t table_at, size_t entry_bytes,
                      bool (*is_wanted)(const table_entry *entry)) {
    uint8_t size[DMD_BLOCK_SIZE_BYTES];
    if (table_at == 0 || !read_live(pack, table_at, size, sizeof size)) {
        return false;
    }
    uint64_t at = (uint64_t)table_at + sizeof size;
    table_entry entry;
    for (size_t left = dmd_get_u32(size) / entry_bytes;
         left > 0 && read_live(pack, at, &entry, entry_bytes); left--, at += entry_bytes) {
        if (is_wanted(&entry)) {
            return true;
        }
    }
    return false;
}

static bool sounds(const table_entry *entry) {
    return entry->rule.kind == DMD_RULE_ALARM && (entry->rule.flags & DMD_RULE_BUZZER);
}

static bool calendar_sounds(const dmd_calendar_facts *calendar) {
    table_entry entry;
    for (size_t i = 0; i < calendar->rules.size / sizeof entry.rule; i++) {
        memcpy(&entry.rule, calendar->rules.bytes + i * sizeof entry.rule, sizeof entry.rule);
        if (sounds(&entry)) {
            return true;
        }
    }
    return false;
}

static bool sets_the_time(const table_entry *entry) {
    return entry->item.setting == DMD_SETTING_YEAR;
}

/* Only a sign that uses the time has a time zone, or a menu that sets it. One in UTC with no menu
 * goes unnoticed. */
static dmd_extras find_extras(const dmd_pack_file *pack, const dmd_calendar_facts *calendar) {
    dmd_live_header header;
    if (!read_live(pack, DMD_BLOCK_SIZE_BYTES, &header, sizeof header)) {
        return (dmd_extras){0};
    }
    const uint32_t *tables = header.tables;
    return (dmd_extras){
        .sound = calendar_sounds(calendar) ||
                 table_has(pack, tables[DMD_TABLE_RULES], sizeof(dmd_rule), sounds),
        .clock_chip = tables[DMD_TABLE_TIME_ZONE] != 0 ||
                      table_has(pack, tables[DMD_TABLE_MENU], sizeof(dmd_menu_item), sets_the_time),
        .light_sensor = header.flags & DMD_LIVE_LIGHT_SENSOR,
    };
}

bool dmd_summary_read(dmd_context *context, const dmd_pack_set *packs, dmd_summary *out) {
    *out = (dmd_summary){0};
    const dmd_layout *layout = dmd_pack_set_facts(context, packs, &out->facts)
                                   ? dmd_layout_read(context, packs->packs[0])
                                   : NULL;
    if (!layout || !dmd_definitions_read(context, packs->packs[0], &out->definitions)) {
        return false;
    }
    out->panel = layout->profile_name;
    out->panel_count = (uint32_t)(layout->panel_count * packs->count);
    out->chain_panels = (uint32_t)layout->panel_count;
    out->extras = find_extras(packs->packs[0], &out->facts.calendar);
    for (size_t i = 0; i < out->definitions.timer_count; i++) {
        const uint8_t *controls = out->definitions.entries.timers[i].controls;
        unsigned keys =
            (unsigned)(controls[0] | controls[1] | controls[2]) % (1U << DMD_CONTROLS_INPUT_SHIFT);
        out->extras.timer_keys |= (uint8_t)(keys << DMD_CONTROLS_KEY_SHIFT);
    }
    out->bits = layout->bits;
    for (size_t i = 0; i < packs->count; i++) {
        out->bytes += packs->packs[i]->size;
        dmd_raise_peak(&out->largest_pack_bytes, packs->packs[i]->size);
    }
    return true;
}

dmd_demand dmd_summary_demand(const dmd_summary *summary) {
    const dmd_pack_facts *facts = &summary->facts;
    return (dmd_demand){.drive = &facts->drive,
                        .panels = summary->chain_panels,
                        .tile_count = facts->tile_count,
                        .figures = facts->figures,
                        .pack_bytes = summary->largest_pack_bytes,
                        .extras = summary->extras,
                        .timer_count = (uint32_t)summary->definitions.timer_count,
                        .messages = facts->message_load,
                        .features = facts->features};
}
