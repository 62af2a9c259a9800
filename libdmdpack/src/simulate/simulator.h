/* Plays a sign on the host: the real player core under a virtual clock, driving models of the
 * panel's chips through their pins. A simulator is for one thread at a time. */
#ifndef DMD_SIMULATE_SIMULATOR_H
#define DMD_SIMULATE_SIMULATOR_H

#include "core/player.h"
#include "live/message_text.h"
#include "live/timer_command.h"
#include "live/value.h"
#include "pack/layout.h"
#include "pack/set.h"
#include "simulate/clocking.h"

typedef struct {
    uint32_t at_ms; /* after tick 0 */
    uint8_t keys;   /* DMD_KEY_ bits */
} dmd_key_press;

typedef struct {
    uint64_t at_ms; /* after tick 0 */
    dmd_timer_command command;
} dmd_timer_event;

/* {0} is a board with no clock, no sensors and nobody at its keys. */
typedef struct {
    bool has_time;
    uint32_t utc_s;  /* at tick 0 */
    uint16_t utc_ms; /* past that second */
    bool has_program;
    uint16_t program; /* plays whatever the schedule says */
    bool every_page;  /* whatever its `when` says */
    bool has_temperature;
    int16_t centidegrees; /* Celsius */
    bool has_light;
    uint8_t light;  /* 0 in the dark; without it the sensor reads full light */
    uint8_t inputs; /* bit n: trigger input n + 1 is active */
    const dmd_named_value *values;
    size_t value_count;
    const dmd_named_text *messages;
    size_t message_count;
    const dmd_key_press *presses; /* in any order */
    size_t press_count;
    const dmd_timer_event
        *timer_events; /* in any order; one for no timer of the sign does nothing */
    size_t timer_event_count;
} dmd_simulation_options;

typedef struct dmd_simulator dmd_simulator;

/* Stands at tick 0. It lives in the context's arena and reports to its diagnostics; `options` is
 * copied, but its arrays must last as long. NULL after an error, such as a damaged pack, tiles of
 * different signs, or a program or value that the pack lacks. */
dmd_simulator *dmd_simulator_open(dmd_context *context, const dmd_pack_set *packs,
                                  const dmd_simulation_options *options);

/* Moves to `tick` ticks after tick 0, in either direction, and shows what playing through to it
 * would. Few frames on the way are read. False after an error. */
bool dmd_simulator_go_to(dmd_simulator *simulator, uint32_t tick);

/* One tick on. */
bool dmd_simulator_step(dmd_simulator *simulator);

/* Of tile 0, but for the last two. */
typedef struct {
    uint32_t tick; /* since tick 0 */
    uint16_t fps;
    bool playing;          /* false while no program holds, and then the next three are 0 */
    uint16_t program;      /* the sign's count of programs, or more, in the menu */
    uint32_t program_tick; /* within one loop of it */
    uint32_t loop_ticks;
    uint32_t stored_tick; /* as the pack numbers them */
    uint8_t brightness;   /* in force, 0 to DMD_FULL_BRIGHTNESS */
    bool damaged;         /* this tick's frame is damaged, so an earlier one or none shows */
    uint32_t changes;     /* differs from its last value whenever the picture may */
} dmd_simulation_state;

dmd_simulation_state dmd_simulator_state(const dmd_simulator *simulator);

/* The stored_tick that goes with any program_tick of the loop that is playing. */
uint32_t dmd_simulator_stored_tick(dmd_simulator *simulator, uint32_t program_tick);

/* False past the last timer. */
bool dmd_simulator_timer(dmd_simulator *simulator, uint8_t index, dmd_timer_report *report);

/* Size, curve, colours and names are the same for every tile. */
const dmd_layout *dmd_simulator_layout(const dmd_simulator *simulator, size_t tile);

/* The frame_bytes that the board clocks out, with their patches; a dark frame when no program
 * plays. Like the pictures below, it holds until the simulator next moves. */
const uint8_t *dmd_simulator_wire(dmd_simulator *simulator, size_t tile);

/* How far below full the power limit holds the brightness while that frame shows. */
uint8_t dmd_simulator_dim(const dmd_simulator *simulator, size_t tile);

/* What the LEDs give out, width * height pixels by rows, as if at full brightness; all dark when
 * the brightness is 0. A one-colour panel lights only the channel that its profile names. */
const dmd_light *dmd_simulator_light(dmd_simulator *simulator);

/* The same as 8-bit red, green and blue with the curve undone. */
const uint8_t *dmd_simulator_plain(dmd_simulator *simulator);

/* For each pixel, bit c is set if it has an LED of channel c: 0 where no panel hangs. */
const uint8_t *dmd_simulator_fitted(const dmd_simulator *simulator);

#endif
