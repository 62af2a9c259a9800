/* Which boards can play a pack. */
#ifndef DMD_PACK_BOARD_H
#define DMD_PACK_BOARD_H

#include "core/format.h"

#include <stdbool.h>

/* What one pack asks of a board. Before frames are built, the two peaks are 0. */
typedef struct {
    const dmd_drive *drive;
    uint32_t panels;     /* in the chain */
    uint32_t tile_count; /* above 1, the board must keep in step with others */
    uint32_t fps;
    uint32_t peak_bytes_per_s;  /* read from the card, with the records' headers */
    uint32_t peak_frames_per_s; /* new frames; a held one costs nothing */
    /* Live fields; all 0 for a sign with none. A page's patches are read for each new frame. */
    uint32_t most_patches; /* over one frame */
    uint32_t value_count;
    uint32_t peak_patches_per_s;
    uint32_t peak_patch_bytes_per_s;
    uint32_t highest_input; /* that a program waits for; 0 for none */
} dmd_demand;

#define DMD_VERDICT_BYTES 200

typedef struct {
    bool plays;
    /* If it does not play, why, with the largest wall that fits where size is the cause. If it
     * does, what it gives up, or nothing. Lower case, with no full stop. */
    char remark[DMD_VERDICT_BYTES];
} dmd_verdict;

/* Adds to the remark of a verdict that plays. */
void dmd_verdict_add_loss(dmd_verdict *verdict, const char *loss);

dmd_verdict dmd_uno_verdict(const dmd_demand *demand);
dmd_verdict dmd_pico_verdict(const dmd_demand *demand);

enum {
    DMD_BOARD_UNO,
    DMD_BOARD_PICO,
    DMD_BOARD_COUNT,
};

typedef struct {
    const char *name;  /* as scripts and JSON have it */
    const char *title; /* as sentences have it */
    dmd_verdict (*judge)(const dmd_demand *demand);
} dmd_board_kind;

extern const dmd_board_kind dmd_board_kinds[DMD_BOARD_COUNT];

#endif
