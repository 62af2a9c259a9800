/* `vars`: the names that `${name}` stands for. The context's overrides replace their values. */
#ifndef DMD_SCRIPT_VARS_H
#define DMD_SCRIPT_VARS_H

#include "script/node.h"

/* The `vars` of a file, under those of the files that include it. NULL where there are none. */
typedef struct dmd_vars {
    const dmd_node *mapping;
    const struct dmd_vars *outer;
} dmd_vars;

/* Reports what is wrong with the value of a `vars` key. */
bool dmd_vars_check(dmd_diag *diag, const dmd_node *mapping);

/* Whether a name from a script, a command line or a table's header is this var's. */
bool dmd_var_name_is(const char *typed, const char *name);

/* A scalar with its names replaced, or the node itself if it has none. NULL after an error. */
const dmd_node *dmd_vars_expand(dmd_context *context, const dmd_vars *vars, const dmd_node *node);

/* Reports each override that must name one of `vars`, and does not. */
bool dmd_vars_check_overrides(dmd_context *context, dmd_place script, const dmd_vars *vars);

#endif
