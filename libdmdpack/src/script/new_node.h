/* YAML that no file has, for spelling out what a script abbreviates. A node is NULL where memory
 * has run out, and each of these takes such a node. */
#ifndef DMD_SCRIPT_NEW_NODE_H
#define DMD_SCRIPT_NEW_NODE_H

#include "script/node.h"

/* A collection with room for `count` items, which has none yet. */
dmd_node *dmd_node_new(dmd_arena *arena, dmd_node_kind kind, dmd_place place, size_t count);

/* `key` is for a mapping. False if either of the others is NULL. */
bool dmd_node_add(dmd_node *collection, const dmd_node *key, const dmd_node *item);

const dmd_node *dmd_node_new_scalar(dmd_arena *arena, const char *text, dmd_place place);

/* What YAML makes of an unquoted `{name}`. */
const dmd_node *dmd_node_new_braced(dmd_arena *arena, const dmd_node *name);

#endif
