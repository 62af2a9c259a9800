/* Where a zone goes in its parent. */
#include "base/limits.h"
#include "script/language.h"

static bool read_box(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_script *script = reader->state;
    dmd_diag *diag = reader->context->diag;
    dmd_box box = {0};
    *(dmd_box *)out = box;
    if (!dmd_read_plainly(reader, key, node, &box)) {
        return false;
    }
    if (box.width < 1 || box.height < 1) {
        dmd_error(diag, node->place, "the zone's width and height must be at least 1");
        dmd_hint(diag, "a box is [x, y, width, height]");
        return false;
    }
    dmd_box room = script->parent;
    if (room.width == 0) {
        return true; /* the parent's own error has been reported */
    }
    if (box.x < 0 || box.y < 0 || box.x + box.width > room.width ||
        box.y + box.height > room.height) {
        dmd_error(diag, node->place, "the zone [%d, %d, %d, %d] goes off %s, which is %dx%d", box.x,
                  box.y, box.width, box.height, script->nested ? "its parent zone" : "the display",
                  room.width, room.height);
        dmd_hint(diag, "a box is [x, y, width, height], from 0, 0 at the top left corner of %s",
                 script->nested ? "the zone that it is in" : "the display");
        return false;
    }
    *(dmd_box *)out = box;
    return true;
}

const dmd_type dmd_box_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "[x, y, width, height]",
    .min = 4,
    .max = 4,
    .item = DMD_INTEGER(-(int32_t)DMD_MAX_WALL_SIDE, (int32_t)DMD_MAX_WALL_SIDE),
    .read = read_box,
};
