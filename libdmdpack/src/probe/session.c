/* Joins the steps, the board and the interview. */
#include "probe/session.h"

#include "probe/card.h"
#include "probe/result.h"

/* Any will do where no card is made. */
#define STREAMED_HOLD_S 1U
#define UNTIL_RELEASED 0U

bool dmd_probe_start(dmd_context *context, const dmd_probe_label *label, uint32_t hold_s,
                     dmd_probe_session *out) {
    if (!dmd_probe_series_make(context, label, &out->series)) {
        return false;
    }
    out->sign = dmd_probe_sign(context, &out->series, hold_s);
    return out->sign != NULL && dmd_interview_start(context, &out->series, &out->interview);
}

static bool show(const dmd_probe_session *session, dmd_link *link, size_t step) {
    const dmd_wall *wall = session->sign->display.wall;
    dmd_context scratch = {.arena = dmd_arena_new(), .diag = session->interview.context->diag};
    if (scratch.arena == NULL) {
        return dmd_out_of_memory(scratch.diag);
    }
    const uint8_t *frame = dmd_probe_frame(&scratch, wall, &session->series.steps[step]);
    bool shown = frame && dmd_link_show(link, frame, wall->drive.frame_bytes, 0, UNTIL_RELEASED);
    dmd_arena_free(scratch.arena);
    return shown;
}

static dmd_turn_kind converse(dmd_probe_session *session, dmd_link *link, dmd_witness witness) {
    if (link != NULL && !dmd_link_set_drive(link, &session->sign->display.wall->drive)) {
        return DMD_TURN_FAILED;
    }
    dmd_turn turn = dmd_interview_next(&session->interview);
    while (turn.kind == DMD_TURN_ASK) {
        if (link != NULL && !show(session, link, turn.step)) {
            return DMD_TURN_FAILED;
        }
        turn = witness.ask(witness.state, &session->interview, turn.step)
                   ? dmd_interview_next(&session->interview)
                   : (dmd_turn){.kind = DMD_TURN_FAILED};
    }
    return link == NULL || dmd_link_release(link) ? turn.kind : DMD_TURN_FAILED;
}

bool dmd_probe_run(dmd_probe_session *session, dmd_link *link, dmd_witness witness,
                   dmd_buffer *profile) {
    dmd_context *context = session->interview.context;
    dmd_probe_label label = session->series.label;
    dmd_turn_kind outcome = converse(session, link, witness);
    if (outcome == DMD_TURN_DARK && link != NULL && label.enable == NULL) {
        bool was_high = session->sign->display.wall->drive.flags & DMD_DRIVE_ENABLE_HIGH;
        label.enable = was_high ? "low" : "high";
        witness.restart(witness.state, label.enable);
        outcome = dmd_probe_start(context, &label, STREAMED_HOLD_S, session)
                      ? converse(session, link, witness)
                      : DMD_TURN_FAILED;
    }
    if (outcome == DMD_TURN_DARK) {
        dmd_error(context->diag, (dmd_place){0}, "the panel shows nothing");
        dmd_hint(context->diag, DMD_PROBE_DARK_HINT);
    }
    return outcome == DMD_TURN_DONE &&
           dmd_probe_result(&session->interview, session->sign->display.wall->profile, profile);
}
