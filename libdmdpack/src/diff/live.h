/* Digests of the parts of a pack's LIVE and MESG sections, which do not depend on where in them
 * they lie. */
#ifndef DMD_DIFF_LIVE_H
#define DMD_DIFF_LIVE_H

#include "core/messages.h"
#include "live/section.h"

/* What a field shows; with `patches`, also how it looks. */
uint64_t dmd_digest_field(const dmd_live_reader *live, uint32_t field, bool patches);

/* Adds what a field shows if it is a message; with `looks`, also how and where. `section` may be
 * NULL. */
uint64_t dmd_digest_message(uint64_t digest, const dmd_messages_header *section, uint32_t field,
                            bool looks);

/* The rules of one kind, in order. `ids` stands in for each of the 256 targets; a rule whose id is
 * 0 is left out. */
uint64_t dmd_digest_rules(const dmd_live_reader *live, dmd_rule_kind kind, const uint32_t *ids);

uint64_t dmd_digest_time_zone(const dmd_live_reader *live);

/* The menu's items, but not their pictures. */
uint64_t dmd_digest_menu(const dmd_live_reader *live);

#endif
