/* Tables of keys, and the reader that they drive. A dmd_type says what a value may be and how it
 * is stored; a dmd_key puts one in a field of a struct. The same tables make "did you mean", the
 * JSON Schemas and the reference page.
 *
 *     static const dmd_key keys[] = {
 *         {"bits", DMD_INTEGER(1, 16), DMD_AT(thing, bits), DMD_PLACE_AT(thing, bits_place),
 *          .fallback = "1", .help = "Grey depth for each colour."},
 *         {0},
 *     };
 *     const dmd_type thing_type = {DMD_TYPE_MAPPING, "thing", .size = sizeof(thing), .keys = keys};
 *
 * Reading writes only the keys that are present, so reading over a filled struct overrides it. */
#ifndef DMD_SCRIPT_KEYS_H
#define DMD_SCRIPT_KEYS_H

#include "script/node.h"

typedef struct {
    dmd_context *context;
    void *state;                 /* for the `read` functions of the tables in use */
    const struct dmd_type *root; /* or NULL: searched for the home of a key that is misplaced */
} dmd_reader;

typedef enum {
    DMD_TYPE_TEXT,    /* const char *: any scalar, as typed */
    DMD_TYPE_BOOLEAN, /* bool: true, false, yes, no, on, off */
    DMD_TYPE_INTEGER, /* int32_t from `min` to `max`: decimal, or hexadecimal after 0x */
    DMD_TYPE_WORD,    /* an int or an enum: the value of one of `words` */
    DMD_TYPE_PARSED,  /* what `parse` or `read` makes of a scalar; with neither, as a WORD */
    DMD_TYPE_LIST,    /* a pointer to `item`s in the arena, with a size_t at the key's `count_at` */
    DMD_TYPE_ARRAY,   /* `min` to `max` `item`s in place; `count_at` is optional */
    DMD_TYPE_MAPPING, /* a struct in place, filled through `keys` */
    DMD_TYPE_NAMED,   /* a mapping from the user's own names to `item`s; it needs `read` */
    DMD_TYPE_EITHER,  /* the first of `forms` that has the node's shape; all store to one place */
} dmd_type_kind;

typedef struct {
    const char *name; /* NULL ends a table */
    int value;
    const char *help; /* or NULL */
} dmd_word;

typedef struct dmd_type dmd_type;

typedef struct {
    const char *name; /* NULL ends a table */
    const dmd_type *type;
    size_t at;            /* DMD_AT */
    size_t place_at;      /* DMD_PLACE_AT, or 0. The place stays {0} if the key is absent */
    size_t count_at;      /* DMD_COUNT_AT, or 0 */
    const char *fallback; /* the default, as a user would type it; or NULL */
    const char *help;     /* whole sentences, in Markdown */
    const struct dmd_content *content; /* of a key that says what a page shows; or NULL */
    unsigned needs; /* a flag of script/unused_keys.h, if it has an effect only in some places */
    bool required;
    bool late; /* it needs other keys' values: read after them, in the table's order */
} dmd_key;

#define DMD_AT(type, field) .at = offsetof(type, field)
#define DMD_PLACE_AT(type, field) .place_at = (offsetof(type, field) + 1)
#define DMD_COUNT_AT(type, field) .count_at = (offsetof(type, field) + 1)

struct dmd_type {
    dmd_type_kind kind;
    const char *name;      /* a named type is described once; a MAPPING needs a name */
    const char *help;      /* of a named type: its paragraph in the reference */
    const char *expected;  /* ends "'KEY' must be ..."; needed for PARSED, optional elsewhere */
    size_t size;           /* of what is stored; needed for PARSED, MAPPING and EITHER list items */
    int32_t min, max;      /* of an INTEGER, or of the count of items; a `max` of 0 is no limit */
    const dmd_word *words; /* WORD; on other scalars, values to offer as well */
    const dmd_key *keys;   /* MAPPING */
    const dmd_word
        *guesses; /* MAPPING: keys that people try and it lacks, each with a hint as its help */
    const dmd_type *extends;      /* MAPPING: another whose keys it takes too; or NULL */
    size_t place_at;              /* MAPPING: DMD_PLACE_AT for its own place, or 0 */
    const char *one_of[4];        /* MAPPING: keys of which it needs exactly one; ends with NULL */
    const char *shorthand;        /* MAPPING: the key that a lone scalar is the value of */
    const dmd_type *item;         /* LIST, ARRAY, NAMED */
    bool lone;                    /* LIST, ARRAY: one item needs no brackets */
    const dmd_type *const *forms; /* EITHER; ends with NULL */
    bool cells;                   /* MAPPING: values below it may be a table's `{column}` */

    /* PARSED, for the schema: a regular expression for the whole of a string, in lower case and
     * with no letters in [classes] but `a-f` and `a-z`; NULL takes any. `numeric` says that some
     * valid values look like numbers to YAML. */
    const char *pattern;
    bool numeric;

    /* PARSED, for the schema: makes the values, where they come from some other table. */
    const dmd_word *(*make_words)(dmd_arena *arena);

    /* PARSED: false when `text` is no such value; the reader then reports `expected`. */
    bool (*parse)(const dmd_type *type, const char *text, void *out);

    /* Takes the place of the usual reading, for any kind, and reports its own errors. It may call
     * dmd_read_plainly. The rest of the type still describes the value for the schema. */
    bool (*read)(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out);
};

#define DMD_INTEGER(low, high) (&(const dmd_type){DMD_TYPE_INTEGER, .min = (low), .max = (high)})
#define DMD_WORDS(table) (&(const dmd_type){DMD_TYPE_WORD, .words = (table)})

extern const dmd_type dmd_text_type;
extern const dmd_type dmd_shown_text_type; /* text that goes on the display as it is */
extern const dmd_type dmd_boolean_type;

/* Reads `node` as a value of `key->type` into `out`; `key->name` is for messages. It goes on after
 * an error, and then returns false. A list's count is stored only when a mapping reads it, or
 * through dmd_read_list. */
bool dmd_read(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out);

/* The same for another type than the key's, such as one that is inside it. */
bool dmd_read_as(dmd_reader *reader, const dmd_key *key, const dmd_type *type, const dmd_node *node,
                 void *out);

/* As dmd_read, but without the type's own `read`. */
bool dmd_read_plainly(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out);

/* The two halves of reading a MAPPING: all but its `late` keys, and those. A misspelt late key is
 * reported, but fails neither half: the rest can be checked as if it were absent. */
bool dmd_read_early_keys(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out);
bool dmd_read_late_keys(dmd_reader *reader, const dmd_type *type, const dmd_node *node, void *out);

/* Reads a LIST or ARRAY. Mappings among the items get their defaults first. */
bool dmd_read_list(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out,
                   size_t *count);

/* Stores every `fallback` of a MAPPING, and of the mappings in it that have no `read`. */
void dmd_read_defaults(dmd_reader *reader, const dmd_type *type, void *out);

/* A `read` that stores the const dmd_node * itself, for a value that must wait for others. */
bool dmd_read_later(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out);

/* A `read` for a MAPPING that starts from its defaults, whatever was there before. */
bool dmd_read_afresh(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out);

/* The same for a MAPPING that is made in the arena, and stored as a pointer. */
bool dmd_read_new(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out);

/* Reports "'KEY' must be EXPECTED, not ...", with a hint where one fits, and returns false. */
bool dmd_read_refuse(dmd_reader *reader, const dmd_key *key, const dmd_node *node);

/* The word that was typed, or NULL. */
const dmd_word *dmd_word_find(const dmd_word *words, const char *typed);

/* The key of a MAPPING that was typed as `name`, or NULL. */
const dmd_key *dmd_type_key(const dmd_type *type, const char *name);

#define DMD_MAX_NAMED_TYPES 64

typedef struct {
    const dmd_type *types[DMD_MAX_NAMED_TYPES];
    size_t count;
} dmd_type_set;

bool dmd_type_set_has(const dmd_type_set *set, const dmd_type *type);

/* Adds `type` and all below it that have names, each once, in the order that they are met. */
void dmd_type_collect(const dmd_type *type, dmd_type_set *set);

#endif
