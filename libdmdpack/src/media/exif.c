/* An image file directory, as section 2 of TIFF 6.0 lays it out. */
#include "media/exif.h"

#include "base/numbers.h"
#include "media/byte_reader.h"

#define TAG_ORIENTATION 274
#define TYPE_SHORT 3
#define TYPE_LONG 4
#define FIELD_BYTES 4U
#define EXIF_PREFIX_BYTES 6U

static dmd_byte_reader reader_at(dmd_bytes tiff, uint64_t offset) {
    dmd_byte_reader reader = {.rest = tiff, .little_endian = dmd_bytes_have_at(tiff, 0, "II")};
    dmd_take_bytes(&reader, offset);
    return reader;
}

uint32_t dmd_exif_tag(dmd_bytes tiff, uint16_t tag, uint32_t fallback) {
    dmd_byte_reader header = reader_at(tiff, 4);
    dmd_byte_reader directory = reader_at(tiff, dmd_take_number(&header, 4));
    for (uint64_t left = dmd_take_number(&directory, 2); left > 0 && !directory.failed; left--) {
        uint64_t found = dmd_take_number(&directory, 2);
        uint64_t type = dmd_take_number(&directory, 2);
        uint64_t count = dmd_take_number(&directory, 4);
        dmd_byte_reader values = directory;
        uint64_t offset = dmd_take_number(&directory, FIELD_BYTES);
        if (found == tag && (type == TYPE_SHORT || type == TYPE_LONG)) {
            size_t value_bytes = type == TYPE_SHORT ? 2 : 4;
            if (count * value_bytes > FIELD_BYTES) {
                values = reader_at(tiff, offset);
            }
            uint64_t value = dmd_take_number(&values, value_bytes);
            return values.failed ? fallback : (uint32_t)value;
        }
    }
    return fallback;
}

dmd_orientation dmd_exif_orientation(dmd_bytes exif) {
    static const dmd_orientation orientations[] = {
        [2] = {.mirror_x = true},
        [3] = {.mirror_x = true, .mirror_y = true},
        [4] = {.mirror_y = true},
        [5] = {.transpose = true},
        [6] = {.mirror_y = true, .transpose = true},
        [7] = {.mirror_x = true, .mirror_y = true, .transpose = true},
        [8] = {.mirror_x = true, .transpose = true},
    };
    dmd_bytes tiff =
        reader_at(exif, dmd_bytes_have_at(exif, 0, "Exif") ? EXIF_PREFIX_BYTES : 0).rest;
    uint32_t value = dmd_exif_tag(tiff, TAG_ORIENTATION, 0);
    return orientations[value < DMD_COUNT(orientations) ? value : 0];
}
