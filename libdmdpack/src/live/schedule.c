/* Puts the parts of a schedule together, and chooses between a list of rules and a tree. */
#include "live/schedule.h"

#include "live/plain_rules.h"
#include "live/rule_tree.h"
#include "pack/calendar.h"

#include <string.h>

/* A list is read whole each minute, which takes an Uno about 0.3 ms a rule. So it may be as long
 * as a tree's blocks together where anything moves, and an eighth of a second where nothing does.
 */
#define MAX_RULES_OVER_MOTION 64U
#define MAX_RULES_OVER_STILLS 400U

static void note_needs(dmd_schedule *schedule, const dmd_periods *periods) {
    for (size_t i = 0; i < periods->count; i++) {
        schedule->timed |= (periods->items[i].rule.flags & DMD_RULE_TIMED) != 0;
        while (periods->items[i].rule.inputs >> schedule->highest_input) {
            schedule->highest_input++;
        }
    }
}

dmd_schedule *dmd_schedule_new(dmd_context *context, const dmd_sign *sign) {
    dmd_schedule *schedule = dmd_arena_alloc(context->arena, 1, sizeof *schedule);
    if (!schedule) {
        return NULL;
    }
    dmd_almanac *almanac = &schedule->almanac;
    *almanac = (dmd_almanac){.context = context, .sign = sign};
    if (sign->timezone) {
        dmd_time_zone_load(context, sign->timezone, sign->timezone_place, &almanac->time_zone);
    }
    dmd_rules_make(almanac, &schedule->rules);
    dmd_lineups_find(almanac, &schedule->lineups);
    note_needs(schedule, &schedule->rules.periods);
    note_needs(schedule, &schedule->lineups.variants.periods);
    return dmd_arena_exhausted(context->arena) ? NULL : schedule;
}

static size_t own_page_count(const dmd_schedule *schedule, const dmd_scene *scene) {
    const dmd_scene_program *last = &scene->programs[schedule->almanac.sign->program_count - 1];
    return last->first_page + last->page_count;
}

static bool has_motion(const dmd_schedule *schedule, const dmd_scene *scene) {
    for (size_t i = 0; i < own_page_count(schedule, scene); i++) {
        if (!dmd_scene_at(scene, scene->pages[i].start_tick + scene->pages[i].ticks / 2).rest) {
            return true;
        }
    }
    return false;
}

/* False, with nothing added, if the rules need a tree. */
static bool add_list(const dmd_schedule *schedule, const dmd_scene *scene, dmd_buffer *out) {
    const dmd_rules *rules = &schedule->rules;
    if (schedule->lineups.days) {
        return false;
    }
    if (!rules->varies) {
        if (rules->list.count > 0) {
            dmd_block_add(out, rules->list.items, rules->list.count * sizeof(dmd_rule));
        }
        return true;
    }
    size_t most = has_motion(schedule, scene) ? MAX_RULES_OVER_MOTION : MAX_RULES_OVER_STILLS;
    dmd_buffer list = {0};
    bool fits = dmd_plain_rules_make(&schedule->almanac, &rules->periods, most, &list);
    if (fits) {
        dmd_block_add(out, list.bytes, list.size);
    }
    out->failed |= list.failed;
    dmd_buffer_free(&list);
    return fits;
}

bool dmd_schedule_finish(dmd_schedule *schedule, const dmd_scene *scene) {
    const dmd_lineups *lineups = &schedule->lineups;
    if (lineups->days && !dmd_playlists_make(lineups, scene, &schedule->playlists)) {
        return false;
    }
    dmd_buffer blocks = {0};
    schedule->is_tree = !add_list(schedule, scene, &blocks);
    bool made = !schedule->is_tree ||
                dmd_rule_tree_make(&schedule->almanac, &schedule->rules.periods, lineups,
                                   &schedule->playlists, &blocks, &schedule->root);
    schedule->blocks.size = blocks.size;
    schedule->blocks.bytes = dmd_buffer_give(&blocks, schedule->almanac.context->arena);
    return made && schedule->blocks.bytes;
}

typedef struct {
    bool leads;
    uint32_t tones_at, blocks_at;
} placement;

static void place_rule(void *entry, const void *user) {
    const placement *where = user;
    dmd_rule rule;
    memcpy(&rule, entry, sizeof rule);
    if (rule.kind == DMD_RULE_BRANCH) {
        rule.block += where->blocks_at;
    } else if (rule.kind == DMD_RULE_ALARM) {
        rule.tone_chunks = where->leads ? rule.tone_chunks : 0;
        rule.tone = rule.tone_chunks > 0 ? where->tones_at + rule.tone : 0;
    }
    memcpy(entry, &rule, sizeof rule);
}

void dmd_schedule_write_rules(dmd_schedule *schedule, bool leads, dmd_live_section *section) {
    dmd_buffer *bytes = &section->bytes;
    if (schedule->blocks.size == 0) {
        return;
    }
    placement where = {.leads = leads, .tones_at = (uint32_t)bytes->size};
    if (leads) {
        schedule->tones_at = where.tones_at;
        dmd_buffer_append(bytes, schedule->rules.tones, schedule->rules.tone_bytes);
    }
    where.blocks_at = (uint32_t)bytes->size;
    dmd_buffer_append(bytes, schedule->blocks.bytes, schedule->blocks.size);
    if (!bytes->failed) {
        dmd_blocks_rewrite(bytes->bytes + where.blocks_at, schedule->blocks.size, sizeof(dmd_rule),
                           place_rule, &where);
    }
    section->header.tables[DMD_TABLE_RULES] = where.blocks_at + schedule->root;
}

static uint16_t last_date(const dmd_periods *periods) {
    uint16_t last = 0;
    for (size_t i = 0; i < periods->count; i++) {
        const dmd_rule *rule = &periods->items[i].rule;
        bool dated = (rule->flags & (DMD_RULE_TIMED | DMD_RULE_YEARLY)) == DMD_RULE_TIMED;
        last = dated && rule->last_date > last ? rule->last_date : last;
    }
    return last;
}

void dmd_schedule_write_facts(const dmd_schedule *schedule, const dmd_scene *scene,
                              dmd_buffer *out) {
    if (!schedule->is_tree && !schedule->rules.varies) {
        return;
    }
    const dmd_when_header header = {.page_count = (uint32_t)own_page_count(schedule, scene),
                                    .last_date = last_date(&schedule->lineups.variants.periods)};
    dmd_buffer_append(out, &header, sizeof header);
    for (size_t i = 0; i < header.page_count; i++) {
        dmd_buffer_u32(out, dmd_scene_source(scene, i)->when_digest);
    }
    for (size_t i = 0; i < schedule->rules.list.count; i++) {
        dmd_rule rule = schedule->rules.list.items[i];
        place_rule(&rule, &(placement){.leads = true, .tones_at = schedule->tones_at});
        dmd_buffer_append(out, &rule, sizeof rule);
    }
}
