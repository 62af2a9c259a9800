/* dmdpack send: commands and live frames for a board on a serial port. Every option is read, and
 * any sign is built, before the port is touched. */
#include "dmdpack/link.h"
#include "output.h"
#include "platform/folder.h"

#include <string.h>
#include <strings.h>

#define SECOND_MS 1000U

typedef struct {
    uint32_t patience_ms;
    uint16_t timeout_s;
    dmdpack_sign *sign; /* NULL when there is nothing to show */
    long tile;          /* from 1 */
} request;

/* Whether an option is a command for the board. */
static bool is_command(const cli_given *given) {
    static const char *const commands[] = {"time",     "value",   "program", "brightness", "speed",
                                           "interval", "refresh", "alarms",  "reset",      "save",
                                           "write",    "swap",    "release", "bootsel",    "timer"};
    for (size_t i = 0; i < CLI_COUNT(commands); i++) {
        if (strcmp(given->option->name, commands[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* Whether nothing would be asked of the board after the first `command`. */
static bool is_last_act(const cli_call *call, const char *command) {
    bool seen = false;
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        if (seen && is_command(given)) {
            return false;
        }
        seen = seen || strcmp(given->option->name, command) == 0;
    }
    return !cli_operand(call, 0, NULL) && !cli_has(call, "script") && !cli_has(call, "text") &&
           !cli_has(call, "status") && !cli_has(call, "stdin");
}

static int check_usage(const cli_call *call, request *out) {
    const char *timeout = cli_value(call, "timeout", NULL);
    const char *wait = cli_value(call, "wait", NULL);
    uint32_t timeout_ms = timeout ? 0 : DMDPACK_DEFAULT_TIMEOUT_S * SECOND_MS;
    if (cli_has(call, "bootsel") && !is_last_act(call, "bootsel")) {
        return cli_usage_error(call, "the board answers nothing after --bootsel, so it comes last, "
                                     "with no sign, --text, --stdin or --status");
    }
    if (cli_has(call, "stdin") &&
        (cli_operand(call, 0, NULL) || cli_has(call, "script") || cli_has(call, "text"))) {
        return cli_usage_error(
            call,
            "--stdin controls the board's own sign, so it goes with no other sign and no --text");
    }
    if (timeout && strcasecmp(timeout, "none") != 0 &&
        (!dmdpack_duration_read(timeout, &timeout_ms) || timeout_ms > UINT16_MAX * SECOND_MS)) {
        return cli_usage_error(
            call, "--timeout takes none, or a time such as 30s, up to 18h, not '%s'", timeout);
    }
    if (wait && (!dmdpack_duration_read(wait, &out->patience_ms) || out->patience_ms == 0)) {
        return cli_usage_error(call, "--wait takes a time such as 10s, not '%s'", wait);
    }
    out->timeout_s = (uint16_t)((timeout_ms + SECOND_MS - 1) / SECOND_MS);
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        const char *name = given->option->name;
        const char *expected = is_command(given) ? dmdpack_link_check(name, given->value) : NULL;
        if (expected) {
            return cli_usage_error(call, "--%s takes %s, not '%s'", name, expected, given->value);
        }
    }
    return CLI_DONE;
}

static int open_sign(cli_call *call, request *out) {
    const char *text = cli_value(call, "text", NULL);
    const char *script = cli_value(call, "script", cli_operand(call, 0, NULL));
    const dmdpack_parameter for_text[] = {{"script", script},          CLI_PARAMETER(call, "panel"),
                                          CLI_PARAMETER(call, "grid"), CLI_PARAMETER(call, "color"),
                                          CLI_PARAMETER(call, "font"), {0}};
    for (const dmdpack_parameter *given = for_text + 1; !text && given->name; given++) {
        if (given->value) {
            return cli_usage_error(call, "--%s goes with --text", given->name);
        }
    }
    bool has_panel = cli_has(call, "panel");
    if (has_panel ? script != NULL : cli_has(call, "grid")) {
        return cli_usage_error(call, "give the display by --panel and --grid, or by a script");
    }
    if (text && !script && !has_panel && !dmd_os_is_taken(CLI_DEFAULT_SCRIPT)) {
        return cli_usage_error(
            call, "--text takes its display from --panel, --script or " CLI_DEFAULT_SCRIPT);
    }
    if (cli_has(call, "set") && (has_panel || !(text || script))) {
        return cli_usage_error(call, "--set is for a script's vars; --value sets a live value");
    }
    if (text || script) {
        out->sign = text ? dmdpack_sign_from_text(text, for_text, call->options, call->diag)
                         : dmdpack_sign_open(script, call->options, call->diag);
        if (!out->sign) {
            return CLI_BAD_INPUT;
        }
    }
    long tiles = out->sign ? (long)dmdpack_sign_summary(out->sign)->pack_count : 1;
    if (tiles > 1 && !cli_has(call, "tile")) {
        return cli_usage_error(
            call, "this wall has a board for each of %ld tiles: say which --tile is on the port",
            tiles);
    }
    return cli_number(call, "tile", 1, tiles, &out->tile) ? CLI_DONE : CLI_BAD_USAGE;
}

/* Answers each line as it comes. False if any was refused, or the link failed. */
static bool send_lines(cli_call *call, dmdpack_link *link) {
    char line[DMDPACK_MAX_LINE_BYTES + 1]; /* one more shows that it is too long */
    size_t bytes = 0;
    bool all_taken = true;
    dmd_os_take_raw_input();
    for (int letter = 0; letter != EOF;) {
        letter = getchar();
        if (letter != '\r' && letter != '\n' && letter != EOF) {
            if (bytes < sizeof line) {
                line[bytes++] = (char)letter;
            }
        } else if (bytes > 0) {
            const char *reply = dmdpack_link_line(link, line, bytes, call->diag);
            if (!reply) {
                return false;
            }
            if (reply[0] != '\0') {
                cli_print_plain(reply, "\n", stdout);
                fflush(stdout);
                all_taken = all_taken && strncmp(reply, "ok", strlen("ok")) == 0;
            }
            bytes = 0;
        }
    }
    return all_taken && !ferror(stdin);
}

static bool talk_to_board(cli_call *call, dmdpack_link *link, const request *what) {
    bool idle = !what->sign && !cli_has(call, "stdin");
    dmdpack_link_set_timeout(link, what->timeout_s);
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        idle = idle && !is_command(given);
        if (is_command(given) &&
            !dmdpack_link_send(link, given->option->name, given->value, call->diag)) {
            return false;
        }
    }
    cli_print_diagnostics(call);
    if (cli_has(call, "stdin") && !send_lines(call, link)) {
        return false;
    }
    unsigned flags = (cli_has(call, "loop") ? DMDPACK_SHOW_LOOP : 0U) |
                     (cli_has(call, "force") ? DMDPACK_SHOW_FORCE : 0U);
    if (what->sign &&
        !dmdpack_link_show(link, what->sign, (size_t)what->tile - 1, flags, call->diag)) {
        return false;
    }
    if (!idle && !cli_has(call, "status")) {
        return true;
    }
    const dmdpack_status *status = dmdpack_link_status(link, call->diag);
    return status && fputs(status->text, stdout) >= 0;
}

static int run_send(cli_call *call) {
    request what = {.tile = 1};
    int status = check_usage(call, &what);
    status = status == CLI_DONE ? open_sign(call, &what) : status;
    if (status == CLI_DONE) {
        dmdpack_link *link =
            dmdpack_link_open(cli_value(call, "port", NULL), what.patience_ms, call->diag);
        status = link && talk_to_board(call, link, &what) ? CLI_DONE : CLI_BAD_INPUT;
        dmdpack_link_close(link);
    }
    dmdpack_sign_close(what.sign);
    return status;
}

const cli_command cli_send = {
    .name = "send",
    .operands = "[SCRIPT|PACK|DIR]",
    .max_operands = 1,
    .summary = "Control a board over USB or serial, or stream a text or a sign to it",
    .details = "Commands are sent in the order given, and then the text or sign is shown. With\n"
               "neither, it prints the board's status.",
    .options =
        (const cli_option[]){
            {"port", 'p', "DEVICE", "such as COM3 or /dev/ttyACM0 (default: the one board on USB)"},
            {"status", 0, NULL, "print the board's status at the end"},
            {"stdin", 0, NULL, "then take lines such as 'set price 1.79', and answer each"},
            {"time", 0, "TIME", "set the clock: now, or such as 2026-03-29T01:30:00Z"},
            {"value", 0, "NAME=TEXT", "set a value or a message; may be repeated"},
            {"program", 0, "NAME", "play this program; auto goes back to the schedule"},
            {"timer", 0, "NAME=ACTION", "start, stop or reset a timer, or set it to such as 12:30"},
            {"brightness", 0, "PERCENT", "0 to 100, or auto for the script's"},
            {"speed", 0, "PERCENT", "the playback speed: 10 to 400, or auto"},
            {"interval", 0, "SECONDS", "how long each still page stays, or auto"},
            {"refresh", 0, "HZ", "the refresh rate, or auto"},
            {"alarms", 0, "on|off", "switch all the alarms"},
            {"save", 0, NULL, "save the program, those five settings and any kept values now"},
            {"reset", 0, NULL, "forget all the settings"},
            {"text", 0, "TEXT", "show this; it scrolls if it does not fit"},
            {"panel", 0, "NAME", "the panel for --text"},
            {"grid", 0, "WxH", "how many of them"},
            {"script", 0, "FILE", "in place of those two (default: " CLI_DEFAULT_SCRIPT ")"},
            {"color", 0, "COLOR", "of --text"},
            {"font", 0, "NAME", "of --text: a built-in, or one of the script's"},
            CLI_SET_OPTION,
            {"loop", 0, NULL, "stream until stopped, and not just once through"},
            {"timeout", 0, "TIME", "until the card's show comes back, or none (default: 10s)"},
            {"tile", 0, "N", "of a tile wall: the one on this port, from 1, row by row"},
            {"force", 0, NULL, "stream even if the board's card is for another panel"},
            {"write", 0, "OFFSET:HEX", "write bytes into the back buffer; may be repeated"},
            {"swap", 0, NULL, "show the back buffer"},
            {"release", 0, NULL, "go back to the card's show now"},
            {"bootsel", 0, NULL, "blank the panel, and restart as the drive that takes a .uf2"},
            {"wait", 0, "TIME", "how long the board may take to answer (default: 5s)"},
            {0},
        },
    .run = run_send,
};
