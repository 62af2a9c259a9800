/* Font files, as far as a line of text that is shrunk to fit and drawn. */
#include "fuzz/support/harness.h"

#include "text/layout.h"

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    static const dmd_font_spec tiny = {.file = "tiny"};
    dmd_given_file *file = fuzz_alloc(context, sizeof *file);
    *file = (dmd_given_file){.path = "fuzzed.bdf", .bytes = bytes, .size = size};
    context->given = file;
    dmd_fonts *fonts = dmd_fonts_new(context);
    FUZZ_REQUIRE(fonts);
    const dmd_font_spec spec = {.file = file->path, .fallbacks = &tiny, .fallback_count = 1};
    const dmd_text_span span = {.text = "ABC é…", .font = dmd_font_open(fonts, &spec)};
    const dmd_text_style style = {.width = 32, .height = 16, .overflow = DMD_TEXT_SHRINK};
    dmd_text text;
    dmd_canvas canvas;
    if (fuzz_explained(context, span.font && dmd_text_layout(fonts, context->arena, &span, 1,
                                                             &style, &text))) {
        FUZZ_REQUIRE(dmd_text_canvas(text.blocks, context->arena, &canvas));
    }
}
