/* GIF input through giflib, one frame at a time, put together as browsers do it. */
#include "media/raster.h"

#include <gif_lib.h>
#include <string.h>

#define HUNDREDTHS_PER_S 100U
/* Browsers give a frame whose delay is 0 or 1 hundredth a tenth of a second. */
#define SHORTEST_DELAY 2
#define DEFAULT_DELAY 10U
#define PIXEL_BYTES 4U
#define APPLICATION_ID_BYTES 11

typedef struct {
    dmd_decoding *decoding;
    dmd_bytes file;
    size_t position;
    GifFileType *gif;
    GraphicsControlBlock control; /* for the next image */
    dmd_raster screen;
    uint8_t *saved; /* the screen's samples before an image that asks to be undone */
    GifPixelType line[UINT16_MAX];
    size_t frames;
    bool has_control;
    bool has_untimed_image; /* it had no control block, and waits in the screen's canvas */
} gif_reader;

static const GraphicsControlBlock no_control = {.TransparentColor = NO_TRANSPARENT_COLOR};

static int read_bytes(GifFileType *gif, GifByteType *bytes, int size) {
    gif_reader *reader = gif->UserData;
    size_t left = reader->file.size - reader->position;
    size_t count = (size_t)size < left ? (size_t)size : left;
    memcpy(bytes, reader->file.bytes + reader->position, count);
    reader->position += count;
    return (int)count;
}

static bool damaged(const gif_reader *reader, int code) {
    const dmd_decoding *decoding = reader->decoding;
    const char *cause =
        reader->position == reader->file.size ? "the file is cut short" : GifErrorString(code);
    dmd_error(decoding->diag, decoding->place, "the GIF '%s' is damaged at frame %zu: %s",
              decoding->path, reader->frames + 1, cause ? cause : "its data is not valid");
    dmd_hint(decoding->diag, "save or copy it again");
    return false;
}

static bool is_loop_extension(const GifByteType *block) {
    return block[0] == APPLICATION_ID_BYTES &&
           (memcmp(block + 1, "NETSCAPE2.0", APPLICATION_ID_BYTES) == 0 ||
            memcmp(block + 1, "ANIMEXTS1.0", APPLICATION_ID_BYTES) == 0);
}

/* A block is its length and then its bytes. */
static bool read_extension(gif_reader *reader) {
    int code = 0;
    GifByteType *block = NULL;
    if (DGifGetExtension(reader->gif, &code, &block) == GIF_ERROR) {
        return damaged(reader, reader->gif->Error);
    }
    if (block && code == GRAPHICS_EXT_FUNC_CODE) {
        reader->has_control = DGifExtensionToGCB(block[0], block + 1, &reader->control) == GIF_OK;
    }
    bool gives_loops = block && code == APPLICATION_EXT_FUNC_CODE && is_loop_extension(block);
    while (block) {
        if (DGifGetExtensionNext(reader->gif, &block) == GIF_ERROR) {
            return damaged(reader, reader->gif->Error);
        }
        if (gives_loops && block && block[0] >= 3 && block[1] == 1) {
            uint32_t repeats = block[2] | (uint32_t)block[3] << 8;
            reader->decoding->plays = repeats == 0 ? 0 : repeats + 1;
        }
    }
    return true;
}

static uint8_t *screen_at(const dmd_raster *screen, int32_t x, int32_t y) {
    return screen->samples + (size_t)y * screen->row_bytes + (size_t)x * PIXEL_BYTES;
}

static bool make_screen(gif_reader *reader) {
    const GifFileType *gif = reader->gif;
    reader->screen = (dmd_raster){
        .width = (uint32_t)(gif->SWidth > 0 ? gif->SWidth : gif->Image.Left + gif->Image.Width),
        .height = (uint32_t)(gif->SHeight > 0 ? gif->SHeight : gif->Image.Top + gif->Image.Height),
        .has_alpha = true};
    if (!dmd_raster_allocate(reader->decoding, &reader->screen)) {
        return false;
    }
    reader->saved = dmd_arena_alloc(reader->decoding->arena, 1, reader->screen.size);
    return reader->saved || dmd_out_of_memory(reader->decoding->diag);
}

static void paint_line(const gif_reader *reader, const ColorMapObject *map, dmd_box shown,
                       int32_t y) {
    for (int32_t x = 0; y < shown.y + shown.height && x < shown.width; x++) {
        int index = reader->line[x];
        if (index != reader->control.TransparentColor) {
            GifColorType color =
                map && index < map->ColorCount ? map->Colors[index] : (GifColorType){0};
            const uint8_t pixel[PIXEL_BYTES] = {color.Red, color.Green, color.Blue, UINT8_MAX};
            memcpy(screen_at(&reader->screen, shown.x + x, y), pixel, PIXEL_BYTES);
        }
    }
}

static bool paint_rows(gif_reader *reader, dmd_box shown, int32_t first, int32_t step) {
    const GifImageDesc *image = &reader->gif->Image;
    const ColorMapObject *map = image->ColorMap ? image->ColorMap : reader->gif->SColorMap;
    for (int32_t y = first; y < image->Height; y += step) {
        if (DGifGetLine(reader->gif, reader->line, image->Width) == GIF_ERROR) {
            return damaged(reader, reader->gif->Error);
        }
        paint_line(reader, map, shown, image->Top + y);
    }
    return true;
}

static bool paint_image(gif_reader *reader, dmd_box shown) {
    if (!reader->gif->Image.Interlace) {
        return paint_rows(reader, shown, 0, 1);
    }
    return paint_rows(reader, shown, 0, 8) && paint_rows(reader, shown, 4, 8) &&
           paint_rows(reader, shown, 2, 4) && paint_rows(reader, shown, 1, 2);
}

/* An image with no control block is a frame, unless a timed one follows: then it is the backdrop
 * that the timed one is drawn on. */
static bool send_untimed_image(gif_reader *reader) {
    bool is_frame = reader->has_untimed_image && reader->control.DelayTime == 0;
    reader->has_untimed_image = false;
    return !is_frame ||
           reader->decoding->sink(reader->decoding, &reader->screen.canvas, DEFAULT_DELAY);
}

static bool read_image(gif_reader *reader) {
    const GifImageDesc *image = &reader->gif->Image;
    if (DGifGetImageDesc(reader->gif) == GIF_ERROR) {
        return damaged(reader, reader->gif->Error);
    }
    dmd_decoding *decoding = reader->decoding;
    if (!dmd_picture_size_allowed(decoding->diag, decoding->place, (uint64_t)image->Width,
                                  (uint64_t)image->Height) ||
        (reader->frames == 0 && !make_screen(reader)) || !send_untimed_image(reader)) {
        return false;
    }
    const dmd_raster *screen = &reader->screen;
    dmd_box shown =
        dmd_box_intersect((dmd_box){0, 0, screen->canvas.width, screen->canvas.height},
                          (dmd_box){image->Left, image->Top, image->Width, image->Height});
    int disposal = reader->control.DisposalMode;
    if (disposal == DISPOSE_PREVIOUS) {
        memcpy(reader->saved, screen->samples, screen->size);
    }
    if (!paint_image(reader, shown)) {
        return false;
    }
    dmd_raster_to_canvas(screen);
    if (disposal == DISPOSE_PREVIOUS) {
        memcpy(screen->samples, reader->saved, screen->size);
    }
    /* Browsers take "the background" to be what lies behind the picture, not its own colour. */
    for (int32_t y = 0; disposal == DISPOSE_BACKGROUND && y < shown.height; y++) {
        memset(screen_at(screen, shown.x, shown.y + y), 0, (size_t)shown.width * PIXEL_BYTES);
    }
    int delay = reader->control.DelayTime;
    reader->control = no_control;
    reader->has_untimed_image = !reader->has_control;
    reader->has_control = false;
    reader->frames++;
    return reader->has_untimed_image ||
           decoding->sink(decoding, &reader->screen.canvas,
                          delay < SHORTEST_DELAY ? DEFAULT_DELAY : (uint32_t)delay);
}

static bool read_records(gif_reader *reader) {
    /* Some encoders leave out the trailer, which loses nothing. */
    while (reader->frames == 0 || reader->position < reader->file.size) {
        GifRecordType type = UNDEFINED_RECORD_TYPE;
        if (DGifGetRecordType(reader->gif, &type) == GIF_ERROR) {
            return damaged(reader, reader->gif->Error);
        }
        if (type == TERMINATE_RECORD_TYPE) {
            break;
        }
        if (!(type == IMAGE_DESC_RECORD_TYPE ? read_image(reader) : read_extension(reader))) {
            return false;
        }
    }
    reader->control = no_control;
    return reader->frames > 0 ? send_untimed_image(reader)
                              : dmd_error(reader->decoding->diag, reader->decoding->place,
                                          "the GIF '%s' has no frames", reader->decoding->path);
}

bool dmd_gif_decode(dmd_decoding *decoding, dmd_bytes file) {
    gif_reader *reader = dmd_arena_alloc(decoding->arena, 1, sizeof *reader);
    if (!reader) {
        return dmd_out_of_memory(decoding->diag);
    }
    reader->decoding = decoding;
    reader->file = file;
    reader->control = no_control;
    decoding->units_per_s = HUNDREDTHS_PER_S;
    decoding->plays = 1;
    int code = 0;
    reader->gif = DGifOpen(reader, read_bytes, &code);
    if (!reader->gif) {
        return damaged(reader, code);
    }
    bool read = read_records(reader);
    DGifCloseFile(reader->gif, &code);
    return read;
}
