/* A YAML document as a tree. Scalars stay text: the key decides later what they mean. Aliases are
 * shared nodes, and `<<` is already merged. */
#ifndef DMD_SCRIPT_NODE_H
#define DMD_SCRIPT_NODE_H

#include "base/context.h"

typedef enum {
    DMD_NODE_SCALAR,
    DMD_NODE_LIST,
    DMD_NODE_MAPPING,
} dmd_node_kind;

/* A long scalar weighs one node more for each of these, so that the limit on nodes bounds text. */
#define DMD_BYTES_PER_NODE 64U

typedef struct dmd_node {
    dmd_node_kind kind;
    dmd_place place;
    const char *text; /* of a scalar, in UTF-8; "" otherwise */
    /* Where vars were replaced: the text with each brace that they brought doubled, so that it is
     * not taken for a table's column. Else NULL. */
    const char *with_columns;
    const char *comment;           /* a `#word` that follows a plain scalar on its line, or NULL */
    bool plain;                    /* a scalar without quotes, or a collection in brackets */
    bool escapes;                  /* a scalar in double quotes */
    const struct dmd_node **items; /* of a list; of a mapping, its values */
    const struct dmd_node **keys;  /* of a mapping: scalars */
    size_t count;
    size_t own_count; /* of a mapping's keys: those after these came through `<<` */
    uint32_t weight;  /* how many nodes it stands for once aliases are expanded */
    uint32_t height;  /* how many collections deep it is */
} dmd_node;

/* Parses a file's bytes, in any encoding that base/encoding.h reads. `path` names it in places.
 * The tree lives in the context's arena. NULL after an error. */
const dmd_node *dmd_yaml_parse(dmd_context *context, const char *path, const void *bytes,
                               size_t size);

/* Reads and parses a file; `place` is where it was named, or no place. */
const dmd_node *dmd_yaml_load(dmd_context *context, dmd_place place, const char *path);

typedef struct {
    const char *ours, *other;
} dmd_spelling;

#define DMD_SPELLING_COUNT 4
extern const dmd_spelling dmd_spellings[DMD_SPELLING_COUNT];

/* Whether a typed key or keyword is `name`. Letter case does not count, a space, `-` and `_` are
 * alike, and so are the two forms of each of dmd_spellings, such as `color` and `colour`. */
bool dmd_name_is(const char *typed, const char *name);

/* Equal for any two names that dmd_name_is takes for one. */
uint32_t dmd_name_hash(const char *name);

/* Moves `*text` past `word` if it starts with that, in any letter case. */
bool dmd_skip_word(const char **text, const char *word);

/* Whether nothing at all was typed for it, as in `text:`. */
bool dmd_node_is_missing(const dmd_node *node);

/* Whether it is what an empty cell of a table became. */
bool dmd_node_is_empty_cell(const dmd_node *node);

/* Whether a mapping has the key, with a value that a row of a table fills in. */
bool dmd_is_from_cell(const dmd_node *mapping, const char *name);

/* The name in an unquoted `{name}`, which YAML takes for a mapping; NULL for any other node. */
const char *dmd_node_braced_name(const dmd_node *node);

/* The value of a key of a mapping, or NULL; also for a node that is no mapping. */
const dmd_node *dmd_node_get(const dmd_node *mapping, const char *name);

#endif
