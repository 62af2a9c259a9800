/* The order of a build's steps. Nothing replaces a pack until every pack is whole and checked. */
#include "pack/build.h"

#include "base/output.h"
#include "base/temporary.h"
#include "pack/board.h"
#include "pack/sections.h"
#include "pack/verify.h"

#include <unistd.h>

typedef struct {
    dmd_plan plan;
    const dmd_build_options *options;
    size_t tiles;
    dmd_writer **writers;
    dmd_output **outputs;  /* for a card */
    dmd_pack_file **packs; /* with only their paths and descriptors until they are written */
} build;

static bool suits_player(const dmd_plan *plan, const dmd_figures *figures) {
    const dmd_display *display = &plan->sign->display;
    if (display->player == DMD_PLAYER_ANY) {
        return true;
    }
    const dmd_board_kind *board =
        &dmd_board_kinds[display->player == DMD_PLAYER_UNO ? DMD_BOARD_UNO : DMD_BOARD_PICO];
    dmd_demand demand = {
        .drive = &plan->wall->drive,
        .panels = (uint32_t)plan->wall->tiles[0].panel_count,
        .tile_count = (uint32_t)plan->wall->tile_count,
        .fps = plan->scene->fps,
        .peak_bytes_per_s = figures->peak_bytes_per_s,
        .peak_frames_per_s = figures->peak_frames_per_s,
        .most_patches = figures->most_patches,
        .value_count = figures->value_count,
        .peak_patches_per_s = figures->peak_patches_per_s,
        .peak_patch_bytes_per_s = figures->peak_patch_bytes_per_s,
    };
    dmd_verdict verdict = board->judge(&demand);
    return verdict.plays ||
           dmd_error(plan->context->diag, display->player_place, "the %s cannot play this sign: %s",
                     board->title, verdict.remark);
}

static bool passes_strictness(const build *job) {
    dmd_diag *diag = job->plan.context->diag;
    return !job->options->strict || dmd_warning_count(diag) == 0 ||
           dmd_error(diag, (dmd_place){0}, "a strict build fails on warnings");
}

static const char *pack_path(const build *job, size_t tile) {
    dmd_arena *arena = job->plan.context->arena;
    const dmd_tile *where = &job->plan.wall->tiles[tile];
    const char *folder = job->options->folder;
    if (job->tiles > 1) {
        folder = dmd_tile_folder(arena, folder, where->column, where->row);
    }
    return folder ? dmd_path_join(arena, folder, DMD_PACK_NAME) : NULL;
}

static bool look_over_folder(const build *job) {
    dmd_context *context = job->plan.context;
    if (job->options->target != DMD_BUILD_CARD) {
        return true;
    }
    const char **paths = dmd_arena_alloc(context->arena, job->tiles, sizeof *paths);
    for (size_t tile = 0; paths && tile < job->tiles; tile++) {
        paths[tile] = pack_path(job, tile);
    }
    if (dmd_arena_exhausted(context->arena)) {
        return dmd_out_of_memory(context->diag);
    }
    dmd_warn_of_leftovers(context, job->options->folder, paths, job->tiles);
    return true;
}

static bool open_destination(build *job, size_t tile, dmd_writer_setup *setup) {
    dmd_context *context = job->plan.context;
    setup->descriptor = -1;
    setup->path =
        job->options->target == DMD_BUILD_CARD ? pack_path(job, tile) : "the temporary pack";
    if (!setup->path) {
        return dmd_out_of_memory(context->diag);
    }
    if (job->options->target == DMD_BUILD_CHECK) {
        return true;
    }
    if (job->options->target == DMD_BUILD_CARD) {
        job->outputs[tile] = dmd_output_open(setup->path, context->diag);
        setup->descriptor =
            job->outputs[tile] ? dmd_output_share(job->outputs[tile], context->diag) : -1;
    } else {
        setup->descriptor = dmd_temporary_file(context->diag);
    }
    job->packs[tile] =
        setup->descriptor < 0 ? NULL : dmd_pack_adopt(context, setup->path, setup->descriptor);
    return job->packs[tile] != NULL;
}

static bool open_writer(build *job, size_t tile) {
    const dmd_plan *plan = &job->plan;
    dmd_writer_setup setup = {.place = plan->sign->place,
                              .fps = plan->scene->fps,
                              .program_count = plan->scene->sign->program_count,
                              .figures = {.most_patches = plan->live.most_patches,
                                          .value_count = plan->live.value_count,
                                          .highest_input = plan->live.highest_input}};
    dmd_arena *arena = dmd_arena_new();
    if (!arena) {
        return dmd_out_of_memory(plan->context->diag);
    }
    if (dmd_sections_make(plan, tile, arena, &setup) && open_destination(job, tile, &setup)) {
        job->writers[tile] = dmd_writer_new(plan->context, &setup);
    }
    dmd_arena_free(arena);
    return job->writers[tile] != NULL;
}

static bool finish_pack(const build *job, size_t tile) {
    dmd_context *context = job->plan.context;
    dmd_output *output = job->outputs[tile];
    dmd_figures figures;
    if (!dmd_writer_finish(job->writers[tile], &figures) || !suits_player(&job->plan, &figures) ||
        (output && !dmd_output_sync(output, context->diag)) ||
        (job->packs[tile] && !dmd_pack_read_head(job->packs[tile], context->diag))) {
        return false;
    }
    /* A worn or fake card accepts writes and then gives back something else. */
    return !output || !dmd_output_forget_cache(output) ||
           dmd_pack_verify(context, job->packs[tile]);
}

static bool write_packs(build *job) {
    bool good = true;
    for (size_t tile = 0; good && tile < job->tiles; tile++) {
        good = open_writer(job, tile);
    }
    good = good && dmd_frames_write(&job->plan, job->writers, job->options->progress);
    for (size_t tile = 0; good && tile < job->tiles; tile++) {
        good = finish_pack(job, tile);
    }
    for (size_t tile = 0; tile < job->tiles; tile++) {
        good = good && (!job->outputs[tile] ||
                        dmd_output_commit(job->outputs[tile], job->plan.context->diag));
        dmd_output_close(job->outputs[tile]);
    }
    return good;
}

bool dmd_build(dmd_context *context, const dmd_sign *sign, const dmd_build_options *options,
               dmd_pack_set *packs) {
    build job = {.options = options};
    *packs = (dmd_pack_set){0};
    if (!dmd_plan_make(context, sign, options->jobs, &job.plan) ||
        !suits_player(&job.plan, &(dmd_figures){0}) || !dmd_frames_may_fit(&job.plan)) {
        return false;
    }
    job.tiles = job.plan.wall->tile_count;
    job.writers = dmd_arena_alloc(context->arena, job.tiles, sizeof(dmd_writer *));
    job.outputs = dmd_arena_alloc(context->arena, job.tiles, sizeof(dmd_output *));
    job.packs = dmd_arena_alloc(context->arena, job.tiles, sizeof(dmd_pack_file *));
    if (!job.writers || !job.outputs || !job.packs) {
        return dmd_out_of_memory(context->diag);
    }
    if (!look_over_folder(&job) || !passes_strictness(&job) || !write_packs(&job)) {
        return false;
    }
    if (options->target != DMD_BUILD_CHECK) {
        *packs = (dmd_pack_set){(const dmd_pack_file **)job.packs, job.tiles};
    }
    return true;
}

bool dmd_build_script(dmd_context *context, const char *path, const dmd_build_options *options,
                      dmd_pack_set *packs) {
    size_t earlier = dmdpack_diagnostics_count(context->diag);
    const dmd_sign *sign = dmd_sign_load(context, path);
    if (dmd_arena_exhausted(context->arena)) {
        return dmd_out_of_memory(context->diag);
    }
    bool built = sign && dmd_build(context, sign, options, packs);
    dmd_diag_sort(context->diag, earlier);
    return built;
}

bool dmd_open_or_build(dmd_context *context, const char *path, dmd_pack_set *packs) {
    const dmd_build_options options = {.target = DMD_BUILD_SCRATCH};
    return dmd_is_pack(context->arena, path) ? dmd_pack_set_open(context, path, packs)
                                             : dmd_build_script(context, path, &options, packs);
}
