/* Builds the tree from libyaml's events, within the limits on size, nesting and aliases. */
#include "base/array.h"
#include "base/encoding.h"
#include "base/file.h"
#include "base/hash_table.h"
#include "base/limits.h"
#include "base/utf8.h"
#include "script/node.h"
#include "script/syntax.h"

#include <string.h>

#define STANDARD_TAGS "tag:yaml.org,2002:"

typedef struct anchor {
    struct anchor *next;
    const char *name;
    const dmd_node *node;
    dmd_place place;
    bool used;
} anchor;

typedef struct {
    dmd_context *context;
    const dmd_source *source;
    yaml_parser_t parser;
    yaml_event_t event;
    const char *cursor;  /* follows libyaml's positions, which count characters, through the text */
    size_t cursor_index; /* the characters before it */
    size_t weight;       /* of all that was read so far */
    size_t node_count;
    dmd_hash_table anchors_by_name;
    anchor *anchors;
    DMD_ARRAY(const dmd_node *) stack; /* the children of the open collections */
} tree_builder;

static bool advance(tree_builder *builder) {
    yaml_event_delete(&builder->event);
    if (!yaml_parser_parse(&builder->parser, &builder->event)) {
        dmd_syntax_report(builder->context->diag, builder->source, &builder->parser);
        return false;
    }
    return true;
}

static dmd_place here(const tree_builder *builder) {
    yaml_mark_t mark = builder->event.start_mark;
    return (dmd_place){builder->source, (uint32_t)mark.line + 1, (uint32_t)mark.column + 1, NULL};
}

static bool weigh(tree_builder *builder, size_t weight) {
    builder->weight += weight;
    if (builder->weight <= DMD_MAX_NODES) {
        return true;
    }
    dmd_error(builder->context->diag, here(builder),
              "with its aliases expanded, the file passes the limit of %u values", DMD_MAX_NODES);
    dmd_hint(builder->context->diag, "look for aliases that repeat other aliases");
    return false;
}

static bool check_nesting(tree_builder *builder, uint32_t depth) {
    if (depth <= DMD_MAX_NESTING) {
        return true;
    }
    dmd_error(builder->context->diag, here(builder), "the nesting passes the limit of %u levels",
              DMD_MAX_NESTING);
    dmd_hint(builder->context->diag, "look for brackets that are not closed");
    return false;
}

/* The anchor has no node until its value is complete, so that a value cannot hold itself. */
static anchor *add_anchor(tree_builder *builder, const char *name) {
    dmd_arena *arena = builder->context->arena;
    anchor *added = dmd_arena_alloc(arena, 1, sizeof *added);
    const char *copy = dmd_arena_text(arena, name, strlen(name));
    void **entry = dmd_hash_table_at(&builder->anchors_by_name, name, strlen(name));
    if (!added || !copy || !entry) {
        return NULL;
    }
    *added = (anchor){builder->anchors, copy, NULL, here(builder), false};
    *entry = added;
    builder->anchors = added;
    return added;
}

static const dmd_node *read_alias(tree_builder *builder, uint32_t depth) {
    const char *name = (const char *)builder->event.data.alias.anchor;
    anchor *found = dmd_hash_table_get(&builder->anchors_by_name, name, strlen(name));
    dmd_diag *diag = builder->context->diag;
    if (!found) {
        dmd_error(diag, here(builder), "'*%s' is an alias, but no '&%s' comes before it", name,
                  name);
        dmd_hint(diag, "if it is text, put it in quotes");
        return NULL;
    }
    if (!found->node) {
        dmd_error(diag, here(builder), "the alias '*%s' is inside the value that it names", name);
        dmd_hint(diag, "a value cannot hold itself: its nesting would have no limit");
        return NULL;
    }
    found->used = true;
    bool fits =
        check_nesting(builder, depth + found->node->height) && weigh(builder, found->node->weight);
    return fits ? found->node : NULL;
}

/* People put a space after a `#` that they mean as a comment, so only `#word` is kept. */
static const char *comment_after(tree_builder *builder) {
    const char *end = builder->source->text + builder->source->size;
    while (builder->cursor_index < builder->event.end_mark.index && builder->cursor < end) {
        dmd_utf8_next(&builder->cursor, end);
        builder->cursor_index++;
    }
    const char *hash = builder->cursor + strspn(builder->cursor, " \t");
    if (hash[0] != '#' || strchr(" \t\n", hash[1])) {
        return NULL;
    }
    return dmd_arena_text(builder->context->arena, hash, strcspn(hash, "\n"));
}

static bool read_scalar(tree_builder *builder, dmd_node *node) {
    const char *text = (const char *)builder->event.data.scalar.value;
    size_t length = builder->event.data.scalar.length;
    if (strlen(text) != length) {
        dmd_error(builder->context->diag, node->place, "the value has a zero character in it");
        dmd_hint(builder->context->diag, "use single quotes round text with backslashes");
    }
    node->kind = DMD_NODE_SCALAR;
    node->plain = builder->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    node->comment = node->plain ? comment_after(builder) : NULL;
    node->escapes = builder->event.data.scalar.style == YAML_DOUBLE_QUOTED_SCALAR_STYLE;
    node->text = dmd_surrogates_restore(builder->context->arena, text, node->escapes);
    return node->text && weigh(builder, length / DMD_BYTES_PER_NODE);
}

/* A mapping's pairs while they are gathered. */
typedef struct {
    const dmd_node *keys[DMD_MAX_MAPPING_KEYS];
    const dmd_node *values[DMD_MAX_MAPPING_KEYS];
    uint32_t hashes[DMD_MAX_MAPPING_KEYS];
    size_t count;
} pair_set;

/* Returns the key that the set then has by this name, which is an earlier one if there is one. NULL
 * after an error. */
static const dmd_node *add_pair(tree_builder *builder, pair_set *set, const dmd_node *key,
                                const dmd_node *value) {
    uint32_t hash = dmd_name_hash(key->text);
    for (size_t i = 0; i < set->count; i++) {
        if (set->hashes[i] == hash && dmd_name_is(key->text, set->keys[i]->text)) {
            return set->keys[i];
        }
    }
    if (set->count == DMD_MAX_MAPPING_KEYS) {
        dmd_error(builder->context->diag, key->place, "the mapping passes the limit of %u keys",
                  DMD_MAX_MAPPING_KEYS);
        return NULL;
    }
    set->keys[set->count] = key;
    set->values[set->count] = value;
    set->hashes[set->count++] = hash;
    return key;
}

static bool add_own_pair(tree_builder *builder, pair_set *set, const dmd_node *key,
                         const dmd_node *value) {
    dmd_diag *diag = builder->context->diag;
    if (key->kind != DMD_NODE_SCALAR) {
        dmd_error(diag, key->place, "a key must be a plain name");
        dmd_hint(diag, "if this is text, put the whole value in quotes");
        return false;
    }
    if (dmd_false_space_at(key->text)) {
        dmd_syntax_report_indentation(diag, key->place, key->text);
        return false;
    }
    size_t count_before = set->count;
    const dmd_node *earlier = add_pair(builder, set, key, value);
    if (earlier && set->count == count_before) {
        dmd_error(diag, key->place, "the key '%s' is repeated; it is also on line %u", key->text,
                  earlier->place.line);
        dmd_hint(diag, "remove one, or start a new item of the list with '- '");
    }
    return earlier != NULL;
}

static bool is_merge_key(const dmd_node *key) {
    return key->plain && strcmp(key->text, "<<") == 0;
}

/* A mapping's own keys win, and then the first that is merged in. */
static bool merge(tree_builder *builder, pair_set *set, const dmd_node *from) {
    const dmd_node *const *sources = from->kind == DMD_NODE_LIST ? from->items : &from;
    for (size_t i = 0; i < (from->kind == DMD_NODE_LIST ? from->count : 1); i++) {
        const dmd_node *source = sources[i];
        if (source->kind != DMD_NODE_MAPPING) {
            dmd_error(builder->context->diag, source->place, "'<<' can merge only mappings");
            dmd_hint(builder->context->diag, "write <<: *name, where &name is on a set of keys");
            continue;
        }
        for (size_t k = 0; k < source->count; k++) {
            if (!add_pair(builder, set, source->keys[k], source->items[k])) {
                return false;
            }
        }
    }
    return true;
}

static const dmd_node **keep(tree_builder *builder, const dmd_node *const *nodes, size_t count) {
    const dmd_node **copy = dmd_arena_alloc(builder->context->arena, count + 1, sizeof(dmd_node *));
    for (size_t i = 0; copy && i < count; i++) {
        copy[i] = nodes[i];
    }
    return copy;
}

/* `children` holds keys and values in turn. */
static bool finish_mapping(tree_builder *builder, dmd_node *node, const dmd_node *const *children,
                           size_t count) {
    pair_set gathered;
    gathered.count = 0;
    for (size_t i = 0; i < count; i += 2) {
        if (!is_merge_key(children[i]) &&
            !add_own_pair(builder, &gathered, children[i], children[i + 1])) {
            return false;
        }
    }
    node->own_count = gathered.count;
    for (size_t i = 0; i < count; i += 2) {
        if (is_merge_key(children[i]) && !merge(builder, &gathered, children[i + 1])) {
            return false;
        }
    }
    node->count = gathered.count;
    node->keys = keep(builder, gathered.keys, gathered.count);
    node->items = keep(builder, gathered.values, gathered.count);
    return node->keys && node->items;
}

static const dmd_node *read_node(tree_builder *builder, uint32_t depth);

static bool read_collection(tree_builder *builder, dmd_node *node, uint32_t depth) {
    const yaml_event_t *event = &builder->event;
    bool list = event->type == YAML_SEQUENCE_START_EVENT;
    node->kind = list ? DMD_NODE_LIST : DMD_NODE_MAPPING;
    node->plain = list ? event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE
                       : event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
    node->height = 1;
    size_t base = builder->stack.count;
    if (!check_nesting(builder, depth + 1) || !advance(builder)) {
        return false;
    }
    while (event->type != YAML_SEQUENCE_END_EVENT && event->type != YAML_MAPPING_END_EVENT) {
        const dmd_node *child = read_node(builder, depth + 1);
        if (!child || !advance(builder)) {
            return false;
        }
        node->height = child->height < node->height ? node->height : child->height + 1;
        DMD_ARRAY_ADD(&builder->stack, child);
    }
    if (builder->stack.failed) {
        return dmd_out_of_memory(builder->context->diag);
    }
    size_t count = builder->stack.count - base;
    const dmd_node *const *children = count ? builder->stack.items + base : NULL;
    builder->stack.count = base;
    if (!list) {
        return finish_mapping(builder, node, children, count);
    }
    node->count = count;
    node->items = keep(builder, children, count);
    return node->items != NULL;
}

/* Returns the anchor's name, or NULL. A tag would swallow the first word of `!Sale today`. */
static const char *read_properties(tree_builder *builder) {
    const yaml_event_t *event = &builder->event;
    const yaml_char_t *name = event->data.scalar.anchor;
    const yaml_char_t *tag = event->data.scalar.tag;
    if (event->type == YAML_SEQUENCE_START_EVENT) {
        name = event->data.sequence_start.anchor;
        tag = event->data.sequence_start.tag;
    } else if (event->type == YAML_MAPPING_START_EVENT) {
        name = event->data.mapping_start.anchor;
        tag = event->data.mapping_start.tag;
    }
    if (tag && strcmp((const char *)tag, STANDARD_TAGS "str") != 0) {
        dmd_error(builder->context->diag, here(builder), "'!' starts a YAML tag here");
        dmd_hint(builder->context->diag, "if it is text, put the whole value in quotes");
    }
    return (const char *)name;
}

static const dmd_node *read_node(tree_builder *builder, uint32_t depth) {
    if (builder->event.type == YAML_ALIAS_EVENT) {
        return read_alias(builder, depth);
    }
    if (++builder->node_count > DMD_MAX_FILE_NODES) {
        dmd_error(builder->context->diag, here(builder), "the file passes the limit of %u values",
                  DMD_MAX_FILE_NODES);
        dmd_hint(builder->context->diag, "make pages that are alike from a table, with 'each'");
        return NULL;
    }
    size_t weight_before = builder->weight;
    const char *name = read_properties(builder);
    anchor *label = name ? add_anchor(builder, name) : NULL;
    dmd_node *node = dmd_arena_alloc(builder->context->arena, 1, sizeof *node);
    if (!node || (name && !label) || !weigh(builder, 1)) {
        return NULL;
    }
    node->place = here(builder);
    node->text = "";
    if (builder->event.type == YAML_SCALAR_EVENT ? !read_scalar(builder, node)
                                                 : !read_collection(builder, node, depth)) {
        return NULL;
    }
    node->weight = (uint32_t)(builder->weight - weight_before);
    if (label) {
        label->node = node;
    }
    return node;
}

/* An anchor would swallow the first word of `&more inside`. */
static void warn_of_lost_words(const tree_builder *builder) {
    for (const anchor *label = builder->anchors; label; label = label->next) {
        if (!label->used && label->node && label->node->kind == DMD_NODE_SCALAR) {
            dmd_warning(builder->context->diag, label->place,
                        "'&%s' became a YAML anchor, which nothing uses", label->name);
            dmd_hint(builder->context->diag, "if it is text, put the whole value in quotes");
        }
    }
}

/* Empty documents do no harm, so a stray `---` at either end is let pass. */
static const dmd_node *read_stream(tree_builder *builder) {
    dmd_diag *diag = builder->context->diag;
    const dmd_node *root = NULL;
    while (builder->event.type != YAML_STREAM_END_EVENT) {
        bool starting = builder->event.type == YAML_DOCUMENT_START_EVENT;
        if (!advance(builder)) {
            return NULL;
        }
        const dmd_node *document = starting ? read_node(builder, 0) : NULL;
        if (starting && !document) {
            return NULL;
        }
        if (document && !dmd_node_is_missing(document) && root) {
            dmd_error(diag, document->place, "a second YAML document starts here");
            dmd_hint(diag, "remove the '---' above it");
        } else if (document && !dmd_node_is_missing(document)) {
            root = document;
        }
    }
    if (!root) {
        dmd_error(diag, dmd_source_place(builder->source, 0), "the file is empty");
        dmd_hint(diag, "if it is to be a sign, 'dmdpack init' writes one to start from");
    }
    warn_of_lost_words(builder);
    return root;
}

const dmd_node *dmd_yaml_parse(dmd_context *context, const char *path, const void *bytes,
                               size_t size) {
    if (size > (size_t)DMD_MAX_SCRIPT_BYTES) {
        dmd_file_error(context->diag, path, "the file is larger than the limit of %u MiB",
                       DMD_MAX_SCRIPT_BYTES / DMD_MIB);
        return NULL;
    }
    const dmd_source *source = dmd_source_decode(context, path, bytes, size);
    const char *input = source ? dmd_surrogates_hide(context->arena, source->text) : NULL;
    if (!input) {
        return NULL;
    }
    tree_builder builder = {.context = context,
                            .source = source,
                            .cursor = source->text,
                            .anchors_by_name.arena = context->arena};
    if (!yaml_parser_initialize(&builder.parser)) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)input, strlen(input));
    const dmd_node *root = read_stream(&builder);
    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    DMD_ARRAY_FREE(&builder.stack);
    return root;
}

const dmd_node *dmd_yaml_load(dmd_context *context, dmd_place place, const char *path) {
    dmd_bytes file;
    if (!dmd_file_read(context, context->arena, place, path, (size_t)DMD_MAX_SCRIPT_BYTES, &file)) {
        return NULL;
    }
    return dmd_yaml_parse(context, path, file.bytes, file.size);
}
