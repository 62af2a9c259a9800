/* Scripts, through to the plan, a pack's sections, and a few drawn and packed frames. */
#include "fuzz/support/harness.h"

#include "build/build.h"
#include "build/plan.h"

#include <stdlib.h>

/* A larger wall is only slower. */
#define MAX_DRAWN_PIXELS (160 * 80)
#define DRAWN_FRAMES 4U

static void draw(const dmd_plan *plan, uint32_t tick, uint8_t *frame) {
    const dmd_scene *scene = plan->scene;
    const dmd_batch *batch = plan->batches;
    dmd_frame_info info = dmd_scene_at(scene, tick);
    FUZZ_REQUIRE(info.page < scene->page_count);
    FUZZ_REQUIRE(info.hold_ticks >= 1 && info.hold_ticks <= scene->ticks - tick);
    FUZZ_REQUIRE(dmd_scene_draw(scene, &info, false, batch->draw_scratch, &batch->canvas));
    dmd_power_ma(plan, &info, &batch->canvas);
    dmd_packer_pack(plan->packers[tick % plan->wall->tile_count], &batch->canvas,
                    batch->pack_scratch, frame);
}

/* Ticks near the two ends of a page are where its effects run. The menu's pages are left out, or
 * they would take nearly every turn. */
static uint32_t pick_tick(const dmd_plan *plan, uint32_t choice) {
    const dmd_scene *scene = plan->scene;
    const dmd_scene_program *program = &scene->programs[(choice >> 16) % plan->sign->program_count];
    const dmd_scene_page *page = &scene->pages[program->first_page + choice % program->page_count];
    uint32_t within = dmd_hash32(choice);
    within = (within & 3U ? (within >> 2) % scene->fps : within >> 2) % page->ticks;
    return page->start_tick + (choice >> 31 ? page->ticks - 1 - within : within);
}

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    setenv("TZDIR", FUZZ_ASSETS, 1);
    const dmd_sign *sign = dmd_sign_parse(context, FUZZ_ASSETS "sign.yaml", bytes, size);
    if (!fuzz_explained(context, sign != NULL)) {
        return;
    }
    const dmd_wall *wall = sign->display.wall;
    dmd_plan plan;
    if ((wall && wall->width * wall->height > MAX_DRAWN_PIXELS) ||
        !fuzz_explained(context, dmd_plan_make(context, sign, 1, &plan))) {
        return;
    }
    FUZZ_REQUIRE(wall && dmd_error_count(context->diag) == 0);
    dmd_writer_setup setup = {0};
    fuzz_explained(context, dmd_sections_make(&plan, 0, context->arena, &setup));

    uint8_t *frame = fuzz_alloc(context, wall->drive.frame_bytes);
    for (uint32_t i = 0; i < DRAWN_FRAMES; i++) {
        draw(&plan, pick_tick(&plan, dmd_hash32((uint32_t)size * DRAWN_FRAMES + i)), frame);
    }
}
