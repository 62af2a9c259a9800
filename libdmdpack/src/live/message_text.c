/* A board has glyphs only for composed letters, so the host composes what it sends. */
#include "live/message_text.h"

#include "base/buffer.h"
#include "base/normal_form.h"
#include "base/utf8.h"
#include "text/lone_glyph.h"

#include <string.h>

const char *dmd_compose_text(dmd_arena *arena, const char *text, size_t size) {
    const char *at = dmd_arena_text(arena, text, size);
    dmd_buffer out = {.failed = at == NULL};
    dmd_buffer_extend(&out, 0);
    while (at && *at) {
        const char *start = at;
        char bytes[DMD_UTF8_MAX_BYTES];
        uint32_t code = dmd_next_composed(&at);
        if (code == DMD_REPLACEMENT_CHARACTER) {
            dmd_buffer_append(&out, start, (size_t)(at - start));
        } else {
            dmd_buffer_append(&out, bytes, dmd_utf8_encode(code, bytes));
        }
    }
    return dmd_buffer_give(&out, arena);
}

bool dmd_named_text_parse(dmd_arena *arena, const char *text, dmd_named_text *out) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text) {
        return false;
    }
    out->name = dmd_compose_text(arena, text, (size_t)(equals - text));
    out->text = dmd_compose_text(arena, equals + 1, strlen(equals + 1));
    out->is_number = dmd_value_parse(arena, text, &out->number);
    return out->name && out->text;
}

void dmd_warn_of_stand_in(dmd_diag *diag, dmd_place place, const char *name, uint32_t code) {
    dmd_buffer character = {0};
    dmd_buffer_printable_character(&character, code);
    dmd_warning(diag, place, "the message '%s' has no glyph for '%s' (U+%04X), and shows a box",
                name, dmd_buffer_text(&character), code);
    dmd_buffer_free(&character);
    if (dmd_is_control(code)) {
        dmd_hint(diag, "a message is one line, with no tabs or line breaks");
    } else if (dmd_needs_shaping(code)) {
        dmd_hint(diag, "a message cannot shape this script: show it with 'text'");
    } else {
        dmd_hint(diag, "list it in the message's 'characters', with a font that has it");
    }
}

bool dmd_message_not_found(dmd_diag *diag, const char *path, const dmd_named_text *message) {
    dmd_file_error(diag, path, "the sign has no message '%s'", message->name);
    dmd_hint(diag, "use the name that a 'message' key of its script gives; a 'value' takes a "
                   "number, such as queue=42");
    return false;
}

bool dmd_message_result_report(dmd_diag *diag, const char *path, const dmd_named_text *message,
                               dmd_result result, uint32_t detail) {
    if (result == DMD_RESULT_STAND_IN) {
        dmd_warn_of_stand_in(diag, (dmd_place){0}, message->name, detail);
    } else if (result == DMD_RESULT_TOO_LONG) {
        dmd_file_error(diag, path, "the text for '%s' takes %zu bytes, and the message holds %u",
                       message->name, strlen(message->text), detail);
        dmd_hint(diag, "shorten it; a letter takes one byte, or two or more if it is not in ASCII");
    } else if (result == DMD_RESULT_BAD_UTF8) {
        dmd_file_error(diag, path, "the text for '%s' is not UTF-8, from its byte %u on",
                       message->name, detail + 1);
        dmd_hint(diag, "convert it first, as with 'iconv -f windows-1252 -t utf-8'");
    }
    return result == DMD_RESULT_OK || result == DMD_RESULT_STAND_IN;
}
