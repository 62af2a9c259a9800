/* The commands that a board takes, read from text: one row for each. */
#include "base/numbers.h"
#include "core/calendar.h"
#include "core/messages.h"
#include "link/link.h"
#include "live/message_text.h"
#include "live/section.h"
#include "live/timer_command.h"
#include "live/value.h"
#include "platform/clock.h"
#include "script/calendar.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MAX_INTERVAL_S 3600

typedef struct command command;

typedef struct {
    const char *name;
    bool (*read)(const char *text, command *out); /* NULL where any text will do */
    bool (*send)(dmdpack_link *link, const command *what);
    const char *expected;
    dmd_setting setting;
    int32_t min, max;
} command_kind;

/* One command, read. */
struct command {
    const command_kind *kind;
    dmd_arena *arena;
    const char *text;
    int64_t number;
    dmd_named_text value;
    dmd_bytes bytes;
    dmd_timer_command timer;
};

static bool read_time(const char *text, command *out) {
    dmd_moment moment = {0};
    if (strcasecmp(text, "now") == 0) {
        return true;
    }
    bool valid = dmd_moment_type.parse(&dmd_moment_type, text, &moment) && moment.utc;
    out->number = moment.seconds;
    return valid && moment.seconds >= DMD_FIRST_CHIP_TIME_S &&
           moment.seconds <= DMD_LAST_CHIP_TIME_S;
}

static bool read_value(const char *text, command *out) {
    return dmd_named_text_parse(out->arena, text, &out->value);
}

static bool read_setting(const char *text, command *out) {
    static const char *const units[DMD_SETTING_COUNT] = {[DMD_SETTING_BRIGHTNESS] = "%",
                                                         [DMD_SETTING_SPEED] = "%",
                                                         [DMD_SETTING_INTERVAL] = "s",
                                                         [DMD_SETTING_REFRESH] = "Hz"};
    if (strcasecmp(text, "auto") == 0) {
        out->number = DMD_DEFAULT;
        return true;
    }
    char *end = NULL;
    out->number = strtol(text, &end, 10);
    return end > text && (!*end || strcasecmp(end, units[out->kind->setting]) == 0) &&
           out->number >= out->kind->min && out->number <= out->kind->max;
}

static bool read_timer(const char *text, command *out) {
    return dmd_timer_command_parse(out->arena, text, strlen(text), &out->timer);
}

static bool read_switch(const char *text, command *out) {
    out->number = strcasecmp(text, "on") == 0 ? DMD_DEFAULT : 0;
    return out->number != 0 || strcasecmp(text, "off") == 0;
}

static bool read_bytes(const char *text, command *out) {
    char *hex = NULL;
    out->number = strtoll(text, &hex, 10);
    if (hex == text || *hex++ != ':' || out->number < 0 || out->number > INT32_MAX) {
        return false;
    }
    size_t digits = strlen(hex);
    uint8_t *bytes = dmd_arena_alloc(out->arena, digits / 2 + 1, 1);
    out->bytes = (dmd_bytes){bytes, digits / 2};
    for (size_t i = 0; bytes && i < out->bytes.size; i++) {
        bytes[i] = (uint8_t)strtol((const char[]){hex[2 * i], hex[2 * i + 1], '\0'}, NULL, 16);
    }
    return bytes && digits > 0 && digits % 2 == 0 &&
           strspn(hex, "0123456789abcdefABCDEF") == digits;
}

/* This computer's time goes on the next whole second. */
static bool send_time(dmdpack_link *link, const command *what) {
    uint32_t utc_s = (uint32_t)what->number;
    if (utc_s == 0) {
        int64_t now_ms = dmd_os_utc_ns() / DMD_NS_PER_MS;
        utc_s = (uint32_t)(now_ms / DMD_SECOND_MS) + 1;
        dmd_os_sleep_until(dmd_os_now_ms() + DMD_SECOND_MS - now_ms % DMD_SECOND_MS);
    }
    return dmd_link_is_done(
        link, dmd_link_exchange(link, DMD_MESSAGE_SET_TIME, 0, &utc_s, sizeof utc_s), "the time");
}

/* The next two return a dmd_result, or DMD_NO_ANSWER after an error. */
static int try_number(dmdpack_link *link, const dmd_named_value *value) {
    bool taken = false;
    dmd_value_entries entries = dmd_value_entries_of(link->context.arena, value);
    for (size_t i = 0; i < entries.count; i++) {
        int result = dmd_link_exchange(link, DMD_MESSAGE_SET_VALUE, 0, &entries.items[i],
                                       sizeof *entries.items);
        if (result != DMD_RESULT_UNKNOWN_NAME && !dmd_link_is_done(link, result, "the value")) {
            return DMD_NO_ANSWER;
        }
        taken |= result == DMD_RESULT_OK;
    }
    return taken ? DMD_RESULT_OK : DMD_RESULT_UNKNOWN_NAME;
}

/* Text that is too long for any message is cut to one byte too many, which the board refuses. */
static int try_text(dmdpack_link *link, const dmd_named_text *message) {
    uint8_t payload[sizeof(uint32_t) + DMD_MAX_MESSAGE_BYTES + 1];
    size_t size = strnlen(message->text, DMD_MAX_MESSAGE_BYTES + 1);
    if (link->reply.max_payload < sizeof payload) {
        return DMD_RESULT_UNKNOWN_MESSAGE;
    }
    dmd_put_u32(payload, dmd_name_crc(message->name));
    memcpy(payload + sizeof(uint32_t), message->text, size);
    return dmd_link_exchange(link, DMD_MESSAGE_SET_MESSAGE, 0, payload, sizeof(uint32_t) + size);
}

static bool send_value(dmdpack_link *link, const command *what) {
    dmd_diag *diag = link->context.diag;
    const dmd_named_value *value = &what->value.number;
    int result = what->value.is_number ? try_number(link, value) : DMD_RESULT_UNKNOWN_NAME;
    if (result != DMD_RESULT_UNKNOWN_NAME) {
        return result == DMD_RESULT_OK;
    }
    result = try_text(link, &what->value);
    if (result >= DMD_RESULT_STAND_IN && result <= DMD_RESULT_BAD_UTF8) {
        return dmd_message_result_report(diag, link->path, &what->value, (dmd_result)result,
                                         link->receiver.message.payload.words[0]);
    }
    if (result != DMD_RESULT_UNKNOWN_NAME && result != DMD_RESULT_UNKNOWN_MESSAGE) {
        return dmd_link_is_done(link, result, "the message");
    }
    if (!what->value.is_number) {
        return dmd_message_not_found(diag, link->path, &what->value);
    }
    /* A board says only whether it took a value, and a try with fewer decimals would change it. */
    if (value->decimals > 0) {
        dmd_file_error(link->context.diag, link->path,
                       "the sign has no value '%s', or it has fewer than %d decimals", value->name,
                       value->decimals);
        dmd_hint(link->context.diag, "'dmdpack preview' with the same --value says which");
        return false;
    }
    return dmd_value_not_found(link->context.diag, link->path, value);
}

static bool set(dmdpack_link *link, dmd_setting setting, int32_t value) {
    return dmd_link_is_done(
        link, dmd_link_exchange(link, DMD_MESSAGE_SET, setting, &value, sizeof value),
        setting == DMD_SETTING_PROGRAM ? "the program's number" : "the setting");
}

/* By its name in any letter case, else its number from 1, or "auto" for the schedule. */
static bool send_program(dmdpack_link *link, const command *what) {
    const char *name = what->text;
    dmd_arena *arena = link->context.arena;
    const char *small = dmd_name_in_small_letters(arena, name);
    if (!small) {
        return false;
    }
    const char *forms[2 * DMD_MAX_NAME_FORMS];
    size_t count = dmd_name_forms(arena, name, forms);
    count += dmd_name_forms(arena, small, forms + count);
    int result = DMD_RESULT_UNKNOWN_NAME;
    for (size_t i = 0; i < count && result == DMD_RESULT_UNKNOWN_NAME; i++) {
        uint32_t crc = dmd_name_crc(forms[i]);
        result = dmd_link_exchange(link, DMD_MESSAGE_SET_PROGRAM, 0, &crc, sizeof crc);
    }
    int32_t number = 0;
    if (result == DMD_RESULT_UNKNOWN_NAME &&
        (strcasecmp(name, "auto") == 0 || dmd_parse_integer(name, 1, DMD_MAX_PROGRAMS, &number))) {
        return set(link, DMD_SETTING_PROGRAM, number > 0 ? number - 1 : DMD_DEFAULT);
    }
    const char *title = dmd_arena_printf(arena, "the program '%s'", name);
    return dmd_link_is_done(link, result, title ? title : "the program");
}

static bool send_timer(dmdpack_link *link, const command *what) {
    const dmd_timer_command *timer = &what->timer;
    int result = DMD_RESULT_UNKNOWN_NAME;
    for (size_t i = 0; i < timer->form_count && result == DMD_RESULT_UNKNOWN_NAME; i++) {
        const dmd_name_entry entry = {timer->name_crcs[i], timer->seconds};
        result = timer->sets
                     ? dmd_link_exchange(link, DMD_MESSAGE_SET_VALUE, 0, &entry, sizeof entry)
                     : dmd_link_exchange(link, DMD_MESSAGE_TIMER, timer->action, &entry.name_crc,
                                         sizeof entry.name_crc);
    }
    const char *title = dmd_arena_printf(what->arena, "the timer '%s'", timer->name);
    return dmd_link_is_done(link, result, title ? title : "the timer");
}

static bool send_save(dmdpack_link *link, const command *what) {
    (void)what;
    return dmd_link_is_done(link, dmd_link_exchange(link, DMD_MESSAGE_SAVE, 0, NULL, 0),
                            "the request to save");
}

static bool send_bootsel(dmdpack_link *link, const command *what) {
    (void)what;
    int result = dmd_link_exchange(link, DMD_MESSAGE_BOOTSEL, 0, NULL, 0);
    if (result != DMD_RESULT_UNKNOWN_MESSAGE) {
        return dmd_link_is_done(link, result, "the request for BOOTSEL");
    }
    bool is_uno = link->reply.max_payload == DMD_SMALL_MAX_PAYLOAD;
    dmd_file_error(link->context.diag, link->path, "%s",
                   is_uno ? "this board is an Uno, which has no BOOTSEL"
                          : "the board's firmware is too old to restart into BOOTSEL");
    dmd_hint(link->context.diag, "%s",
             is_uno ? "avrdude flashes it through this port, with no button"
                    : "hold its BOOTSEL button while you plug it in");
    return false;
}

static bool send_setting(dmdpack_link *link, const command *what) {
    return set(link, what->kind->setting, (int32_t)what->number);
}

static bool send_bytes(dmdpack_link *link, const command *what) {
    return dmd_link_write(link, (uint32_t)what->number, what->bytes.bytes, what->bytes.size);
}

static bool send_swap(dmdpack_link *link, const command *what) {
    (void)what;
    return dmd_link_is_done(
        link, dmd_link_exchange(link, DMD_MESSAGE_SWAP, link->timeout_s, NULL, 0), "the swap");
}

static bool send_release(dmdpack_link *link, const command *what) {
    (void)what;
    return dmd_link_release(link);
}

static const command_kind kinds[] = {
    {"time", read_time, send_time,
     .expected = "now, or a time with its zone from 2000 to 2099, such as 2026-03-29T01:30:00Z"},
    {"value", read_value, send_value,
     .expected = "a name and a number or a text, such as queue=42"},
    {"program", .send = send_program},
    {"timer", read_timer, send_timer,
     .expected = DMD_TIMER_COMMAND_FORMS ", such as game=start or game=12:30"},
    {"brightness", read_setting, send_setting, "auto, or a percentage from 0 to 100",
     DMD_SETTING_BRIGHTNESS, 0, 100},
    {"speed", read_setting, send_setting, "auto, or a percentage from 10 to 400", DMD_SETTING_SPEED,
     DMD_MIN_SPEED_PERCENT, DMD_MAX_SPEED_PERCENT},
    {"interval", read_setting, send_setting, "auto, or seconds from 1 to 3600",
     DMD_SETTING_INTERVAL, 1, MAX_INTERVAL_S},
    {"refresh", read_setting, send_setting, "auto, or a rate in Hz", DMD_SETTING_REFRESH, 1,
     INT16_MAX},
    {"alarms", read_switch, send_setting, "on or off", .setting = DMD_SETTING_ALARMS},
    {"reset", .send = send_setting, .setting = DMD_SETTING_RESET},
    {"save", .send = send_save},
    {"write", read_bytes, send_bytes,
     .expected = "an offset and bytes in hexadecimal, such as 16:ff00ff"},
    {"swap", .send = send_swap},
    {"release", .send = send_release},
    {"bootsel", .send = send_bootsel},
};

/* Returns NULL, or what the command takes. */
static const char *read_command(const char *name, command *out) {
    for (const command_kind *kind = kinds; kind < kinds + DMD_COUNT(kinds); kind++) {
        if (strcmp(name, kind->name) == 0) {
            out->kind = kind;
            return !kind->read || kind->read(out->text, out) ? NULL : kind->expected;
        }
    }
    return "nothing: there is no such command";
}

const char *dmdpack_link_check(const char *name, const char *value) {
    command what = {.arena = dmd_arena_new(), .text = value};
    const char *expected = what.arena ? read_command(name, &what) : NULL;
    dmd_arena_free(what.arena);
    return expected;
}

bool dmdpack_link_send(dmdpack_link *link, const char *name, const char *value,
                       dmdpack_diagnostics *diagnostics) {
    dmd_context scratch = dmd_subcontext_open(link->context.diag);
    command what = {.arena = scratch.arena, .text = value};
    const char *expected = read_command(name, &what);
    bool sent = expected ? dmd_error(link->context.diag, (dmd_place){0}, "'%s' takes %s, not '%s'",
                                     name, expected, value)
                         : what.kind->send(link, &what);
    return dmd_call_end(&link->context, dmd_subcontext_close(&scratch, sent), diagnostics);
}
