/* The keys of a gradient. */
#include "script/gradient.h"

#include "base/numbers.h"
#include "script/language.h"

#include <string.h>

/* Its blue has some green in it, since a blue LED alone is hard to read. */
static const dmd_color rainbow[] = {{0xFF, 0, 0},    {0xFF, 0xFF, 0}, {0, 0xFF, 0},
                                    {0, 0xFF, 0xFF}, {0, 0x60, 0xFF}, {0xFF, 0, 0xFF}};

static const dmd_word rainbow_word[] = {{"rainbow", 0, NULL}, {0}};

const dmd_type dmd_rainbow_type = {DMD_TYPE_WORD, .words = rainbow_word};

static const dmd_type color_list_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "a list of 2 to 32 colours, or rainbow",
    .min = 2,
    .max = DMD_MAX_GRADIENT_COLORS,
    .item = &dmd_color_type,
};

static bool read_colors(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_gradient *gradient = out;
    gradient->rainbow = dmd_word_find(rainbow_word, node->text);
    if (gradient->rainbow) {
        memcpy(gradient->colors, rainbow, sizeof rainbow);
        gradient->count = DMD_COUNT(rainbow);
        return true;
    }
    return dmd_read_list(reader, &(const dmd_key){.name = key->name, .type = &color_list_type},
                         node, gradient->colors, &gradient->count);
}

static const dmd_type colors_type = {
    .kind = DMD_TYPE_EITHER,
    .expected = "a list of 2 to 32 colours, or rainbow",
    .forms = (const dmd_type *const[]){&color_list_type, &dmd_rainbow_type, NULL},
    .read = read_colors,
};

static const dmd_word direction_words[] = {
    {"right", DMD_DIRECTION_RIGHT, NULL},
    {"left", DMD_DIRECTION_LEFT, NULL},
    {"down", DMD_DIRECTION_DOWN, NULL},
    {"up", DMD_DIRECTION_UP, NULL},
    {"down-right", DMD_DIRECTION_DOWN_RIGHT, NULL},
    {"down-left", DMD_DIRECTION_DOWN_LEFT, NULL},
    {"up-right", DMD_DIRECTION_UP_RIGHT, NULL},
    {"up-left", DMD_DIRECTION_UP_LEFT, NULL},
    {0},
};

static const dmd_key gradient_keys[] = {
    {"gradient", &colors_type, .required = true,
     .help = "The colours, evenly spaced from one edge to the other."},
    {"direction", DMD_WORDS(direction_words), DMD_AT(dmd_gradient, direction), .fallback = "right",
     .help = "The way from the first colour to the last."},
    {"speed", &dmd_gradient_speed_type, DMD_AT(dmd_gradient, speed), .fallback = "0",
     .help = "How fast the colours flow that way, or back if below 0. The last blends into the "
             "first, and the speed is rounded so that a page ends as it began."},
    {0},
};

const dmd_type dmd_gradient_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "gradient",
    .help = "Colours that blend across a text, a span, a background or a border.",
    .size = sizeof(dmd_gradient),
    .keys = gradient_keys,
    .guesses =
        (const dmd_word[]){
            {"colors", 0, "list them under 'gradient', as in {gradient: [red, blue]}"}, {0}},
    DMD_PLACE_AT(dmd_gradient, place),
    .read = dmd_read_new,
};

static int total_of(dmd_color color) {
    return color.red + color.green + color.blue;
}

static bool is_gradient(const dmd_node *node) {
    return node->kind == DMD_NODE_MAPPING ? !dmd_node_braced_name(node)
                                          : dmd_word_find(rainbow_word, node->text) != NULL;
}

bool dmd_read_paint(dmd_reader *reader, const dmd_key *key, const dmd_node *node, dmd_color *color,
                    const dmd_gradient **gradient) {
    *gradient = NULL;
    if (node->kind == DMD_NODE_LIST) {
        dmd_error(reader->context->diag, node->place,
                  "'%s' must be a colour or a gradient, not a list", key->name);
        dmd_hint(reader->context->diag,
                 "for several colours write {gradient: [red, blue]}, and for "
                 "one by its numbers, ff8800");
        return false;
    }
    if (!is_gradient(node)) {
        /* With this form too, a slip in `rainbow` gets its hint. */
        dmd_type plain = dmd_color_type;
        plain.forms = (const dmd_type *const[]){&dmd_rainbow_type, NULL};
        return dmd_read_as(reader, key, &plain, node, color);
    }
    /* `rainbow` alone is short for {gradient: rainbow}. */
    dmd_type type = dmd_gradient_type;
    type.shorthand = "gradient";
    const dmd_gradient *read = NULL;
    if (!dmd_read_as(reader, key, &type, node, (void *)&read)) {
        return false;
    }
    *gradient = read;
    *color = read->colors[0];
    for (size_t i = 1; i < read->count; i++) {
        *color = total_of(read->colors[i]) > total_of(*color) ? read->colors[i] : *color;
    }
    return true;
}
