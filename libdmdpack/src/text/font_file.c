/* Loading one face of a font file at one weight, and learning what kind of font it is. */
#include "base/buffer.h"
#include "base/embedded.h"
#include "base/limits.h"
#include "text/library.h"

#include FT_BDF_H
#include FT_MULTIPLE_MASTERS_H
#include FT_TRUETYPE_TABLES_H
#include <hb-aat.h>
#include <hb-ft.h>
#include <hb-ot.h>
#include <string.h>

#define FIXED_ONE 65536
#define REGULAR_WEIGHT 400
#define BOLD_WEIGHT 700
#define MAX_LISTED_FACES 16
#define A_WITH_GRAVE 0xC0U
#define FIRST_EMOJI 0x1F000U
#define LAST_EMOJI 0x1FAFFU

/* Call with the first face loaded. */
static void report_index(dmd_fonts *fonts, const dmd_font_spec *spec, const dmd_font_file *first) {
    dmd_diag *diag = fonts->context->diag;
    long count = first->freetype->num_faces;
    dmd_error(diag, spec->index_place, "the font '%s' has no index %d: it holds %ld face%s",
              first->name, spec->index, count, count == 1 ? "" : "s");
    dmd_hint(diag, "%s%s", count == 1 ? "leave 'index' out" : "its faces are ",
             count == 1 ? "" : dmd_font_file_list_faces(fonts, first));
}

const char *dmd_font_file_list_faces(dmd_fonts *fonts, const dmd_font_file *file) {
    dmd_buffer list = {0};
    for (long i = 0; i < file->freetype->num_faces && i < MAX_LISTED_FACES; i++) {
        FT_Face face = NULL;
        if (FT_New_Memory_Face(fonts->freetype, file->contents.bytes, (FT_Long)file->contents.size,
                               i, &face) == 0) {
            dmd_buffer_printf(&list, "%s%ld (%s %s)", i > 0 ? ", " : "", i,
                              face->family_name ? face->family_name : "",
                              face->style_name ? face->style_name : "");
            FT_Done_Face(face);
        }
    }
    dmd_buffer_printf(&list, "%s", file->freetype->num_faces > MAX_LISTED_FACES ? " and more" : "");
    const char *text = dmd_buffer_give(&list, fonts->context->arena);
    return text ? text : "";
}

static int32_t fixed_weight(FT_Face face) {
    const TT_OS2 *metrics = FT_Get_Sfnt_Table(face, FT_SFNT_OS2);
    if (metrics) {
        return metrics->usWeightClass;
    }
    return face->style_flags & FT_STYLE_FLAG_BOLD ? BOLD_WEIGHT : REGULAR_WEIGHT;
}

/* Finds the range of weights, and moves a variable font to the one that was asked for. */
static bool set_weight(dmd_fonts *fonts, dmd_font_file *file) {
    file->min_weight = file->max_weight = fixed_weight(file->freetype);
    FT_MM_Var *variations = NULL;
    if (!FT_HAS_MULTIPLE_MASTERS(file->freetype) ||
        FT_Get_MM_Var(file->freetype, &variations) != 0) {
        return true;
    }
    FT_Fixed *values = dmd_arena_alloc(fonts->context->arena, variations->num_axis, sizeof *values);
    for (FT_UInt i = 0; values && i < variations->num_axis; i++) {
        const FT_Var_Axis *axis = &variations->axis[i];
        values[i] = axis->def;
        if (axis->tag == HB_OT_TAG_VAR_AXIS_WEIGHT) {
            file->min_weight = (int32_t)(axis->minimum / FIXED_ONE);
            file->max_weight = (int32_t)(axis->maximum / FIXED_ONE);
            values[i] = (FT_Fixed)file->weight * FIXED_ONE;
        }
    }
    bool set = values &&
               (file->weight == 0 ||
                FT_Set_Var_Design_Coordinates(file->freetype, variations->num_axis, values) == 0);
    FT_Done_MM_Var(fonts->freetype, variations);
    return set;
}

static bool check_weight(dmd_diag *diag, const dmd_font_spec *spec, const dmd_font_file *file) {
    if (spec->weight == 0 ||
        (spec->weight >= file->min_weight && spec->weight <= file->max_weight)) {
        return true;
    }
    if (file->min_weight < file->max_weight) {
        return dmd_error(diag, spec->weight_place,
                         "the font '%s' has no weight %d; its weights run from %d to %d",
                         file->name, spec->weight, file->min_weight, file->max_weight);
    }
    dmd_error(diag, spec->weight_place, "the font '%s' is not variable: its one weight is %d",
              file->name, file->min_weight);
    dmd_hint(diag, "leave 'weight' out, and name the file or the 'index' that has that weight");
    return false;
}

/* Fonts of coloured letters are drawn as plain outlines, in the text's own colour. */
static void find_emoji(dmd_font_file *file) {
    FT_Face face = file->freetype;
    uint32_t first = dmd_font_file_next_code(file, FIRST_EMOJI);
    file->emoji =
        FT_HAS_COLOR(face) && (!FT_IS_SCALABLE(face) || (first != 0 && first <= LAST_EMOJI) ||
                               dmd_font_file_glyph(file, 'A') == 0);
    if (file->emoji && FT_IS_SCALABLE(face) && !hb_ot_color_has_layers(file->tables)) {
        file->limitation =
            "has its colours as COLRv1 or SVG, and only the bitmap (CBDT) and COLRv0 "
            "builds of a font can be drawn";
    }
}

static void classify(dmd_font_file *file) {
    FT_Face face = file->freetype;
    hb_face_t *tables = file->tables;
    find_emoji(file);
    file->any_size = FT_IS_SCALABLE(face) || file->emoji || file->segments;
    if (FT_IS_SCALABLE(face) && !file->emoji) {
        dmd_font_file_find_grid(file);
    }
    file->overlaid_marks = (!FT_IS_SCALABLE(face) || file->grid_size > 0) &&
                           hb_ot_layout_table_get_lookup_count(tables, HB_OT_TAG_GPOS) == 0;
    file->short_capitals =
        !file->path && dmd_font_file_glyph(file, DMD_SHORT_CAPITALS + A_WITH_GRAVE) != 0;
    file->joins_arabic =
        hb_aat_layout_has_substitution(tables) ||
        hb_ot_layout_table_find_script(tables, HB_OT_TAG_GSUB, HB_TAG('a', 'r', 'a', 'b'), NULL);
}

dmd_font_file *dmd_font_file_load(dmd_fonts *fonts, dmd_place place, const dmd_font_file *wanted) {
    dmd_diag *diag = fonts->context->diag;
    dmd_font_file *file = dmd_arena_alloc(fonts->context->arena, 1, sizeof *file);
    if (!file) {
        return NULL;
    }
    *file = *wanted;
    const char *problem = dmd_font_file_parse(fonts, file);
    if (!problem && !set_weight(fonts, file)) {
        problem = "is damaged: its weight cannot be set";
    }
    if (problem) {
        dmd_error(diag, place, "'%s' %s", file->name, problem);
        dmd_hint(diag, "%s",
                 strncmp(problem, "is not", strlen("is not")) == 0
                     ? "fonts can be TTF, OTF, TTC, BDF, PCF or OTB, plain or gzipped"
                     : "get the file again from where it came");
        return NULL;
    }
    file->tables = FT_IS_SFNT(file->freetype) ? hb_ft_face_create(file->freetype, NULL)
                                              : hb_face_builder_create();
    file->next = fonts->files;
    fonts->files = file;
    if (!dmd_font_file_select_codes(fonts->context->arena, file)) {
        dmd_out_of_memory(diag);
        return NULL;
    }
    classify(file);
    return file;
}

static dmd_bytes builtin_contents(dmd_fonts *fonts, const char *name) {
    const dmd_embedded_file *file = dmd_embedded_fonts;
    while (file->name && strcmp(file->name, name) != 0) {
        file++;
    }
    return file->name ? (dmd_bytes){file->bytes, file->size} : dmd_segments_font(fonts->storage);
}

/* The first face at its own weight. */
static dmd_font_file *open_plain(dmd_fonts *fonts, const dmd_font_spec *spec) {
    const dmd_builtin_font *builtin = dmd_builtin_find(spec->file);
    const char *path = builtin->name ? NULL : dmd_font_find(fonts, spec->place, spec->file);
    if (!builtin->name && !path) {
        return NULL;
    }
    for (dmd_font_file *file = fonts->files; file; file = file->next) {
        bool same =
            path ? file->path && strcmp(file->path, path) == 0 : file->name == builtin->name;
        if (same && file->index == 0 && file->weight == 0) {
            return file;
        }
    }
    dmd_font_file wanted = {.path = path,
                            .name = path ? path + dmd_path_folder_length(path) : builtin->name,
                            .segments = !path && builtin->size == 0};
    if (!path) {
        wanted.contents = builtin_contents(fonts, builtin->name);
    } else if (!dmd_file_read(fonts->context, fonts->storage, spec->place, path,
                              (size_t)DMD_MAX_ASSET_BYTES, &wanted.contents)) {
        return NULL;
    }
    return dmd_font_file_load(fonts, spec->place, &wanted);
}

dmd_font_file *dmd_font_file_open(dmd_fonts *fonts, const dmd_font_spec *spec) {
    const dmd_font_file *plain = open_plain(fonts, spec);
    if (!plain) {
        return NULL;
    }
    if (spec->index >= plain->freetype->num_faces) {
        report_index(fonts, spec, plain);
        return NULL;
    }
    dmd_font_file *file = fonts->files;
    while (file && !(file->contents.bytes == plain->contents.bytes && file->index == spec->index &&
                     file->weight == spec->weight)) {
        file = file->next;
    }
    if (!file) {
        const dmd_font_file wanted = {.path = plain->path,
                                      .name = plain->name,
                                      .contents = plain->contents,
                                      .segments = plain->segments,
                                      .index = spec->index,
                                      .weight = spec->weight};
        file = dmd_font_file_load(fonts, spec->place, &wanted);
    }
    return file && check_weight(fonts->context->diag, spec, file) ? file : NULL;
}

/* Without PIXEL_SIZE, FreeType's figure for a BDF comes from the point size, which says little. */
int32_t dmd_strike_size(const dmd_font_file *file, int strike) {
    const FT_Bitmap_Size *size = &file->freetype->available_sizes[strike];
    BDF_PropertyRec property;
    bool stated = FT_IS_SFNT(file->freetype) ||
                  FT_Get_BDF_Property(file->freetype, "PIXEL_SIZE", &property) == 0;
    return stated ? dmd_whole_pixels(size->y_ppem) : size->height;
}

int dmd_strike_find(const dmd_font_file *file, int32_t size) {
    int of_that_height = -1;
    for (int strike = 0; strike < file->freetype->num_fixed_sizes; strike++) {
        if (dmd_strike_size(file, strike) == size) {
            return strike;
        }
        if (file->freetype->available_sizes[strike].height == size) {
            of_that_height = strike;
        }
    }
    return of_that_height;
}

const char *dmd_strike_list(dmd_arena *arena, const dmd_font_file *file) {
    dmd_buffer list = {0};
    for (int strike = 0; strike < file->freetype->num_fixed_sizes; strike++) {
        dmd_buffer_printf(&list, "%s%d", strike > 0 ? ", " : "", dmd_strike_size(file, strike));
    }
    const char *text = dmd_buffer_give(&list, arena);
    return text ? text : "";
}
