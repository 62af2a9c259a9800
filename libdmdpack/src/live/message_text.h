/* The text that someone gives for a message, and what is said about it to them. */
#ifndef DMD_LIVE_MESSAGE_TEXT_H
#define DMD_LIVE_MESSAGE_TEXT_H

#include "core/serial.h"
#include "live/value.h"

/* What was given for a message or a value; only the sign knows which of the two it is. */
typedef struct {
    const char *name, *text; /* composed, where they are UTF-8 */
    bool is_number;
    dmd_named_value number;
} dmd_named_text;

/* Joins each letter to its accents, and leaves bad UTF-8 as it is. NULL when memory runs out. */
const char *dmd_compose_text(dmd_arena *arena, const char *text, size_t size);

/* Reads such as "notice=Back at 2". The result lives in `arena`. */
bool dmd_named_text_parse(dmd_arena *arena, const char *text, dmd_named_text *out);

void dmd_warn_of_stand_in(dmd_diag *diag, dmd_place place, const char *name, uint32_t code);

/* Reports that the sign at `path` has no such message, for text that is no number. Returns false.
 */
bool dmd_message_not_found(dmd_diag *diag, const char *path, const dmd_named_text *message);

/* Reports what dmd_player_set_message gave for the sign at `path`, unless that is about the name.
 * True if the message was set. */
bool dmd_message_result_report(dmd_diag *diag, const char *path, const dmd_named_text *message,
                               dmd_result result, uint32_t detail);

#endif
