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
    "😀👍🍕🎉🚗⏰🌧",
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

static bool draw_text(sheet *self, const dmd_text_span *span, const dmd_text_style *style,
                      int32_t x, int32_t *height) {
    dmd_text text;
    if (!dmd_text_layout(self->fonts, self->fonts->context->arena, span, 1, style, &text)) {
        return false;
    }
    dmd_text_draw(&text.blocks[0], SIZE_MAX, &self->canvas, x, self->y);
    *height = text.blocks[0].box.height;
    return true;
}

static bool add_paragraph(sheet *self, const dmd_text_span *span, int32_t scale) {
    dmd_text_style style = self->style;
    style.scale = scale;
    style.endless_y = true;
    style.overflow = DMD_TEXT_PAGES;
    style.align = DMD_TEXT_START;
    int32_t height = 0;
    bool drawn = draw_text(self, span, &style, MARGIN, &height);
    self->y += height + MARGIN / 2;
    return drawn;
}

static bool add_note(sheet *self, const char *text) {
    dmd_text_span span = {text, dmd_font_builtin(self->fonts, "small"), .color = grey};
    return text && span.font && add_paragraph(self, &span, LABEL_SCALE);
}

static void draw_cell(sheet *self, uint32_t code, int32_t x) {
    if (dmd_is_control(code) || dmd_font_file_glyph(self->file, code) == 0) {
        return;
    }
    dmd_canvas cell =
        dmd_canvas_view(&self->canvas, (dmd_box){x, self->y, self->cell - 2, self->cell - 2});
    dmd_canvas_fill(&cell, cell_shade);
    char bytes[DMD_UTF8_MAX_BYTES + 1] = "";
    dmd_utf8_encode(code, bytes);
    dmd_text_style style = self->style;
    style.width = cell.width;
    style.height = cell.height;
    style.overflow = DMD_TEXT_CLIP;
    dmd_text text;
    /* A blank placeholder is an error in a text, and an empty cell here. */
    if (dmd_text_try(self->fonts, self->fonts->context->arena,
                     &(dmd_text_span){bytes, self->facts->font, .color = amber}, &style, &text)) {
        dmd_text_draw(text.blocks, SIZE_MAX, &self->canvas, x, self->y);
    }
}

static bool draw_row(sheet *self, uint32_t first) {
    char label[16];
    snprintf(label, sizeof label, "%04X", first);
    dmd_text_span span = {label, dmd_font_builtin(self->fonts, "small"), .color = grey};
    dmd_text_style style = {.width = LABEL_WIDTH,
                            .height = self->cell,
                            .align = DMD_TEXT_START,
                            .scale = LABEL_SCALE,
                            .overflow = DMD_TEXT_CLIP};
    int32_t height = 0;
    bool drawn = draw_text(self, &span, &style, MARGIN, &height);
    for (uint32_t column = 0; drawn && column < self->columns; column++) {
        draw_cell(self, first + column, MARGIN + LABEL_WIDTH + (int32_t)column * self->cell);
    }
    return drawn;
}

/* The first code from `code` on that the chart shows, or 0. */
static uint32_t next_shown(const sheet *self, uint32_t code) {
    code--;
    do {
        code = dmd_font_file_next_code(self->file, code);
    } while (code != 0 && (dmd_is_control(code) ||
                           (code >= DMD_SHORT_CAPITALS && code < DMD_SHORT_CAPITALS_END)));
    return code;
}

static bool add_chart(sheet *self) {
    int32_t bottom = self->y + MAX_CHART_HEIGHT;
    for (uint32_t code = next_shown(self, ' '); code != 0; self->y += self->cell) {
        if (self->y >= bottom) {
            self->y += MARGIN / 2;
            return add_note(self, dmd_arena_printf(self->fonts->context->arena,
                                                   "and more from U+%04X: %zu characters in all",
                                                   code, self->facts->character_count));
        }
        uint32_t first = code / self->columns * self->columns;
        if (self->canvas.width > 0 && !draw_row(self, first)) {
            return false;
        }
        code = next_shown(self, first + self->columns);
    }
    return true;
}

static bool compose(sheet *self, const char *sample) {
    dmd_context *context = self->fonts->context;
    const dmd_font *small = dmd_font_builtin(self->fonts, "small");
    const char *name =
        small && has_all(small->parts[0].file, self->file->name) ? self->file->name : "font";
    self->y = MARGIN;
    bool good = add_note(self, dmd_arena_printf(context->arena, "%s, size %d, shown x%d", name,
                                                self->facts->size, self->style.scale));
    dmd_text_span span = {sample, self->facts->font, .color = amber};
    if (sample) {
        good = good && add_paragraph(self, &span, self->style.scale);
    }
    if (sample && self->y > MAX_SAMPLE_HEIGHT) {
        return dmd_error(context->diag, span.place,
                         "the sample text is taller than the limit of %d pixels",
                         MAX_SAMPLE_HEIGHT);
    }
    for (size_t i = 0; good && !sample && i < DMD_COUNT(samples) && self->y < MAX_CHART_HEIGHT;
         i++) {
        span.text = samples[i];
        dmd_text tried;
        const dmd_text_style line = {.endless_x = true, .endless_y = true};
        bool shown = has_all(self->file, span.text) &&
                     dmd_text_try(self->fonts, context->arena, &span, &line, &tried);
        good = !shown || add_paragraph(self, &span, self->style.scale);
    }
    self->y += MARGIN / 2;
    return good && add_chart(self);
}

bool dmd_font_specimen(dmd_fonts *fonts, const dmd_font_facts *facts, const char *sample, bool mono,
                       dmd_canvas *out) {
    int32_t line = dmd_max(facts->ascent + facts->descent, facts->size);
    sheet self = {.fonts = fonts, .facts = facts, .file = facts->font->parts[0].file};
    self.style = (dmd_text_style){.scale = dmd_max(VIEWING_HEIGHT / line, 1),
                                  .mono = mono,
                                  .emoji = mono ? DMD_EMOJI_SHAPE : DMD_EMOJI_COLOR};
    /* A quarter more than the line leaves room for wide letters and tall accents. */
    self.cell = (line + line / 4 + 2) * self.style.scale + 2;
    self.columns = MAX_COLUMNS;
    while (self.columns > 2 && (int32_t)self.columns * self.cell > MAX_CHART_WIDTH) {
        self.columns /= 2;
    }
    self.style.width = LABEL_WIDTH + (int32_t)self.columns * self.cell;
    if (!compose(&self, sample)) {
        return false;
    }
    if (!dmd_canvas_new(fonts->context->arena, self.style.width + 2 * MARGIN, self.y + MARGIN,
                        false, &self.canvas)) {
        return dmd_out_of_memory(fonts->context->diag);
    }
    *out = self.canvas;
    return compose(&self, sample);
}
