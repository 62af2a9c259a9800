/* The list of changes while it is being written. */
#ifndef DMD_DIFF_REPORT_H
#define DMD_DIFF_REPORT_H

#include "base/buffer.h"
#include "diff/diff.h"

#define DMD_NO_PARTNER UINT32_MAX

typedef struct {
    dmd_arena *arena;
    const dmd_outline *before, *after;
    /* For each program of a sign, the same one in the other, or DMD_NO_PARTNER. */
    uint32_t new_program[UINT8_MAX + 1], old_program[UINT8_MAX + 1];
    dmd_buffer line; /* the text of the next change */
    DMD_ARRAY(dmd_change) changes;
    size_t counts[DMD_CHANGE_KINDS];
} dmd_report;

/* Adds a change whose text is `line`, and empties that. */
void dmd_report_add(dmd_report *report, dmd_change_kind kind, const dmd_page_outline *before,
                    const dmd_page_outline *after);

/* Appends such as "program 'night'" or "program 2" to `line`. */
void dmd_report_program(dmd_report *report, const dmd_outline *sign, uint32_t program);

/* Adds the changes to all that is not a page. */
void dmd_report_settings(dmd_report *report);

/* Adds the changes to the pages, which have been matched. */
void dmd_report_pages(dmd_report *report);

#endif
