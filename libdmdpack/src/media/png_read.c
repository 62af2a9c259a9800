/* PNG input through libpng: every colour type and depth becomes RGBA at 8 or 16 bits. */
#include "base/limits.h"
#include "media/byte_reader.h"
#include "media/exif.h"
#include "media/raster.h"
#include "platform/process.h"

#include <libdeflate.h>
#include <png.h>
#include <stdio.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#define SIGNATURE_BYTES 8U
#define TYPE_BYTES 4U
#define CRC_BYTES 4U
/* The count of frames, and then of plays. */
#define ACTL_BYTES 8U
#define ACTL_AT_PLAYS 4U
#define SEQUENCE_NUMBER_BYTES 4U
#define INFLATE_BYTES 16384U

typedef struct {
    dmd_bytes file;
    size_t position;
    char fault[160];
} png_source;

static void read_bytes(png_structp png, png_bytep bytes, size_t size) {
    png_source *source = png_get_io_ptr(png);
    if (size > source->file.size - source->position) {
        png_error(png, "the file is cut short");
    }
    memcpy(bytes, source->file.bytes + source->position, size);
    source->position += size;
}

static void on_error(png_structp png, png_const_charp message) {
    png_source *source = png_get_error_ptr(png);
    snprintf(source->fault, sizeof source->fault, "%s", message);
    png_longjmp(png, 1);
}

/* libpng warns of such things as a doubtful colour profile, which do not change the pixels. */
static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

/* Returns the data of the next chunk. */
static dmd_bytes take_chunk(dmd_byte_reader *chunks, dmd_bytes *type) {
    uint64_t size = dmd_take_number(chunks, 4);
    *type = dmd_take_bytes(chunks, TYPE_BYTES);
    dmd_bytes data = dmd_take_bytes(chunks, size);
    dmd_take_bytes(chunks, CRC_BYTES);
    return data;
}

/* `failed` if there is no such chunk before one of type `last`. libpng would answer for gAMA from
 * an sRGB chunk too, drops a profile that it dislikes, and knows nothing of animation. */
static dmd_byte_reader find_chunk(dmd_bytes file, const char *type, const char *last) {
    dmd_byte_reader chunks = {.rest = file};
    dmd_take_bytes(&chunks, SIGNATURE_BYTES);
    for (;;) {
        dmd_bytes name;
        dmd_bytes data = take_chunk(&chunks, &name);
        if (!chunks.failed && dmd_bytes_have_at(name, 0, type)) {
            return (dmd_byte_reader){.rest = data};
        }
        if (chunks.failed || dmd_bytes_have_at(name, 0, last)) {
            return (dmd_byte_reader){.failed = true};
        }
    }
}

/* The number that a chunk before the pixels starts with; 0 if there is none. */
static uint64_t header_number(dmd_bytes file, const char *type) {
    dmd_byte_reader chunk = find_chunk(file, type, "IDAT");
    return dmd_take_number(&chunk, 4);
}

static dmd_curve curve_of(dmd_bytes file, dmd_curve wanted) {
    uint64_t gamma = header_number(file, "gAMA");
    if (wanted.kind != DMD_CURVE_SRGB || gamma == 0 || !find_chunk(file, "sRGB", "IDAT").failed ||
        !find_chunk(file, "iCCP", "IDAT").failed) {
        return wanted;
    }
    return (dmd_curve){DMD_CURVE_POWER, PNG_FP_1 / (double)gamma};
}

static bool read_picture(const dmd_decoding *decoding, png_structp png, png_infop info,
                         dmd_raster *raster) {
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_read_info(png, info);
    raster->width = png_get_image_width(png, info);
    raster->height = png_get_image_height(png, info);
    raster->is_16_bit = png_get_bit_depth(png, info) == 16;
    raster->has_alpha = (png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA) != 0 ||
                        png_get_valid(png, info, PNG_INFO_tRNS) != 0;
    if (!dmd_raster_allocate(decoding, raster)) {
        return false;
    }
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    if (png_get_rowbytes(png, info) != raster->row_bytes) {
        png_error(png, "its transparency does not suit its colour type");
    }
    for (int pass = 0; pass < passes; pass++) {
        for (size_t y = 0; y < raster->height; y++) {
            png_read_row(png, raster->samples + y * raster->row_bytes, NULL);
        }
    }
    return true;
}

static bool read_guarded(const dmd_decoding *decoding, png_structp png, png_infop info,
                         png_source *source, dmd_raster *raster) {
    if (setjmp(png_jmpbuf(png))) {
        return dmd_decoding_damaged(decoding, source->fault);
    }
    png_set_read_fn(png, source, read_bytes);
    return read_picture(decoding, png, info, raster);
}

/* Discards what `data` unpacks to. Z_BUF_ERROR means that the stream goes on after it. */
static int skip_compressed(z_stream *stream, dmd_bytes data) {
    stream->next_in = data.bytes;
    stream->avail_in = (uInt)data.size;
    uint8_t unpacked[INFLATE_BYTES];
    int status = Z_OK;
    while (status == Z_OK && stream->total_out <= (uLong)DMD_MAX_ASSET_BYTES) {
        stream->next_out = unpacked;
        stream->avail_out = sizeof unpacked;
        status = inflate(stream, Z_NO_FLUSH);
    }
    stream->next_out = NULL;
    return status;
}

/* Where the last frame that acTL counts ends; 0 if it is not whole. A frame may have any number of
 * chunks, so only its compressed data can tell. */
static size_t end_of_frames(dmd_bytes file) {
    uint64_t frames = header_number(file, "acTL");
    uint64_t begun = 0;
    dmd_byte_reader chunks = {.rest = file};
    dmd_take_bytes(&chunks, SIGNATURE_BYTES);
    z_stream stream = {0};
    int status = inflateInit(&stream) == Z_OK ? Z_BUF_ERROR : Z_MEM_ERROR;
    while (status == Z_BUF_ERROR && !chunks.failed) {
        dmd_bytes type;
        dmd_byte_reader data = {.rest = take_chunk(&chunks, &type)};
        begun += dmd_bytes_have_at(type, 0, "fcTL");
        if (!chunks.failed && begun == frames && dmd_bytes_have_at(type, 0, "fdAT")) {
            dmd_take_bytes(&data, SEQUENCE_NUMBER_BYTES);
            status = skip_compressed(&stream, data.rest);
        }
    }
    inflateEnd(&stream);
    return status == Z_STREAM_END ? file.size - chunks.rest.size : 0;
}

/* ffmpeg refuses a file on a pipe unless it says that it plays once, and has an end chunk. A second
 * end chunk does no harm. The clip does the looping. */
static bool play_once(dmd_decoding *decoding, dmd_bytes file, dmd_orientation orientation) {
    static const uint8_t end[] = {0, 0, 0, 0, 'I', 'E', 'N', 'D', 0xAE, 0x42, 0x60, 0x82};
    dmd_bytes control = find_chunk(file, "acTL", "IDAT").rest;
    if (control.size != ACTL_BYTES) {
        return dmd_decoding_damaged(decoding, "its acTL chunk has the wrong length");
    }
    uint8_t *copy = dmd_arena_alloc(decoding->arena, file.size + sizeof end, 1);
    if (!copy) {
        return dmd_out_of_memory(decoding->diag);
    }
    memcpy(copy, file.bytes, file.size);
    memcpy(copy + file.size, end, sizeof end);
    uint8_t *data = copy + (control.bytes - file.bytes);
    png_save_uint_32(data + ACTL_AT_PLAYS, 1);
    png_save_uint_32(data + ACTL_BYTES,
                     libdeflate_crc32(0, data - TYPE_BYTES, TYPE_BYTES + ACTL_BYTES));
    return dmd_apng_decode(decoding, (dmd_bytes){copy, file.size + sizeof end}, orientation);
}

bool dmd_png_decode(dmd_decoding *decoding, dmd_bytes file) {
    dmd_raster raster = {.orientation =
                             dmd_exif_orientation(find_chunk(file, "eXIf", "IEND").rest)};
    if (header_number(file, "acTL") > 1) {
        if (find_chunk(file, "IEND", "IEND").failed) {
            file.size = end_of_frames(file);
        }
        if (file.size == 0) {
            return dmd_decoding_cut_short(decoding);
        }
        if (dmd_os_has_program("ffmpeg")) {
            return play_once(decoding, file, raster.orientation);
        }
        dmd_warning(decoding->diag, decoding->place,
                    "the animated PNG '%s' will not move without the ffmpeg program",
                    decoding->path);
        dmd_hint(decoding->diag, "install it (" DMD_FFMPEG_INSTALL "), or use a GIF or a WebP");
    }
    png_source source = {.file = file};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    decoding->curve = curve_of(file, decoding->curve);
    bool read = info ? read_guarded(decoding, png, info, &source, &raster)
                     : dmd_out_of_memory(decoding->diag);
    png_destroy_read_struct(&png, &info, NULL);
    return read && dmd_raster_send_still(decoding, &raster);
}
