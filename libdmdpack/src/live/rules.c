/* From conditions, brightness steps and alarms to dmd_rule. */
#include "live/rules.h"

#include "core/board.h"
#include "live/section.h"
#include "media/wav.h"
#include "pack/calendar.h"
#include "script/board.h"

#include <string.h>

enum {
    MINUTE_MS = DMD_MINUTE_S * DMD_SECOND_MS,
    SILENCE = 128,
};

static dmd_period period_for(dmd_rule_kind kind, uint8_t target) {
    return (dmd_period){.rule = {.kind = (uint8_t)kind, .target = target}};
}

static void add_programs(dmd_almanac *almanac, dmd_periods *periods) {
    const dmd_sign *sign = almanac->sign;
    bool dark = true;
    for (size_t i = 0; i < sign->program_count; i++) {
        const dmd_when *when = &sign->programs[i].when;
        const dmd_period start = period_for(DMD_RULE_PROGRAM, (uint8_t)i);
        for (size_t k = 0; !when->manual && k < when->condition_count; k++) {
            dmd_periods_add(almanac, periods, start, &when->conditions[k]);
        }
        if (!when->manual && when->condition_count == 0) {
            dark = false;
            /* The first program is what plays when no rule holds. */
            if (sign->program_count > 1) {
                dmd_periods_add_always(almanac, periods, start);
            }
        }
    }
    if (dark) {
        dmd_periods_add_always(almanac, periods, period_for(DMD_RULE_PROGRAM, DMD_NO_PROGRAM));
    }
}

/* Where the sun takes a step past the next one, two overlap. That with a time on the clock wins. */
static void add_steps(dmd_almanac *almanac, dmd_periods *periods, bool by_clock) {
    const dmd_brightness *brightness = &almanac->sign->display.brightness;
    for (size_t i = 0; i < brightness->step_count; i++) {
        const dmd_brightness_step *step = &brightness->steps[i];
        const dmd_condition condition =
            dmd_condition_at(step->time, (dmd_days){DMD_EVERY_DAY, DMD_EVERY_DAY}, step->place);
        bool waits_for_sun = step->time.to.base != DMD_AFTER_MIDNIGHT;
        /* The next step reports that there is no location. */
        if ((step->time.from.base == DMD_AFTER_MIDNIGHT) == by_clock &&
            !(by_clock && waits_for_sun && !almanac->sign->location_place.source)) {
            dmd_periods_add(almanac, periods, period_for(DMD_RULE_BRIGHTNESS, step->level),
                            &condition);
        }
    }
}

static void add_brightness(dmd_almanac *almanac, dmd_periods *periods) {
    const dmd_brightness *brightness = &almanac->sign->display.brightness;
    dmd_diag *diag = almanac->context->diag;
    add_steps(almanac, periods, true);
    add_steps(almanac, periods, false);
    if (brightness->sensor && brightness->dark_level > brightness->bright_level) {
        dmd_error(diag, brightness->place, "a light sensor can only dim the sign in the dark");
        dmd_hint(
            diag,
            "make 'dark' the lower level; if the sensor reads backwards, swap it and its resistor");
    }
}

static void add_tone(dmd_context *context, const dmd_sound *sound, dmd_buffer *tones,
                     dmd_rule *rule) {
    dmd_bytes samples;
    if (!dmd_wav_load(context, sound->place, sound->path, DMD_TONE_HZ, &samples)) {
        return;
    }
    rule->tone = (uint32_t)tones->size;
    for (size_t at = 0; at < samples.size; at += DMD_TONE_CHUNK_SAMPLES, rule->tone_chunks++) {
        uint8_t chunk[DMD_TONE_CHUNK_SAMPLES];
        memset(chunk, SILENCE, sizeof chunk);
        memcpy(chunk, samples.bytes + at,
               samples.size - at < sizeof chunk ? samples.size - at : sizeof chunk);
        dmd_append_with_crc(tones, chunk, sizeof chunk);
    }
}

static void time_alarm(dmd_diag *diag, const dmd_alarm *alarm, dmd_rule *rule) {
    uint64_t ring_s = DMD_DIVIDE_UP(alarm->duration_ms, DMD_SECOND_MS);
    uint32_t snooze_min = alarm->snooze_ms / MINUTE_MS;
    if (ring_s > UINT16_MAX) {
        dmd_error(diag, alarm->place, "an alarm can ring for at most %d hours",
                  UINT16_MAX / DMD_HOUR_S);
    }
    if (alarm->snooze_ms % MINUTE_MS != 0 || snooze_min > UINT8_MAX) {
        dmd_error(diag, alarm->place, "an alarm's 'snooze' is whole minutes, up to %d", UINT8_MAX);
        dmd_hint(diag, "write such as 9m; a bare number is seconds");
    }
    rule->ring_s = (uint16_t)ring_s;
    rule->snooze_min = (uint8_t)snooze_min;
}

static bool ring_together(const dmd_alarm *a, const dmd_alarm *b) {
    return a->enabled && b->enabled && a->time.base == b->time.base &&
           a->time.seconds == b->time.seconds &&
           ((a->days.odd & b->days.odd) | (a->days.even & b->days.even)) != 0;
}

static void add_alarm(dmd_almanac *almanac, const dmd_alarm *alarm, dmd_rule rule,
                      dmd_periods *periods) {
    dmd_time_range time = {alarm->time, alarm->time, false};
    time.to.seconds += DMD_MINUTE_S;
    const dmd_condition condition = dmd_condition_at(time, alarm->days, alarm->place);
    dmd_periods_add(almanac, periods, (dmd_period){.rule = rule}, &condition);
}

static void add_alarms(dmd_almanac *almanac, dmd_periods *periods, dmd_buffer *tones) {
    dmd_context *context = almanac->context;
    const dmd_sign *sign = almanac->sign;
    dmd_rule made[DMD_MAX_ALARMS];
    /* An alarm whose time could not be read would seem to be at midnight. */
    const bool times_known = dmd_error_count(context->diag) == 0;
    for (size_t i = 0; i < sign->alarm_count; i++) {
        const dmd_alarm *alarm = &sign->alarms[i];
        dmd_rule *rule = &made[i];
        *rule = (dmd_rule){.kind = DMD_RULE_ALARM,
                           .target = alarm->program < 0 ? DMD_NO_PROGRAM : (uint8_t)alarm->program};
        /* A board that cannot play a tone sounds its buzzer. */
        rule->flags |= alarm->sound.kind == DMD_SOUND_NONE ? 0 : DMD_RULE_BUZZER;
        time_alarm(context->diag, alarm, rule);
        if (sign->display.wall && alarm->sound.kind != DMD_SOUND_NONE) {
            dmd_place place = alarm->sound.place.source ? alarm->sound.place : alarm->place;
            dmd_boards_check_sound(dmd_boards_for(context, sign->display.player),
                                   &sign->display.wall->drive, place, context->diag);
        }
        for (size_t k = 0; k < i; k++) {
            const dmd_alarm *earlier = &sign->alarms[k];
            if (alarm->sound.path && earlier->sound.path &&
                strcmp(alarm->sound.path, earlier->sound.path) == 0) {
                rule->tone = made[k].tone;
                rule->tone_chunks = made[k].tone_chunks;
            }
            if ((times_known || alarm->time.seconds != 0) && ring_together(earlier, alarm)) {
                dmd_warning(context->diag, alarm->place,
                            "the alarm on line %u starts at the same time, and only that one rings",
                            earlier->place.line);
            }
        }
        if (alarm->sound.kind == DMD_SOUND_WAV && rule->tone_chunks == 0) {
            add_tone(context, &alarm->sound, tones, rule);
        }
        if (alarm->enabled) {
            add_alarm(almanac, alarm, *rule, periods);
        }
    }
}

static bool ever_holds(const dmd_almanac *almanac, const dmd_period *period) {
    dmd_minutes minutes = {0};
    for (int32_t day = 0; day < DMD_ALMANAC_DAYS && minutes.from >= minutes.to; day++) {
        if (dmd_period_starts_on(period, &almanac->days[day])) {
            minutes = dmd_period_minutes(almanac, period, day);
        }
    }
    return minutes.from < minutes.to;
}

/* A rule that varies has no days if it never holds. */
static void list_rules(dmd_almanac *almanac, dmd_rules *out) {
    for (size_t i = 0; i < out->periods.count; i++) {
        const dmd_period *period = &out->periods.items[i];
        dmd_rule rule = period->rule;
        if ((rule.flags & DMD_RULE_VARIES) &&
            dmd_almanac_prepare(almanac, dmd_time_range_follows_sun(period->time))) {
            out->varies = true;
            rule.days = ever_holds(almanac, period) ? rule.days : 0;
        }
        DMD_ARRAY_ADD(&out->list, rule);
    }
}

bool dmd_rules_make(dmd_almanac *almanac, dmd_rules *out) {
    dmd_context *context = almanac->context;
    const dmd_sign *sign = almanac->sign;
    *out = (dmd_rules){0};
    dmd_buffer tones = {0};
    add_programs(almanac, &out->periods);
    add_brightness(almanac, &out->periods);
    add_alarms(almanac, &out->periods, &tones);
    list_rules(almanac, out);
    out->tone_bytes = tones.size;
    out->tones = dmd_buffer_give(&tones, context->arena);
    if (!DMD_ARRAY_KEEP(&out->list, context->arena) || !out->tones) {
        return false;
    }
    if (out->list.count * sizeof(dmd_rule) > DMD_MAX_BLOCK_BYTES) {
        return dmd_error(context->diag, sign->place,
                         "the schedule has %zu rules, and the limit is %zu", out->list.count,
                         DMD_MAX_BLOCK_BYTES / sizeof(dmd_rule));
    }
    return true;
}
