/* Working out which page of a new sign is which of the old one. */
#ifndef DMD_DIFF_MATCH_H
#define DMD_DIFF_MATCH_H

#include "diff/outline.h"

/* The pages of one program, or of the whole sign, before and after. */
typedef struct {
    dmd_page_span before, after;
} dmd_span_pair;

/* Sets `partner` and `moved` on the pages. Those that keep their order are matched within each of
 * `programs`, and moved ones through the `whole` sign. False when memory runs out. */
bool dmd_match_pages(dmd_span_pair whole, const dmd_span_pair *programs, size_t program_count);

#endif
