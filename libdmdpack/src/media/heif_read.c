/* AVIF and HEIC pictures. Their tiles go to ffmpeg as the frames of an AV1 or HEVC video,
 * since what ffmpeg makes of the container itself depends on its version, and leaves out alpha. */
#include "base/limits.h"
#include "base/numbers.h"
#include "media/ffmpeg.h"
#include "media/hdr.h"
#include "media/heif.h"

/* A 200-megapixel photograph has 768 tiles of the usual size. */
#define MAX_TILES 1024U
#define IVF_HEADER_BYTES 32U
#define HEVC_AT_LENGTH_BYTES 21U

/* The code points of ITU-T H.273. */
enum {
    PRIMARIES_BT2020 = 9,
    TRANSFER_PQ = 16,
    TRANSFER_HLG = 18,
    MATRIX_BT709 = 1,
    MATRIX_BT470 = 5,
    MATRIX_BT601 = 6,
    MATRIX_BT2020 = 9,
};

/* The colour or the alpha of the picture: one coded item, or a grid of them. */
typedef struct {
    uint32_t item;
    bool is_grid;
    uint32_t columns, rows;
} heif_layer;

typedef struct {
    dmd_decoding *decoding;
    dmd_heif heif;
    dmd_box crop;
    dmd_raster raster; /* of the crop */
} heif_reader;

static uint32_t tile_item(const heif_reader *reader, const heif_layer *layer, uint32_t index) {
    return layer->is_grid ? dmd_heif_reference(&reader->heif, layer->item, "dimg", index)
                          : layer->item;
}

static bool open_layer(const heif_reader *reader, uint32_t item, heif_layer *out) {
    *out = (heif_layer){item, dmd_heif_item_is(&reader->heif, item, "grid"), 1, 1};
    if (!out->is_grid) {
        return true;
    }
    dmd_buffer data = {0};
    bool is_whole = dmd_heif_item_data(&reader->heif, item, &data);
    dmd_byte_reader grid = {.rest = {data.bytes, data.size}};
    dmd_take_bytes(&grid, 2); /* its version and flags */
    out->rows += (uint32_t)dmd_take_number(&grid, 1);
    out->columns += (uint32_t)dmd_take_number(&grid, 1);
    dmd_buffer_free(&data);
    if (!is_whole) {
        return dmd_decoding_cut_short(reader->decoding);
    }
    return out->rows * out->columns <= MAX_TILES ||
           dmd_decoding_unsupported(reader->decoding, "more than 1,024 tiles");
}

/* In the file a unit has its length in front, and in a stream a start code. */
static void append_hevc_unit(dmd_byte_reader *units, size_t length_bytes, dmd_buffer *stream) {
    dmd_bytes unit = dmd_take_bytes(units, dmd_take_number(units, length_bytes));
    if (unit.size > 0) {
        dmd_buffer_append(stream, "\0\0\0\1", 4);
        dmd_buffer_append(stream, unit.bytes, unit.size);
    }
}

static bool append_hevc(const dmd_heif *heif, uint32_t item, dmd_buffer *stream) {
    dmd_byte_reader config = dmd_heif_property(heif, item, "hvcC");
    dmd_take_bytes(&config, HEVC_AT_LENGTH_BYTES);
    size_t length_bytes = (size_t)(dmd_take_number(&config, 1) & 3) + 1;
    for (uint64_t arrays = dmd_take_number(&config, 1); arrays > 0; arrays--) {
        dmd_take_bytes(&config, 1); /* their type */
        for (uint64_t left = dmd_take_number(&config, 2); left > 0 && !config.failed; left--) {
            append_hevc_unit(&config, 2, stream);
        }
    }
    dmd_buffer data = {0};
    bool is_whole = dmd_heif_item_data(heif, item, &data);
    dmd_byte_reader units = {.rest = {data.bytes, data.size}};
    while (units.rest.size > 0) {
        append_hevc_unit(&units, length_bytes, stream);
    }
    dmd_buffer_free(&data);
    return is_whole && !units.failed;
}

/* IVF is the plainest container: this header, and a size and a time before each frame. The header
 * has its version, its length, the codec, no frame size, 25 frames in 1 second, and no count. */
static bool append_av1(const dmd_heif *heif, uint32_t item, uint32_t index, dmd_buffer *stream) {
    static const char header[IVF_HEADER_BYTES] = "DKIF\0\0\x20\0AV01\0\0\0\0\x19\0\0\0\1";
    if (index == 0) {
        dmd_buffer_append(stream, header, sizeof header);
    }
    dmd_buffer data = {0};
    bool is_whole = dmd_heif_item_data(heif, item, &data);
    if (is_whole) {
        dmd_buffer_u32(stream, (uint32_t)data.size);
        dmd_buffer_u32(stream, index);
        dmd_buffer_u32(stream, 0);
        dmd_buffer_append(stream, data.bytes, data.size);
    }
    dmd_buffer_free(&data);
    return is_whole;
}

static bool make_stream(const heif_reader *reader, const heif_layer *layer, dmd_ffmpeg_job *job) {
    const dmd_heif *heif = &reader->heif;
    bool is_av1 = dmd_heif_item_is(heif, tile_item(reader, layer, 0), "av01");
    if (!is_av1 && !dmd_heif_item_is(heif, tile_item(reader, layer, 0), "hvc1")) {
        return dmd_decoding_unsupported(reader->decoding, "a coding other than AV1 and HEVC");
    }
    job->demuxer = is_av1 ? "ivf" : "hevc";
    job->max_frames = (uint64_t)layer->rows * layer->columns;
    dmd_buffer stream = {0};
    bool is_whole = true;
    for (uint32_t i = 0; is_whole && i < job->max_frames; i++) {
        uint32_t item = tile_item(reader, layer, i);
        is_whole = is_av1 ? append_av1(heif, item, i, &stream) : append_hevc(heif, item, &stream);
        is_whole = is_whole && stream.size <= (size_t)DMD_MAX_ASSET_BYTES;
    }
    job->input.size = stream.size;
    job->input.bytes = dmd_buffer_give(&stream, reader->decoding->arena);
    if (!job->input.bytes) {
        return dmd_out_of_memory(reader->decoding->diag);
    }
    return is_whole || dmd_decoding_cut_short(reader->decoding);
}

typedef struct {
    bool is_stated;
    uint64_t primaries, transfer, matrix;
    bool is_full_range;
} heif_color;

static heif_color color_of(const heif_reader *reader, const heif_layer *layer) {
    dmd_byte_reader box = dmd_heif_property(&reader->heif, layer->item, "colrnclx");
    if (box.failed) {
        box = dmd_heif_property(&reader->heif, tile_item(reader, layer, 0), "colrnclx");
    }
    heif_color color = {.is_stated = !box.failed};
    color.primaries = dmd_take_number(&box, 2);
    color.transfer = dmd_take_number(&box, 2);
    color.matrix = dmd_take_number(&box, 2);
    color.is_full_range = (dmd_take_number(&box, 1) & 0x80) != 0;
    return color;
}

/* What the container says of colour overrules the stream. */
static const char *filters_for(const heif_reader *reader, heif_color color) {
    static const char *const matrices[] = {[MATRIX_BT709] = "bt709",
                                           [MATRIX_BT470] = "bt601",
                                           [MATRIX_BT601] = "bt601",
                                           [MATRIX_BT2020] = "bt2020"};
    const char *matrix = color.matrix < DMD_COUNT(matrices) ? matrices[color.matrix] : NULL;
    const char *range = color.is_full_range ? "full" : "limited";
    return dmd_arena_printf(reader->decoding->arena,
                            "scale=in_color_matrix=%s:in_range=%s:" DMD_FFMPEG_EXACT_SCALING
                            ",format=%s",
                            matrix ? matrix : "auto", color.is_stated ? range : "auto",
                            reader->raster.is_16_bit ? "rgb48be" : "rgb24");
}

/* `place` is the tile's box in the whole picture. Alpha comes as a grey picture. */
static void copy_tile(const heif_reader *reader, const dmd_raster *tile, dmd_box place,
                      bool is_alpha) {
    const dmd_raster *raster = &reader->raster;
    size_t sample_bytes = raster->is_16_bit ? 2 : 1;
    size_t count = is_alpha ? sample_bytes : tile->pixel_bytes;
    dmd_box shown = dmd_box_intersect(place, reader->crop);
    for (int32_t y = shown.y; y < shown.y + shown.height; y++) {
        const uint8_t *from = tile->samples + (size_t)(y - place.y) * tile->row_bytes +
                              (size_t)(shown.x - place.x) * tile->pixel_bytes;
        uint8_t *to = raster->samples + (size_t)(y - reader->crop.y) * raster->row_bytes +
                      (size_t)(shown.x - reader->crop.x) * raster->pixel_bytes +
                      (is_alpha ? DMD_ALPHA * sample_bytes : 0);
        for (int32_t x = 0; x < shown.width; x++) {
            memcpy(to + (size_t)x * raster->pixel_bytes, from + (size_t)x * tile->pixel_bytes,
                   count);
        }
    }
}

static bool read_layer(const heif_reader *reader, const heif_layer *layer, bool is_alpha) {
    dmd_ffmpeg_job job = {.filters = filters_for(reader, color_of(reader, layer))};
    dmd_ffmpeg ffmpeg;
    if (!make_stream(reader, layer, &job) || !dmd_ffmpeg_start(reader->decoding, &job, &ffmpeg)) {
        return false;
    }
    const dmd_raster *tile = &ffmpeg.frame;
    for (uint32_t i = 0; dmd_ffmpeg_next(&ffmpeg); i++) {
        /* AV1 and HEVC allow a side of at most 65,536, and a grid has at most 256 tiles across. */
        dmd_box place = {(int32_t)(i % layer->columns * tile->width),
                         (int32_t)(i / layer->columns * tile->height), (int32_t)tile->width,
                         (int32_t)tile->height};
        copy_tile(reader, tile, place, is_alpha);
    }
    if (!dmd_ffmpeg_finish(&ffmpeg)) {
        return false;
    }
    dmd_box crop = reader->crop;
    if (ffmpeg.frame_count < job.max_frames ||
        layer->columns * tile->width < (uint32_t)(crop.x + crop.width) ||
        layer->rows * tile->height < (uint32_t)(crop.y + crop.height)) {
        return dmd_decoding_damaged(reader->decoding, "part of the picture is missing");
    }
    return true;
}

static double take_fraction(dmd_byte_reader *box) {
    int32_t over = (int32_t)dmd_take_number(box, 4);
    uint64_t under = dmd_take_number(box, 4);
    return under > 0 ? over / (double)under : 0;
}

/* The clean aperture has a size, and the offset of its centre from the picture's. */
static bool find_crop(heif_reader *reader) {
    const dmd_decoding *decoding = reader->decoding;
    dmd_byte_reader size = dmd_heif_property(&reader->heif, reader->heif.primary, "ispe");
    dmd_take_bytes(&size, 4); /* its version and flags */
    uint64_t full_width = dmd_take_number(&size, 4);
    uint64_t full_height = dmd_take_number(&size, 4);
    if (size.failed) {
        return dmd_decoding_damaged(decoding, "it describes no picture, so it may be cut short");
    }
    if (!dmd_picture_size_allowed(decoding->diag, decoding->place, full_width, full_height)) {
        return false;
    }
    reader->crop = (dmd_box){0, 0, (int32_t)full_width, (int32_t)full_height};
    dmd_byte_reader aperture = dmd_heif_property(&reader->heif, reader->heif.primary, "clap");
    double width = take_fraction(&aperture);
    double height = take_fraction(&aperture);
    double x = take_fraction(&aperture) + (reader->crop.width - width) / 2;
    double y = take_fraction(&aperture) + (reader->crop.height - height) / 2;
    if (width >= 1 && height >= 1 && x >= 0 && y >= 0 && x + width <= reader->crop.width &&
        y + height <= reader->crop.height) {
        reader->crop = (dmd_box){(int32_t)x, (int32_t)y, (int32_t)width, (int32_t)height};
    }
    return true;
}

/* Quarter turns anticlockwise, and then a mirror. EXIF data in these files only repeats that. */
static dmd_orientation orientation_of(const dmd_heif *heif) {
    dmd_byte_reader rotation = dmd_heif_property(heif, heif->primary, "irot");
    uint64_t turns = dmd_take_number(&rotation, 1) & 3;
    dmd_orientation orientation = {.mirror_x = turns == 1 || turns == 2,
                                   .mirror_y = turns == 2 || turns == 3,
                                   .transpose = turns == 1 || turns == 3};
    dmd_byte_reader mirror = dmd_heif_property(heif, heif->primary, "imir");
    bool swaps_left_and_right = (dmd_take_number(&mirror, 1) & 1) != 0;
    if (!mirror.failed && swaps_left_and_right != orientation.transpose) {
        orientation.mirror_x = !orientation.mirror_x;
    } else if (!mirror.failed) {
        orientation.mirror_y = !orientation.mirror_y;
    }
    return orientation;
}

static dmd_transfer transfer_of(heif_color color) {
    if (color.transfer == TRANSFER_PQ) {
        return DMD_TRANSFER_PQ;
    }
    return color.transfer == TRANSFER_HLG ? DMD_TRANSFER_HLG : DMD_TRANSFER_SDR;
}

bool dmd_heif_decode(dmd_decoding *decoding, dmd_bytes file) {
    heif_reader reader = {.decoding = decoding, .heif = dmd_heif_open(file)};
    const dmd_heif *heif = &reader.heif;
    if (heif->is_sequence) {
        return dmd_video_decode(decoding, file);
    }
    uint32_t alpha_item = dmd_heif_alpha_item(heif);
    heif_layer layer;
    if (!find_crop(&reader) || !open_layer(&reader, heif->primary, &layer)) {
        return false;
    }
    heif_color color = color_of(&reader, &layer);
    bool is_bt2020 = color.primaries == PRIMARIES_BT2020;
    bool needs_tone_mapping = is_bt2020 || transfer_of(color) != DMD_TRANSFER_SDR;
    reader.raster =
        (dmd_raster){.width = (uint32_t)reader.crop.width,
                     .height = (uint32_t)reader.crop.height,
                     .is_16_bit = needs_tone_mapping,
                     .has_alpha = alpha_item != 0,
                     .is_premultiplied = dmd_heif_reference(heif, heif->primary, "prem", 0) != 0,
                     .orientation = orientation_of(heif)};
    if (!dmd_raster_allocate(decoding, &reader.raster) || !read_layer(&reader, &layer, false)) {
        return false;
    }
    if (alpha_item != 0 &&
        !(open_layer(&reader, alpha_item, &layer) && read_layer(&reader, &layer, true))) {
        return false;
    }
    if (needs_tone_mapping) {
        dmd_tone_mapper *mapper = dmd_tone_mapper_new(decoding, transfer_of(color), is_bt2020);
        if (!mapper) {
            return false;
        }
        dmd_tone_map(mapper, &reader.raster);
    }
    return dmd_raster_send_still(decoding, &reader.raster);
}
