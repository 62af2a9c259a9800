/* A fleet: one script, built once for each row of a table whose columns override its vars. */
#ifndef DMD_BUILD_FLEET_H
#define DMD_BUILD_FLEET_H

#include "build/build.h"
#include "media/csv.h"

typedef struct {
    dmd_table table;
    const char **folders, **images; /* for each row; NULL where none is asked for */
} dmd_fleet;

/* Reads the table at `path`, and fills each row's cells into the `folder` and `image` of `options`.
 * False after an error. */
bool dmd_fleet_read(dmd_context *context, const char *script, const char *path,
                    const dmd_build_options *options, dmd_fleet *out);

/* Builds all the signs, and replaces no file unless each one builds. The options' progress counts
 * signs. `bytes` gets the size of all their packs. */
bool dmd_fleet_build(dmd_context *context, const char *script, const dmd_fleet *fleet,
                     const dmd_build_options *options, uint64_t *bytes);

#endif
