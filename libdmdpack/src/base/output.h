/* The files that are written. A context's outputs all appear whole, or none does: each is written
 * beside its target, and all are synced before any is renamed. A scratch file has no name. */
#ifndef DMD_BASE_OUTPUT_H
#define DMD_BASE_OUTPUT_H

#include "base/file.h"
#include "platform/file.h"

typedef struct dmd_output dmd_output;

/* Makes any missing folders. It lasts as long as the context, which then removes it unless it was
 * committed. NULL after an error. */
dmd_output *dmd_output_open(dmd_context *context, const char *path);

dmd_os_file *dmd_output_file(const dmd_output *output);

/* The first failure is kept for dmd_output_sync to report. Threads may write apart at once. */
bool dmd_output_write_at(dmd_output *output, uint64_t offset, const void *bytes, size_t size);

/* Puts the contents on the medium, still under the temporary name. */
bool dmd_output_sync(dmd_output *output, dmd_diag *diag);

/* Reports that `path` could not be written, with errno value `fault`. Returns false. */
bool dmd_output_fault(dmd_diag *diag, const char *path, int fault);

/* Syncs all the context's outputs, and then replaces their targets. */
bool dmd_outputs_commit(dmd_context *context);

/* The same in two steps, for more files than can be held open. The first leaves each whole beside
 * its target, and adds the target's path to `staged`, in the context's arena. The second replaces
 * all the targets, or if not `good` removes what was staged, and returns whether it replaced them.
 */
bool dmd_outputs_stage(dmd_context *context, dmd_names *staged);
bool dmd_staged_finish(dmd_diag *diag, dmd_names staged, bool good);

/* One output by itself, for contents that are in memory. */
bool dmd_output_save(const char *path, const void *bytes, size_t size, dmd_diag *diag);

/* An empty scratch file that lasts as long as the context. NULL after an error. */
dmd_os_file *dmd_scratch_file(dmd_context *context);

/* Reports that a scratch file could not be written, with errno value `fault`. Returns false. */
bool dmd_scratch_fault(dmd_diag *diag, int fault);

/* Gives an open file to the context's arena. NULL after an error, and it is then closed. */
dmd_os_file *dmd_file_keep(dmd_context *context, dmd_os_file *file);

#endif
