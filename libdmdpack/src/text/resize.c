/* A font at the size that a page asks for, in place of its own size and scale. */
#include "base/numbers.h"
#include "text/library.h"

#include <math.h>

/* Letters that are twice as blocky must be two fifths taller. */
double dmd_size_merit(int32_t height, int32_t multiple) {
    return height * sqrt(multiple);
}

static dmd_font_part multiple_within(dmd_font_part part, int32_t unit, int32_t size) {
    part.size = unit;
    part.scale = dmd_clamp(size / unit, 1, DMD_MAX_FONT_SCALE);
    return part;
}

static bool is_better(const dmd_font_part *part, const dmd_font_part *other, int32_t size) {
    if (dmd_drawn_size(part) > size || dmd_drawn_size(other) > size) {
        return dmd_drawn_size(part) < dmd_drawn_size(other);
    }
    return dmd_size_merit(part->size, part->scale) > dmd_size_merit(other->size, other->scale);
}

static dmd_font_part part_within(dmd_font_part part, int32_t size) {
    const dmd_font_file *file = part.file;
    if (file->sharp_size > 0) {
        return multiple_within(part, file->sharp_size, size);
    }
    if (file->any_size) {
        return multiple_within(part, dmd_clamp(size, 1, DMD_MAX_FONT_SIZE), size);
    }
    dmd_font_part best = multiple_within(part, part.size, size);
    for (int strike = 0; strike < file->freetype->num_fixed_sizes; strike++) {
        int32_t unit = dmd_max(dmd_strike_size(file, strike), 1);
        dmd_font_part other = multiple_within(part, unit, size);
        best = unit <= DMD_MAX_FONT_SIZE && is_better(&other, &best, size) ? other : best;
    }
    return best;
}

/* A fallback that has a size or scale of its own keeps in proportion to the main font. */
static const dmd_font *resize(dmd_arena *arena, const dmd_font *font, int32_t size) {
    dmd_font_part parts[DMD_MAX_FONT_FILES];
    parts[0] = part_within(font->parts[0], size);
    for (size_t i = 1; i < font->part_count; i++) {
        const dmd_font_part *part = &font->parts[i];
        int32_t goal = dmd_drawn_size(parts);
        if (part->size_given) {
            goal = (int32_t)((int64_t)goal * dmd_drawn_size(part) / dmd_drawn_size(font->parts));
        }
        parts[i] = part_within(*part, goal);
    }
    return dmd_font_keep(arena, parts, font->part_count);
}

const dmd_font *dmd_font_at_step(dmd_fonts *fonts, const dmd_font *font, dmd_size_step step) {
    font = font ? font : dmd_font_builtin(fonts, step.builtin->name);
    if (!font) {
        return NULL;
    }
    const dmd_font_part wanted = part_within(font->parts[0], step.size);
    const dmd_font *made = font->variants->resized;
    while (made && (made->parts->size != wanted.size || made->parts->scale != wanted.scale)) {
        made = made->variants->next_resized;
    }
    if (made) {
        return made;
    }
    made = resize(fonts->context->arena, font, step.size);
    if (!made) {
        dmd_out_of_memory(fonts->context->diag);
        return NULL;
    }
    made->variants->next_resized = font->variants->resized;
    font->variants->resized = made;
    return made;
}

bool dmd_font_check_size(dmd_fonts *fonts, const dmd_font *font, int32_t size, dmd_place place) {
    dmd_diag *diag = fonts->context->diag;
    int32_t least = font ? part_within(font->parts[0], 1).size
                         : dmd_builtin_find(dmd_font_builtin_name(DMD_AUTO_FONTS - 1))->size;
    if (size >= least) {
        return true;
    }
    if (font) {
        dmd_error(diag, place, "the font '%s' cannot be drawn at size %d: its smallest is %d",
                  font->parts[0].file->name, size, least);
    } else {
        dmd_error(diag, place, "no built-in font is as small as size %d: the smallest is %d", size,
                  least);
    }
    dmd_hint(diag, "give it 'size: %d'%s", least,
             font ? ", or 'font: auto' to let the size choose a built-in" : "");
    return false;
}

bool dmd_font_lacks_size(const dmd_font *font) {
    return font->parts[0].lacks_size;
}
