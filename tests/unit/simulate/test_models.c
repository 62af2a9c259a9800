/* The chip models against the worked tables of the panels' documents, and against misuse. */
#include "support/model_panel.h"
#include "support/unit.h"

enum {
    NONE = -1,
    SEVERAL = -2,
};

/* The place in the plain picture of its one lit sample. */
static long only_lit(const test_model_panel *model) {
    const uint8_t *plain = test_model_show(model);
    long found = NONE;
    for (size_t at = 0; at < model->picture->pixel_count * 3; at++) {
        if (plain[at] != 0) {
            found = found == NONE ? (long)at : SEVERAL;
        }
    }
    return found;
}

static long sample_at(const test_model_panel *model, long x, long y, long channel) {
    return (y * model->layout->width + x) * 3 + channel;
}

static void a_p10_wall_follows_the_freetronics_formula(void) {
    test_model_panel model = test_model_of(test_builtin_wall("p10", 2, 2), 0);
    for (uint32_t pixel = 0; pixel < 64 * 32; pixel += 7) {
        uint32_t x = pixel % 64;
        uint32_t y = pixel / 64;
        uint32_t byte = 16 * (x / 32 + 2 * (y / 16)) + 4 * (x % 32 / 8) + 3 - y % 16 / 4;
        test_model_set_bit(&model, y % 4, 8 * byte + x % 8, 0, false);
        CHECK_EQUAL(only_lit(&model), sample_at(&model, x, y, DMD_RED));
        CHECK_EQUAL(model.picture->plain[pixel * 3], 255);
        test_model_set_bit(&model, y % 4, 8 * byte + x % 8, 0, true);
    }
}

static void a_bit_enters_at_r16_c8_and_walks_as_the_article_says(void) {
    static const struct {
        uint32_t clocks, row, column;
    } walk[] = {{1, 16, 8}, {2, 16, 7}, {9, 12, 8}, {32, 4, 1}, {33, 16, 16}, {128, 4, 25}};
    for (size_t i = 0; i < DMD_COUNT(walk); i++) {
        test_model_panel model = test_model_of(test_builtin_wall("dmd-r16c8", 1, 1), 0);
        test_model_set_bit(&model, 0, 128 - walk[i].clocks, 0, false);
        CHECK_EQUAL(only_lit(&model), sample_at(&model, walk[i].column - 1, walk[i].row - 1, 0));
    }
}

static void each_dmg1083_word_lights_the_pixel_of_the_table(void) {
    static const struct {
        uint32_t group, word;
        long x, y;
    } words[] = {{1, 0, NONE, 0},  {1, 1, 14, 0},     {1, 10, 0, 0},
                 {1, 79, 77, 0},   {1, 90, 0, 1},     {2, 10, 0, 20},
                 {3, 837, 37, 50}, {4, 1439, 77, 77}, {4, 1440, NONE, 0}};
    for (size_t i = 0; i < DMD_COUNT(words); i++) {
        test_model_panel model = test_model_of(test_builtin_wall("dmg1083", 1, 1), 0);
        uint32_t blue_lane = 3 * words[i].group - 1;
        test_model_set_bit(&model, words[i].word / 80, words[i].word % 80 * 16, blue_lane, true);
        CHECK_EQUAL(only_lit(&model), words[i].x == NONE
                                          ? NONE
                                          : sample_at(&model, words[i].x, words[i].y, DMD_BLUE));
    }
}

static void the_least_of_the_14_bits_gives_light(void) {
    test_model_panel model = test_model_of(test_builtin_wall("dmg1083", 1, 1), 0);
    test_model_set_bit(&model, 0, 10 * 16 + 13, 0, true);
    test_model_show(&model);
    CHECK_EQUAL(model.picture->light[0].channels[DMD_RED], 4);
}

static void each_max7219_wiring_lights_the_pixel_of_the_table(void) {
    /* Data bit 6 of digit register 3. */
    static const struct {
        const char *name;
        long x, y;
    } modules[] = {{"max7219-fc16", 1, 2},
                   {"max7219-parola", 6, 2},
                   {"max7219-icstation", 6, 5},
                   {"max7219-generic", 5, 1}};
    for (size_t i = 0; i < DMD_COUNT(modules); i++) {
        test_model_panel model = test_model_of(test_builtin_wall(modules[i].name, 1, 1), 0);
        test_model_set_bit(&model, 2, 9, 0, true);
        CHECK_EQUAL(only_lit(&model), sample_at(&model, modules[i].x, modules[i].y, DMD_RED));
    }
}

static void chips_stay_dark_until_they_are_set_up(void) {
    dmd_wall fm6126a = *test_builtin_wall("hub75-64x32", 1, 1);
    fm6126a.drive.setup_count = 2;
    fm6126a.drive.setup[0] = (dmd_setup_word){0x7FFF, 0x3F, 11, 0};
    fm6126a.drive.setup[1] = (dmd_setup_word){0x0040, 0x3F, 12, 0};
    const dmd_wall *walls[] = {&fm6126a, test_builtin_wall("dmg1083", 1, 1),
                               test_builtin_wall("max7219-fc16", 1, 1)};
    const uint32_t lit_clocks[] = {0, 160, 8};
    for (size_t i = 0; i < DMD_COUNT(walls); i++) {
        test_model_panel model = test_model_of(walls[i], 0);
        test_model_set_bit(&model, 0, lit_clocks[i], 0, true);
        CHECK_EQUAL(only_lit(&model), 0);
        model.chips = dmd_chips_new(test_context()->arena, &model.layout->drive);
        CHECK_EQUAL(only_lit(&model), NONE);
    }
}

static void a_wrong_count_of_gclk_pulses_rolls_the_picture(void) {
    dmd_wall wall = *test_builtin_wall("dmg1083", 1, 1);
    wall.drive.gclk_pulses--;
    test_model_panel model = test_model_of(&wall, 0);
    test_model_set_bit(&model, 0, 160, 0, true);
    CHECK_EQUAL(only_lit(&model), sample_at(&model, 0, 1, DMD_RED));
}

static void an_mbi5153_shows_its_old_frame_until_vsync(void) {
    test_model_panel model = test_model_of(test_builtin_wall("dmg1083", 1, 1), 0);
    test_model_set_bit(&model, 0, 160, 0, true);
    test_model_show(&model);
    for (uint32_t clock = 0; clock < 25600; clock++) {
        uint32_t pins = clock % 80 == 79 ? DMD_PIN_LATCH : 0;
        dmd_chips_set_pins(model.chips, pins);
        dmd_chips_set_pins(model.chips, pins | DMD_PIN_CLOCK);
    }
    dmd_chips_clear_light(model.chips);
    for (uint32_t edge = 0; edge < 2 * 257; edge++) {
        dmd_chips_set_pins(model.chips, edge % 2 == 1 ? DMD_PIN_OE : 0);
    }
    CHECK_EQUAL(*dmd_chips_light(model.chips, 0, 10), 0x8000);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_p10_wall_follows_the_freetronics_formula),
        TEST_CASE(a_bit_enters_at_r16_c8_and_walks_as_the_article_says),
        TEST_CASE(each_dmg1083_word_lights_the_pixel_of_the_table),
        TEST_CASE(the_least_of_the_14_bits_gives_light),
        TEST_CASE(each_max7219_wiring_lights_the_pixel_of_the_table),
        TEST_CASE(chips_stay_dark_until_they_are_set_up),
        TEST_CASE(a_wrong_count_of_gclk_pulses_rolls_the_picture),
        TEST_CASE(an_mbi5153_shows_its_old_frame_until_vsync),
    };
    return test_run("models", cases, DMD_COUNT(cases));
}
