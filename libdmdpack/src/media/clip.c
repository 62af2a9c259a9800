/* Fits and stores decoded frames, and fetches them by tick. */
#include "media/clip.h"

#include "base/buffer.h"
#include "base/io.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/temporary.h"
#include "media/samples.h"
#include "media/sniff.h"

#include <libdeflate.h>
#include <string.h>
#include <unistd.h>

#define CACHE_BUCKETS 1024U
/* ffmpeg hands over video at this many times the box's size, which we then average in light. */
#define OVERSAMPLING 4

typedef struct cached_clip {
    struct cached_clip *next;
    const char *key;
    dmd_clip clip;
} cached_clip;

struct dmd_clips {
    dmd_context *context;
    dmd_tone tone;
    uint32_t fps;
    int spool; /* -1 until a clip moves */
    uint64_t spool_bytes;
    cached_clip *buckets[CACHE_BUCKETS];
};

/* A clip while its frames arrive. */
typedef struct {
    dmd_clips *clips;
    const dmd_clip_request *request;
    dmd_clip *clip;
    dmd_fit_plan plan;
    dmd_canvas fitted; /* the newest frame; `clip->still` is the last one that differed */
    dmd_buffer frame_ends;
    uint64_t units;
    size_t taken; /* frames, with those that repeat */
} recording;

static void close_spool(void *object) {
    const dmd_clips *clips = object;
    if (clips->spool >= 0) {
        close(clips->spool);
    }
}

dmd_clips *dmd_clips_new(dmd_context *context, const dmd_tone *tone, uint32_t fps) {
    dmd_clips *clips = dmd_arena_alloc(context->arena, 1, sizeof *clips);
    if (!clips) {
        return NULL;
    }
    clips->context = context;
    clips->tone = *tone;
    clips->fps = fps;
    clips->spool = -1;
    return dmd_arena_defer(context->arena, close_spool, clips) ? clips : NULL;
}

static size_t frame_samples(const dmd_clip *clip) {
    size_t planes = DMD_COLOR_CHANNELS + (clip->still.planes[DMD_ALPHA] != NULL);
    return (size_t)clip->box.width * (size_t)clip->box.height * planes;
}

static bool begin(dmd_decoding *decoding, recording *record, const dmd_canvas *first) {
    dmd_fit_plan plan = dmd_fit_plan_for(&record->request->fit, first->width, first->height);
    if (!dmd_picture_size_allowed(decoding->diag, decoding->place, (uint64_t)plan.x.kept,
                                  (uint64_t)plan.y.kept)) {
        return false;
    }
    dmd_box box = {plan.x.position, plan.y.position, (int32_t)plan.x.kept, (int32_t)plan.y.kept};
    bool alpha = first->planes[DMD_ALPHA] != NULL;
    record->plan = plan;
    record->clip->box = box;
    record->clip->spool_offset = record->clips->spool_bytes;
    return (dmd_canvas_new(decoding->arena, box.width, box.height, alpha, &record->fitted) &&
            dmd_canvas_new(record->clips->context->arena, box.width, box.height, alpha,
                           &record->clip->still)) ||
           dmd_out_of_memory(decoding->diag);
}

static bool spool_frame(dmd_decoding *decoding, const recording *record) {
    dmd_clips *clips = record->clips;
    size_t size = frame_samples(record->clip) * sizeof(uint16_t);
    if (clips->spool < 0) {
        clips->spool = dmd_temporary_file(decoding->diag);
        if (clips->spool < 0) {
            return false;
        }
    }
    int fault = dmd_write_at(clips->spool, clips->spool_bytes, record->clip->still.planes[0], size);
    clips->spool_bytes += size;
    return fault == 0 || dmd_temporary_fault(decoding->diag, fault);
}

/* A frame is stored only once the next differs from it, so a still picture needs no spool. */
static bool take_frame(dmd_decoding *decoding, const dmd_canvas *frame, uint32_t units) {
    recording *record = decoding->sink_state;
    dmd_clip *clip = record->clip;
    if (clip->frame_count == 0 && !begin(decoding, record, frame)) {
        return false;
    }
    if (!dmd_fit_apply(&record->plan, frame, &record->fitted) ||
        !dmd_dither_apply(&record->fitted, &record->clips->tone, record->request->dither)) {
        return dmd_out_of_memory(decoding->diag);
    }
    size_t size = frame_samples(clip) * sizeof(uint16_t);
    if (clip->frame_count == 0 ||
        memcmp(clip->still.planes[0], record->fitted.planes[0], size) != 0) {
        if (clip->frame_count > 0) {
            uint32_t end = (uint32_t)record->units;
            dmd_buffer_append(&record->frame_ends, &end, sizeof end);
            if (!spool_frame(decoding, record)) {
                return false;
            }
        }
        memcpy(clip->still.planes[0], record->fitted.planes[0], size);
        clip->frame_count++;
    }
    record->units += units;
    record->taken++;
    if (decoding->units_per_s > 0 &&
        record->units > (uint64_t)DMD_MAX_SIGN_SECONDS * decoding->units_per_s) {
        return dmd_error(decoding->diag, decoding->place,
                         "'%s' is longer than the limit of %u seconds", decoding->path,
                         DMD_MAX_SIGN_SECONDS);
    }
    return true;
}

static bool finish(dmd_decoding *decoding, recording *record) {
    dmd_clip *clip = record->clip;
    if (record->taken == 1) {
        return true;
    }
    uint32_t end = (uint32_t)record->units;
    dmd_buffer_append(&record->frame_ends, &end, sizeof end);
    uint32_t *ends = dmd_arena_alloc(record->clips->context->arena, clip->frame_count, sizeof end);
    if (!ends || record->frame_ends.failed) {
        return dmd_out_of_memory(decoding->diag);
    }
    clip->frame_ends = memcpy(ends, record->frame_ends.bytes, record->frame_ends.size);
    clip->units_per_s = decoding->units_per_s;
    clip->fps = record->clips->fps;
    clip->plays = decoding->plays;
    if (!decoding->has_skipped) {
        clip->start_units = (uint64_t)record->request->start_ms * clip->units_per_s / 1000;
    }
    if (clip->start_units >= end) {
        return dmd_starts_too_late(decoding, record->request->start_ms);
    }
    uint64_t left = end - clip->start_units;
    clip->ticks = (uint32_t)((left * clip->fps + clip->units_per_s - 1) / clip->units_per_s);
    if (clip->frame_count > 1 && !spool_frame(decoding, record)) {
        return false;
    }
    clip->spool = record->clips->spool;
    return true;
}

static bool decode(dmd_clips *clips, const dmd_clip_request *request, dmd_clip *clip) {
    const dmd_fit_box *fit = &request->fit;
    recording record = {.clips = clips, .request = request, .clip = clip};
    dmd_decoding decoding = {.diag = clips->context->diag,
                             .arena = dmd_arena_new(),
                             .place = request->place,
                             .path = request->path,
                             .curve = clips->tone.curve,
                             .sink = take_frame,
                             .sink_state = &record};
    dmd_ffmpeg_job job = {
        .fps = clips->fps, .start_ms = request->start_ms, .duration_ms = request->duration_ms};
    if (fit->mode != DMD_FIT_NONE) {
        job.width = fit->x.size * OVERSAMPLING;
        job.height = fit->y.size * OVERSAMPLING;
    }
    bool decoded = decoding.arena
                       ? dmd_decode_any(clips->context, &decoding, job, request->is_video) &&
                             finish(&decoding, &record)
                       : dmd_out_of_memory(decoding.diag);
    dmd_buffer_free(&record.frame_ends);
    dmd_arena_free(decoding.arena);
    return decoded;
}

static void describe(dmd_buffer *key, const dmd_clip_request *request) {
    const dmd_fit_box *fit = &request->fit;
    dmd_buffer_printf(key, "%d %d %d %d %d %d %d %d %u %u %s", fit->mode, fit->x.size,
                      fit->x.halves, fit->x.endless, fit->y.size, fit->y.halves, fit->y.endless,
                      request->dither, request->start_ms, request->duration_ms, request->path);
}

const dmd_clip *dmd_clip_load(dmd_clips *clips, const dmd_clip_request *request) {
    dmd_buffer key = {0};
    describe(&key, request);
    cached_clip **bucket =
        &clips->buckets[libdeflate_crc32(0, key.bytes, key.size) % CACHE_BUCKETS];
    cached_clip *entry = *bucket;
    while (entry && strcmp(entry->key, dmd_buffer_text(&key)) != 0) {
        entry = entry->next;
    }
    if (!entry) {
        dmd_arena *arena = clips->context->arena;
        const char *kept = dmd_arena_text(arena, dmd_buffer_text(&key), key.size);
        entry = dmd_arena_alloc(arena, 1, sizeof *entry);
        bool ready = (kept && entry && !key.failed) || dmd_out_of_memory(clips->context->diag);
        if (ready && entry && decode(clips, request, &entry->clip)) {
            entry->key = kept;
            entry->next = *bucket;
            *bucket = entry;
        } else {
            entry = NULL;
        }
    }
    dmd_buffer_free(&key);
    return entry ? &entry->clip : NULL;
}

uint32_t dmd_clip_frame_at(const dmd_clip *clip, uint32_t tick) {
    if (clip->frame_count == 1) {
        return 0;
    }
    uint32_t low = 0;
    uint32_t high = clip->frame_count - 1;
    uint64_t units = clip->start_units + (uint64_t)tick * clip->units_per_s / clip->fps;
    uint32_t loop_units = clip->frame_ends[high];
    if (clip->plays > 0 && units / loop_units >= clip->plays) {
        return high;
    }
    units %= loop_units;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (clip->frame_ends[middle] > units) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

size_t dmd_clip_scratch_samples(const dmd_clip *clip) {
    return clip->frame_count > 1 ? frame_samples(clip) : 0;
}

bool dmd_clip_frame(const dmd_clip *clip, uint32_t frame, uint16_t *scratch, dmd_canvas *out) {
    *out = clip->still;
    if (clip->frame_count == 1) {
        return true;
    }
    for (int plane = 0; plane <= DMD_ALPHA && out->planes[plane]; plane++) {
        out->planes[plane] = scratch + (clip->still.planes[plane] - clip->still.planes[0]);
    }
    size_t size = frame_samples(clip) * sizeof *scratch;
    return dmd_read_at(clip->spool, clip->spool_offset + (uint64_t)frame * size, scratch, size) ==
           0;
}
