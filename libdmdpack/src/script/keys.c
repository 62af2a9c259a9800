/* The reader that the tables of keys drive. */
#include "script/keys.h"

#include "base/numbers.h"
#include "script/complaints.h"
#include "script/values.h"

#include <string.h>

static const dmd_word boolean_words[] = {
    {"true", 1, NULL}, {"false", 0, NULL}, {"yes", 1, NULL}, {"no", 0, NULL},
    {"on", 1, NULL},   {"off", 0, NULL},   {NULL, 0, NULL},
};

static bool read_shown_text(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                            void *out) {
    dmd_warn_of_escapes(reader->context->diag, node);
    return dmd_read_plainly(reader, key, node, out);
}

const dmd_type dmd_text_type = {.kind = DMD_TYPE_TEXT};
const dmd_type dmd_shown_text_type = {.kind = DMD_TYPE_TEXT, .read = read_shown_text};
const dmd_type dmd_boolean_type = {.kind = DMD_TYPE_BOOLEAN, .words = boolean_words};

const dmd_word *dmd_word_find(const dmd_word *words, const char *typed) {
    for (const dmd_word *word = words; word && word->name; word++) {
        if (dmd_name_is(typed, word->name)) {
            return word;
        }
    }
    return NULL;
}

const dmd_key *dmd_type_key(const dmd_type *type, const char *name) {
    for (; type && type->keys; type = type->extends) {
        for (const dmd_key *key = type->keys; key->name; key++) {
            if (dmd_name_is(name, key->name)) {
                return key;
            }
        }
    }
    return NULL;
}

bool dmd_type_set_has(const dmd_type_set *set, const dmd_type *type) {
    for (size_t i = 0; i < set->count; i++) {
        if (set->types[i] == type) {
            return true;
        }
    }
    return false;
}

void dmd_type_collect(const dmd_type *type, dmd_type_set *set) {
    if (!type || set->count == DMD_MAX_NAMED_TYPES || dmd_type_set_has(set, type)) {
        return;
    }
    if (type->name) {
        set->types[set->count++] = type;
    }
    dmd_type_collect(type->extends, set);
    dmd_type_collect(type->item, set);
    for (const dmd_type *const *form = type->forms; form && *form; form++) {
        dmd_type_collect(*form, set);
    }
    for (const dmd_key *key = type->keys; key && key->name; key++) {
        dmd_type_collect(key->type, set);
    }
}

static size_t stored_size(const dmd_type *type) {
    static const size_t sizes[DMD_TYPE_EITHER + 1] = {
        [DMD_TYPE_TEXT] = sizeof(const char *),
        [DMD_TYPE_BOOLEAN] = sizeof(bool),
        [DMD_TYPE_INTEGER] = sizeof(int32_t),
        [DMD_TYPE_WORD] = sizeof(int),
    };
    if (type->size == 0 && type->kind == DMD_TYPE_ARRAY) {
        return (size_t)type->max * stored_size(type->item);
    }
    return type->size > 0 ? type->size : sizes[type->kind];
}

static bool parse_scalar(const dmd_type *type, const char *text, void *out) {
    if (type->kind == DMD_TYPE_TEXT) {
        *(const char **)out = text;
        return true;
    }
    if (type->kind == DMD_TYPE_INTEGER) {
        return dmd_parse_integer(text, type->min, type->max, out);
    }
    if (type->parse) {
        return type->parse(type, text, out);
    }
    const dmd_word *word = dmd_word_find(type->words, text);
    if (word && type->kind == DMD_TYPE_BOOLEAN) {
        *(bool *)out = word->value;
    } else if (word) {
        memcpy(out, &word->value, sizeof word->value);
    }
    return word != NULL;
}

static bool read_scalar(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (node->kind != DMD_NODE_SCALAR || !parse_scalar(key->type, node->text, out)) {
        return dmd_read_refuse(reader, key, node);
    }
    if (key->type->kind == DMD_TYPE_TEXT && node->comment) {
        dmd_warning(reader->context->diag, node->place, "' %s' became a comment, and is left out",
                    node->comment);
        dmd_hint(reader->context->diag, "to keep it, put the whole value in quotes; for a comment, "
                                        "put a space after the '#'");
    }
    return true;
}

bool dmd_read_as(dmd_reader *reader, const dmd_key *key, const dmd_type *type, const dmd_node *node,
                 void *out) {
    return dmd_read(reader, &(const dmd_key){.name = key->name, .type = type, .help = key->help},
                    node, out);
}

bool dmd_read_list(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out,
                   size_t *count) {
    const dmd_type *type = key->type;
    bool listed = node->kind == DMD_NODE_LIST;
    size_t length = listed ? node->count : 1;
    if ((!listed && !type->lone) || dmd_node_is_missing(node) || length < (size_t)type->min ||
        (type->max > 0 && length > (size_t)type->max)) {
        return dmd_read_refuse(reader, key, node);
    }
    size_t size = stored_size(type->item);
    uint8_t *items = out;
    if (type->kind == DMD_TYPE_LIST) {
        items = dmd_arena_alloc(reader->context->arena, length, size);
        if (!items) {
            return false;
        }
        memcpy(out, &items, sizeof items);
    }
    bool good = true;
    for (size_t i = 0; i < length; i++) {
        dmd_read_defaults(reader, type->item, items + i * size);
        good = dmd_read_as(reader, key, type->item, listed ? node->items[i] : node,
                           items + i * size) &&
               good;
    }
    *count = length;
    return good;
}

static bool is_list(const dmd_type *type) {
    return type->kind == DMD_TYPE_LIST || type->kind == DMD_TYPE_ARRAY;
}

static void store_place(uint8_t *record, size_t place_at, const dmd_node *node) {
    if (place_at > 0 && node->place.source) {
        memcpy(record + place_at - 1, &node->place, sizeof node->place);
    }
}

static bool read_field(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                       uint8_t *record) {
    store_place(record, key->place_at, node);
    if (key->count_at > 0 && is_list(key->type) && !key->type->read) {
        return dmd_read_list(reader, key, node, record + key->at,
                             (size_t *)(void *)(record + key->count_at - 1));
    }
    return dmd_read(reader, key, node, record + key->at);
}

/* An empty cell of a table leaves a setting as it is. Content, and a key that the mapping cannot do
 * without, have nothing to be left at. */
static bool is_left_blank(const dmd_type *mapping, const dmd_key *key, const dmd_node *node) {
    if (!dmd_node_is_empty_cell(node)) {
        return false;
    }
    bool needed = key->required;
    for (size_t i = 0; mapping->one_of[i]; i++) {
        needed |= strcmp(key->name, mapping->one_of[i]) == 0;
    }
    return !needed && !key->content;
}

static bool check_one_of(dmd_diag *diag, const dmd_type *type, const dmd_node *node) {
    const char *const *names = type->one_of;
    const char *last = names[0]; /* of those that it has */
    size_t count = 0;
    for (const char *const *name = names; *name; name++) {
        last = dmd_node_get(node, *name) ? *name : last;
        count += dmd_node_get(node, *name) != NULL;
    }
    if (count == 1) {
        return true;
    }
    dmd_place place = (count > 0 ? dmd_node_get(node, last) : node)->place;
    if (names[2]) {
        dmd_error(diag, place, "the %s needs %sone of '%s', '%s' and '%s'", type->name,
                  count > 0 ? "just " : "", names[0], names[1], names[2]);
    } else {
        dmd_error(diag, place, "the %s needs either '%s' or '%s'%s", type->name, names[0], names[1],
                  count > 0 ? ", not both" : "");
    }
    dmd_hint(diag, "%s: %s", last, dmd_type_key(type, last)->help);
    return false;
}

static bool check_required(dmd_reader *reader, const dmd_type *type, const dmd_node *node) {
    bool good = !type->one_of[0] || check_one_of(reader->context->diag, type, node);
    for (const dmd_type *part = type; part; part = part->extends) {
        for (const dmd_key *key = part->keys; key->name; key++) {
            if (key->required && !dmd_node_get(node, key->name)) {
                good = dmd_error(reader->context->diag, node->place, "the %s needs the key '%s'",
                                 type->name, key->name);
                dmd_hint(reader->context->diag, "%s: %s", key->name, key->help);
            }
        }
    }
    return good;
}

bool dmd_read_late_keys(dmd_reader *reader, const dmd_type *type, const dmd_node *node, void *out) {
    bool good = true;
    for (; type; type = type->extends) {
        for (const dmd_key *key = type->keys; key->name; key++) {
            const dmd_node *value = key->late ? dmd_node_get(node, key->name) : NULL;
            good = (!value || is_left_blank(type, key, value) ||
                    read_field(reader, key, value, out)) &&
                   good;
        }
    }
    return good;
}

bool dmd_read_early_keys(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_type *type = key->type;
    store_place(out, type->place_at, node);
    if (node->kind == DMD_NODE_SCALAR && type->shorthand) {
        dmd_key only = *dmd_type_key(type, type->shorthand);
        only.name = key->name;
        only.required = true;
        return read_field(reader, &only, node, out);
    }
    if (node->kind != DMD_NODE_MAPPING) {
        return dmd_read_refuse(reader, key, node);
    }
    bool good = true;
    for (size_t i = 0; i < node->count; i++) {
        const dmd_key *field = dmd_type_key(type, node->keys[i]->text);
        if (!field) {
            const dmd_key *meant = dmd_read_unknown_key(reader, type, node, i);
            good = good && meant && meant->late;
        } else if (!field->late && !is_left_blank(type, field, node->items[i])) {
            good = read_field(reader, field, node->items[i], out) && good;
        }
    }
    return check_required(reader, type, node) && good;
}

static bool read_mapping(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    bool good = dmd_read_early_keys(reader, key, node, out);
    return dmd_read_late_keys(reader, key->type, node, out) && good;
}

static bool has_shape(const dmd_type *type, const dmd_node *node) {
    if (is_list(type)) {
        return node->kind == DMD_NODE_LIST || (type->lone && has_shape(type->item, node));
    }
    if (type->kind == DMD_TYPE_MAPPING || type->kind == DMD_TYPE_NAMED) {
        return node->kind == DMD_NODE_MAPPING || (node->kind == DMD_NODE_SCALAR && type->shorthand);
    }
    return node->kind == DMD_NODE_SCALAR;
}

static bool read_either(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    for (const dmd_type *const *form = key->type->forms; *form; form++) {
        if (has_shape(*form, node)) {
            return dmd_read_as(reader, key, *form, node, out);
        }
    }
    return dmd_read_refuse(reader, key, node);
}

bool dmd_read_plainly(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    size_t count = 0;
    switch (key->type->kind) {
    case DMD_TYPE_LIST:
    case DMD_TYPE_ARRAY:
        return dmd_read_list(reader, key, node, out, &count);
    case DMD_TYPE_MAPPING:
        return read_mapping(reader, key, node, out);
    case DMD_TYPE_NAMED:
        return node->kind == DMD_NODE_MAPPING || dmd_read_refuse(reader, key, node);
    case DMD_TYPE_EITHER:
        return read_either(reader, key, node, out);
    default:
        return read_scalar(reader, key, node, out);
    }
}

bool dmd_read(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (dmd_node_is_missing(node)) {
        return dmd_read_refuse(reader, key, node);
    }
    return key->type->read ? key->type->read(reader, key, node, out)
                           : dmd_read_plainly(reader, key, node, out);
}

void dmd_read_defaults(dmd_reader *reader, const dmd_type *type, void *out) {
    for (; type && type->kind == DMD_TYPE_MAPPING; type = type->extends) {
        for (const dmd_key *key = type->keys; key->name; key++) {
            if (key->fallback) {
                const dmd_node node = {.kind = DMD_NODE_SCALAR, .text = key->fallback};
                read_field(reader, key, &node, out);
            } else if (!key->type->read) {
                dmd_read_defaults(reader, key->type, (uint8_t *)out + key->at);
            }
        }
    }
}

bool dmd_read_later(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    (void)reader;
    (void)key;
    *(const dmd_node **)out = node;
    return true;
}

bool dmd_read_afresh(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    memset(out, 0, key->type->size);
    dmd_read_defaults(reader, key->type, out);
    return dmd_read_plainly(reader, key, node, out);
}

bool dmd_read_new(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    void *made = dmd_arena_alloc(reader->context->arena, 1, key->type->size);
    *(const void **)out = made;
    return made && dmd_read_afresh(reader, key, node, made);
}
