/* Whether the Raspberry Pi Pico can play a pack. */
#include "pack/board.h"

#include <stdio.h>

/* Two buffers and one for a compressed frame, in 264 KiB of RAM. */
#define MAX_FRAME_BYTES 76800U
#define MAX_CARD_BYTES_PER_S 2400000U

dmd_verdict dmd_pico_verdict(const dmd_demand *demand) {
    dmd_verdict verdict = {.plays = false};
    uint32_t frame_bytes = demand->drive->frame_bytes;
    if (frame_bytes > MAX_FRAME_BYTES) {
        snprintf(verdict.remark, sizeof verdict.remark, "its memory holds %u of these panels",
                 MAX_FRAME_BYTES / (frame_bytes / demand->panels));
    } else if (demand->peak_bytes_per_s > MAX_CARD_BYTES_PER_S) {
        snprintf(verdict.remark, sizeof verdict.remark, "it cannot read the card fast enough");
    } else {
        verdict.plays = true;
    }
    return verdict;
}
