/* The table of boards, and what their verdicts share. */
#include "pack/board.h"

#include <stdio.h>
#include <string.h>

const dmd_board_kind dmd_board_kinds[DMD_BOARD_COUNT] = {
    [DMD_BOARD_UNO] = {"uno", "Uno", dmd_uno_verdict},
    [DMD_BOARD_PICO] = {"pico", "Pico", dmd_pico_verdict},
};

void dmd_verdict_add_loss(dmd_verdict *verdict, const char *loss) {
    size_t length = strlen(verdict->remark);
    snprintf(verdict->remark + length, DMD_VERDICT_BYTES - length, "%s%s",
             length > 0 ? ", and " : "", loss);
}
