/* The families of `enter` and `exit` effects, and the directions that each takes. */
#ifndef DMD_SCRIPT_EFFECTS_H
#define DMD_SCRIPT_EFFECTS_H

#include "base/canvas.h"
#include "script/keys.h"

typedef enum {
    DMD_EFFECT_NONE,
    DMD_EFFECT_SLIDE,
    DMD_EFFECT_PUSH,
    DMD_EFFECT_WIPE,
    DMD_EFFECT_CURTAIN,
    DMD_EFFECT_BLINDS,
    DMD_EFFECT_CHECKER,
    DMD_EFFECT_DISSOLVE,
    DMD_EFFECT_FADE,
    DMD_EFFECT_IRIS,
    DMD_EFFECT_DIAMOND,
    DMD_EFFECT_BOX,
    DMD_EFFECT_GROW,
    DMD_EFFECT_TYPEWRITER,
    DMD_EFFECT_LASER,
    DMD_EFFECT_SNOW,
    DMD_EFFECT_SWEEP,
    DMD_EFFECT_COUNT,
} dmd_effect_kind;

/* The way that the picture, or the edge that reveals it, moves. */
typedef enum {
    DMD_DIRECTION_NONE,
    DMD_DIRECTION_LEFT,
    DMD_DIRECTION_RIGHT,
    DMD_DIRECTION_UP,
    DMD_DIRECTION_DOWN,
    DMD_DIRECTION_UP_LEFT,
    DMD_DIRECTION_UP_RIGHT,
    DMD_DIRECTION_DOWN_LEFT,
    DMD_DIRECTION_DOWN_RIGHT,
    DMD_DIRECTION_OPEN,
    DMD_DIRECTION_CLOSE,
    DMD_DIRECTION_OPEN_VERTICAL,
    DMD_DIRECTION_CLOSE_VERTICAL,
    DMD_DIRECTION_CLOCKWISE,
    DMD_DIRECTION_ANTICLOCKWISE,
    DMD_DIRECTION_COUNT,
} dmd_direction;

typedef struct {
    int32_t x, y;
} dmd_step;

/* One pixel in each of the eight straight directions. */
extern const dmd_step dmd_direction_steps[DMD_DIRECTION_COUNT];

typedef struct {
    const char *name;
    uint32_t directions; /* bit n: it takes dmd_direction n. 0 for a family that takes none */
    dmd_direction default_direction;
    const char *description;
} dmd_effect_family;

extern const dmd_effect_family dmd_effect_families[DMD_EFFECT_COUNT];
extern const dmd_word dmd_directions[DMD_DIRECTION_COUNT + 1]; /* in the order of their values */

static inline bool dmd_effect_takes(const dmd_effect_family *family, size_t direction) {
    return family->directions >> direction & 1U;
}

/* One use of an effect. */
typedef struct {
    dmd_effect_kind kind;
    dmd_direction direction;  /* one that the family takes */
    uint32_t duration_ms;     /* 0 for DMD_EFFECT_NONE */
    dmd_place duration_place; /* {0}: it has the default, which a short page may cut */
    int32_t seed;
    bool seamless; /* a first page enters over the last, even when that has not yet shown */
    dmd_box area;  /* the part of the page that it changes; of width 0 for all of it */
    dmd_place place;
} dmd_effect;

#endif
