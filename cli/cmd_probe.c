/* dmdpack probe: works out the profile of an unknown panel from where its lights appear. */
#include "questions.h"
#include "report.h"

#include "base/output.h"
#include "pack/build.h"
#include "probe/session.h"
#include "script/values.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define DEFAULT_CARD "probe-card"
#define DEFAULT_PROFILE "panel.yaml"
#define DEFAULT_HOLD_S 15
#define MOST_HOLD_S 30 /* at which the longest walk still fits the limit on a sign's length */

typedef struct {
    cli_call *call;
    uint32_t hold_s;
    dmd_probe_session session;
    cli_questions questions;
} probe;

/* Leaves `*word` NULL if the option is absent. `words` are parted by a comma and a space. */
static bool read_word(const cli_call *call, const char *option, const char *words,
                      const char **word) {
    *word = cli_value(call, option, NULL);
    for (const char *at = words; *word != NULL && *at != '\0'; at += strspn(at, ", ")) {
        size_t length = strcspn(at, ",");
        if (strlen(*word) == length && strncasecmp(*word, at, length) == 0) {
            return true;
        }
        at += length;
    }
    if (*word != NULL) {
        cli_usage_error(call, "--%s takes one of %s, not '%s'", option, words, *word);
    }
    return *word == NULL;
}

/* As labels have it: 1/8, 8S or 8. */
static bool parse_scan(const char *text, uint32_t *addresses) {
    int32_t count = 0;
    dmd_skip_word(&text, "1/");
    dmd_scan_digits(&text, 2, &count);
    dmd_skip_word(&text, "s");
    *addresses = (uint32_t)count;
    return *text == '\0' && count >= 1 && count <= DMD_MAX_ADDRESSES;
}

static int read_label(const cli_call *call, dmd_probe_label *label) {
    const char *connector = NULL;
    const char *colors = NULL;
    if (!read_word(call, "connector", "hub12, hub08, hub75, hub75e", &connector) ||
        !read_word(call, "colors", "R, RG, RGB", &colors) ||
        !read_word(call, "enable", "low, high", &label->enable) ||
        !read_word(call, "chip", "plain, fm6126a, fm6127", &label->chip) ||
        !read_word(call, "addressing", "binary, direct, shift-ab, shift-ac, shift-abc, sm5266",
                   &label->addressing)) {
        return CLI_BAD_USAGE;
    }
    if (connector == NULL || !cli_has(call, "size") || !cli_has(call, "scan")) {
        return cli_usage_error(call, "give --connector, --size and --scan, as on the panel");
    }
    dmd_extent size;
    if (!dmd_extent_type.parse(&dmd_extent_type, cli_value(call, "size", ""), &size) ||
        size.width > DMD_PROBE_MAX_SIDE || size.height > DMD_PROBE_MAX_SIDE) {
        return cli_usage_error(call, "--size takes one panel's pixels, such as 32x16, up to %dx%d",
                               DMD_PROBE_MAX_SIDE, DMD_PROBE_MAX_SIDE);
    }
    if (!parse_scan(cli_value(call, "scan", ""), &label->addresses)) {
        return cli_usage_error(call, "--scan takes 1/1 to 1/%d, such as 1/8, 8S or 8",
                               DMD_MAX_ADDRESSES);
    }
    label->connector = dmd_connectors;
    while (!dmd_skip_word(&connector, label->connector->name)) {
        label->connector++;
    }
    label->width = size.width;
    label->height = size.height;
    label->color_count = colors ? (uint32_t)strlen(colors) : label->connector->least_colors;
    label->walk = cli_has(call, "walk");
    if (label->color_count < label->connector->least_colors ||
        label->color_count > label->connector->most_colors) {
        return cli_usage_error(call, "a %s panel cannot have the colours %s",
                               label->connector->name, colors);
    }
    return CLI_DONE;
}

static bool make_card(probe *job) {
    const dmd_build_options options = {.target = DMD_BUILD_CARD,
                                       .folder = cli_value(job->call, "card", DEFAULT_CARD)};
    dmd_pack_set packs;
    if (!dmd_build(&job->call->context, job->session.sign, &options, &packs)) {
        return false;
    }
    dmd_buffer text = {0};
    dmd_buffer_printf(&text, "Copy ");
    cli_append_plain(&text, packs.packs[0]->path);
    dmd_buffer_printf(
        &text,
        " to a card, and play it on one panel. It has %zu steps.\n"
        "Before each, some rows flash its number: a long flash is ten and a short one is one.\n"
        "The step then stays for %u s. With keys, UP and DOWN choose a step and repeat it.\n\n",
        job->session.series.step_count, job->hold_s);
    cli_flush(&text, stderr);
    return true;
}

static bool write_profile(probe *job, const char *path) {
    const char *port = cli_value(job->call, "port", NULL);
    dmd_link *link = port ? dmd_link_open(&job->call->context, port, DMD_LINK_PATIENCE_MS) : NULL;
    dmd_buffer text = {0};
    bool good = (port == NULL || link != NULL) &&
                dmd_probe_run(&job->session, link, cli_witness(&job->questions), &text) &&
                dmd_output_save(path, text.bytes, text.size, job->call->diag);
    dmd_buffer_free(&text);
    if (good) {
        cli_print_diagnostics(job->call);
        dmd_buffer_printf(&text, "wrote ");
        cli_append_plain(&text, path);
        dmd_buffer_printf(
            &text,
            " from %zu answers\n"
            "To see that it is right, give it to 'dmdpack init --test-card --panel'.\n",
            job->session.interview.answer_count);
        cli_flush(&text, stdout);
    }
    return good;
}

static bool find_profile(probe *job) {
    cli_call *call = job->call;
    const char *path = cli_value(call, "output", DEFAULT_PROFILE);
    const char *answers = cli_value(call, "answers", NULL);
    struct stat status;
    if (lstat(path, &status) == 0) {
        dmd_file_error(call->diag, path, "the file already exists, and probe never overwrites one");
        dmd_hint(call->diag, "move it away, or name another with -o");
        return false;
    }
    job->questions = (cli_questions){.call = call, .may_type = !answers || isatty(STDIN_FILENO)};
    bool needs_card = cli_has(call, "card") || (!answers && !cli_has(call, "port"));
    bool good =
        (!answers || dmd_answer_sheet_load(&call->context, answers, job->session.series.step_count,
                                           &job->questions.sheet)) &&
        (!needs_card || make_card(job)) && write_profile(job, path);
    if (!good && job->questions.typed.size > 0) {
        printf("# What was typed so far. Save it, and go on with --answers.\n%s",
               dmd_buffer_text(&job->questions.typed));
    }
    dmd_buffer_free(&job->questions.typed);
    return good;
}

static int run(cli_call *call) {
    dmd_probe_label label = {0};
    long hold_s = DEFAULT_HOLD_S;
    if (read_label(call, &label) != CLI_DONE ||
        !cli_number(call, "hold", 1, MOST_HOLD_S, &hold_s)) {
        return CLI_BAD_USAGE;
    }
    bool card_only = cli_has(call, "card-only");
    if (card_only && (cli_has(call, "answers") || cli_has(call, "port"))) {
        return cli_usage_error(call,
                               "--card-only asks nothing, so it takes no --answers or --port");
    }
    if (!cli_value(call, "card", DEFAULT_CARD)[0] ||
        !cli_value(call, "output", DEFAULT_PROFILE)[0]) {
        return cli_usage_error(call, "--card and --output each need a name");
    }
    probe job = {.call = call, .hold_s = (uint32_t)hold_s};
    if (!dmd_probe_start(&call->context, &label, job.hold_s, &job.session) ||
        !(card_only ? make_card(&job) : find_profile(&job))) {
        return CLI_BAD_INPUT;
    }
    if (card_only) {
        cli_print_blank_sheet(&job.session.series);
    }
    return CLI_DONE;
}

static const cli_option options[] = {
    {"connector", 0, "NAME", "hub12, hub08 or hub75"},
    {"size", 0, "WxH", "the pixels of one panel, such as 32x16"},
    {"scan", 0, "1/N", "its scan, such as 1/4"},
    {"colors", 0, "LEDS", "RG for a hub12 or hub08 panel with two colours"},
    {"output", 'o', "FILE", "the profile to write (default: " DEFAULT_PROFILE ")"},
    {"card", 0, "DIR", "where to write the steps' SIGN.DMD (default: " DEFAULT_CARD ")"},
    {"card-only", 0, NULL, "write the card, print a blank answers file, and stop"},
    {"hold", 0, "SECONDS", "how long the card shows each step (default: 15)"},
    {"port", 'p', "DEVICE", "show the steps over a board's serial port, with no card"},
    {"answers", 0, "FILE", "take answers from lines such as '7: 12 5 red'"},
    {"walk", 0, NULL, "many more steps, for a panel that follows no pattern"},
    {"enable", 0, "LEVEL", "low or high: the OE level, if the usual one shows nothing"},
    {"chip", 0, "NAME", "fm6126a or fm6127: chips that stay dark until they are set up"},
    {"addressing", 0, "SCHEME", "direct, shift-ab, shift-ac, shift-abc or sm5266, if not binary"},
    {0},
};

const cli_command cli_probe = {
    .name = "probe",
    .summary = "Work out the profile of an unknown panel",
    .details = "It lights one pixel at a time, asks where the light appeared, and writes the\n"
               "profile. It needs --connector, --size and --scan, which are printed on the panel.",
    .options = options,
    .run = run,
};
