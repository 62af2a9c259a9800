/* The store keeps numbers and text over a power cut. It is a ring of cells in a board's EEPROM or
 * flash, each of which holds one record. Records are numbered and written in turn, so the cells
 * wear alike, and the last good one with a key counts. No write or erase touches a record that
 * still counts, so a power cut leaves the old one or the new. docs/format.md specifies it. */
#ifndef DMD_CORE_STORE_H
#define DMD_CORE_STORE_H

#include "config.h"

#include <stddef.h>

enum {
    DMD_STORE_CELLS = DMD_SMALL ? 64 : 256,
    DMD_STORE_CELL_BYTES = DMD_SMALL ? 14 : 256,
    /* Those that are erased together, as the first of them is written. */
    DMD_STORE_BLOCK_CELLS = DMD_SMALL ? 1 : 16,
    /* A record is read only while it is at most this many behind the next. */
    DMD_STORE_MAX_AGE = DMD_STORE_CELLS - DMD_STORE_BLOCK_CELLS,
    /* One that still counts is written again from this age on. The difference allows for cells that
     * are passed over because they are worn out, or were half written. */
    DMD_STORE_RENEWAL_AGE = DMD_STORE_MAX_AGE - (DMD_SMALL ? 2 : 32),
    /* Every cell is good for 100,000 writes, of which renewals take their share. At this rate the
     * rest last over ten years: docs/live.md has the sums. */
    DMD_STORE_SAVE_PERIOD_S = DMD_SMALL ? 60 : 20,
    /* The saves that may be ahead of that rate. All that a sign can keep fits in them. */
    DMD_STORE_BURST_SAVES = DMD_SMALL ? 16 : 96,
    DMD_MAX_KEPT_BYTES = 244, /* of a text */
};

/* The first item is the sign's first value, and texts follow the most values. */
enum {
    DMD_KEPT_FIRST_TEXT = DMD_MAX_VALUES,
    DMD_MAX_KEPT_TEXTS = DMD_SMALL ? 0 : 32,
    DMD_KEPT_ITEMS = DMD_KEPT_FIRST_TEXT + DMD_MAX_KEPT_TEXTS,
};

#if DMD_SMALL
typedef uint8_t dmd_record_number;
typedef uint8_t dmd_item_set;
#else
typedef uint16_t dmd_record_number;
typedef uint64_t dmd_item_set;
#endif

/* A cell, as stored. Its record lies in the cell (number mod DMD_STORE_CELLS). */
typedef struct {
    uint32_t crc; /* of the rest, up to the end of the data */
    uint32_t key; /* the CRC of a value's name, or the complement of that of a text's */
#if !DMD_SMALL
    dmd_record_number number;
    uint16_t size; /* of the data */
    union {
        struct {
            int32_t value;
            uint8_t digits; /* as in dmd_kept_entry */
        };
        uint8_t bytes[DMD_MAX_KEPT_BYTES];
    };
#else
    int32_t value;
    uint8_t digits;
    dmd_record_number number;
#endif
} dmd_store_record;

enum {
    DMD_KEPT_VALUE_BYTES = 5
};

static inline size_t dmd_store_data_bytes(const dmd_store_record *record) {
#if DMD_SMALL
    (void)record;
    return DMD_KEPT_VALUE_BYTES;
#else
    return record->size;
#endif
}

#endif
