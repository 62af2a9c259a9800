/* A rule is a row of the schedule, which the player checks each minute: on these days and at these
 * times, play this program, use this brightness, or ring this alarm. */
#ifndef DMD_LIVE_RULES_H
#define DMD_LIVE_RULES_H

#include "base/array.h"
#include "core/live.h"
#include "script/sign.h"

typedef struct {
    DMD_ARRAY(dmd_rule) list; /* those of programs come first, in order */
    bool timed;               /* one of them needs the time */
    uint32_t highest_input;
    /* The alarms' tones. A rule's `tone` is an offset into these, until the section is made. */
    const uint8_t *tones;
    size_t tone_bytes;
} dmd_rules;

/* In the context's arena. It reports all that it can, also for a sign that has errors. */
bool dmd_rules_make(dmd_context *context, const dmd_sign *sign, dmd_rules *out);

/* Warns of each program that its schedule can never choose. */
void dmd_rules_warn(dmd_diag *diag, const dmd_sign *sign, const dmd_rules *rules);

#endif
