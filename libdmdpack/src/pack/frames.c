/* The pipeline: draw, pack, encode and checksum in batches, then write. */
#include "pack/frames.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "base/workers.h"
#include "pack/encode.h"
#include "pack/power.h"

/* A batch is long enough that handing it in costs little, and small enough to stay in the cache. */
#define BATCH_BYTES ((size_t)384 * 1024)
#define MAX_BATCH_FRAMES 64U

/* Sampling for size is held to about a quarter of a second's work. */
#define MAX_SAMPLES 128U
#define SAMPLED_PIXELS (32U * DMD_MIB)
#define LEAST_CHANGING_SAMPLES 4U
#define SURE_EXCESS 1.25

typedef struct {
    const dmd_plan *plan;
    dmd_writer *const *writers;
    dmd_progress progress;
    size_t batch_frames;
    uint32_t next_tick;
} pipeline;

typedef struct {
    dmd_easel easel;
    void *encode_scratch;
    dmd_scene_moment moments[MAX_BATCH_FRAMES];
    size_t count;
    dmd_record *records; /* for each moment, one for each tile */
    uint8_t *frames;     /* what those point into */
    bool failed;
} batch;

static bool batch_new(const dmd_plan *plan, size_t frames, batch *out) {
    dmd_arena *arena = plan->context->arena;
    uint32_t frame_bytes = plan->wall->drive.frame_bytes;
    out->encode_scratch = dmd_arena_alloc(arena, dmd_encode_scratch_bytes(frame_bytes), 1);
    out->records = dmd_arena_alloc(arena, frames * plan->wall->tile_count, sizeof *out->records);
    out->frames = dmd_arena_alloc(arena, frames * plan->wall->tile_count, frame_bytes);
    if (!out->encode_scratch || !out->records || !out->frames) {
        return dmd_out_of_memory(plan->context->diag);
    }
    return dmd_easel_new(plan, &out->easel);
}

static bool take_batch(void *shared, void *worker) {
    pipeline *line = shared;
    batch *own = worker;
    own->count =
        dmd_scene_moments(line->plan->scene, &line->next_tick, own->moments, line->batch_frames);
    return own->count > 0;
}

static dmd_record record_for(const dmd_plan *plan, const dmd_scene_moment *moment,
                             const dmd_canvas *canvas) {
    const dmd_scene_page *page = &plan->scene->pages[moment->page];
    dmd_field_cost fields = dmd_live_cost(&plan->live, page->first_field, moment->field_mask);
    return (dmd_record){
        .start_tick = moment->tick,
        .hold_ticks = moment->hold_ticks,
        .program = page->program,
        .flags =
            (moment->rest ? DMD_RECORD_REST : 0) | (fields.solid ? DMD_RECORD_SOLID_FIELDS : 0),
        .dim = plan->page_dims[moment->page],
        .first_field = (uint16_t)(moment->field_mask ? page->first_field : 0),
        .field_mask = moment->field_mask,
        .current_ma = dmd_power_ma(plan, moment, canvas),
        .patches = fields.patches,
        .patch_bytes = fields.patch_bytes,
        .in_menu = page->program >= plan->sign->program_count,
    };
}

static void build_batch(void *shared, void *worker) {
    const dmd_plan *plan = ((const pipeline *)shared)->plan;
    batch *own = worker;
    const dmd_easel *easel = &own->easel;
    dmd_record *record = own->records;
    uint8_t *frame = own->frames;
    for (size_t i = 0; i < own->count; i++) {
        own->failed |= !dmd_scene_draw(plan->scene, &own->moments[i], false, easel->draw_scratch,
                                       &easel->canvas);
        dmd_record common = record_for(plan, &own->moments[i], &easel->canvas);
        for (size_t tile = 0; tile < plan->wall->tile_count; tile++, record++) {
            *record = common;
            dmd_packer_pack(plan->packers[tile], &easel->canvas, easel->pack_scratch, frame);
            dmd_encode_frame(frame, &plan->wall->drive, own->encode_scratch, record);
            frame += record->stored_bytes;
        }
    }
}

static bool write_batch(void *shared, void *worker) {
    const pipeline *line = shared;
    const batch *own = worker;
    size_t tiles = line->plan->wall->tile_count;
    if (own->failed) {
        return dmd_plan_draw_failed(line->plan);
    }
    for (size_t i = 0; i < own->count * tiles; i++) {
        if (!dmd_writer_add(line->writers[i % tiles], &own->records[i])) {
            return false;
        }
    }
    const dmd_scene_moment *last = &own->moments[own->count - 1];
    return !line->progress.report ||
           line->progress.report(line->progress.state, last->tick + last->hold_ticks,
                                 line->plan->scene->ticks) ||
           dmd_error(line->plan->context->diag, (dmd_place){0}, "the build was stopped");
}

bool dmd_frames_write(const dmd_plan *plan, dmd_writer *const *writers, dmd_progress progress) {
    size_t fitting = BATCH_BYTES / (plan->wall->tile_count * plan->wall->drive.frame_bytes);
    pipeline line = {plan, writers, progress,
                     (size_t)dmd_clamp((int32_t)fitting, 1, MAX_BATCH_FRAMES), 0};
    batch *crew = dmd_arena_alloc(plan->context->arena, plan->jobs, sizeof *crew);
    if (!crew) {
        return dmd_out_of_memory(plan->context->diag);
    }
    for (size_t i = 0; i < plan->jobs; i++) {
        if (!batch_new(plan, line.batch_frames, &crew[i])) {
            return false;
        }
    }
    const dmd_work work = {&line, take_batch, build_batch, write_batch};
    return dmd_work_run(&work, crew, sizeof *crew, plan->jobs);
}

/* A tick costs a record if it differs from the one before, so the mean cost of evenly spread ticks
 * estimates that of all. The first tile stands for the others. */
bool dmd_frames_may_fit(const dmd_plan *plan) {
    const dmd_scene *scene = plan->scene;
    uint64_t most_per_tick =
        DMD_RECORD_BYTES + DMD_INDEX_BYTES + (uint64_t)plan->wall->drive.frame_bytes;
    batch pair = {.count = 2};
    if (most_per_tick * scene->ticks <= DMD_MAX_PACK_BYTES) {
        return true;
    }
    if (!batch_new(plan, pair.count, &pair)) {
        return false;
    }
    pipeline line = {.plan = plan};
    int32_t affordable = (int32_t)SAMPLED_PIXELS / (scene->width * scene->height);
    uint32_t samples =
        (uint32_t)dmd_clamp(affordable, 1, dmd_min(MAX_SAMPLES, (int32_t)scene->ticks - 1));
    uint32_t stride = (scene->ticks - 1) / samples;
    uint32_t changing = 0;
    double bytes = 0;
    for (uint32_t i = 0; i < samples; i++) {
        uint32_t tick = i * stride + dmd_hash32(i) % stride;
        pair.moments[0] = dmd_scene_at(scene, tick);
        pair.moments[1] = dmd_scene_at(scene, tick + 1);
        build_batch(&line, &pair);
        const dmd_record *second = &pair.records[plan->wall->tile_count];
        if (second->crc != pair.records[0].crc) {
            changing++;
            bytes += (double)stride * (DMD_RECORD_BYTES + DMD_INDEX_BYTES + second->stored_bytes);
        }
    }
    /* The fewer samples changed, the less sure the estimate is. */
    double margin = SURE_EXCESS + (double)LEAST_CHANGING_SAMPLES * (samples - changing) / samples;
    return changing < LEAST_CHANGING_SAMPLES || bytes <= margin * DMD_MAX_PACK_BYTES ||
           dmd_pack_too_large(plan->context->diag, plan->sign->place);
}
