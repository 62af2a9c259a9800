/* Animated GIFs, written here with giflib: disposal, delays and loops. */
#include "support/sign.h"

#include <gif_lib.h>
#include <unistd.h>

typedef struct {
    int x, disposal, delay;
} dot;

/* A GIF of 4x1 in which each frame is one white dot. `repeats` below 0 leaves the loop block out.
 */
static void write_dots(const dot *dots, size_t count, int repeats) {
    int fault = 0;
    GifFileType *gif = EGifOpenFileName("a.png", false, &fault);
    ColorMapObject *map = GifMakeMapObject(2, (GifColorType[]){{255, 255, 255}, {0, 0, 0}});
    REQUIRE(gif && map);
    EGifSetGifVersion(gif, true);
    EGifPutScreenDesc(gif, 4, 1, 1, 0, map);
    if (repeats >= 0) {
        EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE);
        EGifPutExtensionBlock(gif, 11, "NETSCAPE2.0");
        EGifPutExtensionBlock(gif, 3, (uint8_t[]){1, (uint8_t)repeats, 0});
        EGifPutExtensionTrailer(gif);
    }
    for (size_t i = 0; i < count; i++) {
        GifByteType control[4];
        EGifGCBToExtension(
            &(GraphicsControlBlock){dots[i].disposal, false, dots[i].delay, NO_TRANSPARENT_COLOR},
            control);
        EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, sizeof control, control);
        EGifPutImageDesc(gif, dots[i].x, 0, 1, 1, false, NULL);
        EGifPutPixel(gif, 0);
    }
    EGifCloseFile(gif, &fault);
    GifFreeMapObject(map);
}

/* The file's name says PNG, which must not matter. */
static const dmd_scene *play(const char *keys) {
    return test_scene(
        test_mono_display(4, 1),
        dmd_arena_printf(test_context()->arena, "fps: 10\npages: [{image: a.png%s}]", keys));
}

static void frames_are_kept_undone_or_cleared_as_they_ask(void) {
    write_dots((dot[]){{0, DISPOSE_DO_NOT, 10},
                       {1, DISPOSE_PREVIOUS, 10},
                       {2, DISPOSE_BACKGROUND, 10},
                       {3, DISPOSE_DO_NOT, 10}},
               4, 0);
    const dmd_scene *scene = play(", duration: 1s");
    const char *expected[] = {"#...", "##..", "#.#.", "#..#", "#..."};
    for (uint32_t tick = 0; tick < DMD_COUNT(expected); tick++) {
        CHECK_ART(scene, tick, expected[tick]);
    }
}

static void delays_of_zero_and_one_last_a_tenth_of_a_second(void) {
    write_dots((dot[]){{0, DISPOSE_BACKGROUND, 0},
                       {1, DISPOSE_BACKGROUND, 1},
                       {2, DISPOSE_BACKGROUND, 30}},
               3, 0);
    const dmd_scene *scene = play("");
    CHECK_EQUAL(scene->ticks, 5);
    CHECK_ART(scene, 1, ".#..");
    CHECK_ART(scene, 4, "..#.");
}

static void the_last_frame_stays_once_the_loops_are_used_up(void) {
    const dot dots[] = {{0, DISPOSE_BACKGROUND, 10}, {1, DISPOSE_BACKGROUND, 10}};
    write_dots(dots, 2, -1);
    CHECK_ART(play(", duration: 1s"), 2, ".#..");
    write_dots(dots, 2, 1);
    CHECK_ART(play(", duration: 1s"), 2, "#...");
    CHECK_ART(play(", duration: 1s"), 4, ".#..");
}

static void one_frame_is_a_still_picture(void) {
    write_dots((dot[]){{2, DISPOSE_DO_NOT, 5}}, 1, 0);
    CHECK_EQUAL(play("")->ticks, 30);
}

static void a_file_cut_short_names_the_frame(void) {
    write_dots((dot[]){{0, 0, 10}, {1, 0, 10}}, 2, -1);
    REQUIRE(truncate("a.png", 55) == 0);
    CU_ASSERT_PTR_NULL(test_try_scene(test_mono_display(4, 1), "pages: [{image: a.png}]"));
    CU_ASSERT(test_reported("is damaged at frame 2: the file is cut short"));
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(frames_are_kept_undone_or_cleared_as_they_ask),
        TEST_CASE(delays_of_zero_and_one_last_a_tenth_of_a_second),
        TEST_CASE(the_last_frame_stays_once_the_loops_are_used_up),
        TEST_CASE(one_frame_is_a_still_picture),
        TEST_CASE(a_file_cut_short_names_the_frame),
    };
    return test_run("gif", cases, DMD_COUNT(cases));
}
