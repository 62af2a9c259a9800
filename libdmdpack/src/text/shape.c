/* One line: FriBidi puts its runs in order from the left, and HarfBuzz turns each into glyphs. */
#include "base/numbers.h"
#include "text/arabic.h"
#include "text/setter.h"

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

static dmd_light color_of(const dmd_passage *passage, uint32_t index) {
    return passage->spans[passage->characters[index].span].color;
}

static bool changes_color(const dmd_passage *passage, uint32_t start, uint32_t end) {
    dmd_light first = color_of(passage, start);
    for (uint32_t i = start + 1; i < end && passage->span_count > 1; i++) {
        if (memcmp(first.channels, color_of(passage, i).channels, sizeof first.channels) != 0) {
            return true;
        }
    }
    return false;
}

static hb_feature_t feature_off(hb_tag_t tag) {
    return (hb_feature_t){tag, 0, HB_FEATURE_GLOBAL_START, HB_FEATURE_GLOBAL_END};
}

/* The language stays unset: HarfBuzz would guess it from the locale, and packs would differ. */
void dmd_shape_run(dmd_setter *setter, dmd_face *face, const dmd_line *line, uint32_t start,
                   uint32_t end) {
    const dmd_passage *passage = &setter->passage;
    hb_buffer_t *buffer = setter->fonts->buffer;
    hb_buffer_clear_contents(buffer);
    hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES |
                                    HB_BUFFER_FLAG_DO_NOT_INSERT_DOTTED_CIRCLE);
    hb_buffer_add_codepoints(buffer, passage->codes + line->start, (int)(line->end - line->start),
                             start - line->start, (int)(end - start));
    hb_buffer_set_script(buffer, passage->characters[start].script);
    if (passage->characters[start].script == HB_SCRIPT_ARABIC && !face->file->joins_arabic) {
        dmd_arabic_use_forms(passage, start, face->file, buffer);
    }
    hb_buffer_set_direction(
        buffer, FRIBIDI_LEVEL_IS_RTL(passage->levels[start]) ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_feature_t features[2];
    unsigned count = 0;
    /* Some fonts kern "11", which would make a clock or a column of prices shift. */
    if (setter->style.no_kerning || setter->choices[start].tabular) {
        features[count++] = feature_off(HB_TAG('k', 'e', 'r', 'n'));
    }
    if (setter->style.letter_spacing != 0 || changes_color(passage, start, end)) {
        features[count++] = feature_off(HB_TAG('l', 'i', 'g', 'a'));
    }
    hb_shape(face->shaper, buffer, features, count);
    setter->failed = setter->failed || !hb_buffer_allocation_successful(buffer);
}

static int32_t letter_spacing(const dmd_setter *setter, uint32_t index) {
    const dmd_character *character = &setter->passage.characters[index];
    bool letter = character->category == HB_UNICODE_GENERAL_CATEGORY_OTHER_LETTER ||
                  character->category == HB_UNICODE_GENERAL_CATEGORY_MODIFIER_LETTER;
    for (size_t i = 0; letter && i < DMD_COUNT(joined_scripts); i++) {
        if (character->script == joined_scripts[i]) {
            return 0;
        }
    }
    return setter->style.letter_spacing;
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
    return (dmd_box){dmd_not_far(pen_x + ((int64_t)x + ink.x) * scale),
                     dmd_not_far(((int64_t)y + ink.y) * scale), ink.width * scale,
                     ink.height * scale};
}

/* Returns the glyph's advance in the font's own pixels. */
static int32_t add_glyph(dmd_setter *setter, const shaped_run *run, unsigned index, int32_t passed,
                         dmd_line *line) {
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
        .color = color_of(&setter->passage, character),
        .character = character,
        .order = (uint32_t)(setter->glyphs.size / sizeof placed),
        .pen_x = line->advance,
        .advance = dmd_not_far((int64_t)advance * run->scale),
    };
    bool last =
        index + 1 == run->count || run->infos[index + 1].cluster != run->infos[index].cluster;
    if (last && (advance != 0 || passed != 0)) {
        placed.advance = dmd_max(placed.advance + letter_spacing(setter, character),
                                 1 - setter->advances[character]);
    }
    line->ink = dmd_box_union(line->ink, placed.box);
    if (setter->choices[character].tabular) {
        line->ink =
            dmd_box_union(line->ink, scaled_box(run->face->digits, x, y, run->scale, placed.pen_x));
    }
    line->advance = dmd_not_far((int64_t)line->advance + placed.advance);
    setter->advances[character] =
        dmd_not_far((int64_t)setter->advances[character] + placed.advance);
    dmd_buffer_append(&setter->glyphs, &placed, sizeof placed);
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

static void add_run(dmd_setter *setter, uint32_t start, uint32_t end, dmd_line *line) {
    const dmd_face_choice *choice = &setter->choices[start];
    dmd_shape_run(setter, choice->face, line, start, end);
    shaped_run run = {.face = choice->face, .scale = choice->scale};
    run.infos = hb_buffer_get_glyph_infos(setter->fonts->buffer, &run.count);
    run.positions = gather_kerning(setter->fonts->buffer);
    int32_t passed = 0;
    for (unsigned i = 0; i < run.count; i++) {
        if (i > 0 && run.infos[i].cluster != run.infos[i - 1].cluster) {
            passed = 0;
        }
        int32_t advance = add_glyph(setter, &run, i, passed, line);
        passed = advance != 0 ? advance : passed;
    }
    include_face(line, choice);
}

static bool same_run(const dmd_setter *setter, uint32_t a, uint32_t b) {
    return (a == b + 1 || b == a + 1) && setter->passage.levels[a] == setter->passage.levels[b] &&
           setter->passage.characters[a].script == setter->passage.characters[b].script &&
           setter->choices[a].face == setter->choices[b].face &&
           setter->choices[a].scale == setter->choices[b].scale &&
           setter->choices[a].tabular == setter->choices[b].tabular;
}

static void add_runs(dmd_setter *setter, dmd_line *line) {
    const dmd_passage *passage = &setter->passage;
    FriBidiStrIndex length = (FriBidiStrIndex)(line->end - line->start);
    FriBidiStrIndex *order = setter->line_order;
    for (FriBidiStrIndex i = 0; i < length; i++) {
        order[i] = (FriBidiStrIndex)line->start + i;
        setter->line_levels[i] = passage->levels[order[i]];
        setter->advances[order[i]] = 0;
    }
    if (fribidi_reorder_line(0, passage->types + line->start, length, 0,
                             passage->characters[line->start].paragraph, setter->line_levels, NULL,
                             order) == 0) {
        setter->failed = true;
        return;
    }
    for (FriBidiStrIndex first = 0, last = 0; first < length; first = ++last) {
        while (last + 1 < length &&
               same_run(setter, (uint32_t)order[last], (uint32_t)order[last + 1])) {
            last++;
        }
        add_run(setter, (uint32_t)dmd_min(order[first], order[last]),
                (uint32_t)dmd_max(order[first], order[last]) + 1, line);
    }
}

/* The gap beside a first or last letter does not count, but a space that the user put there does.
 */
static void measure_ends(const dmd_setter *setter, dmd_line *line) {
    const dmd_placed_glyph *glyphs = (const void *)setter->glyphs.bytes;
    size_t count = setter->glyphs.size / sizeof *glyphs;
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

dmd_line dmd_shape_line(dmd_setter *setter, uint32_t start, uint32_t end, bool hyphenated) {
    dmd_line line = {.start = start, .end = end, .hyphenated = hyphenated};
    uint32_t count = setter->passage.count;
    setter->glyphs.size = 0;
    if (start == end) {
        if (count > 0) {
            include_face(&line, &setter->choices[start < count ? start : count - 1]);
        }
        return line;
    }
    uint32_t last_code = setter->passage.codes[end - 1];
    setter->passage.codes[end - 1] = hyphenated ? '-' : last_code;
    add_runs(setter, &line);
    setter->passage.codes[end - 1] = last_code;
    measure_ends(setter, &line);
    return line;
}
