/* The rig for tests of profiles, walls and packers. */
#include "support/panel_rig.h"

#include "script/profile.h"

#include <string.h>

const dmd_profile *test_profile(const char *yaml) {
    const dmd_node *node = dmd_yaml_parse(test_context(), "panel.yaml", yaml, strlen(yaml));
    REQUIRE(node != NULL);
    return dmd_profile_read(test_context(), node);
}

const dmd_wall *test_wall(const char *yaml, dmd_wall_spec spec) {
    spec.profile = test_profile(yaml);
    const dmd_wall *wall = spec.profile != NULL ? dmd_wall_new(test_context(), &spec) : NULL;
    REQUIRE(wall != NULL || test_reported("no error"));
    REQUIRE(wall != NULL);
    return wall;
}

test_rig test_rig_on(const dmd_wall *wall) {
    dmd_arena *arena = test_context()->arena;
    test_rig rig = {.wall = wall, .packer = dmd_packer_new(arena, wall, 0)};
    REQUIRE(rig.packer != NULL);
    REQUIRE(dmd_canvas_new(arena, wall->width, wall->height, false, &rig.canvas));
    rig.scratch = dmd_arena_alloc(arena, dmd_packer_scratch_bytes(rig.packer), 1);
    rig.frame = dmd_arena_alloc(arena, wall->drive.frame_bytes, 1);
    REQUIRE(rig.scratch != NULL && rig.frame != NULL);
    return rig;
}

test_rig test_rig_new(const char *yaml, dmd_wall_spec spec) {
    return test_rig_on(test_wall(yaml, spec));
}

void test_rig_pack(const test_rig *rig) {
    dmd_packer_pack(rig->packer, &rig->canvas, rig->scratch, rig->frame);
}

void test_rig_pack_led(const test_rig *rig, int32_t x, int32_t y, int channel, uint16_t light) {
    dmd_canvas_clear(&rig->canvas);
    dmd_canvas_row(&rig->canvas, channel, y)[x] = light;
    test_rig_pack(rig);
}

uint32_t test_rig_bits(const test_rig *rig, uint32_t address, uint32_t plane, uint32_t lane,
                       uint32_t clock, uint32_t count) {
    const dmd_drive *drive = &rig->wall->drive;
    REQUIRE(address < drive->addresses && plane < drive->planes && clock + count <= drive->clocks);
    size_t row_end = ((size_t)address * drive->planes + plane + 1) * drive->row_bytes * 8;
    uint32_t bits = 0;
    for (uint32_t i = clock; i < clock + count; i++) {
        size_t bit = row_end - (size_t)(drive->clocks - 1 - i) * drive->field_bits - 1 - lane;
        bits = bits << 1 | ((uint32_t)rig->frame[bit / 8] >> (7 - bit % 8) & 1U);
    }
    return bits;
}
