/* Pictures in a line: each is as tall as its span's font, and is placed and drawn as a glyph. */
#include "base/numbers.h"
#include "text/layout_state.h"

/* The gap after a picture is a pixel for each of this many rows, as the built-in fonts leave. */
#define ROWS_PER_GAP 12

void dmd_shape_picture(dmd_layout_state *state, uint32_t index, dmd_line *line) {
    const dmd_text_picture *picture = dmd_picture_at(&state->text, index);
    const dmd_face_choice *choice = &state->choices[index];
    int32_t ascent = choice->face->ascent * choice->scale;
    int32_t descent = choice->face->descent * choice->scale;
    dmd_box room = state->room;
    if (!picture->fills) {
        room.width = DMD_MAX_POSITION;
        int32_t size = choice->face->key.size * choice->scale;
        room.height = state->style.endless_y ? size : dmd_clamp(room.height, 1, size);
    }
    dmd_box box = picture->measure(picture, room);
    if (picture->fills) {
        ascent = box.height;
        descent = 0;
    }
    box.x = line->advance;
    box.y = (ascent + descent - box.height) / 2 - ascent;
    int32_t gap = (box.height + ROWS_PER_GAP - 1) / ROWS_PER_GAP;
    int32_t advance = dmd_max(box.width + gap + state->style.letter_spacing, 1);
    DMD_ARRAY_ADD(&state->glyphs,
                  (dmd_placed_glyph){
                      .box = box,
                      .scale = 1,
                      .color = state->text.spans[state->text.info[index].span].color,
                      .character = index,
                      .order = (uint32_t)state->glyphs.count,
                      .pen_x = line->advance,
                      .advance = advance,
                  });
    state->advances[index] = advance;
    line->advance = dmd_clamp_position((int64_t)line->advance + advance);
    int32_t below = state->style.vertical ? gap : 0;
    line->ascent = dmd_max(line->ascent, dmd_max(ascent, -box.y));
    line->descent = dmd_max(line->descent, dmd_max(descent, box.y + box.height + below));
}

void dmd_settle_pictures(dmd_layout_state *state, dmd_line *line) {
    int32_t rows = state->room.height;
    for (size_t i = 0; i < state->glyphs.count; i++) {
        if (!dmd_picture_at(&state->text, state->glyphs.items[i].character)) {
            continue;
        }
        dmd_box *box = &state->glyphs.items[i].box;
        dmd_box ink = line->ink;
        if (ink.width > 0 && ink.height <= rows && box->height <= rows) {
            box->y = dmd_clamp(box->y, ink.y + ink.height - rows, ink.y + rows - box->height);
        }
        line->ink = dmd_box_union(ink, *box);
    }
}

bool dmd_draw_pictures(const dmd_layout_state *state, dmd_arena *arena, dmd_placed_glyph *glyphs,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        const dmd_text_picture *picture = dmd_picture_at(&state->text, glyphs[i].character);
        if (!picture) {
            continue;
        }
        dmd_box size = {0, 0, glyphs[i].box.width, glyphs[i].box.height};
        const dmd_text_pixels *pixels = picture->draw(picture, size);
        if (!pixels) {
            return false;
        }
        const dmd_glyph glyph = {.ink = size, .alpha = pixels->alpha, .colors = pixels->colors};
        glyphs[i].glyph = dmd_arena_copy(arena, &glyph, 1, sizeof glyph);
        if (!glyphs[i].glyph) {
            return dmd_out_of_memory(state->fonts->context->diag);
        }
    }
    return true;
}
