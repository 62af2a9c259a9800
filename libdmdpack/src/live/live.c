/* Puts the tables of the LIVE section together. The small ones, which a board reads every minute,
 * are the same for all tiles. */
#include "live/live.h"

#include "live/fields.h"
#include "live/rules.h"

#include <string.h>

#define HEADER_BLOCK_BYTES (sizeof(dmd_live_header) + DMD_BLOCK_OVERHEAD_BYTES)

typedef struct {
    const dmd_sign *sign;
    dmd_zone zone;
    dmd_rules rules;
    dmd_menu menu;
    dmd_buffer values, names; /* of dmd_name_entry */
} tables;

/* Each name is there in small letters too, which lets a sender match it in any case. */
static void list_names(const dmd_sign *sign, dmd_arena *arena, dmd_buffer *names) {
    for (size_t i = 0; i < sign->program_count; i++) {
        const char *name = sign->programs[i].name;
        const char *forms[] = {name, dmd_name_in_small_letters(arena, name)};
        size_t count = name[0] ? 1U + (forms[1] && strcmp(name, forms[1]) != 0) : 0;
        for (size_t form = 0; form < count; form++) {
            const dmd_name_entry entry = {dmd_name_crc(forms[form]), (int32_t)i};
            dmd_buffer_append(names, &entry, sizeof entry);
        }
    }
}

static void add_table(dmd_live_section *section, dmd_live_table table, const void *bytes,
                      size_t size) {
    if (size > 0) {
        section->header.tables[table] = dmd_block_add(&section->bytes, bytes, size);
    }
}

/* Only a wall's leader sounds alarms, so only its pack gets their tones. */
static void add_rules(const dmd_rules *rules, bool leads, dmd_live_section *section) {
    uint32_t tones_at = (uint32_t)section->bytes.size;
    dmd_buffer_append(&section->bytes, rules->tones, leads ? rules->tone_bytes : 0);
    dmd_buffer block = {0};
    for (size_t i = 0; i < rules->count; i++) {
        dmd_rule rule = rules->rules[i];
        rule.tone_chunks = leads ? rule.tone_chunks : 0;
        rule.tone = rule.tone_chunks > 0 ? tones_at + rule.tone : 0;
        dmd_buffer_append(&block, &rule, sizeof rule);
    }
    add_table(section, DMD_TABLE_RULES, block.bytes, block.size);
    section->bytes.failed |= block.failed;
    dmd_buffer_free(&block);
}

static dmd_bytes finish_section(const tables *all, size_t tile, dmd_live_section *section,
                                dmd_arena *arena) {
    const dmd_brightness *brightness = &all->sign->display.brightness;
    dmd_buffer *bytes = &section->bytes;
    add_rules(&all->rules, tile == 0, section);
    add_table(section, DMD_TABLE_ZONE, all->zone.entries, all->zone.count * sizeof(dmd_zone_entry));
    add_table(section, DMD_TABLE_VALUES, all->values.bytes, all->values.size);
    add_table(section, DMD_TABLE_PROGRAMS, all->names.bytes, all->names.size);
    add_table(section, DMD_TABLE_MENU, all->menu.items, all->menu.count * sizeof(dmd_menu_item));
    if (brightness->sensor) {
        section->header.flags |= DMD_LIVE_LIGHT_SENSOR;
        section->header.dark_level = brightness->dark_level;
    }
    size_t size = bytes->size > HEADER_BLOCK_BYTES || brightness->sensor ? bytes->size : 0;
    dmd_buffer header = {0};
    dmd_block_add(&header, &section->header, sizeof section->header);
    bytes->failed |= header.failed || all->values.failed || all->names.failed;
    if (!bytes->failed) {
        memcpy(bytes->bytes, header.bytes, HEADER_BLOCK_BYTES);
    }
    dmd_buffer_free(&header);
    return (dmd_bytes){dmd_buffer_give(bytes, arena), size};
}

static bool make_sections(dmd_context *context, tables *all, dmd_press *press, dmd_live *out) {
    size_t tiles = press->wall->tile_count;
    dmd_bytes *made = dmd_arena_alloc(context->arena, tiles, sizeof *made);
    press->sections = dmd_arena_alloc(context->arena, tiles, sizeof *press->sections);
    out->sections = made;
    out->costs = dmd_arena_alloc(context->arena, press->scene->field_count, sizeof *out->costs);
    if (made && press->sections && out->costs) {
        for (size_t tile = 0; tile < tiles; tile++) {
            dmd_buffer_extend(&press->sections[tile].bytes, HEADER_BLOCK_BYTES);
        }
        dmd_fields_compile(context, press, &all->zone, &all->menu, &all->values, out->costs);
        out->most_patches = press->sections->header.most_patches;
        out->value_count = (uint32_t)(all->values.size / sizeof(dmd_name_entry));
        list_names(all->sign, context->arena, &all->names);
        for (size_t tile = 0; tile < tiles; tile++) {
            made[tile] = finish_section(all, tile, &press->sections[tile], context->arena);
        }
    }
    dmd_buffer_free(&all->values);
    dmd_buffer_free(&all->names);
    if (dmd_arena_exhausted(context->arena)) {
        dmd_out_of_memory(context->diag);
    }
    return dmd_error_count(context->diag) == 0;
}

bool dmd_live_compile(dmd_context *context, const dmd_sign *sign, dmd_scene *scene,
                      const dmd_packer *const *packers, dmd_live *out) {
    tables all = {.sign = sign};
    if (!scene) {
        dmd_fields_check(context, sign);
    }
    if (sign->timezone) {
        dmd_zone_load(context, sign->timezone, sign->timezone_place, &all.zone);
    }
    if (!dmd_rules_make(context, sign, &all.rules) || !scene) {
        return false;
    }
    dmd_rules_warn(context->diag, sign, &all.rules);
    out->highest_input = all.rules.highest_input;
    bool uses_time = all.rules.timed || dmd_fields_use_time(scene);
    all.zone.count = uses_time ? all.zone.count : 0;
    if (dmd_error_count(context->diag) == 0 &&
        !dmd_menu_add(context, scene, uses_time, &all.menu)) {
        return false;
    }
    dmd_press press = {
        .diag = context->diag, .scene = scene, .wall = sign->display.wall, .packers = packers};
    return make_sections(context, &all, &press, out);
}

dmd_field_cost dmd_live_cost(const dmd_live *live, uint32_t first_field, uint16_t field_mask) {
    dmd_field_cost total = {.solid = field_mask != 0};
    for (uint32_t bit = 0; field_mask >> bit; bit++) {
        if (field_mask >> bit & 1) {
            const dmd_field_cost *own = &live->costs[first_field + bit];
            total.patches += own->patches;
            total.patch_bytes += own->patch_bytes;
            total.solid &= own->solid;
        }
    }
    return total;
}
