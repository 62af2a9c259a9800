/* The public interface of dmdpack.h. Each call works in a context of its own, so that errors which
 * are already in the caller's list do not fail it. */
#include "dmdpack.h"

#include "pack/build.h"
#include "pack/summary.h"
#include "pack/verify.h"
#include "preview/export.h"

#include <stdlib.h>

struct dmdpack_options {
    dmd_build_options build;
};

struct dmdpack_preview {
    dmd_context context;
    dmd_pack_set packs;
    dmd_simulator *simulator;
    dmdpack_info info;
};

const char *dmdpack_version(void) {
    return DMDPACK_VERSION_STRING;
}

dmdpack_options *dmdpack_options_new(void) {
    return calloc(1, sizeof(dmdpack_options));
}

void dmdpack_options_free(dmdpack_options *options) {
    free(options);
}

void dmdpack_options_set_jobs(dmdpack_options *options, unsigned jobs) {
    options->build.jobs = jobs;
}

void dmdpack_options_set_strict(dmdpack_options *options, bool strict) {
    options->build.strict = strict;
}

void dmdpack_options_set_progress(dmdpack_options *options, dmdpack_progress progress,
                                  void *state) {
    options->build.progress = (dmd_progress){progress, state};
}

static bool begin(dmd_context *context, dmdpack_diagnostics *diagnostics) {
    return dmd_context_open(context) || (diagnostics && dmd_out_of_memory(diagnostics));
}

static void pass_on(const dmd_context *context, size_t first, dmdpack_diagnostics *diagnostics) {
    if (diagnostics) {
        dmd_diag_copy(diagnostics, context->diag, first);
    }
}

static bool compile(const char *script, dmd_build_target target, const char *folder,
                    const dmdpack_options *options, dmdpack_diagnostics *diagnostics) {
    dmd_context context;
    if (!begin(&context, diagnostics)) {
        return false;
    }
    dmd_build_options build = options ? options->build : (dmd_build_options){0};
    build.target = target;
    build.folder = folder;
    dmd_pack_set packs;
    bool built = dmd_build_script(&context, script, &build, &packs);
    pass_on(&context, 0, diagnostics);
    dmd_context_close(context);
    return built;
}

bool dmdpack_build(const char *script, const char *folder, const dmdpack_options *options,
                   dmdpack_diagnostics *diagnostics) {
    return compile(script, DMD_BUILD_CARD, folder, options, diagnostics);
}

bool dmdpack_check(const char *script, const dmdpack_options *options,
                   dmdpack_diagnostics *diagnostics) {
    return compile(script, DMD_BUILD_CHECK, NULL, options, diagnostics);
}

bool dmdpack_verify(const char *path, dmdpack_diagnostics *diagnostics) {
    dmd_context context;
    if (!begin(&context, diagnostics)) {
        return false;
    }
    dmd_pack_set packs;
    bool opened = dmd_pack_set_open(&context, path, &packs);
    bool sound = opened;
    for (size_t i = 0; opened && i < packs.count; i++) {
        sound &= dmd_pack_verify(&context, packs.packs[i]);
    }
    pass_on(&context, 0, diagnostics);
    dmd_context_close(context);
    return sound;
}

static bool start(dmdpack_preview *preview, const char *path, int64_t utc_seconds) {
    dmd_context *context = &preview->context;
    dmd_summary summary;
    if (utc_seconds < 0 || utc_seconds > UINT32_MAX) {
        return dmd_error(context->diag, (dmd_place){0}, "a board's clock runs from 1970 to 2105");
    }
    if (!dmd_open_or_build(context, path, &preview->packs) ||
        !dmd_summary_read(context, &preview->packs, &summary)) {
        return false;
    }
    const dmd_pack_facts *facts = &summary.facts;
    const dmd_simulation_options board = {.has_time = utc_seconds != DMDPACK_NO_TIME,
                                          .utc_s = (uint32_t)utc_seconds};
    preview->info = (dmdpack_info){facts->width, facts->height, facts->fps,
                                   facts->programs[0].ticks, summary.bytes};
    preview->simulator = dmd_simulator_open(context, &preview->packs, &board);
    return preview->simulator != NULL;
}

dmdpack_preview *dmdpack_preview_open(const char *path, int64_t utc_seconds,
                                      dmdpack_diagnostics *diagnostics) {
    dmd_context context;
    if (!begin(&context, diagnostics)) {
        return NULL;
    }
    dmdpack_preview *preview = dmd_arena_alloc(context.arena, 1, sizeof *preview);
    if (preview) {
        preview->context = context;
    }
    bool started = preview ? start(preview, path, utc_seconds) : dmd_out_of_memory(context.diag);
    pass_on(&context, 0, diagnostics);
    if (!preview || !started) {
        dmd_context_close(context);
        return NULL;
    }
    return preview;
}

void dmdpack_preview_close(dmdpack_preview *preview) {
    if (preview) {
        dmd_context_close(preview->context);
    }
}

const dmdpack_info *dmdpack_preview_info(const dmdpack_preview *preview) {
    return &preview->info;
}

const uint8_t *dmdpack_preview_frame(dmdpack_preview *preview, uint32_t frame,
                                     dmdpack_diagnostics *diagnostics) {
    size_t known = dmdpack_diagnostics_count(preview->context.diag);
    bool shown = dmd_go_to_sound_frame(preview->simulator, frame, preview->context.diag,
                                       preview->packs.packs[0]->path);
    pass_on(&preview->context, known, diagnostics);
    return shown ? dmd_simulator_plain(preview->simulator) : NULL;
}
