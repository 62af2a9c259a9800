/* The arena: a list of blocks, and a list of things to release. */
#include "base/arena.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* GCC and clang each have their own way to tell of AddressSanitizer. */
#ifdef __has_feature
#define HAS_FEATURE(name) __has_feature(name)
#else
#define HAS_FEATURE(name) 0
#endif

/* Under it every allocation is a block of its own, so that overruns are seen. */
#if defined(__SANITIZE_ADDRESS__) || HAS_FEATURE(address_sanitizer)
#define SHARED_BLOCK_BYTES 0U
#else
/* Small, since each layout of a text has an arena, and clears a block for it. */
#define SHARED_BLOCK_BYTES 8192U
#endif

typedef struct block {
    struct block *next;
    alignas(max_align_t) unsigned char bytes[];
} block;

typedef struct deferred {
    struct deferred *next;
    void (*release)(void *);
    void *object;
} deferred;

struct dmd_arena {
    block *blocks;
    deferred *releases;
    unsigned char *spare;
    size_t spare_bytes;
    bool exhausted;
};

/* A NULL arena counts as exhausted, so the result needs no check of its own. */
dmd_arena *dmd_arena_new(void) {
    return calloc(1, sizeof(dmd_arena));
}

void dmd_arena_free(dmd_arena *arena) {
    if (!arena) {
        return;
    }
    for (deferred *item = arena->releases; item; item = item->next) {
        item->release(item->object);
    }
    while (arena->blocks) {
        block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    free(arena);
}

static unsigned char *add_block(dmd_arena *arena, size_t bytes) {
    block *added = calloc(1, sizeof(block) + bytes);
    if (!added) {
        arena->exhausted = true;
        return NULL;
    }
    added->next = arena->blocks;
    arena->blocks = added;
    return added->bytes;
}

void *dmd_arena_alloc(dmd_arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    if (!arena) {
        return NULL;
    }
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) {
        arena->exhausted = true;
        return NULL;
    }
    if (bytes == 0 || bytes > SHARED_BLOCK_BYTES / 4) {
        return add_block(arena, bytes);
    }
    bytes = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (bytes > arena->spare_bytes) {
        unsigned char *fresh = add_block(arena, SHARED_BLOCK_BYTES);
        if (!fresh) {
            return NULL;
        }
        arena->spare = fresh;
        arena->spare_bytes = SHARED_BLOCK_BYTES;
    }
    void *result = arena->spare;
    arena->spare += bytes;
    arena->spare_bytes -= bytes;
    return result;
}

void *dmd_arena_copy(dmd_arena *arena, const void *items, size_t count, size_t size) {
    void *copy = dmd_arena_alloc(arena, count, size);
    return copy && count > 0 ? memcpy(copy, items, count * size) : copy;
}

char *dmd_arena_text(dmd_arena *arena, const char *text, size_t length) {
    char *copy = dmd_arena_alloc(arena, length + 1, 1);
    if (copy && length > 0) {
        memcpy(copy, text, length);
    }
    return copy;
}

char *dmd_arena_printf(dmd_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : dmd_arena_alloc(arena, (size_t)length + 1, 1);
    if (text) {
        va_start(arguments, format);
        vsnprintf(text, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    return text;
}

bool dmd_arena_defer(dmd_arena *arena, void (*release)(void *), void *object) {
    deferred *item = dmd_arena_alloc(arena, 1, sizeof *item);
    if (!item) {
        release(object);
        return false;
    }
    *item = (deferred){arena->releases, release, object};
    arena->releases = item;
    return true;
}

bool dmd_arena_exhausted(const dmd_arena *arena) {
    return !arena || arena->exhausted;
}
