/* Joins a wall to the simulator's models through the bytes of its section, as a pack does. */
#include "support/model_panel.h"

#include "support/panel_rig.h"

const dmd_wall *test_builtin_wall(const char *name, uint32_t columns, uint32_t rows) {
    dmd_wall_spec spec = {.columns = columns, .rows = rows, .curve = {DMD_CURVE_LINEAR, 0}};
    return test_wall(name, spec);
}

dmd_bytes test_wall_section(const dmd_wall *wall, size_t tile) {
    dmd_buffer buffer = {0};
    dmd_wall_section(wall, tile, &buffer);
    const char *copy = dmd_arena_text(test_context()->arena, dmd_buffer_text(&buffer), buffer.size);
    dmd_bytes section = {(const uint8_t *)copy, buffer.size};
    dmd_buffer_free(&buffer);
    REQUIRE(copy != NULL);
    return section;
}

test_model_panel test_model_of(const dmd_wall *wall, size_t tile) {
    dmd_arena *arena = test_context()->arena;
    const dmd_layout *layout =
        dmd_layout_decode(arena, &wall->drive, (uint16_t)wall->width, (uint16_t)wall->height,
                          test_wall_section(wall, tile));
    REQUIRE(layout != NULL);
    test_model_panel model = {layout, dmd_chips_new(arena, &layout->drive),
                              dmd_led_picture_new(arena, layout),
                              dmd_arena_alloc(arena, layout->drive.frame_bytes, 1)};
    REQUIRE(!dmd_arena_exhausted(arena));
    dmd_clock_setup(model.chips);
    dmd_dark_frame(&layout->drive, model.frame);
    return model;
}

void test_model_set_bit(const test_model_panel *model, uint32_t address, uint32_t clock,
                        uint32_t lane, bool high) {
    const dmd_drive *drive = &model->layout->drive;
    size_t bit = (size_t)(clock + 1) * drive->field_bits - 1 - lane;
    uint8_t *byte = model->frame + (size_t)address * drive->planes * drive->row_bytes + bit / 8;
    unsigned mask = 0x80U >> bit % 8;
    *byte = (uint8_t)(high ? *byte | mask : *byte & ~mask);
}

const uint8_t *test_model_show(const test_model_panel *model) {
    dmd_led_picture_draw(model->picture, model->layout, model->chips, model->frame);
    return model->picture->plain;
}
