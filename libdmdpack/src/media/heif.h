/* The boxes of a HEIF file (ISO/IEC 23008-12), the container of AVIF and HEIC. It holds numbered
 * items, such as a picture, its tiles and its alpha. Each has properties, and references to others.
 */
#ifndef DMD_MEDIA_HEIF_H
#define DMD_MEDIA_HEIF_H

#include "base/buffer.h"
#include "media/byte_reader.h"

typedef struct {
    dmd_bytes file;
    dmd_bytes iinf, iloc, iref, ipco, ipma, idat; /* the contents of those boxes; empty if absent */
    uint32_t primary;                             /* the item to show; 0 for none */
    bool is_sequence;                             /* it has the tracks of a video too */
} dmd_heif;

dmd_heif dmd_heif_open(dmd_bytes file);

/* `type` is such as "av01", "hvc1" or "grid". */
bool dmd_heif_item_is(const dmd_heif *heif, uint32_t item, const char *type);

/* Appends the item's bytes. False if they are not all in the file. */
bool dmd_heif_item_data(const dmd_heif *heif, uint32_t item, dmd_buffer *out);

/* What follows `name` in the first property that starts with it; `name` is the type of its box, and
 * perhaps more. `failed` if the item has none. */
dmd_byte_reader dmd_heif_property(const dmd_heif *heif, uint32_t item, const char *name);

/* The item that is number `index` of those that `from` refers to with `type`; 0 for none. */
uint32_t dmd_heif_reference(const dmd_heif *heif, uint32_t from, const char *type, uint32_t index);

/* The item that is the alpha of the primary one; 0 for none. */
uint32_t dmd_heif_alpha_item(const dmd_heif *heif);

#endif
