/* JPEG in its many forms, written here with libjpeg. No program is on the PATH. */
#include "support/sign.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#define DISPLAY "display: {panel: hub75-64x32, gamma: linear}\n"
#define PAGE "pages: [{image: a.jpg}]"

typedef struct {
    J_COLOR_SPACE given, stored;
    int components;
    uint8_t left[4], right[4]; /* the samples of each half */
    bool progressive;
    unsigned width; /* twice the height; 0 for 64 */
    uint16_t x_dpi;
} jpeg_form;

static const jpeg_form orange_and_blue = {
    JCS_RGB, JCS_YCbCr, 3, {240, 128, 16}, .right = {0, 0, 255}};

static dmd_bytes write_form(jpeg_form form) {
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    unsigned char *bytes = NULL;
    unsigned long size = 0;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &bytes, &size);
    jpeg.image_width = form.width > 0 ? form.width : 64;
    jpeg.image_height = jpeg.image_width / 2;
    jpeg.input_components = form.components;
    jpeg.in_color_space = form.given;
    jpeg_set_defaults(&jpeg);
    jpeg_set_colorspace(&jpeg, form.stored);
    jpeg_set_quality(&jpeg, 100, TRUE);
    jpeg.density_unit = 1;
    jpeg.X_density = form.x_dpi > 0 ? form.x_dpi : 150;
    jpeg.Y_density = 150;
    if (form.progressive) {
        jpeg_simple_progression(&jpeg);
    }
    size_t step = (size_t)form.components;
    uint8_t *row = dmd_arena_alloc(test_context()->arena, jpeg.image_width, step);
    for (size_t x = 0; x < jpeg.image_width; x++) {
        memcpy(row + x * step, x < jpeg.image_height ? form.left : form.right, step);
    }
    jpeg_start_compress(&jpeg, TRUE);
    while (jpeg.next_scanline < jpeg.image_height) {
        jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    REQUIRE(dmd_arena_defer(test_context()->arena, free, bytes));
    test_write("a.jpg", bytes, size);
    return (dmd_bytes){bytes, size};
}

static void check_corners(const uint8_t *top_left, const uint8_t *bottom_right) {
    dmd_canvas canvas = test_draw(test_scene(DISPLAY, PAGE), 0);
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        CU_ASSERT(abs(dmd_canvas_row(&canvas, plane, 0)[0] / 257 - top_left[plane]) <= 2);
        CU_ASSERT(abs(dmd_canvas_row(&canvas, plane, 31)[63] / 257 - bottom_right[plane]) <= 2);
    }
}

static void check_refused(const char *cause) {
    CU_ASSERT_PTR_NULL(test_try_scene(DISPLAY, PAGE));
    CU_ASSERT(test_reported(cause));
}

/* Where the last marker of that kind starts. */
static size_t last_marker(dmd_bytes file, uint8_t kind) {
    size_t at = file.size - 2;
    while (at > 0 && !(file.bytes[at] == 0xFF && file.bytes[at + 1] == kind)) {
        at--;
    }
    REQUIRE(at > 0);
    return at;
}

static void every_form_gives_the_same_colours_and_shape(void) {
    jpeg_form forms[] = {orange_and_blue,
                         orange_and_blue,
                         orange_and_blue,
                         orange_and_blue,
                         /* Adobe's inks are inverted. */
                         {JCS_CMYK, JCS_CMYK, 4, {255, 136, 17, 240}, .right = {0, 0, 255, 255}},
                         {JCS_CMYK, JCS_YCCK, 4, {255, 136, 17, 240}, .right = {0, 0, 255, 255}}};
    forms[1].progressive = true;
    forms[2].stored = JCS_RGB;
    forms[3].x_dpi = 300;
    for (size_t i = 0; i < DMD_COUNT(forms); i++) {
        write_form(forms[i]);
        check_corners(orange_and_blue.left, orange_and_blue.right);
    }
    write_form((jpeg_form){JCS_GRAYSCALE, JCS_GRAYSCALE, 1, {200}, .right = {40}});
    check_corners((uint8_t[]){200, 200, 200}, (uint8_t[]){40, 40, 40});
}

static void a_photograph_past_the_limit_of_other_pictures_is_read(void) {
    write_form((jpeg_form){JCS_GRAYSCALE, JCS_GRAYSCALE, 1, {200}, {40}, .width = 11600});
    check_corners((uint8_t[]){200, 200, 200}, (uint8_t[]){40, 40, 40});
    CU_ASSERT_PTR_NULL(test_try_scene(DISPLAY, "pages: [{image: a.jpg, fit: none}]"));
    CU_ASSERT(test_reported("an image of 11600x5800 is past the limit"));
}

static void a_vast_picture_is_refused_from_its_header(void) {
    dmd_bytes file = write_form(orange_and_blue);
    memset((uint8_t *)file.bytes + last_marker(file, 0xC0) + 5, 0x80, 4);
    test_write("a.jpg", file.bytes, file.size);
    check_refused("an image of 32896x32896 is past the limit");
}

static void a_file_cut_in_its_scan_is_an_error(void) {
    dmd_bytes file = write_form(orange_and_blue);
    test_write("a.jpg", file.bytes, file.size - 20);
    check_refused("the JPEG 'a.jpg' is damaged: the file is cut short");
}

static void a_file_cut_between_two_scans_is_an_error(void) {
    jpeg_form form = orange_and_blue;
    form.progressive = true;
    dmd_bytes file = write_form(form);
    test_write("a.jpg", file.bytes, last_marker(file, 0xDA));
    check_refused("the JPEG 'a.jpg' is damaged: the file is cut short");
}

static void a_scan_with_bytes_missing_is_an_error(void) {
    dmd_bytes file = write_form(orange_and_blue);
    memcpy((uint8_t *)file.bytes + file.size - 22, file.bytes + file.size - 2, 2);
    test_write("a.jpg", file.bytes, file.size - 20);
    check_refused("the JPEG 'a.jpg' is damaged: Corrupt JPEG data");
}

static void a_file_that_lacks_only_its_closing_marker_is_whole(void) {
    dmd_bytes file = write_form(orange_and_blue);
    test_write("a.jpg", file.bytes, file.size - 2);
    check_corners(orange_and_blue.left, orange_and_blue.right);
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(every_form_gives_the_same_colours_and_shape),
        TEST_CASE(a_photograph_past_the_limit_of_other_pictures_is_read),
        TEST_CASE(a_vast_picture_is_refused_from_its_header),
        TEST_CASE(a_file_cut_in_its_scan_is_an_error),
        TEST_CASE(a_file_cut_between_two_scans_is_an_error),
        TEST_CASE(a_scan_with_bytes_missing_is_an_error),
        TEST_CASE(a_file_that_lacks_only_its_closing_marker_is_whole),
    };
    setenv("PATH", "/nonexistent", 1);
    return test_run("jpeg", cases, DMD_COUNT(cases));
}
