/* A length in pixels, or in per cent of the room that it lies in. */
#ifndef DMD_SCRIPT_LENGTH_H
#define DMD_SCRIPT_LENGTH_H

#include "script/keys.h"

/* The share that is 100%. It is fine enough that 33.3333% is a third of the widest wall. */
#define DMD_WHOLE_SHARE 1000000

/* The sum of its two parts, of which one that was typed has only one. {0} is no length. */
typedef struct {
    int32_t pixels;
    int32_t share; /* of DMD_WHOLE_SHARE */
} dmd_length;

extern const dmd_type dmd_length_type;   /* dmd_length, above 0: 16, 16px, 25%, 12,5 % */
extern const dmd_type dmd_distance_type; /* dmd_length: the same, or 0 */
extern const dmd_type dmd_position_type; /* dmd_length: the same, or pixels below 0 */

static inline bool dmd_length_is_given(dmd_length length) {
    return length.pixels != 0 || length.share != 0;
}

/* To the nearest pixel, in a room of `whole`. Lengths that lie end to end lose and double no pixel
 * if they are added up first, and each edge is then taken from the sum. */
int32_t dmd_length_pixels(dmd_length length, int32_t whole);

#endif
