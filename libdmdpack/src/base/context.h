/* What every step of compiling one sign shares. */
#ifndef DMD_BASE_CONTEXT_H
#define DMD_BASE_CONTEXT_H

#include "base/arena.h"
#include "base/diag.h"

typedef struct dmd_input {
    struct dmd_input *next;
    const char *path;
} dmd_input;

typedef struct dmd_clips dmd_clips;

typedef struct {
    dmd_arena *arena;  /* lives as long as the sign; a failed allocation needs no report */
    dmd_diag *diag;    /* not owned */
    dmd_input *inputs; /* the files read or looked for, newest first, perhaps more than once */
    /* The pictures and video decoded so far; see media/clip.h. Whoever loads a sign again may start
     * this as the last load's, which must then stay open until this load is over. */
    const dmd_clips *clips;
} dmd_context;

/* A context with an arena and diagnostics of its own. False when memory runs out, and then there is
 * nothing to close. */
bool dmd_context_open(dmd_context *context);

/* By value, since a context may itself live in its arena. */
void dmd_context_close(dmd_context context);

#endif
