/* Reads --page and --frame, and finds the frame that they mean. */
#include "start.h"

#include "dmdpack/text.h"

#include <stdio.h>
#include <string.h>

bool cli_start_read(const cli_call *call, cli_start *out) {
    const char *frame = cli_value(call, "frame", "");
    uint32_t ms = 0;
    *out = (cli_start){.in_program = cli_has(call, "program"),
                       .frame = -1,
                       .in_ms = strpbrk(frame, "hmsHMS") != NULL};
    if (out->in_ms && !(dmdpack_duration_read(frame, &ms) && ms <= INT32_MAX)) {
        cli_usage_error(call, "--frame takes a whole number, or a time such as 2.5s, not '%s'",
                        frame);
        return false;
    }
    out->frame = out->in_ms ? (long)ms : -1;
    return (out->in_ms || cli_number(call, "frame", 0, INT32_MAX, &out->frame)) &&
           cli_number(call, "page", 1, INT32_MAX, &out->page);
}

static bool go_to_page(const cli_start *start, dmdpack_preview *preview,
                       dmdpack_diagnostics *diagnostics) {
    const dmdpack_sign *sign = dmdpack_preview_sign(preview);
    dmdpack_preview_set(preview, "pages", "all");
    dmdpack_preview_seek(preview, 0, NULL);
    const dmdpack_page *playing = dmdpack_sign_page(sign, dmdpack_preview_position(preview)->page);
    const dmdpack_page *page = NULL;
    long count = 0;
    for (size_t i = 0; (page = dmdpack_sign_page(sign, i)); i++) {
        bool counts = !start->in_program || (playing && page->program == playing->program);
        if (counts && ++count == start->page) {
            return dmdpack_preview_go_to_page(preview, i, diagnostics);
        }
    }
    char message[80];
    snprintf(message, sizeof message, "there is no page %ld: the %s has %ld", start->page,
             start->in_program ? "program" : "sign", count);
    dmdpack_diagnostics_add(diagnostics, DMDPACK_ERROR, "", message, "");
    return false;
}

bool cli_start_seek(const cli_start *start, dmdpack_preview *preview,
                    dmdpack_diagnostics *diagnostics) {
    const dmdpack_position *at = dmdpack_preview_position(preview);
    if (start->page > 0 && !go_to_page(start, preview, diagnostics)) {
        return false;
    }
    int64_t frame = at->frame;
    if (start->frame >= 0) {
        int64_t fps = dmdpack_preview_info(preview)->fps;
        frame = (start->page > 0 ? frame - at->page_frame : 0) +
                (start->in_ms ? start->frame * fps / 1000 : start->frame);
    }
    return dmdpack_preview_seek(preview, frame, diagnostics);
}
