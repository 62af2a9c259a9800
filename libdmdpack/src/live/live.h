/* Frames are drawn at build time. What cannot be, because it depends on the time, an input or a
 * command, is *live*: fields such as clocks, the rules of the schedule, the time zone and the menu.
 * This compiles all of that into each pack's LIVE section. */
#ifndef DMD_LIVE_LIVE_H
#define DMD_LIVE_LIVE_H

#include "base/file.h"
#include "live/definitions.h"
#include "live/schedule.h"
#include "panel/packer.h"
#include "render/scene.h"

/* What a field asks of a player in each frame that it is drawn over, while no digit is moving. */
typedef struct {
    uint32_t patches, patch_bytes;
    bool solid;   /* as DMD_RECORD_SOLID_FIELDS has it */
    bool scrolls; /* it may, so that the frame is drawn again for every tick */
} dmd_field_cost;

typedef struct {
    const dmd_bytes *sections; /* for each tile; empty if the sign needs none */
    const dmd_bytes *messages; /* the MESG sections, in the same way */
    dmd_field_cost *costs;     /* for each of the scene's fields */
    uint32_t max_patches;      /* over any one frame */
    uint32_t value_count;
    uint32_t highest_input; /* that a program or a timer waits for; 0 for none */
    dmd_sign_definitions definitions;
} dmd_live;

/* Adds the menu to the scene too. It reports all the errors that it can, even with no scene. The
 * result lives in the context's arena. */
bool dmd_live_compile(dmd_context *context, dmd_schedule *schedule, dmd_scene *scene,
                      const dmd_packer *const *packers, dmd_live *out);

/* Of the fields of a record together. */
dmd_field_cost dmd_live_cost(const dmd_live *live, uint32_t first_field, uint16_t field_mask);

#endif
