/* What differs between builds of the player core. A board may set any of these with -D. */
#ifndef DMD_CORE_CONFIG_H
#define DMD_CORE_CONFIG_H

#include <stdint.h>

/* 1 leaves out what an 8-bit board cannot use: sampled tones, tile walls and the patch cache. */
#ifndef DMD_SMALL
#ifdef __AVR__
#define DMD_SMALL 1
#else
#define DMD_SMALL 0
#endif
#endif

/* 1: the program has one player, whose callbacks are the constant `dmd_the_board`. Link-time
 * optimisation then calls them directly, and the table takes no RAM. */
#ifndef DMD_ONE_BOARD
#define DMD_ONE_BOARD DMD_SMALL
#endif

/* The limits of a small build and of a full one. The compiler checks signs against both. */
enum {
    DMD_SMALL_MAX_PATCHES = 16, /* over one frame */
    DMD_SMALL_MAX_VALUES = 8,
    DMD_SMALL_MAX_TIMERS = 2,
    DMD_SMALL_MAX_PAYLOAD = 68, /* of a serial message: an offset and 64 bytes */
    DMD_FULL_MAX_PATCHES = 128,
    DMD_FULL_MAX_VALUES = 32,
    DMD_FULL_MAX_TIMERS = 8,
    DMD_FULL_MAX_PAYLOAD = 1028,
    DMD_MAX_PATCHES = DMD_SMALL ? DMD_SMALL_MAX_PATCHES : DMD_FULL_MAX_PATCHES,
    DMD_MAX_VALUES = DMD_SMALL ? DMD_SMALL_MAX_VALUES : DMD_FULL_MAX_VALUES,
    DMD_MAX_TIMERS = DMD_SMALL ? DMD_SMALL_MAX_TIMERS : DMD_FULL_MAX_TIMERS,
    DMD_MAX_PAYLOAD = DMD_SMALL ? DMD_SMALL_MAX_PAYLOAD : DMD_FULL_MAX_PAYLOAD,
};

/* Keeps a constant table out of an AVR's RAM. It needs -std=gnu11 there. */
#ifdef __AVR__
#define DMD_FLASH __flash
#else
#define DMD_FLASH
#endif

/* A pointer to a part of the player, for a function that makes much use of it. An AVR reaches
 * memory through a pointer in half the code that it takes by address, which the compiler prefers
 * wherever it can see one. */
#ifdef __AVR__
#define DMD_INDIRECT(part)                                                                         \
    __extension__({                                                                                \
        __typeof__(part) hidden = (part);                                                          \
        __asm__("" : "+r"(hidden));                                                                \
        hidden;                                                                                    \
    })
#else
#define DMD_INDIRECT(part) (part)
#endif

/* For a function with large locals, which would otherwise stay on the stack of its caller; and for
 * a small one of which an AVR would otherwise have several copies. */
#define DMD_NOINLINE __attribute__((noinline))

#endif
