/* `icon`: a built-in icon, as large as the box allows. It is a text of one span, and so is aligned,
 * scrolled and outlined as text is. */
#include "base/suggest.h"
#include "content/span_picture.h"
#include "script/language.h"

#define NO_ICON "none"

/* One of an icon's other words may be the nearest; the hint then gives its name. */
static void hint_icons(dmd_diag *diag, const char *typed) {
    dmd_suggestion suggestion = dmd_suggestion_for(typed);
    char word[DMD_ICON_WORD_BYTES];
    for (dmd_icon icon = {0}; dmd_icon_next(&icon);) {
        size_t distance = suggestion.distance;
        for (size_t i = 0; dmd_icon_word(&icon, i, word); i++) {
            dmd_suggestion_offer(&suggestion, word);
        }
        if (suggestion.distance < distance) {
            dmd_icon_word(&icon, 0, suggestion.best);
        }
    }
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag, "'dmdpack icons' lists them; a picture of your own goes under 'image'");
    }
}

bool dmd_icon_find(dmd_diag *diag, dmd_place place, const char *typed, dmd_icon *out) {
    char name[DMD_ICON_WORD_BYTES];
    for (*out = (dmd_icon){0}; dmd_icon_next(out);) {
        if (dmd_icon_word(out, 0, name) && dmd_name_is(typed, name)) {
            return true;
        }
    }
    dmd_error(diag, place, "unknown icon '%s'", typed);
    hint_icons(diag, typed);
    return false;
}

static bool read_name(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_icon **found = out;
    *found = NULL;
    if (dmd_node_is_empty_cell(node)) {
        return true;
    }
    if (node->kind != DMD_NODE_SCALAR || dmd_node_is_missing(node)) {
        return dmd_read_refuse(reader, key, node);
    }
    if (dmd_name_is(node->text, NO_ICON)) {
        return true;
    }
    dmd_icon icon;
    if (dmd_icon_find(reader->context->diag, node->place, node->text, &icon)) {
        *found = dmd_arena_copy(reader->context->arena, &icon, 1, sizeof icon);
    }
    return *found != NULL;
}

static const dmd_word *make_names(dmd_arena *arena) {
    DMD_ARRAY(dmd_word) words = {0};
    char name[DMD_ICON_WORD_BYTES];
    for (dmd_icon icon = {0}; dmd_icon_next(&icon) && dmd_icon_word(&icon, 0, name);) {
        DMD_ARRAY_ADD(&words, (dmd_word){.name = dmd_arena_printf(arena, "%s", name)});
    }
    DMD_ARRAY_ADD(&words, (dmd_word){.name = NO_ICON});
    DMD_ARRAY_ADD(&words, (dmd_word){0});
    DMD_ARRAY_KEEP(&words, arena);
    return words.items;
}

#define ICON_NAME                                                                                  \
    .kind = DMD_TYPE_PARSED, .expected = "the name of an icon, such as cup",                       \
    .make_words = make_names

const dmd_type dmd_icon_type = {ICON_NAME, .read = read_name};

/* The `color` of `defaults`, or of a page round it, is meant for the text. */
static bool has_own_color(const dmd_script *script, const dmd_page *page) {
    dmd_place own = page->color_place;
    dmd_place inherited = script->defaults.color_place;
    return own.source && (own.source != inherited.source || own.line != inherited.line ||
                          own.column != inherited.column);
}

static bool read_icon(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_page *page = out;
    dmd_span span = {.color = page->look.color,
                     .gradient = page->look.gradient,
                     .place = node->place,
                     .fills = true};
    span.place.context = page->place.context;
    if (has_own_color(reader->state, page)) {
        span.color_place = page->color_place;
    }
    if (!read_name(reader, key, node, (void *)&span.icon)) {
        return false;
    }
    span.text = span.icon ? DMD_PICTURE_TEXT : "";
    page->spans = dmd_arena_copy(reader->context->arena, &span, 1, sizeof span);
    page->span_count = page->spans != NULL;
    return page->spans != NULL;
}

static void prepare_icon(dmd_scene_builder *builder, dmd_layer *layer) {
    dmd_box room = layer->inner;
    if (room.width >= DMD_MIN_ICON_SIZE && room.height >= DMD_MIN_ICON_SIZE) {
        dmd_text_content.prepare(builder, layer);
        return;
    }
    dmd_error(builder->context->diag, layer->page->content_place,
              "the icon does not fit its box of %dx%d pixels: it needs %dx%d", room.width,
              room.height, DMD_MIN_ICON_SIZE, DMD_MIN_ICON_SIZE);
    dmd_hint(builder->context->diag, "use a larger box, or a picture of your own under 'image'");
}

const dmd_content dmd_icon_content = {
    .type = {ICON_NAME, .read = read_icon},
    .uses = DMD_USES_BLINK | DMD_USES_ALIGN | DMD_USES_COLOR | DMD_USES_DITHER | DMD_USES_OUTLINE |
            DMD_USES_SCROLL,
    .inside_border = true,
    .prepare = prepare_icon,
};
