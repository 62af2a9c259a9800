/* The whole build: from a sign to its packs. */
#ifndef DMD_PACK_BUILD_H
#define DMD_PACK_BUILD_H

#include "pack/frames.h"
#include "pack/reader.h"

typedef enum {
    DMD_BUILD_CHECK,   /* do all the work, and write nothing */
    DMD_BUILD_SCRATCH, /* into nameless files that last as long as the context */
    DMD_BUILD_CARD,    /* into `folder` */
} dmd_build_target;

typedef struct {
    dmd_build_target target;
    const char *folder;
    bool strict; /* a warning fails the build */
    size_t jobs; /* 0 for one thread on each core */
    dmd_progress progress;
} dmd_build_options;

/* `packs` gets the open packs, or none for DMD_BUILD_CHECK. It fails if the context has any error,
 * and then no pack in the folder has changed. */
bool dmd_build(dmd_context *context, const dmd_sign *sign, const dmd_build_options *options,
               dmd_pack_set *packs);

/* The same for the script at `path`. */
bool dmd_build_script(dmd_context *context, const char *path, const dmd_build_options *options,
                      dmd_pack_set *packs);

/* Opens a pack or a card's folder, or else builds a script into scratch files. */
bool dmd_open_or_build(dmd_context *context, const char *path, dmd_pack_set *packs);

#endif
