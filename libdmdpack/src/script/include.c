/* First the top-level keys of included files are laid under the script's. That settles its vars,
 * and one walk then replaces them and puts included pages in their lists. */
#include "script/include.h"

#include "base/file.h"
#include "base/limits.h"
#include "script/language.h"
#include "script/vars.h"

#include <string.h>

/* A file, and the chain of those that include it. */
typedef struct file_chain {
    const char *path;
    const struct file_chain *outer;
} file_chain;

typedef struct {
    dmd_context *context;
    size_t include_count;
    uint64_t weight;           /* of all the files, and of what vars added */
    const dmd_vars *all_vars;  /* of every file so far */
    const dmd_node *top_level; /* once it is known */
} assembly;

typedef DMD_ARRAY(const dmd_node *) node_list;

static bool weigh(assembly *self, dmd_place place, uint32_t weight) {
    bool was_within = self->weight <= DMD_MAX_NODES;
    self->weight += weight;
    if (was_within && self->weight > DMD_MAX_NODES) {
        dmd_error(self->context->diag, place,
                  "with its includes and vars, the script passes the limit of %u values",
                  DMD_MAX_NODES);
    }
    return self->weight <= DMD_MAX_NODES;
}

/* A collection like `model`, with other items. */
static const dmd_node *remake(dmd_arena *arena, const dmd_node *model, node_list keys,
                              node_list items) {
    dmd_node *node = dmd_arena_copy(arena, model, 1, sizeof *model);
    if (!node || dmd_arena_exhausted(arena)) {
        return NULL;
    }
    node->keys = keys.count > 0 ? keys.items : model->keys;
    node->items = items.items;
    node->count = items.count;
    node->own_count = model->own_count < items.count ? model->own_count : items.count;
    node->weight = 1 + (model->keys ? (uint32_t)items.count : 0);
    for (size_t i = 0; i < items.count; i++) {
        node->weight += items.items[i]->weight;
    }
    return node;
}

/* ---- The top level ---- */

static bool is_one_of(const char *typed, const char *const *names) {
    while (*names && !dmd_name_is(typed, *names)) {
        names++;
    }
    return *names != NULL;
}

/* `pages` and `programs` are two forms of one thing, so either hides both. */
static bool hides(const dmd_node *over, const char *name, bool top) {
    bool is_show = top && is_one_of(name, (const char *const[]){"pages", "programs", NULL});
    return is_show ? dmd_node_get(over, "pages") || dmd_node_get(over, "programs")
                   : dmd_node_get(over, name) != NULL;
}

static bool is_spent(const char *name) {
    return dmd_name_is(name, "include") || dmd_skip_word(&name, "x-");
}

/* The keys of `over`, and then those that only `under` has. That may be NULL. */
static const dmd_node *overlay(dmd_context *context, const dmd_node *under, const dmd_node *over,
                               bool top) {
    static const char *const merged[] = {"vars", "fonts", "defaults", NULL};
    node_list keys = {0};
    node_list items = {0};
    for (size_t i = 0; i < over->count; i++) {
        const char *name = over->keys[i]->text;
        const dmd_node *value = over->items[i];
        const dmd_node *lower = top && is_one_of(name, merged) ? dmd_node_get(under, name) : NULL;
        if (lower && lower->kind == DMD_NODE_MAPPING && value->kind == DMD_NODE_MAPPING) {
            value = overlay(context, lower, value, false);
        }
        if (!value) {
            return NULL;
        }
        if (!top || !is_spent(name)) {
            DMD_ARRAY_ADD_IN(&keys, context->arena, over->keys[i]);
            DMD_ARRAY_ADD_IN(&items, context->arena, value);
        }
    }
    for (size_t i = 0; under && i < under->count; i++) {
        if (!hides(over, under->keys[i]->text, top)) {
            DMD_ARRAY_ADD_IN(&keys, context->arena, under->keys[i]);
            DMD_ARRAY_ADD_IN(&items, context->arena, under->items[i]);
        }
    }
    if (items.count > DMD_MAX_MAPPING_KEYS) {
        dmd_error(context->diag, over->place,
                  "with those that are included, the mapping passes the limit of %u keys",
                  DMD_MAX_MAPPING_KEYS);
        return NULL;
    }
    return remake(context->arena, over, keys, items);
}

/* Those of `file`, if it has any, under `outer`. */
static const dmd_vars *add_vars(assembly *self, const dmd_node *file, const dmd_vars *outer) {
    const dmd_vars vars = {dmd_node_get(file, "vars"), outer};
    return vars.mapping ? dmd_arena_copy(self->context->arena, &vars, 1, sizeof vars) : outer;
}

static bool is_same_file(const dmd_context *context, const char *a, const char *b) {
    const dmd_given_file *given = dmd_file_given(context, a);
    return given ? given == dmd_file_given(context, b)
                 : dmd_same_file(dmd_os_status(a), dmd_os_status(b));
}

/* Prints the files from the one that is `path` to the innermost. False if none is. */
static bool print_circle(const dmd_context *context, const file_chain *chain, const char *path,
                         dmd_buffer *out) {
    bool closed = chain && (is_same_file(context, chain->path, path) ||
                            print_circle(context, chain->outer, path, out));
    if (closed) {
        dmd_buffer_printf(out, "%s includes ", chain->path);
    }
    return closed;
}

static bool may_include(assembly *self, dmd_place place, const file_chain *file) {
    dmd_diag *diag = self->context->diag;
    dmd_buffer circle = {0};
    bool closed = print_circle(self->context, file->outer, file->path, &circle);
    if (closed) {
        dmd_error(diag, place, "the includes go round in a circle: %s%s", dmd_buffer_text(&circle),
                  file->path);
        dmd_hint(diag, "move what the files share into one that includes none of them");
    }
    dmd_buffer_free(&circle);
    uint32_t depth = 0;
    for (const file_chain *outer = file->outer; outer; outer = outer->outer) {
        depth++;
    }
    if (!closed && depth > DMD_MAX_INCLUDE_DEPTH) {
        return dmd_error(diag, place, "the includes pass the limit of %u inside one another",
                         DMD_MAX_INCLUDE_DEPTH);
    }
    if (++self->include_count == DMD_MAX_INCLUDES + 1) {
        dmd_error(diag, place, "the script passes the limit of %u includes", DMD_MAX_INCLUDES);
    }
    return !closed && self->include_count <= DMD_MAX_INCLUDES && self->weight <= DMD_MAX_NODES;
}

static const dmd_node *merge_includes(assembly *self, const dmd_node *root, const file_chain *file,
                                      const dmd_vars *vars);

/* The top level of the file that `typed` names. It fills in the path of `file`. */
static const dmd_node *load(assembly *self, const dmd_node *typed, file_chain *file,
                            const dmd_vars *vars) {
    static const dmd_type file_type = {DMD_TYPE_TEXT, .expected = "a file"};
    static const dmd_key key = {.name = "include", .type = &file_type};
    dmd_reader reader = {.context = self->context};
    if (typed->kind != DMD_NODE_SCALAR) {
        dmd_read_refuse(&reader, &key, typed);
        return NULL;
    }
    const dmd_node *name = dmd_vars_expand(self->context, vars, typed);
    if (!name || !dmd_read_path(&reader, &key, name, "included file", &file->path) ||
        !may_include(self, name->place, file)) {
        return NULL;
    }
    const dmd_node *root = dmd_yaml_load(self->context, name->place, file->path);
    if (root && root->kind != DMD_NODE_MAPPING) {
        dmd_error(self->context->diag, root->place, "an included file must be a set of keys");
        dmd_hint(self->context->diag, "if these are pages, put a line with 'pages:' above them");
        return NULL;
    }
    return root ? merge_includes(self, root, file, vars) : NULL;
}

/* Of several included files, a later one lies over an earlier one. */
static const dmd_node *merge_includes(assembly *self, const dmd_node *root, const file_chain *file,
                                      const dmd_vars *vars) {
    const dmd_node *own_vars = dmd_node_get(root, "vars");
    if (!weigh(self, root->place, root->weight) ||
        (own_vars && !dmd_vars_check(self->context->diag, own_vars))) {
        return NULL;
    }
    self->all_vars = add_vars(self, root, self->all_vars);
    vars = add_vars(self, root, vars);
    const dmd_node *names = dmd_node_get(root, "include");
    bool listed = names && names->kind == DMD_NODE_LIST;
    const dmd_node *under = NULL;
    for (size_t i = 0; names && i < (listed ? names->count : 1); i++) {
        file_chain inner = {.outer = file};
        const dmd_node *included =
            load(self, listed ? names->items[i] : names, &inner, add_vars(self, under, vars));
        under = included ? overlay(self->context, under, included, true) : NULL;
        if (!under) {
            return NULL;
        }
    }
    return overlay(self->context, under, root, true);
}

/* ---- The walk ---- */

typedef struct {
    const file_chain *file;
    const dmd_vars *vars;
    uint32_t depth;
} position;

static const dmd_node *walk(assembly *self, const dmd_node *node, bool is_pages, position at);

static void warn_of_lost_defaults(const assembly *self, dmd_place place, const dmd_node *file) {
    const dmd_node *defaults = dmd_node_get(file, "defaults");
    const dmd_node *in_force = dmd_node_get(self->top_level, "defaults");
    for (size_t i = 0; defaults && defaults->keys && i < defaults->count; i++) {
        if (!dmd_node_get(in_force, defaults->keys[i]->text)) {
            dmd_warning(self->context->diag, place,
                        "this takes only the file's pages, so its default for '%s' is not used",
                        defaults->keys[i]->text);
            dmd_hint(self->context->diag, "name the file in the top-level 'include' too");
        }
    }
}

static bool add_included_pages(assembly *self, const dmd_node *item, position at,
                               node_list *pages) {
    dmd_diag *diag = self->context->diag;
    const dmd_node *name = dmd_node_get(item, "include");
    if (item->count > 1) {
        dmd_error(diag, item->place, "'include' stands alone in a list of pages");
        dmd_hint(diag, "put the other keys on the pages in that file");
        return false;
    }
    file_chain inner = {.outer = at.file};
    const dmd_node *file = load(self, name, &inner, at.vars);
    const dmd_node *list = dmd_node_get(file, "pages");
    if (!list || list->kind != DMD_NODE_LIST) {
        return file && dmd_error(diag, name->place, "'%s' has no list of 'pages'", inner.path);
    }
    warn_of_lost_defaults(self, name->place, file);
    list = walk(self, list, true, (position){&inner, add_vars(self, file, at.vars), at.depth - 1});
    for (size_t i = 0; list && i < list->count; i++) {
        DMD_ARRAY_ADD_IN(pages, self->context->arena, list->items[i]);
    }
    return list != NULL;
}

static bool needs_walk(const dmd_node *node, bool has_vars) {
    bool needed = (has_vars && strstr(node->text, "${")) || dmd_node_get(node, "include");
    for (size_t i = 0; !needed && i < node->count; i++) {
        needed = needs_walk(node->items[i], has_vars);
    }
    return needed;
}

static const dmd_node *walk(assembly *self, const dmd_node *node, bool is_pages, position at) {
    if (at.depth + node->height > DMD_MAX_NESTING) {
        dmd_error(self->context->diag, node->place,
                  "with its includes, the nesting passes the limit of %u levels", DMD_MAX_NESTING);
        return NULL;
    }
    if (self->weight > DMD_MAX_NODES || !needs_walk(node, at.vars != NULL)) {
        return self->weight > DMD_MAX_NODES ? NULL : node;
    }
    if (node->kind == DMD_NODE_SCALAR) {
        const dmd_node *expanded = dmd_vars_expand(self->context, at.vars, node);
        return expanded && weigh(self, node->place, expanded->weight) ? expanded : NULL;
    }
    node_list items = {0};
    bool good = true;
    at.depth++;
    for (size_t i = 0; i < node->count; i++) {
        const dmd_node *item = node->items[i];
        const char *key = node->keys ? node->keys[i]->text : "";
        if (is_pages && !node->keys && dmd_node_get(item, "include")) {
            good = add_included_pages(self, item, at, &items) && good;
            continue;
        }
        if (at.depth > 1 || !dmd_name_is(key, "vars")) {
            item = walk(self, item, dmd_name_is(key, "pages"), at);
        }
        good = good && item;
        DMD_ARRAY_ADD_IN(&items, self->context->arena, item);
    }
    return good ? remake(self->context->arena, node, (node_list){0}, items) : NULL;
}

static const dmd_node *top_level(assembly *self, const dmd_node *root, const file_chain *file) {
    return root->kind == DMD_NODE_MAPPING ? merge_includes(self, root, file, NULL) : root;
}

const dmd_node *dmd_script_top_level(dmd_context *context, const dmd_node *root) {
    return top_level(&(assembly){.context = context}, root,
                     &(file_chain){.path = root->place.source->path});
}

const dmd_node *dmd_script_assemble(dmd_context *context, const dmd_node *root) {
    assembly self = {.context = context};
    const file_chain file = {.path = root->place.source->path};
    self.top_level = top_level(&self, root, &file);
    const position start = {&file, add_vars(&self, self.top_level, NULL), 0};
    const dmd_node *whole = self.top_level ? walk(&self, self.top_level, false, start) : NULL;
    const dmd_place script = {.source = root->place.source};
    return whole && dmd_vars_check_overrides(context, script, self.all_vars) ? whole : NULL;
}
