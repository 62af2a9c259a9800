/* Makes JSON Schemas from the tables of keys. A validator sees values after a YAML parser has
 * guessed their types, so `text: 007` is a number to it, and it knows nothing of letter case: the
 * schemas allow for both. What depends on other keys or files is left to `dmdpack check`. */
#include "script/board.h"
#include "script/complaints.h"
#include "script/describe.h"
#include "script/language.h"
#include "script/profile.h"

#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    dmd_arena *arena;
    dmd_buffer json; /* on one line, with a comma after every item; `lay_out` mends both */
    const dmd_type *root;
    dmd_type_set with_cells; /* the types that may be inside a page with `each` */
} schema;

static void put(schema *to, const char *text) {
    dmd_buffer_append(&to->json, text, strlen(text));
}

static void put_string(schema *to, const char *before, const char *text, const char *after) {
    put(to, before);
    dmd_buffer_json_string(&to->json, text ? text : "");
    put(to, after);
}

static bool is_letter(char letter) {
    return letter >= 'a' && letter <= 'z';
}

static void add_either_case(dmd_buffer *pattern, char letter) {
    char small = (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
    if (is_letter(small)) {
        dmd_buffer_printf(pattern, "[%c%c]", small - 'a' + 'A', small);
    } else if (strchr(" -_", letter)) {
        dmd_buffer_printf(pattern, "[-_ ]");
    } else {
        dmd_buffer_printf(pattern, "%s%c", strchr("^$\\.*+?()[]{}|", letter) ? "\\" : "", letter);
    }
}

/* All that dmd_name_is takes for `name`. */
static void add_name_pattern(dmd_buffer *pattern, const char *name) {
    while (*name) {
        size_t i = 0;
        while (i < DMD_SPELLING_COUNT && !dmd_skip_word(&name, dmd_spellings[i].ours)) {
            i++;
        }
        if (i == DMD_SPELLING_COUNT) {
            add_either_case(pattern, *name++);
            continue;
        }
        for (int form = 0; form < 2; form++) {
            dmd_buffer_printf(pattern, form ? "|" : "(");
            for (const char *at = form ? dmd_spellings[i].other : dmd_spellings[i].ours; *at;
                 at++) {
                add_either_case(pattern, *at);
            }
        }
        dmd_buffer_printf(pattern, ")");
    }
}

/* Draft-07 has no flag for ignoring case. */
static void add_caseless_pattern(dmd_buffer *pattern, const char *source) {
    bool in_class = false;
    for (const char *at = source; *at; at++) {
        if (*at == '\\' && at[1]) {
            dmd_buffer_append(pattern, at++, 2);
        } else if (in_class && is_letter(*at) && at[1] == '-') {
            dmd_buffer_printf(pattern, "%.3s%c-%c", at, at[0] - 'a' + 'A', at[2] - 'a' + 'A');
            at += 2;
        } else if (!in_class && is_letter(*at)) {
            add_either_case(pattern, *at);
        } else {
            in_class = *at == '[' || (in_class && *at != ']');
            dmd_buffer_append(pattern, at, 1);
        }
    }
}

/* Consumes `pattern`. */
static void put_pattern(schema *to, const char *before, dmd_buffer *pattern, const char *after) {
    const char *whole = dmd_arena_printf(to->arena, "^(%s)$", dmd_buffer_text(pattern));
    to->json.failed |= pattern->failed;
    put_string(to, before, whole, after);
    dmd_buffer_free(pattern);
}

/* A keyword as a YAML parser reads it. */
static void put_literal(schema *to, const char *text) {
    bool number = text[0] && text[strspn(text, DIGITS)] == '\0';
    if (number || strcmp(text, "true") == 0 || strcmp(text, "false") == 0) {
        dmd_buffer_printf(&to->json, "%s,", text);
    } else {
        put_string(to, "", text, ",");
    }
}

/* The enum is what editors offer; the pattern lets the other spellings pass. */
static void put_words(schema *to, const dmd_word *words) {
    dmd_buffer pattern = {0};
    put(to, "{\"enum\":[");
    for (const dmd_word *word = words; word->name; word++) {
        put_literal(to, word->name);
        dmd_buffer_printf(&pattern, "%s", word == words ? "" : "|");
        add_name_pattern(&pattern, word->name);
    }
    put_pattern(to, "]},{\"type\":\"string\",\"pattern\":", &pattern, "},");
}

static const char *definition_name(schema *to, const dmd_type *type) {
    char *name = dmd_arena_text(to->arena, type->name, strlen(type->name));
    for (char *space = name ? strchr(name, ' ') : NULL; space; space = strchr(space, ' ')) {
        *space = '-';
    }
    return name ? name : "";
}

static void put_reference(schema *to, const dmd_type *type, const dmd_key *key) {
    bool root = type == to->root;
    dmd_buffer_printf(&to->json, "{\"$ref\":\"#%s%s", root ? "" : "/definitions/",
                      root ? "" : definition_name(to, type));
    if (key) {
        dmd_buffer_printf(&to->json, "%s/properties/%s", type->shorthand ? "/anyOf/0" : "",
                          key->name);
    }
    put(to, "\"},");
}

static void put_scalar(schema *to, const dmd_type *type) {
    const dmd_word *words = type->make_words ? type->make_words(to->arena) : type->words;
    if (words) {
        put_words(to, words);
    }
    if (type->kind == DMD_TYPE_INTEGER) {
        dmd_buffer_printf(&to->json, "{\"type\":\"integer\",\"minimum\":%d,\"maximum\":%d},",
                          type->min, type->max);
        put(to, "{\"$ref\":\"#/definitions/quoted-integer\"},");
    } else if (type->pattern) {
        dmd_buffer pattern = {0};
        add_caseless_pattern(&pattern, type->pattern);
        put_pattern(to, "{\"type\":\"string\",\"pattern\":", &pattern, "},");
    } else if (type->kind == DMD_TYPE_TEXT || !words) {
        put(to, "{\"$ref\":\"#/definitions/text\"},");
    }
    if (type->numeric) {
        put(to, "{\"type\":\"number\"},");
    }
}

static void put_forms(schema *to, const dmd_type *type, bool cells);

/* The items of an anyOf. */
static void put_value(schema *to, const dmd_type *type, bool cells) {
    if (type->name) {
        put_reference(to, type, NULL);
    } else {
        put_forms(to, type, cells);
    }
    bool scalar = type->kind <= DMD_TYPE_PARSED || type->shorthand;
    if (cells && scalar) {
        put(to, "{\"$ref\":\"#/definitions/cell\"},");
    } else if (scalar && to->root == &dmd_sign_type) {
        put(to, "{\"$ref\":\"#/definitions/var\"},");
    }
}

static void put_list(schema *to, const dmd_type *type, bool cells) {
    dmd_buffer_printf(&to->json, "{\"type\":\"array\",\"minItems\":%d,", type->min);
    if (type->max > 0) {
        dmd_buffer_printf(&to->json, "\"maxItems\":%d,", type->max);
    }
    put(to, "\"items\":{\"anyOf\":[");
    put_value(to, type->item, cells);
    put(to, "]}},");
    if (type->lone) {
        put_value(to, type->item, cells);
    }
}

static void put_forms(schema *to, const dmd_type *type, bool cells) {
    if (type->kind == DMD_TYPE_LIST || type->kind == DMD_TYPE_ARRAY) {
        put_list(to, type, cells);
    } else if (type->kind == DMD_TYPE_NAMED) {
        put(to, "{\"type\":\"object\",\"properties\":{\"<<\":{}},\"additionalProperties\":{"
                "\"anyOf\":[");
        put_value(to, type->item, cells);
        put(to, "]}},");
    } else if (type->kind == DMD_TYPE_EITHER) {
        for (const dmd_type *const *form = type->forms; *form; form++) {
            put_value(to, *form, cells && form == type->forms);
        }
    } else {
        put_scalar(to, type);
    }
}

static void put_key(schema *to, const dmd_key *key, bool cells) {
    dmd_buffer help = {0};
    dmd_key_explain(key, &help);
    put_string(to, "{\"description\":", dmd_buffer_text(&help), ",");
    to->json.failed |= help.failed;
    dmd_buffer_free(&help);
    if (key->fallback) {
        put(to, "\"default\":");
        put_literal(to, key->fallback);
    }
    put(to, "\"anyOf\":[");
    put_value(to, key->type, cells);
    put(to, "]},");
}

/* One of the keys is there in some spelling, or may come through a `<<` that was left unmerged, or
 * at the top of a script through `include`. */
static void put_requirement(schema *to, const dmd_type *type, const char *const *names) {
    dmd_buffer pattern = {0};
    dmd_buffer_printf(&pattern, type == &dmd_sign_type ? "<<|include" : "<<");
    put(to, "{\"anyOf\":[");
    for (const char *const *each = names; *each; each++) {
        put_string(to, "{\"required\":[", *each, "]},");
        dmd_buffer_printf(&pattern, "|");
        add_name_pattern(&pattern, *each);
    }
    put_pattern(to, "{\"not\":{\"propertyNames\":{\"not\":{\"pattern\":", &pattern, "}}}}]},");
}

static void put_requirements(schema *to, const dmd_type *type) {
    size_t start = to->json.size;
    put(to, "\"allOf\":[");
    size_t empty = to->json.size;
    for (const dmd_key *key = type->keys; key->name; key++) {
        if (key->required) {
            put_requirement(to, type, (const char *const[]){key->name, NULL});
        }
    }
    if (type->one_of[0]) {
        put_requirement(to, type, type->one_of);
    }
    for (const char *const *name = type->one_of; *name; name++) {
        for (const char *const *other = name + 1; *other; other++) {
            dmd_buffer_printf(&to->json, "{\"not\":{\"required\":[\"%s\",\"%s\"]}},", *name,
                              *other);
        }
    }
    if (to->json.size == empty) {
        to->json.size = start;
    } else {
        put(to, "],");
    }
}

/* Strict validators refuse a pattern that matches a listed property, hence the look-ahead. */
static void put_object(schema *to, const dmd_type *type) {
    put(to, "\"type\":\"object\",\"additionalProperties\":false,\"properties\":{");
    for (const dmd_type *part = type; part; part = part->extends) {
        for (const dmd_key *key = part->keys; key->name; key++) {
            put_string(to, "", key->name, ":");
            if (part == type) {
                put_key(to, key, dmd_type_set_has(&to->with_cells, type));
            } else {
                put_reference(to, part, key);
            }
        }
    }
    put(to, "},\"patternProperties\":{\"^<<$\":{},");
    put(to, type == &dmd_sign_type ? "\"^[Xx][-_ ]\":{}," : "");
    for (const dmd_type *part = type; part; part = part->extends) {
        for (const dmd_key *key = part->keys; key->name; key++) {
            dmd_buffer pattern = {0};
            dmd_buffer_printf(&pattern, "(?!%s$)", key->name);
            add_name_pattern(&pattern, key->name);
            put_pattern(to, "", &pattern, ":");
            put_reference(to, part, key);
        }
    }
    put(to, "},");
    put_requirements(to, type);
}

static void put_definition(schema *to, const dmd_type *type) {
    put_string(to, "\"description\":", type->help, ",");
    if (type->kind != DMD_TYPE_MAPPING) {
        put(to, "\"anyOf\":[");
        put_forms(to, type, false);
        put(to, "],");
    } else if (type->shorthand) {
        put(to, "\"anyOf\":[{");
        put_object(to, type);
        put(to, "},");
        put_value(to, dmd_type_key(type, type->shorthand)->type, false);
        put(to, "],");
    } else {
        put_object(to, type);
    }
}

static void put_schema(schema *to) {
    dmd_type_set all = {0};
    dmd_type_collect(to->root, &all);
    for (size_t i = 0; i < all.count; i++) {
        if (all.types[i]->cells) {
            dmd_type_collect(all.types[i], &to->with_cells);
        }
    }
    dmd_buffer_printf(
        &to->json,
        "{\"$schema\":\"http://json-schema.org/draft-07/schema#\",\"title\":\"dmdpack %s\",",
        to->root->name);
    put_definition(to, to->root);
    put(to, "\"definitions\":{");
    for (size_t i = 1; i < all.count; i++) {
        put_string(to, "", definition_name(to, all.types[i]), ":{");
        put_definition(to, all.types[i]);
        put(to, "},");
    }
    put(to, "\"text\":{\"anyOf\":[{\"type\":\"string\"},{\"type\":\"number\"},{\"type\":"
            "\"boolean\"},{\"type\":\"null\"}]},");
    put(to, "\"quoted-integer\":{\"type\":\"string\",\"pattern\":\"^([+-]?[0-9]+|0[Xx][0-9A-Fa-f]+)"
            "$\"},");
    if (to->root == &dmd_sign_type) {
        put(to, "\"var\":{\"type\":\"string\",\"pattern\":\"\\\\$\\\\{[^{}]+\\\\}\"},");
        put(to, "\"cell\":{\"anyOf\":[{\"type\":\"string\",\"pattern\":\"\\\\{[^{}]+\\\\}\"},"
                "{\"type\":\"object\",\"minProperties\":1,\"maxProperties\":1,"
                "\"additionalProperties\":{\"type\":\"null\"}}]},");
    }
    put(to, "}}");
}

/* The length of the string or single character at `at`. */
static size_t token_length(const char *at) {
    size_t length = 1;
    if (*at == '"') {
        while (at[length] != '"') {
            length += at[length] == '\\' ? 2 : 1;
        }
        length++;
    }
    return length;
}

static bool holds_collection(const char *opening) {
    const char *at = opening + 1;
    while (!strchr("{}[]", *at)) {
        at += token_length(at);
    }
    return *at == '{' || *at == '[';
}

/* Indents, keeps a collection of scalars on one line, and drops the commas before brackets. */
static void lay_out(const char *json, dmd_buffer *out) {
    int depth = 0;
    bool one_line = false;
    for (const char *at = json; *at; at += token_length(at)) {
        if (*at == '{' || *at == '[') {
            one_line = !holds_collection(at);
            depth++;
        } else if (*at == '}' || *at == ']') {
            depth--;
            if (!one_line) {
                dmd_buffer_printf(out, "\n%*s", 2 * depth, "");
            }
            one_line = false;
        } else if (*at == ',' && (at[1] == '}' || at[1] == ']')) {
            continue;
        }
        dmd_buffer_append(out, at, token_length(at));
        if (*at == ':' || (*at == ',' && one_line)) {
            dmd_buffer_printf(out, " ");
        } else if (strchr("{[,", *at) && !one_line) {
            dmd_buffer_printf(out, "\n%*s", 2 * depth, "");
        }
    }
    dmd_buffer_printf(out, "\n");
}

bool dmd_schema_write(dmd_schema_kind kind, dmd_buffer *out) {
    static const dmd_type *const roots[] = {[DMD_SCHEMA_SIGN] = &dmd_sign_type,
                                            [DMD_SCHEMA_PANEL] = &dmd_profile_type,
                                            [DMD_SCHEMA_BOARD] = &dmd_board_type};
    schema made = {.arena = dmd_arena_new(), .root = roots[kind]};
    put_schema(&made);
    bool good = !made.json.failed && !dmd_arena_exhausted(made.arena);
    if (good) {
        lay_out(dmd_buffer_text(&made.json), out);
    }
    dmd_buffer_free(&made.json);
    dmd_arena_free(made.arena);
    return good && !out->failed;
}
