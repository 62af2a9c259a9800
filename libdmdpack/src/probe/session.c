/* Joins the steps, the board and the interview. */
#include "probe/session.h"

#include "link/link.h"
#include "script/profile.h"

#define UNTIL_RELEASED 0U

bool dmd_probe_prepare(dmdpack_probe *probe, const dmd_probe_label *label) {
    dmd_context *context = &probe->context;
    dmd_probe_label whole = *label;
    if (whole.addressing == NULL && whole.addresses > DMD_PROBE_BINARY_ADDRESSES) {
        whole.addressing = dmd_addressing_name(DMD_ADDRESS_SHIFT_ABC);
    }
    probe->earlier_answers += probe->interview.answer_count;
    probe->interview.answer_count = 0;
    bool ready = dmd_probe_series_make(context, &whole, &probe->series) &&
                 dmd_interview_start(context, &probe->series, &probe->interview);
    probe->wall = ready ? dmd_probe_wall(context, &probe->series) : NULL;
    return probe->wall != NULL;
}

static bool prepare(dmdpack_probe *probe) {
    return probe->wall != NULL || dmd_probe_prepare(probe, &probe->label);
}

const char *dmd_probe_build_card(dmdpack_probe *probe, const char *folder) {
    const dmd_build_options options = {.target = DMD_BUILD_CARD, .folder = folder};
    dmd_context scratch = dmd_subcontext_open(probe->context.diag);
    const dmd_sign *sign = dmd_probe_sign(&scratch, &probe->series, probe->hold_s);
    dmd_pack_set packs;
    const char *path = sign != NULL && dmd_build(&scratch, sign, &options, &packs)
                           ? dmd_arena_printf(probe->context.arena, "%s", packs.packs[0]->path)
                           : NULL;
    return dmd_subcontext_close(&scratch, path != NULL) ? path : NULL;
}

char *dmdpack_probe_write_card(dmdpack_probe *probe, const char *folder,
                               dmdpack_diagnostics *diagnostics) {
    dmd_buffer text = {0};
    const char *path = prepare(probe) ? dmd_probe_build_card(probe, folder) : NULL;
    bool built = path != NULL;
    if (built) {
        probe->card_folder = dmd_arena_printf(probe->context.arena, "%s", folder);
        dmd_buffer_printf(&text, "Copy ");
        dmd_buffer_printable(&text, path);
        dmd_buffer_printf(
            &text,
            " to a card, and play it on one panel. It has %zu steps.\n"
            "Before each, some rows flash its number: a short flash is one, a long one ten%s.\n"
            "The step then stays for %u s. With keys, UP and DOWN choose a step and repeat it.\n\n",
            probe->series.step_count,
            probe->series.step_count >= 100 ? ",\nand a very long one a hundred" : "",
            probe->hold_s);
        if (probe->series.max_sets > 2 && probe->label.line_sets == 0) {
            dmd_buffer_printf(&text, "This card drives three sets of data lines. For a board with "
                                     "six lines, give\n--line-sets 1 or 2.\n\n");
        }
    }
    return dmd_call_end_text(&probe->context, built, &text, diagnostics);
}

char *dmdpack_probe_blank_answers(dmdpack_probe *probe, dmdpack_diagnostics *diagnostics) {
    dmd_buffer text = {0};
    bool ready = prepare(probe);
    dmd_buffer_printf(&text, "# The chips' markings may be given, on lines such as 'chip: FM6124' "
                             "and 'row_chip: SM5368'.\n");
    for (size_t step = 0; ready && step < probe->series.step_count; step++) {
        const dmd_probe_step *steps = probe->series.steps;
        bool is_pixel = steps[step].kind == DMD_STEP_PIXEL;
        if (step == DMD_PROBE_USUAL_STEPS && !probe->label.walk) {
            dmd_buffer_printf(&text, "# Leave the rest blank, unless the probe asks for them.\n");
        }
        if (!is_pixel && (step == 0 || steps[step - 1].kind == DMD_STEP_PIXEL)) {
            dmd_buffer_printf(&text, "# How much is lit: none, some or all.\n");
        } else if (is_pixel && steps[step - 1].kind != DMD_STEP_PIXEL) {
            dmd_buffer_printf(&text, "# The pixel's column and row, from 1 at the top left%s.\n",
                              probe->label.color_count > 1 ? ", and its colour" : "");
        }
        dmd_buffer_printf(&text, "%zu:\n", step + 1);
    }
    return dmd_call_end_text(&probe->context, ready, &text, diagnostics);
}

/* An option counts before a line of the file. */
static bool take_facts(dmdpack_probe *probe) {
    const dmd_probe_label *label = &probe->label;
    const bool given[DMD_FACTS] = {label->chip != NULL, label->addressing != NULL,
                                   label->clocks != 0};
    bool good = true;
    for (size_t fact = 0; fact < DMD_FACTS; fact++) {
        const dmd_sheet_line *line = &probe->sheet.facts[fact];
        const char *complaint = line->text != NULL && !given[fact]
                                    ? dmd_probe_take_fact(probe, (dmd_fact)fact, line->text)
                                    : NULL;
        if (complaint != NULL) {
            good = dmd_error(probe->context.diag, line->place, "%s", complaint);
        }
    }
    /* The card was made without the file's `clocks`, which could change its steps. */
    dmd_probe_label shown = *label;
    shown.clocks = probe->series.label.clocks;
    return good && dmd_probe_prepare(probe, &shown);
}

bool dmdpack_probe_read_answers(dmdpack_probe *probe, const char *path,
                                dmdpack_diagnostics *diagnostics) {
    dmd_context *context = &probe->context;
    bool read = prepare(probe) &&
                dmd_answer_sheet_load(context, path, probe->series.step_count, &probe->sheet) &&
                take_facts(probe);
    return dmd_call_end(context, read, diagnostics);
}

static void set_dialogue(dmdpack_probe *probe, dmdpack_dialogue dialogue, void *state,
                         dmdpack_diagnostics *diagnostics) {
    probe->dialogue = dialogue;
    probe->dialogue_state = state;
    probe->diagnostics = diagnostics;
}

bool dmdpack_probe_ask_markings(dmdpack_probe *probe, dmdpack_dialogue dialogue, void *state,
                                dmdpack_diagnostics *diagnostics) {
    set_dialogue(probe, dialogue, state, diagnostics);
    probe->attended = true;
    bool ready = prepare(probe) &&
                 (!dmd_probe_ask_markings(probe) || dmd_probe_prepare(probe, &probe->label));
    return dmd_call_end(&probe->context, ready, diagnostics);
}

char *dmdpack_probe_run(dmdpack_probe *probe, const char *port, dmdpack_dialogue dialogue,
                        void *state, dmdpack_diagnostics *diagnostics) {
    set_dialogue(probe, dialogue, state, diagnostics);
    dmd_diag *diag = probe->context.diag;
    bool ready = prepare(probe);
    dmdpack_link *link = ready && port ? dmdpack_link_open(port, 0, diag) : NULL;
    if (link) {
        dmdpack_link_set_timeout(link, UNTIL_RELEASED);
    }
    probe->link = link;
    bool found = ready && (link || !port) && dmd_probe_find_wiring(probe);
    found = link ? dmd_call_end(&link->context, found, diag) : found;
    dmdpack_link_close(link);
    probe->link = NULL;
    dmd_buffer profile = {0};
    if (found) {
        dmd_probe_ask_clocks(probe);
        found = dmd_probe_result(&probe->interview, probe->wall->profile, probe->label.clocks,
                                 &profile);
    }
    return dmd_call_end_text(&probe->context, found, &profile, diagnostics);
}
