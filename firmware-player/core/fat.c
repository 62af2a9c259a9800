/* Boot sectors, root folders and the FAT itself, to Microsoft's FAT and exFAT specifications.
 * Fields are read in rising order, so that each structure costs one read command. */
#include "fat.h"

#include "config.h"
#include "format.h"

enum {
    BOOT_AT_NAME = 3,
    BOOT_AT_SECTOR_BYTES = 11,
    BOOT_AT_CLUSTER_SECTORS = 13,
    BOOT_AT_RESERVED_SECTORS = 14,
    BOOT_AT_FAT_COUNT = 16,
    BOOT_AT_ROOT_ENTRIES = 17,
    BOOT_AT_SECTORS_16 = 19,
    BOOT_AT_FAT_SECTORS_16 = 22,
    BOOT_AT_SECTORS_32 = 32,
    BOOT_AT_FAT_SECTORS_32 = 36,
    BOOT_AT_ROOT_CLUSTER = 44,
    BOOT_BYTES = 48,
    MIN_FAT16_CLUSTERS = 4085, /* fewer make it FAT12 */
};

enum {
    EXFAT_AT_FAT_SECTOR = 80,
    EXFAT_AT_DATA_SECTOR = 88,
    EXFAT_AT_CLUSTER_COUNT = 92,
    EXFAT_AT_ROOT_CLUSTER = 96,
    EXFAT_AT_SECTOR_SHIFT = 108,
    EXFAT_AT_CLUSTER_SHIFT = 109,
    EXFAT_BOOT_BYTES = 110,
    EXFAT_MAX_CLUSTER_SHIFT = 16, /* 32 MB */
};

#define EXFAT_NAME DMD_FOURCC('E', 'X', 'F', 'A')
#define FAT32_CLUSTER_MASK 0x0FFFFFFFUL

enum {
    ENTRY_BYTES = 32,
    ENTRIES_PER_SECTOR = DMD_SECTOR_BYTES / ENTRY_BYTES,
    ENTRY_END = 0,
    ENTRY_AT_ATTRIBUTES = 11,
    ENTRY_AT_CLUSTER_HIGH = 20,
    ENTRY_AT_CLUSTER_LOW = 26,
    ENTRY_AT_BYTES = 28,
    ATTRIBUTE_LABEL = 0x08, /* also set in every part of a long name */
    ATTRIBUTE_FOLDER = 0x10,
    MAX_ROOT_SECTORS = 4096, /* FAT's limit of 65,536 entries; it also ends a chain that loops */
};

/* An exFAT file is a set of entries, in this order. */
enum {
    EXFAT_FILE = 0x85,
    EXFAT_STREAM = 0xC0,
    EXFAT_FILE_NAME = 0xC1,
    FILE_AT_ATTRIBUTES = 4,
    STREAM_AT_FLAGS = 1,
    STREAM_AT_NAME_LENGTH = 3,
    STREAM_AT_CLUSTER = 20,
    STREAM_AT_BYTES = 24,
    STREAM_NO_FAT_CHAIN = 0x02,
    NAME_AT_TEXT = 2,
};

static const DMD_FLASH char short_name[] = "SIGN    DMD";
static const DMD_FLASH char long_name[] = DMD_PACK_NAME;

/* How far the search of a root folder has got. */
typedef enum {
    SEEKING,
    SEEN_FILE,
    SEEN_STREAM,
    FOUND,
} search_state;

typedef struct {
    uint32_t cluster; /* where it is a chain */
    uint16_t sectors; /* FAT16: the size of its fixed area, just before the first cluster */
} root_folder;

static void fail(dmd_fat *fat, dmd_storage_status status) {
    if (fat->card.status == DMD_STORAGE_OK) {
        fat->card.status = (uint8_t)status;
    }
}

bool dmd_fat_has_cluster(const dmd_fat *fat, uint32_t cluster) {
    return cluster >= DMD_FIRST_CLUSTER && cluster - DMD_FIRST_CLUSTER < fat->cluster_count;
}

uint32_t dmd_fat_cluster_sector(const dmd_fat *fat, uint32_t cluster) {
    return fat->data_sector + ((cluster - DMD_FIRST_CLUSTER) << fat->cluster_shift);
}

uint32_t dmd_fat_next_cluster(dmd_fat *fat, uint32_t cluster) {
    uint8_t size = fat->kind == DMD_FAT16 ? 2 : 4;
    uint32_t at = cluster * size;
    dmd_sd_seek(&fat->card, fat->fat_sector + (at >> DMD_SECTOR_SHIFT),
                (uint16_t)(at % DMD_SECTOR_BYTES));
    /* No card has so many clusters that exFAT needs the top four bits either. */
    return dmd_sd_read_number(&fat->card, size) & FAT32_CLUSTER_MASK;
}

DMD_NOINLINE static bool read_exfat_boot(dmd_fat *fat, uint32_t start, root_folder *root) {
    dmd_sd *card = &fat->card;
    dmd_sd_seek(card, start, EXFAT_AT_FAT_SECTOR);
    uint8_t bytes[EXFAT_BOOT_BYTES - EXFAT_AT_FAT_SECTOR];
    dmd_sd_read(card, bytes, sizeof bytes);
    fat->kind = DMD_EXFAT;
    fat->fat_sector = start + dmd_get_u32(bytes);
    fat->data_sector = start + dmd_get_u32(&bytes[EXFAT_AT_DATA_SECTOR - EXFAT_AT_FAT_SECTOR]);
    fat->cluster_count = dmd_get_u32(&bytes[EXFAT_AT_CLUSTER_COUNT - EXFAT_AT_FAT_SECTOR]);
    root->cluster = dmd_get_u32(&bytes[EXFAT_AT_ROOT_CLUSTER - EXFAT_AT_FAT_SECTOR]);
    fat->cluster_shift = bytes[EXFAT_AT_CLUSTER_SHIFT - EXFAT_AT_FAT_SECTOR];
    return bytes[EXFAT_AT_SECTOR_SHIFT - EXFAT_AT_FAT_SECTOR] == DMD_SECTOR_SHIFT &&
           fat->cluster_shift <= EXFAT_MAX_CLUSTER_SHIFT;
}

static bool read_fat_boot(dmd_fat *fat, uint32_t start, const uint8_t *boot, root_folder *root) {
    uint8_t shift = 0;
    for (uint8_t sectors = 1; sectors != boot[BOOT_AT_CLUSTER_SECTORS]; shift++) {
        sectors = (uint8_t)(sectors << 1);
        if (sectors == 0) {
            return false;
        }
    }
    fat->cluster_shift = shift;
    /* Formatters make FAT32 with fewer clusters than the specification allows, so the kind is
     * told by which size field is in use. */
    uint32_t fat_sectors = dmd_get_u16(boot + BOOT_AT_FAT_SECTORS_16);
    fat->kind = DMD_FAT16;
    if (fat_sectors == 0) {
        fat_sectors = dmd_get_u32(boot + BOOT_AT_FAT_SECTORS_32);
        root->cluster = dmd_get_u32(boot + BOOT_AT_ROOT_CLUSTER);
        fat->kind = DMD_FAT32;
    }
    uint16_t root_entries = dmd_get_u16(boot + BOOT_AT_ROOT_ENTRIES);
    root->sectors = (uint16_t)(root_entries + (ENTRIES_PER_SECTOR - 1U)) / ENTRIES_PER_SECTOR;
    fat->fat_sector = start + dmd_get_u16(boot + BOOT_AT_RESERVED_SECTORS);
    fat->data_sector = fat->fat_sector + boot[BOOT_AT_FAT_COUNT] * fat_sectors + root->sectors;
    uint32_t sectors = dmd_get_u16(boot + BOOT_AT_SECTORS_16);
    if (sectors == 0) {
        sectors = dmd_get_u32(boot + BOOT_AT_SECTORS_32);
    }
    fat->cluster_count = (start + sectors - fat->data_sector) >> shift;
    return dmd_get_u16(boot + BOOT_AT_SECTOR_BYTES) == DMD_SECTOR_BYTES &&
           (fat->kind == DMD_FAT32 || fat->cluster_count >= MIN_FAT16_CLUSTERS);
}

/* Short names are stored in capitals whatever their case, and a deleted one starts with 0xE5. */
static search_state match_fat_entry(dmd_fat *fat, const uint8_t *entry) {
    for (uint8_t i = 0; i < (uint8_t)(sizeof short_name - 1); i++) {
        if (entry[i] != (uint8_t)short_name[i]) {
            return SEEKING;
        }
    }
    fat->file_cluster = dmd_get_u16(entry + ENTRY_AT_CLUSTER_LOW);
    if (fat->kind == DMD_FAT32) {
        fat->file_cluster |= (uint32_t)dmd_get_u16(entry + ENTRY_AT_CLUSTER_HIGH) << 16;
    }
    fat->file_bytes = dmd_get_u32(entry + ENTRY_AT_BYTES);
    return entry[ENTRY_AT_ATTRIBUTES] & (ATTRIBUTE_LABEL | ATTRIBUTE_FOLDER) ? SEEKING : FOUND;
}

static bool is_long_name(const uint8_t *utf16) {
    for (const DMD_FLASH char *wanted = long_name; *wanted; wanted++, utf16 += 2) {
        uint8_t letter = utf16[0] >= 'a' ? (uint8_t)(utf16[0] - ('a' - 'A')) : utf16[0];
        if (letter != (uint8_t)*wanted || utf16[1] != 0) {
            return false;
        }
    }
    return true;
}

static search_state match_exfat_entry(dmd_fat *fat, const uint8_t *entry, search_state state) {
    if (entry[0] == EXFAT_FILE && !(entry[FILE_AT_ATTRIBUTES] & ATTRIBUTE_FOLDER)) {
        return SEEN_FILE;
    }
    if (state == SEEN_FILE && entry[0] == EXFAT_STREAM &&
        entry[STREAM_AT_NAME_LENGTH] == sizeof long_name - 1) {
        fat->contiguous = entry[STREAM_AT_FLAGS] & STREAM_NO_FAT_CHAIN;
        fat->file_cluster = dmd_get_u32(entry + STREAM_AT_CLUSTER);
        fat->file_bytes = dmd_get_u32(entry + STREAM_AT_BYTES); /* no pack reaches 4 GB */
        return SEEN_STREAM;
    }
    if (state == SEEN_STREAM && entry[0] == EXFAT_FILE_NAME && is_long_name(entry + NAME_AT_TEXT)) {
        return FOUND;
    }
    return SEEKING;
}

/* `entry` is room for one. */
static bool search_root(dmd_fat *fat, const root_folder *root, uint8_t *entry) {
    search_state state = SEEKING;
    uint32_t cluster = root->cluster;
    uint16_t sectors_left = 0;
    if (fat->kind == DMD_FAT16) {
        sectors_left = root->sectors;
        dmd_sd_seek(&fat->card, fat->data_sector - sectors_left, 0);
    }
    for (uint16_t searched = 0; searched < (uint16_t)MAX_ROOT_SECTORS; searched++, sectors_left--) {
        if (sectors_left == 0) {
            if (searched > 0 && fat->kind != DMD_FAT16) {
                cluster = dmd_fat_next_cluster(fat, cluster);
            }
            if (!dmd_fat_has_cluster(fat, cluster)) {
                return false;
            }
            /* A 32 MB cluster wraps to 0, which counts down just as well. */
            sectors_left = (uint16_t)((uint32_t)1 << fat->cluster_shift);
            dmd_sd_seek(&fat->card, dmd_fat_cluster_sector(fat, cluster), 0);
        }
        for (uint8_t left = ENTRIES_PER_SECTOR; left > 0; left--) {
            dmd_sd_read(&fat->card, entry, ENTRY_BYTES);
            if (entry[0] == ENTRY_END) {
                return false;
            }
            state = DMD_VOLUME_EXFAT && fat->kind == DMD_EXFAT
                        ? match_exfat_entry(fat, entry, state)
                        : match_fat_entry(fat, entry);
            if (state == FOUND) {
                return true;
            }
        }
    }
    return false;
}

void dmd_fat_find_pack(dmd_fat *fat, uint32_t sector) {
    uint8_t bytes[BOOT_BYTES];
    dmd_sd_seek(&fat->card, sector, 0);
    dmd_sd_read(&fat->card, bytes, sizeof bytes);
    fat->contiguous = false;
    root_folder root = {0, 0};
    bool is_exfat = dmd_get_u32(bytes + BOOT_AT_NAME) == EXFAT_NAME;
    if (is_exfat && !DMD_VOLUME_EXFAT) {
        fail(fat, DMD_STORAGE_EXFAT);
    } else if (is_exfat ? !read_exfat_boot(fat, sector, &root)
                        : !read_fat_boot(fat, sector, bytes, &root)) {
        fail(fat, DMD_STORAGE_UNKNOWN_FILE_SYSTEM);
    } else if (!search_root(fat, &root, bytes)) {
        fail(fat, DMD_STORAGE_NO_FILE);
    }
}
