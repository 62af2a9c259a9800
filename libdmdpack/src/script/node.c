/* Looking things up in a YAML tree. */
#include "script/node.h"

#include "base/numbers.h"

const dmd_spelling dmd_spellings[DMD_SPELLING_COUNT] = {
    {"color", "colour"},
    {"center", "centre"},
    {"gray", "grey"},
    {"anticlockwise", "counterclockwise"},
};

/* By hand, because tolower depends on the locale of the program that we are linked into. */
static int fold(char letter) {
    if (letter == ' ' || letter == '_') {
        return '-';
    }
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool dmd_skip_word(const char **text, const char *word) {
    const char *at = *text;
    for (; *word; word++, at++) {
        if (fold(*at) != fold(*word)) {
            return false;
        }
    }
    *text = at;
    return true;
}

static bool skip_either(const char **text, const dmd_spelling *spelling) {
    return dmd_skip_word(text, spelling->ours) || dmd_skip_word(text, spelling->other);
}

static bool skip_spellings(const char **typed, const char **name) {
    /* Every key of every row of a table comes through here, and few start such a word. */
    int first = fold(**typed);
    for (size_t i = 0; i < DMD_COUNT(dmd_spellings); i++) {
        if (first != dmd_spellings[i].ours[0] && first != dmd_spellings[i].other[0]) {
            continue;
        }
        const char *left = *typed;
        const char *right = *name;
        if (skip_either(&left, &dmd_spellings[i]) && skip_either(&right, &dmd_spellings[i])) {
            *typed = left;
            *name = right;
            return true;
        }
    }
    return false;
}

bool dmd_name_is(const char *typed, const char *name) {
    while (*typed && fold(*typed) == fold(*name)) {
        if (!skip_spellings(&typed, &name)) {
            typed++;
            name++;
        }
    }
    return *typed == *name || (skip_spellings(&typed, &name) && *typed == *name);
}

uint32_t dmd_name_hash(const char *name) {
    uint32_t hash = 0;
    while (*name) {
        uint32_t spelling = 0;
        while (spelling < DMD_SPELLING_COUNT && !skip_either(&name, &dmd_spellings[spelling])) {
            spelling++;
        }
        hash =
            dmd_hash32(hash + (spelling < DMD_SPELLING_COUNT ? spelling : (uint32_t)fold(*name++)));
    }
    return hash;
}

const dmd_node *dmd_node_get(const dmd_node *mapping, const char *name) {
    for (size_t i = 0; mapping && mapping->kind == DMD_NODE_MAPPING && i < mapping->count; i++) {
        if (dmd_name_is(mapping->keys[i]->text, name)) {
            return mapping->items[i];
        }
    }
    return NULL;
}

bool dmd_node_is_missing(const dmd_node *node) {
    return node->kind == DMD_NODE_SCALAR && node->plain && node->text[0] == '\0';
}

bool dmd_node_is_empty_cell(const dmd_node *node) {
    return node->kind == DMD_NODE_SCALAR && node->place.context && node->text[0] == '\0';
}

bool dmd_is_from_cell(const dmd_node *mapping, const char *name) {
    const dmd_node *value = dmd_node_get(mapping, name);
    return value && value->kind == DMD_NODE_SCALAR && value->place.context;
}

const char *dmd_node_braced_name(const dmd_node *node) {
    bool braced = node->kind == DMD_NODE_MAPPING && node->plain && node->count == 1 &&
                  dmd_node_is_missing(node->items[0]);
    return braced ? node->keys[0]->text : NULL;
}
