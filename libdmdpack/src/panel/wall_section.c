/* What a pack says about its wall: the `wall` section and the panel id. */
#include "panel/wall.h"

#include "base/numbers.h"

#include <math.h>
#include <string.h>

#define EXPONENT_SCALE 1000.0

static void put_text(dmd_buffer *out, const char *text) {
    size_t size = strnlen(text, UINT16_MAX);
    dmd_buffer_u16(out, (uint32_t)size);
    dmd_buffer_append(out, text, size);
}

static void put_pair(dmd_buffer *out, int32_t first, int32_t second) {
    dmd_buffer_u16(out, (uint32_t)first);
    dmd_buffer_u16(out, (uint32_t)second);
}

static void put_number(dmd_buffer *out, const dmd_map_number *number) {
    dmd_buffer_u8(out, number->count);
    for (uint32_t i = 0; i < number->count; i++) {
        const dmd_digit *digit = &number->digits[i];
        dmd_buffer_u8(out, digit->axis);
        put_pair(out, digit->step, digit->radix);
        dmd_buffer_u8(out, digit->down);
        dmd_buffer_u8(out, digit->flip_axis);
        dmd_buffer_u16(out, digit->flip_step);
    }
}

static void put_map(dmd_buffer *out, const dmd_profile *profile) {
    /* The format's numbers have no offset, blocks or unused outputs. */
    bool as_table = profile->table_count > 0 || profile->address_offset != 0 ||
                    profile->blocks.count > 0 || profile->unused.count > 0 ||
                    profile->cells_differ_from_map;
    dmd_buffer_u32(out, profile->stages);
    dmd_buffer_u8(out, as_table);
    if (!as_table) {
        put_number(out, &profile->lane);
        put_number(out, &profile->address);
        put_number(out, &profile->stage);
        return;
    }
    size_t pixels = (size_t)profile->grid_width * (size_t)profile->grid_height;
    for (size_t i = 0; i < pixels * profile->color_count; i++) {
        dmd_buffer_u8(out, profile->cells[i].lane);
        dmd_buffer_u8(out, profile->cells[i].address);
        dmd_buffer_u16(out, profile->cells[i].stage);
    }
}

static bool has_own_order(const dmd_wall *wall, const dmd_placement *panel) {
    bool differs = false;
    for (uint32_t c = 0; c < wall->profile->color_count; c++) {
        differs |= dmd_wall_channel(wall, panel, c) != wall->profile->colors[c];
    }
    return differs;
}

static void put_color_orders(dmd_buffer *out, const dmd_wall *wall, const dmd_tile *tile) {
    bool needed = false;
    for (size_t i = 0; i < tile->panel_count; i++) {
        needed |= has_own_order(wall, &tile->panels[i]);
    }
    for (size_t i = 0; needed && i < tile->panel_count; i++) {
        for (uint32_t c = 0; c < wall->profile->color_count; c++) {
            dmd_buffer_u8(out, dmd_wall_channel(wall, &tile->panels[i], c));
        }
    }
}

void dmd_wall_section(const dmd_wall *wall, size_t tile, dmd_buffer *out) {
    const dmd_profile *profile = wall->profile;
    bool power = wall->curve.kind == DMD_CURVE_POWER;
    put_text(out, profile->name);
    dmd_buffer_u8(out, wall->curve.kind);
    dmd_buffer_u16(out, power ? (uint32_t)lround(wall->curve.exponent * EXPONENT_SCALE) : 0);
    dmd_buffer_u8(out, wall->bits);
    dmd_buffer_u8(out, profile->color_count);
    dmd_buffer_append(out, profile->colors, profile->color_count);
    dmd_buffer_u8(out, profile->tint.red);
    dmd_buffer_u8(out, profile->tint.green);
    dmd_buffer_u8(out, profile->tint.blue);
    for (size_t lane = 0; lane < wall->drive.lanes; lane++) {
        put_text(out, profile->line_names[lane]);
    }
    put_pair(out, profile->width, profile->height);
    put_pair(out, profile->grid_width, profile->grid_height);
    put_pair(out, profile->offset_x, profile->offset_y);
    put_map(out, profile);
    dmd_buffer_u16(out, wall->turns);
    dmd_buffer_u16(out, (uint32_t)wall->tiles[tile].panel_count);
    for (size_t i = 0; i < wall->tiles[tile].panel_count; i++) {
        const dmd_placement *panel = &wall->tiles[tile].panels[i];
        put_pair(out, panel->x, panel->y);
        dmd_buffer_u16(out, panel->turns);
    }
    put_color_orders(out, wall, &wall->tiles[tile]);
}

static uint32_t mix(uint32_t id, uint32_t value) {
    return dmd_hash32(id + 1) ^ value;
}

/* Names, timing and how the map is spelt are left out: they do not change what a frame means. */
static uint32_t identify_profile(const dmd_wall *wall) {
    const dmd_profile *profile = wall->profile;
    const dmd_drive *drive = &wall->drive;
    const uint32_t facts[] = {drive->driver,           drive->lanes,
                              drive->addresses,        drive->flags & DMD_DRIVE_LIT_HIGH,
                              drive->clocks,           wall->bits,
                              (uint32_t)wall->width,   (uint32_t)wall->height,
                              (uint32_t)profile->width};
    uint32_t id = 0;
    for (size_t i = 0; i < DMD_COUNT(facts); i++) {
        id = mix(id, facts[i]);
    }
    for (int32_t pixel = 0; pixel < profile->width * profile->height; pixel++) {
        for (uint32_t c = 0; c < profile->color_count; c++) {
            dmd_cell cell =
                dmd_profile_cell(profile, pixel % profile->width, pixel / profile->width, c);
            id = mix(id, profile->color_count > 1 ? profile->colors[c] : 0);
            id = mix(id, (uint32_t)cell.lane << 24 | (uint32_t)cell.address << 16 | cell.stage);
        }
    }
    return id;
}

void dmd_wall_identify(const dmd_wall *wall, dmd_tile *tiles) {
    uint32_t profile_id = identify_profile(wall);
    for (dmd_tile *tile = tiles; tile < tiles + wall->tile_count; tile++) {
        uint32_t id = profile_id;
        for (size_t i = 0; i < tile->panel_count; i++) {
            dmd_point corner = dmd_wall_locate(wall, &tile->panels[i], 0, 0);
            id = mix(id, (uint32_t)corner.y << 16 | (uint32_t)corner.x);
            id = mix(id, (tile->panels[i].turns + 4 - wall->turns) % 4);
            for (uint32_t c = 0;
                 has_own_order(wall, &tile->panels[i]) && c < wall->profile->color_count; c++) {
                id = mix(id, dmd_wall_channel(wall, &tile->panels[i], c));
            }
        }
        tile->panel_id = dmd_hash32(id);
    }
}
