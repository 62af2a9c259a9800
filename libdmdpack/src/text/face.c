/* A font file at one size: its glyphs as trimmed bitmaps, and HarfBuzz's view of them. */
#include "base/limits.h"
#include "base/numbers.h"
#include "text/library.h"

#include FT_BITMAP_H
#include FT_COLOR_H
#include FT_OUTLINE_H
#include FT_SIZES_H
#include <hb-ot.h>
#include <stdlib.h>

/* Eight ems at the largest size; only a damaged font has more. */
#define MAX_GLYPH_SIDE (8 * DMD_MAX_FONT_SIZE)

/* The size of the bitmaps in the common emoji fonts. */
#define EMOJI_SOURCE_SIZE 128
/* A space that the font does not give is this part of the em. */
#define SPACE_DIVISOR 4

static const dmd_glyph no_glyph = {0};

static uint8_t alpha_at(const FT_Bitmap *grey, bool mono, int32_t x, int32_t y) {
    int level = grey->buffer[(ptrdiff_t)y * grey->pitch + x];
    int alpha = level * DMD_OPAQUE / dmd_max(grey->num_grays - 1, 1);
    if (mono) {
        return alpha > DMD_OPAQUE / 2 ? DMD_OPAQUE : 0;
    }
    return (uint8_t)alpha;
}

/* The ink of `glyph` comes with the corner of `grey`. */
static bool keep_ink(dmd_face *face, const FT_Bitmap *grey, dmd_glyph *glyph) {
    dmd_box ink = {0};
    for (int32_t y = 0; y < (int32_t)grey->rows; y++) {
        for (int32_t x = 0; x < (int32_t)grey->width; x++) {
            if (alpha_at(grey, face->key.mono, x, y) != 0) {
                ink = dmd_box_union(ink, (dmd_box){x, y, 1, 1});
            }
        }
    }
    size_t bytes = (size_t)ink.width * (size_t)ink.height;
    uint8_t *alpha = dmd_arena_alloc(face->fonts->context->arena, bytes, 1);
    if (!alpha) {
        return false;
    }
    face->fonts->glyph_bytes += bytes;
    glyph->ink = (dmd_box){glyph->ink.x + ink.x, glyph->ink.y + ink.y, ink.width, ink.height};
    glyph->alpha = alpha;
    for (int32_t y = 0; y < ink.height; y++) {
        for (int32_t x = 0; x < ink.width; x++) {
            *alpha++ = alpha_at(grey, face->key.mono, ink.x + x, ink.y + y);
        }
    }
    return true;
}

static bool within(FT_Pos value, FT_Pos limit) {
    return value >= -limit && value <= limit;
}

static bool render(FT_Size size, uint32_t index, FT_Int32 flags) {
    if (FT_Activate_Size(size) != 0 || FT_Load_Glyph(size->face, index, flags) != 0) {
        return false;
    }
    FT_GlyphSlot slot = size->face->glyph;
    const FT_Pos limit = (FT_Pos)MAX_GLYPH_SIDE * DMD_SUBPIXELS;
    return within(slot->metrics.width, limit) && within(slot->metrics.height, limit) &&
           within(slot->metrics.horiBearingX, limit) && within(slot->metrics.horiBearingY, limit) &&
           within(slot->advance.x, limit) && FT_Render_Glyph(slot, FT_LOAD_TARGET_MODE(flags)) == 0;
}

static bool make_plain_glyph(dmd_face *face, uint32_t index, dmd_glyph *glyph) {
    FT_GlyphSlot slot = face->file->freetype->glyph;
    FT_Int32 flags = face->key.mono ? FT_LOAD_TARGET_MONO : FT_LOAD_TARGET_NORMAL;
    if (face->file->grid_size > 0 && face->key.size % face->file->grid_size == 0) {
        flags |= FT_LOAD_NO_HINTING; /* hints could only move it off its own grid */
    }
    FT_Bitmap grey;
    FT_Bitmap_Init(&grey);
    bool made = render(face->metrics, index, flags) &&
                FT_Bitmap_Convert(face->fonts->freetype, &slot->bitmap, &grey, 1) == 0 &&
                keep_ink(face, &grey, glyph);
    FT_Bitmap_Done(face->fonts->freetype, &grey);
    glyph->ink.x += slot->bitmap_left;
    glyph->ink.y -= slot->bitmap_top;
    glyph->advance = made ? dmd_whole_pixels(slot->advance.x) : 0;
    return made;
}

static bool make_segment_glyph(dmd_face *face, uint32_t index, dmd_glyph *glyph) {
    FT_Bitmap bitmap;
    bool made = dmd_segments_draw(face, index, &bitmap, glyph) && keep_ink(face, &bitmap, glyph);
    free(bitmap.buffer);
    return made;
}

static bool make_emoji_glyph(dmd_face *face, uint32_t index, dmd_glyph *glyph) {
    FT_Face freetype = face->file->freetype;
    const FT_Bitmap *bitmap = &freetype->glyph->bitmap;
    bool rendered = render(face->emoji_metrics, index, FT_LOAD_COLOR | FT_LOAD_NO_HINTING);
    if (rendered && bitmap->pixel_mode == FT_PIXEL_MODE_BGRA && bitmap->buffer) {
        return bitmap->width <= MAX_GLYPH_SIDE && bitmap->rows <= MAX_GLYPH_SIDE &&
               dmd_emoji_make(face, bitmap, face->emoji_metrics->metrics.y_ppem, glyph);
    }
    if (FT_IS_SCALABLE(freetype)) {
        return make_plain_glyph(face, index, glyph);
    }
    /* Its space is as wide as an emoji, and may have no bitmap at all. */
    glyph->advance = dmd_max(face->key.size / SPACE_DIVISOR, 1);
    return rendered || index == dmd_font_file_glyph(face->file, ' ');
}

/* A thin outline may lose all its pixels at a small size, and is no placeholder for that. The glyph
 * must be the one last loaded. */
static bool has_area(FT_Face freetype, uint32_t index) {
    return freetype->glyph->outline.n_points > 0 &&
           FT_Load_Glyph(freetype, index, FT_LOAD_NO_SCALE) == 0 &&
           FT_Outline_Get_Orientation(&freetype->glyph->outline) != FT_ORIENTATION_NONE;
}

static const dmd_glyph *make_glyph(dmd_face *face, uint32_t index) {
    dmd_glyph *glyph = dmd_arena_alloc(face->fonts->context->arena, 1, sizeof *glyph);
    if (!glyph || !(face->file->emoji      ? make_emoji_glyph
                    : face->file->segments ? make_segment_glyph
                                           : make_plain_glyph)(face, index, glyph)) {
        return NULL;
    }
    glyph->blank = glyph->ink.width == 0 && !has_area(face->file->freetype, index);
    return glyph;
}

const dmd_glyph *dmd_face_glyph(dmd_face *face, uint32_t index) {
    bool exists = index < (uint32_t)face->file->freetype->num_glyphs;
    if (index == 0) {
        return &no_glyph; /* the sign for a missing glyph, which is reported and never drawn */
    }
    if (exists && !face->glyphs[index]) {
        if (face->fonts->glyph_bytes > (size_t)DMD_MAX_ASSET_BYTES) {
            face->error = "needs more than the limit of 256 MiB for its glyphs at this size";
            return &no_glyph;
        }
        face->glyphs[index] = make_glyph(face, index);
    }
    if (!exists || !face->glyphs[index]) {
        face->error = "is damaged: one of its glyphs cannot be drawn";
        return &no_glyph;
    }
    return face->glyphs[index];
}

static hb_bool_t nominal_glyph(hb_font_t *font, void *face, hb_codepoint_t code,
                               hb_codepoint_t *index, void *unused) {
    (void)font;
    (void)unused;
    const dmd_face *own = face;
    bool may_be_short =
        own->key.short_capitals && DMD_SHORT_CAPITALS + code < DMD_SHORT_CAPITALS_END;
    *index = may_be_short ? dmd_font_file_glyph(own->file, DMD_SHORT_CAPITALS + code) : 0;
    *index = *index != 0 ? *index : dmd_font_file_glyph(own->file, code);
    return *index != 0;
}

static hb_bool_t variant_glyph(hb_font_t *font, void *face, hb_codepoint_t code,
                               hb_codepoint_t selector, hb_codepoint_t *index, void *unused) {
    (void)font;
    (void)unused;
    *index = FT_Face_GetCharVariantIndex(((dmd_face *)face)->file->freetype, code, selector);
    return *index != 0;
}

static hb_position_t glyph_advance(hb_font_t *font, void *face, hb_codepoint_t index,
                                   void *unused) {
    (void)font;
    (void)unused;
    /* The only missing glyph that is laid out is a space. */
    int32_t space = dmd_max(((dmd_face *)face)->key.size / SPACE_DIVISOR, 1);
    return (index == 0 ? space : dmd_face_glyph(face, index)->advance) * DMD_SUBPIXELS;
}

static hb_bool_t glyph_extents(hb_font_t *font, void *face, hb_codepoint_t index,
                               hb_glyph_extents_t *extents, void *unused) {
    (void)font;
    (void)unused;
    dmd_box ink = dmd_face_glyph(face, index)->ink;
    *extents = (hb_glyph_extents_t){ink.x * DMD_SUBPIXELS, -ink.y * DMD_SUBPIXELS,
                                    ink.width * DMD_SUBPIXELS, -ink.height * DMD_SUBPIXELS};
    return true;
}

/* HarfBuzz must see the hinted, whole-pixel glyphs that will be drawn, in bitmap fonts too. */
hb_font_funcs_t *dmd_face_callbacks(void) {
    hb_font_funcs_t *callbacks = hb_font_funcs_create();
    hb_font_funcs_set_nominal_glyph_func(callbacks, nominal_glyph, NULL, NULL);
    hb_font_funcs_set_variation_glyph_func(callbacks, variant_glyph, NULL, NULL);
    hb_font_funcs_set_glyph_h_advance_func(callbacks, glyph_advance, NULL, NULL);
    hb_font_funcs_set_glyph_extents_func(callbacks, glyph_extents, NULL, NULL);
    return callbacks;
}

static dmd_box measure_digits(dmd_face *face) {
    dmd_box ink = {0};
    int32_t advance = dmd_face_glyph(face, dmd_font_file_glyph(face->file, '0'))->advance;
    for (uint32_t digit = '0'; digit <= '9'; digit++) {
        const dmd_glyph *glyph = dmd_face_glyph(face, dmd_font_file_glyph(face->file, digit));
        if (glyph->advance != advance) {
            return (dmd_box){0};
        }
        ink = dmd_box_union(ink, glyph->ink);
    }
    return ink;
}

static bool select_size(dmd_face *face) {
    if (face->file->segments) {
        face->descent = dmd_segments_descent(face->key.size);
        face->ascent = face->key.size - face->descent;
        return true;
    }
    FT_Face freetype = face->file->freetype;
    if (FT_New_Size(freetype, &face->metrics) != 0 || FT_Activate_Size(face->metrics) != 0) {
        return false;
    }
    FT_Error error = FT_IS_SCALABLE(freetype)
                         ? FT_Set_Pixel_Sizes(freetype, 0, (FT_UInt)face->key.size)
                         : FT_Select_Size(freetype, dmd_strike_find(face->file, face->key.size));
    const FT_Size_Metrics *metrics = &face->metrics->metrics;
    face->ascent = dmd_clamp(dmd_whole_pixels(metrics->ascender), 0, MAX_GLYPH_SIDE);
    face->descent = dmd_clamp(-dmd_whole_pixels(metrics->descender), 0, MAX_GLYPH_SIDE);
    if (face->ascent + face->descent == 0) {
        face->ascent = face->key.size; /* some converted bitmap fonts leave both out */
    }
    return error == 0;
}

static bool select_emoji_size(dmd_face *face) {
    FT_Face freetype = face->file->freetype;
    bool scalable = FT_IS_SCALABLE(freetype);
    if ((scalable && !select_size(face)) || FT_New_Size(freetype, &face->emoji_metrics) != 0 ||
        FT_Activate_Size(face->emoji_metrics) != 0) {
        return false;
    }
    face->descent = face->key.descent;
    face->ascent = face->key.size - face->descent;
    if (scalable) {
        FT_Palette_Set_Foreground_Color(freetype,
                                        (FT_Color){DMD_OPAQUE, DMD_OPAQUE, DMD_OPAQUE, DMD_OPAQUE});
        return FT_Set_Pixel_Sizes(freetype, 0,
                                  (FT_UInt)dmd_max(face->key.size, EMOJI_SOURCE_SIZE)) == 0;
    }
    int largest = 0;
    for (int strike = 1; strike < freetype->num_fixed_sizes; strike++) {
        if (dmd_strike_size(face->file, strike) > dmd_strike_size(face->file, largest)) {
            largest = strike;
        }
    }
    return FT_Select_Size(freetype, largest) == 0;
}

static bool same_key(const dmd_face_key *a, const dmd_face_key *b) {
    return a->size == b->size && a->mono == b->mono && a->short_capitals == b->short_capitals &&
           a->emoji == b->emoji && a->descent == b->descent && a->curve.kind == b->curve.kind &&
           a->curve.exponent == b->curve.exponent;
}

dmd_face *dmd_face_get(dmd_fonts *fonts, dmd_font_file *file, dmd_face_key key, dmd_place place) {
    for (dmd_face *face = file->faces; face; face = face->next) {
        if (same_key(&face->key, &key)) {
            return face;
        }
    }
    dmd_arena *arena = fonts->context->arena;
    dmd_face *face = dmd_arena_alloc(arena, 1, sizeof *face);
    if (!face) {
        return NULL;
    }
    *face = (dmd_face){.fonts = fonts, .file = file, .key = key};
    face->glyphs = dmd_arena_alloc(arena, (size_t)file->freetype->num_glyphs, sizeof(void *));
    if (!face->glyphs || !(file->emoji ? select_emoji_size(face) : select_size(face))) {
        dmd_error(fonts->context->diag, place, "the font '%s' cannot be drawn at size %d",
                  file->name, key.size);
        return NULL;
    }
    hb_font_t *shaper = face->shaper = hb_font_create(file->tables);
    if (file->weight > 0) {
        hb_font_set_variations(
            shaper, &(hb_variation_t){HB_OT_TAG_VAR_AXIS_WEIGHT, (float)file->weight}, 1);
    }
    hb_font_set_funcs(shaper, fonts->callbacks, face, NULL);
    hb_font_set_scale(shaper, key.size * DMD_SUBPIXELS, key.size * DMD_SUBPIXELS);
    hb_font_set_ppem(shaper, (unsigned)key.size, (unsigned)key.size);
    face->digits = file->emoji ? (dmd_box){0} : measure_digits(face);
    face->next = file->faces;
    file->faces = face;
    return face;
}
