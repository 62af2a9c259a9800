/* Finds and writes the records in the store's ring of cells. */
#include "crc32.h"
#include "internal.h"

enum {
    /* Reading flash is slow, so a search reads no more of each cell than this. */
    FIXED_BYTES = DMD_SMALL ? DMD_STORE_CELL_BYTES : offsetof(dmd_store_record, value),
    HALF_OF_NUMBERS = (dmd_record_number)-1 / 2,
};

static uint16_t address_of(dmd_record_number number) {
    return (uint16_t)(number % DMD_STORE_CELLS * DMD_STORE_CELL_BYTES);
}

static size_t record_bytes(const dmd_store_record *record) {
    return FIXED_BYTES + (DMD_SMALL ? 0 : dmd_store_data_bytes(record));
}

static uint32_t crc_of(const dmd_store_record *record) {
    return dmd_crc32(0, (const uint8_t *)record + DMD_CRC_BYTES,
                     record_bytes(record) - DMD_CRC_BYTES);
}

static void read_fixed_part(dmd_player *player, dmd_record_number number,
                            dmd_store_record *record) {
    dmd_board_of(player)->store_read(player->context, address_of(number), (uint8_t *)record,
                                     FIXED_BYTES);
}

/* Reads the rest of a record, and checks it. */
static bool is_whole(dmd_player *player, dmd_store_record *record) {
#if DMD_SMALL
    (void)player;
#else
    if (record->size > DMD_MAX_KEPT_BYTES) {
        return false;
    }
    dmd_board_of(player)->store_read(player->context,
                                     (uint16_t)(address_of(record->number) + FIXED_BYTES),
                                     record->bytes, record->size);
#endif
    return record->crc == crc_of(record);
}

DMD_NOINLINE void dmd_store_open(dmd_player *player) {
    dmd_kept_state *kept = &player->kept;
    bool found = false;
    for (dmd_record_number cell = 0; cell < (dmd_record_number)DMD_STORE_CELLS; cell++) {
        dmd_store_record record;
        read_fixed_part(player, cell, &record);
        bool later = !found || (dmd_record_number)(record.number - kept->next) < HALF_OF_NUMBERS;
        if (later && is_whole(player, &record)) {
            kept->next = (dmd_record_number)(record.number + 1);
            found = true;
        }
    }
}

bool dmd_store_find(dmd_player *player, uint32_t key, dmd_store_record *record) {
    dmd_record_number number = player->kept.next;
    for (uint8_t left = DMD_STORE_MAX_AGE; left > 0; left--) {
        read_fixed_part(player, --number, record);
        if (record->key == key && record->number == number && is_whole(player, record)) {
            return true;
        }
    }
    return false;
}

uint32_t dmd_store_key_at(dmd_player *player, dmd_record_number number) {
    uint32_t key = 0;
    dmd_board_of(player)->store_read(
        player->context, (uint16_t)(address_of(number) + offsetof(dmd_store_record, key)),
        (uint8_t *)&key, sizeof key);
    return key;
}

void dmd_store_write_step(dmd_player *player, dmd_store_record *record) {
    dmd_kept_state *kept = DMD_INDIRECT(&player->kept);
    record->number = kept->next;
    record->crc = crc_of(record);
    bool done = dmd_board_of(player)->store_write(player->context, address_of(kept->next),
                                                  (const uint8_t *)record, record_bytes(record),
                                                  kept->steps);
    kept->steps = (uint8_t)(kept->steps + (DMD_SMALL || kept->steps < UINT8_MAX));
    if (done) {
        kept->steps = 0;
        kept->next++;
    }
}
