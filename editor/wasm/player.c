/* The preview: the firmware's player on a simulated board. */
#include "report.h"

#include <dmdpack/preview.h>

#define COLOR_BYTES 3
/* One more than the timeline has room for. */
#define MAX_LOOP_PAGES 61

/* NULL when memory runs out. */
static dmdpack_preview *the_preview(void) {
    static dmdpack_preview *preview;
    preview = preview ? preview : dmdpack_preview_new();
    return preview;
}

static void report_loop(dmdpack_preview *preview) {
    uint32_t start = 0;
    for (int i = 0; i < MAX_LOOP_PAGES; i++) {
        size_t index = dmdpack_preview_page_at(preview, start);
        if (index == DMDPACK_NO_PAGE) {
            return;
        }
        report_item("loop");
        report_number("page", index);
        report_number("startFrame", start);
        start += dmdpack_sign_page(dmdpack_preview_sign(preview), index)->frames;
    }
}

static void report_timers(dmdpack_preview *preview) {
    const dmdpack_timer *timer = NULL;
    for (size_t i = 0; (timer = dmdpack_preview_timer(preview, i)); i++) {
        report_item("timers");
        report_number("seconds", timer->seconds);
        report_flag("running", timer->running);
    }
}

static bool report_frame(dmdpack_preview *preview) {
    const uint8_t *colors = dmdpack_preview_colors(preview);
    if (!colors) {
        return false;
    }
    const dmdpack_info *info = dmdpack_preview_info(preview);
    const dmdpack_position *at = dmdpack_preview_position(preview);
    report_number("frame", at->frame);
    report_flag("playing", at->playing);
    report_number("loopFrame", at->loop_frame);
    report_number("loopFrames", at->loop_frames);
    if (at->page != DMDPACK_NO_PAGE) {
        report_number("page", at->page);
    }
    report_number("width", info->width);
    report_number("height", info->height);
    report_bytes("colors", colors, (size_t)info->width * info->height * COLOR_BYTES);
    report_loop(preview);
    report_timers(preview);
    return true;
}

/* A `value` of NULL puts the control back. One that it does not take is answered by "expected". */
EDITOR_CALL(control)(const char *control, const char *value) {
    dmdpack_preview *preview = the_preview();
    const char *expected = preview ? dmdpack_preview_set(preview, control, value) : NULL;
    if (expected) {
        report_text("expected", expected);
    }
    return preview != NULL;
}

EDITOR_CALL(load)(const char *packs) {
    dmdpack_preview *preview = the_preview();
    return preview && dmdpack_preview_load(preview, packs, NULL, report_diagnostics()) &&
           report_frame(preview);
}

EDITOR_CALL(seek)(double frame) {
    dmdpack_preview *preview = the_preview();
    return preview && dmdpack_preview_seek(preview, (int64_t)frame, report_diagnostics()) &&
           report_frame(preview);
}
