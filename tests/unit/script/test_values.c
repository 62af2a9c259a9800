/* Numbers, lengths of time, colours and names, in the forms that people type. */
#include "script/values.h"
#include "support/script.h"

static void durations_take_any_unit_and_a_decimal_comma(void) {
    static const struct {
        const char *text;
        uint32_t ms;
    } good[] = {
        {"3", 3000},           {"3s", 3000},         {"500ms", 500},  {"1m30s", 90000},
        {"1,5 s", 1500},       {"1.5\u00A0S", 1500}, {".25", 250},    {"0,125", 125},
        {"1h 5 min", 3900000}, {"2 seconds", 2000},  {"1:30", 90000}, {"1:00:01.5", 3601500},
        {"24h", 86400000},     {"0.1ms", 1},         {"010", 10000},
    };
    static const char *const bad[] = {"",     "s",   "-1s", "1m30",  "3 days", "1,500ms",
                                      "1:75", "1e3", "nan", "24h1s", "1.2.3"};
    uint32_t ms = 0;
    for (size_t i = 0; i < DMD_COUNT(good); i++) {
        CU_ASSERT(dmd_parse_duration(good[i].text, &ms));
        CHECK_EQUAL(ms, good[i].ms);
    }
    for (size_t i = 0; i < DMD_COUNT(bad); i++) {
        CU_ASSERT_FALSE(dmd_parse_duration(bad[i], &ms));
    }
}

static void integers_are_decimal_or_hexadecimal_and_never_wrap(void) {
    int32_t value = 0;
    CU_ASSERT(dmd_parse_integer("010", 0, 99, &value) && value == 10);
    CU_ASSERT(dmd_parse_integer("0xD34f", 0, 65535, &value) && value == 0xD34F);
    CU_ASSERT(dmd_parse_integer("-3", -3, 3, &value) && value == -3);
    static const char *const bad[] = {"", "0x", "1.5", "4294967297", "0x100000001", "1 2", "100"};
    for (size_t i = 0; i < DMD_COUNT(bad); i++) {
        CU_ASSERT_FALSE(dmd_parse_integer(bad[i], 0, 99, &value));
    }
}

static void colours_are_those_of_css(void) {
    static const struct {
        const char *text;
        uint32_t rgb;
    } good[] = {
        {"green", 0x008000}, {"RebeccaPurple", 0x663399}, {"DarkSlateGrey", 0x2F4F4F},
        {"grey", 0x808080},  {"amber", 0xFFBF00},         {"#fb0", 0xFFBB00},
        {"FB0", 0xFFBB00},   {"#01aB9f", 0x01AB9F},
    };
    static const char *const bad[] = {"", "#", "#ff", "ff00", "#ff00000", "#red", "re"};
    dmd_color color = {0};
    for (size_t i = 0; i < DMD_COUNT(good); i++) {
        CU_ASSERT(dmd_color_type.parse(&dmd_color_type, good[i].text, &color));
        CHECK_EQUAL(test_rgb(color), good[i].rgb);
    }
    for (size_t i = 0; i < DMD_COUNT(bad); i++) {
        CU_ASSERT_FALSE(dmd_color_type.parse(&dmd_color_type, bad[i], &color));
    }
}

static void names_match_in_any_case_and_either_spelling(void) {
    CU_ASSERT(dmd_name_is("COLOURS", "colors") && dmd_name_is("Centre", "center"));
    CU_ASSERT(dmd_name_is("Led Colour", "led_color") &&
              dmd_name_is("counterclockwise", "anticlockwise"));
    CU_ASSERT(!dmd_name_is("color", "colors") && !dmd_name_is("colours", "color") &&
              !dmd_name_is("", "a"));
}

static const dmd_display *display_with(const char *keys) {
    const char *text = dmd_arena_printf(test_context()->arena,
                                        "pages: [{}]\ndisplay: {panel: hub75-64x32, %s}", keys);
    return &test_good_script(text)->display;
}

static void the_display_gives_pages_their_size(void) {
    static const char *const grids[] = {"grid: 2x1", "grid: 2 x 1", "grid: 2×1", "grid: 2X1",
                                        "chain: [{at: [64, 0]}, {at: [0, 0], rotate: 180}]"};
    for (size_t i = 0; i < DMD_COUNT(grids); i++) {
        const dmd_wall *wall = display_with(grids[i])->wall;
        CU_ASSERT(wall->width == 128 && wall->height == 32);
    }
    const dmd_display *display =
        display_with("rotate: 90, bits: 5, gamma: 2.2, white_balance: [100%, 50%, 0], refresh: "
                     "0.3kHz, power_limit: 500mA, player: pico");
    CU_ASSERT(display->wall->width == 32 && display->spec.bits == 5 &&
              display->spec.refresh_hz == 300);
    CU_ASSERT(display->spec.curve.kind == DMD_CURVE_POWER && display->spec.curve.exponent == 2.2);
    CU_ASSERT(display->spec.has_balance && display->spec.balance.channels[1] == 32768);
    CU_ASSERT(display->power_limit_ma == 500 && strcmp(display->player->name, "pico") == 0);
}

static void brightness_is_a_level_or_steps_or_a_sensor(void) {
    CHECK_EQUAL(display_with("brightness: 20%")->brightness.level, 51);
    CHECK_EQUAL(display_with("brightness: 0.1%")->brightness.level, 1);
    const dmd_brightness *brightness =
        &display_with("brightness: [{from: '22:00', level: 20%}, {from: 7am, level: 80}]")
             ->brightness;
    REQUIRE(brightness->step_count == 2);
    CU_ASSERT(brightness->steps[0].time.from.seconds == 7 * 3600 &&
              brightness->steps[0].level == 204);
    CU_ASSERT(brightness->steps[1].time.from.seconds == 22 * 3600 && brightness->level == 204);
    brightness = &display_with("brightness: {dark: 20%}")->brightness;
    CU_ASSERT(brightness->sensor && brightness->dark_level == 51 &&
              brightness->bright_level == 255);
    CU_ASSERT(display_with("brightness: sensor")->brightness.sensor);
}

static void wrong_values_say_what_is_right(void) {
    static const test_refusal cases[] = {
        {"  grid: 2", "4:9: error: 'grid' must be a width and a height, such as 2x1, not '2'"},
        {"  grid: 0x1", "'grid' must be"},
        {"  rotate: 45", "0, 90, 180 or 270"},
        {"  brightness: 0.5", "a percentage from 0% to 100%"},
        {"  brightness: 101%", "a percentage from 0% to 100%"},
        {"  brightness: [{from: 7am, level: 1}, {from: '07:00', level: 2}]",
         "two brightness steps"},
        {"  power_limit: 20W", "such as 4A"},
        {"  gamma: 0", "a number from 0.1 to 10"},
        {"  grid: 2x1\n  chain: [{at: [0, 0]}]", "'grid' cannot be used with 'chain'"},
        {"fps: 241", "from 1 to 240"},
        {"defaults: {duration: 0}", "above 0"},
        {"defaults: {duration: 25h}", "passes the limit of 24 hours"},
        {"defaults: {text: A}", "'text' belongs with the page or span keys"},
        {"fonts: {auto: a.ttf}", "cannot be called 'auto'"},
        {"fonts: {a: {size: 3}}", "the font needs the key 'file'"},
    };
    test_refusals("pages: [{}]\ndisplay:\n  panel: p10\n", cases, DMD_COUNT(cases));
}

static void a_number_may_have_a_spreadsheets_exponent(void) {
    uint32_t ms = 0;
    CU_ASSERT(dmd_parse_duration("1.50E+01", &ms) && ms == 15000);
    CU_ASSERT(dmd_parse_duration("2,5E-01 s", &ms) && ms == 250);
    CU_ASSERT_FALSE(dmd_parse_duration("1E+99", &ms) || dmd_parse_duration("1E+", &ms));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(durations_take_any_unit_and_a_decimal_comma),
        TEST_CASE(integers_are_decimal_or_hexadecimal_and_never_wrap),
        TEST_CASE(colours_are_those_of_css),
        TEST_CASE(names_match_in_any_case_and_either_spelling),
        TEST_CASE(the_display_gives_pages_their_size),
        TEST_CASE(brightness_is_a_level_or_steps_or_a_sensor),
        TEST_CASE(wrong_values_say_what_is_right),
        TEST_CASE(a_number_may_have_a_spreadsheets_exponent),
    };
    return test_run("values", cases, DMD_COUNT(cases));
}
