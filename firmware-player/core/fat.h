/* Finds SIGN.DMD in the root folder of a FAT16, FAT32 or exFAT file system, and follows cluster
 * chains. Every failure is left in card.status. */
#ifndef DMD_CORE_FAT_H
#define DMD_CORE_FAT_H

#include "sd.h"

/* 0 leaves exFAT out, and such a card gives DMD_STORAGE_EXFAT. */
#ifndef DMD_VOLUME_EXFAT
#define DMD_VOLUME_EXFAT 1
#endif

#define DMD_FIRST_CLUSTER 2U

typedef enum {
    DMD_FAT16,
    DMD_FAT32,
    DMD_EXFAT,
} dmd_fat_kind;

typedef struct {
    dmd_sd card;
    uint32_t fat_sector;
    uint32_t data_sector; /* where DMD_FIRST_CLUSTER is */
    uint32_t cluster_count;
    uint32_t file_cluster;
    uint32_t file_bytes;
    uint8_t cluster_shift; /* a cluster is 2 to this power of sectors */
    uint8_t kind;          /* a dmd_fat_kind */
    bool contiguous;       /* exFAT only: the file is in one piece and has no chain */
} dmd_fat;

/* Reads the file system that starts at `sector`, and fills in all of `fat`. */
void dmd_fat_find_pack(dmd_fat *fat, uint32_t sector);

bool dmd_fat_has_cluster(const dmd_fat *fat, uint32_t cluster);
uint32_t dmd_fat_cluster_sector(const dmd_fat *fat, uint32_t cluster);

/* The FAT's entry for `cluster`. Where the chain ends or breaks, it is no cluster of the volume. */
uint32_t dmd_fat_next_cluster(dmd_fat *fat, uint32_t cluster);

#endif
