/* The controls of a simulated board, read from text as dmdpack_preview_set describes. */
#ifndef DMD_PREVIEW_CONTROLS_H
#define DMD_PREVIEW_CONTROLS_H

#include "base/array.h"
#include "core/messages.h"
#include "simulate/simulator.h"

/* Start from {.arena = ...}. */
typedef struct {
    dmd_arena *arena;             /* for names and lists */
    dmd_simulation_options board; /* but for its program, values, messages and presses */
    bool at_now;
    const char *program; /* NULL to follow the schedule */
    DMD_ARRAY(dmd_named_text) values;
    DMD_ARRAY(dmd_key_press) presses;
    uint32_t settled_ms; /* when the last key press has had its effect */
    DMD_ARRAY(dmd_timer_event) timer_events;
    /* Set by the caller once a sign is loaded: where the preview stands, and the sign's timers. */
    uint64_t now_ms;
    const dmd_sign_definitions *definitions;
} dmd_controls;

/* Returns NULL, or what the control takes; it is then unchanged. */
const char *dmd_controls_set(dmd_controls *controls, const char *name, const char *text);

/* Sorts the values into the options' numbers and messages, by what the sign at `path` has, and
 * reports those that it cannot take. The lists live in the context's arena. */
bool dmd_controls_give_values(const dmd_controls *controls, dmd_context *context, const char *path,
                              const dmd_messages_header *messages, dmd_simulation_options *options);

#endif
