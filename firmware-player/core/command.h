/* A plain command is a line such as "set price 1.79"; docs/commands.md specifies them. This turns
 * one into serial messages, and their results into a line of reply, so it serves a board and a
 * sender alike. A pack has only the CRCs of its names, so a command may take several tries:
 *
 *     dmd_command_begin(&command, line, bytes);
 *     while (dmd_command_next(&command, &message, &payload_bytes)) {
 *         exchange(&message, payload_bytes);
 *         dmd_command_take_reply(&command, &message);
 *     }
 *     puts(command.reply);
 */
#ifndef DMD_CORE_COMMAND_H
#define DMD_CORE_COMMAND_H

#include "decimal.h"
#include "serial.h"

enum {
    DMD_LINE_MAX_BYTES = 320, /* a name and the longest message, with room to spare */
    DMD_REPLY_MAX_BYTES = 128,
};

/* A part of the line. */
typedef struct {
    const char *start;
    const char *end;
} dmd_slice;

typedef struct {
    const struct dmd_command_kind *kind; /* NULL if the line is no command at all */
    dmd_slice arguments;
    dmd_slice name;
    bool has_number;
    dmd_decimal number;
    uint32_t utc_s;
    uint16_t argument; /* of its message */
    uint8_t tries;     /* made or passed over so far, of */
    uint8_t last_try;
    bool taken;
    char reply[DMD_REPLY_MAX_BYTES]; /* empty until the command is over; it has no line end */
} dmd_command;

/* `line` has no line end, and lasts as long as the command. One of over DMD_LINE_MAX_BYTES is
 * refused unread. False for a blank line, which gets no reply. */
bool dmd_command_begin(dmd_command *command, const char *line, size_t bytes);

/* Fills in the next message, but for its sequence. False once the command has its reply. */
bool dmd_command_next(dmd_command *command, dmd_message *message, size_t *payload_bytes);

void dmd_command_take_reply(dmd_command *command, const dmd_message *reply);

/* Ends the command with this error. */
void dmd_reply_error(dmd_command *command, const char *why);

#endif
