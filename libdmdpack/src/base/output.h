/* An output file that appears whole or not at all: written beside its target, synced, renamed. */
#ifndef DMD_BASE_OUTPUT_H
#define DMD_BASE_OUTPUT_H

#include "base/diag.h"

typedef struct dmd_output dmd_output;

/* Makes any missing folders. NULL after an error. End it with dmd_output_close. */
dmd_output *dmd_output_open(const char *path, dmd_diag *diag);

/* The first failure is kept for dmd_output_sync to report. Threads may write apart at once. */
bool dmd_output_write_at(dmd_output *output, uint64_t offset, const void *bytes, size_t size);

/* Puts the contents on the medium, still under the temporary name. */
bool dmd_output_sync(dmd_output *output, dmd_diag *diag);

/* Where the contents are until they are committed. */
const char *dmd_output_temporary_path(const dmd_output *output);

/* Syncs, and replaces the target. */
bool dmd_output_commit(dmd_output *output, dmd_diag *diag);

/* Frees `output`, and removes what was not committed. NULL is allowed. */
void dmd_output_close(dmd_output *output);

/* All of the above for contents that are in memory. */
bool dmd_output_save(const char *path, const void *bytes, size_t size, dmd_diag *diag);

#endif
