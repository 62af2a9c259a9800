/* The markings on a panel's chips, and what each means for a profile. */
#ifndef DMD_SCRIPT_MARKINGS_H
#define DMD_SCRIPT_MARKINGS_H

#include "base/buffer.h"
#include "script/keys.h"

typedef enum {
    DMD_CHIP_PLAIN,       /* a column chip that shifts and latches */
    DMD_CHIP_SPWM,        /* a column chip that makes its own grey */
    DMD_CHIP_UNDESCRIBED, /* one of those whose protocol we do not have */
    DMD_CHIP_ROW,
} dmd_chip_kind;

typedef struct {
    const char *name; /* without a package suffix; NULL ends the table */
    dmd_chip_kind kind;
    /* A column chip's file in chips/, which holds keys of a profile, or a row chip's `addressing`.
     * Markings with the same one have the same protocol. */
    const char *description;
    const char *evidence; /* "recorded", "transcribed" or "read" */
    const char *summary;
} dmd_marking;

extern const dmd_marking dmd_markings[];

/* Takes any case and any package suffix. NULL for an unknown marking, however near to another. */
const dmd_marking *dmd_marking_find(const char *typed);

/* For `chip` and `row_chip`. Each stores a const dmd_marking *. */
extern const dmd_type dmd_column_chip_type, dmd_row_chip_type;

/* The keys that a column chip stands for. NULL when memory runs out. */
const dmd_node *dmd_marking_keys(dmd_context *context, const dmd_marking *marking);

/* Appends a table of them all. */
void dmd_markings_print(dmd_buffer *out);

#endif
