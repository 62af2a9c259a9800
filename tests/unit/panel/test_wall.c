/* Laying out walls, refusing bad ones, and what a pack says about them. */
#include "support/panel_rig.h"
#include "support/script.h"

#include <string.h>

static const char tiny_panel[] = "{name: t, size: 3x2, lit: 0, led_color: '#102030',"
                                 " map: {addr: 'y1:2', clock: '-x1:3^y1'}}";

static void check_order(const char *panel, dmd_wall_spec spec, const int32_t expected[][3]) {
    spec.columns = spec.rows = 2;
    const dmd_wall *wall = test_wall(panel, spec);
    REQUIRE(wall->panel_count == 4);
    for (size_t i = 0; i < wall->panel_count; i++) {
        CHECK_EQUAL(wall->panels[i].x, expected[i][0]);
        CHECK_EQUAL(wall->panels[i].y, expected[i][1]);
        CHECK_EQUAL(wall->panels[i].turns, expected[i][2]);
    }
}

static void the_cable_starts_at_the_input_side_of_the_start_row(void) {
    check_order("p10", (dmd_wall_spec){0},
                (const int32_t[][3]){{32, 16, 0}, {0, 16, 0}, {32, 0, 0}, {0, 0, 0}});
    check_order("dmd-r16c8", (dmd_wall_spec){.start = DMD_START_TOP},
                (const int32_t[][3]){{0, 0, 0}, {32, 0, 0}, {0, 16, 0}, {32, 16, 0}});
}

static void serpentine_turns_every_second_row_and_comes_back(void) {
    check_order("p10", (dmd_wall_spec){.wiring = DMD_WIRING_SERPENTINE},
                (const int32_t[][3]){{32, 16, 0}, {0, 16, 0}, {0, 0, 2}, {32, 0, 2}});
    check_order("p10", (dmd_wall_spec){.wiring = DMD_WIRING_SERPENTINE, .start = DMD_START_TOP},
                (const int32_t[][3]){{32, 0, 0}, {0, 0, 0}, {0, 16, 2}, {32, 16, 2}});
}

static void turns_are_clockwise(void) {
    /* Turned clockwise, the picture's top left corner comes to the panel's top right. */
    test_rig rig = test_rig_new("hub08-64x16", (dmd_wall_spec){.turns = 1});
    CHECK_EQUAL(rig.wall->width, 16);
    CHECK_EQUAL(rig.wall->height, 64);
    test_rig_pack_led(&rig, 0, 0, DMD_RED, DMD_FULL_LIGHT);
    CHECK_EQUAL(test_rig_bits(&rig, 0, 0, 0, 63, 1), 0);

    /* And a turned panel has its own top left corner at the picture's top right. */
    const dmd_placement turned = {.turns = 1};
    rig = test_rig_new("hub08-64x16", (dmd_wall_spec){.chain = &turned, .chain_count = 1});
    test_rig_pack_led(&rig, 15, 0, DMD_RED, DMD_FULL_LIGHT);
    CHECK_EQUAL(test_rig_bits(&rig, 0, 0, 0, 0, 1), 0);
}

static void panels_that_cannot_be_chained_are_tiles(void) {
    const dmd_wall *wall = test_wall("dmg1083", (dmd_wall_spec){.columns = 3, .rows = 2});
    REQUIRE(wall->tile_count == 6);
    CHECK_EQUAL(wall->drive.frame_bytes, 38400);
    for (size_t i = 0; i < wall->tile_count; i++) {
        const dmd_tile *tile = &wall->tiles[i];
        CHECK_EQUAL(tile->column, i % 3);
        CHECK_EQUAL(tile->row, i / 3);
        CHECK_EQUAL(tile->panel_count, 1);
        CHECK_EQUAL(tile->panels->x, i % 3 * 78);
        CHECK_EQUAL(tile->panels->y, i / 3 * 78);
        CU_ASSERT(i == 0 || tile->panel_id != wall->tiles[0].panel_id);
    }
}

static void short_rows_get_dark_fields_in_front(void) {
    test_rig rig = test_rig_new(tiny_panel, (dmd_wall_spec){0});
    dmd_canvas_fill(&rig.canvas, (dmd_light){{DMD_FULL_LIGHT}});
    test_rig_pack(&rig);
    CHECK_EQUAL(rig.wall->drive.clocks, 3);
    CHECK_EQUAL(rig.wall->drive.frame_bytes, 2);
    CHECK_EQUAL(rig.frame[0], 0xF8);
}

static void check_refused(dmd_wall_spec spec, const char *message) {
    spec.profile = test_profile("p10");
    REQUIRE(spec.profile != NULL);
    CU_ASSERT_PTR_NULL(dmd_wall_new(test_context(), &spec));
    CU_ASSERT(test_reported(message));
}

static void bad_walls_are_refused_with_the_cause(void) {
    const dmd_placement chain[] = {
        {.x = 0}, {.x = 32}, {.x = 48, .y = 15, .turns = 1}, {.x = -1}, {.x = INT32_MAX}};
    check_refused((dmd_wall_spec){.chain = chain, .chain_count = 3},
                  "panel 3 of the chain overlaps panel 2, which is 32x16 at 32,0");
    check_refused((dmd_wall_spec){.chain = chain, .chain_count = 4},
                  "panel 4 of the chain is at -1,0");
    check_refused((dmd_wall_spec){.chain = chain + 4, .chain_count = 1}, "2147483679x16 pixels");
    check_refused((dmd_wall_spec){.chain = chain}, "the chain has no panels");
    check_refused((dmd_wall_spec){.columns = 513}, "16416x16 pixels is past the limit");
    check_refused((dmd_wall_spec){.columns = 1U << 27, .rows = 1U << 28}, "4294967296x4294967296");
    check_refused((dmd_wall_spec){.columns = 100, .rows = 100}, "3200x1600 pixels is past");
    check_refused((dmd_wall_spec){.bits = 12}, "shows at most 11");
    check_refused((dmd_wall_spec){.refresh_hz = 30}, "range of 60 to 600 Hz");
}

static void a_chain_that_leaves_an_edge_unseen_gets_a_warning(void) {
    const dmd_placement panel = {.x = 8};
    test_wall("p10", (dmd_wall_spec){.chain = &panel, .chain_count = 1});
    CU_ASSERT(test_reported("warning: the panels start at 8,0"));
}

static uint32_t id_of(const char *panel, dmd_wall_spec spec) {
    return test_wall(panel, spec)->tiles[0].panel_id;
}

static void the_panel_id_changes_only_with_the_meaning_of_a_frame(void) {
    const dmd_wall_spec one = {0};
    uint32_t id = id_of("p10", one);
    CHECK_EQUAL(id_of("{base: p10, led_color: amber, refresh: 100, enable: low}", one), id);
    CHECK_EQUAL(id_of("{base: p10, map: {addr: 'y2:2 y1:2'}}", one), id);
    CHECK_EQUAL(id_of("p10", (dmd_wall_spec){.wiring = DMD_WIRING_SERPENTINE}), id);
    CU_ASSERT(id_of("dmd-r16c8", one) != id);
    CU_ASSERT(id_of("{base: p10, lit: 1}", one) != id);
    CU_ASSERT(id_of("p10", (dmd_wall_spec){.bits = 2}) != id);
    CU_ASSERT(id_of("p10", (dmd_wall_spec){.turns = 2}) != id);
    CU_ASSERT(id_of("p10", (dmd_wall_spec){.rows = 2}) !=
              id_of("p10", (dmd_wall_spec){.rows = 2, .start = DMD_START_TOP}));
}

static void check_section(const dmd_wall *wall, size_t from, const char *bytes, size_t size) {
    dmd_buffer section = {0};
    dmd_wall_section(wall, 0, &section);
    CU_ASSERT(section.size == from + size && memcmp(section.bytes + from, bytes, size) == 0);
    dmd_buffer_free(&section);
}

static void the_wall_section_is_laid_out_as_the_format_says(void) {
    static const char numbers[] = "\1\0t"                /* name */
                                  "\3\x98\x08"           /* a power of 2.2 */
                                  "\2\1\0\x10\x20\x30"   /* bits, LEDs, tint */
                                  "\1\0R"                /* lanes */
                                  "\3\0\2\0\3\0\2\0"     /* visible and electrical size */
                                  "\0\0\0\0\3\0\0\0\0"   /* offset, stages, numbers follow */
                                  "\0"                   /* lane */
                                  "\1\1\1\0\2\0\0\0\0\0" /* address */
                                  "\1\0\1\0\3\0\1\1\1\0" /* stage */
                                  "\1\0\2\0"             /* turns, panels */
                                  "\3\0\0\0\0\0\0\0\0\0\0\0";
    const dmd_wall_spec spec = {
        .columns = 2, .turns = 1, .bits = 2, .curve = {DMD_CURVE_POWER, 2.2}};
    check_section(test_wall(tiny_panel, spec), 0, numbers, sizeof numbers - 1);

    static const char table[] = "\x2D\1\0\0\1" /* stages, a table follows */
                                "\xFF\0\0\0\0\2\x2C\1"
                                "\0\0\1\0\0\0\0\0\0\0";
    check_section(
        test_wall("{name: t, size: 2x1, map: {table: [[1, 0, 0, 2, 300]]}}", (dmd_wall_spec){0}),
        27, table, sizeof table - 1);
}

static void a_table_takes_its_clocks_from_the_electrical_size(void) {
    static const struct {
        const char *sizes;
        uint32_t clocks;
    } cases[] = {
        {"size: 2x2", 2},
        {"size: 2x2, electrical_size: 16x2", 16},
        {"size: 2x2, electrical_size: 16x3", 16}, /* a third address, which has no LEDs */
        {"size: 2x2, electrical_size: 16x4", 32}, /* two rows for each address */
    };
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        const char *yaml = dmd_arena_printf(
            test_context()->arena, "{%s, map: {table: [[0, 0, 0, 0, 0], [1, 1, 0, 1, 1]]}}",
            cases[i].sizes);
        CHECK_EQUAL(test_wall(yaml, (dmd_wall_spec){.columns = 2})->drive.clocks,
                    2 * cases[i].clocks);
    }
}

static void a_link_of_a_chain_can_have_its_own_order_of_colours(void) {
    dmd_placement chain[] = {{.x = 32},
                             {.colors = {DMD_RED, DMD_GREEN, DMD_BLUE}, .color_count = 3}};
    const dmd_wall_spec spec = {.chain = chain, .chain_count = 2};
    uint32_t plain_id = test_wall("hub75-32x16", (dmd_wall_spec){.columns = 2})->tiles->panel_id;
    CHECK_EQUAL(test_wall("hub75-32x16", spec)->tiles->panel_id, plain_id);
    chain[1].colors[1] = DMD_BLUE;
    chain[1].colors[2] = DMD_GREEN;
    test_rig rig = test_rig_new("hub75-32x16", spec);
    CU_ASSERT(rig.wall->tiles->panel_id != plain_id);
    /* The far panel's clocks come first. Its green is on B1, and the near one's on G1. */
    test_rig_pack_led(&rig, 0, 0, DMD_GREEN, DMD_FULL_LIGHT);
    CHECK_EQUAL(rig.frame[0], 4);
    test_rig_pack_led(&rig, 32, 0, DMD_GREEN, DMD_FULL_LIGHT);
    CHECK_EQUAL(rig.frame[32], 2);
}

static void a_link_cannot_have_other_colours_than_the_profile(void) {
    static const test_refusal cases[] = {
        {"hub75-32x16, chain: [{at: [0, 0], colors: [R, G]}]}", "profile's colours (RGB) once"},
        {"hub75-32x16, chain: [{at: [0, 0], colors: [R, G, G]}]}", "profile's colours (RGB) once"},
        {"p10, chain: [{at: [0, 0]}, {at: [32, 0], colors: G}]}", "panel 2 of the chain must"},
    };
    test_refusals("pages: [{}]\ndisplay: {panel: ", cases, DMD_COUNT(cases));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(the_cable_starts_at_the_input_side_of_the_start_row),
        TEST_CASE(serpentine_turns_every_second_row_and_comes_back),
        TEST_CASE(turns_are_clockwise),
        TEST_CASE(a_table_takes_its_clocks_from_the_electrical_size),
        TEST_CASE(a_link_of_a_chain_can_have_its_own_order_of_colours),
        TEST_CASE(a_link_cannot_have_other_colours_than_the_profile),
        TEST_CASE(panels_that_cannot_be_chained_are_tiles),
        TEST_CASE(short_rows_get_dark_fields_in_front),
        TEST_CASE(bad_walls_are_refused_with_the_cause),
        TEST_CASE(a_chain_that_leaves_an_edge_unseen_gets_a_warning),
        TEST_CASE(the_panel_id_changes_only_with_the_meaning_of_a_frame),
        TEST_CASE(the_wall_section_is_laid_out_as_the_format_says),
    };
    return test_run("wall", cases, DMD_COUNT(cases));
}
