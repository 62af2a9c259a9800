/* The public PNG and GIF test suites, against their recorded pixels. */
#include "base/limits.h"
#include "media/clip.h"
#include "support/sign.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* At this rate a tick is a GIF's unit of delay. */
#define FPS 100
#define PNG_DEPTH_OFFSET 24

static const char *contents(const char *path) {
    dmd_bytes file;
    REQUIRE(dmd_file_read(test_context(), test_context()->arena, (dmd_place){0}, path,
                          (size_t)DMD_MAX_ASSET_BYTES, &file));
    return (const char *)file.bytes;
}

static const char *sibling(const char *path, const char *extension) {
    return dmd_arena_printf(test_context()->arena, "%.*s%s", (int)(strrchr(path, '.') - path), path,
                            extension);
}

static const dmd_clip *load(const char *path) {
    dmd_clips *clips =
        dmd_clips_new(test_context(), &(dmd_tone){.curve = {DMD_CURVE_LINEAR, 0}, .bits = 16}, FPS);
    const dmd_clip *clip = dmd_clip_load(
        clips,
        &(dmd_clip_request){.path = path, .fit = {DMD_FIT_NONE, {.size = 1000}, {.size = 1000}}});
    REQUIRE(clip);
    return clip;
}

/* `rgba` is straight alpha from 0 to `top`. */
static bool pixel_matches(const dmd_canvas *canvas, int32_t index, const unsigned long rgba[4],
                          unsigned long top) {
    bool same = (canvas->planes[DMD_ALPHA] ? canvas->planes[DMD_ALPHA][index] : DMD_FULL_LIGHT) ==
                rgba[DMD_ALPHA] * DMD_FULL_LIGHT / top;
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        double expected =
            (double)rgba[plane] * (double)rgba[DMD_ALPHA] * DMD_FULL_LIGHT / (double)(top * top);
        same = same && canvas->planes[plane][index] == lround(expected);
    }
    return same;
}

static bool png_matches(const char *path) {
    const dmd_canvas *canvas = &load(path)->still;
    unsigned long top = contents(path)[PNG_DEPTH_OFFSET] == 16 ? UINT16_MAX : UINT8_MAX;
    char *at = (char *)contents(sibling(path, ".json"));
    bool same = true;
    for (int32_t i = 0; i < canvas->width * canvas->height; i++) {
        unsigned long rgba[4];
        for (int channel = 0; channel < 4; channel++) {
            rgba[channel] = strtoul(at + 1, &at, 10);
        }
        same = same && pixel_matches(canvas, i, rgba, top);
    }
    return same && *at == ']';
}

static bool frame_matches(const dmd_clip *clip, uint32_t tick, const uint8_t *expected) {
    uint16_t *scratch =
        dmd_arena_alloc(test_context()->arena, dmd_clip_scratch_samples(clip), sizeof *scratch);
    dmd_canvas canvas;
    bool same = dmd_clip_frame(clip, dmd_clip_frame_at(clip, tick), scratch, &canvas);
    for (int32_t i = 0; same && i < canvas.width * canvas.height; i++, expected += 4) {
        same = pixel_matches(&canvas, i,
                             (unsigned long[]){expected[0], expected[1], expected[2], expected[3]},
                             UINT8_MAX);
    }
    return same;
}

static bool gif_matches(const char *path) {
    const dmd_clip *clip = load(path);
    const char *at = strstr(contents(sibling(path, ".conf")), "pixels = ");
    uint32_t tick = 0;
    bool same = at != NULL;
    for (; same && at; at = strstr(at, "pixels = ")) {
        at += strlen("pixels = ");
        int length = (int)strcspn(at, "\n");
        const char *pixels = contents(test_shared_path(
            dmd_arena_printf(test_context()->arena, "conformance/gif/%.*s", length, at)));
        const char *next_line = at + length + 1;
        uint32_t delay =
            strncmp(next_line, "delay = ", 8) == 0 ? (uint32_t)strtoul(next_line + 8, NULL, 10) : 0;
        delay = delay > 0 ? delay : FPS / 10;
        same = frame_matches(clip, tick, (const uint8_t *)pixels) &&
               frame_matches(clip, tick + delay - 1, (const uint8_t *)pixels);
        tick += delay;
    }
    return same && (clip->ticks == 0 || clip->ticks == tick);
}

static void check_all(const char *pattern, bool (*matches)(const char *path)) {
    glob_t found;
    REQUIRE(glob(test_shared_path(pattern), 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        CU_assertImplementation(matches(found.gl_pathv[i]), __LINE__, found.gl_pathv[i], __FILE__,
                                "", CU_FALSE);
    }
    printf("%zu files ", found.gl_pathc);
    globfree(&found);
}

static void every_png_of_the_suite_gives_its_pixels(void) {
    check_all("conformance/png/*.png", png_matches);
}

static void every_gif_of_the_suite_gives_its_frames_at_their_times(void) {
    check_all("conformance/gif/*.gif", gif_matches);
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(every_png_of_the_suite_gives_its_pixels),
        TEST_CASE(every_gif_of_the_suite_gives_its_frames_at_their_times),
    };
    return test_run("conformance", cases, DMD_COUNT(cases));
}
