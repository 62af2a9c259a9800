/* The order of a build's steps. Nothing is replaced until every output is whole and checked. */
#include "build/build.h"

#include "base/output.h"
#include "board/board.h"
#include "card/image.h"
#include "pack/set.h"

#include <string.h>
#include <strings.h>

typedef struct {
    dmd_plan plan;
    const dmd_build_options *options;
    size_t tiles;
    dmd_writer **writers;
    const char **paths;
    dmd_output **outputs;  /* for a card */
    dmd_pack_file **packs; /* with only their paths and files until they are written */
    dmd_feature_set features;
    dmd_message_load messages;
} build;

static bool suits_player(const build *job, const dmd_figures *figures, uint32_t pack_bytes) {
    const dmd_plan *plan = &job->plan;
    const dmd_display *display = &plan->sign->display;
    if (display->player == NULL) {
        return true;
    }
    dmd_demand demand = dmd_wall_demand(plan->wall);
    demand.figures = *figures;
    demand.pack_bytes = pack_bytes;
    demand.features = job->features;
    demand.timer_count = (uint32_t)plan->live.definitions.timer_count;
    demand.messages = job->messages;
    dmd_verdict verdict = dmd_board_judge(display->player, demand);
    return verdict.plays ||
           dmd_error(plan->context->diag, display->player_place, "the %s cannot play this sign: %s",
                     display->player->title, verdict.remark);
}

bool dmd_passes_strictness(dmd_diag *diag, const dmd_build_options *options) {
    return !options->strict || dmd_warning_count(diag) == 0 ||
           dmd_error(diag, (dmd_place){0}, "a strict build fails on warnings");
}

/* As in "-o E:\SIGN.DMD", which leaves a card that does not play. */
static void warn_if_named_as_pack(dmd_context *context, const char *folder) {
    const char *dot = strrchr(folder, '.');
    if (dot && strcasecmp(dot, ".dmd") == 0) {
        const dmd_source file = {.path = folder};
        dmd_warning(context->diag, (dmd_place){.source = &file},
                    "this is taken as a folder to put " DMD_PACK_NAME
                    " in, not as the pack's name");
        dmd_hint(context->diag, "give only the card or the folder");
    }
}

static bool name_packs(const build *job) {
    dmd_context *context = job->plan.context;
    bool on_card = job->options->target == DMD_BUILD_CARD;
    for (size_t tile = 0; tile < job->tiles; tile++) {
        const dmd_tile *where = &job->plan.wall->tiles[tile];
        const char *folder = on_card ? job->options->folder : "";
        if (job->tiles > 1) {
            folder = dmd_tile_folder(context->arena, folder, where->column, where->row);
        }
        const char *name = on_card ? DMD_PACK_NAME : "the temporary pack";
        job->paths[tile] = folder ? dmd_path_join(context->arena, folder, name) : NULL;
        if (!job->paths[tile]) {
            return false;
        }
    }
    if (on_card) {
        warn_if_named_as_pack(context, job->options->folder);
        dmd_warn_of_leftovers(context, job->options->folder, job->paths, job->tiles);
    }
    return true;
}

static bool open_destination(build *job, size_t tile, dmd_writer_setup *setup) {
    dmd_context *context = job->plan.context;
    setup->path = job->paths[tile];
    if (job->options->target == DMD_BUILD_CHECK) {
        return true;
    }
    const char *name = setup->path;
    if (job->options->target == DMD_BUILD_CARD) {
        job->outputs[tile] = dmd_output_open(context, setup->path);
        setup->file = job->outputs[tile] ? dmd_output_file(job->outputs[tile]) : NULL;
    } else {
        setup->file = dmd_scratch_file(context);
        /* Its user knows it only as the script. But a tile is known by its folder. */
        const dmd_source *script = job->plan.sign->place.source;
        name = script && job->tiles == 1 ? script->path : name;
    }
    job->packs[tile] = setup->file ? dmd_pack_adopt(context, name, setup->file) : NULL;
    return job->packs[tile] != NULL;
}

static bool open_writer(build *job, size_t tile) {
    const dmd_plan *plan = &job->plan;
    dmd_writer_setup setup = {.place = plan->sign->place,
                              .is_tile = job->tiles > 1,
                              .fps = plan->scene->fps,
                              .frame_bytes = plan->wall->drive.frame_bytes,
                              .program_count = plan->scene->sign->program_count,
                              .marks = plan->schedule->playlists.start_ticks.items,
                              .mark_count = plan->schedule->playlists.start_ticks.count,
                              .figures = {.max_patches = plan->live.max_patches,
                                          .value_count = plan->live.value_count,
                                          .highest_input = plan->live.highest_input}};
    dmd_context scratch = dmd_subcontext_open(plan->context->diag);
    if (dmd_sections_make(plan, tile, scratch.arena, &setup) &&
        open_destination(job, tile, &setup)) {
        job->writers[tile] = dmd_writer_new(plan->context, &setup);
    }
    for (size_t i = 0; i < setup.section_count; i++) {
        job->features |= dmd_features_of_section(setup.sections[i].type);
    }
    const uint8_t *messages = plan->live.messages[tile].bytes;
    if (messages) {
        dmd_message_load_raise(&job->messages,
                               (const void *)(messages + DMD_MESSAGES_PREFIX_BYTES));
    }
    return dmd_subcontext_close(&scratch, job->writers[tile] != NULL);
}

/* A playlist says where its runs' frames are, which is known only once they are written. */
static bool link_playlists(const build *job, size_t tile) {
    const dmd_playlists *playlists = &job->plan.schedule->playlists;
    if (playlists->blocks.size == 0) {
        return true;
    }
    uint8_t *live = (uint8_t *)job->plan.live.sections[tile].bytes;
    dmd_playlists_link(playlists, dmd_writer_marked_offsets(job->writers[tile]),
                       live + DMD_LIVE_HEADER_BLOCK_BYTES);
    return dmd_writer_replace(job->writers[tile], DMD_SECTION_LIVE, live);
}

static bool finish_pack(const build *job, size_t tile, uint32_t hash) {
    dmd_context *context = job->plan.context;
    dmd_output *output = job->outputs[tile];
    dmd_pack_file *pack = job->packs[tile];
    dmd_figures figures;
    if (!link_playlists(job, tile) || !dmd_writer_finish(job->writers[tile], hash, &figures) ||
        !suits_player(job, &figures, dmd_writer_size(job->writers[tile])) ||
        (output && !dmd_output_sync(output, context->diag)) ||
        (pack && !dmd_pack_read_head(pack, context->diag))) {
        return false;
    }
    /* A worn or fake card accepts writes and then gives back something else. */
    return !pack || !output || !dmd_os_forget_cache(pack->file) || dmd_pack_verify(context, pack);
}

static bool write_depfile(const build *job) {
    dmd_context *context = job->plan.context;
    dmd_names targets = {0};
    for (size_t i = 0; i < (job->options->image ? 2 : 1) * job->tiles; i++) {
        const dmd_pack_file *pack = job->packs[i % job->tiles];
        DMD_ARRAY_ADD_IN(&targets, context->arena, i < job->tiles ? pack->path : pack->image_path);
    }
    return dmd_depfile_write(context, job->options->depfile, targets);
}

static bool write_packs(build *job) {
    bool good = true;
    for (size_t tile = 0; good && tile < job->tiles; tile++) {
        good = open_writer(job, tile);
    }
    good = good && dmd_frames_write(&job->plan, job->writers, job->options->progress);
    uint32_t hash = 0;
    for (size_t tile = 0; good && tile < job->tiles; tile++) {
        good = dmd_writer_end_frames(job->writers[tile], &hash);
    }
    for (size_t tile = 0; good && tile < job->tiles; tile++) {
        good = finish_pack(job, tile, hash);
    }
    if (good && job->options->target == DMD_BUILD_CARD) {
        dmd_context *context = job->plan.context;
        const dmd_build_options *options = job->options;
        good = (!options->image ||
                dmd_card_images_write(context, options->image, job->packs, job->tiles)) &&
               (!options->depfile || write_depfile(job)) &&
               (options->staged ? dmd_outputs_stage(context, options->staged)
                                : dmd_outputs_commit(context));
    }
    return good;
}

bool dmd_build(dmd_context *context, const dmd_sign *sign, const dmd_build_options *options,
               dmd_pack_set *packs) {
    build job = {.options = options};
    *packs = (dmd_pack_set){0};
    if (!dmd_plan_make(context, sign, options->jobs, &job.plan) ||
        !suits_player(&job, &(dmd_figures){0}, 0) || !dmd_frames_may_fit(&job.plan)) {
        return false;
    }
    if (options->values) {
        dmd_values_list(&job.plan.live.definitions, context->arena, options->values);
    }
    job.tiles = job.plan.wall->tile_count;
    job.writers = dmd_arena_alloc(context->arena, job.tiles, sizeof(dmd_writer *));
    job.paths = dmd_arena_alloc(context->arena, job.tiles, sizeof(char *));
    job.outputs = dmd_arena_alloc(context->arena, job.tiles, sizeof(dmd_output *));
    job.packs = dmd_arena_alloc(context->arena, job.tiles, sizeof(dmd_pack_file *));
    if (dmd_arena_exhausted(context->arena) || !name_packs(&job) ||
        !dmd_passes_strictness(context->diag, options) || !write_packs(&job)) {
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
    if (sign && options->player) {
        *options->player = sign->display.player;
    }
    bool built = sign && dmd_build(context, sign, options, packs);
    dmd_diag_sort(context->diag, earlier);
    return built;
}
