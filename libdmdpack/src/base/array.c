/* The storage of typed arrays. */
#include "base/array.h"

#include <stdint.h>
#include <string.h>

void *dmd_array_grow(void *items, size_t item_bytes, size_t count, size_t *capacity, bool *failed) {
    if (count < *capacity || *failed) {
        return items;
    }
    size_t wanted = count + count / 2 + 8;
    void *larger = wanted < SIZE_MAX / 2 / item_bytes ? realloc(items, wanted * item_bytes) : NULL;
    *failed = larger == NULL;
    *capacity = larger ? wanted : *capacity;
    return larger ? larger : items;
}

void *dmd_array_grow_in(dmd_arena *arena, void *items, size_t item_bytes, size_t count,
                        size_t *capacity) {
    void *larger = count < *capacity ? NULL : dmd_arena_alloc(arena, 2 * count + 1, item_bytes);
    if (!larger) {
        return items;
    }
    *capacity = 2 * count + 1;
    return count > 0 ? memcpy(larger, items, count * item_bytes) : larger;
}

void *dmd_array_move(void *items, size_t item_bytes, size_t *count, bool failed, dmd_arena *arena) {
    void *kept = dmd_arena_alloc(arena, failed ? SIZE_MAX : *count, item_bytes);
    *count = kept ? *count : 0;
    if (*count > 0) {
        memcpy(kept, items, *count * item_bytes);
    }
    free(items);
    return kept;
}
