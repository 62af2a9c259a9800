/* Replaces `${name}` in one scalar. Only the script's own text is searched, so whatever a value
 * holds stays text. */
#include "script/vars.h"

#include "base/buffer.h"
#include "base/limits.h"
#include "base/normal_form.h"
#include "base/suggest.h"

#include <string.h>

bool dmd_var_name_is(const char *typed, const char *name) {
    return dmd_name_is(typed, name) || dmd_same_name(typed, name);
}

bool dmd_vars_check(dmd_diag *diag, const dmd_node *mapping) {
    if (mapping->kind != DMD_NODE_MAPPING) {
        dmd_error(diag, mapping->place, "'vars' must be a set of names, each with its value");
        dmd_hint(diag, "write such as vars: {branch: Leeds}");
        return false;
    }
    bool good = true;
    for (size_t i = 0; i < mapping->count; i++) {
        const dmd_node *name = mapping->keys[i];
        const dmd_node *value = mapping->items[i];
        if (!name->text[0] || strpbrk(name->text, "{}=")) {
            good = dmd_error(diag, name->place, "a var's name cannot be empty, or have { } or =");
        } else if (value->kind != DMD_NODE_SCALAR) {
            good = dmd_error(diag, value->place, "the var '%s' must be text", name->text);
            dmd_hint(diag, "put it in quotes; to share a list or a set of keys, use a YAML anchor");
        } else if (value->comment) {
            dmd_warning(diag, value->place, "'%s' became a comment, and is left out",
                        value->comment);
            dmd_hint(diag, "to keep it, put the whole value in quotes");
        }
    }
    return good;
}

/* The outermost file that has the name decides. */
static const dmd_node *find_var(const dmd_vars *vars, const char *name) {
    const dmd_node *found = NULL;
    for (; vars; vars = vars->outer) {
        for (size_t i = 0; i < vars->mapping->count; i++) {
            if (dmd_var_name_is(name, vars->mapping->keys[i]->text)) {
                found = vars->mapping->items[i];
            }
        }
    }
    return found;
}

static bool hint_near_var(dmd_diag *diag, const dmd_vars *vars, const char *name) {
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (; vars; vars = vars->outer) {
        for (size_t i = 0; i < vars->mapping->count; i++) {
            dmd_suggestion_offer(&suggestion, vars->mapping->keys[i]->text);
        }
    }
    return dmd_suggestion_hint(&suggestion, diag);
}

static const char *value_of(const dmd_context *context, const dmd_vars *vars, dmd_place place,
                            const char *name) {
    const dmd_node *value = find_var(vars, name);
    if (!value) {
        dmd_error(context->diag, place, "there is no var '%s'", name);
        if (!hint_near_var(context->diag, vars, name)) {
            dmd_hint(context->diag,
                     "add it to 'vars'; for a dollar sign before a table's column, write $${%s}",
                     name);
        }
        return NULL;
    }
    for (const dmd_override *given = context->overrides; given; given = given->next) {
        if (dmd_var_name_is(given->name, name)) {
            return given->value;
        }
    }
    if (dmd_node_is_missing(value)) {
        dmd_error(context->diag, place, "the var '%s' has no value", name);
        dmd_hint(context->diag, "give it one in 'vars', by --set or in a cell; \"\" is empty text");
        return NULL;
    }
    return value->text;
}

/* A scalar while it is made: see dmd_node. */
typedef struct {
    dmd_buffer text, with_columns;
} expansion;

static void add_own_text(expansion *out, const char *text, size_t length) {
    dmd_buffer_append(&out->text, text, length);
    dmd_buffer_append(&out->with_columns, text, length);
}

static void add_value(expansion *out, const char *value) {
    dmd_buffer_append(&out->text, value, strlen(value));
    for (; *value; value++) {
        dmd_buffer_append(&out->with_columns, value, 1);
        if (*value == '{' || *value == '}') {
            dmd_buffer_append(&out->with_columns, value, 1);
        }
    }
}

/* `*at` is the opening brace, and moves past the closing one. */
static bool add_var(dmd_context *context, const dmd_vars *vars, dmd_place place, const char **at,
                    expansion *out) {
    const char *start = *at + 1;
    size_t length = strcspn(start, "{}");
    if (start[length] != '}') {
        dmd_error(context->diag, place, "'${' starts a var's name, and no '}' ends it");
        dmd_hint(context->diag, "to show those two characters, write $${");
        return false;
    }
    *at = start + length + 1;
    const char *name = dmd_arena_text(context->arena, start, length);
    const char *value = name ? value_of(context, vars, place, name) : NULL;
    if (value && out->text.size + strlen(value) > (size_t)DMD_MAX_SCRIPT_BYTES) {
        return dmd_error(context->diag, place, "with its vars, this passes the limit of %u MiB",
                         DMD_MAX_SCRIPT_BYTES / DMD_MIB);
    }
    if (value) {
        add_value(out, value);
    }
    return value != NULL;
}

/* Before a brace, each pair of dollars gives one, and an odd one starts a name. */
static bool expand(dmd_context *context, const dmd_vars *vars, const dmd_node *node,
                   expansion *out) {
    for (const char *at = node->text; *at;) {
        size_t plain = strcspn(at, "$");
        size_t dollars = strspn(at + plain, "$");
        bool braced = at[plain + dollars] == '{';
        add_own_text(out, at, plain + (braced ? dollars / 2 : dollars));
        at += plain + dollars;
        if (braced && dollars % 2 == 1 && !add_var(context, vars, node->place, &at, out)) {
            return false;
        }
    }
    return true;
}

const dmd_node *dmd_vars_expand(dmd_context *context, const dmd_vars *vars, const dmd_node *node) {
    if (!vars || !strstr(node->text, "${")) {
        return node;
    }
    expansion made = {0};
    bool good = expand(context, vars, node, &made);
    const dmd_node scalar = {
        .kind = DMD_NODE_SCALAR,
        .place = node->place,
        .comment = node->comment,
        .escapes = node->escapes && strchr(node->text, '\\'),
        .weight = 1 + (uint32_t)(made.text.size / DMD_BYTES_PER_NODE),
    };
    dmd_node *copy = dmd_arena_copy(context->arena, &scalar, 1, sizeof scalar);
    const char *text = dmd_buffer_give(&made.text, context->arena);
    const char *with_columns = dmd_buffer_give(&made.with_columns, context->arena);
    if (!good || !copy || !text || !with_columns) {
        return NULL;
    }
    copy->text = text;
    copy->with_columns = with_columns;
    return copy;
}

bool dmd_vars_check_overrides(dmd_context *context, dmd_place script, const dmd_vars *vars) {
    bool good = true;
    for (const dmd_override *given = context->overrides; given; given = given->next) {
        if (!given->optional && !find_var(vars, given->name)) {
            good =
                dmd_error(context->diag, script, "the script has no var '%s' to set", given->name);
            if (!hint_near_var(context->diag, vars, given->name)) {
                dmd_hint(context->diag, "add the name to the script's 'vars'");
            }
        }
    }
    return good;
}
