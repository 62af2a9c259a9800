/* A sign for one text. The script reader makes its page, so that it has every default; the text
 * itself is put in afterwards, and so is never read as YAML. */
#include "api/sign.h"
#include "base/normal_form.h"
#include "base/suggest.h"

#include <strings.h>

typedef struct {
    const char *text, *color, *font;
    const char *script; /* gives the display and the fonts, unless there is a `panel` */
    const char *panel, *grid;
} notice_request;

static const dmd_sign *read_template(dmd_context *context, const notice_request *notice) {
    dmd_buffer script = {0};
    dmd_buffer_printf(&script, "display:\n  panel: ");
    dmd_buffer_json_string(&script, notice->panel ? notice->panel : "p10");
    dmd_buffer_printf(&script, "\n  grid: ");
    dmd_buffer_json_string(&script, notice->grid ? notice->grid : "1x1");
    dmd_buffer_printf(&script, "\nmenu: false\npages:\n- text: x\n  scroll: auto\n  color: ");
    dmd_buffer_json_string(&script, notice->color ? notice->color : "white");
    size_t size = script.size;
    const char *text = dmd_buffer_give(&script, context->arena);
    return text ? dmd_sign_parse(context, "options", text, size) : NULL;
}

static bool choose_font(dmd_diag *diag, const dmd_sign *sign, const char *name,
                        dmd_font_choice *out) {
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (size_t i = 0; i < sign->font_count; i++) {
        if (dmd_same_name(sign->fonts[i].name, name)) {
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

static bool build_notice(dmd_context *context, const notice_request *notice, dmd_pack_set *packs) {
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
    sign.display.player = NULL;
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

dmdpack_sign *dmdpack_sign_from_text(const char *text, const dmdpack_parameter *parameters,
                                     const dmdpack_options *options,
                                     dmdpack_diagnostics *diagnostics) {
    notice_request notice = {.text = text, .script = DMD_SCRIPT_NAME};
    const dmd_parameter_target targets[] = {{"color", &notice.color},   {"font", &notice.font},
                                            {"script", &notice.script}, {"panel", &notice.panel},
                                            {"grid", &notice.grid},     {0}};
    dmdpack_sign *sign = dmd_parameters_read(parameters, targets, diagnostics)
                             ? dmd_object_new(sizeof *sign, options, diagnostics)
                             : NULL;
    bool built =
        sign && build_notice(&sign->context, &notice, &sign->packs) && dmd_sign_summarize(sign);
    return dmd_call_end_new(sign, built, diagnostics);
}
