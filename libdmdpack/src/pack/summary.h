/* What `build` and `inspect` say about a sign. */
#ifndef DMD_PACK_SUMMARY_H
#define DMD_PACK_SUMMARY_H

#include "pack/facts.h"

typedef struct {
    dmd_pack_facts facts;
    const char *panel;    /* the profile's name */
    uint32_t panel_count; /* on all the tiles that were given */
    uint32_t bits;
    uint64_t bytes; /* of all the packs */
    dmd_verdict verdicts[DMD_BOARD_COUNT];
} dmd_summary;

bool dmd_summary_read(dmd_context *context, const dmd_pack_set *packs, dmd_summary *out);

#endif
