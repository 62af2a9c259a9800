/* Fits and stores decoded frames, and fetches them by tick. */
#include "media/clip.h"

#include "base/file.h"
#include "base/hash_table.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/output.h"
#include "media/decoder.h"
#include "platform/clock.h"

#include <errno.h>
#include <string.h>

typedef struct {
    bool reusable; /* it gave no warning, links to no other file, and the stamp in its key can be
                      trusted */
    dmd_clip clip;
} cached_clip;

struct dmd_clips {
    dmd_context *context;
    const dmd_clips *earlier; /* of the last load, or NULL; valid only while this one lasts */
    dmd_tone tone;
    uint32_t fps;
    dmd_os_file *spool; /* NULL until a clip moves */
    uint64_t spool_bytes;
    dmd_hash_table cache; /* of cached_clip */
};

/* A clip while its frames arrive. */
typedef struct {
    dmd_clips *clips;
    const dmd_clip_request *request;
    dmd_clip *clip;
    dmd_fit_plan plan;
    dmd_canvas fitted; /* the newest frame; `clip->still` is the last one that differed */
    DMD_ARRAY(uint32_t) frame_ends;
    uint64_t units;
    size_t decoded_frames; /* with those that repeat */
    dmd_light first_light;

    /* These last from the first decoding to the second. */
    dmd_arena *reducer_arena;
    dmd_reducer *reducer; /* NULL unless the threshold is ours to choose */
    bool redraws;
} clip_recorder;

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
    clips->cache.arena = context->arena;
    return clips;
}

static size_t frame_samples(const dmd_clip *clip) {
    size_t planes = DMD_COLOR_CHANNELS + (clip->still.planes[DMD_ALPHA] != NULL);
    return (size_t)clip->box.width * (size_t)clip->box.height * planes;
}

static bool begin_recording(dmd_decoding *decoding, clip_recorder *recorder,
                            const dmd_canvas *first) {
    dmd_fit_plan plan = dmd_fit_plan_for(&decoding->fit, first->width, first->height);
    if (!dmd_picture_size_allowed(decoding->diag, decoding->place, (uint64_t)plan.x.kept,
                                  (uint64_t)plan.y.kept)) {
        return false;
    }
    dmd_box box = {plan.x.position, plan.y.position, (int32_t)plan.x.kept, (int32_t)plan.y.kept};
    bool alpha = first->planes[DMD_ALPHA] != NULL;
    recorder->plan = plan;
    recorder->clip->box = box;
    recorder->clip->source_width = first->width;
    recorder->clip->source_height = first->height;
    recorder->clip->spool_offset = recorder->clips->spool_bytes;
    if (recorder->reducer_arena && !recorder->reducer) {
        recorder->reducer = dmd_reducer_new(recorder->reducer_arena, &recorder->clips->tone, &plan,
                                            recorder->request->behind);
        if (!recorder->reducer) {
            return dmd_out_of_memory(decoding->diag);
        }
    }
    return (dmd_canvas_new(decoding->arena, box.width, box.height, alpha, &recorder->fitted) &&
            dmd_canvas_new(recorder->clips->context->arena, box.width, box.height, alpha,
                           &recorder->clip->still)) ||
           dmd_out_of_memory(decoding->diag);
}

static bool spool_frame(dmd_clips *clips, const dmd_clip *clip) {
    dmd_diag *diag = clips->context->diag;
    size_t size = frame_samples(clip) * sizeof(uint16_t);
    if (!clips->spool) {
        clips->spool = dmd_scratch_file(clips->context);
        if (!clips->spool) {
            return false;
        }
    }
    int fault = dmd_os_write_at(clips->spool, clips->spool_bytes, clip->still.planes[0], size);
    clips->spool_bytes += size;
    return fault == 0 || dmd_scratch_fault(diag, fault);
}

/* Makes `recorder->fitted`. False when memory runs out. */
static bool fit_frame(clip_recorder *recorder, const dmd_canvas *frame) {
    const dmd_clip_request *request = recorder->request;
    const dmd_tone *tone = &recorder->clips->tone;
    if (recorder->redraws) {
        return dmd_reducer_redraw(recorder->reducer, &recorder->plan, frame, &recorder->fitted);
    }
    if (!dmd_fit_apply(&recorder->plan, frame, &recorder->fitted)) {
        return false;
    }
    if (recorder->reducer) {
        return dmd_reducer_watch(recorder->reducer, frame, &recorder->fitted);
    }
    if (request->threshold.given) {
        dmd_threshold_apply(&recorder->fitted, tone, request->behind.light,
                            request->threshold.level);
    }
    return dmd_dither_apply(&recorder->fitted, tone, request->dither);
}

static void check_tones(clip_recorder *recorder) {
    const dmd_tone *tone = &recorder->clips->tone;
    const dmd_canvas *fitted = &recorder->fitted;
    dmd_light behind = recorder->request->behind.light;
    bool *one_tone = &recorder->clip->one_tone;
    if (recorder->decoded_frames == 0) {
        recorder->first_light = dmd_light_over(fitted, 0, 0, behind);
        *one_tone = dmd_tone_is_limited(tone) || recorder->request->threshold.given;
    }
    for (int32_t y = 0; y < fitted->height; y++) {
        for (int32_t x = 0; *one_tone && x < fitted->width; x++) {
            *one_tone =
                dmd_tone_alike(tone, dmd_light_over(fitted, x, y, behind), recorder->first_light);
        }
    }
}

/* A frame is stored only once the next differs from it, so a still picture needs no spool. */
static bool take_frame(dmd_decoding *decoding, const dmd_canvas *frame, uint32_t units) {
    clip_recorder *recorder = decoding->sink_state;
    dmd_clip *clip = recorder->clip;
    if (clip->frame_count == 0 && !begin_recording(decoding, recorder, frame)) {
        return false;
    }
    if (!fit_frame(recorder, frame)) {
        return dmd_out_of_memory(decoding->diag);
    }
    check_tones(recorder);
    size_t size = frame_samples(clip) * sizeof(uint16_t);
    if (clip->frame_count == 0 ||
        memcmp(clip->still.planes[0], recorder->fitted.planes[0], size) != 0) {
        if (clip->frame_count > 0) {
            DMD_ARRAY_ADD(&recorder->frame_ends, (uint32_t)recorder->units);
            if (!spool_frame(recorder->clips, clip)) {
                return false;
            }
        }
        memcpy(clip->still.planes[0], recorder->fitted.planes[0], size);
        clip->frame_count++;
    }
    recorder->units += units;
    recorder->decoded_frames++;
    if (decoding->units_per_s > 0 &&
        recorder->units > (uint64_t)DMD_MAX_SIGN_SECONDS * decoding->units_per_s) {
        return dmd_error(decoding->diag, decoding->place,
                         "'%s' is longer than the limit of %u seconds", decoding->path,
                         DMD_MAX_SIGN_SECONDS);
    }
    return true;
}

static bool finish_recording(dmd_decoding *decoding, clip_recorder *recorder) {
    dmd_clip *clip = recorder->clip;
    if (recorder->decoded_frames == 1) {
        return true;
    }
    uint32_t end = (uint32_t)recorder->units;
    DMD_ARRAY_ADD(&recorder->frame_ends, end);
    uint32_t *ends =
        dmd_arena_alloc(recorder->clips->context->arena, clip->frame_count, sizeof end);
    if (!ends || recorder->frame_ends.failed) {
        return dmd_out_of_memory(decoding->diag);
    }
    clip->frame_ends = memcpy(ends, recorder->frame_ends.items, clip->frame_count * sizeof end);
    clip->units_per_s = decoding->units_per_s;
    clip->fps = recorder->clips->fps;
    clip->plays = decoding->plays;
    if (!decoding->has_skipped) {
        clip->start_units = (uint64_t)recorder->request->start_ms * clip->units_per_s / 1000;
    }
    if (clip->start_units >= end) {
        return dmd_decoding_starts_too_late(decoding);
    }
    uint64_t left = end - clip->start_units;
    clip->ticks = (uint32_t)((left * clip->fps + clip->units_per_s - 1) / clip->units_per_s);
    if (clip->frame_count > 1 && !spool_frame(recorder->clips, clip)) {
        return false;
    }
    clip->spool = recorder->clips->spool;
    return true;
}

static bool record_frames(clip_recorder *recorder) {
    dmd_clips *clips = recorder->clips;
    const dmd_clip_request *request = recorder->request;
    dmd_decoding decoding = {.context = clips->context,
                             .diag = clips->context->diag,
                             .arena = dmd_arena_new(),
                             .place = request->place,
                             .path = request->path,
                             .curve = clips->tone.curve,
                             .fit = request->fit,
                             .wants_detail = clips->tone.bits <= DMD_COARSE_BITS,
                             .fps = clips->fps,
                             .start_ms = request->start_ms,
                             .duration_ms = request->duration_ms,
                             .sink = take_frame,
                             .sink_state = recorder};
    bool decoded = decoding.arena ? dmd_decode(&decoding, request->is_video) &&
                                        finish_recording(&decoding, recorder)
                                  : dmd_out_of_memory(decoding.diag);
    DMD_ARRAY_FREE(&recorder->frame_ends);
    dmd_arena_free(decoding.arena);
    return decoded;
}

/* The decision needs every frame, so a file that is to be redrawn is decoded a second time. */
static bool decode(dmd_clips *clips, const dmd_clip_request *request, dmd_clip *clip) {
    dmd_diag *diag = clips->context->diag;
    clip_recorder first = {.clips = clips, .request = request, .clip = clip};
    if (!dmd_tone_is_limited(&clips->tone) || request->threshold.given ||
        request->dither != DMD_DITHER_NONE) {
        return record_frames(&first);
    }
    first.reducer_arena = dmd_arena_new();
    clip_recorder second = first;
    bool decoded = first.reducer_arena ? record_frames(&first) : dmd_out_of_memory(diag);
    if (decoded && !dmd_reducer_decide(first.reducer, &second.redraws)) {
        decoded = dmd_out_of_memory(diag);
    }
    if (decoded && second.redraws) {
        clips->spool_bytes = clip->spool_offset;
        *clip = (dmd_clip){0};
        second.reducer = first.reducer;
        decoded = record_frames(&second);
    }
    dmd_arena_free(first.reducer_arena);
    return decoded;
}

static bool copy_clip(dmd_clips *clips, const dmd_clip *from, dmd_clip *clip) {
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
            return dmd_scratch_fault(context->diag, EIO);
        }
        if (!spool_frame(clips, clip)) {
            return false;
        }
    }
    clip->spool = clips->spool;
    return true;
}

/* All that a clip's frames depend on. */
static void make_cache_key(dmd_buffer *key, const dmd_clips *clips,
                           const dmd_clip_request *request) {
    const dmd_fit_box *fit = &request->fit;
    const dmd_tone *tone = &clips->tone;
    dmd_buffer_printf(key, "%d %a %u %d %u ", tone->curve.kind, tone->curve.exponent, tone->bits,
                      tone->one_color, clips->fps);
    dmd_buffer_printf(key, "%d %d %d %d %d %d %d %d %u %u ", fit->mode, fit->x.size, fit->x.halves,
                      fit->x.endless, fit->y.size, fit->y.halves, fit->y.endless, request->dither,
                      request->start_ms, request->duration_ms);
    if (dmd_tone_is_limited(tone) || request->threshold.given) {
        dmd_buffer_printf(key, "%d %d %d ", request->threshold.given, request->threshold.level,
                          request->behind.unknown);
        for (int i = 0; i < DMD_COLOR_CHANNELS; i++) {
            dmd_buffer_printf(key, "%d %u ", tone->lacks_led[i], request->behind.light.channels[i]);
        }
    }
    dmd_buffer_printf(key, "%d %u %s", request->is_video,
                      dmd_file_stamp(clips->context, 0, request->path), request->path);
}

static cached_clip *load_uncached(dmd_clips *clips, const dmd_clip_request *request,
                                  const dmd_buffer *key) {
    dmd_context *context = clips->context;
    cached_clip *entry = dmd_arena_alloc(context->arena, 1, sizeof *entry);
    if (!entry) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    const cached_clip *earlier =
        clips->earlier ? dmd_hash_table_get(&clips->earlier->cache, key->bytes, key->size) : NULL;
    size_t reported = dmdpack_diagnostics_count(context->diag);
    int64_t started_ns = dmd_os_utc_ns();
    dmd_file_note(context, request->path);
    const dmd_input *noted = context->inputs;
    bool loaded = earlier && earlier->reusable ? copy_clip(clips, &earlier->clip, &entry->clip)
                                               : decode(clips, request, &entry->clip);
    if (!loaded) {
        return NULL;
    }
    entry->reusable = dmdpack_diagnostics_count(context->diag) == reported &&
                      !dmd_file_saved_since(request->path, started_ns);
    for (const dmd_input *input = context->inputs; input != noted; input = input->next) {
        entry->reusable = entry->reusable && strcmp(input->path, request->path) == 0;
    }
    return entry;
}

const dmd_clip *dmd_clip_load(dmd_clips *clips, const dmd_clip_request *request) {
    dmd_buffer key = {0};
    make_cache_key(&key, clips, request);
    void **cached = key.failed ? NULL : dmd_hash_table_at(&clips->cache, key.bytes, key.size);
    if (!cached) {
        dmd_out_of_memory(clips->context->diag);
    } else if (!*cached) {
        *cached = load_uncached(clips, request, &key);
    }
    const cached_clip *entry = cached ? *cached : NULL;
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
    return dmd_os_read_at(clip->spool, clip->spool_offset + (uint64_t)frame * size, scratch,
                          size) == 0;
}
