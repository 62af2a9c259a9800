/* Makes YAML nodes in an arena. */
#include "script/new_node.h"

dmd_node *dmd_node_new(dmd_arena *arena, dmd_node_kind kind, dmd_place place, size_t count) {
    const dmd_node node = {
        .kind = kind,
        .place = place,
        .text = "",
        .items = dmd_arena_alloc(arena, count, sizeof(dmd_node *)),
        .keys = kind == DMD_NODE_MAPPING ? dmd_arena_alloc(arena, count, sizeof(dmd_node *)) : NULL,
        .weight = 1};
    return dmd_arena_exhausted(arena) ? NULL : dmd_arena_copy(arena, &node, 1, sizeof node);
}

const dmd_node *dmd_node_new_scalar(dmd_arena *arena, const char *text, dmd_place place) {
    const dmd_node node = {DMD_NODE_SCALAR, place, text, .weight = 1};
    return dmd_arena_copy(arena, &node, 1, sizeof node);
}

bool dmd_node_add(dmd_node *collection, const dmd_node *key, const dmd_node *item) {
    if (!collection || !item) {
        return false;
    }
    if (collection->keys) {
        collection->keys[collection->own_count++] = key;
    }
    collection->items[collection->count++] = item;
    collection->weight += item->weight;
    return true;
}

const dmd_node *dmd_node_new_braced(dmd_arena *arena, const dmd_node *name) {
    static const dmd_node nothing = {DMD_NODE_SCALAR, .text = "", .plain = true};
    dmd_node *braced = name ? dmd_node_new(arena, DMD_NODE_MAPPING, name->place, 1) : NULL;
    if (dmd_node_add(braced, name, &nothing)) {
        braced->plain = true;
    }
    return braced;
}
