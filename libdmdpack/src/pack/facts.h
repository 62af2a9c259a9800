/* What a pack says about itself. */
#ifndef DMD_PACK_FACTS_H
#define DMD_PACK_FACTS_H

#include "pack/calendar.h"
#include "pack/feature_set.h"
#include "pack/messages.h"
#include "pack/meter.h"
#include "pack/set.h"

typedef struct {
    const char *name; /* "" for none */
    uint32_t start_tick, ticks, offset;
} dmd_program_facts;

/* An entry of the `page` section. */
typedef struct {
    uint32_t start_tick, ticks;
} dmd_page_facts;

typedef struct {
    dmd_drive drive;
    uint32_t fps, width, height, brightness;
    uint32_t tile, tile_count, panel_id;
    const dmd_program_facts *programs;
    size_t program_count; /* the sign's own; at least 1 */
    size_t entry_count;   /* with those that picture the menu */
    const dmd_page_facts *pages;
    size_t page_count;
    uint32_t record_count;
    uint32_t stored_frames; /* the records that are not the menu's */
    dmd_figures figures;
    dmd_feature_set features;
    dmd_calendar_facts calendar;
    const dmd_messages_header *messages; /* NULL for none */
    dmd_message_load message_load;
} dmd_pack_facts;

/* The facts live in the context's arena. Those of an optional section that is absent are 0. */
bool dmd_pack_facts_read(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out);

/* The same for the packs of a wall: the first tile's, but with the most demanding tile's peaks. */
bool dmd_pack_set_facts(dmd_context *context, const dmd_pack_set *packs, dmd_pack_facts *out);

/* Finds a program by name in any letter case, or by its number from 1. If there is none, that is an
 * error of the file at `path`. */
bool dmd_program_find(dmd_diag *diag, const char *path, const dmd_pack_facts *facts,
                      const char *name, size_t *index);

#endif
