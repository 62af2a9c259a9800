/* Steps the simulator, and hands its pictures to the PNG and GIF writers. */
#include "preview/export.h"

#include "base/canvas.h"
#include "media/gif_write.h"
#include "media/png_write.h"

bool dmd_go_to_sound_frame(dmd_simulator *simulator, uint32_t tick, dmd_diag *diag,
                           const char *path) {
    if (!dmd_simulator_go_to(simulator, tick)) {
        return false;
    }
    if (dmd_simulator_state(simulator).damaged) {
        dmd_file_error(diag, path, "the frame for tick %u is damaged, and a player would skip it",
                       tick);
        dmd_hint(diag, "'dmdpack verify' finds all the damage");
        return false;
    }
    return true;
}

static const uint8_t *picture(const dmd_viewer *viewer, bool plain) {
    return plain ? dmd_simulator_plain(viewer->simulator) : dmd_viewer_leds(viewer);
}

bool dmd_export_png(dmd_context *context, const dmd_viewer *viewer, bool plain, const char *path) {
    int32_t scale = plain ? 1 : viewer->scale;
    return dmd_png_save_rgb(path, picture(viewer, plain), viewer->width * scale,
                            viewer->height * scale, context->diag);
}

bool dmd_export_gif(dmd_context *context, const dmd_viewer *viewer, bool plain, uint32_t ticks,
                    const char *path) {
    int32_t scale = plain ? 1 : viewer->scale;
    dmd_gif_writer *writer =
        dmd_gif_begin(context, path, viewer->width * scale, viewer->height * scale);
    dmd_simulation_state shown = dmd_simulator_state(viewer->simulator);
    uint32_t fps = shown.fps;
    bool good = writer != NULL;
    for (uint32_t tick = 0; good && tick < ticks; tick++) {
        good = tick == 0 || dmd_simulator_step(viewer->simulator);
        dmd_simulation_state state = dmd_simulator_state(viewer->simulator);
        if (good &&
            (tick == 0 || state.changes != shown.changes || state.brightness != shown.brightness)) {
            good = dmd_gif_add(writer, picture(viewer, plain), (uint64_t)tick * 1000 / fps);
            shown = state;
        }
    }
    return good && dmd_gif_finish(writer, (uint64_t)ticks * 1000 / fps);
}
