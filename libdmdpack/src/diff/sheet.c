/* The picture of a comparison: each change under its line of text, with before on the left and
 * after on the right, as the simulated board shows them. */
#include "diff/diff.h"

#include "base/buffer.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "media/png_write.h"
#include "preview/viewer.h"
#include "text/layout.h"
#include "text/library.h"

#include <string.h>

enum {
    MARGIN = 16,
    GAP = 8,
    TEXT_SCALE = 2,
    MAX_LINE_CHARACTERS = 300,
    MIN_COLUMN = 256,
    WANTED_COLUMN = 512,
    MAX_SCALE = 8,
    SHOWN_TICKS = 3, /* that stand for a page that moves */
    /* No change is begun past either, so a sheet stays one that a browser shows. */
    MAX_HEIGHT = 6000,
    MAX_PIXELS = 8 * DMD_MIB,
    SAMPLE_UTC_S = 1792145316, /* what clocks read: 2026-10-16T10:08:36Z */
    SAMPLE_CENTIDEGREES = 2150,
};

static const dmd_light paper = {{900, 1000, 1300}};
static const dmd_light grey = {{22000, 22000, 22000}};
static const dmd_light inks[DMD_CHANGE_KINDS] = {
    [DMD_CHANGE_SETTING] = {{60000, 60000, 60000}}, [DMD_CHANGE_EDITED] = {{65535, 36000, 2000}},
    [DMD_CHANGE_ADDED] = {{8000, 50000, 10000}},    [DMD_CHANGE_REMOVED] = {{65535, 10000, 9000}},
    [DMD_CHANGE_MOVED] = {{10000, 30000, 65535}},
};

/* A sheet is gone through twice: with no canvas to learn its height, then to draw. */
typedef struct {
    dmd_context *context;
    const dmdpack_diff *diff;
    dmd_fonts *fonts;
    const dmd_font *font;
    int32_t scale, column_width, frame_height;
    uint16_t lights[UINT8_MAX + 1]; /* of each sRGB sample */
    dmd_canvas canvas;
    int32_t y;
} sheet;

/* The ticks of a page to show. */
typedef struct {
    uint32_t ticks[SHOWN_TICKS];
    int32_t count;
} tick_list;

static int32_t column_x(const sheet *self, int column) {
    return MARGIN + column * (self->column_width + MARGIN);
}

static int32_t sheet_width(const sheet *self) {
    return column_x(self, 2);
}

/* A program's name may be of any length, and have characters that the font lacks. */
static const char *drawable(const sheet *self, const char *text) {
    dmd_buffer kept = {0};
    const char *end = text + strlen(text);
    for (int count = 0; text < end && count < MAX_LINE_CHARACTERS; count++) {
        const char *start = text;
        uint32_t code = dmd_utf8_next(&text, end);
        if (dmd_is_control(code) || dmd_font_file_glyph(self->font->parts[0].file, code) == 0) {
            dmd_buffer_u8(&kept, '?');
        } else {
            dmd_buffer_append(&kept, start, (size_t)(text - start));
        }
    }
    dmd_buffer_printf(&kept, "%s", text < end ? "..." : "");
    return dmd_buffer_give(&kept, self->context->arena);
}

/* Draws text from a column to the right edge, and gives its height. */
static bool draw_text(const sheet *self, const char *words, dmd_light ink, int column,
                      int32_t *height) {
    const dmd_text_span span = {words ? drawable(self, words) : NULL, self->font, .color = ink};
    const dmd_text_style style = {.width = sheet_width(self) - MARGIN - column_x(self, column),
                                  .height = MAX_HEIGHT,
                                  .endless_y = true,
                                  .align = DMD_TEXT_START,
                                  .scale = TEXT_SCALE,
                                  .overflow = DMD_TEXT_CLIP};
    dmd_text text;
    if (!span.text ||
        !dmd_text_layout(self->fonts, self->context->arena, &span, 1, &style, &text)) {
        return false;
    }
    dmd_text_draw(&text.blocks[0], SIZE_MAX, &self->canvas, column_x(self, column), self->y);
    *height = text.blocks[0].period_y;
    return true;
}

static bool add_line(sheet *self, const char *words, dmd_light ink) {
    int32_t height = 0;
    bool drawn = draw_text(self, words, ink, 0, &height);
    self->y += height + GAP;
    return drawn;
}

/* Narrows the runs from `*first` up to `*end` to those that `other` does not start or end with. */
static void find_difference(const dmd_page_outline *page, const dmd_page_outline *other,
                            size_t *first, size_t *end) {
    size_t other_end = other->run_count;
    while (*first + 1 < *end && *first + 1 < other_end &&
           page->runs[*first].picture == other->runs[*first].picture) {
        ++*first;
    }
    while (*first + 1 < *end && *first + 1 < other_end &&
           page->runs[*end - 1].picture == other->runs[other_end - 1].picture) {
        --*end;
        other_end--;
    }
}

/* A still page shows at rest, unless its effects are what changed. Of the rest, pictures are taken
 * evenly from the part that differs, and never the same one twice running, as a blink would give.
 */
static tick_list choose_ticks(const dmd_page_outline *page, const dmd_page_outline *other) {
    if (!page) {
        return (tick_list){0};
    }
    bool redrawn = other && other->pictures != page->pictures;
    if (page->rests && !(redrawn && other->rests && other->key.picture == page->key.picture)) {
        return (tick_list){{page->key.tick}, 1};
    }
    size_t first = 0;
    size_t end = page->run_count;
    if (redrawn) {
        find_difference(page, other, &first, &end);
    }
    tick_list chosen = {.count = end - first < SHOWN_TICKS ? (int32_t)(end - first) : SHOWN_TICKS};
    uint32_t from_tick = page->runs[first].tick;
    uint32_t ticks = (end < page->run_count ? page->runs[end].tick : page->ticks) - from_tick;
    for (size_t i = 0, run = first, last = first; i < (size_t)chosen.count; i++, last = run++) {
        size_t latest = end - ((size_t)chosen.count - i);
        uint32_t tick = from_tick + (uint32_t)((uint64_t)ticks * (i + 1) / (SHOWN_TICKS + 1));
        while (run < latest && page->runs[run + 1].tick <= tick) {
            run++;
        }
        run += i > 0 && run < latest && page->runs[run].picture == page->runs[last].picture;
        chosen.ticks[i] = page->runs[run].tick;
    }
    return chosen;
}

/* Stands at `tick` of a program, with the clock set unless that time would hide the page. */
static dmd_simulator *play(dmd_context *context, const dmd_outline *sign, uint32_t program,
                           uint32_t tick) {
    dmd_simulation_options board = {.has_time = true,
                                    .utc_s = SAMPLE_UTC_S - tick / sign->summary.facts.fps,
                                    .has_program = true,
                                    .every_page = true,
                                    .program = (uint16_t)program,
                                    .has_temperature = true,
                                    .centidegrees = SAMPLE_CENTIDEGREES};
    for (;; board.has_time = false) {
        dmd_simulator *simulator = dmd_simulator_open(context, &sign->packs, &board);
        if (!simulator || !dmd_simulator_go_to(simulator, tick)) {
            return NULL;
        }
        dmd_simulation_state state = dmd_simulator_state(simulator);
        if (!board.has_time ||
            (state.brightness > 0 && state.program == program && state.program_tick == tick)) {
            return simulator;
        }
    }
}

static void paste(const sheet *self, const dmd_viewer *viewer, int32_t left, int32_t top) {
    const uint8_t *sample = dmd_viewer_leds(viewer);
    for (int32_t y = top; y < top + viewer->height * viewer->scale; y++) {
        for (int32_t x = left; x < left + viewer->width * viewer->scale; x++) {
            for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
                dmd_canvas_row(&self->canvas, channel, y)[x] = self->lights[*sample++];
            }
        }
    }
}

static bool draw_page(const sheet *self, int column, const dmd_page_outline *page,
                      tick_list chosen) {
    const dmd_outline *sign = column == 0 ? &self->diff->before : &self->diff->after;
    bool good = true;
    for (int32_t i = 0; good && self->canvas.width > 0 && i < chosen.count; i++) {
        dmd_context scratch = dmd_subcontext_open(self->context->diag);
        dmd_simulator *simulator =
            play(&scratch, sign, page->program, page->start_tick + chosen.ticks[i]);
        dmd_viewer viewer;
        good = simulator && dmd_viewer_new(&scratch, simulator, self->scale, &viewer);
        if (good) {
            paste(self, &viewer, column_x(self, column), self->y + i * (self->frame_height + GAP));
        }
        good = dmd_subcontext_close(&scratch, good);
    }
    return good;
}

static bool add_change(sheet *self, const dmd_change *change) {
    tick_list before = choose_ticks(change->before, change->after);
    tick_list after = choose_ticks(change->after, change->before);
    self->y += GAP;
    if (!add_line(self, change->text, inks[change->kind])) {
        return false;
    }
    if (!change->before && !change->after) {
        return true;
    }
    int32_t height = 0;
    bool good = (!change->before || draw_text(self, "before", grey, 0, &height)) &&
                (!change->after || draw_text(self, "after", grey, 1, &height));
    self->y += height + GAP / 2;
    good = good && draw_page(self, 0, change->before, before) &&
           draw_page(self, 1, change->after, after);
    self->y += dmd_max(before.count, after.count) * (self->frame_height + GAP) + GAP;
    return good;
}

static bool compose(sheet *self) {
    const dmdpack_diff *diff = self->diff;
    int32_t bottom = dmd_min(MAX_HEIGHT, MAX_PIXELS / sheet_width(self));
    size_t shown = 0;
    self->y = MARGIN;
    bool good = add_line(self, diff->totals, inks[DMD_CHANGE_SETTING]);
    for (; good && shown < diff->count && self->y < bottom; shown++) {
        good = add_change(self, &diff->changes[shown]);
    }
    return good &&
           (shown == diff->count ||
            add_line(self,
                     dmd_arena_printf(self->context->arena, "and %zu more, which are not drawn",
                                      diff->count - shown),
                     grey));
}

bool dmd_diff_draw(dmd_context *context, const dmdpack_diff *diff, const char *path) {
    const dmd_pack_facts *old = &diff->before.summary.facts;
    const dmd_pack_facts *new = &diff->after.summary.facts;
    int32_t width = dmd_max((int32_t)old->width, (int32_t) new->width);
    int32_t height = dmd_max((int32_t)old->height, (int32_t) new->height);
    sheet self = {.context = context,
                  .diff = diff,
                  .fonts = dmd_fonts_new(context),
                  .scale = dmd_clamp(WANTED_COLUMN / dmd_max(width, height * 3 / 2), 1, MAX_SCALE)};
    self.font = self.fonts ? dmd_font_builtin(self.fonts, "small") : NULL;
    self.column_width = dmd_max(width * self.scale, MIN_COLUMN);
    self.frame_height = height * self.scale;
    for (unsigned sample = 0; sample <= UINT8_MAX; sample++) {
        self.lights[sample] =
            dmd_curve_to_light((dmd_curve){DMD_CURVE_SRGB, 0}, (double)sample / UINT8_MAX);
    }
    if (!self.font || !compose(&self)) {
        return false;
    }
    if (!dmd_canvas_new(context->arena, sheet_width(&self), self.y + GAP, false, &self.canvas)) {
        return false;
    }
    dmd_canvas_fill(&self.canvas, paper);
    return compose(&self) && dmd_png_save_canvas(path, &self.canvas, context->diag);
}
