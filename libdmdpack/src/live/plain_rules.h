/* Periods that follow the sun, or odd and even days, as one list of rules that firmware 1.0.0
 * plays. That takes a rule for each run of dates with the same minutes. */
#ifndef DMD_LIVE_PLAIN_RULES_H
#define DMD_LIVE_PLAIN_RULES_H

#include "live/periods.h"

/* Appends the rules, as dmd_rule. False if there would be more than `most`, or if a period with no
 * years would need other times in other years. The almanac must be prepared. */
bool dmd_plain_rules_make(const dmd_almanac *almanac, const dmd_periods *periods, size_t most,
                          dmd_buffer *out);

#endif
