/* Digests of the parts of a pack's LIVE section, which do not depend on where in it they lie. */
#ifndef DMD_DIFF_LIVE_H
#define DMD_DIFF_LIVE_H

#include "core/live.h"
#include "pack/reader.h"

/* What lies outside the section counts as empty, as does all of a pack that has none. */
typedef struct {
    dmd_bytes section;
    dmd_live_header header;
} dmd_live_digests;

/* In the context's arena. NULL after an error. */
dmd_live_digests *dmd_live_digests_open(dmd_context *context, const dmd_pack_file *pack);

/* What a field shows; with `patches`, also how it looks. */
uint64_t dmd_digest_field(const dmd_live_digests *live, uint32_t field, bool patches);

/* The rules of one kind, in order. `ids` stands in for each of the 256 targets; a rule whose id is
 * 0 is left out. */
uint64_t dmd_digest_rules(const dmd_live_digests *live, dmd_rule_kind kind, const uint32_t *ids);

uint64_t dmd_digest_zone(const dmd_live_digests *live);

/* The menu's items, but not their pictures. */
uint64_t dmd_digest_menu(const dmd_live_digests *live);

#endif
