/* The effects: each mixes a page with what it replaces, or what replaces it. */
#ifndef DMD_RENDER_TRANSITION_H
#define DMD_RENDER_TRANSITION_H

#include "base/canvas.h"
#include "script/effects.h"

/* The three canvases have alpha and one size. */
typedef struct {
    const dmd_effect *effect;
    bool leaving;    /* an `exit` */
    double progress; /* from 0 to 1 */
    bool has_other;  /* if not, `other` is clear */
    bool coarse;     /* the display has too few levels to fade */
    dmd_canvas own, other;
    dmd_canvas mix; /* the result */
} dmd_transition;

void dmd_transition_draw(const dmd_transition *transition);

#endif
