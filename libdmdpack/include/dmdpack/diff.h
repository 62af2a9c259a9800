/* What differs between two signs, as they play. */
#ifndef DMDPACK_DIFF_H
#define DMDPACK_DIFF_H

#include "../dmdpack.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dmdpack_diff dmdpack_diff;

/* Each path is a script, a pack or a card's folder. NULL on failure. */
DMDPACK_API dmdpack_diff *dmdpack_diff_open(const char *before, const char *after,
                                            const dmdpack_options *options,
                                            dmdpack_diagnostics *diagnostics);
DMDPACK_API void dmdpack_diff_close(dmdpack_diff *diff);

/* A line for each change: settings first, then pages. NULL past the end. Like the totals, it is
 * valid until the diff is closed, and may hold a program's name as the script has it. */
DMDPACK_API const char *dmdpack_diff_change(const dmdpack_diff *diff, size_t index);

/* Such as "pages: 1 changed, 4 the same", or "no differences". */
DMDPACK_API const char *dmdpack_diff_totals(const dmdpack_diff *diff);

/* Draws the first of the changes, with before and after side by side. */
DMDPACK_API bool dmdpack_diff_save_png(dmdpack_diff *diff, const char *path,
                                       dmdpack_diagnostics *diagnostics);

#ifdef __cplusplus
}
#endif

#endif
