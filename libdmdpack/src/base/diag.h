/* Errors and warnings, each with its place in a user's file. For one thread at a time. */
#ifndef DMD_BASE_DIAG_H
#define DMD_BASE_DIAG_H

#include "base/arena.h"
#include "dmdpack.h"

/* A file that places point into. */
typedef struct {
    const char *path;
    const char *text; /* UTF-8 with LF line ends; NULL for a file that is not text */
    size_t size;
} dmd_source;

/* {0} is no place at all. */
typedef struct {
    const dmd_source *source;
    uint32_t line;       /* from 1; 0 for the file as a whole */
    uint32_t column;     /* in characters, from 1 */
    const char *context; /* added to a message in brackets, such as "menu.csv row 7"; or NULL */
} dmd_place;

/* Reports to a list that is NULL are dropped. */
typedef dmdpack_diagnostics dmd_diag;

/* These copy all that they keep, and drop an exact repeat of an earlier report. A message starts in
 * lower case and has no full stop. dmd_error returns false, for `return dmd_error(...)`. */
bool dmd_error(dmd_diag *diag, dmd_place place, const char *format, ...) DMD_PRINTF(3, 4);
void dmd_warning(dmd_diag *diag, dmd_place place, const char *format, ...) DMD_PRINTF(3, 4);

/* An error of the file at `path` as a whole. */
bool dmd_file_error(dmd_diag *diag, const char *path, const char *format, ...) DMD_PRINTF(3, 4);

/* Says what to do about the report just made. */
void dmd_hint(dmd_diag *diag, const char *format, ...) DMD_PRINTF(2, 3);

bool dmd_out_of_memory(dmd_diag *diag);

/* A report whose texts live in `arena`. */
dmdpack_diagnostic dmd_diagnostic_copy(dmd_arena *arena, const dmdpack_diagnostic *item);

/* Adds a copy of another list's report. */
void dmd_diag_add(dmd_diag *diag, const dmdpack_diagnostic *item);

/* Takes all the reports out of `from`, and adds them to `diag`. */
void dmd_diag_move(dmd_diag *diag, dmd_diag *from);

/* Puts the reports from number `first` on in the order of their places: file by file as first
 * named, and those with no place last. */
void dmd_diag_sort(dmd_diag *diag, size_t first);

/* How many were reported, with repeats and those past the most that are kept. */
size_t dmd_error_count(const dmd_diag *diag);
size_t dmd_warning_count(const dmd_diag *diag);

#endif
