/* dmdpack probe. Its dialogue goes to standard error, as all but results do. */
#include "dmdpack/probe.h"
#include "output.h"
#include "platform/folder.h"

#include <string.h>

#define DEFAULT_CARD "probe-card"
#define DEFAULT_PROFILE "panel.yaml"
#define MAX_LINE_BYTES 4096

static const char *talk(void *state, const char *text, bool is_question) {
    static char line[MAX_LINE_BYTES];
    cli_call *call = state;
    if (is_question && cli_has(call, "answers") && !dmd_os_is_interactive(stdin)) {
        return NULL;
    }
    cli_print_diagnostics(call);
    fputs(text, stderr);
    if (is_question && !fgets(line, sizeof line, stdin)) {
        fputc('\n', stderr);
        return NULL;
    }
    return line;
}

static bool make_card(cli_call *call, dmdpack_probe *probe) {
    const char *folder = cli_value(call, "card", DEFAULT_CARD);
    return cli_print(dmdpack_probe_write_card(probe, folder, call->diag), stderr) == CLI_DONE;
}

static int find_profile(cli_call *call, dmdpack_probe *probe) {
    const char *path = cli_value(call, "output", DEFAULT_PROFILE);
    const char *answers = cli_value(call, "answers", NULL);
    const char *port = cli_value(call, "port", NULL);
    if (dmd_os_is_taken(path)) {
        dmdpack_diagnostics_add(call->diag, DMDPACK_ERROR, path,
                                "the file already exists, and probe never overwrites one",
                                "move it away, or name another with -o");
        return CLI_BAD_INPUT;
    }
    bool needs_card = cli_has(call, "card") || (!answers && !port);
    bool attended = !answers && dmd_os_is_interactive(stdin);
    bool ready = (!attended || dmdpack_probe_ask_markings(probe, talk, call, call->diag)) &&
                 (!answers || dmdpack_probe_read_answers(probe, answers, call->diag)) &&
                 (!needs_card || make_card(call, probe));
    char *profile = ready ? dmdpack_probe_run(probe, port, talk, call, call->diag) : NULL;
    bool saved = profile && dmdpack_save(path, profile, strlen(profile), call->diag);
    dmdpack_free(profile);
    if (saved) {
        cli_print_diagnostics(call);
        fputs("wrote ", stdout);
        cli_print_plain(path, "", stdout);
        printf(" from %zu answers\n"
               "To see that it is right, give it to 'dmdpack init --test-card --panel'.\n",
               dmdpack_probe_answer_count(probe));
    } else if (dmdpack_probe_typed_answers(probe)[0]) {
        printf("# What was typed so far. Save it, and go on with --answers.\n%s",
               dmdpack_probe_typed_answers(probe));
    }
    return saved ? CLI_DONE : CLI_BAD_INPUT;
}

static int use_probe(cli_call *call, dmdpack_probe *probe) {
    bool card_only = cli_has(call, "card-only");
    if (card_only && (cli_has(call, "answers") || cli_has(call, "port"))) {
        return cli_usage_error(call,
                               "--card-only asks nothing, so it takes no --answers or --port");
    }
    if (!cli_value(call, "card", DEFAULT_CARD)[0] ||
        !cli_value(call, "output", DEFAULT_PROFILE)[0]) {
        return cli_usage_error(call, "--card and --output each need a name");
    }
    if (!card_only) {
        return find_profile(call, probe);
    }
    return cli_print(make_card(call, probe) ? dmdpack_probe_blank_answers(probe, call->diag) : NULL,
                     stdout);
}

static int run(cli_call *call) {
    const dmdpack_parameter label[] = {CLI_PARAMETER(call, "connector"),
                                       CLI_PARAMETER(call, "size"),
                                       CLI_PARAMETER(call, "scan"),
                                       CLI_PARAMETER(call, "colors"),
                                       CLI_PARAMETER(call, "enable"),
                                       CLI_PARAMETER(call, "chip"),
                                       CLI_PARAMETER(call, "addressing"),
                                       CLI_PARAMETER(call, "hold"),
                                       CLI_PARAMETER(call, "row-chip"),
                                       CLI_PARAMETER(call, "clocks"),
                                       CLI_PARAMETER(call, "line-sets"),
                                       CLI_PARAMETER(call, "walk"),
                                       {0}};
    dmdpack_probe *probe = dmdpack_probe_new(label, call->diag);
    if (!probe) {
        call->printed = dmdpack_diagnostics_count(call->diag);
        return cli_usage_error(call, "%s", dmdpack_diagnostics_get(call->diag, 0)->message);
    }
    int status = use_probe(call, probe);
    dmdpack_probe_free(probe);
    return status;
}

static const cli_option options[] = {
    {"connector", 0, "NAME", "hub12, hub08 or hub75"},
    {"size", 0, "WxH", "the pixels of one panel, such as 32x16"},
    {"scan", 0, "1/N", "its scan, such as 1/4"},
    {"colors", 0, "LEDS", "RG for a hub12 or hub08 panel with two colours"},
    {"chip", 0, "MARKING", "what is printed on the column chips, such as ICN2037BP"},
    {"row-chip", 0, "MARKING", "what is printed on the row chips, such as SM5368"},
    {"output", 'o', "FILE", "the profile to write (default: " DEFAULT_PROFILE ")"},
    {"card", 0, "DIR", "where to write the steps' SIGN.DMD (default: " DEFAULT_CARD ")"},
    {"card-only", 0, NULL, "write the card, print a blank answers file, and stop"},
    {"hold", 0, "SECONDS", "how long the card shows each step (default: 15)"},
    {"port", 'p', "DEVICE", "show the steps over a board's serial port, with no card"},
    {"answers", 0, "FILE", "take answers from lines such as '7: 12 5 red'"},
    {"walk", 0, NULL, "many more steps, for a panel that follows no pattern"},
    {"enable", 0, "LEVEL", "low or high: the OE level, if the usual one shows nothing"},
    {"addressing", 0, "SCHEME", "direct, shift-ab, shift-ac, shift-abc or sm5266, if not binary"},
    {"line-sets", 0, "N", "1 to 4: the sets of data lines, as in R1 to R4"},
    {"clocks", 0, "N", "the outputs of one data line's chips, if some have no LED"},
    {0},
};

const cli_command cli_probe = {
    .name = "probe",
    .summary = "Work out the profile of an unknown panel",
    .details = "It lights one pixel at a time, asks where the light appeared, and writes the\n"
               "profile. It needs --connector, --size and --scan, which are printed on the panel.\n"
               "It asks for the markings on the chips, and tries each protocol on a dark panel.",
    .options = options,
    .run = run,
};
