/* What a dmdpack_probe holds: the steps, the interview about them, and who answers it. */
#ifndef DMD_PROBE_SESSION_H
#define DMD_PROBE_SESSION_H

#include "api/call.h"
#include "dmdpack/probe.h"
#include "probe/interview.h"

struct dmdpack_probe {
    dmd_context context;
    dmd_probe_label label;
    uint32_t hold_s; /* how long a card shows each step */

    dmd_probe_series series;
    const dmd_sign *sign; /* of the steps; NULL until they are first needed */
    dmd_interview interview;

    dmd_answer_sheet sheet; /* answers come from here first, and then from the dialogue */
    dmdpack_dialogue dialogue;
    void *dialogue_state;
    dmdpack_diagnostics *diagnostics; /* the caller's, who may show them before a question */
    bool introduced;                  /* how to count pixels has been said */
    dmd_buffer typed;
};

/* Gives the interview an answer for `step`. False after an error. */
bool dmd_probe_ask(dmdpack_probe *probe, size_t step);

/* Says that all answers so far are dropped, and that the steps start again with the label's OE
 * level. */
void dmd_probe_announce_restart(dmdpack_probe *probe);

/* The steps as an ordinary sign, on a profile whose pixels are the raw outputs. It has a program
 * for each step, named by its number, and last the one that plays them all. Each step flashes its
 * number and then shows for `hold_s`. NULL after an error. */
const dmd_sign *dmd_probe_sign(dmd_context *context, const dmd_probe_series *series,
                               uint32_t hold_s);

/* The wire frame of one step, in the context's arena. NULL after an error. */
const uint8_t *dmd_probe_frame(dmd_context *context, const dmd_wall *wall,
                               const dmd_probe_step *step);

#endif
