/* A whole probe: shows each step that the interview wants, and has someone answer it. */
#ifndef DMD_PROBE_SESSION_H
#define DMD_PROBE_SESSION_H

#include "link/link.h"
#include "probe/interview.h"
#include "script/sign.h"

/* It points into itself, so it stays where it was started. */
typedef struct {
    dmd_probe_series series;
    const dmd_sign *sign; /* to build, for a card */
    dmd_interview interview;
} dmd_probe_session;

typedef struct {
    /* Gives the interview an answer for `step`. False after an error. */
    bool (*ask)(void *state, dmd_interview *interview, size_t step);
    /* All answers so far are dropped, and the steps start again with this OE level. */
    void (*restart)(void *state, const char *enable);
    void *state;
} dmd_witness;

/* `hold_s` is how long a card shows each step. */
bool dmd_probe_start(dmd_context *context, const dmd_probe_label *label, uint32_t hold_s,
                     dmd_probe_session *out);

/* Appends the profile as YAML. With no `link`, a card shows the steps. With one, a dark panel is
 * tried with the other OE level too, unless the label gives one. */
bool dmd_probe_run(dmd_probe_session *session, dmd_link *link, dmd_witness witness,
                   dmd_buffer *profile);

#endif
