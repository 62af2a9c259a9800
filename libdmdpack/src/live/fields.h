/* A live field is content that the player draws, such as a clock. Compiling one goes from its page
 * to a reading (reading.h), a plan for each slot (arrange.h), patches (patches.h), and slots
 * (slots.h). This does that for all the fields of a scene. */
#ifndef DMD_LIVE_FIELDS_H
#define DMD_LIVE_FIELDS_H

#include "live/live.h"
#include "live/patches.h"

/* Adds the fields to the painter's sections, and their costs and the sections of messages to `out`.
 * The painter need not be open. `request` has what all fields share. */
void dmd_fields_compile(dmd_field_request request, dmd_patch_painter *painter, dmd_live *out);

/* For a sign that has errors, and so no scene: reports what is wrong with the readings. */
void dmd_fields_check(dmd_field_request request, const dmd_page *pages, size_t count);

#endif
