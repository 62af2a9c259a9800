/* One row and one reader for each control. A reader puts its control back when given no text. */
#include "preview/controls.h"

#include "base/numbers.h"
#include "live/section.h"
#include "script/calendar.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* The time between presses that are given none, which is also what the last gets to take effect. */
#define PRESS_INTERVAL_MS 300U
#define MAX_INPUT 8
/* What a DS3231 can report. */
#define MAX_DEGREES 127

static bool read_time(const char *text, dmd_controls *out) {
    dmd_moment moment = {0};
    out->at_now = text && strcasecmp(text, "now") == 0;
    out->board.has_time = text && strcasecmp(text, "none") != 0;
    if (out->at_now || !out->board.has_time) {
        return true;
    }
    bool valid =
        dmd_moment_type.parse(&dmd_moment_type, text, &moment) && moment.utc && moment.seconds > 0;
    out->board.utc_s = (uint32_t)moment.seconds;
    out->board.utc_ms = moment.ms;
    return valid;
}

static bool read_temperature(const char *text, dmd_controls *out) {
    double degrees = 0;
    out->board.has_temperature = false;
    if (!text || !dmd_scan_number(&text, &degrees)) {
        return !text;
    }
    text += strncmp(text, "°", strlen("°")) == 0 ? strlen("°") : 0;
    if (strcasecmp(text, "F") == 0) {
        degrees = (degrees - 32) * 5 / 9;
    } else if (text[0] && strcasecmp(text, "C") != 0) {
        return false;
    }
    out->board.has_temperature = fabs(degrees) <= MAX_DEGREES;
    out->board.centidegrees = (int16_t)(out->board.has_temperature ? lround(degrees * 100) : 0);
    return out->board.has_temperature;
}

static bool read_program(const char *text, dmd_controls *out) {
    out->program = text ? dmd_arena_printf(out->arena, "%s", text) : NULL;
    return out->program || !text;
}

static bool read_pages(const char *text, dmd_controls *out) {
    out->board.every_page = text != NULL;
    return !text || strcasecmp(text, "all") == 0;
}

static bool read_value(const char *text, dmd_controls *out) {
    dmd_named_text value;
    if (!text) {
        out->values.count = 0;
        return true;
    }
    if (!dmd_named_text_parse(out->arena, text, &value)) {
        return false;
    }
    for (size_t i = 0; i < out->values.count; i++) {
        if (strcmp(out->values.items[i].name, value.name) == 0) {
            out->values.items[i] = value;
            return true;
        }
    }
    DMD_ARRAY_ADD_IN(&out->values, out->arena, value);
    return !dmd_arena_exhausted(out->arena);
}

static bool read_input(const char *text, dmd_controls *out) {
    int32_t input = 0;
    if (!text || !dmd_parse_integer(text, 1, MAX_INPUT, &input)) {
        out->board.inputs = 0;
        return !text;
    }
    out->board.inputs |= (uint8_t)(1U << (input - 1));
    return true;
}

static bool read_light(const char *text, dmd_controls *out) {
    double part = 0;
    out->board.has_light = text && dmd_parse_percent(text, &part);
    out->board.light = (uint8_t)lround(part * UINT8_MAX);
    return out->board.has_light || !text;
}

static bool read_key(const char *text, dmd_controls *out) {
    static const struct {
        const char *name;
        uint8_t bit;
    } keys[] = {
        {"menu", DMD_KEY_MENU}, {"up", DMD_KEY_UP}, {"down", DMD_KEY_DOWN}, {"back", DMD_KEY_BACK}};
    if (!text) {
        out->presses.count = 0;
        out->settled_ms = 0;
        return true;
    }
    size_t length = strcspn(text, "@");
    dmd_key_press press = {.at_ms = out->settled_ms};
    for (size_t i = 0; i < DMD_COUNT(keys); i++) {
        if (strlen(keys[i].name) == length && strncasecmp(text, keys[i].name, length) == 0) {
            press.keys = keys[i].bit;
        }
    }
    if (!press.keys || (text[length] && !dmd_parse_duration(text + length + 1, &press.at_ms))) {
        return false;
    }
    DMD_ARRAY_ADD_IN(&out->presses, out->arena, press);
    if (press.at_ms + PRESS_INTERVAL_MS > out->settled_ms) {
        out->settled_ms = press.at_ms + PRESS_INTERVAL_MS;
    }
    return !dmd_arena_exhausted(out->arena);
}

static bool read_timer(const char *text, dmd_controls *out) {
    if (!text) {
        out->timer_events.count = 0;
        return true;
    }
    const char *at = strrchr(text, '@');
    uint32_t given_ms = 0;
    bool timed = at && dmd_parse_duration(at + 1, &given_ms);
    dmd_timer_event event = {.at_ms = timed ? given_ms : out->now_ms};
    size_t size = timed ? (size_t)(at - text) : strlen(text);
    if (!dmd_timer_command_parse(out->arena, text, size, &event.command) ||
        (out->definitions && !dmd_timer_command_fits(&event.command, out->definitions))) {
        return false;
    }
    size_t count = 0;
    for (size_t i = 0; i < out->timer_events.count; i++) {
        const dmd_timer_event *other = &out->timer_events.items[i];
        if (timed || !out->definitions || other->at_ms <= event.at_ms ||
            strcmp(other->command.name, event.command.name) != 0) {
            out->timer_events.items[count++] = *other;
        }
    }
    out->timer_events.count = count;
    DMD_ARRAY_ADD_IN(&out->timer_events, out->arena, event);
    return !dmd_arena_exhausted(out->arena);
}

static const struct {
    const char *name;
    bool (*read)(const char *text, dmd_controls *out);
    const char *expected;
} readers[] = {
    {"at", read_time, "now, none, or a time with its zone, such as 2026-03-29T01:30:00Z"},
    {"program", read_program, "a program's name or number"},
    {"pages", read_pages, "all"},
    {"temperature", read_temperature, "degrees such as 21.5, 21.5C or 70F, within 127 C of zero"},
    {"value", read_value, "a name and a number or a text, such as queue=42"},
    {"input", read_input, "a number from 1 to 8"},
    {"light", read_light, "a percentage from 0 to 100"},
    {"key", read_key, "menu, up, down or back, with or without a time, such as menu@1.5s"},
    {"timer", read_timer,
     DMD_TIMER_COMMAND_FORMS ", such as game=start, game=12:30 or game=stop@5s"},
};

bool dmd_controls_give_values(const dmd_controls *controls, dmd_context *context, const char *path,
                              const dmd_messages_header *messages,
                              dmd_simulation_options *options) {
    dmd_named_value *numbers =
        dmd_arena_alloc(context->arena, controls->values.count, sizeof *numbers);
    dmd_named_text *texts = dmd_arena_alloc(context->arena, controls->values.count, sizeof *texts);
    options->values = numbers;
    options->messages = texts;
    bool good = true;
    for (size_t i = 0; numbers && texts && i < controls->values.count; i++) {
        const dmd_named_text *given = &controls->values.items[i];
        int index = messages ? dmd_messages_find(messages, dmd_name_crc(given->name)) : -1;
        if (index >= 0) {
            uint32_t detail = 0;
            dmd_result result =
                dmd_messages_judge(messages, (size_t)index, (const uint8_t *)given->text,
                                   strlen(given->text), &detail);
            good = dmd_message_result_report(context->diag, path, given, result, detail) && good;
            texts[options->message_count++] = *given;
        } else if (given->is_number) {
            numbers[options->value_count++] = given->number;
        } else {
            good = dmd_message_not_found(context->diag, path, given);
        }
    }
    return good && numbers && texts;
}

const char *dmd_controls_set(dmd_controls *controls, const char *name, const char *text) {
    for (size_t i = 0; i < DMD_COUNT(readers); i++) {
        if (strcmp(name, readers[i].name) == 0) {
            dmd_controls changed = *controls;
            if (!readers[i].read(text, &changed)) {
                return readers[i].expected;
            }
            *controls = changed;
            return NULL;
        }
    }
    return "nothing: there is no such control";
}
