/* Where zones go: boxes, padding, and the division of a stack or a row. */
#include "script/box.h"

#include "base/numbers.h"
#include "script/rows.h"

#include <stdlib.h>

static dmd_length sum(dmd_length a, dmd_length b) {
    return (dmd_length){a.pixels + b.pixels, a.share + b.share};
}

static const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}

static bool report_box_outside(dmd_reader *reader, const dmd_node *node, dmd_box box) {
    const dmd_script *script = reader->state;
    dmd_diag *diag = reader->context->diag;
    dmd_box room = script->parent.room;
    int32_t excess = dmd_max(dmd_max(-box.x, box.x + box.width - room.width),
                             dmd_max(-box.y, box.y + box.height - room.height));
    const char *parent = script->parent.nested ? "its parent zone" : "the display";
    dmd_error(diag, node->place,
              "the zone [%d, %d, %d, %d] goes off %s, which is %dx%d%s, by %d pixel%s", box.x,
              box.y, box.width, box.height, parent, room.width, room.height,
              script->parent.padded ? " inside its padding" : "", excess, plural(excess));
    dmd_hint(diag, "a box is [x, y, width, height], from 0, 0 at the top left corner of %s",
             script->parent.nested ? "the zone that it is in" : "the display");
    return false;
}

/* Both edges are rounded, and not the size, so that boxes which meet in per cent meet in pixels. */
static bool read_box(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_box room = ((const dmd_script *)reader->state)->parent.room;
    dmd_diag *diag = reader->context->diag;
    dmd_length typed[4];
    dmd_box box = {0};
    *(dmd_box *)out = box;
    if (!dmd_read_plainly(reader, key, node, typed)) {
        return false;
    }
    box.x = dmd_length_pixels(typed[0], room.width);
    box.y = dmd_length_pixels(typed[1], room.height);
    box.width = dmd_length_pixels(sum(typed[0], typed[2]), room.width) - box.x;
    box.height = dmd_length_pixels(sum(typed[1], typed[3]), room.height) - box.y;
    if ((box.width < 1 && (room.width > 0 || typed[2].share == 0)) ||
        (box.height < 1 && (room.width > 0 || typed[3].share == 0))) {
        dmd_error(diag, node->place, "the zone's width and height must be at least 1 pixel");
        dmd_hint(diag, "a box is [x, y, width, height]");
        return false;
    }
    if (room.width == 0) {
        return true; /* the parent's own error has been reported */
    }
    if (box.x < 0 || box.y < 0 || box.x + box.width > room.width ||
        box.y + box.height > room.height) {
        return report_box_outside(reader, node, box);
    }
    *(dmd_box *)out = box;
    return true;
}

const dmd_type dmd_box_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "[x, y, width, height]",
    .min = 4,
    .max = 4,
    .item = &dmd_position_type,
    .read = read_box,
};

static const dmd_key side_keys[] = {
    {"top", &dmd_distance_type, DMD_AT(dmd_padding, top), .fallback = "0",
     .help = "Above the content. Per cent is of the box's height."},
    {"right", &dmd_distance_type, DMD_AT(dmd_padding, right), .fallback = "0",
     .help = "To its right. Per cent is of the box's width."},
    {"bottom", &dmd_distance_type, DMD_AT(dmd_padding, bottom), .fallback = "0",
     .help = "Below it."},
    {"left", &dmd_distance_type, DMD_AT(dmd_padding, left), .fallback = "0",
     .help = "To its left."},
    {0},
};

static const dmd_type sides_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "padding",
    .help = "Space on each side of the content, inside any border.",
    .keys = side_keys,
};

static const dmd_type side_list_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "[top and bottom, left and right], or [top, right, bottom, left]",
    .min = 2,
    .max = 4,
    .item = &dmd_distance_type,
};

/* A list is read as CSS reads it: a side that is left out is like the one opposite. */
static bool read_padding(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_padding *padding = out;
    *padding = (dmd_padding){0};
    if (node->kind == DMD_NODE_MAPPING) {
        return dmd_read_plainly(reader, key, node, padding);
    }
    dmd_length sides[4] = {0};
    bool good = dmd_read_plainly(reader, key, node, sides);
    for (size_t i = node->kind == DMD_NODE_LIST ? node->count : 1; good && i < 4; i++) {
        sides[i] = sides[i == 3 ? 1 : 0];
    }
    *padding = (dmd_padding){sides[0], sides[1], sides[2], sides[3]};
    return good;
}

const dmd_type dmd_padding_type = {
    .kind = DMD_TYPE_EITHER,
    .forms = (const dmd_type *const[]){&dmd_distance_type, &side_list_type, &sides_type, NULL},
    .read = read_padding,
};

bool dmd_page_is_padded(const dmd_page *page) {
    const dmd_padding *padding = &page->padding;
    return dmd_length_is_given(
        sum(sum(padding->top, padding->right), sum(padding->bottom, padding->left)));
}

dmd_box dmd_page_room(const dmd_page *page) {
    const dmd_padding *padding = &page->padding;
    dmd_box box = page->box;
    bool inset = page->content->inside_border || dmd_page_is_padded(page);
    int32_t border = inset && page->border.style != DMD_BORDER_NONE ? page->border.width : 0;
    int32_t left = border + dmd_length_pixels(padding->left, box.width);
    int32_t top = border + dmd_length_pixels(padding->top, box.height);
    int32_t right = border + dmd_length_pixels(padding->right, box.width);
    int32_t bottom = border + dmd_length_pixels(padding->bottom, box.height);
    return (dmd_box){left, top, box.width - left - right, box.height - top - bottom};
}

/* A stack or a row while it is divided. */
typedef struct {
    dmd_reader *reader;
    const dmd_division_axis *axis;
    const dmd_node *zones;
    dmd_box *boxes; /* until they are placed, `width` is the size along the axis, or 0 to share */
    int32_t whole;  /* the room, along the axis */
    int32_t gap;
    int64_t taken;  /* by the gaps, and the zones that say how much they take */
    size_t sharers; /* the zones that do not */
} division;

/* A zone's own table cannot size it, but the rows round it can. */
static bool read_length(const division *self, const dmd_node *zone, dmd_length *out) {
    const dmd_key key = {.name = self->axis->length, .type = &dmd_length_type};
    const dmd_node *value = dmd_node_get(zone, key.name);
    if (value && dmd_node_get(zone, "each") && !(value = dmd_rows_fill(self->reader, value))) {
        return false;
    }
    return !value || dmd_node_is_empty_cell(value) || dmd_read(self->reader, &key, value, out);
}

/* Per cent is of what the gaps leave, so that shares which add up to 100% fill the room. */
static bool size_given_zones(division *self) {
    int32_t room = self->taken < self->whole ? (int32_t)(self->whole - self->taken) : 0;
    int32_t shares = 0;
    bool good = true;
    for (size_t i = 0; i < self->zones->count; i++) {
        const dmd_node *zone = self->zones->items[i];
        dmd_length length = {0};
        good = read_length(self, zone, &length) && good;
        self->boxes[i].width =
            dmd_length_pixels((dmd_length){length.pixels, shares + length.share}, room) -
            dmd_length_pixels((dmd_length){0, shares}, room);
        shares = (shares + length.share) % DMD_WHOLE_SHARE;
        self->taken += self->boxes[i].width;
        self->sharers += !dmd_length_is_given(length);
        if (length.share > 0 && self->boxes[i].width == 0 && room > 0) {
            dmd_diag *diag = self->reader->context->diag;
            good = dmd_error(diag, dmd_node_get(zone, self->axis->length)->place,
                             "this share of %d pixels comes to less than one", room);
            dmd_hint(diag, "give a larger share, or pixels, as in '%s: 1'", self->axis->length);
        }
    }
    return good;
}

static bool check_room(const division *self) {
    int64_t needed = self->taken + (int64_t)self->sharers;
    if (needed <= self->whole) {
        return true;
    }
    dmd_diag *diag = self->reader->context->diag;
    int64_t excess = needed - self->whole;
    dmd_error(diag, self->zones->place,
              "the %s is %lld pixel%s too %s: its zones%s need %s%lld, and there is room for %d",
              self->axis->name, (long long)excess, plural(excess),
              self->axis->across ? "wide" : "tall", self->gap > 0 ? " and gaps" : "",
              self->sharers > 0 ? "at least " : "", (long long)needed, self->whole);
    dmd_hint(diag, "give a zone less '%s'%s; a zone with no '%s' takes a share of what is left",
             self->axis->length, self->gap > 0 ? ", or use a smaller 'gap'" : "",
             self->axis->length);
    return false;
}

/* Pixels that cannot be shared evenly go to the first zones. */
static void place_zones(const division *self, dmd_box room) {
    int32_t spare = (int32_t)(self->whole - self->taken);
    int32_t sharers = (int32_t)self->sharers;
    int32_t start = 0;
    for (size_t i = 0; i < self->zones->count; i++) {
        int32_t size = self->boxes[i].width;
        if (size == 0 && sharers > 0) {
            size = (spare + sharers - 1) / sharers;
            spare -= size;
            sharers--;
        }
        self->boxes[i] = self->axis->across ? (dmd_box){start, 0, size, room.height}
                                            : (dmd_box){0, start, room.width, size};
        start += size + self->gap;
    }
}

dmd_box *dmd_divide_room(dmd_reader *reader, const dmd_division_axis *axis, const dmd_node *zones,
                         dmd_box room, dmd_length gap) {
    division self = {reader, axis, zones, calloc(zones->count, sizeof(dmd_box)),
                     .whole = axis->across ? room.width : room.height};
    if (!self.boxes) {
        dmd_out_of_memory(reader->context->diag);
        return NULL;
    }
    self.gap = dmd_length_pixels(gap, self.whole);
    self.taken = (int64_t)self.gap * (int64_t)(zones->count - 1);
    /* An empty room has an error of its own. */
    if (!size_given_zones(&self) || self.whole == 0 || !check_room(&self)) {
        free(self.boxes);
        return NULL;
    }
    place_zones(&self, room);
    return self.boxes;
}
