/* Whether a board can play a pack, and what it gives up. */
#ifndef DMD_BOARD_BOARD_H
#define DMD_BOARD_BOARD_H

#include "board/profile.h"
#include "pack/feature_set.h"
#include "pack/messages.h"
#include "pack/meter.h"
#include "panel/wall.h"

typedef struct {
    const dmd_board_profile **items;
    size_t count;
} dmd_board_list;

/* The parts of a board that a sign makes use of. */
typedef struct {
    bool sound, clock_chip, light_sensor;
    uint8_t timer_keys; /* the DMD_KEY_ bits of those that work a timer */
} dmd_extras;

/* What one pack asks of a board. Before frames are built, its size and figures are 0. */
typedef struct {
    const dmd_drive *drive;
    uint32_t panels;     /* in the chain */
    uint32_t tile_count; /* above 1, the board must keep in step with others */
    dmd_figures figures;
    uint32_t pack_bytes;
    dmd_extras extras;
    dmd_feature_set features;
    uint32_t timer_count;
    dmd_message_load messages;
    bool from_flash; /* if not, the board's profile and the pack's size decide where it lies */
} dmd_demand;

/* Of a wall with no frames yet; dmd_summary_demand gives that of its packs. */
dmd_demand dmd_wall_demand(const dmd_wall *wall);

#define DMD_VERDICT_BYTES 320

typedef struct {
    bool plays;
    /* If it does not play, why, with the largest wall that fits where size is the cause. If it
     * does, what it gives up, or nothing. Lower case, with no full stop. */
    char remark[DMD_VERDICT_BYTES];
} dmd_verdict;

dmd_verdict dmd_board_judge(const dmd_board_profile *board, dmd_demand demand);

/* Whether any of the boards has this trigger input. If not, it warns at `place`. */
bool dmd_boards_check_input(dmd_board_list boards, int32_t input, dmd_place place, dmd_diag *diag);

/* Warns at `place` of each board on which an alarm would be silent with this drive. */
void dmd_boards_check_sound(dmd_board_list boards, const dmd_drive *drive, dmd_place place,
                            dmd_diag *diag);

/* How the patches of live fields suit a board best. */
typedef struct {
    bool seeks_for_each_patch; /* in every new frame, so fewer and larger ones play faster */
    bool single_buffer;        /* so drawing a still page again under a field makes that flicker */
} dmd_patch_needs;

/* The needs of all the boards that take this drive, since one pack is for any of them. */
dmd_patch_needs dmd_boards_patch_needs(const dmd_drive *drive);

/* Whether the drive's frames hold words, and are too big for a board that takes them as planes. */
bool dmd_board_needs_planes(const dmd_board_profile *board, const dmd_drive *drive);

#endif
