/* Any picture survives the packer, the pack, the player core and the model of the panel's chips, on
 * random valid profiles and walls. */
#include "script/profile.h"
#include "simulate/simulator.h"
#include "support/plain_packer.h"
#include "support/sign.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define SEEDS 120U

/* Noise is stored raw, and a speck of it on a plain ground as an LZ4 block. */
#define PAGES                                                                                      \
    "fps: 1\n"                                                                                     \
    "defaults: {duration: 1s, fit: none}\n"                                                        \
    "pages: [{image: noise.png}, {image: speck.png, background: '#e08020', align: left}]\n"

static const char *display_for(dmd_arena *arena, const dmd_wall *wall) {
    static const char *const curves[] = {"srgb", "cie", "linear"};
    const uint16_t *balance = wall->balance.channels;
    dmd_buffer text = {0};
    dmd_profile_print(wall->profile, &text);
    test_write("panel.yaml", text.bytes, text.size);
    dmd_buffer_free(&text);
    dmd_buffer_printf(&text, "display:\n  panel: panel.yaml\n  rotate: %u\n  gamma: %s\n",
                      wall->turns * 90, curves[wall->curve.kind]);
    dmd_buffer_printf(&text, "  white_balance: [%u%%, %u%%, %u%%]\n  chain:\n",
                      1 + balance[0] * 99U / DMD_FULL_LIGHT, 1 + balance[1] * 99U / DMD_FULL_LIGHT,
                      1 + balance[2] * 99U / DMD_FULL_LIGHT);
    for (size_t i = 0; i < wall->panel_count; i++) {
        const dmd_placement *panel = &wall->panels[i];
        dmd_buffer_printf(&text, "    - {at: [%d, %d], rotate: %u}\n", panel->x, panel->y,
                          panel->turns * 90);
    }
    return dmd_buffer_give(&text, arena);
}

/* The light that an LED should give, by the rule at the top of panel/packer.h. */
static long light_due(const dmd_wall *wall, const dmd_canvas *canvas, size_t pixel, int channel) {
    int32_t drawn = canvas->planes[channel][pixel];
    for (int other = 0; wall->profile->color_count == 1 && other < DMD_COLOR_CHANNELS; other++) {
        drawn = dmd_max(drawn, canvas->planes[other][pixel]);
    }
    double light = round((double)drawn * wall->balance.channels[channel] / DMD_FULL_LIGHT);
    if (wall->bits == 1) {
        return light >= dmd_curve_threshold(wall->curve) ? DMD_FULL_LIGHT : 0;
    }
    double steps = (1U << wall->bits) - 1;
    return lround(round(light * steps / DMD_FULL_LIGHT) / steps * DMD_FULL_LIGHT);
}

static size_t count_leds(const dmd_wall *wall) {
    const dmd_profile *profile = wall->profile;
    size_t each = (size_t)(profile->width * profile->height) * profile->color_count;
    return wall->panel_count * (profile->table_count > 0 ? profile->table_count : each);
}

static bool shows(dmd_simulator *simulator, const dmd_wall *wall, const dmd_canvas *canvas) {
    const dmd_light *light = dmd_simulator_light(simulator);
    const uint8_t *fitted = dmd_simulator_fitted(simulator);
    size_t leds = 0;
    size_t wrong = 0;
    for (size_t pixel = 0; pixel < (size_t)wall->width * (size_t)wall->height; pixel++) {
        for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
            bool has_led = fitted[pixel] >> channel & 1;
            leds += has_led;
            wrong += light[pixel].channels[channel] !=
                     (has_led ? light_due(wall, canvas, pixel, channel) : 0);
        }
    }
    return wrong == 0 && leds == count_leds(wall);
}

/* Counts the first tile's records by their encoding. */
static void count_encodings(const dmd_pack_file *pack, unsigned *counts) {
    const dmd_section *frames = dmd_pack_find(pack, DMD_SECTION_FRAMES);
    uint8_t record[DMD_RECORD_BYTES];
    for (uint32_t at = 0; at < frames->size;
         at += DMD_RECORD_BYTES + dmd_get_u32(record + DMD_RECORD_AT_STORED_BYTES)) {
        REQUIRE(dmd_pack_read(pack, frames->offset + at, record, sizeof record));
        counts[record[DMD_RECORD_AT_ENCODING] == DMD_ENCODING_LZ4]++;
    }
}

static bool pictures_survive(dmd_context *context, uint32_t seed, unsigned *encodings) {
    const dmd_wall *random = test_random_wall(context, seed);
    REQUIRE(random != NULL);
    test_write_noise("noise.png", random->width, random->height, seed);
    test_write_noise("speck.png", 1, dmd_min(random->height, 3), seed);
    const char *script =
        dmd_arena_printf(context->arena, "%s" PAGES, display_for(context->arena, random));
    const dmd_sign *sign = dmd_sign_parse(context, "sign.yaml", script, strlen(script));
    const dmd_build_options options = {.target = DMD_BUILD_SCRATCH, .jobs = 1};
    dmd_pack_set packs = {0};
    REQUIRE((sign && dmd_build(context, sign, &options, &packs)) || test_reported("no error"));
    const dmd_scene *scene = dmd_scene_new(context, sign);
    dmd_simulator *simulator = dmd_simulator_open(context, &packs, &(dmd_simulation_options){0});
    REQUIRE(sign != NULL && scene != NULL && simulator != NULL && packs.count > 0);
    count_encodings(packs.packs[0], encodings);
    bool good = true;
    for (uint32_t tick = 0; good && tick < scene->ticks; tick++) {
        dmd_canvas canvas = test_draw(scene, tick);
        good =
            dmd_simulator_go_to(simulator, tick) && shows(simulator, sign->display.wall, &canvas);
    }
    return good;
}

static void every_led_gives_the_light_that_was_drawn_for_it(void) {
    unsigned encodings[2] = {0};
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        if (!pictures_survive(test_context(), seed, encodings)) {
            printf("\nthe picture differs for seed %u\n", seed);
            CU_FAIL("the picture survives");
        }
        dmd_context_close(*test_context());
        REQUIRE(dmd_context_open(test_context()));
    }
    CU_ASSERT(encodings[DMD_ENCODING_RAW] > SEEDS / 4 && encodings[DMD_ENCODING_LZ4] > SEEDS / 4);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_led_gives_the_light_that_was_drawn_for_it),
    };
    return test_run("any wall", cases, DMD_COUNT(cases));
}
