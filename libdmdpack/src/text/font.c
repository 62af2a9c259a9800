/* The font library, and how a description becomes a list of files with their sizes and scales. */
#include "base/numbers.h"
#include "text/library.h"

#include <string.h>
#include <strings.h>

/* Shrinking goes by one pixel, or by this part of a large size. */
#define SHRINK_STEP_DIVISOR 32

const dmd_builtin_font dmd_builtin_fonts[DMD_BUILTIN_FONTS + 1] = {
    {"huge", 32, 30},         {"huge-narrow", 32, 30}, {"large", 24, 22},
    {"large-narrow", 24, 22}, {"bold", 16, 13},        {"medium", 11, 8},
    {"small", 8, 7},          {"tiny", 6, 5},          {"segment", 0, 0},
};

static const char *const auto_names[DMD_AUTO_FONTS] = {"bold", "small", "tiny"};

typedef struct {
    dmd_font_part parts[DMD_MAX_FONT_FILES];
    size_t count;
} part_list;

static void release_library(void *object) {
    dmd_fonts *fonts = object;
    for (dmd_font_file *file = fonts->files; file; file = file->next) {
        for (dmd_face *face = file->faces; face; face = face->next) {
            hb_font_destroy(face->shaper);
        }
        hb_face_destroy(file->tables);
        hb_map_destroy(file->legacy_glyphs);
    }
    hb_buffer_destroy(fonts->buffer);
    hb_font_funcs_destroy(fonts->callbacks);
    FT_Done_FreeType(fonts->freetype);
    dmd_arena_free(fonts->storage);
    dmdpack_diagnostics_free(fonts->discarded);
}

dmd_fonts *dmd_fonts_new(dmd_context *context) {
    dmd_fonts *fonts = dmd_arena_alloc(context->arena, 1, sizeof *fonts);
    if (!fonts || !dmd_arena_defer(context->arena, release_library, fonts)) {
        return NULL;
    }
    fonts->context = context;
    fonts->storage = dmd_arena_new();
    fonts->callbacks = dmd_face_callbacks();
    fonts->buffer = hb_buffer_create();
    fonts->discarded = dmdpack_diagnostics_new();
    if (!fonts->storage || !fonts->discarded || FT_Init_FreeType(&fonts->freetype) != 0) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    return fonts;
}

const char *dmd_font_builtin_name(size_t index) {
    return index < DMD_AUTO_FONTS ? auto_names[index] : NULL;
}

const dmd_builtin_font *dmd_builtin_find(const char *name) {
    const dmd_builtin_font *builtin = dmd_builtin_fonts;
    while (builtin->name && strcasecmp(builtin->name, name) != 0) {
        builtin++;
    }
    return builtin;
}

const dmd_font *dmd_font_builtin(dmd_fonts *fonts, const char *name) {
    size_t index = (size_t)(dmd_builtin_find(name) - dmd_builtin_fonts);
    if (index == DMD_BUILTIN_FONTS) {
        return NULL;
    }
    if (!fonts->builtins[index]) {
        fonts->builtins[index] = dmd_font_open(fonts, &(dmd_font_spec){.file = name});
    }
    return fonts->builtins[index];
}

/* The largest size up to `wanted` at which the file is sharp, or else its least. */
static int32_t size_near(const dmd_font_file *file, int32_t wanted) {
    if (file->grid_size > 0) {
        return dmd_max(wanted / file->grid_size, 1) * file->grid_size;
    }
    if (file->any_size) {
        return wanted;
    }
    int32_t least = INT32_MAX;
    int32_t best = 0;
    for (int strike = 0; strike < file->freetype->num_fixed_sizes; strike++) {
        int32_t size = dmd_strike_size(file, strike);
        least = dmd_min(least, size);
        best = size <= wanted ? dmd_max(best, size) : best;
    }
    return best > 0 ? best : least;
}

static void warn_unless_sharp(dmd_diag *diag, const dmd_font_spec *spec,
                              const dmd_font_file *file) {
    int32_t step = file->sharp_size;
    if (step > 0 && spec->size % step != 0 && dmd_strike_find(file, spec->size) < 0) {
        dmd_warning(diag, spec->size_place,
                    "'%s' is a pixel font, whose letters are mangled at size %d; it is sharp at "
                    "%d, %d, %d and so on",
                    file->name, spec->size, step, 2 * step, 3 * step);
        dmd_hint(diag, "give it 'size: %d', or use a font that was made for this size",
                 dmd_max(spec->size / step, 1) * step);
    }
}

static bool choose_size(dmd_fonts *fonts, const dmd_font_spec *spec, const dmd_font_part *parent,
                        dmd_font_part *part) {
    dmd_diag *diag = fonts->context->diag;
    const dmd_font_file *file = part->file;
    if (spec->size > 0 && !file->any_size && dmd_strike_find(file, spec->size) < 0) {
        dmd_error(diag, spec->size_place, "the bitmap font '%s' has no size %d; its sizes are: %s",
                  file->name, spec->size, dmd_strike_list(fonts->context->arena, file));
        dmd_hint(diag, "give one of those or leave 'size' out; 'scale: 2' doubles every pixel");
        return false;
    }
    if (spec->size > 0) {
        part->size = spec->size;
        warn_unless_sharp(diag, spec, file);
    } else if (parent) {
        part->size = size_near(file, dmd_max(parent->size * parent->scale / part->scale, 1));
    } else if (!FT_IS_SCALABLE(file->freetype) || file->emoji || file->grid_size > 0) {
        part->size = file->grid_size > 0 ? file->grid_size : size_near(file, DMD_DEFAULT_FONT_SIZE);
    } else if (spec->size_optional) {
        part->size = DMD_DEFAULT_FONT_SIZE;
        part->lacks_size = true;
    } else {
        dmd_error(diag, spec->place, "the outline font '%s' needs a size", file->name);
        dmd_hint(diag, "give it in pixels to the em, such as 'size: 14' for 16 rows; or give "
                       "'size: fill' to the pages that use it");
        return false;
    }
    if (part->size > DMD_MAX_FONT_SIZE) {
        dmd_error(diag, spec->place, "a font's size is %d, and the limit is %d", part->size,
                  DMD_MAX_FONT_SIZE);
        dmd_hint(diag, "give a size from 1 to %d", DMD_MAX_FONT_SIZE);
    }
    return part->size <= DMD_MAX_FONT_SIZE;
}

/* Goes on after a fault, so that one run reports those of the fallbacks too. */
static bool add_parts(dmd_fonts *fonts, const dmd_font_spec *spec, const dmd_font_part *parent,
                      part_list *list) {
    dmd_diag *diag = fonts->context->diag;
    if (list->count == DMD_MAX_FONT_FILES) {
        return dmd_error(diag, spec->place, "a font with its fallbacks is limited to %d files",
                         DMD_MAX_FONT_FILES);
    }
    dmd_font_part *part = &list->parts[list->count++];
    *part = (dmd_font_part){.file = dmd_font_file_open(fonts, spec)};
    part->name = dmd_arena_text(fonts->context->arena, spec->file, strlen(spec->file));
    part->scale = spec->scale > 0 ? spec->scale : parent ? parent->scale : 1;
    part->size_given = spec->size > 0 || spec->scale > 0;
    bool good = part->file && part->name && choose_size(fonts, spec, parent, part);
    if (!good) {
        *part = (dmd_font_part){.size = DMD_DEFAULT_FONT_SIZE, .scale = 1};
    }
    for (size_t i = 0; i < spec->fallback_count; i++) {
        good = add_parts(fonts, &spec->fallbacks[i], part, list) && good;
    }
    return good;
}

const dmd_font *dmd_font_keep(dmd_arena *arena, const dmd_font_part *parts, size_t count) {
    dmd_font *font = dmd_arena_alloc(arena, 1, sizeof *font);
    dmd_font_part *copies = dmd_arena_copy(arena, parts, count, sizeof *parts);
    dmd_font_variants *variants = dmd_arena_alloc(arena, 1, sizeof *variants);
    if (!font || !copies || !variants) {
        return NULL;
    }
    *font = (dmd_font){copies, count, variants};
    return font;
}

const dmd_font *dmd_font_open(dmd_fonts *fonts, const dmd_font_spec *spec) {
    part_list list = {0};
    return add_parts(fonts, spec, NULL, &list)
               ? dmd_font_keep(fonts->context->arena, list.parts, list.count)
               : NULL;
}

const dmd_font *dmd_font_extend(dmd_fonts *fonts, dmd_arena *arena, const dmd_font *font,
                                const char *const *names, size_t count) {
    part_list list = {.count = font->part_count};
    memcpy(list.parts, font->parts, list.count * sizeof *list.parts);
    dmd_diag *diag = fonts->context->diag;
    fonts->context->diag = fonts->discarded;
    for (size_t i = 0; i < count && list.count < DMD_MAX_FONT_FILES; i++) {
        if (!add_parts(fonts, &(dmd_font_spec){.file = names[i]}, font->parts, &list)) {
            list.count--;
        }
    }
    fonts->context->diag = diag;
    return dmd_font_keep(arena, list.parts, list.count);
}

/* Those that `auto` chooses among step down only to one another. NULL at the last. */
static const char *builtin_below(const char *name) {
    for (size_t i = 0; i < DMD_AUTO_FONTS; i++) {
        if (strcmp(auto_names[i], name) == 0) {
            return dmd_font_builtin_name(i + 1);
        }
    }
    const dmd_builtin_font *builtin = dmd_builtin_find(name);
    return builtin->size > 0 ? builtin[1].name : NULL;
}

/* Leaves the part alone if it is at its least. */
static void shrink_part(dmd_fonts *fonts, dmd_font_part *part) {
    const char *next_builtin = part->file->path ? NULL : builtin_below(part->file->name);
    const dmd_font *builtin = next_builtin ? dmd_font_builtin(fonts, next_builtin) : NULL;
    if (part->scale > 1) {
        part->scale--;
    } else if (builtin) {
        *part = builtin->parts[0];
    } else if (part->size > DMD_MIN_SHRUNK_SIZE) {
        int32_t wanted = part->size - dmd_max(part->size / SHRINK_STEP_DIVISOR, 1);
        part->size = dmd_min(part->size, size_near(part->file, wanted));
    }
}

const dmd_font *dmd_font_smaller(dmd_fonts *fonts, const dmd_font *font) {
    if (font->variants->smaller) {
        return font->variants->smaller;
    }
    part_list list = {.count = font->part_count};
    bool changed = false;
    for (size_t i = 0; i < list.count; i++) {
        dmd_font_part *part = &list.parts[i];
        *part = font->parts[i];
        /* A fallback keeps in proportion to the main font, until that can go no further. */
        int32_t before = dmd_drawn_size(&font->parts[0]);
        int32_t after = i == 0 ? before : dmd_drawn_size(&list.parts[0]);
        int64_t goal = (int64_t)dmd_drawn_size(part) * after / before;
        dmd_font_part next = *part;
        shrink_part(fonts, &next);
        while (dmd_drawn_size(&next) < dmd_drawn_size(part) && dmd_drawn_size(&next) >= goal) {
            *part = next;
            shrink_part(fonts, &next);
        }
        if (after == before) {
            *part = next;
        }
        changed = changed || dmd_drawn_size(part) < dmd_drawn_size(&font->parts[i]) ||
                  part->file != font->parts[i].file;
    }
    font->variants->smaller =
        changed ? dmd_font_keep(fonts->context->arena, list.parts, list.count) : font;
    return font->variants->smaller ? font->variants->smaller : font;
}
