/* Panel profiles from YAML. Built-ins, files and profiles written in place all take this path. */
#ifndef DMD_SCRIPT_PROFILE_H
#define DMD_SCRIPT_PROFILE_H

#include "panel/profile.h"
#include "script/keys.h"

/* For `display.panel`: a name, a path or a mapping. Stores a checked const dmd_profile *, or NULL.
 */
extern const dmd_type dmd_panel_type;

/* The keys of a profile, for the schemas and the reference page. */
extern const dmd_type dmd_profile_type;

/* For `colors`: an int for each LED of a pixel. */
extern const dmd_type dmd_led_colors_type;

/* A built-in's name, or a path from the file that `place` is in. The profile is checked and lives
 * in the context's arena. NULL after errors. */
const dmd_profile *dmd_profile_load(dmd_context *context, dmd_place place, const char *name);

/* The same for a mapping, or for a scalar that dmd_profile_load would take. */
const dmd_profile *dmd_profile_read(dmd_context *context, const dmd_node *node);

/* Appends the whole profile as YAML, with no `base`. Read back, it is the same profile. */
void dmd_profile_print(const dmd_profile *profile, dmd_buffer *out);

/* The first part of that: all but how its chips are driven. */
void dmd_profile_print_wiring(const dmd_profile *profile, dmd_buffer *out);

/* The word that a profile uses for each. */
const char *dmd_driver_name(dmd_driver driver);
const char *dmd_evidence_name(dmd_evidence evidence);
const char *dmd_addressing_name(dmd_address_scheme scheme);

#endif
