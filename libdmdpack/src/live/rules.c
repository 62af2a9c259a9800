/* From conditions, brightness steps and alarms to dmd_rule. */
#include "live/rules.h"

#include "core/board.h"
#include "live/section.h"
#include "media/wav.h"
#include "script/board.h"

#include <string.h>

enum {
    MINUTE_MS = DMD_MINUTE_S * DMD_SECOND_MS,
    SILENCE = 128,
};

static dmd_rule every_day_from(dmd_rule_kind kind, uint8_t target, int32_t start_s, int32_t end_s) {
    return (dmd_rule){.kind = (uint8_t)kind,
                      .target = target,
                      .flags = DMD_RULE_TIMED,
                      .days = DMD_RULE_EVERY_DAY,
                      .from_minute = (uint16_t)(start_s / DMD_MINUTE_S),
                      .minutes = (uint16_t)((end_s - start_s) / DMD_MINUTE_S),
                      .last_date = UINT16_MAX};
}

static void add_always(dmd_rules *rules, dmd_rule_kind kind, uint8_t target) {
    dmd_rule rule = every_day_from(kind, target, 0, DMD_SECONDS_PER_DAY);
    rule.flags = 0;
    DMD_ARRAY_ADD(&rules->list, rule);
}

/* A date before the first that a clock can hold comes before them all. */
static uint16_t date_of(dmd_date date) {
    if (date.year == 0) {
        return DMD_DATE(0, date.month, date.day);
    }
    return date.year < DMD_DATE_BASE_YEAR
               ? 0
               : DMD_DATE(date.year - DMD_DATE_BASE_YEAR, date.month, date.day);
}

static void add_condition(dmd_context *context, const dmd_sign *sign, dmd_rules *rules,
                          uint8_t program, const dmd_condition *condition) {
    dmd_rule rule =
        every_day_from(DMD_RULE_PROGRAM, program, condition->time.start_s, condition->time.end_s);
    if (condition->input != DMD_NO_INPUT) {
        if (!dmd_boards_check_input(dmd_boards_for(context, sign->display.player), condition->input,
                                    condition->input_place, context->diag)) {
            return;
        }
        rule.inputs = (uint8_t)(1U << (condition->input - 1));
    }
    bool yearly = condition->dates.first.year == 0;
    rule.flags = condition->timed ? DMD_RULE_TIMED | (yearly ? DMD_RULE_YEARLY : 0) : 0;
    rule.days = condition->days;
    rule.first_date = date_of(condition->dates.first);
    rule.last_date = date_of(condition->dates.last);
    if (yearly && rule.last_date < rule.first_date) {
        dmd_rule to_new_year = rule;
        to_new_year.last_date = UINT16_MAX;
        DMD_ARRAY_ADD(&rules->list, to_new_year);
        rule.first_date = 0;
    }
    DMD_ARRAY_ADD(&rules->list, rule);
}

static void add_programs(dmd_context *context, const dmd_sign *sign, dmd_rules *rules) {
    bool dark = true;
    for (size_t i = 0; i < sign->program_count; i++) {
        const dmd_when *when = &sign->programs[i].when;
        for (size_t k = 0; !when->manual && k < when->condition_count; k++) {
            add_condition(context, sign, rules, (uint8_t)i, &when->conditions[k]);
        }
        if (!when->manual && when->condition_count == 0) {
            dark = false;
            /* The first program is what plays when no rule holds. */
            if (sign->program_count > 1) {
                add_always(rules, DMD_RULE_PROGRAM, (uint8_t)i);
            }
        }
    }
    if (dark) {
        add_always(rules, DMD_RULE_PROGRAM, DMD_NO_PROGRAM);
    }
}

static void add_brightness(dmd_diag *diag, const dmd_brightness *brightness, dmd_rules *rules) {
    const dmd_brightness_step *steps = brightness->steps;
    for (size_t i = 0; i < brightness->step_count; i++) {
        int32_t end_s = i + 1 < brightness->step_count ? steps[i + 1].from_s
                                                       : steps[0].from_s + DMD_SECONDS_PER_DAY;
        dmd_rule rule = every_day_from(DMD_RULE_BRIGHTNESS, steps[i].level, steps[i].from_s, end_s);
        DMD_ARRAY_ADD(&rules->list, rule);
    }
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

static void add_alarms(dmd_context *context, const dmd_sign *sign, dmd_rules *rules,
                       dmd_buffer *tones) {
    dmd_rule made[DMD_MAX_ALARMS];
    /* An alarm whose time could not be read would seem to be at midnight. */
    const bool times_known = dmd_error_count(context->diag) == 0;
    for (size_t i = 0; i < sign->alarm_count; i++) {
        const dmd_alarm *alarm = &sign->alarms[i];
        dmd_rule *rule = &made[i];
        *rule = every_day_from(DMD_RULE_ALARM,
                               alarm->program < 0 ? DMD_NO_PROGRAM : (uint8_t)alarm->program,
                               alarm->time_s, alarm->time_s + DMD_MINUTE_S);
        rule->days = alarm->enabled ? alarm->days : 0;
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
            if ((times_known || alarm->time_s != 0) && earlier->time_s == alarm->time_s &&
                (made[k].days & rule->days)) {
                dmd_warning(context->diag, alarm->place,
                            "the alarm on line %u starts at the same time, and only that one rings",
                            earlier->place.line);
            }
        }
        if (alarm->sound.kind == DMD_SOUND_WAV && rule->tone_chunks == 0) {
            add_tone(context, &alarm->sound, tones, rule);
        }
        if (alarm->enabled) {
            DMD_ARRAY_ADD(&rules->list, *rule);
        }
    }
}

bool dmd_rules_make(dmd_context *context, const dmd_sign *sign, dmd_rules *out) {
    *out = (dmd_rules){0};
    dmd_buffer tones = {0};
    add_programs(context, sign, out);
    add_brightness(context->diag, &sign->display.brightness, out);
    add_alarms(context, sign, out, &tones);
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
    for (size_t i = 0; i < out->list.count; i++) {
        out->timed |= (out->list.items[i].flags & DMD_RULE_TIMED) != 0;
        while (out->list.items[i].inputs >> out->highest_input) {
            out->highest_input++;
        }
    }
    return true;
}
