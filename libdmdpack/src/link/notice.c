/* A sign for one text. The script reader makes its page, so that it has every default; the text
 * itself is put in afterwards, and so is never read as YAML. */
#include "link/stream.h"

#include "base/suggest.h"
#include "pack/build.h"

#include <strings.h>

static const dmd_sign *read_template(dmd_context *context, const dmd_notice *notice) {
    dmd_buffer script = {0};
    dmd_buffer_printf(&script, "display:\n  panel: ");
    dmd_buffer_json_string(&script, notice->panel ? notice->panel : "p10");
    dmd_buffer_printf(&script, "\n  grid: ");
    dmd_buffer_json_string(&script, notice->grid ? notice->grid : "1x1");
    dmd_buffer_printf(&script, "\nmenu: false\npages:\n- text: x\n  scroll: auto\n  color: ");
    dmd_buffer_json_string(&script, notice->color ? notice->color : "white");
    size_t size = script.size;
    const char *text = dmd_buffer_give(&script, context->arena);
    if (!text) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    return dmd_sign_parse(context, "options", text, size);
}

static bool choose_font(dmd_diag *diag, const dmd_sign *sign, const char *name,
                        dmd_font_choice *out) {
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (size_t i = 0; i < sign->font_count; i++) {
        if (strcasecmp(sign->fonts[i].name, name) == 0) {
            out->named = &sign->fonts[i];
            return true;
        }
        dmd_suggestion_offer(&suggestion, sign->fonts[i].name);
    }
    if (strcasecmp(name, "auto") == 0) {
        return true;
    }
    dmd_file_error(diag, "--font", "unknown font '%s'", name);
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag, "name a built-in, or a key of 'fonts' in the script");
    }
    return false;
}

bool dmd_notice_build(dmd_context *context, const dmd_notice *notice, dmd_pack_set *packs) {
    static const dmd_source option = {.path = "--text"};
    const dmd_sign *plain = read_template(context, notice);
    const dmd_sign *model = notice->panel ? plain : dmd_sign_load(context, notice->script);
    if (!plain || !model || dmd_error_count(context->diag) > 0) {
        return false;
    }
    dmd_sign sign = *plain;
    dmd_program program = plain->programs[0];
    dmd_page page = program.pages[0];
    dmd_span span = page.spans[0];
    sign.display = model->display;
    /* This computer plays it, so what the board could play from a card is beside the point. */
    sign.display.player = DMD_PLAYER_ANY;
    sign.fonts = model->fonts;
    sign.font_count = model->font_count;
    sign.programs = &program;
    program.pages = &page;
    page.box = (dmd_box){0, 0, sign.display.wall->width, sign.display.wall->height};
    page.spans = &span;
    span.text = notice->text;
    span.place = (dmd_place){.source = &option};
    return (!notice->font || choose_font(context->diag, &sign, notice->font, &span.font)) &&
           dmd_build(context, &sign, &(dmd_build_options){.target = DMD_BUILD_SCRATCH}, packs);
}
