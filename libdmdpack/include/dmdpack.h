/* libdmdpack: compiles LED signs. The library keeps no global state, and never prints or exits. */
#ifndef DMDPACK_H
#define DMDPACK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define DMDPACK_API __attribute__((visibility("default")))
#else
#define DMDPACK_API
#endif

/* ---- Diagnostics: every call that can fail says why in a list that the caller owns. ---- */

typedef struct dmdpack_diagnostics dmdpack_diagnostics;

typedef enum {
    DMDPACK_ERROR = 0,
    DMDPACK_WARNING = 1,
} dmdpack_severity;

/* The library allocates these; later versions may add members at the end. No string is NULL. */
typedef struct {
    dmdpack_severity severity;
    const char *file;        /* empty when the fault is in no file */
    uint32_t line;           /* from 1; 0 when the fault is the whole file's */
    uint32_t column;         /* in characters, from 1 */
    const char *message;     /* what is wrong */
    const char *hint;        /* what to do; may be empty */
    const char *source_line; /* the text of `line`; may be empty */
} dmdpack_diagnostic;

/* NULL when memory runs out. */
DMDPACK_API dmdpack_diagnostics *dmdpack_diagnostics_new(void);
DMDPACK_API void dmdpack_diagnostics_free(dmdpack_diagnostics *diagnostics);
DMDPACK_API size_t dmdpack_diagnostics_count(const dmdpack_diagnostics *diagnostics);

/* Valid until the list is freed; NULL past the end. */
DMDPACK_API const dmdpack_diagnostic *
dmdpack_diagnostics_get(const dmdpack_diagnostics *diagnostics, size_t index);

#ifdef __cplusplus
}
#endif

#endif
