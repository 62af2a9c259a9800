/* Unicode writes "ë" either as one character (NFC) or as "e" and an accent (NFD). They look alike,
 * and macOS gives the second for what was typed as the first, so a name must match in both. */
#ifndef DMD_BASE_NORMAL_FORM_H
#define DMD_BASE_NORMAL_FORM_H

#include "base/arena.h"

#include <stdint.h>

/* The next character of a UTF-8 string, joined with the accents after it. 0 at the end. */
uint32_t dmd_next_composed(const char **text);

/* Capitals become small letters, in the Latin, Greek and Cyrillic alphabets. */
uint32_t dmd_fold_case(uint32_t code);

/* Whether two names differ at most in normal form and the case of ASCII letters. */
bool dmd_same_name(const char *a, const char *b);

#define DMD_MAX_NAME_FORMS 3

/* Stores `name` as it is, composed and decomposed, and returns how many of those differ. */
size_t dmd_name_forms(dmd_arena *arena, const char *name, const char *forms[DMD_MAX_NAME_FORMS]);

#endif
