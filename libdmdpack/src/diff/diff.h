/* What differs between two signs, as they play: for review. */
#ifndef DMD_DIFF_DIFF_H
#define DMD_DIFF_DIFF_H

#include "diff/outline.h"
#include "dmdpack/diff.h"

typedef enum {
    DMD_CHANGE_SETTING, /* of the sign or of a program */
    DMD_CHANGE_EDITED,
    DMD_CHANGE_ADDED,
    DMD_CHANGE_REMOVED,
    DMD_CHANGE_MOVED,
    DMD_CHANGE_KINDS,
} dmd_change_kind;

typedef struct {
    dmd_change_kind kind;
    const char *text;                       /* one line, which may hold a program's name as it is */
    const dmd_page_outline *before, *after; /* the pages that show it; either may be NULL */
} dmd_change;

struct dmdpack_diff {
    dmd_context context;
    dmd_outline before, after;
    const dmd_change *changes; /* settings first, then pages in the order of the new sign */
    size_t count;
    const char *totals; /* such as "pages: 1 changed, 4 the same", or "no differences" */
};

/* Draws the first of the changes, with before and after side by side, as a PNG file. */
bool dmd_diff_draw(dmd_context *context, const dmdpack_diff *diff, const char *path);

#endif
