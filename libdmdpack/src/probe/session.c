/* Joins the steps, the board and the interview. */
#include "probe/session.h"

#include "link/link.h"
#include "probe/interview.h"

#define UNTIL_RELEASED 0U

/* Works out the steps, unless that is done. */
static bool prepare(dmdpack_probe *probe) {
    dmd_context *context = &probe->context;
    if (!probe->sign && dmd_probe_series_make(context, &probe->label, &probe->series) &&
        dmd_interview_start(context, &probe->series, &probe->interview)) {
        probe->sign = dmd_probe_sign(context, &probe->series, probe->hold_s);
    }
    return probe->sign != NULL;
}

char *dmdpack_probe_write_card(dmdpack_probe *probe, const char *folder,
                               dmdpack_diagnostics *diagnostics) {
    const dmd_build_options options = {.target = DMD_BUILD_CARD, .folder = folder};
    dmd_pack_set packs;
    dmd_buffer text = {0};
    bool built = prepare(probe) && dmd_build(&probe->context, probe->sign, &options, &packs);
    if (built) {
        dmd_buffer_printf(&text, "Copy ");
        dmd_buffer_printable(&text, packs.packs[0]->path);
        dmd_buffer_printf(
            &text,
            " to a card, and play it on one panel. It has %zu steps.\n"
            "Before each, some rows flash its number: a long flash is ten and a short one is one.\n"
            "The step then stays for %u s. With keys, UP and DOWN choose a step and repeat it.\n\n",
            probe->series.step_count, probe->hold_s);
    }
    return dmd_call_end_text(&probe->context, built, &text, diagnostics);
}

char *dmdpack_probe_blank_answers(dmdpack_probe *probe, dmdpack_diagnostics *diagnostics) {
    dmd_buffer text = {0};
    bool ready = prepare(probe);
    dmd_buffer_printf(&text, "# How much is lit: none, some or all.\n");
    for (size_t step = 0; ready && step < probe->series.step_count; step++) {
        if (step == DMD_PROBE_AREA_STEPS) {
            dmd_buffer_printf(&text, "# The pixel's column and row, from 1 at the top left%s.\n",
                              probe->label.color_count > 1 ? ", and its colour" : "");
        }
        dmd_buffer_printf(&text, "%zu:\n", step + 1);
    }
    return dmd_call_end_text(&probe->context, ready, &text, diagnostics);
}

bool dmdpack_probe_read_answers(dmdpack_probe *probe, const char *path,
                                dmdpack_diagnostics *diagnostics) {
    dmd_context *context = &probe->context;
    bool read = prepare(probe) &&
                dmd_answer_sheet_load(context, path, probe->series.step_count, &probe->sheet);
    return dmd_call_end(context, read, diagnostics);
}

static bool show(const dmdpack_probe *probe, dmdpack_link *link, size_t step) {
    const dmd_wall *wall = probe->sign->display.wall;
    dmd_context scratch = dmd_subcontext_open(probe->context.diag);
    const uint8_t *frame = dmd_probe_frame(&scratch, wall, &probe->series.steps[step]);
    bool shown = frame && dmd_link_show(link, frame, wall->drive.frame_bytes, 0);
    return dmd_subcontext_close(&scratch, shown);
}

static dmd_turn_kind run_interview(dmdpack_probe *probe, dmdpack_link *link) {
    if (link != NULL && !dmd_link_set_drive(link, &probe->sign->display.wall->drive)) {
        return DMD_TURN_FAILED;
    }
    dmd_turn turn = dmd_interview_next(&probe->interview);
    while (turn.kind == DMD_TURN_ASK) {
        if (link != NULL && !show(probe, link, turn.step)) {
            return DMD_TURN_FAILED;
        }
        turn = dmd_probe_ask(probe, turn.step) ? dmd_interview_next(&probe->interview)
                                               : (dmd_turn){.kind = DMD_TURN_FAILED};
    }
    return link == NULL || dmd_link_release(link) ? turn.kind : DMD_TURN_FAILED;
}

/* Over a link, a dark panel is tried with the other OE level too, unless the label gives one. */
static bool find_profile(dmdpack_probe *probe, dmdpack_link *link, dmd_buffer *profile) {
    dmd_context *context = &probe->context;
    dmd_turn_kind outcome = run_interview(probe, link);
    if (outcome == DMD_TURN_DARK && link != NULL && probe->label.enable == NULL) {
        bool was_high = probe->sign->display.wall->drive.flags & DMD_DRIVE_ENABLE_HIGH;
        probe->label.enable = was_high ? "low" : "high";
        probe->sign = NULL;
        dmd_probe_announce_restart(probe);
        outcome = prepare(probe) ? run_interview(probe, link) : DMD_TURN_FAILED;
    }
    if (outcome == DMD_TURN_DARK) {
        dmd_error(context->diag, (dmd_place){0}, "the panel shows nothing");
        dmd_hint(context->diag, DMD_PROBE_DARK_HINT);
    }
    return outcome == DMD_TURN_DONE &&
           dmd_probe_result(&probe->interview, probe->sign->display.wall->profile, profile);
}

char *dmdpack_probe_run(dmdpack_probe *probe, const char *port, dmdpack_dialogue dialogue,
                        void *state, dmdpack_diagnostics *diagnostics) {
    probe->dialogue = dialogue;
    probe->dialogue_state = state;
    probe->diagnostics = diagnostics;
    dmd_diag *diag = probe->context.diag;
    bool ready = prepare(probe);
    dmdpack_link *link = ready && port ? dmdpack_link_open(port, 0, diag) : NULL;
    if (link) {
        dmdpack_link_set_timeout(link, UNTIL_RELEASED);
    }
    dmd_buffer profile = {0};
    bool found = ready && (link || !port) && find_profile(probe, link, &profile);
    found = link ? dmd_call_end(&link->context, found, diag) : found;
    dmdpack_link_close(link);
    return dmd_call_end_text(&probe->context, found, &profile, diagnostics);
}
