/* JPEG input through libjpeg-turbo. As in browsers, a pixel is square whatever the density says. */
#include "base/limits.h"
#include "base/numbers.h"
#include "media/byte_reader.h"
#include "media/exif.h"
#include "media/ffmpeg.h"

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include <jerror.h>

#define EXIF_MARKER (JPEG_APP0 + 1)
#define JPEG_LS_MARKER 0xF7
#define MAX_REDUCTION 8U
/* A photograph is decoded at a fraction of its size only while that leaves this many pixels. */
#define MIN_REDUCED_PIXELS (2U * DMD_MIB)
/* Encoders write about ten scans, and each one costs a pass over the whole picture. */
#define MAX_SCANS 100
/* Some encoders leave a few stray bytes after a scan. More mean that decoding lost its place. */
#define MAX_STRAY_BYTES 16

typedef struct {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    bool reached_end; /* of the file, before the marker that ends the picture */
    char fault[JMSG_LENGTH_MAX];
} jpeg_reader;

static void on_error(j_common_ptr jpeg) {
    jpeg_reader *reader = jpeg->client_data;
    jpeg->err->format_message(jpeg, reader->fault);
    longjmp(reader->escape, 1);
}

/* Cameras pad a scan with zeros. The source stands just after the two bytes of a marker. */
static bool skipped_scan_data(const jpeg_reader *reader) {
    return reader->jpeg.input_scan_number > 0 && !reader->reached_end &&
           reader->errors.msg_parm.i[0] > MAX_STRAY_BYTES &&
           reader->jpeg.src->next_input_byte[-1] != 0;
}

/* libjpeg only warns of lost data, and makes up pixels in its place. */
static void on_message(j_common_ptr jpeg, int level) {
    (void)level;
    jpeg_reader *reader = jpeg->client_data;
    int code = jpeg->err->msg_code;
    if (code == JWRN_JPEG_EOF) {
        reader->reached_end = true;
    }
    if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_ARITH_BAD_CODE ||
        code == JWRN_MUST_RESYNC || (code == JWRN_EXTRANEOUS_DATA && skipped_scan_data(reader))) {
        on_error(jpeg);
    }
}

static void on_progress(j_common_ptr jpeg) {
    jpeg_reader *reader = jpeg->client_data;
    if (reader->jpeg.input_scan_number > MAX_SCANS) {
        snprintf(reader->fault, sizeof reader->fault, "it has more than %d scans", MAX_SCANS);
        longjmp(reader->escape, 1);
    }
}

/* A file may end between two scans, or lack only its closing marker, which loses nothing. */
static bool has_every_scan(const struct jpeg_decompress_struct *jpeg) {
    for (int component = 0; component < jpeg->num_components; component++) {
        if (!jpeg->comp_info[component].quant_table) {
            return false;
        }
        for (int i = 0; jpeg->progressive_mode && i < DCTSIZE2; i++) {
            if (jpeg->coef_bits[component][i] != 0) {
                return false;
            }
        }
    }
    /* An arithmetic decoder cannot tell when its data has run out. */
    return !jpeg->arith_code;
}

static dmd_orientation orientation_of(const struct jpeg_decompress_struct *jpeg) {
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next) {
        dmd_bytes data = {marker->data, marker->data_length};
        if (dmd_bytes_have_at(data, 0, "Exif")) {
            return dmd_exif_orientation(data);
        }
    }
    return (dmd_orientation){0};
}

static unsigned reduction_for(const dmd_fit_box *fit, uint64_t width, uint64_t height) {
    uint64_t min_side = (uint64_t)dmd_max(fit->x.size, fit->y.size) * DMD_OVERSAMPLING;
    unsigned reduction = 1;
    if (fit->mode == DMD_FIT_NONE || width * height > DMD_MAX_JPEG_PIXELS) {
        return reduction;
    }
    while (reduction < MAX_REDUCTION) {
        width /= 2;
        height /= 2;
        if (width < min_side || height < min_side || width * height < MIN_REDUCED_PIXELS) {
            break;
        }
        reduction *= 2;
    }
    return reduction;
}

/* Adobe's programs, which mark their files, store 255 for no ink. */
static void cmyk_to_rgb(const uint8_t *cmyk, bool is_adobe, uint8_t *rgb, size_t count) {
    for (size_t x = 0; x < count; x++, cmyk += 4) {
        unsigned white = is_adobe ? cmyk[3] : UINT8_MAX - (unsigned)cmyk[3];
        for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
            unsigned color = is_adobe ? cmyk[channel] : UINT8_MAX - (unsigned)cmyk[channel];
            *rgb++ = (uint8_t)((color * white + UINT8_MAX / 2) / UINT8_MAX);
        }
    }
}

static bool read_picture(dmd_decoding *decoding, jpeg_reader *reader, dmd_raster *raster) {
    struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    jpeg_save_markers(jpeg, EXIF_MARKER, UINT16_MAX);
    jpeg_read_header(jpeg, TRUE);
    bool is_cmyk = jpeg->out_color_space == JCS_CMYK;
    jpeg->out_color_space = is_cmyk ? JCS_CMYK : JCS_RGB;
    jpeg->scale_denom = reduction_for(&decoding->fit, jpeg->image_width, jpeg->image_height);
    jpeg_calc_output_dimensions(jpeg);
    *raster = (dmd_raster){.width = jpeg->output_width,
                           .height = jpeg->output_height,
                           .orientation = orientation_of(jpeg)};
    if (!dmd_raster_allocate(decoding, raster)) {
        return false;
    }
    uint8_t *inks = dmd_arena_alloc(decoding->arena, raster->width, 4);
    if (!inks) {
        return dmd_out_of_memory(decoding->diag);
    }
    jpeg_start_decompress(jpeg);
    for (size_t y = 0; y < raster->height; y++) {
        uint8_t *row = raster->samples + y * raster->row_bytes;
        jpeg_read_scanlines(jpeg, is_cmyk ? &inks : &row, 1);
        if (is_cmyk) {
            cmyk_to_rgb(inks, jpeg->saw_Adobe_marker, row, raster->width);
        }
    }
    if (reader->reached_end && !has_every_scan(jpeg)) {
        return dmd_decoding_cut_short(decoding);
    }
    jpeg_finish_decompress(jpeg);
    return true;
}

static bool recover(dmd_decoding *decoding, const jpeg_reader *reader, dmd_bytes file) {
    int code = reader->errors.msg_code;
    if (reader->reached_end) {
        return dmd_decoding_cut_short(decoding);
    }
    if (code == JERR_OUT_OF_MEMORY) {
        return dmd_out_of_memory(decoding->diag);
    }
    bool is_jpeg_ls = code == JERR_UNKNOWN_MARKER && reader->errors.msg_parm.i[0] == JPEG_LS_MARKER;
    if (code == JERR_BAD_PRECISION || code == JERR_SOF_UNSUPPORTED || is_jpeg_ls) {
        decoding->format = "12-bit or lossless JPEG";
        dmd_ffmpeg_job job = {.demuxer = "jpeg_pipe", .input = file, .filters = DMD_FFMPEG_TO_RGBA};
        job.orientation = orientation_of(&reader->jpeg);
        return dmd_ffmpeg_decode_still(decoding, job);
    }
    return dmd_decoding_damaged(decoding, reader->fault);
}

static bool read_guarded(dmd_decoding *decoding, jpeg_reader *reader, dmd_bytes file) {
    if (setjmp(reader->escape)) {
        return recover(decoding, reader, file);
    }
    jpeg_create_decompress(&reader->jpeg);
    reader->jpeg.progress = &reader->progress;
    jpeg_mem_src(&reader->jpeg, file.bytes, (unsigned long)file.size);
    dmd_raster raster;
    return read_picture(decoding, reader, &raster) && dmd_raster_send_still(decoding, &raster);
}

bool dmd_jpeg_decode(dmd_decoding *decoding, dmd_bytes file) {
    jpeg_reader reader = {.progress.progress_monitor = on_progress};
    reader.jpeg.client_data = &reader;
    reader.jpeg.err = jpeg_std_error(&reader.errors);
    reader.errors.error_exit = on_error;
    reader.errors.emit_message = on_message;
    bool decoded = read_guarded(decoding, &reader, file);
    jpeg_destroy_decompress(&reader.jpeg);
    return decoded;
}
