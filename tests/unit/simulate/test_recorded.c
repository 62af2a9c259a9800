/* What drivers of real panels sent, played into the models, gives the picture that they drew. */
#include "support/model_panel.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

static dmd_bytes read_vector(const char *stem, const char *ending) {
    dmd_context *context = test_context();
    const char *name = dmd_arena_printf(context->arena, "vectors/%s%s", stem, ending);
    dmd_bytes file = {0};
    REQUIRE(dmd_file_read(context, context->arena, (dmd_place){0}, test_shared_path(name),
                          UINT32_MAX, &file));
    return file;
}

/* The lines come in order of address, and then of lane. */
static void load_wire(const test_model_panel *model, const char *stem) {
    const dmd_drive *drive = &model->layout->drive;
    const char *text = (const char *)read_vector(stem, ".wire.txt").bytes;
    for (uint32_t line = 0; line < (uint32_t)drive->addresses * drive->lanes; line++) {
        text = strchr(text + 1, '\n');
        REQUIRE(text != NULL);
        const char *hex = text - drive->clocks / 4;
        for (uint32_t clock = 0; clock < drive->clocks; clock++) {
            long digit = strtol((const char[]){hex[clock / 4], '\0'}, NULL, 16);
            test_model_set_bit(model, line / drive->lanes, clock, line % drive->lanes,
                               digit >> (3 - clock % 4) & 1);
        }
    }
}

static void freetronics_output_draws_its_picture(void) {
    static const uint32_t grids[][2] = {{1, 1}, {2, 1}, {3, 2}};
    for (size_t i = 0; i < DMD_COUNT(grids); i++) {
        const uint32_t *grid = grids[i];
        const char *stem = dmd_arena_printf(test_context()->arena, "p10_%ux%u", grid[0], grid[1]);
        test_model_panel model = test_model_of(test_builtin_wall("p10", grid[0], grid[1]), 0);
        load_wire(&model, stem);
        const uint8_t *plain = test_model_show(&model);
        const char *text = strchr((const char *)read_vector(stem, ".pbm").bytes + 3, '\n');
        size_t wrong = 0;
        for (size_t pixel = 0; pixel < model.picture->pixel_count; pixel++) {
            REQUIRE(text != NULL);
            text = strpbrk(text + 1, "01");
            wrong += text == NULL || plain[pixel * 3] != (*text == '1' ? 255 : 0);
        }
        CHECK_EQUAL(wrong, 0);
    }
}

static void the_esp32_driver_s_output_draws_its_picture(void) {
    test_model_panel model = test_model_of(test_builtin_wall("dmg1083", 1, 1), 0);
    load_wire(&model, "dmg1083");
    test_model_show(&model);
    dmd_bytes file = read_vector("dmg1083", ".ppm");
    size_t count = model.picture->pixel_count * 3;
    const uint8_t *samples = file.bytes + file.size - count;
    size_t wrong = 0;
    for (size_t at = 0; at < count; at++) {
        /* That driver fills only the top byte of each word. */
        wrong += model.picture->light[at / 3].channels[at % 3] >> 8 != samples[at];
    }
    CHECK_EQUAL(wrong, 0);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(freetronics_output_draws_its_picture),
        TEST_CASE(the_esp32_driver_s_output_draws_its_picture),
    };
    return test_run("recorded", cases, DMD_COUNT(cases));
}
