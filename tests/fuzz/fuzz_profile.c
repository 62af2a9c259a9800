/* Panel profiles and their maps. One that is accepted must print as itself, and must give a wall
 * that the player's own check and the simulator accept too. */
#include "fuzz/support/harness.h"

#include "pack/layout.h"
#include "panel/packer.h"
#include "script/profile.h"

#include <string.h>

/* A larger panel is only slower. */
#define MAX_PACKED_PIXELS (128 * 64)

static const dmd_profile *parse(dmd_context *context, const void *bytes, size_t size) {
    const dmd_node *node = dmd_yaml_parse(context, FUZZ_ASSETS "panel.yaml", bytes, size);
    return node ? dmd_profile_read(context, node) : NULL;
}

static const char *print(dmd_context *context, const dmd_profile *profile) {
    dmd_buffer text = {0};
    dmd_profile_print(profile, &text);
    return dmd_buffer_give(&text, context->arena);
}

static void check_wall(dmd_context *context, const dmd_wall *wall) {
    dmd_canvas canvas;
    const dmd_packer *packer = dmd_packer_new(context->arena, wall, 0);
    FUZZ_REQUIRE(packer &&
                 dmd_canvas_new(context->arena, wall->width, wall->height, false, &canvas));
    dmd_packer_pack(packer, &canvas, fuzz_alloc(context, dmd_packer_scratch_bytes(packer)),
                    fuzz_alloc(context, wall->drive.frame_bytes));

    dmd_buffer buffer = {0};
    dmd_wall_section(wall, 0, &buffer);
    dmd_bytes section = {.size = buffer.size};
    section.bytes = dmd_buffer_give(&buffer, context->arena);
    FUZZ_REQUIRE(dmd_layout_decode(context->arena, &wall->drive, (uint16_t)wall->width,
                                   (uint16_t)wall->height, section));
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    const dmd_profile *profile = parse(context, bytes, size);
    if (!fuzz_explained(context, profile != NULL) ||
        profile->width * profile->height > MAX_PACKED_PIXELS) {
        return;
    }
    const char *printed = print(context, profile);
    const dmd_profile *again = parse(context, printed, strlen(printed));
    FUZZ_REQUIRE(again && strcmp(print(context, again), printed) == 0);

    const dmd_wall_spec spec = {.profile = profile, .columns = 1 + size % 2, .turns = size / 2 % 4};
    const dmd_wall *wall = dmd_wall_new(context, &spec);
    if (fuzz_explained(context, wall != NULL)) {
        check_wall(context, wall);
    }
}
