/* A sign's timers. Each is a value of whole seconds, which steps towards its end while it runs, so
 * fields show it and a wall passes it on as they do any other. */
#include "calendar.h"
#include "internal.h"

/* Of a timer's state. The other bits are the ms since it last stepped. */
#define RUNNING UINT16_C(0x8000)

enum {
    WAS_SET = 1 << DMD_TIMER_WAS_SET,
    STARTS = 1 << DMD_TIMER_ACTION_START,
    STOPS = 1 << DMD_TIMER_ACTION_STOP,
    RESETS = 1 << DMD_TIMER_ACTION_RESET,
};

/* The timer's value; NULL if the sign has no such timer. */
static const int32_t *read_timer(dmd_player *player, uint8_t index, dmd_timer_entry *timer) {
    dmd_definition_read(player, offsetof(dmd_definitions, timers) + index * sizeof *timer, timer,
                        sizeof *timer);
    bool valid = timer->variable != 0 && timer->variable <= player->pack.value_count;
    return valid ? &player->fields.variables[timer->variable] : NULL;
}

DMD_NOINLINE static bool has_ended(const dmd_timer_entry *timer, int32_t seconds) {
    return timer->from_s < timer->to_s ? seconds >= timer->to_s : seconds <= timer->to_s;
}

DMD_NOINLINE void dmd_timers_advance(dmd_player *player, uint16_t elapsed_ms) {
    for (uint8_t index = 0; index < (uint8_t)DMD_MAX_TIMERS; index++) {
        uint16_t *state = DMD_INDIRECT(&player->timer_states[index]);
        if (*state & RUNNING) {
            *state = (uint16_t)(*state + elapsed_ms);
        }
        while (*state >= (RUNNING | DMD_SECOND_MS)) {
            dmd_timer_entry timer;
            const int32_t *seconds = read_timer(player, index, &timer);
            *state = (uint16_t)(*state - DMD_SECOND_MS);
            if (seconds && !has_ended(&timer, *seconds)) {
                dmd_variable_set(player, timer.variable,
                                 *seconds + (*seconds < timer.to_s ? 1 : -1));
#if !DMD_SMALL
                /* A simulator may come long after the step, when its digits are at rest again. */
                uint16_t since_ms = *state & (uint16_t)~RUNNING;
                player->timers[DMD_TIMER_ROLL] =
                    since_ms < DMD_SECOND_MS ? (uint16_t)(DMD_SECOND_MS - since_ms) : 0;
#endif
            }
            if (!seconds || has_ended(&timer, *seconds)) {
                *state = 0;
            }
        }
    }
}

DMD_NOINLINE bool dmd_timers_act(dmd_player *player, uint8_t controls, uint8_t variable,
                                 uint8_t action) {
    bool taken = false;
    for (uint8_t index = 0; index < (uint8_t)DMD_MAX_TIMERS; index++) {
        uint16_t *state = DMD_INDIRECT(&player->timer_states[index]);
        dmd_timer_entry timer;
        const int32_t *seconds = read_timer(player, index, &timer);
        if (!seconds) {
            break;
        }
        uint8_t asked = (uint8_t)(timer.variable == variable ? 1U << action : 0);
        for (uint8_t each = 0, bit = STARTS; each < (uint8_t)DMD_TIMER_ACTIONS; each++, bit *= 2) {
            asked |= (timer.controls[each] & controls) ? bit : 0;
        }
        taken |= asked != 0;
        if (asked & WAS_SET) {
            *state &= RUNNING;
        }
        if (asked & RESETS) {
            *state = 0;
            dmd_variable_set(player, timer.variable, timer.from_s);
        }
        if ((asked & STOPS) && (*state & RUNNING)) {
            *state &= (uint16_t)~RUNNING;
        } else if ((asked & STARTS) && !has_ended(&timer, *seconds)) {
            *state |= RUNNING;
        }
    }
    return taken;
}

bool dmd_player_command_timer(dmd_player *player, uint32_t name_crc, dmd_timer_action action) {
    uint8_t variable = dmd_variable_find(player, name_crc);
    return variable != 0 && dmd_timers_act(player, 0, variable, (uint8_t)action);
}

#if !DMD_SMALL
bool dmd_player_describe_timer(dmd_player *player, uint8_t index, dmd_timer_report *report) {
    dmd_timer_entry timer;
    const int32_t *seconds = index < DMD_MAX_TIMERS ? read_timer(player, index, &timer) : NULL;
    if (seconds) {
        *report = (dmd_timer_report){*seconds, (player->timer_states[index] & RUNNING) != 0};
    }
    return seconds != NULL;
}
#endif
