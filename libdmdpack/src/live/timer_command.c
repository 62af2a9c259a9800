/* Reads commands for timers. */
#include "live/timer_command.h"

#include "live/section.h"
#include "live/time_span.h"

#include <string.h>
#include <strings.h>

static bool read_action(const char *text, dmd_timer_command *out) {
    static const char *const words[] = {[DMD_TIMER_ACTION_START] = "start",
                                        [DMD_TIMER_ACTION_STOP] = "stop",
                                        [DMD_TIMER_ACTION_RESET] = "reset"};
    for (int action = DMD_TIMER_ACTION_START; action <= DMD_TIMER_ACTION_RESET; action++) {
        if (strcasecmp(text, words[action]) == 0) {
            out->action = (dmd_timer_action)action;
            return true;
        }
    }
    out->sets = true;
    return dmd_time_span_parse(text, &out->seconds);
}

bool dmd_timer_command_parse(dmd_arena *arena, const char *text, size_t size,
                             dmd_timer_command *out) {
    char *name = dmd_arena_text(arena, text, size);
    char *equals = name ? strrchr(name, '=') : NULL;
    *out = (dmd_timer_command){.name = name, .action = DMD_TIMER_ACTION_START};
    if (equals) {
        *equals = '\0';
    }
    if (!name || name[0] == '\0' || (equals && !read_action(equals + 1, out))) {
        return false;
    }
    const char *forms[DMD_MAX_NAME_FORMS];
    out->form_count = dmd_name_forms(arena, name, forms);
    for (size_t i = 0; i < out->form_count; i++) {
        out->name_crcs[i] = dmd_name_crc(forms[i]);
    }
    return true;
}

bool dmd_timer_command_fits(const dmd_timer_command *command,
                            const dmd_sign_definitions *definitions) {
    for (size_t timer = 0; timer < definitions->timer_count; timer++) {
        for (size_t form = 0; form < command->form_count; form++) {
            if (dmd_name_crc(definitions->timer_names[timer]) == command->name_crcs[form]) {
                return true;
            }
        }
    }
    return false;
}
