/* A table from strings of bytes to results, so that equal work is done and stored once. */
#ifndef DMD_LIVE_MEMO_H
#define DMD_LIVE_MEMO_H

#include "base/buffer.h"

/* Start from {.arena = ...}. */
typedef struct {
    dmd_arena *arena;
    struct dmd_memo_entry **buckets;
    size_t bucket_count, count;
} dmd_memo;

/* Where the result for `key` is kept; that holds NULL until the caller stores one. The key is
 * freed. NULL when memory runs out. */
void **dmd_memo_at(dmd_memo *memo, dmd_buffer *key);

/* Adds numbers, or a string with its end, to a key. */
void dmd_key_numbers(dmd_buffer *key, const int64_t *numbers, size_t count);
void dmd_key_text(dmd_buffer *key, const char *text);

#endif
