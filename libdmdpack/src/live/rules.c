/* From conditions, brightness steps and alarms to dmd_rule. */
#include "live/rules.h"

#include "base/numbers.h"
#include "boards/pico/pins.h"
#include "boards/uno/capacity.h"
#include "core/board.h"
#include "live/section.h"
#include "media/wav.h"

#include <string.h>

enum {
    MINUTE_S = 60,
    SECOND_MS = 1000,
    MINUTE_MS = MINUTE_S * SECOND_MS,
    SILENCE = 128,
};

static dmd_rule every_day_from(dmd_rule_kind kind, uint8_t target, int32_t start_s, int32_t end_s) {
    return (dmd_rule){.kind = (uint8_t)kind,
                      .target = target,
                      .flags = DMD_RULE_TIMED,
                      .days = DMD_RULE_EVERY_DAY,
                      .from_minute = (uint16_t)(start_s / MINUTE_S),
                      .minutes = (uint16_t)((end_s - start_s) / MINUTE_S),
                      .last_date = UINT16_MAX};
}

static void add_always(dmd_buffer *rules, dmd_rule_kind kind, uint8_t target) {
    dmd_rule rule = every_day_from(kind, target, 0, DMD_SECONDS_PER_DAY);
    rule.flags = 0;
    dmd_buffer_append(rules, &rule, sizeof rule);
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

static void add_condition(dmd_diag *diag, const dmd_sign *sign, dmd_buffer *rules, uint8_t program,
                          const dmd_condition *condition) {
    dmd_rule rule =
        every_day_from(DMD_RULE_PROGRAM, program, condition->time.start_s, condition->time.end_s);
    if (condition->input != DMD_NO_INPUT) {
        bool uno = sign->display.player == DMD_PLAYER_UNO;
        if (condition->input < 1 ||
            condition->input > (uno ? DMD_UNO_TRIGGERS : DMD_PICO_TRIGGERS)) {
            dmd_warning(diag, condition->input_place,
                        "%s input %d, so the program can never play by it",
                        uno ? "the Uno has no" : "no board has", condition->input);
            dmd_hint(diag, "the Uno has inputs 1 to %d, and the Pico 1 to %d", DMD_UNO_TRIGGERS,
                     DMD_PICO_TRIGGERS);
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
        dmd_buffer_append(rules, &to_new_year, sizeof to_new_year);
        rule.first_date = 0;
    }
    dmd_buffer_append(rules, &rule, sizeof rule);
}

static void add_programs(dmd_diag *diag, const dmd_sign *sign, dmd_buffer *rules) {
    bool dark = true;
    for (size_t i = 0; i < sign->program_count; i++) {
        const dmd_when *when = &sign->programs[i].when;
        for (size_t k = 0; !when->manual && k < when->condition_count; k++) {
            add_condition(diag, sign, rules, (uint8_t)i, &when->conditions[k]);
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

static void add_brightness(dmd_diag *diag, const dmd_brightness *brightness, dmd_buffer *rules) {
    const dmd_brightness_step *steps = brightness->steps;
    for (size_t i = 0; i < brightness->step_count; i++) {
        int32_t end_s = i + 1 < brightness->step_count ? steps[i + 1].from_s
                                                       : steps[0].from_s + DMD_SECONDS_PER_DAY;
        dmd_rule rule = every_day_from(DMD_RULE_BRIGHTNESS, steps[i].level, steps[i].from_s, end_s);
        dmd_buffer_append(rules, &rule, sizeof rule);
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
        dmd_sealed_add(tones, chunk, sizeof chunk);
    }
}

static void time_alarm(dmd_diag *diag, const dmd_alarm *alarm, dmd_rule *rule) {
    uint64_t ring_s = ((uint64_t)alarm->duration_ms + SECOND_MS - 1) / SECOND_MS;
    uint32_t snooze_min = alarm->snooze_ms / MINUTE_MS;
    if (ring_s > UINT16_MAX) {
        dmd_error(diag, alarm->place, "an alarm can ring for at most %d hours",
                  UINT16_MAX / (MINUTE_S * MINUTE_S));
    }
    if (alarm->snooze_ms % MINUTE_MS != 0 || snooze_min > UINT8_MAX) {
        dmd_error(diag, alarm->place, "an alarm's 'snooze' is whole minutes, up to %d", UINT8_MAX);
        dmd_hint(diag, "write such as 9m; a bare number is seconds");
    }
    rule->ring_s = (uint16_t)ring_s;
    rule->snooze_min = (uint8_t)snooze_min;
}

static void check_sound_pin(dmd_diag *diag, const dmd_wall *wall, const dmd_alarm *alarm) {
    if (wall && alarm->sound.kind != DMD_SOUND_NONE &&
        DMD_PIN_LANES + wall->drive.lanes > DMD_PIN_SOUND) {
        dmd_warning(
            diag, alarm->sound.place.source ? alarm->sound.place : alarm->place,
            "this alarm will be silent: the panel's %u data lines take the Pico's pin for sound",
            wall->drive.lanes);
        dmd_hint(diag, "give it 'sound: none', and a 'program' that catches the eye");
    }
}

static void add_alarms(dmd_context *context, const dmd_sign *sign, dmd_buffer *rules,
                       dmd_buffer *tones) {
    dmd_rule made[DMD_MAX_ALARMS];
    /* An alarm whose time could not be read would seem to be at midnight. */
    const bool times_known = dmd_error_count(context->diag) == 0;
    for (size_t i = 0; i < sign->alarm_count; i++) {
        const dmd_alarm *alarm = &sign->alarms[i];
        dmd_rule *rule = &made[i];
        *rule = every_day_from(DMD_RULE_ALARM,
                               alarm->program < 0 ? DMD_NO_PROGRAM : (uint8_t)alarm->program,
                               alarm->time_s, alarm->time_s + MINUTE_S);
        rule->days = alarm->enabled ? alarm->days : 0;
        /* A board that cannot play a tone sounds its buzzer. */
        rule->flags |= alarm->sound.kind == DMD_SOUND_NONE ? 0 : DMD_RULE_BUZZER;
        time_alarm(context->diag, alarm, rule);
        check_sound_pin(context->diag, sign->display.wall, alarm);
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
            dmd_buffer_append(rules, rule, sizeof *rule);
        }
    }
}

bool dmd_rules_make(dmd_context *context, const dmd_sign *sign, dmd_rules *out) {
    dmd_buffer rules = {0};
    dmd_buffer tones = {0};
    add_programs(context->diag, sign, &rules);
    add_brightness(context->diag, &sign->display.brightness, &rules);
    add_alarms(context, sign, &rules, &tones);
    *out = (dmd_rules){.count = rules.size / sizeof(dmd_rule), .tone_bytes = tones.size};
    out->rules = dmd_buffer_give(&rules, context->arena);
    out->tones = dmd_buffer_give(&tones, context->arena);
    if (!out->rules || !out->tones) {
        return dmd_out_of_memory(context->diag);
    }
    if (out->count * sizeof(dmd_rule) > DMD_MAX_BLOCK_BYTES) {
        return dmd_error(context->diag, sign->place,
                         "the schedule has %zu rules, and the limit is %zu", out->count,
                         DMD_MAX_BLOCK_BYTES / sizeof(dmd_rule));
    }
    for (size_t i = 0; i < out->count; i++) {
        out->timed |= (out->rules[i].flags & DMD_RULE_TIMED) != 0;
        while (out->rules[i].inputs >> out->highest_input) {
            out->highest_input++;
        }
    }
    return true;
}
