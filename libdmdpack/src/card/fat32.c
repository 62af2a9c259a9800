/* The structures of Microsoft's FAT specification. The volume starts at sector 0 with no partition
 * table: computers mount such a card, and fsck.fat and mtools read the image with no offset. */
#include "card/image.h"

#include "base/numbers.h"
#include "core/fat.h"
#include "core/format.h"

#include <ctype.h>

enum {
    /* Under 65,525 clusters a volume is FAT16, and the specification says to keep 16 clear. */
    MIN_CLUSTERS = 65525 + 16,
    MAX_CLUSTER_SECTORS = 64,
    MIN_RESERVED_SECTORS = 32,
    FAT_COUNT = 2,
    INFO_SECTOR = 1,
    BACKUP_SECTOR = 6,
    /* mtools wants whole tracks, so a volume is whole cylinders, of 1 MiB. */
    TRACK_SECTORS = 32,
    HEADS = 64,
    ROOT_CLUSTER = DMD_FIRST_CLUSTER,
    FILE_CLUSTER = ROOT_CLUSTER + 1,
    LINK_BYTES = 4,
    SECTOR_LINKS = DMD_SECTOR_BYTES / LINK_BYTES,
    END_OF_CHAIN = 0x0FFFFFFF,
    MEDIA = 0xF8,
    NAME_BYTES = 11,
};

enum {
    ENTRY_AT_ATTRIBUTES = 11,
    ENTRY_AT_CREATED_DATE = 16,
    ENTRY_AT_ACCESSED_DATE = 18,
    ENTRY_AT_WRITTEN_DATE = 24,
    ENTRY_AT_CLUSTER = 26,
    ENTRY_AT_BYTES = 28,
    ENTRY_BYTES = 32,
    ATTRIBUTE_LABEL = 0x08,
    ATTRIBUTE_ARCHIVE = 0x20,
    FIRST_DATE = 1 << 5 | 1, /* 1980-01-01: a date of 0 is not valid */
};

enum {
    BOOT_AT_MAKER = 3,
    BOOT_AT_LABEL = 71,
    BOOT_AT_TYPE = 82,
    BOOT_AT_CODE = 90,
};

typedef struct {
    uint32_t sectors, reserved_sectors, fat_sectors, cluster_sectors;
    uint32_t clusters, file_clusters;
} geometry;

typedef struct {
    uint16_t at, size;
    uint32_t value;
} field;

static uint32_t data_sector(const geometry *shape) {
    return shape->reserved_sectors + FAT_COUNT * shape->fat_sectors;
}

/* Clusters are as large as they can be without making the volume larger, since a player follows the
 * whole chain before it starts. */
static geometry choose_geometry(uint32_t file_bytes) {
    geometry shape = {.cluster_sectors = MAX_CLUSTER_SECTORS};
    while (shape.cluster_sectors > 1 &&
           file_bytes / (shape.cluster_sectors * DMD_SECTOR_BYTES) < MIN_CLUSTERS) {
        shape.cluster_sectors /= 2;
    }
    shape.file_clusters =
        (uint32_t)DMD_DIVIDE_UP((uint64_t)file_bytes, shape.cluster_sectors * DMD_SECTOR_BYTES);
    while (shape.clusters < MIN_CLUSTERS || shape.clusters <= shape.file_clusters) {
        shape.sectors += TRACK_SECTORS * HEADS;
        shape.fat_sectors = DMD_DIVIDE_UP(shape.sectors / shape.cluster_sectors, SECTOR_LINKS);
        uint32_t fats = FAT_COUNT * shape.fat_sectors;
        uint32_t head_clusters = DMD_DIVIDE_UP(MIN_RESERVED_SECTORS + fats, shape.cluster_sectors);
        shape.reserved_sectors = head_clusters * shape.cluster_sectors - fats;
        shape.clusters = shape.sectors / shape.cluster_sectors - head_clusters;
    }
    return shape;
}

static void put_fields(uint8_t *bytes, const field *fields, size_t count) {
    for (const field *one = fields; one < fields + count; one++) {
        for (unsigned i = 0; i < one->size; i++) {
            bytes[one->at + i] = (uint8_t)(one->value >> (8 * i));
        }
    }
}

static void put_name(uint8_t *bytes, const char *name, size_t size) {
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)(*name ? toupper((unsigned char)*name++) : ' ');
    }
}

static void put_sector(dmd_output *output, uint32_t sector, const uint8_t *bytes) {
    dmd_output_write_at(output, (uint64_t)sector * DMD_SECTOR_BYTES, bytes, DMD_SECTOR_BYTES);
}

static void write_boot(dmd_output *output, const geometry *shape, const char *label,
                       uint32_t serial) {
    const field fields[] = {
        {0, 3, 0x9058EB},                 /* a jump to BOOT_AT_CODE */
        {11, 2, DMD_SECTOR_BYTES},        /* BPB_BytsPerSec */
        {13, 1, shape->cluster_sectors},  /* BPB_SecPerClus */
        {14, 2, shape->reserved_sectors}, /* BPB_RsvdSecCnt */
        {16, 1, FAT_COUNT},               /* BPB_NumFATs */
        {21, 1, MEDIA},                   /* BPB_Media */
        {24, 2, TRACK_SECTORS},           /* BPB_SecPerTrk */
        {26, 2, HEADS},                   /* BPB_NumHeads */
        {32, 4, shape->sectors},          /* BPB_TotSec32 */
        {36, 4, shape->fat_sectors},      /* BPB_FATSz32 */
        {44, 4, ROOT_CLUSTER},            /* BPB_RootClus */
        {48, 2, INFO_SECTOR},             /* BPB_FSInfo */
        {50, 2, BACKUP_SECTOR},           /* BPB_BkBootSec */
        {64, 1, 0x80},                    /* BS_DrvNum */
        {66, 1, 0x29},                    /* BS_BootSig */
        {67, 4, serial},                  /* BS_VolID */
        {BOOT_AT_CODE, 4, 0xFEEB18CD},    /* int 18h, so that a PC boots from its next drive */
        {510, 2, 0xAA55},                 /* the signature */
    };
    uint8_t sector[DMD_SECTOR_BYTES] = {0};
    put_fields(sector, fields, DMD_COUNT(fields));
    put_name(sector + BOOT_AT_MAKER, "MSWIN4.1", 8); /* the name that fewest drivers object to */
    put_name(sector + BOOT_AT_LABEL, label, NAME_BYTES);
    put_name(sector + BOOT_AT_TYPE, "FAT32", 8);
    put_sector(output, 0, sector);
    put_sector(output, BACKUP_SECTOR, sector);
}

static void write_info(dmd_output *output, const geometry *shape) {
    const field fields[] = {
        {0, 4, 0x41615252},                                   /* FSI_LeadSig */
        {484, 4, 0x61417272},                                 /* FSI_StrucSig */
        {488, 4, shape->clusters - shape->file_clusters - 1}, /* FSI_Free_Count */
        {492, 4, ROOT_CLUSTER + shape->file_clusters},        /* FSI_Nxt_Free: the last in use */
        {508, 4, 0xAA550000},                                 /* FSI_TrailSig */
    };
    uint8_t sector[DMD_SECTOR_BYTES] = {0};
    put_fields(sector, fields, DMD_COUNT(fields));
    put_sector(output, INFO_SECTOR, sector);
    put_sector(output, BACKUP_SECTOR + INFO_SECTOR, sector);
}

static uint32_t link_after(uint32_t cluster, uint32_t last) {
    if (cluster == 0) {
        return (END_OF_CHAIN & ~0xFFU) | MEDIA;
    }
    return cluster < FILE_CLUSTER || cluster == last ? END_OF_CHAIN : cluster + 1;
}

static void write_fats(dmd_output *output, const geometry *shape) {
    uint32_t last = ROOT_CLUSTER + shape->file_clusters;
    for (uint32_t first = 0; first <= last; first += SECTOR_LINKS) {
        uint8_t sector[DMD_SECTOR_BYTES] = {0};
        for (uint32_t i = 0; i < SECTOR_LINKS && first + i <= last; i++) {
            dmd_put_u32(sector + i * LINK_BYTES, link_after(first + i, last));
        }
        for (uint32_t copy = 0; copy < FAT_COUNT; copy++) {
            put_sector(output,
                       shape->reserved_sectors + copy * shape->fat_sectors + first / SECTOR_LINKS,
                       sector);
        }
    }
}

static void write_root(dmd_output *output, const geometry *shape, const char *label,
                       uint32_t file_bytes) {
    const field fields[] = {
        {ENTRY_AT_ATTRIBUTES, 1, ATTRIBUTE_LABEL},
        {ENTRY_AT_WRITTEN_DATE, 2, FIRST_DATE},
        {ENTRY_BYTES + ENTRY_AT_ATTRIBUTES, 1, ATTRIBUTE_ARCHIVE},
        {ENTRY_BYTES + ENTRY_AT_CREATED_DATE, 2, FIRST_DATE},
        {ENTRY_BYTES + ENTRY_AT_ACCESSED_DATE, 2, FIRST_DATE},
        {ENTRY_BYTES + ENTRY_AT_WRITTEN_DATE, 2, FIRST_DATE},
        {ENTRY_BYTES + ENTRY_AT_CLUSTER, 2, FILE_CLUSTER},
        {ENTRY_BYTES + ENTRY_AT_BYTES, 4, file_bytes},
    };
    uint8_t sector[DMD_SECTOR_BYTES] = {0};
    put_fields(sector, fields, DMD_COUNT(fields));
    put_name(sector, label, NAME_BYTES);
    put_name(sector + ENTRY_BYTES, "SIGN    DMD", NAME_BYTES);
    put_sector(output, data_sector(shape), sector);
}

uint64_t dmd_fat32_format(dmd_output *output, uint32_t file_bytes, const char *label,
                          uint32_t serial) {
    static const uint8_t blank[DMD_SECTOR_BYTES];
    geometry shape = choose_geometry(file_bytes);
    put_sector(output, shape.sectors - 1, blank);
    write_boot(output, &shape, label, serial);
    write_info(output, &shape);
    write_fats(output, &shape);
    write_root(output, &shape, label, file_bytes);
    return (uint64_t)(data_sector(&shape) + shape.cluster_sectors) * DMD_SECTOR_BYTES;
}
