/* What every step of compiling one sign shares. */
#ifndef DMD_BASE_CONTEXT_H
#define DMD_BASE_CONTEXT_H

#include "base/arena.h"
#include "base/diag.h"

typedef struct dmd_input {
    struct dmd_input *next;
    const char *path;
} dmd_input;

/* A file that the caller gives in memory. It hides whatever the disk has at its path. */
typedef struct dmd_given_file {
    struct dmd_given_file *next;
    const char *path;
    const uint8_t *bytes;
    size_t size;
    uint32_t crc;
} dmd_given_file;

/* A value for one of a script's `vars`, from the caller. Of two with one name, the first counts. */
typedef struct dmd_override {
    struct dmd_override *next;
    const char *name, *value;
    bool optional; /* it is no error if the script lacks the name */
} dmd_override;

typedef struct dmd_clips dmd_clips;
typedef struct dmd_sun_table dmd_sun_table;

typedef struct {
    dmd_arena *arena;  /* lives as long as the sign; whoever ends it reports a failed allocation */
    dmd_diag *diag;    /* not owned */
    dmd_input *inputs; /* the files read or looked for, newest first, perhaps more than once */
    struct dmd_output *outputs;    /* those that are not committed yet; see base/output.h */
    const dmd_given_file *given;   /* not owned; with any, scratch files are in memory too */
    const dmd_override *overrides; /* not owned */
    /* The pictures and video decoded so far; see media/clip.h. Whoever loads a sign again may start
     * this as the last load's, which must then stay open until this load is over. */
    const dmd_clips *clips;
    const dmd_sun_table *sun; /* a century of sunrises and sunsets, in the same way */
} dmd_context;

/* A context with an arena and diagnostics of its own. False when memory runs out, and then there is
 * nothing to close. */
bool dmd_context_open(dmd_context *context);

/* For one piece of work, whose memory is to end with it. It reports to `diag`. */
static inline dmd_context dmd_subcontext_open(dmd_diag *diag) {
    return (dmd_context){.arena = dmd_arena_new(), .diag = diag};
}

/* Returns `succeeded`, unless memory ran out, which it reports. */
bool dmd_subcontext_close(dmd_context *subcontext, bool succeeded);

/* By value, since a context may itself live in its arena. */
void dmd_context_close(dmd_context context);

#endif
