/* Settles a reading's font, lays its cases out as text, and turns what lies where into plans for
 * slots. */
#include "live/arrange.h"

#include "base/numbers.h"

#include <stdlib.h>

/* "%A %-d %B %-I:%M %p" has 1,008. */
#define MAX_LAYOUTS 8192

typedef struct {
    dmd_diag *diag;
    dmd_fonts *fonts;
    dmd_arena *arena;
    const dmd_reading *reading;
    dmd_arrangement *out;
    bool automatic;
    dmd_case *cases;
    size_t case_count;
    bool mixed;         /* it has more than one source */
    dmd_example widest; /* each source at its widest case */
    size_t layout;      /* in hand */
} arranger;

static int by_source_and_low(const void *left, const void *right) {
    const dmd_case *a = left;
    const dmd_case *b = right;
    return a->source != b->source ? a->source - b->source : (a->low > b->low) - (a->low < b->low);
}

static bool is_optional(const arranger *self, const dmd_case *which) {
    const dmd_reading *reading = self->reading;
    return which->source == reading->source && reading->optional_from > 0 &&
           which->low >= reading->optional_from;
}

static bool find_cases(arranger *self) {
    size_t count = 2 * self->widest.part_count;
    dmd_case *edges = self->cases = dmd_arena_alloc(self->arena, count, sizeof *edges);
    if (!edges) {
        return false;
    }
    for (size_t i = 0; i < self->widest.part_count; i++) {
        const dmd_part *part = &self->widest.parts[i];
        edges[2 * i] = (dmd_case){part->source, part->low, 0};
        edges[2 * i + 1] = (dmd_case){part->source, part->high + 1, 0};
        self->mixed |= part->source != self->reading->source;
    }
    qsort(edges, count, sizeof *edges, by_source_and_low);
    for (size_t i = 0; i + 1 < count; i++) {
        if (edges[i].source == edges[i + 1].source && edges[i].low < edges[i + 1].low) {
            const dmd_case found = {edges[i].source, edges[i].low, edges[i + 1].low - 1};
            edges[self->case_count++] = found;
            if (!is_optional(self, &found)) {
                self->widest.values[found.source] = found.low;
            }
        }
    }
    return true;
}

static dmd_example example_of(const arranger *self, const dmd_case *which) {
    dmd_example example = self->widest;
    example.values[which->source] = which->low;
    return example;
}

static const char *text_of(const arranger *self, const dmd_case *which) {
    dmd_example example = example_of(self, which);
    return dmd_example_text(&example, DMD_SOURCE_ZERO, self->arena);
}

static bool lay_out(const arranger *self, const char *text, const dmd_font *font,
                    dmd_text_style style, dmd_text *out) {
    dmd_text_span span = self->out->span;
    span.text = text;
    span.font = font;
    return text && dmd_text_layout(self->fonts, self->arena, &span, 1, &style, out);
}

static bool measure_line(const arranger *self, const char *text, dmd_text *out) {
    dmd_text_style style = self->out->style;
    style.endless_x = true;
    style.endless_y = true;
    return lay_out(self, text, self->out->span.font, style, out);
}

static bool find_widest_digit(arranger *self) {
    dmd_text digits;
    bool needed = false;
    for (size_t i = 0; i < self->widest.part_count; i++) {
        needed |= self->widest.parts[i].kind == DMD_PART_DIGIT;
    }
    if (!needed || !measure_line(self, "0123456789", &digits)) {
        return !needed;
    }
    self->out->digit_advance = INT32_MIN;
    for (size_t i = 0; i < digits.blocks->cluster_count; i++) {
        const dmd_text_cluster *cluster = &digits.blocks->clusters[i];
        if (cluster->advance > self->out->digit_advance) {
            self->out->digit_advance = cluster->advance;
            self->widest.digit = (char)('0' + cluster->character);
        }
    }
    return true;
}

static bool find_widest_cases(arranger *self) {
    int32_t widths[DMD_SOURCE_COUNT] = {0};
    for (const dmd_case *which = self->cases; self->mixed && which < self->cases + self->case_count;
         which++) {
        dmd_example example = example_of(self, which);
        dmd_text line;
        if (!measure_line(self, dmd_example_text(&example, which->source, self->arena), &line)) {
            return false;
        }
        int32_t length = self->out->style.vertical ? line.blocks->period_y : line.blocks->period_x;
        /* A space that pads a number is narrower than the digit that it stands for, or the same. */
        if (length >= widths[which->source] && !is_optional(self, which)) {
            widths[which->source] = length;
            self->widest.values[which->source] = which->low;
        }
    }
    return true;
}

static bool fits(const arranger *self, const char *text, const dmd_font *font) {
    dmd_text_span span = self->out->span;
    span.text = text;
    span.font = font;
    return !text || dmd_text_fits(self->fonts, &span, 1, &self->out->style);
}

static size_t builtin_rank(dmd_fonts *fonts, const dmd_font *font) {
    size_t rank = 0;
    while (dmd_font_builtin_name(rank) &&
           dmd_font_builtin(fonts, dmd_font_builtin_name(rank)) != font) {
        rank++;
    }
    return rank;
}

/* Makes the font and the scale small enough for one case. */
static bool suit_case(arranger *self, const dmd_case *which) {
    dmd_arrangement *out = self->out;
    const char *text = text_of(self, which);
    const dmd_font *font = self->automatic ? NULL : out->span.font;
    if (is_optional(self, which) && which->low > self->reading->wanted_high) {
        return true;
    }
    if (out->style.overflow == DMD_TEXT_ERROR && !fits(self, text, font)) {
        if (is_optional(self, which)) {
            return true;
        }
        dmd_error(self->diag, out->span.place,
                  "a reading such as '%s' does not fit the field's box of %dx%d pixels%s", text,
                  out->style.width, out->style.height, font ? "" : " in any built-in font");
        dmd_hint(self->diag, "show less, use a smaller font or a larger box, or set 'overflow' to "
                             "shrink or clip; a live field cannot scroll or take several pages");
        return false;
    }
    dmd_text laid;
    if (!lay_out(self, text, font, out->style, &laid)) {
        return false;
    }
    out->style.scale = laid.scale;
    out->style.short_capitals = laid.short_capitals;
    if (!self->automatic || !out->span.font ||
        (laid.font != out->span.font &&
         builtin_rank(self->fonts, laid.font) > builtin_rank(self->fonts, out->span.font))) {
        out->span.font = laid.font;
    }
    return true;
}

/* What is widest depends on the font, and the font on what is widest. Both only shrink. */
static bool settle_font(arranger *self) {
    dmd_arrangement *out = self->out;
    for (;;) {
        const dmd_font *font = out->span.font;
        int32_t scale = out->style.scale;
        if (font && !(find_widest_digit(self) && find_widest_cases(self))) {
            return false;
        }
        for (size_t i = 0; i < self->case_count; i++) {
            if (!suit_case(self, &self->cases[i])) {
                return false;
            }
        }
        if (out->span.font == font && out->style.scale == scale) {
            return true;
        }
    }
}

typedef struct {
    arranger *arranger;
    const dmd_font *font; /* as the script names it */
    dmd_text_style style; /* with the room that the reading may take */
    bool exact; /* as dmd_text_trial has it; and a count that may be dropped must fit too */
} size_trial;

static dmd_text_fit try_cases(const size_trial *trial) {
    const arranger *self = trial->arranger;
    dmd_text_span span = self->out->span;
    dmd_text_fit result = DMD_FITS;
    for (size_t i = 0; i < self->case_count && result == DMD_FITS; i++) {
        const dmd_case *which = &self->cases[i];
        bool wanted =
            !is_optional(self, which) || (trial->exact && which->low <= self->reading->wanted_high);
        span.text = wanted ? text_of(self, which) : NULL;
        if (span.text) {
            result = dmd_text_trial(self->fonts, &span, 1, &trial->style, trial->exact);
        }
    }
    return result;
}

/* Measuring reports a missing glyph, so the cases are tried before it as well as after. */
static dmd_text_fit try_size(dmd_size_step step, void *user) {
    const size_trial *trial = user;
    arranger *self = trial->arranger;
    self->out->span.font = dmd_font_at_step(self->fonts, trial->font, step);
    dmd_text_fit result = self->out->span.font ? try_cases(trial) : DMD_LAYOUT_FAILED;
    if (result != DMD_FITS) {
        return result;
    }
    return find_widest_digit(self) && find_widest_cases(self) ? try_cases(trial)
                                                              : DMD_LAYOUT_FAILED;
}

/* Turns a size into the one font that suits every case. Where none does, it leaves the nearest for
 * settle_font to shrink or report. */
static bool settle_size(arranger *self) {
    dmd_arrangement *out = self->out;
    size_trial trial = {self, out->span.font, out->style, true};
    trial.style.width -= 2 * out->style.bordered;
    trial.style.height -= 2 * out->style.bordered;
    const bool fills = out->span.size == DMD_SIZE_FILL;
    dmd_size_request request = {.size = out->span.size,
                                .built_in = !trial.font,
                                .height = out->style.height / dmd_max(out->style.scale, 1),
                                .trial = try_size,
                                .user = &trial};
    out->span.size = 0;
    dmd_text_fit result = dmd_size_search(&request);
    for (int turn = 0; turn < 2 && result != DMD_FITS && result != DMD_LAYOUT_FAILED; turn++) {
        trial = (size_trial){self, trial.font, out->style, false};
        request.or_less = turn > 0 && out->style.overflow == DMD_TEXT_SHRINK;
        result = dmd_size_search(&request);
    }
    self->automatic = result != DMD_FITS && (fills || request.or_less) && !trial.font;
    out->span.font = self->automatic ? NULL : out->span.font;
    return result != DMD_LAYOUT_FAILED;
}

static void drop_cases_above(arranger *self, int32_t high) {
    size_t kept = 0;
    for (size_t i = 0; i < self->case_count; i++) {
        if (self->cases[i].source != self->reading->source || self->cases[i].low <= high) {
            self->cases[kept++] = self->cases[i];
        }
    }
    self->case_count = kept;
}

/* Only a countdown has optional cases, and they are the last of its source. */
static void drop_unfitting_cases(arranger *self) {
    for (size_t i = 0; i < self->case_count; i++) {
        const dmd_case *which = &self->cases[i];
        bool wanted = which->low <= self->reading->wanted_high;
        if (!is_optional(self, which) || (wanted && self->out->style.overflow == DMD_TEXT_CLIP)) {
            continue;
        }
        const char *text = text_of(self, which);
        if (!fits(self, text, self->out->span.font)) {
            drop_cases_above(self, which->low - 1);
            if (wanted) {
                dmd_warning(self->diag, self->out->span.place,
                            "a reading as long as '%s' does not fit, and will show as dashes",
                            text);
                dmd_hint(self->diag, "if the count gets that high, use a smaller font or a larger "
                                     "box; 'overflow: clip' shows as much as fits");
            }
        }
    }
}

static const dmd_placed_texts *place_example(const arranger *self, const dmd_example *example) {
    const char *text = dmd_example_text(example, DMD_SOURCE_ZERO, self->arena);
    dmd_text laid;
    dmd_text_style style = self->out->style;
    style.overflow = DMD_TEXT_CLIP;
    if (!lay_out(self, text, self->out->span.font, style, &laid)) {
        return NULL;
    }
    self->out->ink = dmd_box_union(self->out->ink, laid.blocks->box);
    return dmd_example_place(example, laid.blocks, self->arena);
}

static void add_texts(const arranger *self, const dmd_part *part, dmd_placed_texts texts,
                      dmd_slot_plan *plan) {
    for (size_t i = 0; i < texts.count; i++) {
        dmd_placed_text text = texts.items[i];
        if (part->kind == DMD_PART_DIGIT) {
            text.text = part->text;
            text.radix = part->modulus;
        }
        DMD_ARRAY_ADD_IN(&plan->texts, self->arena, text);
    }
}

static void add_plan(const arranger *self, const dmd_case *which, dmd_slot_plan plan) {
    /* The branches pick the case. A digit keeps its own range, or it would roll at each new case.
     */
    if (which->source >= DMD_FIRST_CYCLIC_SOURCE) {
        plan.part.source = self->reading->cyclic[which->source - DMD_FIRST_CYCLIC_SOURCE].source;
        plan.part.low = 0;
        plan.part.high = INT32_MAX;
    } else if (self->out->level_count == 0 || plan.part.kind != DMD_PART_DIGIT) {
        plan.part.source = which->source;
        plan.part.low = which->low;
        plan.part.high = which->high;
    }
    plan.layout = self->layout;
    if (plan.texts.count > 0) {
        DMD_ARRAY_ADD_IN(&self->out->plans, self->arena, plan);
    }
}

static void plan_digits(const arranger *self, const dmd_case *which,
                        const dmd_placed_texts *placed) {
    dmd_slot_plan plan = {0};
    for (size_t i = 0; i < self->widest.part_count; i++) {
        const dmd_part *part = &self->widest.parts[i];
        if (part->source != which->source || part->kind != DMD_PART_DIGIT || placed[i].count == 0) {
            continue;
        }
        if (self->out->in_pairs && plan.texts.count == 1 &&
            plan.part.divisor == (uint64_t)part->divisor * part->modulus) {
            plan.part.divisor = part->divisor;
            plan.part.modulus *= part->modulus;
        } else {
            add_plan(self, which, plan);
            plan = (dmd_slot_plan){.part = *part};
        }
        add_texts(self, part, placed[i], &plan);
    }
    add_plan(self, which, plan);
}

/* All the text of a case is one slot, and so is all that blinks: each costs the player a seek. */
static void plan_together(const arranger *self, const dmd_case *which,
                          const dmd_placed_texts *placed, dmd_part_kind kind) {
    dmd_slot_plan plan = {
        .part = {.kind = kind, .divisor = 1, .modulus = kind == DMD_PART_BLINK ? 2 : 1}};
    for (size_t i = 0; i < self->widest.part_count; i++) {
        const dmd_part *part = &self->widest.parts[i];
        if (part->source == which->source && part->kind == kind) {
            add_texts(self, part, placed[i], &plan);
        }
    }
    add_plan(self, which, plan);
}

/* Plans the parts of those cases, from `first` up to `end`, that the example is in. */
static bool plan_example(const arranger *self, const dmd_example *example, const dmd_case *first,
                         const dmd_case *end) {
    const dmd_placed_texts *placed = place_example(self, example);
    for (const dmd_case *which = first; placed && which < end; which++) {
        if (example->values[which->source] == which->low) {
            plan_together(self, which, placed, DMD_PART_TEXT);
            plan_digits(self, which, placed);
            plan_together(self, which, placed, DMD_PART_BLINK);
        }
    }
    return placed != NULL;
}

static bool plan_cases(const arranger *self) {
    bool good = true;
    for (size_t i = 0; good && i < self->case_count; i++) {
        dmd_example example = example_of(self, &self->cases[i]);
        good = plan_example(self, &example, &self->cases[i], &self->cases[i + 1]);
    }
    return good;
}

/* A source with one case needs no level, unless it can leave that case and take the others' parts
 * with it, as a countdown can. Returns the number of layouts. */
static uint64_t find_levels(const arranger *self) {
    const dmd_case *end = self->cases + self->case_count;
    uint64_t layouts = 1;
    for (const dmd_case *first = self->cases, *next = first; first < end; first = next) {
        while (next < end && next->source == first->source) {
            next++;
        }
        if (next - first > 1 || first->source < DMD_SOURCE_HALF_SECONDS) {
            self->out->levels[self->out->level_count++] =
                (dmd_branch_level){first, (size_t)(next - first)};
            layouts *= (uint64_t)(next - first);
        }
    }
    return layouts;
}

static bool plan_layouts(arranger *self) {
    const dmd_arrangement *out = self->out;
    uint64_t layouts = find_levels(self);
    if (layouts > MAX_LAYOUTS) {
        dmd_error(self->diag, out->span.place,
                  "this format has too many parts that change their width");
        dmd_hint(self->diag, "share it between two zones, or let its numbers keep their zeros");
        return false;
    }
    bool good = true;
    for (; good && self->layout < layouts; self->layout++) {
        dmd_example example = self->widest;
        size_t rest = self->layout;
        for (size_t i = out->level_count; i-- > 0; rest /= out->levels[i].count) {
            const dmd_case *which = &out->levels[i].cases[rest % out->levels[i].count];
            example.values[which->source] = which->low;
        }
        good = plan_example(self, &example, self->cases, self->cases + self->case_count);
    }
    self->layout = out->level_count > 0 ? self->layout : 0;
    return good;
}

static bool plan_placeholder(arranger *self) {
    const dmd_reading *reading = self->reading;
    const dmd_part text = {
        .divisor = 1, .modulus = 1, .text = dmd_buffer_text(&reading->placeholder)};
    const dmd_placed_texts *placed =
        place_example(self, &(dmd_example){.parts = &text, .part_count = 1});
    if (!placed) {
        dmd_hint(self->diag,
                 "a field shows '%s' while it has no reading; give its font a "
                 "'fallback', such as small",
                 text.text);
        return false;
    }
    int32_t high = reading->high;
    for (size_t i = 0; i < self->case_count; i++) {
        high = self->cases[i].source == reading->source ? self->cases[i].high : high;
    }
    const dmd_slot_plan plan = {.part = text, .texts = *placed};
    add_plan(self, &(dmd_case){reading->source, DMD_UNKNOWN, reading->low - 1}, plan);
    /* The time and the date never leave their ranges. */
    if (reading->source < DMD_SOURCE_HALF_SECONDS) {
        add_plan(self, &(dmd_case){reading->source, high + 1, INT32_MAX}, plan);
    }
    return true;
}

static bool add_extent(const arranger *self, const char *text, dmd_text_extent *total) {
    dmd_text_span span = self->out->span;
    dmd_text_extent own;
    span.text = text;
    if (!text || !dmd_text_measure(self->fonts, &span, 1, &self->out->style, &own)) {
        return false;
    }
    *total = (dmd_text_extent){dmd_max(total->width, own.width), dmd_max(total->height, own.height),
                               dmd_max(total->ink_height, own.ink_height),
                               dmd_max(total->line_height, own.line_height)};
    return true;
}

/* Each part is measured alone first, since finding the widest reports what the font lacks. */
bool dmd_arrange_measure(dmd_fonts *fonts, const dmd_reading *reading, dmd_arrangement *start,
                         dmd_text_extent *out) {
    arranger self = {.fonts = fonts,
                     .arena = reading->arena,
                     .reading = reading,
                     .out = start,
                     .widest = {reading->parts.items, reading->parts.count, .digit = '0'}};
    bool good = true;
    for (size_t i = 0; good && i < reading->parts.count; i++) {
        good = add_extent(&self, reading->parts.items[i].text, &(dmd_text_extent){0});
    }
    *out = (dmd_text_extent){0};
    good = good && find_cases(&self) && find_widest_digit(&self) && find_widest_cases(&self);
    for (const dmd_case *which = self.cases; good && which < self.cases + self.case_count;
         which++) {
        if (!is_optional(&self, which) || which->low <= reading->wanted_high) {
            good = add_extent(&self, text_of(&self, which), out);
        }
    }
    return good;
}

bool dmd_arrange(dmd_diag *diag, dmd_fonts *fonts, const dmd_reading *reading,
                 dmd_arrangement *out) {
    arranger self = {.diag = diag,
                     .fonts = fonts,
                     .arena = reading->arena,
                     .reading = reading,
                     .out = out,
                     .automatic = !out->span.font,
                     .widest = {reading->parts.items, reading->parts.count, .digit = '0'}};
    if (out->style.overflow == DMD_TEXT_PAGES) {
        out->style.overflow = DMD_TEXT_ERROR;
    }
    if (!find_cases(&self) || (out->span.size > 0 && !settle_size(&self)) || !settle_font(&self)) {
        return false;
    }
    drop_unfitting_cases(&self);
    return (self.mixed ? plan_layouts(&self) : plan_cases(&self)) && plan_placeholder(&self);
}
