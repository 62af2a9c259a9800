/* The eight EXIF orientations, in each format that is read without a program. */
#include "base/buffer.h"
#include "support/sign.h"

#include <png.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>
#include <webp/encode.h>

#define WIDTH 3
#define HEIGHT 2
#define EXIF_BYTES 26

/* "###/#..", which no turn or mirror leaves as it is. */
static const uint8_t grey[HEIGHT][WIDTH] = {{255, 255, 255}, {255, 0, 0}};

/* In a box of 3x3. From the EXIF standard's table of where row 0 and column 0 belong. */
static const char *const upright[] = {"###/#../...", "###/..#/...", "..#/###/...", "#../###/...",
                                      "##./#../#..", "##./.#./.#.", ".#./.#./##.", "#../#../##."};

static void write_png(const uint8_t *exif) {
    FILE *file = fopen("a", "wb");
    REQUIRE(file);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, WIDTH, HEIGHT, 8, PNG_COLOR_TYPE_GRAY, 0, 0, 0);
    png_write_info(png, info);
    png_write_image(png, (png_bytep[]){(png_bytep)grey[0], (png_bytep)grey[1]});
    png_write_chunk(png, (png_const_bytep) "eXIf", exif, EXIF_BYTES);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(file);
}

static void write_jpeg(const uint8_t *exif) {
    FILE *file = fopen("a", "wb");
    REQUIRE(file);
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    jpeg_create_compress(&jpeg);
    jpeg_stdio_dest(&jpeg, file);
    jpeg.image_width = WIDTH;
    jpeg.image_height = HEIGHT;
    jpeg.input_components = 1;
    jpeg.in_color_space = JCS_GRAYSCALE;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, 100, TRUE);
    jpeg_start_compress(&jpeg, TRUE);
    uint8_t marker[6 + EXIF_BYTES] = "Exif";
    memcpy(marker + 6, exif, EXIF_BYTES);
    jpeg_write_marker(&jpeg, JPEG_APP0 + 1, (const uint8_t *)"XMP first", 9);
    jpeg_write_marker(&jpeg, JPEG_APP0 + 1, marker, sizeof marker);
    jpeg_write_scanlines(&jpeg, (JSAMPROW[]){(JSAMPROW)grey[0], (JSAMPROW)grey[1]}, HEIGHT);
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    fclose(file);
}

static void write_webp(const uint8_t *exif) {
    uint8_t rgb[HEIGHT * WIDTH * 3];
    for (size_t i = 0; i < sizeof rgb; i++) {
        rgb[i] = grey[i / 3 / WIDTH][i / 3 % WIDTH];
    }
    uint8_t *plain = NULL;
    size_t size = WebPEncodeLosslessRGB(rgb, WIDTH, HEIGHT, WIDTH * 3, &plain);
    dmd_buffer file = {0};
    dmd_buffer_append(&file, "RIFF", 4);
    dmd_buffer_u32(&file, (uint32_t)(22 + size - 12 + 8 + EXIF_BYTES));
    dmd_buffer_append(&file, "WEBPVP8X\x0A\0\0\0\x08\0\0\0\2\0\0\1\0\0", 22);
    dmd_buffer_append(&file, plain + 12, size - 12);
    dmd_buffer_append(&file, "EXIF", 4);
    dmd_buffer_u32(&file, EXIF_BYTES);
    dmd_buffer_append(&file, exif, EXIF_BYTES);
    test_write("a", file.bytes, file.size);
    dmd_buffer_free(&file);
    WebPFree(plain);
}

static void check_format(void (*write)(const uint8_t *exif)) {
    for (uint8_t value = 1; value <= 8; value++) {
        const uint8_t big[EXIF_BYTES] = {'M', 'M', 0, 42, 0, 0, 0, 8, 0, 1,
                                         1,   18,  0, 3,  0, 0, 0, 1, 0, value};
        const uint8_t little[EXIF_BYTES] = {'I', 'I', 42, 0, 8, 0, 0, 0, 1,    0,
                                            18,  1,   3,  0, 1, 0, 0, 0, value};
        write(value % 3 == 0 ? little : big);
        const dmd_scene *scene = test_scene(
            test_mono_display(3, 3), "pages: [{image: a, fit: none, align: left, valign: top}]");
        CHECK_ART(scene, 0, upright[value - 1]);
    }
}

static void a_png_is_turned(void) {
    check_format(write_png);
}

static void a_jpeg_is_turned(void) {
    check_format(write_jpeg);
}

static void a_webp_is_turned(void) {
    check_format(write_webp);
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(a_png_is_turned),
        TEST_CASE(a_jpeg_is_turned),
        TEST_CASE(a_webp_is_turned),
    };
    return test_run("orientation", cases, DMD_COUNT(cases));
}
