/* Fits and stores decoded frames, and fetches them by tick. */
#include "media/clip.h"

#include "base/buffer.h"
#include "base/file.h"
#include "base/io.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/temporary.h"
#include "media/samples.h"
#include "media/sniff.h"

#include <errno.h>
#include <libdeflate.h>
#include <string.h>
#include <unistd.h>

#define CACHE_BUCKETS 1024U
/* ffmpeg hands over video at this many times the box's size, which we then average in light. */
#define OVERSAMPLING 4

typedef struct cached_clip {
    struct cached_clip *next;
    const char *key;
    bool reusable; /* it gave no warning, and the stamp in its key can be trusted */
    dmd_clip clip;
} cached_clip;

struct dmd_clips {
    dmd_context *context;
    const dmd_clips *earlier; /* of the last load, or NULL; valid only while this one lasts */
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
    clips->earlier = context->clips;
    context->clips = clips;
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

static bool spool_frame(dmd_clips *clips, const dmd_clip *clip) {
    dmd_diag *diag = clips->context->diag;
    size_t size = frame_samples(clip) * sizeof(uint16_t);
    if (clips->spool < 0) {
        clips->spool = dmd_temporary_file(diag);
        if (clips->spool < 0) {
            return false;
        }
    }
    int fault = dmd_write_at(clips->spool, clips->spool_bytes, clip->still.planes[0], size);
    clips->spool_bytes += size;
    return fault == 0 || dmd_temporary_fault(diag, fault);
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
            if (!spool_frame(record->clips, clip)) {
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
    if (clip->frame_count > 1 && !spool_frame(record->clips, clip)) {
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

static bool copy(dmd_clips *clips, const dmd_clip *from, dmd_clip *clip) {
    dmd_context *context = clips->context;
    *clip = *from;
    uint32_t *ends = dmd_arena_alloc(context->arena, from->frame_count, sizeof *ends);
    if (!ends || !dmd_canvas_new(context->arena, from->box.width, from->box.height,
                                 from->still.planes[DMD_ALPHA] != NULL, &clip->still)) {
        return dmd_out_of_memory(context->diag);
    }
    uint16_t *samples = clip->still.planes[0];
    memcpy(samples, from->still.planes[0], frame_samples(clip) * sizeof *samples);
    if (from->frame_ends) {
        clip->frame_ends = memcpy(ends, from->frame_ends, from->frame_count * sizeof *ends);
    }
    clip->spool_offset = clips->spool_bytes;
    for (uint32_t frame = 0; from->frame_count > 1 && frame < from->frame_count; frame++) {
        dmd_canvas fetched;
        if (!dmd_clip_frame(from, frame, samples, &fetched)) {
            return dmd_temporary_fault(context->diag, EIO);
        }
        if (!spool_frame(clips, clip)) {
            return false;
        }
    }
    clip->spool = clips->spool;
    return true;
}

/* All that a clip's frames depend on. */
static void describe(dmd_buffer *key, const dmd_clips *clips, const dmd_clip_request *request) {
    const dmd_fit_box *fit = &request->fit;
    const dmd_tone *tone = &clips->tone;
    dmd_buffer_printf(key, "%d %a %u %d %u ", tone->curve.kind, tone->curve.exponent, tone->bits,
                      tone->one_color, clips->fps);
    dmd_buffer_printf(key, "%d %d %d %d %d %d %d %d %u %u ", fit->mode, fit->x.size, fit->x.halves,
                      fit->x.endless, fit->y.size, fit->y.halves, fit->y.endless, request->dither,
                      request->start_ms, request->duration_ms);
    dmd_buffer_printf(key, "%d %u %s", request->is_video, dmd_file_stamp(0, request->path),
                      request->path);
}

static size_t bucket_of(const char *key) {
    return libdeflate_crc32(0, key, strlen(key)) % CACHE_BUCKETS;
}

static const cached_clip *find(const dmd_clips *clips, const char *key) {
    const cached_clip *entry = clips->buckets[bucket_of(key)];
    while (entry && strcmp(entry->key, key) != 0) {
        entry = entry->next;
    }
    return entry;
}

static const cached_clip *add(dmd_clips *clips, const dmd_clip_request *request, const char *key) {
    dmd_context *context = clips->context;
    const char *kept = dmd_arena_text(context->arena, key, strlen(key));
    cached_clip *entry = dmd_arena_alloc(context->arena, 1, sizeof *entry);
    if (!kept || !entry) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    const cached_clip *earlier = clips->earlier ? find(clips->earlier, key) : NULL;
    size_t reported = dmdpack_diagnostics_count(context->diag);
    struct timespec started;
    clock_gettime(CLOCK_REALTIME, &started);
    dmd_file_note(context, request->path);
    if (earlier && earlier->reusable ? !copy(clips, &earlier->clip, &entry->clip)
                                     : !decode(clips, request, &entry->clip)) {
        return NULL;
    }
    entry->key = kept;
    entry->reusable = dmdpack_diagnostics_count(context->diag) == reported &&
                      !dmd_file_saved_since(request->path, started);
    entry->next = clips->buckets[bucket_of(key)];
    clips->buckets[bucket_of(key)] = entry;
    return entry;
}

const dmd_clip *dmd_clip_load(dmd_clips *clips, const dmd_clip_request *request) {
    dmd_buffer key = {0};
    describe(&key, clips, request);
    const cached_clip *entry = NULL;
    if (key.failed) {
        dmd_out_of_memory(clips->context->diag);
    } else {
        entry = find(clips, dmd_buffer_text(&key));
        entry = entry ? entry : add(clips, request, dmd_buffer_text(&key));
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
