/* A growing array that keeps its element's type. Start from {0}. A failed addition is remembered in
 * `failed`, so a series of them needs one check at its end. The macros take the array's address,
 * and evaluate it more than once. */
#ifndef DMD_BASE_ARRAY_H
#define DMD_BASE_ARRAY_H

#include "base/arena.h"

#include <stdlib.h>

/* `items` moves as the array grows. */
#define DMD_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
        bool failed;                                                                               \
    }

/* NOLINTBEGIN(bugprone-sizeof-expression): an element may be a pointer */

/* Appends an element, which must not be read from this array. */
#define DMD_ARRAY_ADD(array, ...)                                                                  \
    ((array)->items = dmd_array_grow((void *)(array)->items, sizeof *(array)->items,               \
                                     (array)->count, &(array)->capacity, &(array)->failed),        \
     (array)->failed ? (void)0 : (void)((array)->items[(array)->count++] = (__VA_ARGS__)))

/* The same for an array that lives in `arena` from the start. It is never freed or kept, its
 * earlier items stay readable when it moves, and a failure exhausts the arena. */
#define DMD_ARRAY_ADD_IN(array, arena, ...)                                                        \
    ((array)->items = dmd_array_grow_in(arena, (void *)(array)->items, sizeof *(array)->items,     \
                                        (array)->count, &(array)->capacity),                       \
     (array)->count < (array)->capacity ? (void)((array)->items[(array)->count++] = (__VA_ARGS__)) \
                                        : (void)0)

/* Grows such an array at once, where adding `more` would make it grow several times. The arena
 * keeps every copy that it has outgrown. */
#define DMD_ARRAY_RESERVE_IN(array, arena, more)                                                   \
    ((array)->items = dmd_array_reserve_in(arena, (void *)(array)->items, sizeof *(array)->items,  \
                                           (array)->count, more, &(array)->capacity))

/* Hands the items over to `arena`; the array is then only for reading. False if memory ran out at
 * any time, which the arena then remembers, and the array is left empty. */
#define DMD_ARRAY_KEEP(array, arena)                                                               \
    dmd_array_kept(                                                                                \
        ((array)->items = dmd_array_move((void *)(array)->items, sizeof *(array)->items,           \
                                         &(array)->count, (array)->failed, arena)))

/* NOLINTEND(bugprone-sizeof-expression) */

/* For an array that no arena keeps. */
#define DMD_ARRAY_FREE(array) free((void *)(array)->items)

/* What the macros are made of. */
void *dmd_array_grow(void *items, size_t item_bytes, size_t count, size_t *capacity, bool *failed);
void *dmd_array_grow_in(dmd_arena *arena, void *items, size_t item_bytes, size_t count,
                        size_t *capacity);
void *dmd_array_reserve_in(dmd_arena *arena, void *items, size_t item_bytes, size_t count,
                           size_t more, size_t *capacity);
void *dmd_array_move(void *items, size_t item_bytes, size_t *count, bool failed, dmd_arena *arena);

static inline bool dmd_array_kept(const void *items) {
    return items != NULL;
}

#endif
