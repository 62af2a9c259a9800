/* A playlist tells a player which runs of ticks make up each program while one lineup holds. */
#ifndef DMD_LIVE_PLAYLISTS_H
#define DMD_LIVE_PLAYLISTS_H

#include "live/lineups.h"
#include "render/scene.h"

/* The most entries in a block that a player searches. Reading that many takes an Uno about twice as
 * long as going to another block does. */
#define DMD_SEARCH_BLOCK_ENTRIES 12U

typedef struct {
    dmd_bytes blocks;        /* they come straight after the header of LIVE, in every tile */
    uint32_t *offsets;       /* in LIVE, for each lineup */
    dmd_numbers start_ticks; /* at which runs may start, rising */
    bool *ends_group;        /* for each of the scene's pages: whether a run may end with it */
} dmd_playlists;

/* In the context's arena. Until they are linked, the runs do not say where their first records are.
 * False after an error. */
bool dmd_playlists_make(const dmd_lineups *lineups, const dmd_scene *scene, dmd_playlists *out);

/* Completes a copy of the blocks, given where the record for each of `start_ticks` is. */
void dmd_playlists_link(const dmd_playlists *playlists, const uint32_t *record_offsets,
                        uint8_t *blocks);

#endif
