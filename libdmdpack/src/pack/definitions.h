/* Which of a sign's values are kept and which are timers, as its KEEP and TIME sections say. */
#ifndef DMD_PACK_DEFINITIONS_H
#define DMD_PACK_DEFINITIONS_H

#include "core/definitions.h"
#include "pack/reader.h"

/* Start from {0}. */
typedef struct dmd_sign_definitions {
    dmd_definitions entries;
    const char *timer_names[DMD_MAX_TIMERS];
    size_t kept_count; /* up to the last value that is kept */
    size_t timer_count;
    /* These only while the sign is built. */
    uint32_t highest_input; /* that works a timer, or 0 */
    dmd_place timer_places[DMD_MAX_TIMERS];
    const char *value_names[DMD_MAX_VALUES]; /* by their places */
} dmd_sign_definitions;

/* The names live in the context's arena. */
bool dmd_definitions_read(dmd_context *context, const dmd_pack_file *pack,
                          dmd_sign_definitions *out);

#endif
