/* The built-in panels against worked examples and formulas from their hardware's descriptions. */
#include "support/panel_rig.h"
#include "support/plain_packer.h"

#define FULL DMD_FULL_LIGHT

static size_t count_ones(const test_rig *rig) {
    size_t ones = 0;
    for (size_t i = 0; i < rig->wall->drive.frame_bytes; i++) {
        ones += (size_t)__builtin_popcount(rig->frame[i]);
    }
    return ones;
}

static void r16c8_moves_its_first_bit_as_the_worked_table_says(void) {
    static const struct {
        uint32_t clocks;
        int32_t row, column;
    } steps[] = {{1, 16, 8}, {2, 16, 7}, {9, 12, 8}, {32, 4, 1}, {33, 16, 16}, {128, 4, 25}};
    test_rig rig = test_rig_new("dmd-r16c8", (dmd_wall_spec){0});
    for (size_t i = 0; i < DMD_COUNT(steps); i++) {
        /* Each higher address feeds the rows one above. */
        for (uint32_t address = 0; address < 4; address++) {
            test_rig_pack_led(&rig, steps[i].column - 1, steps[i].row - 1 - (int32_t)address,
                              DMD_RED, FULL);
            CHECK_EQUAL(test_rig_bits(&rig, address, 0, 0, 128 - steps[i].clocks, 1), 0);
            CHECK_EQUAL(count_ones(&rig), 511);
        }
    }
}

static void p10_walls_of_any_width_follow_the_byte_formula(void) {
    static const int32_t grids[][2] = {{1, 1}, {3, 2}, {8, 1}, {9, 1}, {16, 2}, {512, 5}};
    for (size_t i = 0; i < DMD_COUNT(grids); i++) {
        int32_t across = grids[i][0];
        test_rig rig = test_rig_new(
            "p10", (dmd_wall_spec){.columns = (uint32_t)across, .rows = (uint32_t)grids[i][1]});
        test_fill_noise(&rig.canvas, 7);
        test_rig_pack(&rig);
        size_t wrong = 0;
        uint16_t threshold = dmd_curve_threshold(rig.wall->curve);
        for (int32_t pixel = 0; pixel < rig.wall->width * rig.wall->height; pixel++) {
            int32_t x = pixel % rig.wall->width;
            int32_t y = pixel / rig.wall->width;
            int32_t byte = 16 * (x / 32 + across * (y / 16)) + 4 * (x % 32 / 8) + 3 - y % 16 / 4;
            const uint8_t *row = rig.frame + (size_t)(y % 4) * rig.wall->drive.row_bytes;
            bool lit = false;
            for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
                lit = lit || rig.canvas.planes[channel][pixel] >= threshold;
            }
            wrong += lit != ((row[byte] & 0x80 >> x % 8) == 0);
        }
        CHECK_EQUAL(wrong, 0);
    }
}

static void dmg1083_words_are_where_the_worked_table_says(void) {
    static const struct {
        uint32_t group, word;
        int32_t x, y;
    } words[] = {{1, 1, 14, 0},  {1, 10, 0, 0},    {1, 79, 77, 0},   {1, 90, 0, 1},
                 {2, 10, 0, 20}, {3, 837, 37, 50}, {4, 1439, 77, 77}};
    test_rig rig = test_rig_new("dmg1083", (dmd_wall_spec){0});
    CHECK_EQUAL(rig.wall->drive.frame_bytes, 38400);
    for (size_t i = 0; i < DMD_COUNT(words); i++) {
        uint32_t channel = (uint32_t)i % 3;
        test_rig_pack_led(&rig, words[i].x, words[i].y, (int)channel, FULL);
        CHECK_EQUAL(test_rig_bits(&rig, words[i].word / 80, 0, 3 * (words[i].group - 1) + channel,
                                  words[i].word % 80 * 16, 16),
                    0xFFFC);
        CHECK_EQUAL(count_ones(&rig), 14);
    }
    dmd_canvas_fill(&rig.canvas, (dmd_light){{FULL, FULL, FULL}});
    test_rig_pack(&rig);
    CHECK_EQUAL(count_ones(&rig), 78 * 78 * 3 * 14);
    CHECK_EQUAL(test_rig_bits(&rig, 0, 0, 0, 0, 16), 0);
    CHECK_EQUAL(test_rig_bits(&rig, 18, 0, 9, 0, 32), 0);
}

static uint32_t first_dmg1083_word(const char *yaml, uint32_t bits, uint16_t light) {
    test_rig rig = test_rig_new(yaml, (dmd_wall_spec){.bits = bits});
    test_rig_pack_led(&rig, 0, 0, DMD_RED, light);
    return test_rig_bits(&rig, 0, 0, 0, 10 * 16, 16);
}

static void mbi5153_levels_are_left_aligned_at_every_depth(void) {
    CHECK_EQUAL(first_dmg1083_word("dmg1083", 0, 4), 1 << 2);
    CHECK_EQUAL(first_dmg1083_word("dmg1083", 0, 0x1234), 0x1234);
    CHECK_EQUAL(first_dmg1083_word("dmg1083", 8, 0xA5A5), 0xA500);
    CHECK_EQUAL(first_dmg1083_word("{base: dmg1083, bits: 13, registers: {cfg1: 0xD3CF}}", 0, FULL),
                0xFFF8);
}

static void check_setup(const dmd_drive *drive, const dmd_setup_word *words, size_t count) {
    REQUIRE(drive->setup_count == count);
    for (size_t i = 0; i < count; i++) {
        CHECK_EQUAL(drive->setup[i].word, words[i].word);
        CHECK_EQUAL(drive->setup[i].lane_mask, words[i].lane_mask);
        CHECK_EQUAL(drive->setup[i].latch_clocks, words[i].latch_clocks);
        CHECK_EQUAL(drive->setup[i].joined, words[i].joined);
    }
}

static const dmd_drive *drive_of(const char *yaml) {
    return &test_wall(yaml, (dmd_wall_spec){0})->drive;
}

static void the_registers_set_the_words_and_the_pulse_count(void) {
    dmd_setup_word words[] = {{0xD34F, 0xFFF, 4, 0}, {0x4201, 0x249, 8, 1}, {0x6200, 0xDB6, 8, 0}};
    check_setup(drive_of("dmg1083"), words, DMD_COUNT(words));
    words[0].word = 0xD30F;
    check_setup(drive_of("dmg1083-slow"), words, DMD_COUNT(words));
    CHECK_EQUAL(drive_of("dmg1083")->gclk_pulses, 257);
    CU_ASSERT(drive_of("dmg1083")->refresh_hz >= 1920);
    CHECK_EQUAL(drive_of("dmg1083-slow")->gclk_pulses, 513);
    CHECK_EQUAL(drive_of("{base: dmg1083, registers: {cfg2: 0x6600}}")->gclk_pulses, 129);
    CHECK_EQUAL(drive_of("{driver: mbi5153, size: 16x8, map: {addr: 'y1:8', clock: 'x1:16'}}")
                    ->setup[0]
                    .word,
                0xC74F);
}

static void named_chips_and_raw_words_become_set_up_words(void) {
    const dmd_setup_word fm6126a[] = {{0x7FFF, 63, 11, 0}, {0x0040, 63, 12, 0}, {7, 10, 3, 0}};
    const dmd_setup_word fm6127[] = {{0xFFCE, 63, 11, 0}, {0xE062, 63, 12, 0}, {0x5F00, 63, 10, 0}};
    check_setup(drive_of("{base: hub75-64x32, chip: FM6126A}"), fm6126a, 2);
    check_setup(drive_of("{base: hub75-64x32, chip: fm6127}"), fm6127, 3);
    check_setup(drive_of("{base: hub75-64x32, chip: fm6126a,"
                         " setup: [{word: 7, latch: 3, lines: [G1, r2]}]}"),
                fm6126a, 3);
}

static void max7219_wirings_pick_the_register_and_bit_of_their_table(void) {
    enum {
        X = 1,
        Y = 3
    };
    static const struct {
        const char *name;
        uint32_t digit, bit;
    } wirings[] = {{"max7219-fc16", 1 + Y, 7 - X},
                   {"max7219-parola", 1 + Y, X},
                   {"max7219-icstation", 8 - Y, X},
                   {"max7219-generic", 8 - X, 7 - Y}};
    const dmd_setup_word words[] = {
        {0x0F00, 1, 0, 0}, {0x0900, 1, 0, 0}, {0x0B07, 1, 0, 0}, {0x0C01, 1, 0, 0}};
    for (size_t i = 0; i < DMD_COUNT(wirings); i++) {
        test_rig rig = test_rig_new(wirings[i].name, (dmd_wall_spec){.columns = 2});
        test_rig_pack_led(&rig, X, Y, DMD_BLUE, FULL);
        for (uint32_t digit = 1; digit <= 8; digit++) {
            /* The left module is the farther one, so its word goes first. */
            uint32_t data = digit == wirings[i].digit ? 1U << wirings[i].bit : 0;
            CHECK_EQUAL(test_rig_bits(&rig, digit - 1, 0, 0, 0, 32),
                        digit << 24 | data << 16 | digit << 8);
        }
        check_setup(&rig.wall->drive, words, DMD_COUNT(words));
    }
}

static void hub75_spreads_a_level_over_its_planes(void) {
    for (uint32_t bits = 1; bits <= DMD_MAX_PLANES; bits++) {
        test_rig rig = test_rig_new("hub75-64x64", (dmd_wall_spec){.bits = bits});
        uint32_t top = (1U << bits) - 1;
        uint32_t level = 0x4D5 & top;
        test_rig_pack_led(&rig, 5, 32 + 9, DMD_GREEN, (uint16_t)(level * FULL / top));
        for (uint32_t plane = 0; plane < bits; plane++) {
            CHECK_EQUAL(test_rig_bits(&rig, 9, plane, 4, 5, 1), level >> plane & 1);
        }
        CHECK_EQUAL(count_ones(&rig), __builtin_popcount(level));
    }
}

static void single_leds_reach_their_line_address_and_clock(void) {
    static const struct {
        const char *yaml;
        int32_t x, y;
        int channel;
        uint32_t address, lane, clock;
    } leds[] = {
        {"matrix-16x16", 3, 14, DMD_RED, 14, 0, 3},
        {"bicolor-40x16", 39, 2, DMD_RED, 2, 0, 0},
        {"bicolor-40x16", 0, 15, DMD_GREEN, 15, 0, 79},
        {"hub08-64x16", 63, 1, DMD_BLUE, 1, 0, 63},
        {"p10-bicolor", 0, 15, DMD_GREEN, 0, 1, 0},
        {"hub75-128x64", 127, 63, DMD_BLUE, 31, 5, 127},
        {"{base: hub75-32x16, colors: [R, B, G]}", 1, 2, DMD_GREEN, 2, 2, 1},
        {"hub75-outdoor-spiral", 9, 0, DMD_RED, 0, 0, 22},
        {"hub75-outdoor-spiral", 9, 24, DMD_RED, 0, 3, 25},
        {"{size: 2x1, colors: [R, G], lines: [A, B, C], map: {table: [[1, 0, 1, 2, 4]]}}", 1, 0,
         DMD_GREEN, 2, 2, 4},
    };
    for (size_t i = 0; i < DMD_COUNT(leds); i++) {
        test_rig rig = test_rig_new(leds[i].yaml, (dmd_wall_spec){0});
        test_rig_pack_led(&rig, leds[i].x, leds[i].y, leds[i].channel, FULL);
        CHECK_EQUAL(test_rig_bits(&rig, leds[i].address, 0, leds[i].lane, leds[i].clock, 1),
                    rig.wall->drive.flags & DMD_DRIVE_LIT_HIGH);
    }
}

static void one_bit_is_lit_from_half_of_the_stored_range(void) {
    for (int kind = DMD_CURVE_SRGB; kind <= DMD_CURVE_POWER; kind++) {
        dmd_curve curve = {(dmd_curve_kind)kind, 2.8};
        test_rig rig = test_rig_new("matrix-16x16", (dmd_wall_spec){.curve = curve});
        test_rig_pack_led(&rig, 0, 0, DMD_BLUE, dmd_curve_to_light(curve, 127 / 255.0));
        CHECK_EQUAL(rig.frame[0], 0xFF);
        test_rig_pack_led(&rig, 0, 0, DMD_BLUE, dmd_curve_to_light(curve, 128 / 255.0));
        CHECK_EQUAL(rig.frame[0], 0x7F);
    }
}

static void white_draws_the_profiles_full_current(void) {
    test_rig rig = test_rig_new("hub75-64x32", (dmd_wall_spec){.columns = 2});
    CHECK_EQUAL(dmd_wall_led_ma(rig.wall, &rig.canvas), 0);
    dmd_canvas_fill(&rig.canvas, (dmd_light){{FULL, FULL, FULL}});
    CHECK_EQUAL(dmd_wall_led_ma(rig.wall, &rig.canvas) + dmd_wall_idle_ma(rig.wall), 2 * 4000);
    dmd_wall_spec no_blue = {.columns = 2, .has_balance = true, .balance = {{FULL, FULL, 0}}};
    CHECK_EQUAL(dmd_wall_led_ma(test_wall("hub75-64x32", no_blue), &rig.canvas), 2 * 2600);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(r16c8_moves_its_first_bit_as_the_worked_table_says),
        TEST_CASE(p10_walls_of_any_width_follow_the_byte_formula),
        TEST_CASE(dmg1083_words_are_where_the_worked_table_says),
        TEST_CASE(mbi5153_levels_are_left_aligned_at_every_depth),
        TEST_CASE(the_registers_set_the_words_and_the_pulse_count),
        TEST_CASE(named_chips_and_raw_words_become_set_up_words),
        TEST_CASE(max7219_wirings_pick_the_register_and_bit_of_their_table),
        TEST_CASE(hub75_spreads_a_level_over_its_planes),
        TEST_CASE(single_leds_reach_their_line_address_and_clock),
        TEST_CASE(one_bit_is_lit_from_half_of_the_stored_range),
        TEST_CASE(white_draws_the_profiles_full_current),
    };
    return test_run("builtins", cases, DMD_COUNT(cases));
}
