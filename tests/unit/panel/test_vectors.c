/* The built-in panels against the output of other drivers, recorded in ../shared/vectors. */
#include "base/embedded.h"
#include "base/file.h"
#include "base/limits.h"
#include "support/panel_rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OUTDOOR_PATTERNS 22

static char *read_vector(const char *name, const char *ending) {
    dmd_context *context = test_context();
    const char *path =
        test_shared_path(dmd_arena_printf(context->arena, "vectors/%s%s", name, ending));
    dmd_bytes bytes;
    REQUIRE(dmd_file_read(context, context->arena, (dmd_place){0}, path, DMD_MIB, &bytes));
    return (char *)bytes.bytes;
}

/* The next number, whatever stands before it. */
static int32_t next_number(char **text) {
    *text += strcspn(*text, "0123456789");
    return (int32_t)strtol(*text, text, 10);
}

/* Loads a plain PBM or a binary 8-bit PPM of the wall's size. */
static void load_picture(const test_rig *rig, char *text) {
    bool bitmap = next_number(&text) == 1;
    REQUIRE(next_number(&text) == rig->wall->width && next_number(&text) == rig->wall->height);
    REQUIRE(bitmap || next_number(&text) == 255);
    for (int32_t i = 0; i < rig->wall->width * rig->wall->height; i++) {
        text += bitmap ? 1 + strcspn(text + 1, "01") : 0;
        for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
            int sample = bitmap ? (*text - '0') * 255 : (uint8_t)text[1 + 3 * i + channel];
            rig->canvas.planes[channel][i] = (uint16_t)(sample * 257);
        }
    }
}

/* Compares every `step`th byte of each line. */
static void check_wire(const char *panel, dmd_wall_spec spec, const char *name, const char *ending,
                       uint32_t step) {
    test_rig rig = test_rig_new(panel, spec);
    const dmd_drive *drive = &rig.wall->drive;
    load_picture(&rig, read_vector(name, ending));
    test_rig_pack(&rig);
    const char *text = read_vector(name, ".wire.txt");
    size_t wrong = 0;
    for (uint32_t line = 0; line < (uint32_t)drive->addresses * drive->lanes; line++) {
        uint32_t address = line / drive->lanes;
        uint32_t lane = line % drive->lanes;
        char expected[64];
        int length = snprintf(expected, sizeof expected, "addr=%u plane=0 line=%s ", address,
                              rig.wall->profile->line_names[lane]);
        REQUIRE(strncmp(text, expected, (size_t)length) == 0);
        text += length;
        REQUIRE(strcspn(text, "\n") == drive->clocks / 4);
        for (uint32_t byte = 0; byte < drive->clocks / 8; byte += step) {
            snprintf(expected, sizeof expected, "%02x",
                     test_rig_bits(&rig, address, 0, lane, 8 * byte, 8));
            wrong += strncmp(text + 2 * byte, expected, 2) != 0;
        }
        text += drive->clocks / 4 + 1;
    }
    CHECK_EQUAL(wrong, 0);
    CHECK_EQUAL(*text, '\0');
}

static void p10_walls_match_the_recorded_wire(void) {
    check_wire("p10", (dmd_wall_spec){0}, "p10_1x1", ".pbm", 1);
    check_wire("p10", (dmd_wall_spec){.columns = 2}, "p10_2x1", ".pbm", 1);
    check_wire("p10", (dmd_wall_spec){.columns = 3, .rows = 2}, "p10_3x2", ".pbm", 1);
}

static void dmg1083_matches_the_top_bytes_that_were_recorded(void) {
    const dmd_wall_spec spec = {.curve = {.kind = DMD_CURVE_LINEAR}};
    check_wire("dmg1083", spec, "dmg1083", ".ppm", 2);
    check_wire("dmg1083-slow", spec, "dmg1083", ".ppm", 2);
}

static const char *outdoor_name(int32_t pattern) {
    const char *mark = dmd_arena_printf(test_context()->arena, "multiplexing %d ", pattern);
    const dmd_embedded_file *file = dmd_embedded_panels;
    while (file->name != NULL && strstr((const char *)file->bytes, mark) == NULL) {
        file++;
    }
    REQUIRE(file->name != NULL);
    return file->name;
}

static void check_pattern(int32_t pattern, const char *file) {
    test_rig rig = test_rig_new(outdoor_name(pattern), (dmd_wall_spec){0});
    uint32_t scan = rig.wall->drive.addresses;
    uint32_t state = 1;
    for (int32_t i = 0; i < DMD_COLOR_CHANNELS * rig.wall->width * rig.wall->height; i++) {
        rig.canvas.planes[i % 3][i / 3] = (uint16_t)(test_random(&state) % 256 * 257);
    }
    test_rig_pack(&rig);
    char *text = read_vector("mux/", file);
    size_t wrong = 0;
    for (int32_t i = 0; i < rig.wall->width * rig.wall->height; i++) {
        int32_t x = next_number(&text);
        int32_t y = next_number(&text);
        uint32_t clock = (uint32_t)next_number(&text);
        uint32_t row = (uint32_t)next_number(&text);
        REQUIRE(x < rig.wall->width && y < rig.wall->height);
        for (uint32_t bit = 0; bit < 3 * 8; bit++) {
            uint32_t level = dmd_canvas_row(&rig.canvas, (int)bit / 8, y)[x] / 257U;
            wrong += test_rig_bits(&rig, row % scan, bit % 8, row / scan * 3 + bit / 8, clock, 1) !=
                     (level >> bit % 8 & 1);
        }
    }
    CHECK_EQUAL(wrong, 0);
    CHECK_EQUAL(strspn(text, "\r\n"), strlen(text));
}

static void all_outdoor_patterns_match_their_recorded_maps(void) {
    char *rest = NULL;
    strtok_r(read_vector("mux/index", ".csv"), "\r\n", &rest);
    for (int32_t pattern = 1; pattern <= OUTDOOR_PATTERNS; pattern++) {
        char *line = strtok_r(NULL, "\r\n", &rest);
        REQUIRE(line != NULL && next_number(&line) == pattern);
        check_pattern(pattern, strrchr(line, ',') + 1);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(p10_walls_match_the_recorded_wire),
        TEST_CASE(dmg1083_matches_the_top_bytes_that_were_recorded),
        TEST_CASE(all_outdoor_patterns_match_their_recorded_maps),
    };
    return test_run("vectors", cases, DMD_COUNT(cases));
}
