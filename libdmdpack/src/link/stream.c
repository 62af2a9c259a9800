/* Streams signs over a link. The frames come from the simulator, so they have the
 * live fields and the schedule in them. */
#include "link/link.h"

#include "api/sign.h"
#include "platform/clock.h"
#include "simulate/simulator.h"

/* A held frame is shown again this often, which is well inside the shortest time-out. */
#define REPEAT_MS 400

/* A board that knows of no panel is told. One whose card is for another is an error, unless
 * `force`. */
static bool agree_on_panel(dmdpack_link *link, const dmd_drive *drive, uint32_t panel_id,
                           bool force) {
    const dmd_status_reply *status = &link->reply;
    if (status->panel_id == panel_id && status->frame_bytes == drive->frame_bytes) {
        return true;
    }
    if (status->panel_id == 0 || force) {
        return dmd_link_set_drive(link, drive);
    }
    dmd_file_error(link->context.diag, link->path,
                   "the board has another panel: its card's is %08x, with frames of %u bytes, and "
                   "this one is %08x, with %u",
                   status->panel_id, status->frame_bytes, panel_id, drive->frame_bytes);
    dmd_hint(link->context.diag, "use the 'display' that the card was built with; if the card is "
                                 "the one that is wrong, add --force");
    return false;
}

static bool show(dmdpack_link *link, dmd_simulator *simulator, size_t tile) {
    return dmd_link_show(link, dmd_simulator_wire(simulator, tile),
                         dmd_simulator_layout(simulator, tile)->drive.frame_bytes,
                         dmd_simulator_dim(simulator, tile));
}

static bool play(dmdpack_link *link, dmd_simulator *simulator, size_t tile, bool loop) {
    const dmd_simulation_state first = dmd_simulator_state(simulator);
    const int64_t start_ms = dmd_os_now_ms();
    int64_t repeat_ms = start_ms;
    uint32_t changes = first.changes;
    for (int64_t tick = 0; loop || tick < first.loop_ticks;
         tick = (dmd_os_now_ms() - start_ms) * first.fps / DMD_SECOND_MS) {
        if (!dmd_simulator_go_to(simulator, (uint32_t)tick)) {
            return false;
        }
        if (dmd_simulator_state(simulator).changes != changes || dmd_os_now_ms() >= repeat_ms) {
            changes = dmd_simulator_state(simulator).changes;
            repeat_ms = dmd_os_now_ms() + REPEAT_MS;
            if (!show(link, simulator, tile)) {
                return false;
            }
        }
        int64_t next_ms = start_ms + DMD_DIVIDE_UP((tick + 1) * DMD_SECOND_MS, first.fps);
        dmd_os_sleep_until(next_ms < repeat_ms ? next_ms : repeat_ms);
    }
    return dmd_link_release(link);
}

static bool stream_sign(dmd_context *context, dmdpack_link *link, const dmd_pack_set *packs,
                        size_t tile, unsigned flags) {
    const dmd_status_reply *status = &link->reply;
    const bool loop = flags & DMDPACK_SHOW_LOOP;
    const dmd_simulation_options board = {.has_time = true,
                                          .utc_s = (uint32_t)(dmd_os_utc_ns() / DMD_NS_PER_S),
                                          .has_temperature = status->centidegrees != DMD_UNKNOWN,
                                          .centidegrees = (int16_t)status->centidegrees};
    dmd_pack_facts facts;
    dmd_simulator *simulator = dmd_pack_facts_read(context, packs->packs[tile], &facts)
                                   ? dmd_simulator_open(context, packs, &board)
                                   : NULL;
    if (!simulator) {
        return false;
    }
    if (!loop && !dmd_simulator_state(simulator).playing) {
        dmd_error(context->diag, (dmd_place){0}, "none of the sign's programs plays at this time");
        dmd_hint(context->diag, "--loop follows its schedule until it is stopped");
        return false;
    }
    if (!agree_on_panel(link, &facts.drive, facts.panel_id, flags & DMDPACK_SHOW_FORCE)) {
        return false;
    }
    if (!loop && facts.stored_frames == 1 && facts.figures.peak_patches_per_s == 0) {
        return show(link, simulator, tile);
    }
    return play(link, simulator, tile, loop);
}

bool dmdpack_link_show(dmdpack_link *link, const dmdpack_sign *sign, size_t pack, unsigned flags,
                       dmdpack_diagnostics *diagnostics) {
    if (pack >= sign->packs.count) {
        return dmd_error(diagnostics, (dmd_place){0}, "the sign has no pack %zu", pack);
    }
    dmd_context scratch = dmd_subcontext_open(link->context.diag);
    bool shown = stream_sign(&scratch, link, &sign->packs, pack, flags);
    return dmd_call_end(&link->context, dmd_subcontext_close(&scratch, shown), diagnostics);
}
