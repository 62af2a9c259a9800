/* From a checked sign to a plan. */
#include "build/plan.h"

#include "base/numbers.h"
#include "pack/writer.h"
#include "platform/workers.h"

/* Each thread has a canvas, about five more for effects, and a batch of frames. On a very large
 * wall, fewer threads keep all that within this much. */
#define THREADS_MEMORY_BYTES ((size_t)512 * 1024 * 1024)
/* A batch is long enough that handing it in costs little, and small enough to stay in the cache. */
#define BATCH_BYTES ((size_t)384 * 1024)

static size_t thread_count(const dmd_plan *plan, size_t jobs) {
    const dmd_wall *wall = plan->wall;
    size_t samples = (size_t)wall->width * (size_t)wall->height * DMD_COLOR_CHANNELS +
                     plan->scene->scratch_samples;
    size_t each = samples * sizeof(uint16_t) + 2 * wall->tile_count * wall->drive.frame_bytes;
    size_t max = dmd_min_size(THREADS_MEMORY_BYTES / each + 1, DMD_MAX_WORKERS);
    return dmd_min_size(jobs > 0 ? jobs : dmd_core_count(), max);
}

static bool make_batches(dmd_plan *plan) {
    dmd_arena *arena = plan->context->arena;
    const dmd_wall *wall = plan->wall;
    uint32_t frame_bytes = wall->drive.frame_bytes;
    size_t fitting = BATCH_BYTES / (wall->tile_count * frame_bytes);
    plan->batch_frames = (size_t)dmd_clamp((int32_t)fitting, 1, DMD_MAX_BATCH_FRAMES);
    size_t records = plan->batch_frames * wall->tile_count;
    plan->batches = dmd_arena_alloc(arena, plan->jobs, sizeof *plan->batches);
    for (size_t i = 0; plan->batches && i < plan->jobs; i++) {
        dmd_batch *batch = &plan->batches[i];
        dmd_canvas_new(arena, wall->width, wall->height, false, &batch->canvas);
        batch->draw_scratch =
            dmd_arena_alloc(arena, plan->scene->scratch_samples, sizeof(uint16_t));
        batch->pack_scratch = dmd_arena_alloc(arena, dmd_packer_scratch_bytes(plan->packers[0]), 1);
        batch->encode_scratch = dmd_arena_alloc(arena, dmd_encode_scratch_bytes(frame_bytes), 1);
        batch->records = dmd_arena_alloc(arena, records, sizeof *batch->records);
        batch->frames = dmd_arena_alloc(arena, records, frame_bytes);
    }
    return !dmd_arena_exhausted(arena);
}

bool dmd_plan_make(dmd_context *context, const dmd_sign *sign, size_t jobs, dmd_plan *out) {
    dmd_schedule *schedule = dmd_schedule_new(context, sign);
    if (!schedule) {
        return false;
    }
    sign = schedule->lineups.sign;
    *out = (dmd_plan){.context = context,
                      .sign = sign,
                      .wall = sign->display.wall,
                      .schedule = schedule,
                      .scene = dmd_scene_new(context, sign)};
    if (!out->scene) {
        dmd_live_compile(context, schedule, NULL, NULL, &out->live);
        return false;
    }
    out->jobs = thread_count(out, jobs);
    out->packers = dmd_arena_alloc(context->arena, out->wall->tile_count, sizeof(dmd_packer *));
    for (size_t tile = 0; out->packers && tile < out->wall->tile_count; tile++) {
        out->packers[tile] = dmd_packer_new(context->arena, out->wall, tile);
    }
    return !dmd_arena_exhausted(context->arena) &&
           dmd_live_compile(context, schedule, out->scene, out->packers, &out->live) &&
           make_batches(out) && dmd_power_plan(out);
}

static bool take_batch(void *shared, void *worker) {
    dmd_pass *pass = shared;
    dmd_batch *batch = worker;
    batch->count = dmd_scene_list_frames(pass->plan->scene, &pass->next_tick, batch->infos,
                                         pass->plan->batch_frames);
    return batch->count > 0;
}

bool dmd_pass_run(dmd_pass *pass, void (*work)(void *pass, void *batch),
                  bool (*hand_in)(void *pass, void *batch)) {
    pass->next_tick = 0;
    return dmd_work_run(&(dmd_work){pass, take_batch, work, hand_in}, pass->plan->batches,
                        sizeof(dmd_batch), pass->plan->jobs);
}

void dmd_batch_draw(const dmd_plan *plan, dmd_batch *batch, const dmd_frame_info *info,
                    bool alone) {
    batch->failed |= !dmd_scene_draw(plan->scene, info, alone, batch->draw_scratch, &batch->canvas);
}

bool dmd_batch_check(const dmd_plan *plan, const dmd_batch *batch) {
    return !batch->failed || dmd_error(plan->context->diag, plan->sign->place,
                                       "cannot read a decoded frame back from its temporary file");
}
