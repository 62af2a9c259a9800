/* `fonts`, and the `font` key that picks one of them. */
#include "base/buffer.h"
#include "base/file.h"
#include "base/normal_form.h"
#include "base/suggest.h"
#include "script/language.h"

/* The limits of OpenType. */
#define MAX_WEIGHT 1000
#define MAX_INDEX 65535

static const dmd_type font_type;

dmd_named_font *dmd_sign_make_fonts(dmd_arena *arena, dmd_sign *sign, size_t own_count) {
    size_t count = own_count;
    while (dmd_builtin_fonts[count - own_count].name) {
        count++;
    }
    dmd_named_font *fonts = dmd_arena_alloc(arena, count, sizeof *fonts);
    if (!fonts) {
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        fonts[i].built_in = i >= own_count;
        fonts[i].name = fonts[i].built_in ? dmd_builtin_fonts[i - own_count].name : "";
        fonts[i].spec = (dmd_font_spec){.file = fonts[i].name, .place = sign->place};
    }
    sign->fonts = fonts;
    sign->font_count = count;
    return fonts;
}

static const dmd_named_font *find_font(const dmd_sign *sign, const char *name) {
    for (size_t i = 0; name[0] && i < sign->font_count; i++) {
        if (dmd_name_is(name, sign->fonts[i].name) || dmd_same_name(name, sign->fonts[i].name)) {
            return &sign->fonts[i];
        }
    }
    return NULL;
}

static void hint_fonts(dmd_diag *diag, const dmd_sign *sign, const char *typed) {
    dmd_suggestion suggestion = dmd_suggestion_for(typed);
    dmd_suggestion_offer(&suggestion, "auto");
    dmd_buffer all = {0};
    for (size_t i = 0; i < sign->font_count; i++) {
        dmd_suggestion_offer(&suggestion, sign->fonts[i].name);
        dmd_buffer_printf(&all, ", %s", sign->fonts[i].name);
    }
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag,
                 "the fonts are auto%s; add a file with fonts: {title: {file: DejaVuSans.ttf, "
                 "size: 14}}",
                 dmd_buffer_text(&all));
    }
    dmd_buffer_free(&all);
}

static bool read_choice(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    /* So that pages that inherit an unknown font are not laid out in another, with false errors. */
    static const dmd_named_font unknown = {.name = "", .broken = true};
    const dmd_sign *sign = &((const dmd_script *)reader->state)->sign;
    dmd_font_choice *choice = out;
    choice->named = &unknown;
    choice->place = node->place;
    if (node->kind != DMD_NODE_SCALAR) {
        return dmd_read_refuse(reader, key, node);
    }
    const dmd_named_font *found = find_font(sign, node->text);
    if (found || dmd_name_is(node->text, "auto")) {
        choice->named = found;
        return true;
    }
    dmd_error(reader->context->diag, node->place, "unknown font '%s'", node->text);
    hint_fonts(reader->context->diag, sign, node->text);
    return false;
}

static const dmd_word *make_builtin_words(dmd_arena *arena) {
    dmd_sign sign = {0};
    dmd_sign_make_fonts(arena, &sign, 0);
    dmd_word *words = dmd_arena_alloc(arena, sign.font_count + 2, sizeof *words);
    for (size_t i = 0; words && i <= sign.font_count; i++) {
        words[i].name = i == 0 ? "auto" : sign.fonts[i - 1].name;
    }
    return words;
}

const dmd_type dmd_font_choice_type = {
    .kind = DMD_TYPE_TEXT,
    .expected = "the name of a font",
    .make_words = make_builtin_words,
    .read = read_choice,
};

/* Only the fonts above it have names yet, so fallbacks cannot form a ring. */
static bool read_fallback(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_named_font *found = find_font(&((const dmd_script *)reader->state)->sign, node->text);
    if (found && !found->built_in) {
        *(dmd_font_spec *)out = found->spec;
        return !found->broken;
    }
    return dmd_read_plainly(reader, key, node, out);
}

static const dmd_type fallback_type = {
    .kind = DMD_TYPE_EITHER,
    .size = sizeof(dmd_font_spec),
    .forms = (const dmd_type *const[]){&font_type, NULL},
    .read = read_fallback,
};

static const dmd_type fallbacks_type = {
    .kind = DMD_TYPE_LIST,
    .max = DMD_MAX_FONT_FILES - 1,
    .item = &fallback_type,
    .lone = true,
};

static bool parse_whole(const char *text, const dmd_unit *units, int32_t max, int32_t *out) {
    double number = 0;
    if (!dmd_parse_quantity(text, units, &number) || number < 1 || number > max ||
        number != (int32_t)number) {
        return false;
    }
    *out = (int32_t)number;
    return true;
}

static bool parse_size(const dmd_type *type, const char *text, void *out) {
    static const dmd_unit units[] = {{"", 1}, {"px", 1}, {NULL, 0}};
    const dmd_word *word = dmd_word_find(type->words, text);
    if (word) {
        *(int32_t *)out = word->value;
    }
    return word || parse_whole(text, units, DMD_MAX_FONT_SIZE, out);
}

static const dmd_type size_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a whole number of pixels from 1 to the limit of 512",
    .pattern = "[0-9]+\\s*(px)?",
    .numeric = true,
    .parse = parse_size,
};

const dmd_type dmd_text_size_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a whole number of pixels from 1 to the limit of 512, or fill or auto",
    .words = (const dmd_word[]){{"fill", DMD_SIZE_FILL, NULL}, {"auto", 0, NULL}, {0}},
    .pattern = "[0-9]+\\s*(px)?",
    .numeric = true,
    .parse = parse_size,
};

static const dmd_word weight_words[] = {
    {"thin", .value = 100},
    {"extralight", .value = 200},
    {"light", .value = 300},
    {"regular", .value = 400},
    {"normal", .value = 400},
    {"medium", .value = 500},
    {"semibold", .value = 600},
    {"bold", .value = 700},
    {"extrabold", .value = 800},
    {"black", .value = 900},
    {0},
};

static bool parse_weight(const dmd_type *type, const char *text, void *out) {
    const dmd_word *word = dmd_word_find(type->words, text);
    if (word) {
        *(int32_t *)out = word->value;
    }
    return word || parse_whole(text, (const dmd_unit[]){{"", 1}, {NULL, 0}}, MAX_WEIGHT, out);
}

static const dmd_type weight_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a number from 1 to 1000, or a name such as light or bold",
    .pattern = "[0-9]+|thin|extralight|light|regular|normal|medium|semibold|bold|extrabold|black",
    .numeric = true,
    .words = weight_words,
    .parse = parse_weight,
};

/* Scripts that are older than a built-in may have a file of its name. */
static bool read_file(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (!dmd_read_plainly(reader, key, node, out)) {
        return false;
    }
    bool is_newer = false;
    for (const dmd_builtin_font *builtin = dmd_builtin_fonts; builtin->name; builtin++) {
        is_newer |= dmd_name_is(node->text, builtin->name);
    }
    for (size_t i = 0; dmd_font_builtin_name(i); i++) {
        is_newer &= !dmd_name_is(node->text, dmd_font_builtin_name(i));
    }
    const char *path = is_newer ? dmd_file_look(reader->context, node->place, node->text) : NULL;
    if (path && dmd_file_kind(reader->context, path) == DMD_PATH_FILE) {
        *(const char **)out = dmd_arena_printf(reader->context->arena, "./%s", node->text);
    }
    return *(const char **)out != NULL;
}

static const dmd_type file_type = {.kind = DMD_TYPE_TEXT, .read = read_file};

static const dmd_key font_keys[] = {
    {"file", &file_type, DMD_AT(dmd_font_spec, file), DMD_PLACE_AT(dmd_font_spec, place),
     .required = true,
     .help = "A TTF, OTF, TTC, BDF, PCF or OTB file, or a built-in's name. A name with no folder "
             "is the "
             "first match in the script's folder, `DMDPACK_FONT_PATH` and the installed fonts."},
    {"size", &size_type, DMD_AT(dmd_font_spec, size), DMD_PLACE_AT(dmd_font_spec, size_place),
     .help = "Pixels to the em. A bitmap font, an emoji font and a fallback need none, and nor "
             "does a font whose pages all have a `size`."},
    {"scale", DMD_INTEGER(1, DMD_MAX_FONT_SCALE), DMD_AT(dmd_font_spec, scale),
     .help = "Draws each of its pixels this many times as wide and as tall."},
    {"weight", &weight_type, DMD_AT(dmd_font_spec, weight),
     DMD_PLACE_AT(dmd_font_spec, weight_place),
     .help = "The weight of a variable font: 400 is regular and 700 is bold."},
    {"index", DMD_INTEGER(0, MAX_INDEX), DMD_AT(dmd_font_spec, index),
     DMD_PLACE_AT(dmd_font_spec, index_place), .help = "Which face of a collection (TTC), from 0."},
    {"fallback", &fallbacks_type, DMD_AT(dmd_font_spec, fallbacks),
     DMD_COUNT_AT(dmd_font_spec, fallback_count),
     .help = "Fonts to try, in order, for characters that it lacks: files, built-ins, or keys of "
             "`fonts` from further up."},
    {0},
};

static const dmd_type font_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "font",
    .help = "A font file at one size. A missing font is an error, and so is a missing glyph that "
            "has no plain equivalent.",
    .size = sizeof(dmd_font_spec),
    .keys = font_keys,
    .shorthand = "file",
};

static bool read_fonts(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (!dmd_read_plainly(reader, key, node, out)) {
        return false;
    }
    dmd_named_font *fonts = dmd_sign_make_fonts(reader->context->arena, out, node->count);
    bool good = fonts != NULL;
    for (size_t i = 0; fonts && i < node->count; i++) {
        const dmd_node *name = node->keys[i];
        const dmd_key font_key = {.name = name->text, .type = &font_type};
        fonts[i].broken = !dmd_read(reader, &font_key, node->items[i], &fonts[i].spec);
        if (dmd_name_is(name->text, "auto")) {
            good = dmd_error(reader->context->diag, name->place, "a font cannot be called 'auto'");
            dmd_hint(reader->context->diag,
                     "use another name, and give it as 'font' in 'defaults'");
        } else {
            fonts[i].name = name->text;
        }
        good = good && !fonts[i].broken;
    }
    return good;
}

const dmd_type dmd_fonts_type = {
    .kind = DMD_TYPE_NAMED,
    .expected = "names with a font each, such as title: {file: DejaVuSans.ttf, size: 14}",
    .item = &font_type,
    .read = read_fonts,
};
