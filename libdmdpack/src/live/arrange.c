/* Settles a reading's font, lays its cases out as text, and turns what lies where into marks. */
#include "live/arrange.h"

#include "base/numbers.h"
#include "live/sample.h"

#include <stdlib.h>
#include <string.h>

/* "%A %-d %B %-I:%M %p" has 1,008. */
#define MOST_LAYOUTS 8192

typedef struct {
    dmd_diag *diag;
    dmd_fonts *fonts;
    dmd_arena *arena;
    const dmd_reading *reading;
    dmd_arrangement *out;
    bool automatic;
    dmd_case *cases;
    size_t case_count;
    bool mixed;        /* it has more than one source */
    dmd_sample widest; /* each source at its widest case */
    size_t layout;     /* in hand */
    dmd_buffer marks;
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
        return dmd_out_of_memory(self->diag);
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

static dmd_sample sample_of(const arranger *self, const dmd_case *which) {
    dmd_sample sample = self->widest;
    sample.values[which->source] = which->low;
    return sample;
}

static bool lay_out(const arranger *self, const char *text, const dmd_font *font,
                    dmd_text_style style, dmd_text *out) {
    dmd_text_span span = self->out->span;
    span.text = text;
    span.font = font;
    if (!text) {
        dmd_out_of_memory(self->diag);
        return false;
    }
    return dmd_text_layout(self->fonts, self->arena, &span, 1, &style, out);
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
        dmd_sample sample = sample_of(self, which);
        dmd_text line;
        if (!measure_line(self, dmd_sample_text(&sample, which->source, self->arena), &line)) {
            return false;
        }
        /* A space that pads a number is narrower than the digit that it stands for, or the same. */
        if (line.blocks->period_x >= widths[which->source] && !is_optional(self, which)) {
            widths[which->source] = line.blocks->period_x;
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
    dmd_sample sample = sample_of(self, which);
    const char *text = dmd_sample_text(&sample, DMD_SOURCE_ZERO, self->arena);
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
        dmd_sample sample = sample_of(self, which);
        const char *text = dmd_sample_text(&sample, DMD_SOURCE_ZERO, self->arena);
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

static dmd_spot *place_sample(const arranger *self, const dmd_sample *sample) {
    dmd_text laid;
    dmd_text_style style = self->out->style;
    style.overflow = DMD_TEXT_CLIP;
    if (!lay_out(self, dmd_sample_text(sample, DMD_SOURCE_ZERO, self->arena), self->out->span.font,
                 style, &laid)) {
        return NULL;
    }
    dmd_spot *spots = dmd_sample_spots(sample, laid.blocks, self->arena);
    if (!spots) {
        dmd_out_of_memory(self->diag);
    }
    return spots;
}

static void add_pieces(const arranger *self, const dmd_spot *spots, size_t part,
                       dmd_buffer *pieces) {
    for (size_t i = 0; i < spots[part].count; i++) {
        dmd_piece piece = spots[part].pieces[i];
        if (self->widest.parts[part].kind == DMD_PART_DIGIT) {
            piece.text = self->widest.parts[part].text;
            piece.radix = self->widest.parts[part].modulus;
        }
        dmd_buffer_append(pieces, &piece, sizeof piece);
    }
}

static void add_mark(arranger *self, const dmd_case *which, const dmd_part *like,
                     dmd_buffer *pieces) {
    dmd_mark mark = {like->kind,    which->source, which->low, which->high,
                     like->divisor, like->modulus, NULL,       pieces->size / sizeof(dmd_piece),
                     self->layout};
    /* The forks pick the case. A digit keeps its own range, or it would roll at each new case. */
    if (which->source >= DMD_FIRST_WHEEL) {
        mark.source = self->reading->wheels[which->source - DMD_FIRST_WHEEL].source;
        mark.low = 0;
        mark.high = INT32_MAX;
    } else if (self->out->fork_count > 0 && like->kind == DMD_PART_DIGIT) {
        mark.low = like->low;
        mark.high = like->high;
    }
    mark.pieces = dmd_buffer_give(pieces, self->arena);
    if (mark.pieces && mark.piece_count > 0) {
        dmd_buffer_append(&self->marks, &mark, sizeof mark);
    }
}

static void mark_digits(arranger *self, const dmd_case *which, const dmd_spot *spots) {
    dmd_buffer pieces = {0};
    dmd_part number = {0};
    for (size_t i = 0; i < self->widest.part_count; i++) {
        const dmd_part *part = &self->widest.parts[i];
        if (part->source != which->source || part->kind != DMD_PART_DIGIT || spots[i].count == 0) {
            continue;
        }
        if (self->out->in_pairs && pieces.size == sizeof(dmd_piece) &&
            number.divisor == (uint64_t)part->divisor * part->modulus) {
            number.divisor = part->divisor;
            number.modulus *= part->modulus;
        } else {
            add_mark(self, which, &number, &pieces);
            number = *part;
        }
        add_pieces(self, spots, i, &pieces);
    }
    add_mark(self, which, &number, &pieces);
}

/* All the text of a case is one mark, and so is all that blinks: each costs the player a seek. */
static void mark_together(arranger *self, const dmd_case *which, const dmd_spot *spots,
                          dmd_part_kind kind) {
    const dmd_part like = {.kind = kind, .divisor = 1, .modulus = kind == DMD_PART_BLINK ? 2 : 1};
    dmd_buffer pieces = {0};
    for (size_t i = 0; i < self->widest.part_count; i++) {
        if (self->widest.parts[i].source == which->source && self->widest.parts[i].kind == kind) {
            add_pieces(self, spots, i, &pieces);
        }
    }
    add_mark(self, which, &like, &pieces);
}

/* Marks the parts of those cases, from `first` up to `end`, that the sample is in. */
static bool mark_sample(arranger *self, const dmd_sample *sample, const dmd_case *first,
                        const dmd_case *end) {
    const dmd_spot *spots = place_sample(self, sample);
    for (const dmd_case *which = first; spots && which < end; which++) {
        if (sample->values[which->source] == which->low) {
            mark_together(self, which, spots, DMD_PART_TEXT);
            mark_digits(self, which, spots);
            mark_together(self, which, spots, DMD_PART_BLINK);
        }
    }
    return spots != NULL;
}

static bool mark_cases(arranger *self) {
    bool good = true;
    for (const dmd_case *which = self->cases; good && which < self->cases + self->case_count;
         which++) {
        dmd_sample sample = sample_of(self, which);
        good = mark_sample(self, &sample, which, which + 1);
    }
    return good;
}

/* A source with one case needs no fork, unless it can leave that case and take the others' parts
 * with it, as a countdown can. Returns the number of layouts. */
static uint64_t find_forks(const arranger *self) {
    const dmd_case *end = self->cases + self->case_count;
    uint64_t layouts = 1;
    for (const dmd_case *first = self->cases, *next = first; first < end; first = next) {
        while (next < end && next->source == first->source) {
            next++;
        }
        if (next - first > 1 || first->source < DMD_SOURCE_HALF_SECONDS) {
            self->out->forks[self->out->fork_count++] = (dmd_fork){first, (size_t)(next - first)};
            layouts *= (uint64_t)(next - first);
        }
    }
    return layouts;
}

static bool mark_layouts(arranger *self) {
    const dmd_arrangement *out = self->out;
    uint64_t layouts = find_forks(self);
    if (layouts > MOST_LAYOUTS) {
        dmd_error(self->diag, out->span.place,
                  "this format has too many parts that change their width");
        dmd_hint(self->diag, "share it between two zones, or let its numbers keep their zeros");
        return false;
    }
    bool good = true;
    for (; good && self->layout < layouts; self->layout++) {
        dmd_sample sample = self->widest;
        size_t rest = self->layout;
        for (size_t i = out->fork_count; i-- > 0; rest /= out->forks[i].count) {
            const dmd_case *which = &out->forks[i].cases[rest % out->forks[i].count];
            sample.values[which->source] = which->low;
        }
        good = mark_sample(self, &sample, self->cases, self->cases + self->case_count);
    }
    self->layout = out->fork_count > 0 ? self->layout : 0;
    return good;
}

static bool mark_blank(arranger *self) {
    const dmd_reading *reading = self->reading;
    const dmd_part text = {.divisor = 1, .modulus = 1, .text = dmd_buffer_text(&reading->blank)};
    const dmd_spot *spot = place_sample(self, &(dmd_sample){.parts = &text, .part_count = 1});
    if (!spot) {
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
    dmd_mark mark = {DMD_PART_TEXT, reading->source, DMD_UNKNOWN, reading->low - 1, 1, 1,
                     spot->pieces,  spot->count,     self->layout};
    dmd_buffer_append(&self->marks, &mark, sizeof mark);
    /* The time and the date never leave their ranges. */
    if (reading->source < DMD_SOURCE_HALF_SECONDS) {
        mark.low = high + 1;
        mark.high = INT32_MAX;
        dmd_buffer_append(&self->marks, &mark, sizeof mark);
    }
    return true;
}

bool dmd_arrange(dmd_diag *diag, dmd_fonts *fonts, const dmd_reading *reading,
                 dmd_arrangement *out) {
    arranger self = {.diag = diag,
                     .fonts = fonts,
                     .arena = reading->arena,
                     .reading = reading,
                     .out = out,
                     .automatic = !out->span.font,
                     .widest.digit = '0'};
    self.widest.parts = dmd_reading_parts(reading, &self.widest.part_count);
    if (out->style.overflow == DMD_TEXT_PAGES) {
        out->style.overflow = DMD_TEXT_ERROR;
    }
    if (!find_cases(&self) || !settle_font(&self)) {
        return false;
    }
    drop_unfitting_cases(&self);
    bool good = (self.mixed ? mark_layouts(&self) : mark_cases(&self)) && mark_blank(&self);
    out->mark_count = self.marks.size / sizeof(dmd_mark);
    out->marks = dmd_buffer_give(&self.marks, self.arena);
    return good && (!dmd_arena_exhausted(self.arena) || dmd_out_of_memory(diag));
}
