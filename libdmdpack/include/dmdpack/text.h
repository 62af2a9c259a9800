/* Reading and writing text as the dmdpack command does, for other front ends. */
#ifndef DMDPACK_TEXT_H
#define DMDPACK_TEXT_H

#include "../dmdpack.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    DMDPACK_FORMAT_TEXT = 0,
    DMDPACK_FORMAT_COLOR = 1,  /* the same, with a terminal's escape sequences */
    DMDPACK_FORMAT_GITHUB = 2, /* annotations for GitHub Actions */
    DMDPACK_FORMAT_JSON = 3,
} dmdpack_format;

/* The diagnostics from number `first` on. */
DMDPACK_API char *dmdpack_diagnostics_format(const dmdpack_diagnostics *diagnostics, size_t first,
                                             dmdpack_format format);

/* Adds a report of the caller's own. `file` and `hint` may be empty. */
DMDPACK_API void dmdpack_diagnostics_add(dmdpack_diagnostics *diagnostics,
                                         dmdpack_severity severity, const char *file,
                                         const char *message, const char *hint);

/* A user's text on one line, with nothing in it that a terminal or a CI log would obey. */
DMDPACK_API char *dmdpack_printable(const char *text);

/* The one of `names`, which ends with NULL, that `typed` may be a slip for; NULL if none is near.
 */
DMDPACK_API const char *dmdpack_nearest(const char *typed, const char *const *names);

/* Reads a duration as scripts have it, such as "1m30s". */
DMDPACK_API bool dmdpack_duration_read(const char *text, uint32_t *ms);

/* Such as "2.5 s", "3 min 20 s" or "1 h 05 min". */
DMDPACK_API char *dmdpack_duration_describe(double seconds);

/* Writes a file, and the folders that it needs. It appears whole or not at all. */
DMDPACK_API bool dmdpack_save(const char *path, const void *bytes, size_t size,
                              dmdpack_diagnostics *diagnostics);

#ifdef __cplusplus
}
#endif

#endif
