/* A table from strings of bytes to pointers, such as to results that are worked out only once. */
#ifndef DMD_BASE_HASH_TABLE_H
#define DMD_BASE_HASH_TABLE_H

#include "base/buffer.h"

/* Start from {.arena = ...}. */
typedef struct {
    dmd_arena *arena;
    struct dmd_hash_entry **buckets;
    size_t bucket_count, count;
} dmd_hash_table;

/* NULL when the key is not in the table. */
void *dmd_hash_table_get(const dmd_hash_table *table, const void *key, size_t size);

/* Where the pointer for `key` is kept; that holds NULL until the caller stores one, and never
 * moves. The key is copied. NULL when memory runs out. */
void **dmd_hash_table_at(dmd_hash_table *table, const void *key, size_t size);

/* The same for a key that was put together in a buffer, which is freed. */
void **dmd_hash_table_take(dmd_hash_table *table, dmd_buffer *key);

/* Adds numbers, or a string with its end, to a key. */
void dmd_hash_key_add_numbers(dmd_buffer *key, const int64_t *numbers, size_t count);
void dmd_hash_key_add_text(dmd_buffer *key, const char *text);

#endif
