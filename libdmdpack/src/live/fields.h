/* Compiles a scene's live fields into slots and patches. */
#ifndef DMD_LIVE_FIELDS_H
#define DMD_LIVE_FIELDS_H

#include "live/live.h"
#include "live/menu.h"
#include "live/patches.h"
#include "live/zone.h"

/* Adds the fields to the press's sections, with `most_patches`, and their values' dmd_name_entry
 * to `values`. The press need not be open. False after errors. */
bool dmd_fields_compile(dmd_context *context, dmd_press *press, const dmd_zone *zone,
                        const dmd_menu *menu, dmd_buffer *values, dmd_field_cost *costs);

/* For a sign that has errors, and so no scene: reports what is wrong with the formats. */
void dmd_fields_check(dmd_context *context, const dmd_sign *sign);

/* Whether a clock or countdown is among them. */
bool dmd_fields_use_time(const dmd_scene *scene);

#endif
