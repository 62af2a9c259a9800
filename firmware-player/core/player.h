/* The player: plays a pack on a board. It has no heap and no state outside dmd_player.
 *
 *     static dmd_player player;
 *     dmd_player_init(&player, &board, NULL);
 *     for (;;) {
 *         dmd_player_poll(&player);
 *     }
 */
#ifndef DMD_CORE_PLAYER_H
#define DMD_CORE_PLAYER_H

#include "state.h"

/* `board` must outlast the player; under DMD_ONE_BOARD it is &dmd_the_board. */
void dmd_player_init(dmd_player *player, const dmd_board *board, void *context);

/* Does all that is due, and reads ahead by one frame. It waits for nothing but the callbacks. A
 * board calls it as often as it can. A simulator may move its counter by any step between calls:
 * one poll then presents the picture for that moment, provided that `in_use` is false. Tick N is
 * due N * 1000 / fps ms, rounded up, after the poll that started the program. */
void dmd_player_poll(dmd_player *player);

#if !DMD_SMALL
/* For a board whose `open` has something new to give: the next poll opens the pack afresh, and
 * tells how that went. The picture stays up until then. */
void dmd_player_reopen(dmd_player *player);
#endif

/* ---- For simulators and tests. Keys, inputs and light come through the board. ---- */

/* Opens the pack now, where the first poll would. Call it before choosing a program or a value. */
dmd_status dmd_player_open(dmd_player *player);

/* Seconds since 1970, and 0 to 999 ms. Also sets the clock chip, if there is one. */
void dmd_player_set_time(dmd_player *player, uint32_t utc_s, uint16_t ms);

/* In hundredths of a degree Celsius. A clock chip's own reading replaces it. */
void dmd_player_set_temperature(dmd_player *player, int16_t centidegrees);

/* `name_crc` is the dmd_crc32 of the name. False if the pack has no such value. */
bool dmd_player_set_value(dmd_player *player, uint32_t name_crc, int32_t value);

/* False if the pack has no timer of that name. dmd_player_set_value sets one, in seconds. */
bool dmd_player_command_timer(dmd_player *player, uint32_t name_crc, dmd_timer_action action);

typedef struct {
    int32_t seconds;
    bool running;
} dmd_timer_report;

/* False past the last timer. */
bool dmd_player_describe_timer(dmd_player *player, uint8_t index, dmd_timer_report *report);

#if !DMD_SMALL
/* Sets a message to `bytes` of UTF-8. Unless `detail` is NULL, it gets more about these results:
 *
 *     DMD_RESULT_STAND_IN   the first character that the font lacks; the message is set
 *     DMD_RESULT_TOO_LONG   the most bytes that the message holds
 *     DMD_RESULT_BAD_UTF8   the bytes before the fault */
dmd_result dmd_player_set_message(dmd_player *player, uint32_t name_crc, const uint8_t *text,
                                  size_t bytes, uint32_t *detail);
#endif

/* As the menu would, but not saved; DMD_DEFAULT undoes it. DMD_SETTING_PROGRAM chooses a program
 * whatever the schedule says. False if `value` is out of range. */
bool dmd_player_set(dmd_player *player, uint8_t setting, int16_t value);

#if !DMD_SMALL
/* Plays every page whatever its conditions. Call it before the first poll. */
static inline void dmd_player_show_every_page(dmd_player *player) {
    player->schedule.every_page = true;
}

/* The pack's number for `tick` of the program that is playing, as its playlist now makes it. */
uint32_t dmd_player_stored_tick(dmd_player *player, uint32_t tick);
#endif

/* In place of a poll, for a simulator on its way to a later time: it follows the schedule and the
 * alarms, and draws nothing. */
void dmd_player_pass(dmd_player *player);

/* Goes to the start of `tick`, modulo the length of the program that should be playing now, and
 * presents it at its final brightness, with its digits at rest. The time of day does not move. */
void dmd_player_jump(dmd_player *player, uint32_t tick);

typedef struct {
    dmd_status status;
    uint16_t fps;
    uint16_t program;     /* DMD_DARK when nothing plays; the sign's count or more in the menu */
    uint32_t tick;        /* within the program */
    uint32_t ticks;       /* in one loop of it */
    uint32_t stored_tick; /* `tick` as the pack numbers them, with the pages that are passed over */
    uint32_t utc_s;       /* 0 with no valid time */
    uint16_t skipped_frames; /* damaged ones, since the pack was opened */
    uint8_t brightness;
    uint8_t dim; /* of the frame on show, as its record has it */
    bool ringing;
    bool streaming;
} dmd_player_report;

#define DMD_DARK 0xFFFFU

dmd_player_report dmd_player_describe(const dmd_player *player);

#endif
