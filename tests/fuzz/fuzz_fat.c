/* Partition tables, FAT16, FAT32 and exFAT. The input is a sparse image: each line of 32 bytes
 * follows its 32-bit number, and all other lines are zeros. The card is modelled above the SD
 * driver, whose byte-by-byte protocol would take nearly all of the time. */
#include "fuzz/support/harness.h"

/* So few that a small file overflows the table. */
#define DMD_VOLUME_EXTENTS 4
#include "core/volume.c" /* NOLINT(bugprone-suspicious-include): built with the setting above */

#include "core/format.h"

#include <stdlib.h>
#include <string.h>

enum {
    NUMBER_BYTES = 4,
    LINE_BYTES = 32,
    RECORD_BYTES = NUMBER_BYTES + LINE_BYTES,
    CARD_SECTORS = 1 << 27, /* all that line numbers reach is twice this */
    PROBES = 6,
    PROBE_BYTES = 700,
};

typedef struct {
    const uint8_t **records; /* in order of number */
    size_t count;
    uint64_t position;
} sparse_card;

static int by_number(const void *left, const void *right) {
    uint32_t a = dmd_get_u32(*(const uint8_t *const *)left);
    uint32_t b = dmd_get_u32(*(const uint8_t *const *)right);
    return (a > b) - (a < b);
}

void dmd_sd_open(dmd_sd *card, void (*read_first)(void *context), void *context) {
    card->status = DMD_STORAGE_OK;
    read_first(context);
}

bool dmd_sd_check(dmd_sd *card, dmd_card_check reason) {
    (void)reason;
    card->status = DMD_STORAGE_OK;
    return true;
}

void dmd_sd_seek(dmd_sd *card, uint32_t sector, uint16_t offset) {
    FUZZ_REQUIRE(offset < DMD_SECTOR_BYTES);
    ((sparse_card *)card->port.context)->position = (uint64_t)sector * DMD_SECTOR_BYTES + offset;
}

void dmd_sd_read(dmd_sd *card, uint8_t *bytes, size_t count) {
    sparse_card *image = card->port.context;
    memset(bytes, 0, count);
    if (card->status == DMD_STORAGE_OK &&
        image->position + count > (uint64_t)CARD_SECTORS * DMD_SECTOR_BYTES) {
        card->status = DMD_STORAGE_UNREADABLE;
    }
    while (card->status == DMD_STORAGE_OK && count > 0) {
        uint8_t number[NUMBER_BYTES];
        const uint8_t *key = number;
        dmd_put_u32(number, (uint32_t)(image->position / LINE_BYTES));
        const uint8_t **record = bsearch(&key, image->records, image->count, sizeof key, by_number);
        size_t at = image->position % LINE_BYTES;
        size_t part = count < LINE_BYTES - at ? count : LINE_BYTES - at;
        if (record) {
            memcpy(bytes, *record + NUMBER_BYTES + at, part);
        }
        image->position += part;
        bytes += part;
        count -= part;
    }
}

uint32_t dmd_sd_read_number(dmd_sd *card, uint8_t size) {
    uint8_t bytes[4] = {0};
    dmd_sd_read(card, bytes, size);
    return dmd_get_u32(bytes);
}

/* Where on the card a read ends; 0 if it fails. */
static uint64_t read_to(dmd_volume *volume, uint32_t end, uint32_t count) {
    uint8_t bytes[PROBE_BYTES];
    dmd_storage_status status = dmd_volume_read(volume, end - count, bytes, count);
    FUZZ_REQUIRE((dmd_volume_fault(status) == DMD_STATUS_OK) == (status == DMD_STORAGE_OK));
    return status == DMD_STORAGE_OK ? ((sparse_card *)volume->fat.card.port.context)->position : 0;
}

/* A byte of the file is in the same place however it is reached. */
static void probe_file(dmd_volume *volume) {
    uint32_t size = volume->fat.file_bytes;
    uint32_t ends[PROBES];
    uint64_t places[PROBES];
    for (uint32_t i = 0; i < PROBES; i++) {
        ends[i] = i == 0 ? size : dmd_hash32(i) % size + 1;
        places[i] = read_to(volume, ends[i], ends[i] < PROBE_BYTES ? ends[i] : PROBE_BYTES);
    }
    for (size_t i = PROBES; i-- > 0;) {
        FUZZ_REQUIRE(places[i] == 0 || places[i] == read_to(volume, ends[i], 1));
    }
    FUZZ_REQUIRE(read_to(volume, size + 1, 1) == 0);
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    sparse_card image = {.count = size / RECORD_BYTES};
    image.records = fuzz_alloc(context, image.count * sizeof *image.records);
    for (size_t i = 0; i < image.count; i++) {
        image.records[i] = bytes + i * RECORD_BYTES;
    }
    qsort(image.records, image.count, sizeof *image.records, by_number);

    dmd_volume volume = {.fat.card.port.context = &image};
    dmd_storage_status status = dmd_volume_open(&volume);
    FUZZ_REQUIRE(status == DMD_STORAGE_OK || volume.fat.file_bytes == 0);
    if (volume.fat.file_bytes > 0) {
        probe_file(&volume);
    }
}
