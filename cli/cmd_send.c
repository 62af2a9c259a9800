/* dmdpack send: commands and live frames for a board on a serial port. Every option is read, and
 * any sign is built, before the port is touched. */
#include "command.h"
#include "report.h"

#include "base/numbers.h"
#include "core/calendar.h"
#include "link/stream.h"
#include "pack/build.h"
#include "script/calendar.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

#define DEFAULT_TIMEOUT_S 10U
#define SECOND_MS 1000U
#define MAX_INTERVAL_S 3600

typedef struct order order;

typedef struct {
    const char *option;
    bool (*read)(const char *text, order *out); /* NULL where any text will do */
    bool (*send)(dmd_link *link, const order *what);
    const char *expected;
    dmd_setting setting;
    int32_t least, most;
} order_kind;

/* One option, read. */
struct order {
    const order_kind *kind;
    dmd_arena *arena;
    const char *text;
    int64_t number;
    dmd_named_value value;
    dmd_bytes bytes;
    uint16_t timeout_s;
};

static bool read_time(const char *text, order *out) {
    dmd_moment moment = {0};
    if (strcasecmp(text, "now") == 0) {
        return true;
    }
    bool valid = dmd_moment_type.parse(&dmd_moment_type, text, &moment) && moment.utc;
    out->number = moment.seconds;
    return valid && moment.seconds >= DMD_FIRST_CHIP_TIME_S &&
           moment.seconds <= DMD_LAST_CHIP_TIME_S;
}

static bool read_value(const char *text, order *out) {
    return dmd_value_parse(out->arena, text, &out->value);
}

static bool read_setting(const char *text, order *out) {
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
           out->number >= out->kind->least && out->number <= out->kind->most;
}

static bool read_switch(const char *text, order *out) {
    out->number = strcasecmp(text, "on") == 0 ? DMD_DEFAULT : 0;
    return out->number != 0 || strcasecmp(text, "off") == 0;
}

static bool read_bytes(const char *text, order *out) {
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

static bool send_time(dmd_link *link, const order *what) {
    return dmd_link_set_time(link, (uint32_t)what->number);
}

static bool send_value(dmd_link *link, const order *what) {
    return dmd_link_set_value(link, &what->value);
}

static bool send_program(dmd_link *link, const order *what) {
    return dmd_link_choose_program(link, what->text);
}

static bool send_setting(dmd_link *link, const order *what) {
    return dmd_link_set(link, what->kind->setting, (int32_t)what->number);
}

static bool send_save(dmd_link *link, const order *what) {
    (void)what;
    return dmd_link_save(link);
}

static bool send_bytes(dmd_link *link, const order *what) {
    return dmd_link_write(link, (uint32_t)what->number, what->bytes.bytes, what->bytes.size);
}

static bool send_swap(dmd_link *link, const order *what) {
    return dmd_link_swap(link, what->timeout_s);
}

static bool send_release(dmd_link *link, const order *what) {
    (void)what;
    return dmd_link_release(link);
}

static const order_kind kinds[] = {
    {"time", read_time, send_time,
     .expected = "now, or a time with its zone from 2000 to 2099, such as 2026-03-29T01:30:00Z"},
    {"value", read_value, send_value, .expected = "a name and a number, such as queue=42"},
    {"program", .send = send_program},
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
};

typedef struct {
    order orders[CLI_MAX_ARGUMENTS];
    size_t order_count;
    uint32_t patience_ms;
    dmd_stream_options stream;
    dmd_pack_set packs; /* none when there is nothing to show */
} request;

static bool read_times(const cli_call *call, request *out) {
    const char *timeout = cli_value(call, "timeout", NULL);
    const char *wait = cli_value(call, "wait", NULL);
    uint32_t timeout_ms = timeout ? 0 : DEFAULT_TIMEOUT_S * SECOND_MS;
    out->patience_ms = DMD_LINK_PATIENCE_MS;
    if (timeout && strcasecmp(timeout, "none") != 0 &&
        (!dmd_parse_duration(timeout, &timeout_ms) || timeout_ms > UINT16_MAX * SECOND_MS)) {
        cli_usage_error(call, "--timeout takes none, or a time such as 30s, up to 18h, not '%s'",
                        timeout);
        return false;
    }
    if (wait && (!dmd_parse_duration(wait, &out->patience_ms) || out->patience_ms == 0)) {
        cli_usage_error(call, "--wait takes a time such as 10s, not '%s'", wait);
        return false;
    }
    out->stream.timeout_s = (uint16_t)((timeout_ms + SECOND_MS - 1) / SECOND_MS);
    return true;
}

static bool read_orders(const cli_call *call, request *out) {
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        for (const order_kind *kind = kinds; kind < kinds + DMD_COUNT(kinds); kind++) {
            if (strcmp(given->option->name, kind->option) != 0) {
                continue;
            }
            order *next = &out->orders[out->order_count++];
            *next = (order){kind, call->context.arena, given->value,
                            .timeout_s = out->stream.timeout_s};
            if (kind->read && !kind->read(given->value, next)) {
                cli_usage_error(call, "--%s takes %s, not '%s'", kind->option, kind->expected,
                                given->value);
                return false;
            }
        }
    }
    return true;
}

static int build_show(cli_call *call, request *out) {
    static const char *const for_text[] = {"panel", "grid", "color", "font"};
    const char *script = cli_value(call, "script", cli_operand(call, 0, NULL));
    const dmd_notice notice = {cli_value(call, "text", NULL),  cli_value(call, "color", NULL),
                               cli_value(call, "font", NULL),  script ? script : CLI_DEFAULT_SCRIPT,
                               cli_value(call, "panel", NULL), cli_value(call, "grid", NULL)};
    for (size_t i = 0; !notice.text && i < DMD_COUNT(for_text); i++) {
        if (cli_has(call, for_text[i])) {
            return cli_usage_error(call, "--%s goes with --text", for_text[i]);
        }
    }
    if ((notice.panel && script) || (notice.grid && !notice.panel)) {
        return cli_usage_error(call, "give the display by --panel and --grid, or by a script");
    }
    if (notice.text && !script && !notice.panel && access(CLI_DEFAULT_SCRIPT, F_OK) != 0) {
        return cli_usage_error(
            call, "--text takes its display from --panel, --script or " CLI_DEFAULT_SCRIPT);
    }
    if (notice.text ? !dmd_notice_build(&call->context, &notice, &out->packs)
                    : script && !dmd_open_or_build(&call->context, script, &out->packs)) {
        return CLI_BAD_INPUT;
    }
    long tile = 1;
    if (out->packs.count > 1 && !cli_has(call, "tile")) {
        return cli_usage_error(call,
                               "this wall has a board for each of %zu tiles: say which --tile "
                               "is on the port",
                               out->packs.count);
    }
    bool known = cli_number(call, "tile", 1, dmd_max((int32_t)out->packs.count, 1), &tile);
    out->stream.tile = (size_t)tile - 1;
    return known ? CLI_DONE : CLI_BAD_USAGE;
}

static void print_settings(const dmd_status_reply *status, dmd_buffer *out) {
    for (const order_kind *kind = kinds; kind < kinds + DMD_COUNT(kinds); kind++) {
        int16_t value = status->settings[kind->setting];
        if (kind->read == read_switch) {
            dmd_buffer_printf(out, "%-12s %s\n", kind->option, value == 0 ? "off" : "on");
        } else if (kind->read == read_setting && value == DMD_DEFAULT) {
            dmd_buffer_printf(out, "%-12s auto\n", kind->option);
        } else if (kind->read == read_setting) {
            dmd_buffer_printf(out, "%-12s %d\n", kind->option, value);
        }
    }
}

static void print_status(const dmd_status_reply *status) {
    static const char *const states[] = {
        "playing",          "no card",      "unknown file system", "exFAT is not supported",
        "no SIGN.DMD",      "newer format", "damaged pack",        "pack too big",
        "unsupported panel"};
    dmd_buffer out = {0};
    const char *state = status->status < DMD_COUNT(states) ? states[status->status] : "unknown";
    dmd_buffer_printf(&out, "state        %s%s\n",
                      status->flags & DMD_FLAG_STREAMING ? "streaming" : state,
                      status->flags & DMD_FLAG_RINGING ? ", an alarm rings" : "");
    dmd_buffer_printf(&out, "panel        %08x, frames of %u bytes%s\n", status->panel_id,
                      status->frame_bytes,
                      status->flags & DMD_FLAG_SINGLE_BUFFER ? ", single buffer" : "");
    if (status->program == UINT16_MAX) {
        dmd_buffer_printf(&out, "program      none\n");
    } else {
        dmd_buffer_printf(&out, "program      %u, at frame %u\n", status->program + 1U,
                          status->tick);
    }
    char time_text[sizeof "2026-03-29T01:30:00Z"] = "not set";
    struct tm parts;
    if (status->utc_s != 0 && gmtime_r(&(time_t){status->utc_s}, &parts)) {
        strftime(time_text, sizeof time_text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    }
    dmd_buffer_printf(&out, "time         %s\n", time_text);
    if (status->centidegrees != DMD_UNKNOWN) {
        dmd_buffer_printf(&out, "temperature  %.2f C\n", status->centidegrees / 100.0);
    }
    dmd_buffer_printf(&out, "light        %u of %d\nskipped      %u damaged frames\n",
                      status->brightness, DMD_FULL_BRIGHTNESS, status->skipped_frames);
    print_settings(status, &out);
    cli_flush(&out, stdout);
}

static bool carry_out(cli_call *call, const request *what) {
    dmd_link *link = dmd_link_open(&call->context, cli_value(call, "port", ""), what->patience_ms);
    bool good = link != NULL;
    for (size_t i = 0; good && i < what->order_count; i++) {
        good = what->orders[i].kind->send(link, &what->orders[i]);
    }
    if (good && what->packs.count > 0) {
        cli_print_diagnostics(call);
        good = dmd_stream_sign(&call->context, link, &what->packs, &what->stream);
    }
    bool idle = what->order_count == 0 && what->packs.count == 0;
    if (good && (idle || cli_has(call, "status"))) {
        good = idle || dmd_link_ask_status(link);
        if (good) {
            print_status(dmd_link_status(link));
        }
    }
    return good;
}

static int run_send(cli_call *call) {
    request what = {.stream = {.loop = cli_has(call, "loop"), .force = cli_has(call, "force")}};
    if (!cli_has(call, "port")) {
        return cli_usage_error(call, "--port is needed, such as --port /dev/ttyACM0");
    }
    if (!read_times(call, &what) || !read_orders(call, &what)) {
        return CLI_BAD_USAGE;
    }
    int status = build_show(call, &what);
    if (status != CLI_DONE) {
        return status;
    }
    return carry_out(call, &what) ? CLI_DONE : CLI_BAD_INPUT;
}

const cli_command cli_send = {
    .name = "send",
    .operands = "[SCRIPT|PACK|DIR]",
    .max_operands = 1,
    .summary = "Control a board over its serial port, or stream a text or a sign to it",
    .details = "Commands are sent in the order given, and then the text or sign is shown. With\n"
               "neither, it prints the board's status.",
    .options =
        (const cli_option[]){
            {"port", 'p', "DEVICE", "the board's serial port, such as /dev/ttyACM0"},
            {"status", 0, NULL, "print the board's status at the end"},
            {"time", 0, "TIME", "set the clock: now, or such as 2026-03-29T01:30:00Z"},
            {"value", 0, "NAME=NUMBER", "set a value; may be repeated"},
            {"program", 0, "NAME", "play this program; auto goes back to the schedule"},
            {"brightness", 0, "PERCENT", "0 to 100, or auto for the script's"},
            {"speed", 0, "PERCENT", "the playback speed: 10 to 400, or auto"},
            {"interval", 0, "SECONDS", "how long each still page stays, or auto"},
            {"refresh", 0, "HZ", "the refresh rate, or auto"},
            {"alarms", 0, "on|off", "switch all the alarms"},
            {"save", 0, NULL, "keep the program and those five settings over a power cut"},
            {"reset", 0, NULL, "forget all the settings"},
            {"text", 0, "TEXT", "show this; it scrolls if it does not fit"},
            {"panel", 0, "NAME", "the panel for --text"},
            {"grid", 0, "WxH", "how many of them"},
            {"script", 0, "FILE", "in place of those two (default: " CLI_DEFAULT_SCRIPT ")"},
            {"color", 0, "COLOR", "of --text"},
            {"font", 0, "NAME", "of --text: a built-in, or one of the script's"},
            {"loop", 0, NULL, "stream until stopped, and not just once through"},
            {"timeout", 0, "TIME", "until the card's show comes back, or none (default: 10s)"},
            {"tile", 0, "N", "of a tile wall: the one on this port, from 1, row by row"},
            {"force", 0, NULL, "stream even if the board's card is for another panel"},
            {"write", 0, "OFFSET:HEX", "write bytes into the back buffer; may be repeated"},
            {"swap", 0, NULL, "show the back buffer"},
            {"release", 0, NULL, "go back to the card's show now"},
            {"wait", 0, "TIME", "how long the board may take to answer (default: 5s)"},
            {0},
        },
    .run = run_send,
};
