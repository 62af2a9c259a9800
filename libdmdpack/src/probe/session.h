/* What a dmdpack_probe holds: the steps, the interview about them, and who answers it. */
#ifndef DMD_PROBE_SESSION_H
#define DMD_PROBE_SESSION_H

#include "api/call.h"
#include "dmdpack/link.h"
#include "dmdpack/probe.h"
#include "probe/interview.h"

/* Five address lines count no further. */
#define DMD_PROBE_BINARY_ADDRESSES 32U

struct dmdpack_probe {
    dmd_context context;
    dmd_probe_label label; /* as the user gave it */
    bool addressing_given;
    uint32_t hold_s; /* how long a card shows each step */

    /* For that label, or for the one that is being tried. */
    dmd_probe_series series;
    const dmd_wall *wall; /* of the raw outputs; NULL until the steps are first needed */
    dmd_interview interview;

    dmdpack_link *link;      /* that shows the steps, or NULL */
    const char *card_folder; /* that was written, or NULL */
    size_t trial_count;
    size_t refused_trials;        /* that the board could not drive */
    size_t earlier_answers;       /* to the interviews before this one */
    const dmd_marking *sent_chip; /* whose protocol the panel got last, or NULL */
    bool stale_setup;             /* the chips may still hold registers from an earlier trial */
    bool trials_ended;            /* nobody is left to answer */

    dmd_answer_sheet sheet; /* answers come from here first, and then from the dialogue */
    dmdpack_dialogue dialogue;
    void *dialogue_state;
    dmdpack_diagnostics *diagnostics; /* the caller's, who may show them before a question */
    bool attended;                    /* by a person, who can take any question */
    bool markings_asked;
    bool introduced, checks_introduced; /* how to count pixels has been said; and how to skip */
    dmd_buffer typed;
};

/* Puts a fact in the probe's label. Returns NULL, or what is wrong with `text`. */
const char *dmd_probe_take_fact(dmdpack_probe *probe, dmd_fact fact, const char *text);

/* Works out the steps for `label`, and starts an interview. False after an error. */
bool dmd_probe_prepare(dmdpack_probe *probe, const dmd_probe_label *label);

/* Returns the path of the pack; NULL after an error. */
const char *dmd_probe_build_card(dmdpack_probe *probe, const char *folder);

/* Leaves a finished interview. False after an error. */
bool dmd_probe_find_wiring(dmdpack_probe *probe);

/* Gives the interview an answer for the turn's step. False if there is none. */
bool dmd_probe_ask(dmdpack_probe *probe, dmd_turn turn);

/* Returns DMD_TURN_FAILED. */
dmd_turn_kind dmd_probe_report_no_answer(const dmdpack_probe *probe, size_t step);

/* Asks once for those that the label lacks. True if it has a new one. */
bool dmd_probe_ask_markings(dmdpack_probe *probe);

/* Asks a person for the label's `clocks`, if the LEDs do not fill whole chips. */
void dmd_probe_ask_clocks(dmdpack_probe *probe);

/* Says that all answers so far are dropped, and that the steps start again with the series' label.
 * `card` is the pack that shows them, or NULL. */
void dmd_probe_announce_restart(dmdpack_probe *probe, const char *card);

/* Asks for the panel to be switched off and on, and drops the answer that says that it lit. */
void dmd_probe_announce_power_cycle(dmdpack_probe *probe);

/* A wall whose pixels are the raw outputs. NULL after an error. */
const dmd_wall *dmd_probe_wall(dmd_context *context, const dmd_probe_series *series);

/* The steps as an ordinary sign, on that wall. It has a program
 * for each step, named by its number, and last the one that plays them all. Each step flashes its
 * number and then shows for `hold_s`. NULL after an error. */
const dmd_sign *dmd_probe_sign(dmd_context *context, const dmd_probe_series *series,
                               uint32_t hold_s);

/* The wire frame of one step, in the context's arena. NULL after an error. */
const uint8_t *dmd_probe_frame(dmd_context *context, const dmd_wall *wall,
                               const dmd_probe_step *step);

#endif
