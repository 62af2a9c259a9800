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

static void *enlarge_in(dmd_arena *arena, void *items, size_t item_bytes, size_t count,
                        size_t wanted, size_t *capacity) {
    void *larger = dmd_arena_alloc(arena, wanted, item_bytes);
    if (!larger) {
        return items;
    }
    *capacity = wanted;
    return count > 0 ? memcpy(larger, items, count * item_bytes) : larger;
}

void *dmd_array_grow_in(dmd_arena *arena, void *items, size_t item_bytes, size_t count,
                        size_t *capacity) {
    return count < *capacity ? items
                             : enlarge_in(arena, items, item_bytes, count, 2 * count + 1, capacity);
}

/* With an eighth to spare, so that a few more do not double it. */
void *dmd_array_reserve_in(dmd_arena *arena, void *items, size_t item_bytes, size_t count,
                           size_t more, size_t *capacity) {
    size_t wanted = count + more;
    return wanted <= 2 * *capacity
               ? items
               : enlarge_in(arena, items, item_bytes, count, wanted + wanted / 8, capacity);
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
