/* Reads the playback options, and starts a simulator with them. */
#include "playback.h"

#include "base/numbers.h"
#include "pack/build.h"
#include "preview/export.h"
#include "script/calendar.h"

#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

/* The time between presses that are given none, which is also what the last gets to take effect. */
#define PRESS_INTERVAL_MS 300U
#define MAX_INPUT 8
/* What a DS3231 can report. */
#define MAX_DEGREES 127

static bool read_time(const char *text, cli_playback *out) {
    dmd_moment moment = {0};
    out->at_now = strcasecmp(text, "now") == 0;
    out->board.has_time = strcasecmp(text, "none") != 0;
    if (out->at_now || !out->board.has_time) {
        return true;
    }
    bool valid =
        dmd_moment_type.parse(&dmd_moment_type, text, &moment) && moment.utc && moment.seconds > 0;
    out->board.utc_s = (uint32_t)moment.seconds;
    out->board.utc_ms = moment.ms;
    return valid;
}

static bool read_temperature(const char *text, cli_playback *out) {
    double degrees = 0;
    if (!dmd_scan_number(&text, &degrees)) {
        return false;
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

static bool read_value(const char *text, cli_playback *out) {
    return dmd_value_parse(out->arena, text, &out->values[out->board.value_count++]);
}

static bool read_input(const char *text, cli_playback *out) {
    int32_t input = 0;
    if (!dmd_parse_integer(text, 1, MAX_INPUT, &input)) {
        return false;
    }
    out->board.inputs |= (uint8_t)(1U << (input - 1));
    return true;
}

static bool read_light(const char *text, cli_playback *out) {
    double part = 0;
    out->board.has_light = dmd_parse_percent(text, &part);
    out->board.light = (uint8_t)lround(part * UINT8_MAX);
    return out->board.has_light;
}

static bool read_key(const char *text, cli_playback *out) {
    static const struct {
        const char *name;
        uint8_t bit;
    } keys[] = {
        {"menu", DMD_KEY_MENU}, {"up", DMD_KEY_UP}, {"down", DMD_KEY_DOWN}, {"back", DMD_KEY_BACK}};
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
    out->presses[out->board.press_count++] = press;
    if (press.at_ms + PRESS_INTERVAL_MS > out->settled_ms) {
        out->settled_ms = press.at_ms + PRESS_INTERVAL_MS;
    }
    return true;
}

static const struct {
    const char *option;
    bool (*read)(const char *text, cli_playback *out);
    const char *expected;
} readers[] = {
    {"at", read_time, "now, none, or a time with its zone, such as 2026-03-29T01:30:00Z"},
    {"temperature", read_temperature, "degrees such as 21.5, 21.5C or 70F, within 127 C of zero"},
    {"value", read_value, "a name and a number, such as queue=42"},
    {"input", read_input, "a number from 1 to 8"},
    {"light", read_light, "a percentage from 0 to 100"},
    {"key", read_key, "menu, up, down or back, with or without a time, such as menu@1.5s"},
};

bool cli_playback_read(cli_call *call, const char *default_time, cli_playback *out) {
    *out = (cli_playback){.arena = call->context.arena,
                          .program = cli_value(call, "program", NULL),
                          .has_frame = cli_has(call, "frame")};
    long frame = 0;
    if (!cli_number(call, "frame", 0, INT32_MAX, &frame)) {
        return false;
    }
    out->frame = (uint32_t)frame;
    read_time(default_time, out);
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        for (size_t i = 0; i < DMD_COUNT(readers); i++) {
            if (strcmp(given->option->name, readers[i].option) == 0 &&
                !readers[i].read(given->value, out)) {
                cli_usage_error(call, "--%s takes %s, not '%s'", readers[i].option,
                                readers[i].expected, given->value);
                return false;
            }
        }
    }
    return true;
}

bool cli_show_open(dmd_context *context, const char *path, const cli_playback *playback,
                   cli_show *out) {
    dmd_simulation_options board = playback->board;
    size_t program = 0;
    if (!dmd_open_or_build(context, path, &out->packs) ||
        !dmd_pack_set_facts(context, &out->packs, &out->facts) ||
        (playback->program &&
         !dmd_program_find(context->diag, path, &out->facts, playback->program, &program))) {
        return false;
    }
    board.values = playback->values;
    board.presses = playback->presses;
    board.has_program = playback->program != NULL;
    board.program = (uint16_t)program;
    board.utc_s = playback->at_now ? (uint32_t)time(NULL) : board.utc_s;
    out->simulator = dmd_simulator_open(context, &out->packs, &board);
    uint32_t tick =
        playback->has_frame
            ? playback->frame
            : (uint32_t)(((uint64_t)playback->settled_ms * out->facts.fps + 999) / 1000);
    return out->simulator && dmd_go_to_sound_frame(out->simulator, tick, context->diag, path);
}

void cli_explain_darkness(cli_call *call, const cli_show *show) {
    if (!cli_has(call, "at") && !dmd_simulator_state(show->simulator).playing) {
        dmd_warning(call->diag, (dmd_place){0},
                    "the sign is dark: with the clock not set, no program's 'when' holds");
        dmd_hint(call->diag,
                 "add --at now, a time such as --at 2026-03-29T09:30:00Z, --input or --program");
    }
}

size_t cli_show_page(const cli_show *show) {
    const dmd_pack_facts *facts = &show->facts;
    dmd_simulation_state state = dmd_simulator_state(show->simulator);
    size_t page = state.playing && state.program < facts->program_count ? 0 : facts->page_count;
    while (page < facts->page_count && facts->programs[state.program].start_tick +
                                               state.program_tick - facts->pages[page].start_tick >=
                                           facts->pages[page].ticks) {
        page++;
    }
    return page;
}
