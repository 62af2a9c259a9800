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

/* A second descriptor for the file, which the caller closes. -1 after an error. */
int dmd_output_share(const dmd_output *output, dmd_diag *diag);

/* After a sync, makes reading come from the card if the file is on one. False if the file is only
 * in memory, where reading it back would prove nothing. */
bool dmd_output_forget_cache(const dmd_output *output);

/* Reports that `path` could not be written, with errno value `fault`. Returns false. */
bool dmd_output_fault(dmd_diag *diag, const char *path, int fault);

/* Syncs, and replaces the target. */
bool dmd_output_commit(dmd_output *output, dmd_diag *diag);

/* Frees `output`, and removes what was not committed. NULL is allowed. */
void dmd_output_close(dmd_output *output);

/* All of the above for contents that are in memory. */
bool dmd_output_save(const char *path, const void *bytes, size_t size, dmd_diag *diag);

#endif
