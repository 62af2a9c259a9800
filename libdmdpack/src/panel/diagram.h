/* A wiring diagram of a wall: the order of the cable, each panel's way up, and the controller. */
#ifndef DMD_PANEL_DIAGRAM_H
#define DMD_PANEL_DIAGRAM_H

#include "panel/wall.h"

/* The sides of a panel, clockwise, so that a quarter turn adds 1. */
typedef enum {
    DMD_SIDE_TOP,
    DMD_SIDE_RIGHT,
    DMD_SIDE_BOTTOM,
    DMD_SIDE_LEFT,
} dmd_side;

/* The side where data enters a panel as it hangs, seen from the front. */
dmd_side dmd_diagram_input_side(const dmd_wall *wall, const dmd_placement *panel);

const char *dmd_side_name(dmd_side side);

/* Draws the wall from the front, on a new canvas in the context's arena. */
bool dmd_diagram_draw(dmd_context *context, const dmd_wall *wall, dmd_canvas *out);

#endif
