/* Reads the rules, each minute and when an input changes: the program, the level and any alarm. */
#include "calendar.h"
#include "internal.h"

/* Today and yesterday, as rules see them. */
typedef struct {
    uint16_t minute;        /* of the local day */
    uint16_t alarm_minutes; /* an alarm rings if it started fewer than this many ago */
    uint16_t dates[2];
    uint8_t day_bits[2];
} moment;

typedef struct {
    uint8_t kinds; /* a bit for each kind of rule that has held */
    uint8_t program;
    uint8_t level;
    uint32_t playlist;
    uint32_t branch;
    dmd_alarm_state alarm;
} rule_results;

/* When the clocks go forward, the first minute rings for all that were skipped. When they go back,
 * nothing rings in the minutes that come again. */
static uint16_t alarm_minutes(const dmd_clock_state *clock) {
    int jump_min = clock->offset_min - clock->offset_before_min;
    uint32_t since_min = (clock->utc_s - clock->zone_from_s) / DMD_MINUTE_S;
    if (jump_min < 0) {
        return since_min >= (unsigned)-jump_min ? 1 : 0;
    }
    return (uint16_t)(since_min == 0 ? 1 + jump_min : 1);
}

DMD_NOINLINE static void find_moment(const dmd_player *player, moment *now) {
    enum {
        BASE_YEARS = DMD_DATE_BASE_YEAR - DMD_EPOCH_YEAR
    };
    uint32_t local_s = dmd_clock_local(player, player->clock.utc_s);
    for (uint8_t back = 0; back < 2; back++) {
        dmd_civil civil;
        dmd_civil_from_seconds(&civil, local_s);
        uint8_t years = civil.years < BASE_YEARS ? 0 : (uint8_t)(civil.years - BASE_YEARS);
        now->minute = (uint16_t)(civil.hour * DMD_MINUTE_S + civil.minute);
        now->dates[back] = DMD_DATE(years, civil.month, civil.day);
        now->day_bits[back] = (uint8_t)(player->clock.valid ? 1U << civil.weekday : 0);
        local_s -= local_s < DMD_DAY_S ? 0 : DMD_DAY_S;
    }
    now->alarm_minutes = alarm_minutes(DMD_INDIRECT(&player->clock));
}

static bool holds(const dmd_player *player, const dmd_rule *rule, const moment *now) {
    if (rule->inputs & ~player->controls.inputs) {
        return false;
    }
    if (!(rule->flags & DMD_RULE_TIMED)) {
        return true;
    }
    /* After midnight, a range that began yesterday goes by yesterday's day and date. */
    bool from_yesterday = now->minute < rule->from_minute;
    uint16_t passed = (uint16_t)(now->minute - rule->from_minute);
    if (from_yesterday) {
        passed = (uint16_t)(passed + DMD_MINUTES_PER_DAY);
    }
    uint16_t date = now->dates[from_yesterday];
    if (rule->flags & DMD_RULE_YEARLY) {
        date &= DMD_DATE(1, 0, 0) - 1;
    }
    return passed < (rule->kind == DMD_RULE_ALARM ? now->alarm_minutes : rule->minutes) &&
           (rule->days & now->day_bits[from_yesterday]) != 0 && date >= rule->first_date &&
           date <= rule->last_date;
}

static void take_rule(rule_results *result, const dmd_rule *rule) {
    if (rule->kind > DMD_RULE_BRANCH || (result->kinds & 1 << rule->kind)) {
        return;
    }
    result->kinds |= (uint8_t)(1 << rule->kind);
    if (rule->kind == DMD_RULE_PROGRAM) {
        result->program = rule->target;
    } else if (rule->kind == DMD_RULE_BRIGHTNESS) {
        result->level = rule->target;
    } else if (rule->kind == DMD_RULE_PLAYLIST) {
        result->playlist = rule->block;
    } else if (rule->kind == DMD_RULE_BRANCH) {
        result->branch = rule->block;
    } else {
        result->alarm = (dmd_alarm_state) {
            .program = rule->target, .flags = rule->flags, .snooze_min = rule->snooze_min,
            .ring_s = rule->ring_s,
#if !DMD_SMALL
            .tone = rule->tone, .tone_chunks = rule->tone_chunks,
#endif
        };
    }
}

/* Reads the block that has been begun, and those that its branches lead to. */
static void follow_rules(dmd_player *player, rule_results *result) {
    moment now;
    dmd_rule rule;
    find_moment(player, &now);
    for (uint8_t depth = 0;; depth++) {
        result->kinds &= (uint8_t) ~(1 << DMD_RULE_BRANCH);
        while (dmd_stream_next(player, &rule, sizeof rule)) {
            if (holds(player, &rule, &now)) {
                take_rule(result, &rule);
            }
        }
        if (!dmd_table_end(player) || !(result->kinds & 1 << DMD_RULE_BRANCH) ||
            depth == (uint8_t)DMD_MAX_BRANCHES) {
            return;
        }
        dmd_block_begin(player, result->branch);
    }
}

static bool chooses_playlist(const dmd_player *player) {
#if DMD_SMALL
    (void)player;
    return true;
#else
    return !player->schedule.every_page &&
           (!dmd_wall_is_following(player) || player->pack.playlist == 0);
#endif
}

DMD_NOINLINE static void read_rules(dmd_player *player) {
    dmd_schedule_state *schedule = DMD_INDIRECT(&player->schedule);
    rule_results result = {.level = player->pack.brightness};
    dmd_clock_find_zone(player);
    if (dmd_table_begin(player, DMD_TABLE_RULES)) {
        follow_rules(player, &result);
    }
    if (!player->pack.open) {
        return;
    }
    schedule->program = result.program;
    schedule->level = result.level;
    if (chooses_playlist(player)) {
        dmd_playlist_choose(player, result.playlist);
    }
    if ((result.kinds & 1 << DMD_RULE_ALARM) && !schedule->rung) {
        schedule->rung = true;
        schedule->alarm = result.alarm;
        dmd_alarm_start(player);
    }
}

static uint16_t wanted_program(const dmd_player *player) {
#if !DMD_SMALL
    if (dmd_wall_is_following(player)) {
        return player->wall.program;
    }
#endif
    uint8_t count = player->pack.program_count;
    uint16_t chosen = (uint16_t)player->settings.values[DMD_SETTING_PROGRAM];
    if (dmd_alarm_rings(player) && player->schedule.alarm.program < count) {
        return player->schedule.alarm.program;
    }
    if (player->controls.menu_position != 0) {
        return player->controls.item.program;
    }
    if (chosen < count) {
        return chosen;
    }
    return player->schedule.program < count ? player->schedule.program : DMD_DARK;
}

/* The Uno may take a frame's time over the rules. It loses none if it starts as one is shown. */
static bool frame_comes_first(const dmd_player *player) {
    return DMD_SMALL && player->playback.prepared && player->timers[DMD_TIMER_JUST_PREPARED] != 0;
}

void dmd_schedule_update(dmd_player *player) {
    dmd_schedule_state *schedule = DMD_INDIRECT(&player->schedule);
    uint16_t minute = (uint16_t)(player->clock.utc_s / DMD_MINUTE_S);
    if (minute != schedule->minute) {
        /* A clock that is steered may step back over the minute and into it again. */
        if ((uint16_t)(minute + 1) != schedule->minute || schedule->stale) {
            schedule->minute = minute;
            schedule->rung = false;
            schedule->stale = true;
        }
    }
    if (schedule->stale && !frame_comes_first(player)) {
        schedule->stale = false;
        read_rules(player);
    }
    if (player->pack.open) {
        dmd_playback_choose(player, wanted_program(player));
    }
}
