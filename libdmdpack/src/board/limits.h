/* What the file of each kind of microcontroller provides, and the parts that their verdicts share.
 */
#ifndef DMD_BOARD_LIMITS_H
#define DMD_BOARD_LIMITS_H

#include "board/board.h"
#include "panel/drivers.h"

/* Pins are numbered through the banks in turn. A bare number is one of the first bank. */
typedef struct {
    const char *prefix; /* NULL ends a table */
    uint32_t count;
} dmd_pin_bank;

typedef struct dmd_board_limits {
    /* Says why the board cannot play the pack, and returns false; or says what it gives up. The
     * demand's `from_flash` is settled by then. */
    bool (*judge)(const dmd_board_profile *board, const dmd_demand *demand, dmd_verdict *verdict);
    dmd_patch_needs (*patch_needs)(const dmd_drive *drive); /* NULL if any patches suit it */
    const dmd_pin_bank *pins;
} dmd_board_limits;

extern const dmd_board_limits dmd_uno_limits, dmd_pico_limits;

/* Each of these adds to the remark. Those that give a cause return false. */
bool dmd_verdict_say(dmd_verdict *verdict, const char *format, ...) DMD_PRINTF(2, 3);
bool dmd_verdict_too_big(dmd_verdict *verdict, const dmd_drive *drive, uint32_t max_frame_bytes);
bool dmd_verdict_largest_wall(dmd_verdict *verdict, uint32_t panels);
bool dmd_verdict_too_slow(dmd_verdict *verdict, const dmd_demand *demand, uint64_t max_fps);
void dmd_verdict_add_loss(dmd_verdict *verdict, const char *loss);
/* A loss only if `hz` is less than the drive aims for. */
void dmd_verdict_add_refresh(dmd_verdict *verdict, const dmd_drive *drive, uint32_t hz);

/* A loss for each of the sign's inputs and extras that the board has no pin for. */
void dmd_verdict_add_missing_pins(dmd_verdict *verdict, const dmd_board_profile *board,
                                  const dmd_demand *demand);

typedef bool (*dmd_drive_test)(const dmd_board_profile *board, const dmd_drive *drive);

/* The longest chain of the demand's panels whose drive `fits`. */
uint32_t dmd_max_panels(const dmd_board_profile *board, const dmd_demand *demand,
                        dmd_drive_test fits);

#endif
