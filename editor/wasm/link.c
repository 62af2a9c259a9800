/* A board on the serial port. These calls wait for it, and the worker goes on meanwhile. */
#include "report.h"

#include <dmdpack/link.h>

static dmdpack_link *board;

EDITOR_CALL(connect)(const char *port, uint32_t patience_ms) {
    dmdpack_link_close(board);
    board = dmdpack_link_open(port, patience_ms, report_diagnostics());
    return board != NULL;
}

EDITOR_CALL(send)(const char *command, const char *value) {
    return board && dmdpack_link_send(board, command, value, report_diagnostics());
}

EDITOR_CALL(status)(void) {
    const dmdpack_status *status = board ? dmdpack_link_status(board, report_diagnostics()) : NULL;
    if (status) {
        report_text("text", status->text);
    }
    return status != NULL;
}

/* Streams until the port fails, which is also how the worker stops it. */
EDITOR_CALL(show)(const char *packs, size_t pack, bool force) {
    dmdpack_diagnostics *diagnostics = report_diagnostics();
    dmdpack_sign *sign = board ? dmdpack_sign_open_packs(packs, NULL, diagnostics) : NULL;
    unsigned flags = DMDPACK_SHOW_LOOP | (force ? DMDPACK_SHOW_FORCE : 0U);
    bool shown = sign && dmdpack_link_show(board, sign, pack, flags, diagnostics);
    dmdpack_sign_close(sign);
    return shown;
}
