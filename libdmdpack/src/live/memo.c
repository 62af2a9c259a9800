/* A chained hash table in an arena. */
#include "live/memo.h"

#include <libdeflate.h>
#include <string.h>

#define FIRST_BUCKETS 64U

typedef struct dmd_memo_entry {
    struct dmd_memo_entry *next;
    void *result;
    uint32_t hash;
    size_t size;
    uint8_t key[];
} entry;

static void link_entry(entry **buckets, size_t count, entry *item) {
    item->next = buckets[item->hash % count];
    buckets[item->hash % count] = item;
}

static bool make_room(dmd_memo *memo) {
    if (memo->count < memo->bucket_count) {
        return true;
    }
    size_t count = memo->bucket_count > 0 ? 4 * memo->bucket_count : FIRST_BUCKETS;
    entry **buckets = dmd_arena_alloc(memo->arena, count, sizeof(entry *));
    if (!buckets) {
        return false;
    }
    for (size_t i = 0; i < memo->bucket_count; i++) {
        for (entry *item = memo->buckets[i], *next = NULL; item; item = next) {
            next = item->next;
            link_entry(buckets, count, item);
        }
    }
    memo->buckets = buckets;
    memo->bucket_count = count;
    return true;
}

static entry *find_or_add(dmd_memo *memo, const char *key, size_t size) {
    uint32_t hash = libdeflate_crc32(0, key, size);
    for (entry *item = memo->buckets[hash % memo->bucket_count]; item; item = item->next) {
        if (item->hash == hash && item->size == size && memcmp(item->key, key, size) == 0) {
            return item;
        }
    }
    entry *item = dmd_arena_alloc(memo->arena, 1, sizeof *item + size);
    if (item) {
        item->hash = hash;
        item->size = size;
        memcpy(item->key, key, size);
        link_entry(memo->buckets, memo->bucket_count, item);
        memo->count++;
    }
    return item;
}

void **dmd_memo_at(dmd_memo *memo, dmd_buffer *key) {
    entry *item =
        !key->failed && make_room(memo) ? find_or_add(memo, dmd_buffer_text(key), key->size) : NULL;
    dmd_buffer_free(key);
    return item ? &item->result : NULL;
}

void dmd_key_numbers(dmd_buffer *key, const int64_t *numbers, size_t count) {
    dmd_buffer_append(key, numbers, count * sizeof *numbers);
}

void dmd_key_text(dmd_buffer *key, const char *text) {
    dmd_buffer_append(key, text, strlen(text) + 1);
}
