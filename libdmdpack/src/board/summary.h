/* What `build` and `inspect` say about a sign. */
#ifndef DMD_BOARD_SUMMARY_H
#define DMD_BOARD_SUMMARY_H

#include "board/board.h"
#include "pack/definitions.h"
#include "pack/facts.h"

typedef struct {
    dmd_pack_facts facts;
    const char *panel;    /* the profile's name */
    uint32_t panel_count; /* on all the tiles that were given */
    uint32_t bits;
    uint64_t bytes;        /* of all the packs */
    uint32_t chain_panels; /* on one board */
    uint32_t largest_pack_bytes;
    dmd_extras extras;
    dmd_sign_definitions definitions;
} dmd_summary;

bool dmd_summary_read(dmd_context *context, const dmd_pack_set *packs, dmd_summary *out);

/* The summary must outlive it. */
dmd_demand dmd_summary_demand(const dmd_summary *summary);

#endif
