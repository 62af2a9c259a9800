/* The simulator's model of a wall's panel, with no pack and no player. */
#ifndef TEST_SUPPORT_MODEL_PANEL_H
#define TEST_SUPPORT_MODEL_PANEL_H

#include "panel/wall.h"
#include "simulate/clocking.h"
#include "simulate/picture.h"

typedef struct {
    const dmd_layout *layout;
    dmd_chips *chips; /* already set up */
    dmd_led_picture *picture;
    uint8_t *frame; /* dark at first */
} test_model_panel;

/* A grid of a built-in panel, with a linear curve. */
const dmd_wall *test_builtin_wall(const char *name, uint32_t columns, uint32_t rows);

/* The wall's section, in the test's arena. */
dmd_bytes test_wall_section(const dmd_wall *wall, size_t tile);

test_model_panel test_model_of(const dmd_wall *wall, size_t tile);

/* Sets one lane's level on one clock of the frame's first plane. */
void test_model_set_bit(const test_model_panel *model, uint32_t address, uint32_t clock,
                        uint32_t lane, bool high);

/* Shows the frame, and returns the plain picture. */
const uint8_t *test_model_show(const test_model_panel *model);

#endif
