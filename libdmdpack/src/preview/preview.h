/* What a dmdpack_preview holds. */
#ifndef DMD_PREVIEW_PREVIEW_H
#define DMD_PREVIEW_PREVIEW_H

#include "api/sign.h"
#include "dmdpack/preview.h"
#include "preview/controls.h"
#include "preview/viewer.h"

/* The simulated board, from one setting of the controls to the next. */
typedef struct {
    dmd_context context;
    dmd_simulator *simulator;
    dmd_viewer viewer; /* made when it is first needed */
} dmd_running_board;

struct dmdpack_preview {
    dmd_context context;
    dmd_controls controls;
    bool controls_changed;

    dmdpack_sign *sign; /* the last that loaded, or NULL */
    dmd_running_board *board;
    const char *path; /* of `sign`, for messages */
    dmdpack_info info;
    dmdpack_position position;
    dmdpack_timer timers[DMD_MAX_TIMERS];
    bool keeps_clock; /* only timers have been worked since the board started, so "now" stays */

    dmdpack_sign *failed; /* a later attempt, kept for its list of inputs; or NULL */
    uint32_t stamp;       /* of the last attempt's inputs */
    bool saved_meanwhile; /* one of them, while that attempt ran */
};

/* Brings `position` up to date with the simulator. */
void dmd_preview_locate(dmdpack_preview *preview);

/* Reports a command for a timer that the sign, which is at `path`, lacks. */
bool dmd_preview_check_timers(const dmd_controls *controls, const dmdpack_sign *sign,
                              const char *path, dmd_diag *diag);

#endif
