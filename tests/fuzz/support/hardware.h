/* The boards that the player core is fuzzed on. */
#ifndef FUZZ_SUPPORT_HARDWARE_H
#define FUZZ_SUPPORT_HARDWARE_H

#include "support/fake_board.h"

#define FUZZ_MAX_FRAME_BYTES 65536U
/* A Sunday, two seconds before Europe's clocks go forward: 2026-03-29 00:59:58 UTC. */
#define FUZZ_START_UTC_S 1774745998U

/* Each bit of `choice` changes one part. */
static inline fake_board fuzz_board(uint32_t choice) {
    fake_board board = {
        .max_frame_bytes = FUZZ_MAX_FRAME_BYTES,
        .single_buffer = choice & 0x01U,
        .staging_bytes = choice & 0x02U ? 0 : 100,
        .cache_bytes = choice & 0x04U ? 40 : 3500,
        .swap_ms = choice & 0x08U ? 5 : 0,
        .has_speaker = !(choice & 0x10U),
        .now_ms = choice & 0x20U ? UINT32_MAX - 1000 : 0,
        .seek_ms = choice & 0x40U ? 1 : 0,
    };
    if (!(choice & 0x80U)) {
        fake_board_set_chip(&board, FUZZ_START_UTC_S, 0);
    }
    return board;
}

#endif
