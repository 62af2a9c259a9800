/* The messages and hints for wrong values and unknown keys. */
#include "script/complaints.h"

#include "base/suggest.h"
#include "script/syntax.h"

#include <string.h>

/* Enough of a wrong value to know it by; the source line shows the rest. */
#define MAX_QUOTED_BYTES 60

static void describe_list(const dmd_type *type, dmd_buffer *out) {
    if (type->max > 0 && type->min == type->max) {
        dmd_buffer_printf(out, "a list of %d items", type->max);
    } else if (type->max > 0) {
        dmd_buffer_printf(out, "a list of %d to %d items", type->min, type->max);
    } else {
        dmd_buffer_printf(out, type->min > 0 ? "a list of %d or more items" : "a list", type->min);
    }
}

void dmd_type_describe(const dmd_type *type, dmd_buffer *out) {
    if (type->expected) {
        dmd_buffer_printf(out, "%s", type->expected);
    } else if (type->kind == DMD_TYPE_INTEGER) {
        dmd_buffer_printf(out, "a whole number from %d to %d", type->min, type->max);
    } else if (type->kind == DMD_TYPE_WORD) {
        for (const dmd_word *word = type->words; word->name; word++) {
            const char *joint = word[1].name ? ", " : " or ";
            dmd_buffer_printf(out, "%s%s", word == type->words ? "" : joint, word->name);
        }
    } else if (type->kind == DMD_TYPE_EITHER) {
        for (const dmd_type *const *form = type->forms; *form; form++) {
            dmd_buffer_printf(out, "%s", form == type->forms ? "" : ", or ");
            dmd_type_describe(*form, out);
        }
    } else if (type->kind == DMD_TYPE_LIST || type->kind == DMD_TYPE_ARRAY) {
        describe_list(type, out);
    } else if (type->kind == DMD_TYPE_MAPPING || type->kind == DMD_TYPE_NAMED) {
        dmd_buffer_printf(out, "a set of 'key: value' lines");
    } else {
        dmd_buffer_printf(out, type->kind == DMD_TYPE_BOOLEAN ? "true or false" : "text");
    }
}

static void explain_words(const dmd_type *type, dmd_buffer *out) {
    for (const dmd_word *word = type->words; word && word->name; word++) {
        if (word->help) {
            bool stopped = word->help[strlen(word->help) - 1] == '.';
            dmd_buffer_printf(out, " `%s`: %s%s", word->name, word->help, stopped ? "" : ".");
        }
    }
    for (const dmd_type *const *form = type->forms; form && *form; form++) {
        explain_words(*form, out);
    }
}

void dmd_key_explain(const dmd_key *key, dmd_buffer *out) {
    dmd_buffer_printf(out, "%s", key->help);
    explain_words(key->type, out);
}

static void describe_node(const dmd_node *node, dmd_buffer *out) {
    if (node->kind == DMD_NODE_MAPPING) {
        dmd_buffer_printf(out, "a set of keys");
    } else if (node->kind == DMD_NODE_LIST) {
        dmd_buffer_printf(out, node->count > 0 ? "a list of %zu" : "an empty list", node->count);
    } else {
        size_t length = strnlen(node->text, MAX_QUOTED_BYTES);
        while (((uint8_t)node->text[length] & 0xC0) == 0x80) {
            length--;
        }
        dmd_buffer_printf(out, "'%.*s%s'", (int)length, node->text,
                          node->text[length] ? "..." : "");
    }
}

static void offer_words(const dmd_type *type, dmd_suggestion *suggestion) {
    for (const dmd_word *word = type->words; word && word->name; word++) {
        dmd_suggestion_offer(suggestion, word->name);
    }
    for (const dmd_type *const *form = type->forms; form && *form; form++) {
        offer_words(*form, suggestion);
    }
}

static bool hint_false_space(dmd_diag *diag, const char *text) {
    const char *space = NULL;
    for (; *text && !space; text++) {
        space = dmd_false_space_at(text);
    }
    if (space) {
        dmd_hint(diag, "it has a %s in it: delete that, or type a plain space in its place", space);
    }
    return space != NULL;
}

static void hint_for_value(dmd_diag *diag, const dmd_key *key, const dmd_node *node) {
    const dmd_type *type = key->type;
    dmd_suggestion suggestion = dmd_suggestion_for(node->text);
    offer_words(type, &suggestion);
    bool scalar = node->kind == DMD_NODE_SCALAR;
    if (scalar && (hint_false_space(diag, node->text) || dmd_suggestion_hint(&suggestion, diag))) {
        return;
    }
    if (scalar && type->kind == DMD_TYPE_MAPPING) {
        dmd_hint(diag, "write keys such as '%s: ...', with a space after each colon",
                 type->keys[0].name);
    } else if (type->kind == DMD_TYPE_LIST && node->kind != DMD_NODE_LIST) {
        dmd_hint(diag, "start each item on a line of its own with '- '");
    } else if (!scalar && node->plain && type->kind <= DMD_TYPE_PARSED) {
        dmd_hint(diag, "a value that starts with a bracket needs quotes");
    } else if (key->help) {
        dmd_hint(diag, "%s: %s", key->name, key->help);
    }
}

/* A real comment may follow the one that was meant as a value. */
static void hint_quotes(dmd_context *context, const char *name, const char *comment) {
    const char *real = strstr(comment, " # ");
    size_t length = real ? (size_t)(real - comment) : strlen(comment);
    while (comment[length - 1] == ' ') {
        length--;
    }
    const char *value = dmd_arena_text(context->arena, comment, length);
    dmd_buffer quoted = {0};
    dmd_buffer_json_string(&quoted, value ? value : "");
    dmd_hint(context->diag, "put it in quotes: %s: %s", name, dmd_buffer_text(&quoted));
    dmd_buffer_free(&quoted);
}

bool dmd_read_refuse(dmd_reader *reader, const dmd_key *key, const dmd_node *node) {
    dmd_diag *diag = reader->context->diag;
    dmd_buffer text = {0};
    dmd_type_describe(key->type, &text);
    if (dmd_node_is_missing(node) && node->comment) {
        dmd_error(diag, node->place, "'%s' has no value, because '#' starts a comment", key->name);
        hint_quotes(reader->context, key->name, node->comment);
    } else if (dmd_node_is_missing(node)) {
        dmd_error(diag, node->place, "'%s' has no value", key->name);
        dmd_hint(diag, "give it %s; put quotes round a value that has a '#'",
                 dmd_buffer_text(&text));
    } else if (dmd_node_is_empty_cell(node)) {
        dmd_error(diag, node->place, "the cell for '%s' is empty, and that has no default",
                  key->name);
        dmd_hint(diag, "fill it with %s, or delete the row", dmd_buffer_text(&text));
    } else {
        dmd_buffer_printf(&text, ", not ");
        describe_node(node, &text);
        dmd_error(diag, node->place, "'%s' must be %s", key->name, dmd_buffer_text(&text));
        hint_for_value(diag, key, node);
    }
    dmd_buffer_free(&text);
    return false;
}

void dmd_warn_of_escapes(dmd_diag *diag, const dmd_node *node) {
    for (const char *at = strchr(node->text, '\\'); at && !node->escapes;
         at = strchr(at + 1, '\\')) {
        bool numbered =
            (at[1] == 'u' || at[1] == 'U') && strspn(at + 2, "0123456789abcdefABCDEF") >= 4;
        if (at[1] == 'n' || numbered) {
            dmd_warning(diag, node->place,
                        "'%.2s' is not in double quotes, so the backslash will show", at);
            dmd_hint(diag, "%s",
                     node->place.context
                         ? "a cell has no escapes: type the line break or the character in it"
                         : "put the text in double quotes, as in text: \"Open\\nDaily\"; there, "
                           "\\\\ shows a backslash");
            return;
        }
    }
}

static bool hint_guess(dmd_diag *diag, const dmd_type *type, const char *name) {
    for (; type; type = type->extends) {
        const dmd_word *guess = dmd_word_find(type->guesses, name);
        if (guess) {
            dmd_hint(diag, "%s", guess->help);
            return true;
        }
    }
    return false;
}

/* Names every mapping that has the key as its own. */
static bool hint_homes(const dmd_reader *reader, const char *name) {
    dmd_type_set set = {0};
    dmd_type_collect(reader->root, &set);
    dmd_buffer homes = {0};
    for (size_t i = 0; i < set.count; i++) {
        const dmd_key *key = dmd_type_key(set.types[i], name);
        if (key && key != dmd_type_key(set.types[i]->extends, name)) {
            dmd_buffer_printf(&homes, "%s%s", homes.size > 0 ? " or " : "", set.types[i]->name);
        }
    }
    bool found = homes.size > 0;
    if (found) {
        dmd_hint(reader->context->diag,
                 "'%s' belongs with the %s keys; check where it is and how it is indented", name,
                 dmd_buffer_text(&homes));
    }
    dmd_buffer_free(&homes);
    return found;
}

static const dmd_key *hint_keys(const dmd_reader *reader, const dmd_type *whole, const char *name) {
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    dmd_buffer all = {0};
    const char *type_name = whole->name;
    for (const dmd_type *type = whole; type; type = type->extends) {
        for (const dmd_key *key = type->keys; key->name; key++) {
            dmd_suggestion_offer(&suggestion, key->name);
            dmd_buffer_printf(&all, "%s%s", all.size > 0 ? ", " : "", key->name);
        }
    }
    if (!hint_guess(reader->context->diag, whole, name) && !hint_homes(reader, name) &&
        !dmd_suggestion_hint(&suggestion, reader->context->diag)) {
        dmd_hint(reader->context->diag, "the %s keys are %s", type_name, dmd_buffer_text(&all));
    }
    dmd_buffer_free(&all);
    return dmd_type_key(whole, suggestion.best);
}

const dmd_key *dmd_read_unknown_key(dmd_reader *reader, const dmd_type *type,
                                    const dmd_node *mapping, size_t index) {
    dmd_diag *diag = reader->context->diag;
    const dmd_node *key = mapping->keys[index];
    dmd_error(diag, key->place, "unknown key '%s'", key->text);
    bool bare = mapping->plain && dmd_node_is_missing(mapping->items[index]);
    if (hint_false_space(diag, key->text)) {
        return NULL;
    }
    if (bare && strchr(key->text, ':')) {
        dmd_hint(diag, "put a space after the colon");
    } else if (bare && index > 0) {
        dmd_hint(diag, "between braces a comma ends a value: put quotes round one that has commas");
    } else {
        return hint_keys(reader, type, key->text);
    }
    return NULL;
}
