/* The table of boards. */
#include "pack/board.h"

const dmd_board_kind dmd_board_kinds[DMD_BOARD_COUNT] = {
    [DMD_BOARD_UNO] = {"uno", "Uno", dmd_uno_verdict},
    [DMD_BOARD_PICO] = {"pico", "Pico", dmd_pico_verdict},
};
