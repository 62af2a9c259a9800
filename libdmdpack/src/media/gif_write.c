/* GIF output through giflib. Each frame stores only the box that changed, with its own palette:
 * exact when it has 256 colours or fewer, and giflib's median cut otherwise. */
#include "media/gif_write.h"

#include "base/canvas.h"
#include "base/numbers.h"
#include "base/output.h"

#include <gif_lib.h>
#include <string.h>

#define PALETTE_COLORS 256
#define PALETTE_BITS 8
#define COLOR_SLOTS 1024U
#define MS_PER_HUNDREDTH 10U
/* Browsers stretch any shorter delay to a tenth of a second. */
#define SHORTEST_DELAY 2U

struct dmd_gif_writer {
    dmd_diag *diag;
    const char *path;
    dmd_output *output;
    uint64_t size;
    GifFileType *gif;
    int32_t width, height;
    uint8_t *written;       /* what a viewer shows after the frames so far */
    uint8_t *waiting;       /* the frame whose delay is not known yet */
    uint64_t waiting_since; /* in hundredths of a second */
    bool has_written, has_waiting;
    uint8_t *planes; /* red, green, blue and palette index of a changed box */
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

static void close_gif(dmd_gif_writer *writer) {
    int fault = 0;
    if (writer->gif) {
        EGifCloseFile(writer->gif, &fault);
        writer->gif = NULL;
    }
}

static void release(void *object) {
    dmd_gif_writer *writer = object;
    close_gif(writer);
    dmd_output_close(writer->output);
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
    dmd_gif_writer *writer = dmd_arena_alloc(context->arena, 1, sizeof *writer);
    if (!writer || !dmd_arena_defer(context->arena, release, writer)) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    *writer =
        (dmd_gif_writer){.diag = context->diag, .path = path, .width = width, .height = height};
    writer->output = dmd_output_open(path, context->diag);
    if (!writer->output) {
        return NULL;
    }
    writer->written = dmd_arena_alloc(context->arena, pixel_count(writer), DMD_COLOR_CHANNELS);
    writer->waiting = dmd_arena_alloc(context->arena, pixel_count(writer), DMD_COLOR_CHANNELS);
    writer->planes = dmd_arena_alloc(context->arena, pixel_count(writer), DMD_COLOR_CHANNELS + 1);
    if (!writer->written || !writer->waiting || !writer->planes || !put_start(writer)) {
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
            if (memcmp(writer->written + at, writer->waiting + at, DMD_COLOR_CHANNELS) != 0) {
                left = dmd_min(left, x);
                top = dmd_min(top, y);
                right = dmd_max(right, x + 1);
                bottom = y + 1;
            }
        }
    }
    return bottom > 0 ? (dmd_box){left, top, right - left, bottom - top} : (dmd_box){0, 0, 1, 1};
}

/* Returns how many colours there are, or 0 if they are too many. */
static int index_exactly(uint8_t *const planes[4], size_t count, GifColorType *palette) {
    uint32_t keys[COLOR_SLOTS] = {0};
    uint8_t indexes[COLOR_SLOTS] = {0};
    int colors = 0;
    for (size_t i = 0; i < count; i++) {
        GifColorType color = {planes[DMD_RED][i], planes[DMD_GREEN][i], planes[DMD_BLUE][i]};
        uint32_t key =
            1U << 24 | (uint32_t)color.Red << 16 | (uint32_t)color.Green << 8 | color.Blue;
        uint32_t slot = dmd_hash32(key) % COLOR_SLOTS;
        while (keys[slot] != 0 && keys[slot] != key) {
            slot = (slot + 1) % COLOR_SLOTS;
        }
        if (keys[slot] == 0) {
            if (colors == PALETTE_COLORS) {
                return 0;
            }
            keys[slot] = key;
            indexes[slot] = (uint8_t)colors;
            palette[colors++] = color;
        }
        planes[DMD_COLOR_CHANNELS][i] = indexes[slot];
    }
    return colors;
}

static bool put_frame(dmd_gif_writer *writer, int delay) {
    dmd_box box = changed_box(writer);
    size_t count = (size_t)box.width * (size_t)box.height;
    uint8_t *const planes[] = {writer->planes, writer->planes + count, writer->planes + 2 * count,
                               writer->planes + 3 * count};
    for (int32_t y = 0, i = 0; y < box.height; y++) {
        const uint8_t *pixel = writer->waiting + offset_of(writer, box.x, box.y + y);
        for (int32_t x = 0; x < box.width; x++, i++) {
            for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
                planes[plane][i] = *pixel++;
            }
        }
    }
    GifColorType palette[PALETTE_COLORS] = {{0}};
    int colors = index_exactly(planes, count, palette);
    if (colors == 0) {
        colors = PALETTE_COLORS;
        if (!GifQuantizeBuffer((unsigned)box.width, (unsigned)box.height, &colors, planes[DMD_RED],
                               planes[DMD_GREEN], planes[DMD_BLUE], planes[DMD_COLOR_CHANNELS],
                               palette)) {
            return false;
        }
    }
    int bits = GifBitSize(colors);
    ColorMapObject map = {.ColorCount = 1 << bits, .BitsPerPixel = bits, .Colors = palette};
    GifByteType control[4];
    EGifGCBToExtension(&(GraphicsControlBlock){DISPOSE_DO_NOT, false, delay, NO_TRANSPARENT_COLOR},
                       control);
    memcpy(writer->written, writer->waiting, pixel_count(writer) * DMD_COLOR_CHANNELS);
    writer->has_written = true;
    return EGifPutExtension(writer->gif, GRAPHICS_EXT_FUNC_CODE, sizeof control, control) &&
           EGifPutImageDesc(writer->gif, box.x, box.y, box.width, box.height, false, &map) &&
           EGifPutLine(writer->gif, planes[DMD_COLOR_CHANNELS], (int)count);
}

/* A delay has 16 bits, so a long one takes several frames. */
static bool put_waiting(dmd_gif_writer *writer, uint64_t until) {
    while (writer->waiting_since < until) {
        uint64_t left = until - writer->waiting_since;
        int delay = left <= UINT16_MAX ? (int)left : UINT16_MAX / 2;
        if (!put_frame(writer, delay)) {
            return dmd_file_error(writer->diag, writer->path, "cannot make a GIF of %dx%d",
                                  writer->width, writer->height);
        }
        writer->waiting_since += (uint64_t)delay;
    }
    return true;
}

static uint64_t hundredths(uint64_t ms) {
    return (ms + MS_PER_HUNDREDTH / 2) / MS_PER_HUNDREDTH;
}

bool dmd_gif_add(dmd_gif_writer *writer, const uint8_t *rgb, uint64_t start_ms) {
    size_t size = pixel_count(writer) * DMD_COLOR_CHANNELS;
    if (writer->has_waiting && memcmp(writer->waiting, rgb, size) != 0 &&
        hundredths(start_ms) >= writer->waiting_since + SHORTEST_DELAY &&
        !put_waiting(writer, hundredths(start_ms))) {
        return false;
    }
    memcpy(writer->waiting, rgb, size);
    writer->has_waiting = true;
    return true;
}

bool dmd_gif_finish(dmd_gif_writer *writer, uint64_t end_ms) {
    uint64_t earliest = writer->waiting_since + SHORTEST_DELAY;
    if (!put_waiting(writer, hundredths(end_ms) > earliest ? hundredths(end_ms) : earliest)) {
        return false;
    }
    close_gif(writer);
    return dmd_output_commit(writer->output, writer->diag);
}
