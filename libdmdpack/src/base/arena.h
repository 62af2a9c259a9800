/* An arena: allocations that all end together. It is for one thread at a time. */
#ifndef DMD_BASE_ARENA_H
#define DMD_BASE_ARENA_H

#include "platform/printf.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct dmd_arena dmd_arena;

/* NULL when memory runs out, as for every allocation here. */
dmd_arena *dmd_arena_new(void);

/* Runs the deferred releases, newest first, then frees all memory. NULL is allowed. */
void dmd_arena_free(dmd_arena *arena);

/* `count` zeroed items of `size` bytes, aligned for any type. The product is checked. */
void *dmd_arena_alloc(dmd_arena *arena, size_t count, size_t size);

/* The same, filled from `items`. */
void *dmd_arena_copy(dmd_arena *arena, const void *items, size_t count, size_t size);

/* A copy of `length` bytes with a zero after them. */
char *dmd_arena_text(dmd_arena *arena, const char *text, size_t length);

char *dmd_arena_printf(dmd_arena *arena, const char *format, ...) DMD_PRINTF(2, 3);

/* Gives `object` to the arena. If that fails, it is released at once and false is returned. */
bool dmd_arena_defer(dmd_arena *arena, void (*release)(void *), void *object);

/* Whether any allocation has failed, so that callers can just return and one place can report. */
bool dmd_arena_exhausted(const dmd_arena *arena);

#endif
