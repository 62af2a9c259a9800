/* A clip: a picture, animation or video, decoded once and fitted to its box. Moving frames wait in
 * a scratch file, so that any thread can fetch any frame and memory does not grow with length. */
#ifndef DMD_MEDIA_CLIP_H
#define DMD_MEDIA_CLIP_H

#include "base/context.h"
#include "media/dither.h"
#include "media/reduce.h"
#include "platform/file.h"

typedef struct {
    const char *path;
    dmd_place place;
    bool is_video; /* what the script calls it; the file's content decides what it is */
    dmd_fit_box fit;
    dmd_dither dither;
    dmd_threshold threshold;
    dmd_behind behind;
    uint32_t start_ms;
    uint32_t duration_ms; /* no more than this is needed; 0 for all of it */
} dmd_clip_request;

typedef struct {
    dmd_box box;      /* where its frames go in the fit's box */
    uint32_t ticks;   /* of one loop; 0 for a still picture */
    dmd_canvas still; /* of a moving clip, only its size and whether it has alpha */
    int32_t source_width, source_height; /* as it was decoded */
    bool one_tone; /* a limited display shows every pixel of every frame alike */

    /* The rest is for dmd_clip_frame_at and dmd_clip_frame. */
    uint32_t frame_count;
    const uint32_t *frame_ends; /* in units from the start */
    uint32_t units_per_s, fps, plays;
    uint64_t start_units;
    const dmd_os_file *spool;
    uint64_t spool_offset;
} dmd_clip;

/* Keeps the clips of one sign, so that a file used twice in the same way is decoded once. Those in
 * `context->clips` are copied in place of being decoded, and the result takes their place there.
 * It lives in the context's arena. NULL when memory runs out. */
dmd_clips *dmd_clips_new(dmd_context *context, const dmd_tone *tone, uint32_t fps);

/* NULL after an error. */
const dmd_clip *dmd_clip_load(dmd_clips *clips, const dmd_clip_request *request);

/* Which frame shows at `tick`. */
uint32_t dmd_clip_frame_at(const dmd_clip *clip, uint32_t tick);

/* How many samples of scratch dmd_clip_frame needs. */
size_t dmd_clip_scratch_samples(const dmd_clip *clip);

/* `out` may point into `scratch`. False if the scratch file cannot be read. Safe from any thread.
 */
bool dmd_clip_frame(const dmd_clip *clip, uint32_t frame, uint16_t *scratch, dmd_canvas *out);

#endif
