/* The frames come from the simulator, so they have the live fields and the schedule in them. */
#include "link/stream.h"

#include "link/port.h"

#include <time.h>

#define SECOND_MS 1000
/* A held frame is shown again this often, which is well inside the shortest time-out. */
#define REPEAT_MS 400

static bool show(dmd_link *link, dmd_simulator *simulator, size_t frame_bytes,
                 const dmd_stream_options *options) {
    return dmd_link_show(link, dmd_simulator_wire(simulator, options->tile), frame_bytes,
                         dmd_simulator_dim(simulator, options->tile), options->timeout_s);
}

static bool play(dmd_link *link, dmd_simulator *simulator, size_t frame_bytes,
                 const dmd_stream_options *options) {
    const dmd_simulation_state first = dmd_simulator_state(simulator);
    const int64_t start_ms = dmd_now_ms();
    int64_t repeat_ms = start_ms;
    uint32_t changes = first.changes;
    for (int64_t tick = 0; options->loop || tick < first.loop_ticks;
         tick = (dmd_now_ms() - start_ms) * first.fps / SECOND_MS) {
        if (!dmd_simulator_go_to(simulator, (uint32_t)tick)) {
            return false;
        }
        if (dmd_simulator_state(simulator).changes != changes || dmd_now_ms() >= repeat_ms) {
            changes = dmd_simulator_state(simulator).changes;
            repeat_ms = dmd_now_ms() + REPEAT_MS;
            if (!show(link, simulator, frame_bytes, options)) {
                return false;
            }
        }
        int64_t next_ms = start_ms + ((tick + 1) * SECOND_MS + first.fps - 1) / first.fps;
        dmd_sleep_until(next_ms < repeat_ms ? next_ms : repeat_ms);
    }
    return dmd_link_release(link);
}

bool dmd_stream_sign(dmd_context *context, dmd_link *link, const dmd_pack_set *packs,
                     const dmd_stream_options *options) {
    const dmd_status_reply *status = dmd_link_status(link);
    const dmd_simulation_options board = {.has_time = true,
                                          .utc_s = (uint32_t)time(NULL),
                                          .has_temperature = status->centidegrees != DMD_UNKNOWN,
                                          .centidegrees = (int16_t)status->centidegrees};
    dmd_pack_facts facts;
    dmd_simulator *simulator = dmd_pack_facts_read(context, packs->packs[options->tile], &facts)
                                   ? dmd_simulator_open(context, packs, &board)
                                   : NULL;
    if (!simulator) {
        return false;
    }
    if (!options->loop && !dmd_simulator_state(simulator).playing) {
        dmd_error(context->diag, (dmd_place){0}, "none of the sign's programs plays at this time");
        dmd_hint(context->diag, "--loop follows its schedule until it is stopped");
        return false;
    }
    if (!dmd_link_agree_on_panel(link, &facts.drive, facts.panel_id, options->force)) {
        return false;
    }
    if (!options->loop && facts.stored_frames == 1 && facts.figures.peak_patches_per_s == 0) {
        return show(link, simulator, facts.drive.frame_bytes, options);
    }
    return play(link, simulator, facts.drive.frame_bytes, options);
}
