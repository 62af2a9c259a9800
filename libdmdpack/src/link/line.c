/* Sends a plain command as framed messages, which every firmware takes. */
#include "link/link.h"

#include "live/message_text.h"

#include <string.h>

_Static_assert(DMDPACK_MAX_LINE_BYTES == DMD_LINE_MAX_BYTES, "the header gives the core's limit");

/* False if no reply came. A board drops a message that is too long for it, and only one that knows
 * of no such type has so little room. */
static bool exchange(dmdpack_link *link, dmd_message *message, size_t payload_bytes) {
    if (payload_bytes > link->reply.max_payload) {
        message->argument = DMD_RESULT_UNKNOWN_MESSAGE;
        return true;
    }
    if (dmd_link_exchange(link, (dmd_message_type)message->type, message->argument,
                          &message->payload, payload_bytes) == DMD_NO_ANSWER) {
        return false;
    }
    *message = link->receiver.message;
    return true;
}

static const char *send_line(dmdpack_link *link, const char *line, size_t bytes,
                             dmdpack_diagnostics *diagnostics) {
    dmd_command *command = &link->command;
    if (!dmd_command_begin(command, line, bytes)) {
        return "";
    }
    dmd_message message;
    size_t payload_bytes = 0;
    link->tolerates_silence = true;
    while (dmd_command_next(command, &message, &payload_bytes)) {
        if (exchange(link, &message, payload_bytes)) {
            dmd_command_take_reply(command, &message);
        } else {
            dmd_reply_error(command, "the board does not answer");
        }
    }
    link->tolerates_silence = false;
    bool linked = dmd_error_count(link->context.diag) == 0;
    return dmd_call_end(&link->context, linked, diagnostics) ? command->reply : NULL;
}

/* A board has glyphs only for composed letters. A line that it would refuse is left as it is. */
const char *dmdpack_link_line(dmdpack_link *link, const char *line, size_t bytes,
                              dmdpack_diagnostics *diagnostics) {
    bool is_text = bytes > 0 && bytes <= DMD_LINE_MAX_BYTES && !memchr(line, '\0', bytes);
    dmd_arena *arena = is_text ? dmd_arena_new() : NULL;
    const char *composed = arena ? dmd_compose_text(arena, line, bytes) : NULL;
    const char *reply = composed ? send_line(link, composed, strlen(composed), diagnostics)
                                 : send_line(link, line, bytes, diagnostics);
    dmd_arena_free(arena);
    return reply;
}
