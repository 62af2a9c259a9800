/* A wall with a canvas and a frame, for tests that set pixels and look at the wire. */
#ifndef TEST_SUPPORT_PANEL_RIG_H
#define TEST_SUPPORT_PANEL_RIG_H

#include "panel/packer.h"
#include "support/unit.h"

typedef struct {
    const dmd_wall *wall;
    const dmd_packer *packer; /* of the first tile */
    dmd_canvas canvas;
    void *scratch;
    uint8_t *frame;
} test_rig;

/* Reads `yaml`, a name or a mapping, as the file panel.yaml. NULL after errors. */
const dmd_profile *test_profile(const char *yaml);

/* Ends the case unless the profile and the wall are good. */
const dmd_wall *test_wall(const char *yaml, dmd_wall_spec spec);
test_rig test_rig_on(const dmd_wall *wall);
test_rig test_rig_new(const char *yaml, dmd_wall_spec spec);

void test_rig_pack(const test_rig *rig);

/* Packs a black canvas with `light` in one channel of one pixel. */
void test_rig_pack_led(const test_rig *rig, int32_t x, int32_t y, int channel, uint16_t light);

/* The electrical level of a lane, `count` clocks of it from `clock` on, the first as the top bit.
 */
uint32_t test_rig_bits(const test_rig *rig, uint32_t address, uint32_t plane, uint32_t lane,
                       uint32_t clock, uint32_t count);

#endif
