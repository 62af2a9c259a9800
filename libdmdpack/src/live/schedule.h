/* All that decides what plays when: the time zone, the rules, and which pages show. It is worked
 * out in two steps, since the scene needs the pages' variants and the playlists need the scene. */
#ifndef DMD_LIVE_SCHEDULE_H
#define DMD_LIVE_SCHEDULE_H

#include "live/playlists.h"
#include "live/rules.h"
#include "live/section.h"

typedef struct {
    dmd_almanac almanac;
    dmd_lineups lineups; /* its `sign` is the one to make the scene of */
    dmd_rules rules;
    bool timed; /* something needs the time */
    uint32_t highest_input;

    dmd_playlists playlists; /* all empty if no page has a `when` */
    dmd_bytes blocks;        /* of rules, whose offsets count from the first; empty for none */
    uint32_t root;           /* the block to start from */
    bool is_tree;            /* firmware 1.0.0 cannot follow them */
    uint32_t tones_at;       /* in the first tile's LIVE */
} dmd_schedule;

/* The first step. It reports all that it can, also for a sign that has errors. The schedule lives
 * in the context's arena; NULL when memory runs out. */
dmd_schedule *dmd_schedule_new(dmd_context *context, const dmd_sign *sign);

/* The second, once the scene has its menu. False after an error. */
bool dmd_schedule_finish(dmd_schedule *schedule, const dmd_scene *scene);

/* Adds the rules to a tile's section. Only a wall's leader plays alarms' sounds, so only its pack
 * gets their tones. */
void dmd_schedule_write_rules(dmd_schedule *schedule, bool leads, dmd_live_section *section);

/* The `when` section, after the first tile's rules; nothing for a sign with no calendar. */
void dmd_schedule_write_facts(const dmd_schedule *schedule, const dmd_scene *scene,
                              dmd_buffer *out);

#endif
