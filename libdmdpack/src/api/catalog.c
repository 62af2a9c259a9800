/* Lists and descriptions of panels, walls, fonts, icons and keys. */
#include "dmdpack/catalog.h"

#include "api/call.h"
#include "base/embedded.h"
#include "base/numbers.h"
#include "dmdpack/board.h"
#include "media/png_write.h"
#include "panel/diagram.h"
#include "panel/drivers.h"
#include "script/board.h"
#include "script/describe.h"
#include "script/markings.h"
#include "script/profile.h"
#include "text/specimen.h"

#include <string.h>
#include <strings.h>

_Static_assert(DMDPACK_MAX_FONT_SIZE == DMD_MAX_FONT_SIZE, "the header states the limit");

struct dmdpack_catalog {
    dmd_context context;
    dmd_fonts *fonts;      /* NULL until one is asked for */
    dmd_board_list boards; /* empty until then */
};

dmdpack_catalog *dmdpack_catalog_new(void) {
    return dmd_object_new(sizeof(dmdpack_catalog), NULL, NULL);
}

void dmdpack_catalog_free(dmdpack_catalog *catalog) {
    dmd_object_free(catalog);
}

static const char *builtin_name(const dmd_embedded_file *file, size_t index) {
    for (; index > 0 && file->name; index--) {
        file++;
    }
    return file->name;
}

const dmdpack_panel *dmdpack_catalog_panel(dmdpack_catalog *catalog, size_t index,
                                           dmdpack_diagnostics *diagnostics) {
    dmd_context *context = &catalog->context;
    const char *name = builtin_name(dmd_embedded_panels, index);
    const dmd_profile *profile = name ? dmd_profile_load(context, (dmd_place){0}, name) : NULL;
    char *colors = dmd_arena_alloc(context->arena, DMD_COLOR_CHANNELS + 1, 1);
    dmdpack_panel *panel =
        profile && colors ? dmd_arena_alloc(context->arena, 1, sizeof *panel) : NULL;
    if (panel) {
        for (size_t i = 0; i < profile->color_count; i++) {
            colors[i] = "RGB"[profile->colors[i]];
        }
        *panel = (dmdpack_panel){name,
                                 profile->description,
                                 (uint32_t)profile->width,
                                 (uint32_t)profile->height,
                                 colors,
                                 profile->drive.addresses,
                                 profile->bits,
                                 dmd_evidence_name(profile->evidence)};
    }
    return dmd_call_end(context, true, diagnostics) ? panel : NULL;
}

const dmdpack_font *dmdpack_catalog_font(dmdpack_catalog *catalog, size_t index,
                                         dmdpack_diagnostics *diagnostics) {
    dmd_context *context = &catalog->context;
    const dmd_builtin_font *builtin = dmd_builtin_fonts;
    for (; builtin->name && index > 0; index--) {
        builtin++;
    }
    const char *name = builtin->name;
    catalog->fonts = catalog->fonts ? catalog->fonts : dmd_fonts_new(context);
    dmd_font_facts facts;
    dmdpack_font *font =
        name && catalog->fonts && dmd_font_describe(catalog->fonts, name, 0, &facts)
            ? dmd_arena_alloc(context->arena, 1, sizeof *font)
            : NULL;
    if (font) {
        *font = (dmdpack_font){name, (uint32_t)(facts.ascent + facts.descent),
                               (uint32_t)facts.capital_height, facts.coverage};
    }
    return dmd_call_end(context, true, diagnostics) ? font : NULL;
}

/* With a straight curve, light is the stored value. */
static const uint8_t *icon_pixels(dmd_arena *arena, const dmd_icon *icon) {
    static const dmd_tone tone = {.curve = {.kind = DMD_CURVE_LINEAR}, .bits = 8};
    uint8_t alpha[DMDPACK_ICON_SIZE * DMDPACK_ICON_SIZE];
    dmd_light colors[DMD_COUNT(alpha)];
    bool colored = dmd_icon_has_colors(icon, &tone);
    dmd_icon_draw(icon, DMDPACK_ICON_SIZE, &tone, alpha, colored ? colors : NULL);
    uint8_t pixels[DMD_COUNT(alpha)][DMD_ALPHA + 1];
    for (size_t i = 0; i < DMD_COUNT(alpha); i++) {
        for (int channel = 0; channel <= DMD_ALPHA; channel++) {
            pixels[i][channel] =
                colored && channel < DMD_ALPHA
                    ? (uint8_t)dmd_light_scale(UINT8_MAX, colors[i].channels[channel])
                    : alpha[i];
        }
    }
    return dmd_arena_copy(arena, pixels, 1, sizeof pixels);
}

const dmdpack_icon *dmdpack_catalog_icon(dmdpack_catalog *catalog, size_t index,
                                         dmdpack_diagnostics *diagnostics) {
    dmd_arena *arena = catalog->context.arena;
    dmd_icon found = {0};
    bool exists = dmd_icon_next(&found);
    for (; exists && index > 0; index--) {
        exists = dmd_icon_next(&found);
    }
    dmdpack_icon *icon = exists ? dmd_arena_alloc(arena, 1, sizeof *icon) : NULL;
    if (icon) {
        size_t length = strcspn(found.words, " \r\n");
        const char *rest = found.words + length + strspn(found.words + length, " ");
        *icon = (dmdpack_icon){dmd_arena_text(arena, found.words, length), found.group,
                               dmd_arena_text(arena, rest, strcspn(rest, "\r\n")),
                               icon_pixels(arena, &found)};
    }
    return dmd_call_end(&catalog->context, true, diagnostics) ? icon : NULL;
}

const dmdpack_board *dmdpack_catalog_board(dmdpack_catalog *catalog, size_t index,
                                           dmdpack_diagnostics *diagnostics) {
    dmd_context *context = &catalog->context;
    catalog->boards = catalog->boards.count ? catalog->boards : dmd_boards_all(context, NULL);
    dmdpack_board *board =
        index < catalog->boards.count ? dmd_arena_alloc(context->arena, 1, sizeof *board) : NULL;
    if (board) {
        const dmd_board_profile *profile = catalog->boards.items[index];
        *board = (dmdpack_board){profile->name,
                                 profile->description,
                                 profile->microcontroller->name,
                                 DMD_PIN_COUNT(profile->wiring.lanes),
                                 DMD_PIN_COUNT(profile->wiring.addresses),
                                 dmd_board_sign_room(profile),
                                 profile->wiring.card_select != DMD_NO_PIN};
    }
    return dmd_call_end(context, true, diagnostics) ? board : NULL;
}

static bool describe_board(dmd_context *context, const void *name, dmd_buffer *out) {
    const dmd_board_profile *board = dmd_board_load(context, (dmd_place){0}, name);
    if (board != NULL) {
        dmd_board_print(board, out);
    }
    return board != NULL;
}

char *dmdpack_board_describe(const char *name, const dmdpack_options *options,
                             dmdpack_diagnostics *diagnostics) {
    return dmd_call_for_text(describe_board, name, options, diagnostics);
}

static bool describe_panel(dmd_context *context, const void *name, dmd_buffer *out) {
    const dmd_profile *profile = dmd_profile_load(context, (dmd_place){0}, name);
    if (profile != NULL) {
        dmd_profile_print(profile, out);
    }
    return profile != NULL;
}

char *dmdpack_panel_describe(const char *name, const dmdpack_options *options,
                             dmdpack_diagnostics *diagnostics) {
    return dmd_call_for_text(describe_panel, name, options, diagnostics);
}

char *dmdpack_chips_describe(void) {
    dmd_buffer text = {0};
    dmd_markings_print(&text);
    return dmd_text_result(&text);
}

static void list_cabling(const dmd_wall *wall, dmd_buffer *out) {
    static const char *const turns[] = {"upright", "turned 90 degrees clockwise", "upside down",
                                        "turned 90 degrees anticlockwise"};
    dmd_buffer_printf(out, "%zu x ", wall->panel_count);
    dmd_buffer_printable(out, wall->profile->name);
    dmd_buffer_printf(
        out, ", %dx%d pixels, seen from the front; %s:\n", wall->hung_width, wall->hung_height,
        wall->tile_count > 1 ? "each has a controller of its own" : "from the controller outwards");
    for (size_t i = 0; i < wall->panel_count; i++) {
        const dmd_placement *panel = &wall->panels[i];
        dmd_buffer_printf(out, "%4zu  at %d,%d  %s", i + 1, panel->x, panel->y,
                          turns[panel->turns]);
        if (!wall->profile->no_output) {
            dmd_buffer_printf(out, ", data enters at the %s",
                              dmd_side_name(dmd_diagram_input_side(wall, panel)));
        }
        dmd_buffer_printf(out, "\n");
    }
}

typedef struct {
    const char *name;   /* of the script or the font */
    const char *output; /* the picture to draw, or NULL */
    uint32_t size;
    const char *text, *smooth;
} description_request;

static bool describe_wall(dmd_context *context, const void *request, dmd_buffer *out) {
    const description_request *asked = request;
    const dmd_sign *sign = dmd_sign_load(context, asked->name);
    if (sign == NULL || sign->display.wall == NULL || dmd_error_count(context->diag) > 0) {
        return false;
    }
    list_cabling(sign->display.wall, out);
    dmd_canvas picture;
    return !asked->output || (dmd_diagram_draw(context, sign->display.wall, &picture) &&
                              dmd_png_save_canvas(asked->output, &picture, context->diag));
}

char *dmdpack_wall_describe(const char *script, const char *diagram, const dmdpack_options *options,
                            dmdpack_diagnostics *diagnostics) {
    const description_request asked = {.name = script, .output = diagram};
    return dmd_call_for_text(describe_wall, &asked, options, diagnostics);
}

static bool describe_font(dmd_context *context, const void *request, dmd_buffer *out) {
    const description_request *asked = request;
    dmd_fonts *fonts = dmd_fonts_new(context);
    dmd_font_facts facts;
    if (!fonts || !dmd_font_describe(fonts, asked->name, (int32_t)asked->size, &facts)) {
        return false;
    }
    dmd_buffer_printf(out, "font:       %s\nfile:       %s\nsizes:      %s\n", facts.family,
                      facts.path ? facts.path : "built in", facts.sizes);
    dmd_buffer_printf(
        out, "height:     %d px at size %d (%d above the baseline, %d below; capitals %d)\n",
        facts.ascent + facts.descent, facts.size, facts.ascent, facts.descent,
        facts.capital_height);
    dmd_buffer_printf(out, "characters: %zu: %s\n", facts.character_count, facts.coverage);
    dmd_canvas sheet;
    return !asked->output ||
           (dmd_font_specimen(fonts, &facts, asked->text, !asked->smooth, &sheet) &&
            dmd_png_save_canvas(asked->output, &sheet, context->diag));
}

char *dmdpack_font_describe(const char *name, uint32_t size, const dmdpack_parameter *parameters,
                            const dmdpack_options *options, dmdpack_diagnostics *diagnostics) {
    description_request asked = {.name = name, .size = size};
    const dmd_parameter_target targets[] = {
        {"output", &asked.output}, {"text", &asked.text}, {"smooth", &asked.smooth}, {0}};
    if (size > DMD_MAX_FONT_SIZE) {
        dmd_error(diagnostics, (dmd_place){0}, "the largest size is %d", DMD_MAX_FONT_SIZE);
        return NULL;
    }
    return dmd_parameters_read(parameters, targets, diagnostics)
               ? dmd_call_for_text(describe_font, &asked, options, diagnostics)
               : NULL;
}

char *dmdpack_schema(const char *kind) {
    dmd_buffer text = {0};
    static const char *const names[] = {
        [DMD_SCHEMA_SIGN] = "sign", [DMD_SCHEMA_PANEL] = "panel", [DMD_SCHEMA_BOARD] = "board"};
    bool written = strcasecmp(kind, "reference") == 0 && dmd_reference_write(&text);
    for (size_t i = 0; i < DMD_COUNT(names); i++) {
        written |= strcasecmp(kind, names[i]) == 0 && dmd_schema_write((dmd_schema_kind)i, &text);
    }
    text.failed |= !written;
    return dmd_text_result(&text);
}
