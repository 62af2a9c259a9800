/* Builds signs, and the files that carry them to a board. */
#include "report.h"

#include <dmdpack/board.h>
#include <dmdpack/preview.h>
#include <stdlib.h>

static void report_summary(const dmdpack_summary *summary) {
    report_number("width", summary->info->width);
    report_number("height", summary->info->height);
    report_number("fps", summary->info->fps);
    report_text("panel", summary->panel);
    report_number("panelCount", summary->panel_count);
    report_number("bits", summary->bits);
    report_number("refreshHz", summary->refresh_hz);
    report_number("peakBytesPerS", summary->peak_bytes_per_s);
    report_number("peakCurrentMa", summary->peak_current_ma);
    report_number("meanCurrentMa", summary->mean_current_ma);
    report_text("firmwareNeed", summary->firmware_need);
    report_text("lastDate", summary->last_date);
}

/* What can be set while the sign runs. */
static void report_names(dmdpack_preview *preview) {
    const dmdpack_sign *sign = dmdpack_preview_sign(preview);
    const char *value = NULL;
    for (size_t i = 0; (value = dmdpack_sign_value(sign, i)); i++) {
        report_item("values");
        report_text("name", value);
    }
    const dmdpack_message *message = NULL;
    for (size_t i = 0; (message = dmdpack_sign_message(sign, i)); i++) {
        report_item("messages");
        report_text("name", message->name);
        report_text("initial", message->initial);
    }
    const dmdpack_timer *timer = NULL;
    for (size_t i = 0; (timer = dmdpack_preview_timer(preview, i)); i++) {
        report_item("timers");
        report_text("name", timer->name);
    }
}

static void report_lists(const dmdpack_sign *sign) {
    const dmdpack_program *program = NULL;
    for (size_t i = 0; (program = dmdpack_sign_program(sign, i)); i++) {
        report_item("programs");
        report_text("name", program->name);
        report_number("frames", program->frames);
    }
    const dmdpack_page *page = NULL;
    for (size_t i = 0; (page = dmdpack_sign_page(sign, i)); i++) {
        report_item("pages");
        report_number("program", page->program);
        report_number("startFrame", page->start_frame);
        report_number("frames", page->frames);
    }
    const dmdpack_verdict *verdict = NULL;
    for (size_t i = 0; (verdict = dmdpack_sign_verdict(sign, i)); i++) {
        report_item("verdicts");
        report_text("board", verdict->board);
        report_flag("plays", verdict->plays);
        report_text("remark", verdict->remark);
    }
}

static bool report_packs(const dmdpack_sign *sign) {
    const dmdpack_pack *pack = NULL;
    bool read = true;
    for (size_t i = 0; read && (pack = dmdpack_sign_pack(sign, i)); i++) {
        size_t size = (size_t)pack->bytes;
        void *bytes = malloc(size);
        read = bytes && dmdpack_sign_read(sign, i, 0, bytes, size);
        if (read) {
            report_item("packs");
            report_text("name", pack->path);
            report_bytes("bytes", bytes, size);
        }
        free(bytes);
    }
    return read;
}

/* Through a preview, which does not decode again the pictures that the last build had. */
EDITOR_CALL(build)(const char *script) {
    static dmdpack_preview *last;
    last = last ? last : dmdpack_preview_new();
    dmdpack_options *options = report_options();
    bool built = last && dmdpack_preview_load(last, script, options, report_diagnostics());
    dmdpack_options_free(options);
    if (!built) {
        return false;
    }
    const dmdpack_sign *sign = dmdpack_preview_sign(last);
    report_summary(dmdpack_sign_summary(sign));
    report_lists(sign);
    report_names(last);
    return report_packs(sign);
}

EDITOR_CALL(card)(const char *script, const char *folder, const char *image) {
    dmdpack_options *options = report_options();
    bool built = options && dmdpack_options_set_image(options, image) &&
                 dmdpack_build(script, folder, options, report_diagnostics());
    dmdpack_options_free(options);
    return built;
}

/* `packs` is a folder, or NULL for no sign. */
EDITOR_CALL(firmware)(const char *board, const char *packs) {
    dmdpack_diagnostics *diagnostics = report_diagnostics();
    dmdpack_sign *sign = packs ? dmdpack_sign_open_packs(packs, NULL, diagnostics) : NULL;
    if (packs && !sign) {
        return false;
    }
    dmdpack_firmware *firmware = dmdpack_firmware_new(board, sign, NULL, NULL, diagnostics);
    const dmdpack_firmware_file *file = NULL;
    for (size_t i = 0; firmware && (file = dmdpack_firmware_get(firmware, i)); i++) {
        report_item("files");
        report_text("tile", file->tile);
        report_text("extension", file->extension);
        report_bytes("bytes", file->bytes, file->size);
    }
    bool made = firmware != NULL;
    dmdpack_firmware_free(firmware);
    dmdpack_sign_close(sign);
    return made;
}
