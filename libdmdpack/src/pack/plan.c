/* From a checked sign to a plan. */
#include "pack/plan.h"

#include "base/workers.h"
#include "pack/power.h"

/* Each thread has a canvas, about five more for effects, and a batch of frames. On a very large
 * wall, fewer threads keep all that within this much. */
#define THREADS_MEMORY_BYTES ((size_t)512 * 1024 * 1024)

static size_t thread_count(const dmd_plan *plan, size_t jobs) {
    const dmd_wall *wall = plan->wall;
    size_t samples = (size_t)wall->width * (size_t)wall->height * DMD_COLOR_CHANNELS +
                     plan->scene->scratch_samples;
    size_t each = samples * sizeof(uint16_t) + 2 * wall->tile_count * wall->drive.frame_bytes;
    size_t most = THREADS_MEMORY_BYTES / each + 1;
    jobs = jobs > 0 ? jobs : dmd_core_count();
    jobs = jobs < most ? jobs : most;
    return jobs < DMD_MAX_WORKERS ? jobs : DMD_MAX_WORKERS;
}

bool dmd_plan_make(dmd_context *context, const dmd_sign *sign, size_t jobs, dmd_plan *out) {
    *out = (dmd_plan){.context = context,
                      .sign = sign,
                      .wall = sign->display.wall,
                      .scene = dmd_scene_new(context, sign)};
    if (!out->scene) {
        dmd_live_compile(context, sign, NULL, NULL, &out->live);
        return false;
    }
    out->jobs = thread_count(out, jobs);
    out->packers = dmd_arena_alloc(context->arena, out->wall->tile_count, sizeof(dmd_packer *));
    for (size_t tile = 0; out->packers && tile < out->wall->tile_count; tile++) {
        out->packers[tile] = dmd_packer_new(context->arena, out->wall, tile);
    }
    if (dmd_arena_exhausted(context->arena)) {
        return dmd_out_of_memory(context->diag);
    }
    return dmd_live_compile(context, sign, out->scene, out->packers, &out->live) &&
           dmd_power_plan(out);
}

bool dmd_easel_new(const dmd_plan *plan, dmd_easel *out) {
    dmd_arena *arena = plan->context->arena;
    out->draw_scratch = dmd_arena_alloc(arena, plan->scene->scratch_samples, sizeof(uint16_t));
    out->pack_scratch = dmd_arena_alloc(arena, dmd_packer_scratch_bytes(plan->packers[0]), 1);
    return (out->draw_scratch && out->pack_scratch &&
            dmd_canvas_new(arena, plan->wall->width, plan->wall->height, false, &out->canvas)) ||
           dmd_out_of_memory(plan->context->diag);
}

bool dmd_plan_draw_failed(const dmd_plan *plan) {
    return dmd_error(plan->context->diag, plan->sign->place,
                     "cannot read a decoded frame back from its temporary file");
}
