/* A message is a live field whose text is set while the sign runs. It cannot be patches, since any
 * letter may land anywhere. So the compiler gives the player glyphs, boxes and the places of the
 * LEDs, in a MESG section (core/messages.h). */
#ifndef DMD_LIVE_MESSAGES_H
#define DMD_LIVE_MESSAGES_H

#include "base/hash_table.h"
#include "core/messages.h"
#include "live/reading.h"
#include "live/underlay.h"

/* A run of code points. Those of a longer run that the font lacks are left out. */
typedef struct {
    uint32_t first, last;
} dmd_code_range;

/* The value of a `message` key. Its texts are composed. */
typedef struct {
    const char *name;
    const char *initial;
    const char *characters; /* as written; NULL for Latin-1 */
    const dmd_code_range *ranges;
    size_t range_count;
    const char *tall_sample; /* about as tall as any text that it will show */
    bool keep;
    dmd_place name_place, initial_place, characters_place;
} dmd_message_settings;

/* A message in one box, with its font chosen. */
typedef struct dmd_message_field {
    const dmd_message_settings *settings;
    const dmd_font *font;
    dmd_text_style style;
    dmd_scroll scroll;
    double pixels_per_tick;
} dmd_message_field;

/* Gathers a sign's messages. Start from {context, scene}. */
typedef struct {
    dmd_context *context;
    const dmd_scene *scene;
    dmd_buffer shared; /* the start of every tile's section: glyphs and pictures */
    dmd_hash_table stored, fonts_by_key;
    DMD_ARRAY(dmd_message_settings) messages;
    DMD_ARRAY(dmd_messages_table) fonts;
    DMD_ARRAY(dmd_message_box) boxes; /* placed on the canvas */
} dmd_message_compiler;

/* For one of the scene's fields that is a message. */
void dmd_messages_add(dmd_message_compiler *self, size_t field, const dmd_underlay *underlay);

/* Returns a section for each tile, in the context's arena: empty if the sign has no messages. A
 * message may not have the name of one of `values`. */
const dmd_bytes *dmd_messages_finish(dmd_message_compiler *self, const dmd_name_table *values);

/* ---- For the files of this job alone ---- */

/* Appends bytes to a section at a multiple of 4, and returns their offset. */
uint32_t dmd_section_add(dmd_buffer *section, const void *bytes, size_t size);

/* The same, unless `stored` knows of equal bytes there. */
uint32_t dmd_section_add_once(dmd_buffer *section, dmd_hash_table *stored, const void *bytes,
                              size_t size);

/* The index of the field's font, whose glyphs are stored when it is first asked for. -1 after an
 * error. */
int32_t dmd_message_font_add(dmd_message_compiler *self, const dmd_message_field *field);

/* Reports that the messages need too much memory. Returns false. */
bool dmd_messages_too_large(dmd_diag *diag, dmd_place place);

#endif
