/* What signs can be made of, and how they are wired. */
#include "report.h"

#include <dmdpack/board.h>

#define ICON_BYTES ((size_t)DMDPACK_ICON_SIZE * DMDPACK_ICON_SIZE * 4)

static void list_panels(dmdpack_catalog *catalog) {
    const dmdpack_panel *panel = NULL;
    for (size_t i = 0; (panel = dmdpack_catalog_panel(catalog, i, report_diagnostics())); i++) {
        report_item("panels");
        report_text("name", panel->name);
        report_text("description", panel->description);
        report_number("width", panel->width);
        report_number("height", panel->height);
        report_text("colors", panel->colors);
        report_number("scan", panel->scan);
        report_number("bits", panel->bits);
        report_text("evidence", panel->evidence);
    }
}

static void list_boards(dmdpack_catalog *catalog) {
    const dmdpack_board *board = NULL;
    for (size_t i = 0; (board = dmdpack_catalog_board(catalog, i, report_diagnostics())); i++) {
        report_item("boards");
        report_text("name", board->name);
        report_text("description", board->description);
        report_text("microcontroller", board->microcontroller);
        report_number("signRoomBytes", board->sign_room_bytes);
        report_flag("hasCard", board->has_card);
    }
}

static void list_fonts(dmdpack_catalog *catalog) {
    const dmdpack_font *font = NULL;
    for (size_t i = 0; (font = dmdpack_catalog_font(catalog, i, report_diagnostics())); i++) {
        report_item("fonts");
        report_text("name", font->name);
        report_number("height", font->height);
        report_text("coverage", font->coverage);
    }
}

static void list_icons(dmdpack_catalog *catalog) {
    const dmdpack_icon *icon = NULL;
    for (size_t i = 0; (icon = dmdpack_catalog_icon(catalog, i, report_diagnostics())); i++) {
        report_item("icons");
        report_text("name", icon->name);
        report_text("keywords", icon->keywords);
        report_number("size", DMDPACK_ICON_SIZE);
        report_bytes("pixels", icon->pixels, ICON_BYTES);
    }
}

EDITOR_CALL(catalog)(void) {
    dmdpack_catalog *catalog = dmdpack_catalog_new();
    if (!catalog) {
        return false;
    }
    report_text("version", dmdpack_version());
    list_panels(catalog);
    list_boards(catalog);
    list_fonts(catalog);
    list_icons(catalog);
    dmdpack_catalog_free(catalog);
    return true;
}

EDITOR_CALL(schema)(const char *kind) {
    return report_made_text("text", dmdpack_schema(kind));
}

EDITOR_CALL(board)(const char *name) {
    return report_made_text("text", dmdpack_board_describe(name, NULL, report_diagnostics()));
}

EDITOR_CALL(wiring)(const char *script, const char *diagram) {
    return report_made_text("text",
                            dmdpack_wall_describe(script, diagram, NULL, report_diagnostics()));
}
