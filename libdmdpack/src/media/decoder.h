/* What the picture decoders share: each hands its frames, whole and at full size, to a sink. */
#ifndef DMD_MEDIA_DECODER_H
#define DMD_MEDIA_DECODER_H

#include "base/canvas.h"
#include "base/file.h"

typedef struct dmd_decoding {
    dmd_diag *diag;
    dmd_arena *arena; /* freed when decoding ends */
    dmd_place place;
    const char *path;
    dmd_curve curve;

    /* Takes a frame that lasts `units`. False stops the decoder, and the sink has reported why. */
    bool (*sink)(struct dmd_decoding *decoding, const dmd_canvas *frame, uint32_t units);
    void *sink_state;

    /* Set by a decoder that may give several frames, before the first. */
    uint32_t units_per_s;
    /* Set by the decoder: how often the frames play before the last one stays; 0 for ever. */
    uint32_t plays;
    /* Set by a decoder that has itself left out what comes before the wanted start. */
    bool has_skipped;
} dmd_decoding;

/* Gives the one picture that every PNG has, even one that is animated. */
bool dmd_png_decode(dmd_decoding *decoding, dmd_bytes file);
bool dmd_png_is_animated(dmd_bytes file);

bool dmd_gif_decode(dmd_decoding *decoding, dmd_bytes file);

/* Reports that the file ends before `start_ms`, and returns false. */
bool dmd_starts_too_late(const dmd_decoding *decoding, uint32_t start_ms);

typedef struct {
    const char *demuxer; /* ffmpeg's name for the file's format, or NULL for it to find out */
    const char *what;    /* for messages, such as "a JPEG" */
    uint32_t fps;        /* to resample to; 0 for a still picture */
    uint32_t start_ms;
    uint32_t duration_ms;  /* 0 for all of it */
    int32_t width, height; /* frames may come scaled down to no less than this; 0 forbids it */
    bool alpha; /* else frames have it only if ffmpeg finds it, which it does not in a palette */
} dmd_ffmpeg_job;

/* Whether there is an ffmpeg program on the PATH. */
bool dmd_ffmpeg_present(void);
bool dmd_ffmpeg_decode(dmd_decoding *decoding, const dmd_ffmpeg_job *job);

#endif
