/* The whole build: from a sign to its packs. */
#ifndef DMD_BUILD_BUILD_H
#define DMD_BUILD_BUILD_H

#include "base/file.h"
#include "build/frames.h"
#include "pack/set.h"

typedef enum {
    DMD_BUILD_CHECK,   /* do all the work, and write nothing */
    DMD_BUILD_SCRATCH, /* into nameless files that last as long as the context */
    DMD_BUILD_CARD,    /* into `folder` */
} dmd_build_target;

typedef struct {
    dmd_build_target target;
    const char *folder;
    const char *image, *depfile; /* to write with the packs in a folder; or NULL */
    bool strict;                 /* a warning fails the build */
    size_t jobs;                 /* 0 for one thread on each core */
    dmd_progress progress;
    const dmd_board_profile **player; /* gets the one that a script names; or NULL */
    dmd_names *values;                /* gets the names of the sign's values; or NULL */
    dmd_names *staged; /* if not NULL, a card's files are only staged: see base/output.h */
} dmd_build_options;

/* False, with an error, if the options are strict and there has been a warning. */
bool dmd_passes_strictness(dmd_diag *diag, const dmd_build_options *options);

/* `packs` gets the open packs, or none for DMD_BUILD_CHECK. It fails if the context has any error,
 * and then none of its outputs has changed. */
bool dmd_build(dmd_context *context, const dmd_sign *sign, const dmd_build_options *options,
               dmd_pack_set *packs);

/* The same for the script at `path`. */
bool dmd_build_script(dmd_context *context, const char *path, const dmd_build_options *options,
                      dmd_pack_set *packs);

/* Opens and fills an output with a rule, for make or ninja, that makes the targets depend on
 * each of the context's inputs. */
bool dmd_depfile_write(dmd_context *context, const char *path, dmd_names targets);

/* Fills in the sections of one tile's setup, which are known before its frames. They live in
 * `arena`. False when that is exhausted. */
bool dmd_sections_make(const dmd_plan *plan, size_t tile, dmd_arena *arena,
                       dmd_writer_setup *setup);

#endif
