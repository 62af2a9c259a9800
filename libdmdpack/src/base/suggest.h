/* "Did you mean": the nearest of some names to a mistyped one. */
#ifndef DMD_BASE_SUGGEST_H
#define DMD_BASE_SUGGEST_H

#include "base/diag.h"

#define DMD_SUGGESTION_BYTES 96

typedef struct {
    const char *typed;
    char best[DMD_SUGGESTION_BYTES]; /* empty while nothing is near enough */
    size_t distance;
} dmd_suggestion;

dmd_suggestion dmd_suggestion_for(const char *typed);
void dmd_suggestion_offer(dmd_suggestion *suggestion, const char *name);

/* Adds the hint to the report just made, if there is one to give. */
bool dmd_suggestion_hint(const dmd_suggestion *suggestion, dmd_diag *diag);

#endif
