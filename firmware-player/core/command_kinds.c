/* The plain commands: how each is read, and the messages that it tries. */
#include "command_kind.h"

#if !DMD_SMALL

#include "calendar.h"
#include "crc32.h"

#include <string.h>

enum {
    MAX_NAME_WORDS = 4, /* of a message's name that has no quotes */
    FULL_PERCENT = 100,
    FIRST_YEAR = 1999, /* in some time zone, at DMD_FIRST_CHIP_TIME_S */
    LAST_YEAR = 2100,
    TEN = 10,
};

static char spelled_letter(dmd_slice name, const char *at, dmd_name_case spelling) {
    char small = dmd_small_letter(*at);
    if (spelling == DMD_NAME_CASE_CAPITAL && at == name.start && small >= 'a' && small <= 'z') {
        return (char)(small - 'a' + 'A');
    }
    return (char)(spelling == DMD_NAME_CASE_TYPED ? *at : small);
}

static uint32_t spelled_crc(dmd_slice name, dmd_name_case spelling) {
    uint32_t crc = 0;
    for (const char *at = name.start; at < name.end; at++) {
        uint8_t byte = (uint8_t)spelled_letter(name, at, spelling);
        crc = dmd_crc32(crc, &byte, 1);
    }
    return crc;
}

static bool put_word(dmd_command_try *attempt, dmd_message_type type, uint32_t word) {
    attempt->message->type = (uint8_t)type;
    attempt->message->payload.words[0] = word;
    attempt->payload_bytes = sizeof word;
    return true;
}

/* False if the name has been tried in this spelling already. */
static bool put_name(dmd_command_try *attempt, dmd_message_type type, dmd_slice name) {
    uint32_t crc = spelled_crc(name, attempt->spelling);
    for (int earlier = 0; earlier < (int)attempt->spelling; earlier++) {
        if (spelled_crc(name, (dmd_name_case)earlier) == crc) {
            return false;
        }
    }
    return put_word(attempt, type, crc);
}

static bool put_setting(dmd_command_try *attempt, dmd_setting setting, int32_t value) {
    attempt->message->argument = (uint16_t)setting;
    return put_word(attempt, DMD_MESSAGE_SET, (uint32_t)value);
}

static bool read_number(dmd_command *command, dmd_slice text) {
    command->has_number = dmd_decimal_read(text.start, dmd_slice_bytes(text), &command->number);
    return command->has_number;
}

/* A whole number in this range, or "auto" for DMD_DEFAULT. */
static bool read_setting(dmd_command *command, dmd_slice text, int32_t min, int32_t max) {
    dmd_decimal *number = &command->number;
    if (dmd_slice_is(text, "auto")) {
        number->digits = DMD_DEFAULT;
        return true;
    }
    return read_number(command, text) && number->decimals == 0 && number->digits >= min &&
           number->digits <= max;
}

/* Gives the last word, and makes all before it the name. */
static dmd_slice split_at_last_word(dmd_command *command) {
    dmd_slice rest = command->arguments;
    dmd_slice last = dmd_slice_take_word(&rest);
    while (rest.start < rest.end) {
        last = dmd_slice_take_word(&rest);
    }
    command->name = dmd_slice_unquoted((dmd_slice){command->arguments.start, last.start});
    return dmd_slice_unquoted(last);
}

/* ---- set ---- */

static bool read_set(dmd_command *command) {
    dmd_slice last = split_at_last_word(command);
    if (dmd_slice_bytes(command->name) == 0) {
        return false;
    }
    if (!read_number(command, last)) {
        dmd_slice rest = command->arguments;
        command->name = dmd_slice_unquoted(dmd_slice_take_word(&rest));
    }
    return true;
}

static bool make_message(const dmd_command *command, dmd_command_try *attempt) {
    dmd_slice text = command->arguments;
    dmd_slice name = text;
    for (uint8_t words = 0; words <= attempt->index; words++) {
        name.end = dmd_slice_take_word(&text).end;
    }
    if (text.start == text.end ||
        !put_name(attempt, DMD_MESSAGE_SET_MESSAGE, dmd_slice_unquoted(name))) {
        return false;
    }
    text = dmd_slice_unquoted(text);
    memcpy(attempt->message->payload.bytes + DMD_CRC_BYTES, text.start, dmd_slice_bytes(text));
    attempt->payload_bytes += dmd_slice_bytes(text);
    return true;
}

/* A message by each length of name, and then a value by each count of decimals. */
static bool make_set(const dmd_command *command, dmd_command_try *attempt) {
    int32_t decimals = attempt->index - MAX_NAME_WORDS;
    if (decimals < 0) {
        return make_message(command, attempt);
    }
    if (!command->has_number || decimals < command->number.decimals ||
        !put_name(attempt, DMD_MESSAGE_SET_VALUE, command->name)) {
        return false;
    }
    uint32_t *words = attempt->message->payload.words;
    dmd_name_entry entry = dmd_decimal_entry(words[0], command->number, decimals);
    memcpy(words, &entry, sizeof entry);
    attempt->payload_bytes = sizeof entry;
    return true;
}

/* ---- program and brightness ---- */

static bool read_program(dmd_command *command) {
    command->name = dmd_slice_unquoted(command->arguments);
    command->has_number = read_setting(command, command->name, 1, DMD_MAX_PROGRAMS);
    return dmd_slice_bytes(command->name) > 0;
}

/* A pack lists each program in small letters too, so the last spelling's turn is the number's. */
static bool make_program(const dmd_command *command, dmd_command_try *attempt) {
    int32_t number = command->number.digits;
    if (attempt->spelling != DMD_NAME_CASE_CAPITAL) {
        return put_name(attempt, DMD_MESSAGE_SET_PROGRAM, command->name);
    }
    return command->has_number &&
           put_setting(attempt, DMD_SETTING_PROGRAM, number > 0 ? number - 1 : DMD_DEFAULT);
}

static bool read_brightness(dmd_command *command) {
    dmd_slice text = command->arguments;
    text.end -= text.start < text.end && text.end[-1] == '%';
    return read_setting(command, dmd_slice_unquoted(text), 0, FULL_PERCENT);
}

static bool make_brightness(const dmd_command *command, dmd_command_try *attempt) {
    return put_setting(attempt, DMD_SETTING_BRIGHTNESS, command->number.digits);
}

/* ---- time ---- */

/* Takes the next letter if it is one of these, which are small. */
static bool take_letter(dmd_slice *rest, const char *letters) {
    bool found = rest->start < rest->end && strchr(letters, dmd_small_letter(*rest->start));
    rest->start += found;
    return found;
}

/* Takes two digits that are under `limit`. */
static bool take_pair(dmd_slice *rest, uint8_t limit, uint8_t *out) {
    *out = 0;
    for (int i = 0; i < 2; i++) {
        if (!take_letter(rest, "0123456789")) {
            return false;
        }
        *out = (uint8_t)(*out * TEN + (rest->start[-1] - '0'));
    }
    return *out < limit;
}

static bool take_date(dmd_slice *rest, dmd_civil *civil) {
    uint8_t century = 0;
    uint8_t year = 0;
    if (!take_pair(rest, UINT8_MAX, &century) || !take_pair(rest, UINT8_MAX, &year)) {
        return false;
    }
    int whole_year = century * TEN * TEN + year;
    civil->years = (uint8_t)(whole_year - DMD_EPOCH_YEAR);
    return whole_year >= FIRST_YEAR && whole_year <= LAST_YEAR && take_letter(rest, "-") &&
           take_pair(rest, DMD_YEAR_MONTHS + 1, &civil->month) && civil->month > 0 &&
           take_letter(rest, "-") && take_pair(rest, UINT8_MAX, &civil->day) && civil->day > 0 &&
           civil->day <= dmd_month_days(civil->years, civil->month);
}

/* Takes a fraction of a second, if there is one, and gives its whole ms. */
static uint16_t take_ms(dmd_slice *rest) {
    int ms = 0;
    if (take_letter(rest, ".,")) {
        for (int unit = DMD_SECOND_MS / TEN; take_letter(rest, "0123456789"); unit /= TEN) {
            ms += unit * (rest->start[-1] - '0');
        }
    }
    return (uint16_t)ms;
}

/* Takes Z, or such as +01:00, +0100 or +01. */
static bool take_zone(dmd_slice *rest, int32_t *east_s) {
    uint8_t hours = 0;
    uint8_t minutes = 0;
    if (take_letter(rest, "z")) {
        return true;
    }
    bool west = take_letter(rest, "-");
    if (!(west || take_letter(rest, "+")) || !take_pair(rest, DMD_HOURS, &hours)) {
        return false;
    }
    bool has_minutes = take_letter(rest, ":") || rest->start < rest->end;
    if (has_minutes && !take_pair(rest, DMD_MINUTE_S, &minutes)) {
        return false;
    }
    *east_s = (west ? -1 : 1) * ((int32_t)hours * DMD_HOUR_S + minutes * DMD_MINUTE_S);
    return true;
}

static bool read_time(dmd_command *command) {
    dmd_slice rest = dmd_slice_unquoted(command->arguments);
    dmd_civil civil = {0};
    int32_t east_s = 0;
    if (!take_date(&rest, &civil) || !take_letter(&rest, "t ") ||
        !take_pair(&rest, DMD_HOURS, &civil.hour) || !take_letter(&rest, ":") ||
        !take_pair(&rest, DMD_MINUTE_S, &civil.minute)) {
        return false;
    }
    if (take_letter(&rest, ":")) {
        if (!take_pair(&rest, DMD_MINUTE_S, &civil.second)) {
            return false;
        }
        command->argument = take_ms(&rest);
    }
    if (!take_zone(&rest, &east_s) || rest.start != rest.end) {
        return false;
    }
    command->utc_s = dmd_civil_to_seconds(&civil) - (uint32_t)east_s;
    return command->utc_s >= DMD_FIRST_CHIP_TIME_S && command->utc_s <= DMD_LAST_CHIP_TIME_S;
}

static bool make_time(const dmd_command *command, dmd_command_try *attempt) {
    return put_word(attempt, DMD_MESSAGE_SET_TIME, command->utc_s);
}

/* ---- timer, save and status ---- */

static bool read_timer(dmd_command *command) {
    static const char *const actions[] = {[DMD_TIMER_ACTION_START] = "start",
                                          [DMD_TIMER_ACTION_STOP] = "stop",
                                          [DMD_TIMER_ACTION_RESET] = "reset"};
    dmd_slice word = split_at_last_word(command);
    for (size_t action = 0; action < sizeof actions / sizeof *actions; action++) {
        if (actions[action] && dmd_slice_is(word, actions[action])) {
            command->argument = (uint16_t)action;
            return dmd_slice_bytes(command->name) > 0;
        }
    }
    return false;
}

static bool make_timer(const dmd_command *command, dmd_command_try *attempt) {
    return put_name(attempt, DMD_MESSAGE_TIMER, command->name);
}

static bool read_nothing(dmd_command *command) {
    return dmd_slice_bytes(command->arguments) == 0;
}

static bool make_save(const dmd_command *command, dmd_command_try *attempt) {
    (void)command;
    attempt->message->type = DMD_MESSAGE_SAVE;
    return true;
}

static bool make_status(const dmd_command *command, dmd_command_try *attempt) {
    (void)command;
    attempt->message->type = DMD_MESSAGE_STATUS;
    return true;
}

const dmd_command_kind dmd_command_kinds[] = {
    {"set", read_set, "set takes a name and a value, such as: set price 1.79", make_set,
     MAX_NAME_WORDS + DMD_MAX_DECIMALS + 1, "value or message"},
    {"program", read_program, "program takes a name, a number or auto", make_program, 1, "program"},
    {"brightness", read_brightness, "brightness takes a whole number from 0 to 100, or auto",
     make_brightness, 1, NULL},
    {"time", read_time,
     "time takes a time with its zone, from 2000 to 2099, such as 2027-01-31T09:00:00Z", make_time,
     1, NULL},
    {"timer", read_timer, "timer takes a name, and then start, stop or reset", make_timer, 1,
     "timer"},
    {"save", read_nothing, "save takes nothing after it", make_save, 1, NULL},
    {"status", read_nothing, "status takes nothing after it", make_status, 1, NULL},
    {0},
};

#endif
