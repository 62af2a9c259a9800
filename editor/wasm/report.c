/* What all calls share: their options, and their diagnostics. */
#include "report.h"

static dmdpack_diagnostics *diagnostics;

bool report_made_text(const char *key, char *text) {
    bool made = text != NULL;
    if (made) {
        report_text(key, text);
    }
    dmdpack_free(text);
    return made;
}

static bool pass_progress(void *state, uint32_t done_frames, uint32_t frames) {
    (void)state;
    report_progress(done_frames, frames);
    return true;
}

dmdpack_options *report_options(void) {
    dmdpack_options *options = dmdpack_options_new();
    if (options) {
        dmdpack_options_set_progress(options, pass_progress, NULL);
    }
    return options;
}

dmdpack_diagnostics *report_diagnostics(void) {
    diagnostics = diagnostics ? diagnostics : dmdpack_diagnostics_new();
    return diagnostics;
}

/* Reports the diagnostics since the last time. */
EDITOR_CALL(finish)(void) {
    for (size_t i = 0; diagnostics && i < dmdpack_diagnostics_count(diagnostics); i++) {
        const dmdpack_diagnostic *item = dmdpack_diagnostics_get(diagnostics, i);
        report_item("diagnostics");
        report_text("severity", item->severity == DMDPACK_ERROR ? "error" : "warning");
        report_text("file", item->file);
        report_number("line", item->line);
        report_number("column", item->column);
        report_text("message", item->message);
        report_text("hint", item->hint);
    }
    dmdpack_diagnostics_free(diagnostics);
    diagnostics = NULL;
    return true;
}
