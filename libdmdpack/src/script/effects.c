/* The table of effect families. */
#include "script/effects.h"

#define WAY(name) (1U << DMD_DIRECTION_##name)
#define FOUR_WAYS (WAY(LEFT) | WAY(RIGHT) | WAY(UP) | WAY(DOWN))
#define EIGHT_WAYS (FOUR_WAYS | WAY(UP_LEFT) | WAY(UP_RIGHT) | WAY(DOWN_LEFT) | WAY(DOWN_RIGHT))
#define OPEN_OR_CLOSE (WAY(OPEN) | WAY(CLOSE))

const dmd_step dmd_direction_steps[DMD_DIRECTION_COUNT] = {
    [DMD_DIRECTION_LEFT] = {-1, 0},      [DMD_DIRECTION_RIGHT] = {1, 0},
    [DMD_DIRECTION_UP] = {0, -1},        [DMD_DIRECTION_DOWN] = {0, 1},
    [DMD_DIRECTION_UP_LEFT] = {-1, -1},  [DMD_DIRECTION_UP_RIGHT] = {1, -1},
    [DMD_DIRECTION_DOWN_LEFT] = {-1, 1}, [DMD_DIRECTION_DOWN_RIGHT] = {1, 1},
};

const dmd_effect_family dmd_effect_families[DMD_EFFECT_COUNT] = {
    [DMD_EFFECT_NONE] = {"none", 0, DMD_DIRECTION_NONE, "The page changes at once."},
    [DMD_EFFECT_SLIDE] = {"slide", EIGHT_WAYS, DMD_DIRECTION_LEFT,
                          "The page moves in or out as a whole."},
    [DMD_EFFECT_PUSH] = {"push", EIGHT_WAYS, DMD_DIRECTION_LEFT,
                         "One page shoves the other off the display."},
    [DMD_EFFECT_WIPE] = {"wipe", EIGHT_WAYS, DMD_DIRECTION_LEFT,
                         "A straight edge crosses a page that stays still."},
    [DMD_EFFECT_CURTAIN] = {"curtain", OPEN_OR_CLOSE | WAY(OPEN_VERTICAL) | WAY(CLOSE_VERTICAL),
                            DMD_DIRECTION_OPEN, "Two edges part from the middle, or meet there."},
    [DMD_EFFECT_BLINDS] = {"blinds", FOUR_WAYS, DMD_DIRECTION_DOWN,
                           "Narrow strips all wipe at once."},
    [DMD_EFFECT_CHECKER] = {"checker", FOUR_WAYS, DMD_DIRECTION_RIGHT,
                            "The squares of a chessboard wipe, one colour after the other."},
    [DMD_EFFECT_DISSOLVE] = {"dissolve", 0, DMD_DIRECTION_NONE, "Pixels change in a random order."},
    [DMD_EFFECT_FADE] = {"fade", 0, DMD_DIRECTION_NONE,
                         "The light changes smoothly; a 1-bit panel dithers it."},
    [DMD_EFFECT_IRIS] = {"iris", OPEN_OR_CLOSE, DMD_DIRECTION_OPEN,
                         "A circle grows from the centre, or shrinks to it."},
    [DMD_EFFECT_DIAMOND] = {"diamond", OPEN_OR_CLOSE, DMD_DIRECTION_OPEN,
                            "A diamond grows from the centre, or shrinks to it."},
    [DMD_EFFECT_BOX] = {"box", OPEN_OR_CLOSE, DMD_DIRECTION_OPEN,
                        "A rectangle grows from the centre, or shrinks to it."},
    [DMD_EFFECT_GROW] = {"grow", FOUR_WAYS, DMD_DIRECTION_UP,
                         "The page stretches from one edge to its full size."},
    [DMD_EFFECT_TYPEWRITER] = {"typewriter", WAY(RIGHT) | WAY(LEFT), DMD_DIRECTION_RIGHT,
                               "Characters come one at a time, line by line."},
    [DMD_EFFECT_LASER] = {"laser", FOUR_WAYS, DMD_DIRECTION_RIGHT,
                          "Beams from the edge draw the page."},
    [DMD_EFFECT_SNOW] = {"snow", WAY(DOWN) | WAY(UP), DMD_DIRECTION_DOWN,
                         "Pixels drift into their places."},
    [DMD_EFFECT_SWEEP] = {"sweep", WAY(CLOCKWISE) | WAY(ANTICLOCKWISE), DMD_DIRECTION_CLOCKWISE,
                          "An edge turns round the centre like a clock's hand."},
};

const dmd_word dmd_directions[DMD_DIRECTION_COUNT + 1] = {
    {"", DMD_DIRECTION_NONE, NULL},
    {"left", DMD_DIRECTION_LEFT, NULL},
    {"right", DMD_DIRECTION_RIGHT, NULL},
    {"up", DMD_DIRECTION_UP, NULL},
    {"down", DMD_DIRECTION_DOWN, NULL},
    {"up-left", DMD_DIRECTION_UP_LEFT, NULL},
    {"up-right", DMD_DIRECTION_UP_RIGHT, NULL},
    {"down-left", DMD_DIRECTION_DOWN_LEFT, NULL},
    {"down-right", DMD_DIRECTION_DOWN_RIGHT, NULL},
    {"open", DMD_DIRECTION_OPEN, NULL},
    {"close", DMD_DIRECTION_CLOSE, NULL},
    {"open-vertical", DMD_DIRECTION_OPEN_VERTICAL, NULL},
    {"close-vertical", DMD_DIRECTION_CLOSE_VERTICAL, NULL},
    {"clockwise", DMD_DIRECTION_CLOCKWISE, NULL},
    {"anticlockwise", DMD_DIRECTION_ANTICLOCKWISE, NULL},
};
