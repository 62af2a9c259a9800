/* What the decoders of pictures and video share. Each is one file and one row in formats.c, and
 * hands its frames, whole and upright, to a sink. */
#ifndef DMD_MEDIA_DECODER_H
#define DMD_MEDIA_DECODER_H

#include "base/file.h"
#include "media/fit.h"

/* A decoder that can scale down cheaply averages stored samples and not light, so it stops at this
 * many times the size of the box. */
#define DMD_OVERSAMPLING 4

/* How stored rows become an upright picture: they are mirrored first, and then transposed. */
typedef struct {
    bool mirror_x, mirror_y, transpose;
} dmd_orientation;

typedef struct dmd_decoding {
    dmd_context *context;
    dmd_diag *diag;
    dmd_arena *arena; /* freed when decoding ends */
    dmd_place place;
    const char *path;
    dmd_curve curve;

    /* What the frames are for. */
    dmd_fit_box fit;   /* a decoder that does the fitting may settle whether the picture scrolls */
    bool wants_detail; /* the panel has few levels, so strokes are found before scaling down */
    uint32_t fps;
    uint32_t start_ms;
    uint32_t duration_ms; /* 0 for all of it */

    /* Takes a frame that lasts `units`. False stops the decoder, and the sink has reported why. */
    bool (*sink)(struct dmd_decoding *decoding, const dmd_canvas *frame, uint32_t units);
    void *sink_state;

    /* Set before the decoder runs, for messages: such as "JPEG". */
    const char *format;
    /* Set by a decoder that may give several frames, before the first. */
    uint32_t units_per_s;
    /* Set by the decoder: how often the frames play before the last one stays; 0 for ever. */
    uint32_t plays;
    /* Set by a decoder that has itself left out what comes before `start_ms`. */
    bool has_skipped;
} dmd_decoding;

/* Decodes the file at `decoding->path` by its first bytes. One that they do not identify goes to
 * ffmpeg only if `is_video`. */
bool dmd_decode(dmd_decoding *decoding, bool is_video);

bool dmd_gif_decode(dmd_decoding *decoding, dmd_bytes file);
bool dmd_heif_decode(dmd_decoding *decoding, dmd_bytes file); /* AVIF and HEIC */
bool dmd_jpeg_decode(dmd_decoding *decoding, dmd_bytes file);
bool dmd_png_decode(dmd_decoding *decoding, dmd_bytes file);
bool dmd_svg_decode(dmd_decoding *decoding, dmd_bytes file);
bool dmd_tiff_decode(dmd_decoding *decoding, dmd_bytes file);
bool dmd_webp_decode(dmd_decoding *decoding, dmd_bytes file);

/* A video is never read whole, so this gets only its first bytes. */
bool dmd_video_decode(dmd_decoding *decoding, dmd_bytes head);

/* Plays a PNG that is animated. */
bool dmd_apng_decode(dmd_decoding *decoding, dmd_bytes file, dmd_orientation orientation);

/* These report an error and return false. */
bool dmd_decoding_damaged(const dmd_decoding *decoding, const char *cause);
bool dmd_decoding_cut_short(const dmd_decoding *decoding);
bool dmd_decoding_unsupported(const dmd_decoding *decoding, const char *feature);
bool dmd_decoding_starts_too_late(const dmd_decoding *decoding);

/* Whether a picture of this size may be decoded; if not, that is an error at `place`. */
bool dmd_picture_size_allowed(dmd_diag *diag, dmd_place place, uint64_t width, uint64_t height);

#endif
