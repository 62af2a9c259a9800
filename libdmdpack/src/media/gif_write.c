/* GIF output through giflib. Each frame stores only the box that changed, with its own palette. */
#include "media/gif_write.h"

#include "base/canvas.h"
#include "base/numbers.h"
#include "base/output.h"
#include "media/gif_palette.h"

#include <gif_lib.h>
#include <string.h>

#define PALETTE_BITS 8
#define MS_PER_HUNDREDTH 10U
/* Browsers stretch any shorter delay to a tenth of a second. */
#define SHORTEST_DELAY 2U

struct dmd_gif_writer {
    dmd_context *context;
    const char *path;
    dmd_output *output;
    uint64_t size;
    GifFileType *gif;
    int32_t width, height;
    uint8_t *written;       /* what a viewer shows after the frames so far */
    uint8_t *pending;       /* the frame whose delay is not known yet */
    uint64_t pending_since; /* in hundredths of a second */
    bool has_written, has_pending;
    dmd_color *colors; /* of a changed box */
    uint8_t *indexes;  /* of those in its palette */
};

static size_t pixel_count(const dmd_gif_writer *writer) {
    return (size_t)writer->width * (size_t)writer->height;
}

/* A failed write is kept by the output, and reported when it is committed. */
static int write_bytes(GifFileType *gif, const GifByteType *bytes, int size) {
    dmd_gif_writer *writer = gif->UserData;
    dmd_output_write_at(writer->output, writer->size, bytes, (size_t)size);
    writer->size += (size_t)size;
    return size;
}

static void close_gif(void *object) {
    dmd_gif_writer *writer = object;
    int fault = 0;
    if (writer->gif) {
        EGifCloseFile(writer->gif, &fault);
        writer->gif = NULL;
    }
}

static bool put_start(dmd_gif_writer *writer) {
    static const char loop_name[] = "NETSCAPE2.0";
    static const uint8_t for_ever[] = {1, 0, 0};
    int fault = 0;
    writer->gif = EGifOpen(writer, write_bytes, &fault);
    if (!writer->gif) {
        return false;
    }
    EGifSetGifVersion(writer->gif, true);
    return EGifPutScreenDesc(writer->gif, writer->width, writer->height, PALETTE_BITS, 0, NULL) &&
           EGifPutExtensionLeader(writer->gif, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(writer->gif, sizeof loop_name - 1, loop_name) &&
           EGifPutExtensionBlock(writer->gif, sizeof for_ever, for_ever) &&
           EGifPutExtensionTrailer(writer->gif);
}

dmd_gif_writer *dmd_gif_begin(dmd_context *context, const char *path, int32_t width,
                              int32_t height) {
    /* Opened first, so that it is still there when closing the GIF writes its last byte. */
    dmd_output *output = dmd_output_open(context, path);
    if (!output) {
        return NULL;
    }
    dmd_gif_writer *writer = dmd_arena_alloc(context->arena, 1, sizeof *writer);
    if (!writer || !dmd_arena_defer(context->arena, close_gif, writer)) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    *writer = (dmd_gif_writer){context, path, output, .width = width, .height = height};
    writer->written = dmd_arena_alloc(context->arena, pixel_count(writer), DMD_COLOR_CHANNELS);
    writer->pending = dmd_arena_alloc(context->arena, pixel_count(writer), DMD_COLOR_CHANNELS);
    writer->colors = dmd_arena_alloc(context->arena, pixel_count(writer), sizeof *writer->colors);
    writer->indexes = dmd_arena_alloc(context->arena, pixel_count(writer), 1);
    if (!writer->written || !writer->pending || !writer->colors || !writer->indexes ||
        !put_start(writer)) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    return writer;
}

static size_t offset_of(const dmd_gif_writer *writer, int32_t x, int32_t y) {
    return ((size_t)y * (size_t)writer->width + (size_t)x) * DMD_COLOR_CHANNELS;
}

/* At least one pixel, since a frame cannot be empty. */
static dmd_box changed_box(const dmd_gif_writer *writer) {
    if (!writer->has_written) {
        return (dmd_box){0, 0, writer->width, writer->height};
    }
    int32_t left = writer->width;
    int32_t top = writer->height;
    int32_t right = 0;
    int32_t bottom = 0;
    for (int32_t y = 0; y < writer->height; y++) {
        for (int32_t x = 0; x < writer->width; x++) {
            size_t at = offset_of(writer, x, y);
            if (memcmp(writer->written + at, writer->pending + at, DMD_COLOR_CHANNELS) != 0) {
                left = dmd_min(left, x);
                top = dmd_min(top, y);
                right = dmd_max(right, x + 1);
                bottom = y + 1;
            }
        }
    }
    return bottom > 0 ? (dmd_box){left, top, right - left, bottom - top} : (dmd_box){0, 0, 1, 1};
}

static bool put_frame(dmd_gif_writer *writer, int delay) {
    dmd_box box = changed_box(writer);
    size_t count = (size_t)box.width * (size_t)box.height;
    dmd_color *color = writer->colors;
    for (int32_t y = 0; y < box.height; y++) {
        const uint8_t *pixel = writer->pending + offset_of(writer, box.x, box.y + y);
        for (int32_t x = 0; x < box.width; x++, pixel += DMD_COLOR_CHANNELS) {
            *color++ = (dmd_color){pixel[DMD_RED], pixel[DMD_GREEN], pixel[DMD_BLUE]};
        }
    }
    dmd_color chosen[DMD_GIF_COLORS];
    int colors = dmd_gif_palette_make(writer->colors, count, chosen, writer->indexes);
    if (colors == 0) {
        return false;
    }
    GifColorType palette[DMD_GIF_COLORS] = {{0}};
    for (int i = 0; i < colors; i++) {
        palette[i] = (GifColorType){chosen[i].red, chosen[i].green, chosen[i].blue};
    }
    int bits = GifBitSize(colors);
    ColorMapObject map = {.ColorCount = 1 << bits, .BitsPerPixel = bits, .Colors = palette};
    GifByteType control[4];
    EGifGCBToExtension(&(GraphicsControlBlock){DISPOSE_DO_NOT, false, delay, NO_TRANSPARENT_COLOR},
                       control);
    memcpy(writer->written, writer->pending, pixel_count(writer) * DMD_COLOR_CHANNELS);
    writer->has_written = true;
    return EGifPutExtension(writer->gif, GRAPHICS_EXT_FUNC_CODE, sizeof control, control) &&
           EGifPutImageDesc(writer->gif, box.x, box.y, box.width, box.height, false, &map) &&
           EGifPutLine(writer->gif, writer->indexes, (int)count);
}

/* A delay has 16 bits, so a long one takes several frames. */
static bool put_pending(dmd_gif_writer *writer, uint64_t until) {
    while (writer->pending_since < until) {
        uint64_t left = until - writer->pending_since;
        int delay = left <= UINT16_MAX ? (int)left : UINT16_MAX / 2;
        if (!put_frame(writer, delay)) {
            return dmd_file_error(writer->context->diag, writer->path, "cannot make a GIF of %dx%d",
                                  writer->width, writer->height);
        }
        writer->pending_since += (uint64_t)delay;
    }
    return true;
}

static uint64_t hundredths(uint64_t ms) {
    return (ms + MS_PER_HUNDREDTH / 2) / MS_PER_HUNDREDTH;
}

bool dmd_gif_add(dmd_gif_writer *writer, const uint8_t *rgb, uint64_t start_ms) {
    size_t size = pixel_count(writer) * DMD_COLOR_CHANNELS;
    if (writer->has_pending && memcmp(writer->pending, rgb, size) != 0 &&
        hundredths(start_ms) >= writer->pending_since + SHORTEST_DELAY &&
        !put_pending(writer, hundredths(start_ms))) {
        return false;
    }
    memcpy(writer->pending, rgb, size);
    writer->has_pending = true;
    return true;
}

bool dmd_gif_finish(dmd_gif_writer *writer, uint64_t end_ms) {
    uint64_t earliest = writer->pending_since + SHORTEST_DELAY;
    if (!put_pending(writer, hundredths(end_ms) > earliest ? hundredths(end_ms) : earliest)) {
        return false;
    }
    close_gif(writer);
    return dmd_outputs_commit(writer->context);
}
