/* Running the ffmpeg program, and reading its frames one at a time. */
#ifndef DMD_MEDIA_FFMPEG_H
#define DMD_MEDIA_FFMPEG_H

#include "media/raster.h"
#include "platform/process.h"

/* Flags of the scale filter under which every host gets the same pixels. */
#define DMD_FFMPEG_EXACT_SCALING "flags=area+accurate_rnd+full_chroma_int+bitexact"
#define DMD_FFMPEG_TO_RGBA "scale=" DMD_FFMPEG_EXACT_SCALING ",format=rgba"

typedef struct {
    /* A picture is given as `input`, in the format `demuxer`, and its frames come as stored. With
     * neither, ffmpeg opens the video at the decoding's path, and turns it upright. */
    dmd_bytes input;
    const char *demuxer;
    const char *decoder;   /* NULL for ffmpeg's choice */
    uint32_t alpha_stream; /* if not 0, this video stream is the alpha of the one before it */
    const char *filters;   /* they end in rgb24 or rgba, or in their big-endian 16-bit forms */
    uint32_t seek_ms;      /* frames come from the key frame before this, at negative times */
    uint64_t max_frames;   /* 0 for all */
    uint64_t max_bytes;    /* of the video's file; 0 for all */
    /* For the frames' raster. */
    dmd_orientation orientation;
    bool is_premultiplied;
} dmd_ffmpeg_job;

typedef struct {
    dmd_decoding *decoding;
    dmd_os_process process;
    dmd_raster frame; /* every frame has the size of the first */
    uint64_t frame_count;
    bool failed; /* with an error of our own, which is reported */
} dmd_ffmpeg;

/* False after an error. Otherwise the caller must stop it or finish it. */
bool dmd_ffmpeg_start(dmd_decoding *decoding, const dmd_ffmpeg_job *job, dmd_ffmpeg *out);

/* Reads the next frame. False when there is none, and dmd_ffmpeg_finish then tells why. */
bool dmd_ffmpeg_next(dmd_ffmpeg *ffmpeg);

/* What it has said so far, in the decoding's arena; never NULL. Each line has a level, such as
 * "[error] ", and before that any "[part @ address] ". */
const char *dmd_ffmpeg_log(const dmd_ffmpeg *ffmpeg);

void dmd_ffmpeg_stop(dmd_ffmpeg *ffmpeg);

/* Waits for it to end after its last frame, and returns its log. NULL after an error. */
const char *dmd_ffmpeg_finish(dmd_ffmpeg *ffmpeg);

/* Reports that ffmpeg cannot read the file, and returns false. `cause` points into a log. */
bool dmd_ffmpeg_report(const dmd_decoding *decoding, const char *cause);

/* Runs a whole job, and gives its one frame to the sink. */
bool dmd_ffmpeg_decode_still(dmd_decoding *decoding, dmd_ffmpeg_job job);

#endif
