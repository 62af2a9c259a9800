/* Nothing is indexed: a photograph has about fifty items, and each question walks its box. */
#include "media/heif.h"

#include "base/limits.h"

#define TYPE_BYTES 4U
#define STORED_IN_IDAT 1

/* The next box, from its type on. */
static dmd_bytes take_box(dmd_byte_reader *boxes) {
    uint64_t size = dmd_take_number(boxes, 4);
    if (size == 1) {
        /* Only the data has a long size, and it is reached by offsets. */
        dmd_take_bytes(boxes, TYPE_BYTES);
        dmd_take_bytes(boxes, dmd_take_number(boxes, 8) - 16);
        return (dmd_bytes){0};
    }
    return dmd_take_bytes(boxes, size == 0 ? boxes->rest.size : size - 4);
}

/* What follows `name` in the box; `failed` if it starts otherwise. */
static dmd_byte_reader open_box(dmd_bytes box, const char *name) {
    dmd_byte_reader reader = {.failed = true};
    if (dmd_bytes_have_at(box, 0, name)) {
        reader = (dmd_byte_reader){.rest = box};
        dmd_take_bytes(&reader, strlen(name));
    }
    return reader;
}

static dmd_byte_reader next_box(dmd_byte_reader *boxes, const char *type) {
    dmd_byte_reader box = {.failed = true};
    while (box.failed && boxes->rest.size > 0) {
        box = open_box(take_box(boxes), type);
    }
    return box;
}

static dmd_byte_reader find_box(dmd_byte_reader boxes, const char *type) {
    return next_box(&boxes, type);
}

/* Most boxes start with a version and three bytes of flags. */
static uint32_t take_version(dmd_byte_reader *box) {
    return (uint32_t)(dmd_take_number(box, 4) >> 24);
}

static uint32_t take_id(dmd_byte_reader *box, bool is_long) {
    return (uint32_t)dmd_take_number(box, is_long ? 4 : 2);
}

dmd_heif dmd_heif_open(dmd_bytes file) {
    dmd_byte_reader top = {.rest = file};
    dmd_byte_reader meta = find_box(top, "meta");
    take_version(&meta);
    dmd_byte_reader properties = find_box(meta, "iprp");
    dmd_byte_reader primary = find_box(meta, "pitm");
    uint32_t version = take_version(&primary);
    return (dmd_heif){.file = file,
                      .iinf = find_box(meta, "iinf").rest,
                      .iloc = find_box(meta, "iloc").rest,
                      .iref = find_box(meta, "iref").rest,
                      .idat = find_box(meta, "idat").rest,
                      .ipco = find_box(properties, "ipco").rest,
                      .ipma = find_box(properties, "ipma").rest,
                      .primary = take_id(&primary, version > 0),
                      .is_sequence = !find_box(top, "moov").failed};
}

bool dmd_heif_item_is(const dmd_heif *heif, uint32_t item, const char *type) {
    dmd_byte_reader entries = {.rest = heif->iinf};
    take_id(&entries, take_version(&entries) > 0); /* their count */
    while (entries.rest.size > 0) {
        dmd_byte_reader entry = next_box(&entries, "infe");
        if (take_id(&entry, take_version(&entry) > 2) == item) {
            dmd_take_bytes(&entry, 2); /* its protection */
            return dmd_bytes_have_at(entry.rest, 0, type);
        }
    }
    return false;
}

/* A length of 0 is all the rest. */
static bool append_extent(dmd_bytes source, uint64_t offset, uint64_t length, dmd_buffer *out) {
    dmd_byte_reader reader = {.rest = source};
    dmd_take_bytes(&reader, offset);
    dmd_bytes extent = dmd_take_bytes(&reader, length > 0 ? length : reader.rest.size);
    if (extent.size == 0 || out->size + extent.size > (size_t)DMD_MAX_ASSET_BYTES) {
        return false;
    }
    dmd_buffer_append(out, extent.bytes, extent.size);
    return true;
}

bool dmd_heif_item_data(const dmd_heif *heif, uint32_t item, dmd_buffer *out) {
    dmd_byte_reader box = {.rest = heif->iloc};
    uint32_t version = take_version(&box);
    size_t sizes = (size_t)dmd_take_number(&box, 2);
    size_t offset_bytes = sizes >> 12;
    size_t length_bytes = sizes >> 8 & 0xF;
    size_t base_bytes = sizes >> 4 & 0xF;
    size_t index_bytes = version > 0 ? sizes & 0xF : 0;
    take_id(&box, version > 1); /* the count of items */
    while (box.rest.size > 0) {
        uint32_t id = take_id(&box, version > 1);
        uint64_t method = version > 0 ? dmd_take_number(&box, 2) : 0;
        dmd_take_bytes(&box, 2); /* which file it is in */
        uint64_t base = dmd_take_number(&box, base_bytes);
        uint64_t extents = dmd_take_number(&box, 2);
        if (id != item) {
            dmd_take_bytes(&box, extents * (index_bytes + offset_bytes + length_bytes));
            continue;
        }
        bool is_whole = extents > 0;
        for (; is_whole && extents > 0; extents--) {
            dmd_take_bytes(&box, index_bytes);
            uint64_t offset = base + dmd_take_number(&box, offset_bytes);
            uint64_t length = dmd_take_number(&box, length_bytes);
            is_whole =
                !box.failed && append_extent(method == STORED_IN_IDAT ? heif->idat : heif->file,
                                             offset, length, out);
        }
        return is_whole;
    }
    return false;
}

/* Properties are numbered from 1. */
static dmd_bytes property_box(const dmd_heif *heif, uint64_t number) {
    dmd_byte_reader boxes = {.rest = heif->ipco};
    dmd_bytes box = {0};
    for (; number > 0 && !boxes.failed; number--) {
        box = take_box(&boxes);
    }
    return box;
}

dmd_byte_reader dmd_heif_property(const dmd_heif *heif, uint32_t item, const char *name) {
    dmd_byte_reader box = {.rest = heif->ipma};
    uint64_t version = dmd_take_number(&box, 1);
    bool has_long_numbers = (dmd_take_number(&box, 3) & 1) != 0;
    dmd_take_bytes(&box, 4); /* the count of items */
    while (box.rest.size > 0) {
        uint32_t id = take_id(&box, version > 0);
        for (uint64_t left = dmd_take_number(&box, 1); left > 0; left--) {
            /* The top bit marks a property as essential. */
            uint64_t number = has_long_numbers ? dmd_take_number(&box, 2) & INT16_MAX
                                               : dmd_take_number(&box, 1) & INT8_MAX;
            if (id == item && dmd_bytes_have_at(property_box(heif, number), 0, name)) {
                return open_box(property_box(heif, number), name);
            }
        }
    }
    return (dmd_byte_reader){.failed = true};
}

uint32_t dmd_heif_reference(const dmd_heif *heif, uint32_t from, const char *type, uint32_t index) {
    dmd_byte_reader boxes = {.rest = heif->iref};
    bool has_long_ids = take_version(&boxes) > 0;
    while (boxes.rest.size > 0) {
        dmd_byte_reader box = next_box(&boxes, type);
        if (take_id(&box, has_long_ids) == from) {
            dmd_take_bytes(&box, 2 + (uint64_t)index * (has_long_ids ? 4 : 2));
            return take_id(&box, has_long_ids);
        }
    }
    return 0;
}

uint32_t dmd_heif_alpha_item(const dmd_heif *heif) {
    dmd_byte_reader boxes = {.rest = heif->iref};
    bool has_long_ids = take_version(&boxes) > 0;
    while (boxes.rest.size > 0) {
        dmd_byte_reader box = next_box(&boxes, "auxl");
        uint32_t item = take_id(&box, has_long_ids);
        dmd_take_bytes(&box, 2); /* how many it belongs to */
        if (take_id(&box, has_long_ids) == heif->primary) {
            /* Depth maps and gain maps are attached in the same way. */
            dmd_bytes kind = dmd_heif_property(heif, item, "auxC").rest;
            if (dmd_bytes_have_at(kind, 4, "urn:mpeg:mpegB:cicp:systems:auxiliary:alpha") ||
                dmd_bytes_have_at(kind, 4, "urn:mpeg:hevc:2015:auxid:1")) {
                return item;
            }
        }
    }
    return 0;
}
