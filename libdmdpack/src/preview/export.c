/* A preview's pictures: in memory, as text, and as PNG and GIF files. */
#include "media/gif_write.h"
#include "media/png_write.h"
#include "preview/preview.h"
#include "preview/viewer.h"

const uint8_t *dmdpack_preview_colors(dmdpack_preview *preview) {
    dmd_running_board *board = preview->board;
    dmd_viewer viewer;
    if (board && !board->viewer.simulator &&
        dmd_viewer_new(&board->context, board->simulator, 1, &viewer)) {
        board->viewer = viewer;
    }
    return board && board->viewer.simulator ? dmd_viewer_colors(&board->viewer) : NULL;
}

static int32_t screen_side(uint32_t cells) {
    return cells == 0 ? 1 : (int32_t)(cells < UINT16_MAX ? cells : UINT16_MAX);
}

char *dmdpack_preview_text(dmdpack_preview *preview, uint32_t columns, uint32_t rows, bool color) {
    const uint8_t *colors = dmdpack_preview_colors(preview);
    if (!colors) {
        return NULL;
    }
    dmd_buffer art = {0};
    dmd_text_art(&art, colors, (int32_t)preview->info.width, (int32_t)preview->info.height,
                 &(dmd_text_screen){screen_side(columns), screen_side(rows), color});
    return dmd_text_result(&art);
}

static const uint8_t *picture(const dmd_viewer *viewer, bool plain) {
    return plain ? dmd_viewer_plain(viewer) : dmd_viewer_leds(viewer);
}

static bool write_gif(dmd_context *context, const dmd_viewer *viewer, bool plain, uint32_t ticks,
                      const char *path) {
    dmd_gif_writer *writer =
        dmd_gif_begin(context, path, viewer->width * viewer->scale, viewer->height * viewer->scale);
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

/* A PNG if `gif_frames` is 0. */
static bool save(dmdpack_preview *preview, const char *path, bool plain, uint32_t scale,
                 uint32_t gif_frames, dmdpack_diagnostics *diagnostics) {
    if (scale > DMDPACK_MAX_SCALE) {
        return dmd_error(diagnostics, (dmd_place){0}, "the largest scale is %d", DMDPACK_MAX_SCALE);
    }
    dmd_context *context =
        preview->board ? dmd_object_new(sizeof *context, NULL, diagnostics) : NULL;
    if (!context) {
        return false;
    }
    dmd_viewer viewer;
    bool saved = dmd_viewer_new(context, preview->board->simulator,
                                plain && scale == 0 ? 1 : (int32_t)scale, &viewer) &&
                 (gif_frames > 0
                      ? write_gif(context, &viewer, plain, gif_frames, path)
                      : dmd_png_save_rgb(path, picture(&viewer, plain), viewer.width * viewer.scale,
                                         viewer.height * viewer.scale, context->diag));
    dmd_preview_locate(preview);
    saved = dmd_call_end(&preview->board->context, saved, diagnostics);
    saved = dmd_call_end(context, saved, diagnostics);
    dmd_object_free(context);
    return saved;
}

bool dmdpack_preview_save_png(dmdpack_preview *preview, const char *path, bool plain,
                              uint32_t scale, dmdpack_diagnostics *diagnostics) {
    return save(preview, path, plain, scale, 0, diagnostics);
}

bool dmdpack_preview_save_gif(dmdpack_preview *preview, const char *path, bool plain,
                              uint32_t scale, uint32_t frames, dmdpack_diagnostics *diagnostics) {
    return save(preview, path, plain, scale, frames > 0 ? frames : 1, diagnostics);
}
