/* Puts the tables of the LIVE section together. The small ones, which a board reads every minute,
 * are the same for all tiles. */
#include "live/live.h"

#include "live/fields.h"
#include "live/menu.h"
#include "pack/meter.h"

#include <string.h>

typedef struct {
    const dmd_sign *sign;
    dmd_schedule *schedule;
    dmd_time_zone time_zone;
    dmd_menu menu;
    dmd_name_table values, programs;
} tables;

/* Each name is there in small letters too, which lets a sender match it in any case. */
static void list_programs(const dmd_sign *sign, dmd_arena *arena, dmd_name_table *out) {
    for (size_t i = 0; i < sign->program_count; i++) {
        const char *name = sign->programs[i].name;
        const char *forms[] = {name, dmd_name_in_small_letters(arena, name)};
        size_t count = name[0] ? 1U + (forms[1] && strcmp(name, forms[1]) != 0) : 0;
        for (size_t form = 0; form < count; form++) {
            DMD_ARRAY_ADD_IN(out, arena, (dmd_name_entry){dmd_name_crc(forms[form]), (int32_t)i});
        }
    }
}

static void add_table(dmd_live_section *section, dmd_live_table table, const void *bytes,
                      size_t size) {
    if (size > 0) {
        section->header.tables[table] = dmd_block_add(&section->bytes, bytes, size);
    }
}

static dmd_bytes finish_section(const tables *all, size_t tile, dmd_live_section *section,
                                dmd_arena *arena) {
    const dmd_brightness *brightness = &all->sign->display.brightness;
    dmd_buffer *bytes = &section->bytes;
    dmd_schedule_write_rules(all->schedule, tile == 0, section);
    add_table(section, DMD_TABLE_TIME_ZONE, all->time_zone.items,
              all->time_zone.count * sizeof(dmd_time_zone_entry));
    add_table(section, DMD_TABLE_VALUES, all->values.items,
              all->values.count * sizeof(dmd_name_entry));
    add_table(section, DMD_TABLE_PROGRAMS, all->programs.items,
              all->programs.count * sizeof(dmd_name_entry));
    add_table(section, DMD_TABLE_MENU, all->menu.items, all->menu.count * sizeof(dmd_menu_item));
    if (brightness->sensor) {
        section->header.flags |= DMD_LIVE_LIGHT_SENSOR;
        section->header.dark_level = brightness->dark_level;
    }
    size_t size = bytes->size > DMD_LIVE_HEADER_BLOCK_BYTES || brightness->sensor ? bytes->size : 0;
    /* The header's block is made at the end, and copied to the room that was left for it. */
    uint32_t offset = dmd_block_add(bytes, &section->header, sizeof section->header);
    if (!bytes->failed) {
        memcpy(bytes->bytes, bytes->bytes + offset, DMD_LIVE_HEADER_BLOCK_BYTES);
    }
    return (dmd_bytes){dmd_buffer_give(bytes, arena), size};
}

static void make_sections(dmd_field_request request, tables *all, dmd_patch_painter *painter,
                          dmd_live *out) {
    dmd_arena *arena = request.context->arena;
    size_t tiles = painter->wall->tile_count;
    const dmd_bytes *playlists = &all->schedule->playlists.blocks;
    dmd_bytes *made = dmd_arena_alloc(arena, tiles, sizeof *made);
    painter->sections = dmd_arena_alloc(arena, tiles, sizeof *painter->sections);
    out->sections = made;
    out->costs = dmd_arena_alloc(arena, painter->scene->field_count, sizeof *out->costs);
    if (!made || !painter->sections || !out->costs) {
        return;
    }
    for (size_t tile = 0; tile < tiles; tile++) {
        dmd_buffer_extend(&painter->sections[tile].bytes, DMD_LIVE_HEADER_BLOCK_BYTES);
        dmd_buffer_append(&painter->sections[tile].bytes, playlists->bytes, playlists->size);
    }
    request.fonts = painter->scene->fonts;
    dmd_fields_compile(request, painter, out);
    dmd_timers_check(&request);
    out->value_count = (uint32_t)all->values.count;
    list_programs(all->sign, arena, &all->programs);
    for (size_t tile = 0; tile < tiles; tile++) {
        made[tile] = finish_section(all, tile, &painter->sections[tile], arena);
    }
}

bool dmd_live_compile(dmd_context *context, dmd_schedule *schedule, dmd_scene *scene,
                      const dmd_packer *const *packers, dmd_live *out) {
    const dmd_sign *sign = schedule->lineups.sign;
    tables all = {.sign = sign, .schedule = schedule, .time_zone = schedule->almanac.time_zone};
    const dmd_field_request request = {.context = context,
                                       .time_zone = &all.time_zone,
                                       .values = &all.values,
                                       .definitions = &out->definitions};
    for (size_t i = 0; !scene && i < sign->program_count; i++) {
        dmd_fields_check(request, sign->programs[i].pages, sign->programs[i].page_count);
    }
    if (!scene) {
        dmd_timers_check(&request);
        return false;
    }
    dmd_rules_warn(context->diag, sign, &schedule->rules);
    out->highest_input = schedule->highest_input;
    bool uses_time = schedule->timed;
    for (size_t i = 0; i < scene->field_count; i++) {
        uses_time |= scene->fields[i].page->content->needs_time;
    }
    all.time_zone.count = uses_time ? all.time_zone.count : 0;
    if (dmd_error_count(context->diag) == 0 &&
        !(dmd_menu_add(context, scene, uses_time, &all.menu) &&
          dmd_schedule_finish(schedule, scene))) {
        return false;
    }
    dmd_patch_painter painter = {
        .diag = context->diag, .scene = scene, .wall = sign->display.wall, .packers = packers};
    make_sections(request, &all, &painter, out);
    dmd_raise_peak(&out->highest_input, out->definitions.highest_input);
    return !dmd_arena_exhausted(context->arena) && dmd_error_count(context->diag) == 0;
}

dmd_field_cost dmd_live_cost(const dmd_live *live, uint32_t first_field, uint16_t field_mask) {
    dmd_field_cost total = {.solid = field_mask != 0};
    for (uint32_t bit = 0; field_mask >> bit; bit++) {
        if (field_mask >> bit & 1) {
            const dmd_field_cost *own = &live->costs[first_field + bit];
            total.patches += own->patches;
            total.patch_bytes += own->patch_bytes;
            total.solid &= own->solid;
            total.scrolls |= own->scrolls;
        }
    }
    return total;
}
