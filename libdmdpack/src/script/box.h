/* Where zones go: boxes, padding, and the division of a stack or a row. */
#ifndef DMD_SCRIPT_BOX_H
#define DMD_SCRIPT_BOX_H

#include "script/language.h"

extern const dmd_type dmd_box_type;     /* dmd_box */
extern const dmd_type dmd_padding_type; /* dmd_padding */

/* The way that a stack or a row is divided. */
typedef struct {
    const char *name;   /* of its key */
    const char *length; /* the key that says how much a zone takes */
    bool across;        /* from left to right; else from top to bottom */
} dmd_division_axis;

/* A box for each item of `zones`, a list, in a `room` that starts at 0, 0. The caller frees them.
 * NULL after an error. */
dmd_box *dmd_divide_room(dmd_reader *reader, const dmd_division_axis *axis, const dmd_node *zones,
                         dmd_box room, dmd_length gap);

#endif
