/* Kept values and texts, which are *items* here: restores them from the store, and saves those that
 * change, by one short step in each poll and no faster than the store's life allows. */
#include "internal.h"

enum {
    DECIMAL = 10,
};

DMD_NOINLINE static dmd_item_set bit_of(uint8_t item) {
    return (dmd_item_set)((dmd_item_set)1 << item);
}

DMD_NOINLINE static int32_t *value_of(dmd_player *player, uint8_t item) {
    return &player->fields.variables[DMD_VARIABLE_FIRST_VALUE + item];
}

/* Fills in the item's key and data. False if the sign does not keep it. */
static bool describe(dmd_player *player, uint8_t item, dmd_store_record *record) {
#if !DMD_SMALL
    if (item >= DMD_KEPT_FIRST_TEXT) {
        const dmd_kept_text *text = &player->kept.texts[item - DMD_KEPT_FIRST_TEXT];
        record->key = text->key;
        record->size = text->size;
        return text->bytes && memcpy(record->bytes, text->bytes, text->size);
    }
    record->size = DMD_KEPT_VALUE_BYTES;
#endif
    dmd_kept_entry entry;
    dmd_definition_read(player, offsetof(dmd_definitions, kept) + item * sizeof entry, &entry,
                        sizeof entry);
    memcpy(&record->key, entry.name_crc, sizeof record->key);
    record->digits = entry.digits;
    record->value = *value_of(player, item);
    return entry.digits != 0;
}

/* For a sign that was built again with other decimals. Halves are rounded away from 0. */
static int32_t rescaled(int32_t value, int8_t places) {
    for (; places > 0; places--) {
        value = value < -INT32_MAX / DECIMAL || value > INT32_MAX / DECIMAL ? DMD_UNKNOWN
                                                                            : value * DECIMAL;
    }
    int8_t last_digit = 0;
    for (; places < 0; places++) {
        last_digit = (int8_t)(value % DECIMAL);
        value /= DECIMAL;
    }
    return value + last_digit / (DECIMAL / 2);
}

DMD_NOINLINE void dmd_kept_restore(dmd_player *player) {
    dmd_kept_state *kept = &player->kept;
    kept->checked = (dmd_record_number)(kept->next - DMD_STORE_MAX_AGE);
    for (uint8_t item = 0; dmd_has_store(player) && item < (uint8_t)DMD_MAX_VALUES; item++) {
        dmd_store_record record;
        if (describe(player, item, &record)) {
            uint8_t digits = record.digits;
            if (dmd_store_find(player, record.key, &record)) {
                *value_of(player, item) = rescaled(record.value, (int8_t)(digits - record.digits));
            }
        }
    }
}

#if !DMD_SMALL
void dmd_kept_attach(dmd_player *player, uint8_t item, uint32_t name_crc, void *bytes,
                     uint8_t size) {
    player->kept.texts[item - DMD_KEPT_FIRST_TEXT] = (dmd_kept_text){bytes, ~name_crc, size};
    dmd_store_record record;
    if (dmd_has_store(player) && dmd_store_find(player, ~name_crc, &record)) {
        memset(bytes, 0, size);
        memcpy(bytes, record.bytes, record.size < size ? record.size : size);
    }
}
#endif

void dmd_kept_changed(dmd_player *player, uint8_t item) {
    player->kept.unsaved |= bit_of(item);
}

/* A record must not change while it is written, which on EEPROM takes a step for each byte. Flash
 * takes all its bytes in the last step. */
static void write_step(dmd_player *player, dmd_store_record *record) {
#if DMD_SMALL
    if (player->kept.steps == 0) {
        player->kept.value = record->value;
    }
    record->value = player->kept.value;
#endif
    dmd_store_write_step(player, record);
}

/* Whether the record that `checked` has come to is the last of an item, which is then chosen. */
static bool needs_renewal(dmd_player *player, dmd_store_record *record) {
    dmd_kept_state *kept = &player->kept;
    uint32_t key = dmd_store_key_at(player, kept->checked);
    for (uint8_t item = 0; item < (uint8_t)DMD_KEPT_ITEMS; item++) {
        if (describe(player, item, record) && record->key == key) {
            kept->item = item;
            return dmd_store_find(player, key, record) && record->number == kept->checked;
        }
    }
    return false;
}

/* Chooses the next item that has changed, and gives whether the store lacks it. An item counts as
 * saved only here, once it has been read back. */
static bool needs_save(dmd_player *player, dmd_store_record *record) {
    dmd_kept_state *kept = &player->kept;
    dmd_item_set bit = 0;
    do {
        kept->turn = (uint8_t)(kept->turn + 1) % DMD_KEPT_ITEMS;
        bit = bit_of(kept->turn);
    } while (!(kept->unsaved & bit));
    kept->item = kept->turn;
    dmd_store_record stored;
    if (describe(player, kept->item, record) &&
        !(dmd_store_find(player, record->key, &stored) &&
          dmd_store_data_bytes(&stored) == dmd_store_data_bytes(record) &&
          memcmp(&stored.value, &record->value, dmd_store_data_bytes(record)) == 0)) {
        return true;
    }
    kept->unsaved &= (dmd_item_set)~bit;
    return false;
}

/* Renewals go first, and only when something is to be saved: an idle sign writes nothing. */
static bool choose_item(dmd_player *player, dmd_store_record *record) {
    dmd_kept_state *kept = DMD_INDIRECT(&player->kept);
    if ((dmd_record_number)(kept->next - kept->checked) >= DMD_STORE_RENEWAL_AGE) {
        if (needs_renewal(player, record)) {
            dmd_kept_changed(player, kept->item);
            return true;
        }
        kept->checked++;
        return false;
    }
    if (!needs_save(player, record)) {
        return false;
    }
    kept->saves_ahead++;
    return true;
}

static bool has_work(const dmd_player *player) {
    const dmd_kept_state *kept = &player->kept;
    return dmd_has_store(player) &&
           (kept->steps != 0 || (kept->unsaved != 0 && kept->saves_ahead < DMD_STORE_BURST_SAVES));
}

DMD_NOINLINE void dmd_kept_update(dmd_player *player) {
    dmd_kept_state *kept = DMD_INDIRECT(&player->kept);
    if (player->timers[DMD_TIMER_SAVE_PERIOD] == 0 && kept->saves_ahead != 0) {
        player->timers[DMD_TIMER_SAVE_PERIOD] = (uint16_t)DMD_STORE_SAVE_PERIOD_S * DMD_SECOND_MS;
        kept->saves_ahead--;
    }
    dmd_store_record record;
    if (has_work(player) && dmd_board_of(player)->store_is_ready(player->context) &&
        (kept->steps != 0 || choose_item(player, &record))) {
        describe(player, kept->item, &record);
        write_step(player, &record);
    }
}

dmd_result dmd_kept_flush(dmd_player *player) {
    dmd_kept_state *kept = &player->kept;
    if (!kept->flushing && kept->unsaved != 0) {
        kept->saves_ahead = 0;
    }
    kept->flushing = has_work(player);
    if (kept->flushing) {
        return DMD_RESULT_PENDING;
    }
    return kept->unsaved != 0 && dmd_has_store(player) ? DMD_RESULT_NOT_SAVED : DMD_RESULT_OK;
}

void dmd_kept_close(dmd_player *player) {
    const dmd_board *board = dmd_board_of(player);
    while (dmd_kept_flush(player) == DMD_RESULT_PENDING) {
        if (board->feed_watchdog) {
            board->feed_watchdog(player->context);
        }
        dmd_kept_update(player);
    }
    player->kept.unsaved = 0;
#if !DMD_SMALL
    memset(player->kept.texts, 0, sizeof player->kept.texts);
#endif
}
