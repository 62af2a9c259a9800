/* Writing animated GIFs that loop for ever. */
#ifndef DMD_MEDIA_GIF_WRITE_H
#define DMD_MEDIA_GIF_WRITE_H

#include "base/context.h"

typedef struct dmd_gif_writer dmd_gif_writer;

/* Lives in the context's arena. Nothing appears at `path` until it is finished. NULL after an
 * error. */
dmd_gif_writer *dmd_gif_begin(dmd_context *context, const char *path, int32_t width,
                              int32_t height);

/* Adds 8-bit RGB rows that show from `start_ms` on. A frame that comes sooner after the last than
 * browsers can show is dropped in favour of the next. */
bool dmd_gif_add(dmd_gif_writer *writer, const uint8_t *rgb, uint64_t start_ms);

bool dmd_gif_finish(dmd_gif_writer *writer, uint64_t end_ms);

#endif
