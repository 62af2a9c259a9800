/* Whole scripts in tests: pictures to put in them, and their frames as light or as text. */
#ifndef TEST_SUPPORT_SIGN_H
#define TEST_SUPPORT_SIGN_H

#include "board/summary.h"
#include "build/build.h"
#include "support/unit.h"

/* A `display` line for a one-colour panel of any size, and the same in 8-bit colour. */
const char *test_mono_display(int width, int height);
const char *test_color_display(int width, int height);

/* The scene of a script; NULL if the script has errors. */
dmd_scene *test_try_scene(const char *display, const char *rest);

/* The same, but errors end the case. */
dmd_scene *test_scene(const char *display, const char *rest);

/* Builds a script into scratch files. Errors end the case. */
dmd_pack_set test_packs(const char *display, const char *rest);

dmd_canvas test_draw(const dmd_scene *scene, uint32_t tick);

/* A frame as text: '#' for a pixel that a 1-bit panel lights, else '.', and '/' between rows. */
const char *test_art(const dmd_scene *scene, uint32_t tick);
size_t test_lit_count(const dmd_scene *scene, uint32_t tick);

/* Writes a PNG from such text: white and black. */
void test_write_art(const char *path, const char *art);

/* Writes a PNG of seeded noise. */
void test_write_noise(const char *path, int32_t width, int32_t height, uint32_t seed);

#define CHECK_ART(scene, tick, expected) CHECK_TEXT(test_art(scene, tick), expected)

/* A built-in, or a file. */
const dmd_board_profile *test_board(const char *name);

dmd_verdict test_verdict(const char *board, dmd_summary summary);

#endif
