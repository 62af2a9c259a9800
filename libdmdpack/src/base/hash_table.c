/* A chained hash table in an arena. */
#include "base/hash_table.h"

#include <libdeflate.h>
#include <string.h>

#define FIRST_BUCKETS 64U

typedef struct dmd_hash_entry {
    struct dmd_hash_entry *next;
    void *value;
    uint32_t hash;
    size_t size;
    uint8_t key[];
} entry;

static void link_entry(entry **buckets, size_t count, entry *item) {
    item->next = buckets[item->hash % count];
    buckets[item->hash % count] = item;
}

static bool make_room(dmd_hash_table *table) {
    if (table->count < table->bucket_count) {
        return true;
    }
    size_t count = table->bucket_count > 0 ? 4 * table->bucket_count : FIRST_BUCKETS;
    entry **buckets = dmd_arena_alloc(table->arena, count, sizeof(entry *));
    if (!buckets) {
        return false;
    }
    for (size_t i = 0; i < table->bucket_count; i++) {
        for (entry *item = table->buckets[i], *next = NULL; item; item = next) {
            next = item->next;
            link_entry(buckets, count, item);
        }
    }
    table->buckets = buckets;
    table->bucket_count = count;
    return true;
}

static entry *find(const dmd_hash_table *table, const void *key, size_t size, uint32_t hash) {
    entry *item = table->count > 0 ? table->buckets[hash % table->bucket_count] : NULL;
    while (item &&
           (item->hash != hash || item->size != size || memcmp(item->key, key, size) != 0)) {
        item = item->next;
    }
    return item;
}

void *dmd_hash_table_get(const dmd_hash_table *table, const void *key, size_t size) {
    const entry *item = find(table, key, size, libdeflate_crc32(0, key, size));
    return item ? item->value : NULL;
}

void **dmd_hash_table_at(dmd_hash_table *table, const void *key, size_t size) {
    uint32_t hash = libdeflate_crc32(0, key, size);
    entry *item = find(table, key, size, hash);
    if (item) {
        return &item->value;
    }
    item = make_room(table) ? dmd_arena_alloc(table->arena, 1, sizeof *item + size) : NULL;
    if (!item) {
        return NULL;
    }
    item->hash = hash;
    item->size = size;
    memcpy(item->key, key, size);
    link_entry(table->buckets, table->bucket_count, item);
    table->count++;
    return &item->value;
}

void **dmd_hash_table_take(dmd_hash_table *table, dmd_buffer *key) {
    /* A key that ran out of memory exhausts the arena, as any other failure here does. */
    void **place = key->failed ? dmd_arena_alloc(table->arena, SIZE_MAX, 1)
                               : dmd_hash_table_at(table, dmd_buffer_text(key), key->size);
    dmd_buffer_free(key);
    return place;
}

void dmd_hash_key_add_numbers(dmd_buffer *key, const int64_t *numbers, size_t count) {
    dmd_buffer_append(key, numbers, count * sizeof *numbers);
}

void dmd_hash_key_add_text(dmd_buffer *key, const char *text) {
    dmd_buffer_append(key, text, strlen(text) + 1);
}
