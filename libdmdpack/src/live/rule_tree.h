/* The rules of a calendar as a search tree. Branches lead by year, month and day to a block with
 * that day's rules, so a player reads a few dozen each minute however many there are. */
#ifndef DMD_LIVE_RULE_TREE_H
#define DMD_LIVE_RULE_TREE_H

#include "live/playlists.h"

/* Appends blocks of rules, and gives the offset among them of the one to start from. A branch's
 * offset counts from the first block too. False after an error. */
bool dmd_rule_tree_make(dmd_almanac *almanac, const dmd_periods *periods,
                        const dmd_lineups *lineups, const dmd_playlists *playlists, dmd_buffer *out,
                        uint32_t *root);

#endif
