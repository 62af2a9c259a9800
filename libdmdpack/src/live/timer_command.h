/* A command for a timer, as `preview` and `send` take it, such as "game=start" or "game=12:30". */
#ifndef DMD_LIVE_TIMER_COMMAND_H
#define DMD_LIVE_TIMER_COMMAND_H

#include "base/normal_form.h"
#include "core/serial.h"
#include "pack/definitions.h"

#define DMD_TIMER_COMMAND_FORMS "a timer's name and start, stop, reset or a time"

typedef struct {
    const char *name;
    uint32_t name_crcs[DMD_MAX_NAME_FORMS]; /* a pack may have it in any of these forms */
    size_t form_count;
    bool sets; /* it to `seconds`, in place of `action` */
    int32_t seconds;
    dmd_timer_action action;
} dmd_timer_command;

/* Reads the first `size` bytes of `text`. A name alone starts its timer. It lives in `arena`. */
bool dmd_timer_command_parse(dmd_arena *arena, const char *text, size_t size,
                             dmd_timer_command *out);

bool dmd_timer_command_fits(const dmd_timer_command *command,
                            const dmd_sign_definitions *definitions);

#endif
