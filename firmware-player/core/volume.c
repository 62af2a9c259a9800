/* Partition tables, and the map from file offsets to sectors. */
#include "volume.h"

enum {
    MBR_AT_ENTRIES = 446,
    MBR_ENTRIES = 4,
    MBR_ENTRY_BYTES = 16,
    MBR_ENTRY_AT_TYPE = 4,
    MBR_ENTRY_AT_START = 8,
    MBR_BOOTABLE = 0x80,
    MBR_TYPE_UNUSED = 0,
    MBR_TYPE_GPT = 0xEE,
};

enum {
    GPT_HEADER_SECTOR = 1,
    GPT_AT_TABLE_SECTOR = 72,
    GPT_ENTRIES = 128,
    GPT_ENTRY_BYTES = 128,
    GPT_ENTRIES_PER_SECTOR = DMD_SECTOR_BYTES / GPT_ENTRY_BYTES,
    GPT_ENTRY_AT_START = 32,
};

static uint32_t number_at(dmd_sd *card, uint32_t sector, uint16_t offset) {
    dmd_sd_seek(card, sector, offset);
    return dmd_sd_read_number(card, 4);
}

/* The first sector of a partition, or 0 for an unused entry. `gpt_sector` is 0 for an MBR. */
static uint32_t partition_start(dmd_sd *card, uint32_t gpt_sector, uint8_t index) {
    if (gpt_sector != 0) {
        return number_at(
            card, gpt_sector + index / GPT_ENTRIES_PER_SECTOR,
            (uint16_t)(index % GPT_ENTRIES_PER_SECTOR * GPT_ENTRY_BYTES + GPT_ENTRY_AT_START));
    }
    uint16_t at = (uint16_t)(MBR_AT_ENTRIES + index * MBR_ENTRY_BYTES);
    /* A card with no table has boot code here, and in what Windows writes, zeros and then numbers.
     */
    if ((uint8_t)number_at(card, 0, at) & (uint8_t)~MBR_BOOTABLE ||
        (uint8_t)number_at(card, 0, (uint16_t)(at + MBR_ENTRY_AT_TYPE)) == MBR_TYPE_UNUSED) {
        return 0;
    }
    return number_at(card, 0, (uint16_t)(at + MBR_ENTRY_AT_START));
}

/* Every partition is tried, since macOS puts an empty EFI one first. The card as a whole comes
 * last, since partitioning can leave an old boot sector in place. */
static void find_pack(dmd_fat *fat) {
    dmd_sd *card = &fat->card;
    uint32_t gpt_sector = 0;
    if ((uint8_t)number_at(card, 0, MBR_AT_ENTRIES + MBR_ENTRY_AT_TYPE) == MBR_TYPE_GPT) {
        gpt_sector = number_at(card, GPT_HEADER_SECTOR, GPT_AT_TABLE_SECTOR);
    }
    uint8_t count = gpt_sector != 0 ? GPT_ENTRIES : MBR_ENTRIES;
    uint8_t worst = card->status;
    for (uint8_t i = 0; i <= count && worst != DMD_STORAGE_NO_CARD; i++) {
        card->status = DMD_STORAGE_OK;
        uint32_t start = i < count ? partition_start(card, gpt_sector, i) : 0;
        if (start != 0 || i == count) {
            dmd_fat_find_pack(fat, start);
            if (card->status == DMD_STORAGE_OK) {
                return;
            }
        }
        if (card->status > worst) {
            worst = card->status;
        }
    }
    card->status = worst;
}

DMD_NOINLINE static void report_damage(dmd_volume *volume) {
    if (volume->fat.card.status == DMD_STORAGE_OK) {
        volume->fat.card.status = DMD_STORAGE_DAMAGED;
    }
}

/* Makes `current` the extent after itself, which starts at `cluster`, and gives the cluster at
 * which the next one starts. */
static uint32_t next_extent(dmd_volume *volume, uint32_t cluster) {
    dmd_extent *extent = &volume->current;
    extent->index += extent->count;
    extent->cluster = cluster;
    extent->count = 0;
    for (;;) {
        if (!dmd_fat_has_cluster(&volume->fat, cluster)) {
            report_damage(volume);
            return 0;
        }
        extent->count = volume->fat.contiguous ? volume->file_clusters : extent->count + 1;
        if (extent->index + extent->count == volume->file_clusters) {
            return 0;
        }
        uint32_t next = dmd_fat_next_cluster(&volume->fat, cluster);
        if (next != ++cluster) {
            return next;
        }
    }
}

DMD_NOINLINE static bool is_before(const dmd_volume *volume, uint32_t index) {
    return volume->fat.card.status == DMD_STORAGE_OK &&
           volume->current.index + volume->current.count <= index;
}

/* Follows the whole chain once. Every `stride`th extent is kept, and the stride doubles each time
 * that the table fills. So the chain meets the last one kept if it loops (Brent's method). */
static void map_file(dmd_volume *volume) {
    uint32_t cluster = volume->fat.file_cluster;
    uint32_t last_kept = 0;
    uint32_t stride_mask = 0;
    for (uint32_t seen = 0; is_before(volume, volume->file_clusters - 1); seen++) {
        if (cluster == last_kept) {
            report_damage(volume);
        }
        cluster = next_extent(volume, cluster);
        if (seen & stride_mask) {
            continue;
        }
        if (volume->extent_count == DMD_VOLUME_EXTENTS) {
            volume->extent_count = DMD_VOLUME_EXTENTS / 2;
            for (uint8_t i = 1; i < DMD_VOLUME_EXTENTS / 2; i++) {
                volume->extents[i] = volume->extents[2 * i];
            }
            stride_mask = stride_mask * 2 + 1;
        }
        volume->extents[volume->extent_count++] = volume->current;
        last_kept = volume->current.cluster;
    }
}

static uint32_t cluster_index(const dmd_volume *volume, uint32_t offset) {
    return offset >> (uint8_t)(volume->fat.cluster_shift + DMD_SECTOR_SHIFT);
}

static void read_file_system(void *context) {
    dmd_volume *volume = context;
    dmd_fat *fat = &volume->fat;
    volume->run_end = 0;
    volume->extent_count = 0;
    volume->current.index = 0;
    volume->current.count = 0;
    find_pack(fat);
    if (fat->card.status == DMD_STORAGE_OK && fat->file_bytes > 0) {
        volume->file_clusters = cluster_index(volume, fat->file_bytes - 1) + 1;
        map_file(volume);
    }
}

dmd_storage_status dmd_volume_open(dmd_volume *volume) {
    dmd_fat *fat = &volume->fat;
    dmd_sd_open(&fat->card, read_file_system, volume);
    if (fat->card.status != DMD_STORAGE_OK) {
        fat->file_bytes = 0;
    }
    return (dmd_storage_status)fat->card.status;
}

bool dmd_volume_check_card(dmd_volume *volume, dmd_card_check reason) {
    volume->run_end = 0;
    volume->current.count = 0; /* it may have come from a FAT entry that was misread */
    return dmd_sd_check(&volume->fat.card, reason);
}

/* Makes `current` the extent that holds the file's cluster `index`. */
static void find_extent(dmd_volume *volume, uint32_t index) {
    dmd_extent *extent = &volume->current;
    const dmd_extent *kept = &volume->extents[volume->extent_count - 1];
    while (kept->index > index) {
        kept--;
    }
    /* An empty one is what a failed read of the FAT left behind. */
    if (extent->index > index || extent->index <= kept->index || extent->count == 0) {
        *extent = *kept;
    }
    if (is_before(volume, index)) {
        uint32_t cluster = dmd_fat_next_cluster(&volume->fat, extent->cluster + extent->count - 1);
        do {
            cluster = next_extent(volume, cluster);
        } while (is_before(volume, index));
    }
}

static void seek(dmd_volume *volume) {
    const dmd_extent *extent = &volume->current;
    dmd_fat *fat = &volume->fat;
    find_extent(volume, cluster_index(volume, volume->position));
    /* The sector at which the file would start, were it all like this extent. */
    uint32_t origin = dmd_fat_cluster_sector(fat, extent->cluster - extent->index);
    dmd_sd_seek(&fat->card, origin + (volume->position >> DMD_SECTOR_SHIFT),
                (uint16_t)(volume->position % DMD_SECTOR_BYTES));
    /* This wraps to 0 for the end of a file of nearly 4 GB, and differences still come right. */
    volume->run_end = (extent->index + extent->count)
                      << (uint8_t)(fat->cluster_shift + DMD_SECTOR_SHIFT);
}

dmd_storage_status dmd_volume_read(dmd_volume *volume, uint32_t offset, uint8_t *bytes,
                                   size_t count) {
    dmd_sd *card = &volume->fat.card;
    if (card->status == DMD_STORAGE_NO_CARD) {
        return DMD_STORAGE_NO_CARD;
    }
    if (offset > volume->fat.file_bytes || count > volume->fat.file_bytes - offset) {
        return DMD_STORAGE_DAMAGED;
    }
    if (offset != volume->position || card->status != DMD_STORAGE_OK) {
        volume->position = offset;
        volume->run_end = 0;
        card->status = DMD_STORAGE_OK;
    }
    while (count > 0 && card->status == DMD_STORAGE_OK) {
        if (volume->position >= volume->run_end) {
            seek(volume);
        }
        uint32_t last = volume->run_end - volume->position - 1;
        size_t part = count > last ? (size_t)last + 1 : count;
        dmd_sd_read(card, bytes, part);
        volume->position += (uint32_t)part;
        bytes += part;
        count -= part;
    }
    return (dmd_storage_status)card->status;
}

dmd_status dmd_volume_fault(dmd_storage_status status) {
    static const DMD_FLASH uint8_t statuses[] = {
        [DMD_STORAGE_OK] = DMD_STATUS_OK,
        [DMD_STORAGE_UNKNOWN_FILE_SYSTEM] = DMD_STATUS_NO_FILE_SYSTEM,
        [DMD_STORAGE_NO_FILE] = DMD_STATUS_NO_PACK,
        [DMD_STORAGE_EXFAT] = DMD_STATUS_EXFAT,
        [DMD_STORAGE_UNREADABLE] = DMD_STATUS_DAMAGED,
        [DMD_STORAGE_DAMAGED] = DMD_STATUS_DAMAGED,
        [DMD_STORAGE_NO_CARD] = DMD_STATUS_NO_CARD,
    };
    return (dmd_status)statuses[status];
}
