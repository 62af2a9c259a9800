/* A rule is a row of the schedule, which the player checks each minute: on these days and at these
 * times, play this program, use this brightness, or ring this alarm. */
#ifndef DMD_LIVE_RULES_H
#define DMD_LIVE_RULES_H

#include "live/periods.h"

typedef struct {
    dmd_periods periods;      /* those of programs come first, in order */
    DMD_ARRAY(dmd_rule) list; /* the rule of each */
    bool varies;              /* one of them has DMD_RULE_VARIES, and the almanac is prepared */
    /* The alarms' tones. A rule's `tone` is an offset into these, until the section is made. */
    const uint8_t *tones;
    size_t tone_bytes;
} dmd_rules;

/* In the context's arena. It reports all that it can, also for a sign that has errors. */
bool dmd_rules_make(dmd_almanac *almanac, dmd_rules *out);

/* Warns of each program that its schedule can never choose. */
void dmd_rules_warn(dmd_diag *diag, const dmd_sign *sign, const dmd_rules *rules);

#endif
