/* A font file at one size: its glyphs as trimmed bitmaps, and HarfBuzz's view of them. */
#include "base/limits.h"
#include "base/numbers.h"
#include "text/library.h"

#include FT_BITMAP_H
#include FT_SIZES_H

/* Eight ems at the largest size; only a damaged font has more. */
#define MAX_GLYPH_SIDE (8 * DMD_MAX_FONT_SIZE)

static const dmd_glyph blank_glyph = {0};

static uint8_t coverage_at(const FT_Bitmap *grey, bool mono, int32_t x, int32_t y) {
    int level = grey->buffer[(ptrdiff_t)y * grey->pitch + x];
    int coverage = level * DMD_FULL_COVERAGE / dmd_max(grey->num_grays - 1, 1);
    if (mono) {
        return coverage > DMD_FULL_COVERAGE / 2 ? DMD_FULL_COVERAGE : 0;
    }
    return (uint8_t)coverage;
}

static bool keep_ink(dmd_face *face, const FT_Bitmap *grey, dmd_glyph *glyph) {
    dmd_box ink = {0};
    for (int32_t y = 0; y < (int32_t)grey->rows; y++) {
        for (int32_t x = 0; x < (int32_t)grey->width; x++) {
            if (coverage_at(grey, face->mono, x, y) != 0) {
                ink = dmd_box_union(ink, (dmd_box){x, y, 1, 1});
            }
        }
    }
    size_t bytes = (size_t)ink.width * (size_t)ink.height;
    uint8_t *coverage = dmd_arena_alloc(face->fonts->context->arena, bytes, 1);
    if (!coverage) {
        return false;
    }
    face->fonts->glyph_bytes += bytes;
    glyph->ink = ink;
    glyph->coverage = coverage;
    for (int32_t y = 0; y < ink.height; y++) {
        for (int32_t x = 0; x < ink.width; x++) {
            *coverage++ = coverage_at(grey, face->mono, ink.x + x, ink.y + y);
        }
    }
    return true;
}

static bool within(FT_Pos value, FT_Pos most) {
    return value >= -most && value <= most;
}

static bool rasterise(const dmd_face *face, uint32_t index) {
    FT_Face freetype = face->file->freetype;
    FT_Int32 flags = face->mono ? FT_LOAD_TARGET_MONO : FT_LOAD_TARGET_NORMAL;
    if (face->file->grid_size > 0 && face->size % face->file->grid_size == 0) {
        flags |= FT_LOAD_NO_HINTING; /* hints could only move it off its own grid */
    }
    if (FT_Activate_Size(face->metrics) != 0 || FT_Load_Glyph(freetype, index, flags) != 0) {
        return false;
    }
    FT_GlyphSlot slot = freetype->glyph;
    const FT_Pos most = (FT_Pos)MAX_GLYPH_SIDE * DMD_SUBPIXELS;
    return within(slot->metrics.width, most) && within(slot->metrics.height, most) &&
           within(slot->metrics.horiBearingX, most) && within(slot->metrics.horiBearingY, most) &&
           within(slot->advance.x, most) &&
           FT_Render_Glyph(slot, face->mono ? FT_RENDER_MODE_MONO : FT_RENDER_MODE_NORMAL) == 0;
}

static const dmd_glyph *make_glyph(dmd_face *face, uint32_t index) {
    FT_GlyphSlot slot = face->file->freetype->glyph;
    dmd_glyph *glyph = dmd_arena_alloc(face->fonts->context->arena, 1, sizeof *glyph);
    FT_Bitmap grey;
    FT_Bitmap_Init(&grey);
    bool made = glyph && rasterise(face, index) &&
                FT_Bitmap_Convert(face->fonts->freetype, &slot->bitmap, &grey, 1) == 0 &&
                keep_ink(face, &grey, glyph);
    FT_Bitmap_Done(face->fonts->freetype, &grey);
    if (!made) {
        return NULL;
    }
    glyph->ink.x += slot->bitmap_left;
    glyph->ink.y -= slot->bitmap_top;
    glyph->advance = dmd_whole_pixels(slot->advance.x);
    return glyph;
}

const dmd_glyph *dmd_face_glyph(dmd_face *face, uint32_t index) {
    bool exists = index < (uint32_t)face->file->freetype->num_glyphs;
    if (index == 0) {
        return &blank_glyph; /* the sign for a missing glyph, which is reported and never drawn */
    }
    if (exists && !face->glyphs[index]) {
        if (face->fonts->glyph_bytes > (size_t)DMD_MAX_ASSET_BYTES) {
            face->fault = "needs more than the limit of 256 MiB for its glyphs at this size";
            return &blank_glyph;
        }
        face->glyphs[index] = make_glyph(face, index);
    }
    if (!exists || !face->glyphs[index]) {
        face->fault = "is damaged: one of its glyphs cannot be drawn";
        return &blank_glyph;
    }
    return face->glyphs[index];
}

static hb_bool_t nominal_glyph(hb_font_t *font, void *face, hb_codepoint_t code,
                               hb_codepoint_t *index, void *unused) {
    (void)font;
    (void)unused;
    *index = dmd_font_file_glyph(((dmd_face *)face)->file, code);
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
    return dmd_face_glyph(face, index)->advance * DMD_SUBPIXELS;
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
    FT_Face freetype = face->file->freetype;
    if (FT_New_Size(freetype, &face->metrics) != 0 || FT_Activate_Size(face->metrics) != 0) {
        return false;
    }
    FT_Error error = FT_IS_SCALABLE(freetype)
                         ? FT_Set_Pixel_Sizes(freetype, 0, (FT_UInt)face->size)
                         : FT_Select_Size(freetype, dmd_strike_find(face->file, face->size));
    const FT_Size_Metrics *metrics = &face->metrics->metrics;
    face->ascent = dmd_clamp(dmd_whole_pixels(metrics->ascender), 0, MAX_GLYPH_SIDE);
    face->descent = dmd_clamp(-dmd_whole_pixels(metrics->descender), 0, MAX_GLYPH_SIDE);
    if (face->ascent + face->descent == 0) {
        face->ascent = face->size; /* some converted bitmap fonts leave both out */
    }
    return error == 0;
}

static void release_shaper(void *shaper) {
    hb_font_destroy(shaper);
}

dmd_face *dmd_face_get(dmd_fonts *fonts, const dmd_font_part *part, bool mono, dmd_place place) {
    dmd_font_file *file = part->file;
    for (dmd_face *face = file->faces; face; face = face->next) {
        if (face->size == part->size && face->mono == mono) {
            return face;
        }
    }
    dmd_arena *arena = fonts->context->arena;
    dmd_face *face = dmd_arena_alloc(arena, 1, sizeof *face);
    hb_font_t *shaper = hb_font_create(file->tables);
    if (!dmd_arena_defer(arena, release_shaper, shaper) || !face) {
        return NULL;
    }
    *face = (dmd_face){.fonts = fonts, .file = file, .size = part->size, .mono = mono};
    face->glyphs = dmd_arena_alloc(arena, (size_t)file->freetype->num_glyphs, sizeof(void *));
    if (!face->glyphs || !select_size(face)) {
        dmd_error(fonts->context->diag, place, "the font '%s' cannot be drawn at size %d",
                  file->name, part->size);
        return NULL;
    }
    hb_font_set_funcs(shaper, fonts->callbacks, face, NULL);
    hb_font_set_scale(shaper, face->size * DMD_SUBPIXELS, face->size * DMD_SUBPIXELS);
    hb_font_set_ppem(shaper, (unsigned)face->size, (unsigned)face->size);
    face->shaper = shaper;
    face->digits = measure_digits(face);
    face->next = file->faces;
    file->faces = face;
    return face;
}
