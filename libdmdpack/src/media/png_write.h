/* Writing PNG files. */
#ifndef DMD_MEDIA_PNG_WRITE_H
#define DMD_MEDIA_PNG_WRITE_H

#include "base/canvas.h"
#include "base/diag.h"

/* Saves rows of 8-bit red, green and blue, with no gaps between them. */
bool dmd_png_save_rgb(const char *path, const uint8_t *rgb, int32_t width, int32_t height,
                      dmd_diag *diag);

/* Saves a canvas's light as sRGB, over black. */
bool dmd_png_save_canvas(const char *path, const dmd_canvas *canvas, dmd_diag *diag);

#endif
