/* A volume is SIGN.DMD on an SD card, as a file that a board can read for the player.
 *
 *     static dmd_volume volume;
 *     volume.fat.card.port = (dmd_sd_port){...};
 *     dmd_volume_open(&volume);
 *     dmd_volume_read(&volume, offset, bytes, count);
 */
#ifndef DMD_CORE_VOLUME_H
#define DMD_CORE_VOLUME_H

#include "board.h"
#include "fat.h"

/* Extents remembered, at 12 bytes each: an even number from 2 to 254. A file in this many pieces
 * or fewer never needs the FAT again once it is open. Of one in more pieces, an even spread is
 * kept, and a seek follows the FAT from the nearest. */
#ifndef DMD_VOLUME_EXTENTS
#define DMD_VOLUME_EXTENTS 128
#endif

/* Clusters that follow each other both in the file and on the card. */
typedef struct {
    uint32_t index; /* of the first, counted in the file from 0 */
    uint32_t cluster;
    uint32_t count;
} dmd_extent;

typedef struct {
    dmd_fat fat;        /* fat.file_bytes is the size of the open file */
    dmd_extent current; /* the last one read from */
    uint32_t position;  /* the file offset that the card will send next */
    uint32_t run_end;   /* the file offset at which `current` ends; 0 when a seek is needed */
    uint32_t file_clusters;
    uint8_t extent_count;
    dmd_extent extents[DMD_VOLUME_EXTENTS];
} dmd_volume;

/* Starts the card, and opens SIGN.DMD in the first partition that has one. With an empty slot it
 * returns within 50 ms. */
dmd_storage_status dmd_volume_open(dmd_volume *volume);

/* The board's `check_card`. */
bool dmd_volume_check_card(dmd_volume *volume, dmd_card_check reason);

/* Seeks if need be, and reads all `count` bytes or fails. DMD_STORAGE_NO_CARD lasts until the card
 * is checked or opened. A card pulled out in mid-sector gives 0xFF until the next sector or seek.
 */
dmd_storage_status dmd_volume_read(dmd_volume *volume, uint32_t offset, uint8_t *bytes,
                                   size_t count);

/* The same fault as the player names it. */
dmd_status dmd_volume_fault(dmd_storage_status status);

#endif
