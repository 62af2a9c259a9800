/* One line: FriBidi puts its runs in order from the left, and HarfBuzz turns each into glyphs. */
#include "base/numbers.h"
#include "text/arabic.h"
#include "text/layout_state.h"

#include <string.h>

/* Letter spacing would tear the stroke that joins these scripts' letters. */
static const hb_script_t joined_scripts[] = {
    HB_SCRIPT_ARABIC,     HB_SCRIPT_SYRIAC,  HB_SCRIPT_NKO,      HB_SCRIPT_MONGOLIAN,
    HB_SCRIPT_DEVANAGARI, HB_SCRIPT_BENGALI, HB_SCRIPT_GURMUKHI,
};

/* HarfBuzz's output for one run. */
typedef struct {
    const hb_glyph_info_t *infos;
    const hb_glyph_position_t *positions;
    unsigned count;
    dmd_face *face;
    int32_t scale;
} shaped_run;

static dmd_light color_of(const dmd_characters *text, uint32_t index) {
    return text->spans[text->info[index].span].color;
}

static bool changes_color(const dmd_characters *text, uint32_t start, uint32_t end) {
    dmd_light first = color_of(text, start);
    for (uint32_t i = start + 1; i < end && text->span_count > 1; i++) {
        if (memcmp(first.channels, color_of(text, i).channels, sizeof first.channels) != 0) {
            return true;
        }
    }
    return false;
}

static hb_feature_t feature_off(hb_tag_t tag) {
    return (hb_feature_t){tag, 0, HB_FEATURE_GLOBAL_START, HB_FEATURE_GLOBAL_END};
}

/* Each character's cluster is its place in the line. */
static void fill_buffer(const dmd_layout_state *state, const dmd_line *line, uint32_t start,
                        uint32_t end) {
    hb_buffer_t *buffer = state->fonts->buffer;
    for (uint32_t first = start, next = start; first < end; first = ++next) {
        while (next < end && state->choices[next].stand_in.length == 0) {
            next++;
        }
        hb_buffer_add_codepoints(buffer, state->text.codes + line->start,
                                 (int)(line->end - line->start), first - line->start,
                                 (int)(next - first));
        for (uint32_t i = 0; next < end && i < state->choices[next].stand_in.length; i++) {
            hb_buffer_add(buffer, state->choices[next].stand_in.codes[i], next - line->start);
        }
    }
}

/* The language stays unset: HarfBuzz would guess it from the locale, and packs would differ. */
void dmd_shape_run(dmd_layout_state *state, dmd_face *face, const dmd_line *line, uint32_t start,
                   uint32_t end) {
    const dmd_characters *text = &state->text;
    hb_buffer_t *buffer = state->fonts->buffer;
    hb_buffer_clear_contents(buffer);
    hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES |
                                    HB_BUFFER_FLAG_DO_NOT_INSERT_DOTTED_CIRCLE);
    fill_buffer(state, line, start, end);
    hb_buffer_set_script(buffer, text->info[start].script);
    if (text->info[start].script == HB_SCRIPT_ARABIC && !face->file->joins_arabic) {
        dmd_arabic_use_forms(text, line->start, face->file, buffer);
    }
    hb_buffer_set_direction(buffer, FRIBIDI_LEVEL_IS_RTL(text->levels[start]) ? HB_DIRECTION_RTL
                                                                              : HB_DIRECTION_LTR);
    hb_feature_t features[2];
    unsigned count = 0;
    /* Some fonts kern "11", which would make a clock or a column of prices shift. */
    if (state->style.no_kerning || state->choices[start].tabular) {
        features[count++] = feature_off(HB_TAG('k', 'e', 'r', 'n'));
    }
    if (!face->file->emoji &&
        (state->style.letter_spacing != 0 || changes_color(text, start, end))) {
        features[count++] = feature_off(HB_TAG('l', 'i', 'g', 'a'));
    }
    hb_shape(face->shaper, buffer, features, count);
    state->out_of_memory = state->out_of_memory || !hb_buffer_allocation_successful(buffer);
}

static int32_t letter_spacing(const dmd_layout_state *state, uint32_t index) {
    const dmd_character_info *character = &state->text.info[index];
    bool letter = character->category == HB_UNICODE_GENERAL_CATEGORY_OTHER_LETTER ||
                  character->category == HB_UNICODE_GENERAL_CATEGORY_MODIFIER_LETTER;
    for (size_t i = 0; letter && i < DMD_COUNT(joined_scripts); i++) {
        if (character->script == joined_scripts[i]) {
            return 0;
        }
    }
    return state->style.letter_spacing;
}

static int32_t advance_of(const shaped_run *run, unsigned index) {
    return dmd_whole_pixels(run->positions[index].x_advance);
}

/* Pixel fonts draw a mark where it belongs in its letter's cell: reaching back from the cell's end,
 * or forward from its start. HarfBuzz would move it about as it does for outlines. The result is
 * from the pen, which is past the letter if that came first (`passed` is then its advance). */
static int32_t overlay_offset(const shaped_run *run, unsigned index, const dmd_glyph *mark,
                              int32_t passed) {
    int32_t cell = passed;
    for (unsigned i = index + 1;
         cell == 0 && i < run->count && run->infos[i].cluster == run->infos[index].cluster; i++) {
        cell = advance_of(run, i);
    }
    if (mark->advance > 0) {
        return (cell - mark->advance) / 2 - passed;
    }
    return (mark->ink.x < 0 ? cell : 0) - passed;
}

static dmd_box scaled_box(dmd_box ink, int32_t x, int32_t y, int32_t scale, int32_t pen_x) {
    return (dmd_box){dmd_clamp_position(pen_x + ((int64_t)x + ink.x) * scale),
                     dmd_clamp_position(((int64_t)y + ink.y) * scale), ink.width * scale,
                     ink.height * scale};
}

/* Returns the glyph's advance in the font's own pixels. */
static int32_t add_glyph(dmd_layout_state *state, const shaped_run *run, unsigned index,
                         int32_t passed, dmd_line *line) {
    const dmd_glyph *glyph = dmd_face_glyph(run->face, run->infos[index].codepoint);
    uint32_t character = line->start + run->infos[index].cluster;
    int32_t advance = advance_of(run, index);
    bool overlaid = advance == 0 && run->face->file->overlaid_marks;
    int32_t x = overlaid ? overlay_offset(run, index, glyph, passed)
                         : dmd_whole_pixels(run->positions[index].x_offset);
    int32_t y = overlaid ? 0 : -dmd_whole_pixels(run->positions[index].y_offset);
    dmd_placed_glyph placed = {
        .glyph = glyph,
        .box = scaled_box(glyph->ink, x, y, run->scale, line->advance),
        .scale = run->scale,
        .color = color_of(&state->text, character),
        .character = character,
        .order = (uint32_t)state->glyphs.count,
        .pen_x = line->advance,
        .advance = dmd_clamp_position((int64_t)advance * run->scale),
    };
    bool last =
        index + 1 == run->count || run->infos[index + 1].cluster != run->infos[index].cluster;
    bool spelt_out = state->choices[character].stand_in.length > 1;
    if ((last || spelt_out) && (advance != 0 || passed != 0)) {
        placed.advance = dmd_max(placed.advance + letter_spacing(state, character),
                                 1 - state->advances[character]);
    }
    line->ink = dmd_box_union(line->ink, placed.box);
    /* The large built-ins fill their line with capitals, and it grows for an accent or a tail. */
    if (!run->face->file->path && placed.box.width > 0) {
        line->ascent = dmd_max(line->ascent, -placed.box.y);
        line->descent = dmd_max(line->descent, placed.box.y + placed.box.height);
    }
    if (state->choices[character].tabular) {
        line->ink =
            dmd_box_union(line->ink, scaled_box(run->face->digits, x, y, run->scale, placed.pen_x));
    }
    line->advance = dmd_clamp_position((int64_t)line->advance + placed.advance);
    state->advances[character] =
        dmd_clamp_position((int64_t)state->advances[character] + placed.advance);
    DMD_ARRAY_ADD(&state->glyphs, placed);
    return advance;
}

static void include_face(dmd_line *line, const dmd_face_choice *choice) {
    line->ascent = dmd_max(line->ascent, choice->face->ascent * choice->scale);
    line->descent = dmd_max(line->descent, choice->face->descent * choice->scale);
}

/* HarfBuzz shares a pair from an old 'kern' table between both glyphs, and halves round badly. This
 * moves no glyph, and leaves each pair whole in the first one's advance. */
static const hb_glyph_position_t *gather_kerning(hb_buffer_t *buffer) {
    unsigned count = 0;
    hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(buffer, &count);
    for (unsigned i = 1; i < count; i++) {
        if (positions[i - 1].x_advance != 0 && positions[i].x_advance != 0) {
            positions[i - 1].x_advance += positions[i].x_offset;
            positions[i].x_advance -= positions[i].x_offset;
            positions[i].x_offset = 0;
        }
    }
    return positions;
}

static void add_run(dmd_layout_state *state, uint32_t start, uint32_t end, dmd_line *line) {
    if (dmd_picture_at(&state->text, start)) {
        dmd_shape_picture(state, start, line);
        return;
    }
    const dmd_face_choice *choice = &state->choices[start];
    dmd_shape_run(state, choice->face, line, start, end);
    shaped_run run = {.face = choice->face, .scale = choice->scale};
    run.infos = hb_buffer_get_glyph_infos(state->fonts->buffer, &run.count);
    run.positions = gather_kerning(state->fonts->buffer);
    int32_t passed = 0;
    for (unsigned i = 0; i < run.count; i++) {
        if (i > 0 && run.infos[i].cluster != run.infos[i - 1].cluster) {
            passed = 0;
        }
        int32_t advance = add_glyph(state, &run, i, passed, line);
        passed = advance != 0 ? advance : passed;
    }
    include_face(line, choice);
}

static bool same_run(const dmd_layout_state *state, uint32_t a, uint32_t b) {
    return (a == b + 1 || b == a + 1) && !dmd_picture_at(&state->text, a) &&
           !dmd_picture_at(&state->text, b) && state->text.levels[a] == state->text.levels[b] &&
           state->text.info[a].script == state->text.info[b].script &&
           state->choices[a].face == state->choices[b].face &&
           state->choices[a].scale == state->choices[b].scale &&
           state->choices[a].tabular == state->choices[b].tabular;
}

static void add_runs(dmd_layout_state *state, dmd_line *line) {
    const dmd_characters *text = &state->text;
    FriBidiStrIndex length = (FriBidiStrIndex)(line->end - line->start);
    FriBidiStrIndex *order = state->line_order;
    for (FriBidiStrIndex i = 0; i < length; i++) {
        order[i] = (FriBidiStrIndex)line->start + i;
        state->line_levels[i] = text->levels[order[i]];
        state->advances[order[i]] = 0;
    }
    if (fribidi_reorder_line(0, text->types + line->start, length, 0,
                             text->info[line->start].paragraph, state->line_levels, NULL,
                             order) == 0) {
        state->out_of_memory = true;
        return;
    }
    for (FriBidiStrIndex first = 0, last = 0; first < length; first = ++last) {
        while (last + 1 < length &&
               same_run(state, (uint32_t)order[last], (uint32_t)order[last + 1])) {
            last++;
        }
        add_run(state, (uint32_t)dmd_min(order[first], order[last]),
                (uint32_t)dmd_max(order[first], order[last]) + 1, line);
    }
}

/* The gap beside a first or last letter does not count, but a space that the user put there does.
 */
static void measure_ends(const dmd_layout_state *state, dmd_line *line) {
    const dmd_placed_glyph *glyphs = state->glyphs.items;
    size_t count = state->glyphs.count;
    if (line->ink.width == 0 || count == 0) {
        line->right = dmd_max(line->advance, 0);
        return;
    }
    line->left = line->ink.x;
    line->right = line->ink.x + line->ink.width;
    if (glyphs[0].box.width == 0) {
        line->left = dmd_min(line->left, 0);
    }
    if (glyphs[count - 1].box.width == 0) {
        line->right = dmd_max(line->right, line->advance);
    }
}

dmd_line dmd_shape_line(dmd_layout_state *state, uint32_t start, uint32_t end, bool hyphenated) {
    dmd_line line = {.start = start, .end = end, .hyphenated = hyphenated};
    uint32_t count = state->text.count;
    state->glyphs.count = 0;
    if (start == end) {
        if (count > 0) {
            include_face(&line, &state->choices[start < count ? start : count - 1]);
        }
        return line;
    }
    uint32_t last_code = state->text.codes[end - 1];
    state->text.codes[end - 1] = hyphenated ? '-' : last_code;
    add_runs(state, &line);
    state->text.codes[end - 1] = last_code;
    dmd_settle_pictures(state, &line);
    measure_ends(state, &line);
    return line;
}
