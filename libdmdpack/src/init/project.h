/* The files that start a project: a first script or a test card, the schemas, a CI workflow. */
#ifndef DMD_INIT_PROJECT_H
#define DMD_INIT_PROJECT_H

#include "base/context.h"

#define DMD_PROJECT_MAX_FILES 4

typedef struct {
    const char *folder;
    /* The keys of `display`, each NULL where it was not given. A path starts from the current
     * folder. */
    const char *panel, *grid, *wiring, *start;
    bool test_card;
    bool workflow;
} dmd_project_request;

typedef struct {
    const char *paths[DMD_PROJECT_MAX_FILES];
    size_t count;
    const char *script; /* the one among them, or NULL */
} dmd_project_files;

/* Writes nothing unless the script builds and none of the user's files is in the way. Only the
 * schemas are ever replaced. */
bool dmd_project_create(dmd_context *context, const dmd_project_request *request,
                        dmd_project_files *written);

#endif
