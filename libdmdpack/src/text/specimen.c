/* A specimen sheet: a title, sample lines, and a chart of glyphs by code point. */
#include "text/specimen.h"

#include "base/numbers.h"
#include "base/utf8.h"
#include "text/layout.h"
#include "text/library.h"

#include <stdio.h>
#include <string.h>

#define MARGIN 16
#define LABEL_SCALE 2
/* Five hexadecimal digits of `small` at LABEL_SCALE, and a gap. */
#define LABEL_WIDTH 64
/* Small fonts are enlarged until their lines are about this tall. */
#define VIEWING_HEIGHT 32
/* The chart's columns halve until it is no wider, and it stops at this height. */
#define MAX_CHART_WIDTH 1600
#define MAX_CHART_HEIGHT 2048
#define MAX_COLUMNS 32U
#define MAX_SAMPLE_HEIGHT 8192

static const dmd_light amber = {{65535, 26000, 0}};
static const dmd_light grey = {{20000, 20000, 20000}};
static const dmd_light cell_shade = {{500, 500, 600}};

/* Each is shown if the font has all of it. */
static const char *const samples[] = {
    "OPEN 24 HOURS",
    "Jackdaws quiz five boxing glyphs",
    "0123456789 12:45 50% (A+B)",
    "Café crème 3,50 € Süß & groß",
    "Łódź Česko İzmir",
    "Καλώς ήρθατε",
    "Добро пожаловать",
    "שלום",
    "أهلا وسهلا",
    "स्वागत है",
    "ยินดีต้อนรับ",
    "欢迎光临",
    "ようこそ",
    "환영합니다",
};

/* A sheet is gone through twice: with no canvas to learn its height, then to draw. */
typedef struct {
    dmd_fonts *fonts;
    const dmd_font_facts *facts;
    const dmd_font_file *file;
    dmd_text_style style;
    int32_t cell; /* the side of one in the chart, with its border */
    uint32_t columns;
    dmd_canvas canvas;
    int32_t y;
} sheet;

static bool has_all(const dmd_font_file *file, const char *text) {
    for (const char *end = text + strlen(text); text < end;) {
        if (dmd_font_file_glyph(file, dmd_utf8_next(&text, end)) == 0) {
            return false;
        }
    }
    return true;
}

static bool draw_text(sheet *page, const dmd_text_span *span, const dmd_text_style *style,
                      int32_t x, int32_t *height) {
    dmd_text text;
    if (!dmd_text_layout(page->fonts, page->fonts->context->arena, span, 1, style, &text)) {
        return false;
    }
    dmd_text_draw(&text.blocks[0], SIZE_MAX, &page->canvas, x, page->y);
    *height = text.blocks[0].box.height;
    return true;
}

static bool add_paragraph(sheet *page, const dmd_text_span *span, int32_t scale) {
    dmd_text_style style = page->style;
    style.scale = scale;
    style.endless_y = true;
    style.overflow = DMD_TEXT_PAGES;
    style.align = DMD_TEXT_START;
    int32_t height = 0;
    bool drawn = draw_text(page, span, &style, MARGIN, &height);
    page->y += height + MARGIN / 2;
    return drawn;
}

static bool add_note(sheet *page, const char *text) {
    dmd_text_span span = {text, dmd_font_builtin(page->fonts, "small"), grey, {0}};
    return text && span.font && add_paragraph(page, &span, LABEL_SCALE);
}

static bool draw_cell(sheet *page, uint32_t code, int32_t x) {
    if (dmd_is_control(code) || dmd_font_file_glyph(page->file, code) == 0) {
        return true;
    }
    dmd_canvas cell =
        dmd_canvas_view(&page->canvas, (dmd_box){x, page->y, page->cell - 2, page->cell - 2});
    dmd_canvas_fill(&cell, cell_shade);
    char bytes[DMD_UTF8_MAX_BYTES + 1] = "";
    dmd_utf8_encode(code, bytes);
    dmd_text_style style = page->style;
    style.width = cell.width;
    style.height = cell.height;
    style.overflow = DMD_TEXT_CLIP;
    int32_t height = 0;
    return draw_text(page, &(dmd_text_span){bytes, page->facts->font, amber, {0}}, &style, x,
                     &height);
}

static bool draw_row(sheet *page, uint32_t first) {
    char label[16];
    snprintf(label, sizeof label, "%04X", first);
    dmd_text_span span = {label, dmd_font_builtin(page->fonts, "small"), grey, {0}};
    dmd_text_style style = {.width = LABEL_WIDTH,
                            .height = page->cell,
                            .align = DMD_TEXT_START,
                            .scale = LABEL_SCALE,
                            .overflow = DMD_TEXT_CLIP};
    int32_t height = 0;
    bool drawn = draw_text(page, &span, &style, MARGIN, &height);
    for (uint32_t column = 0; drawn && column < page->columns; column++) {
        drawn =
            draw_cell(page, first + column, MARGIN + LABEL_WIDTH + (int32_t)column * page->cell);
    }
    return drawn;
}

/* The first code from `code` on that the chart shows; `*index` is 0 when there is none. */
static FT_ULong next_shown(const sheet *page, FT_ULong code, FT_UInt *index) {
    code--;
    do {
        code = FT_Get_Next_Char(page->file->freetype, code, index);
    } while (*index != 0 && dmd_is_control((uint32_t)code));
    return code;
}

static bool add_chart(sheet *page) {
    int32_t bottom = page->y + MAX_CHART_HEIGHT;
    FT_UInt index = 0;
    FT_ULong code = next_shown(page, ' ', &index);
    for (; index != 0 && code <= page->file->last_code; page->y += page->cell) {
        if (page->y >= bottom) {
            page->y += MARGIN / 2;
            return add_note(page, dmd_arena_printf(page->fonts->context->arena,
                                                   "and more from U+%04lX: %zu characters in all",
                                                   code, page->facts->character_count));
        }
        uint32_t first = (uint32_t)code / page->columns * page->columns;
        if (page->canvas.width > 0 && !draw_row(page, first)) {
            return false;
        }
        code = next_shown(page, first + page->columns, &index);
    }
    return true;
}

static bool compose(sheet *page, const char *sample) {
    dmd_context *context = page->fonts->context;
    const dmd_font *small = dmd_font_builtin(page->fonts, "small");
    const char *name =
        small && has_all(small->parts[0].file, page->file->name) ? page->file->name : "font";
    page->y = MARGIN;
    bool good = add_note(page, dmd_arena_printf(context->arena, "%s, size %d, shown x%d", name,
                                                page->facts->size, page->style.scale));
    dmd_text_span span = {sample, page->facts->font, amber, {0}};
    if (sample) {
        good = good && add_paragraph(page, &span, page->style.scale);
    }
    if (sample && page->y > MAX_SAMPLE_HEIGHT) {
        return dmd_error(context->diag, span.place,
                         "the sample text is taller than the limit of %d pixels",
                         MAX_SAMPLE_HEIGHT);
    }
    for (size_t i = 0; good && !sample && i < DMD_COUNT(samples) && page->y < MAX_CHART_HEIGHT;
         i++) {
        span.text = samples[i];
        good = !has_all(page->file, span.text) || add_paragraph(page, &span, page->style.scale);
    }
    page->y += MARGIN / 2;
    return good && add_chart(page);
}

bool dmd_font_specimen(dmd_fonts *fonts, const dmd_font_facts *facts, const char *sample, bool mono,
                       dmd_canvas *out) {
    int32_t line = dmd_max(facts->ascent + facts->descent, facts->size);
    sheet page = {.fonts = fonts, .facts = facts, .file = facts->font->parts[0].file};
    page.style = (dmd_text_style){.scale = dmd_max(VIEWING_HEIGHT / line, 1), .mono = mono};
    /* A quarter more than the line leaves room for wide letters and tall accents. */
    page.cell = (line + line / 4 + 2) * page.style.scale + 2;
    page.columns = MAX_COLUMNS;
    while (page.columns > 2 && (int32_t)page.columns * page.cell > MAX_CHART_WIDTH) {
        page.columns /= 2;
    }
    page.style.width = LABEL_WIDTH + (int32_t)page.columns * page.cell;
    if (!compose(&page, sample)) {
        return false;
    }
    if (!dmd_canvas_new(fonts->context->arena, page.style.width + 2 * MARGIN, page.y + MARGIN,
                        false, &page.canvas)) {
        return dmd_out_of_memory(fonts->context->diag);
    }
    *out = page.canvas;
    return compose(&page, sample);
}
