/* Scripts, pictures and frames for tests. */
#include "support/sign.h"

#include "media/png_write.h"
#include "script/board.h"

#include <stdio.h>
#include <string.h>

static void *allocate(size_t count, size_t size) {
    void *memory = dmd_arena_alloc(test_context()->arena, count, size);
    REQUIRE(memory);
    return memory;
}

const char *test_mono_display(int width, int height) {
    return dmd_arena_printf(
        test_context()->arena,
        "display: {panel: {driver: shift-register, size: %dx%d, colors: [R], lines: [R],"
        " map: {addr: \"y1:1\", clock: \"y1:%d x1:%d\"}, lit: 1, enable: high, bits: 1}}\n",
        width, height, height, width);
}

const char *test_color_display(int width, int height) {
    return dmd_arena_printf(
        test_context()->arena,
        "display: {gamma: linear, panel: {driver: shift-register, size: %dx%d, colors: [R, G, B],"
        " lines: [R, G, B], map: {lane: \"c1:3\", addr: \"y1:1\", clock: \"y1:%d x1:%d\"}, lit: 1,"
        " enable: high, bits: 8}}\n",
        width, height, height, width);
}

static const dmd_sign *parse(const char *display, const char *rest) {
    const char *script = dmd_arena_printf(test_context()->arena, "%s%s", display, rest);
    REQUIRE(script);
    return dmd_sign_parse(test_context(), "sign.yaml", script, strlen(script));
}

dmd_scene *test_try_scene(const char *display, const char *rest) {
    const dmd_sign *sign = parse(display, rest);
    return sign ? dmd_scene_new(test_context(), sign) : NULL;
}

dmd_scene *test_scene(const char *display, const char *rest) {
    dmd_scene *scene = test_try_scene(display, rest);
    if (!scene) {
        test_reported("(no error was expected)");
    }
    REQUIRE(scene);
    return scene;
}

dmd_pack_set test_packs(const char *display, const char *rest) {
    const dmd_sign *sign = parse(display, rest);
    dmd_pack_set packs = {0};
    bool built = sign && dmd_build(test_context(), sign,
                                   &(dmd_build_options){.target = DMD_BUILD_SCRATCH}, &packs);
    if (!built) {
        test_reported("(no error was expected)");
    }
    REQUIRE(built);
    return packs;
}

dmd_canvas test_draw(const dmd_scene *scene, uint32_t tick) {
    dmd_canvas canvas;
    REQUIRE(tick < scene->ticks);
    REQUIRE(dmd_canvas_new(test_context()->arena, scene->width, scene->height, false, &canvas));
    dmd_frame_info info = dmd_scene_at(scene, tick);
    REQUIRE(dmd_scene_draw(scene, &info, false, allocate(scene->scratch_samples, sizeof(uint16_t)),
                           &canvas));
    return canvas;
}

const char *test_art(const dmd_scene *scene, uint32_t tick) {
    dmd_canvas canvas = test_draw(scene, tick);
    char *art = allocate((size_t)canvas.height, (size_t)canvas.width + 1);
    char *at = art;
    uint16_t threshold = dmd_curve_threshold(scene->tone.curve);
    for (int32_t y = 0; y < canvas.height; y++) {
        for (int32_t x = 0; x < canvas.width; x++) {
            bool lit = false;
            for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
                lit |= dmd_canvas_row(&canvas, plane, y)[x] >= threshold;
            }
            *at++ = lit ? '#' : '.';
        }
        *at++ = y + 1 < canvas.height ? '/' : '\0';
    }
    return art;
}

size_t test_lit_count(const dmd_scene *scene, uint32_t tick) {
    size_t count = 0;
    for (const char *at = test_art(scene, tick); *at; at++) {
        count += *at == '#';
    }
    return count;
}

void test_write_art(const char *path, const char *art) {
    size_t width = strcspn(art, "/");
    size_t height = (strlen(art) + 1) / (width + 1);
    uint8_t *rgb = allocate(width * height, DMD_COLOR_CHANNELS);
    for (size_t i = 0; i < width * height; i++) {
        memset(rgb + i * DMD_COLOR_CHANNELS, art[i + i / width] == '#' ? UINT8_MAX : 0,
               DMD_COLOR_CHANNELS);
    }
    REQUIRE(dmd_png_save_rgb(path, rgb, (int32_t)width, (int32_t)height, test_context()->diag));
}

void test_write_noise(const char *path, int32_t width, int32_t height, uint32_t seed) {
    size_t size = (size_t)width * (size_t)height * DMD_COLOR_CHANNELS;
    uint8_t *rgb = allocate(size, 1);
    for (size_t i = 0; i < size; i++) {
        rgb[i] = (uint8_t)test_random(&seed);
    }
    REQUIRE(dmd_png_save_rgb(path, rgb, width, height, test_context()->diag));
}

const dmd_board_profile *test_board(const char *name) {
    const dmd_board_profile *board = dmd_board_load(test_context(), (dmd_place){0}, name);
    REQUIRE(board != NULL);
    return board;
}

dmd_verdict test_verdict(const char *board, dmd_summary summary) {
    return dmd_board_judge(test_board(board), dmd_summary_demand(&summary));
}
