/* Reads `enter` and `exit`, by the table of families. */
#include "base/buffer.h"
#include "base/suggest.h"
#include "script/language.h"

#include <string.h>

#define RANDOM_FAMILIES (1U << DMD_EFFECT_DISSOLVE | 1U << DMD_EFFECT_SNOW)

static const dmd_word *make_effect_words(dmd_arena *arena) {
    dmd_word *words = dmd_arena_alloc(arena, DMD_EFFECT_COUNT * DMD_DIRECTION_COUNT, sizeof *words);
    size_t count = 0;
    for (size_t kind = 0; words && kind < DMD_EFFECT_COUNT; kind++) {
        const dmd_effect_family *family = &dmd_effect_families[kind];
        words[count++] = (dmd_word){family->name, 0, family->description};
        for (size_t direction = 0; direction < DMD_DIRECTION_COUNT; direction++) {
            if (dmd_effect_takes(family, direction)) {
                const char *name =
                    dmd_arena_printf(arena, "%s %s", family->name, dmd_directions[direction].name);
                words[count++] = (dmd_word){name, 0, family->description};
            }
        }
    }
    return words;
}

static bool refuse_direction(dmd_diag *diag, dmd_place place, const dmd_effect_family *family,
                             const char *typed) {
    dmd_buffer all = {0};
    for (size_t i = 0; i < DMD_DIRECTION_COUNT; i++) {
        if (dmd_effect_takes(family, i)) {
            dmd_buffer_printf(&all, "%s%s", all.size > 0 ? ", " : "", dmd_directions[i].name);
        }
    }
    dmd_error(diag, place, "the effect '%s' has no direction '%s'", family->name, typed);
    dmd_hint(diag, "it takes %s", all.size > 0 ? dmd_buffer_text(&all) : "none: name it alone");
    dmd_buffer_free(&all);
    return false;
}

static bool refuse_family(dmd_reader *reader, const dmd_node *node) {
    dmd_diag *diag = reader->context->diag;
    dmd_error(diag, node->place, "unknown effect '%s'", node->text);
    char first_word[DMD_SUGGESTION_BYTES] = {0};
    memcpy(first_word, node->text, strcspn(node->text, " -_") % sizeof first_word);
    dmd_suggestion suggestion = dmd_suggestion_for(first_word);
    dmd_buffer all = {0};
    for (size_t i = 0; i < DMD_EFFECT_COUNT; i++) {
        dmd_suggestion_offer(&suggestion, dmd_effect_families[i].name);
        dmd_buffer_printf(&all, "%s%s", i > 0 ? ", " : "", dmd_effect_families[i].name);
    }
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag, "the effects are %s", dmd_buffer_text(&all));
    }
    dmd_buffer_free(&all);
    return false;
}

static bool read_family(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (node->kind != DMD_NODE_SCALAR) {
        return dmd_read_refuse(reader, key, node);
    }
    dmd_effect *effect = out;
    for (int kind = 0; kind < DMD_EFFECT_COUNT; kind++) {
        const dmd_effect_family *family = &dmd_effect_families[kind];
        const char *rest = node->text;
        if (dmd_skip_word(&rest, family->name) && (*rest == '\0' || dmd_skip_word(&rest, " "))) {
            effect->kind = (dmd_effect_kind)kind;
            dmd_skip_spaces(&rest);
            const dmd_word *direction = dmd_word_find(dmd_directions, rest);
            effect->direction =
                direction && *rest ? (dmd_direction)direction->value : effect->direction;
            return direction || refuse_direction(reader->context->diag, node->place, family, rest);
        }
    }
    return refuse_family(reader, node);
}

static bool read_effect(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_effect *effect = out;
    bool good = dmd_read_afresh(reader, key, node, out);
    const dmd_effect_family *family = &dmd_effect_families[effect->kind];
    if (good && effect->direction == DMD_DIRECTION_NONE) {
        effect->direction = family->default_direction;
    } else if (good && !dmd_effect_takes(family, effect->direction)) {
        const dmd_node *direction = dmd_node_get(node, "direction");
        good = refuse_direction(reader->context->diag, (direction ? direction : node)->place,
                                family, dmd_directions[effect->direction].name);
    }
    if (good) {
        bool random = (RANDOM_FAMILIES >> effect->kind & 1) || dmd_is_from_cell(node, "effect");
        dmd_warn_of_unused_keys(reader->context->diag, key->type, node,
                                (random ? DMD_USES_SEED : 0) |
                                    (dmd_name_is(key->name, "enter") ? DMD_USES_SEAMLESS : 0));
    }
    if (!good || effect->kind == DMD_EFFECT_NONE) {
        *effect = (dmd_effect){.place = node->place};
    }
    return good;
}

static const dmd_type family_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "an effect, such as wipe or wipe left",
    .make_words = make_effect_words,
    .read = read_family,
};

static const dmd_type direction_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a direction, such as left, up-right or open",
    .words = &dmd_directions[DMD_DIRECTION_NONE + 1],
};

static const dmd_key effect_keys[] = {
    {"effect", &family_type, .required = true,
     .help = "The family, perhaps with a direction after it."},
    {"direction", &direction_type, DMD_AT(dmd_effect, direction),
     .help = "One that the family takes."},
    {"duration", &dmd_duration_type, DMD_AT(dmd_effect, duration_ms),
     DMD_PLACE_AT(dmd_effect, duration_place), .fallback = "500ms",
     .help = "How long it takes. The default is cut to suit a short page."},
    {"seamless", &dmd_boolean_type, DMD_AT(dmd_effect, seamless), .fallback = "false",
     .needs = DMD_USES_SEAMLESS,
     .help = "Lets a first page enter over the last one, in place of darkness. The loop then has "
             "no join, but starts with a glimpse of its end."},
    {"seed", DMD_INTEGER(0, INT32_MAX), DMD_AT(dmd_effect, seed), .fallback = "0",
     .needs = DMD_USES_SEED,
     .help =
         "Picks the pattern of an effect that looks random. One seed always gives the same one."},
    {0},
};

const dmd_type dmd_effect_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "effect",
    .help = "How a page or zone comes or goes. `enter` runs over the page before it. `exit` leaves "
            "the display dark, except that `push` brings in the next page. Live fields are hidden "
            "while an effect runs.",
    .size = sizeof(dmd_effect),
    .keys = effect_keys,
    DMD_PLACE_AT(dmd_effect, place),
    .shorthand = "effect",
    .read = read_effect,
};
