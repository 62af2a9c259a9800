/* A pack's messages, as its MESG section has them (core/messages.h). */
#ifndef DMD_PACK_MESSAGES_H
#define DMD_PACK_MESSAGES_H

#include "core/messages.h"
#include "pack/reader.h"

/* Reads the section into the arena and checks it as a player does. `*out` is NULL if the pack has
 * none. */
bool dmd_pack_messages(dmd_context *context, const dmd_pack_file *pack,
                       const dmd_messages_header **out);

/* A name or an initial text. NULL when memory runs out. */
const char *dmd_messages_string(dmd_arena *arena, const dmd_messages_header *section,
                                uint32_t offset);

/* What messages ask of a board. The counts are of the busiest frame, with every box full. */
typedef struct {
    uint32_t ram_bytes;
    uint32_t glyph_rows;
    uint32_t soft_pixels; /* that are blended */
    uint32_t cell_pixels; /* that are looked at */
    uint32_t lit_leds;
    uint32_t bits; /* of each of those */
} dmd_message_load;

/* Raises each figure of `load` to what this section needs, which is as dmd_pack_messages gave it or
 * follows its prefix. */
void dmd_message_load_raise(dmd_message_load *load, const dmd_messages_header *section);

#endif
