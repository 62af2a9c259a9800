/* Checks a plain command's line, finds its kind, and goes through its tries. */
#include "command_kind.h"

#if !DMD_SMALL

#include "utf8.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static dmd_slice trimmed(dmd_slice span) {
    while (span.start < span.end && dmd_is_blank(*span.start)) {
        span.start++;
    }
    while (span.start < span.end && dmd_is_blank(span.end[-1])) {
        span.end--;
    }
    return span;
}

bool dmd_slice_is(dmd_slice span, const char *word) {
    for (; span.start < span.end && dmd_small_letter(*span.start) == *word; word++) {
        span.start++;
    }
    return span.start == span.end && *word == '\0';
}

/* The quote that closes one at the start, or NULL. */
static const char *closing_quote(dmd_slice span) {
    size_t bytes = dmd_slice_bytes(span);
    return bytes >= 2 && *span.start == '"' ? memchr(span.start + 1, '"', bytes - 1) : NULL;
}

dmd_slice dmd_slice_unquoted(dmd_slice span) {
    span = trimmed(span);
    const char *quote = closing_quote(span);
    return quote && quote + 1 == span.end ? (dmd_slice){span.start + 1, quote} : span;
}

dmd_slice dmd_slice_take_word(dmd_slice *rest) {
    const char *quote = closing_quote(*rest);
    dmd_slice word = {rest->start, quote ? quote : rest->start};
    while (word.end < rest->end && !dmd_is_blank(*word.end)) {
        word.end++;
    }
    *rest = trimmed((dmd_slice){word.end, rest->end});
    return word;
}

/* Why the line is not text, or NULL. */
static const char *find_fault(dmd_slice line) {
    while (line.start < line.end) {
        uint32_t code = 0;
        size_t bytes = dmd_utf8_decode((const uint8_t *)line.start, dmd_slice_bytes(line), &code);
        if (bytes == 0) {
            return "the line is not UTF-8";
        }
        if (dmd_is_control(code) && code != '\t') {
            return "the line has a control character";
        }
        line.start += bytes;
    }
    return NULL;
}

/* An editor may put a byte order mark in front, and Windows' echo sends its quotes along. */
static dmd_slice unwrapped(dmd_slice line) {
    const size_t mark_bytes = sizeof BYTE_ORDER_MARK - 1;
    if (dmd_slice_bytes(line) >= mark_bytes &&
        memcmp(line.start, BYTE_ORDER_MARK, mark_bytes) == 0) {
        line.start += mark_bytes;
    }
    line = trimmed(line);
    if (dmd_slice_bytes(line) >= 2 && (*line.start == '"' || *line.start == '\'') &&
        line.end[-1] == *line.start) {
        return trimmed((dmd_slice){line.start + 1, line.end - 1});
    }
    return line;
}

static const dmd_command_kind *find_kind(dmd_slice word) {
    const dmd_command_kind *kind = dmd_command_kinds;
    while (kind->word && !dmd_slice_is(word, kind->word)) {
        kind++;
    }
    return kind->word ? kind : NULL;
}

bool dmd_command_begin(dmd_command *command, const char *line, size_t bytes) {
    memset(command, 0, sizeof *command);
    _Static_assert(DMD_LINE_MAX_BYTES == 320, "the reply gives the limit");
    const char *fault = bytes > DMD_LINE_MAX_BYTES ? "the line is longer than 320 bytes"
                                                   : find_fault((dmd_slice){line, line + bytes});
    if (fault) {
        dmd_reply_error(command, fault);
        return true;
    }
    command->arguments = unwrapped((dmd_slice){line, line + bytes});
    if (dmd_slice_bytes(command->arguments) == 0) {
        return false;
    }
    const dmd_command_kind *kind = find_kind(dmd_slice_take_word(&command->arguments));
    command->kind = kind;
    if (!kind) {
        dmd_reply_error(command, "unknown command; there are set, program, brightness, time, "
                                 "timer, save and status");
    } else if (!kind->read(command)) {
        dmd_reply_error(command, kind->usage);
    } else {
        command->last_try = (uint8_t)(kind->tries * DMD_NAME_CASE_COUNT);
    }
    return true;
}

bool dmd_command_next(dmd_command *command, dmd_message *message, size_t *payload_bytes) {
    if (command->reply[0] != '\0') {
        return false;
    }
    const dmd_command_kind *kind = command->kind;
    message->argument = command->argument;
    while (command->tries < command->last_try) {
        dmd_command_try attempt = {(dmd_name_case)(command->tries / kind->tries),
                                   command->tries % kind->tries, message, 0};
        command->tries++;
        if (kind->make(command, &attempt)) {
            *payload_bytes = attempt.payload_bytes;
            return true;
        }
    }
    if (command->taken) {
        message->argument = DMD_RESULT_OK;
        dmd_reply_result(command, message);
        return false;
    }
    /* No name fits, and the reason may be that no sign plays. */
    message->type = DMD_MESSAGE_STATUS;
    *payload_bytes = 0;
    return true;
}

void dmd_command_take_reply(dmd_command *command, const dmd_message *reply) {
    uint8_t type = reply->type & (uint8_t)~DMD_MESSAGE_REPLY;
    uint8_t tries = command->kind->tries;
    if (type == DMD_MESSAGE_STATUS) {
        if (command->kind->noun && reply->payload.status.status == DMD_STATUS_OK) {
            dmd_reply_unknown_name(command);
        } else {
            dmd_reply_status(command, &reply->payload.status);
        }
    } else if (type == DMD_MESSAGE_SET_VALUE && reply->argument == DMD_RESULT_OK) {
        /* Fields with one name may differ in their decimals, so this spelling goes on. */
        command->taken = true;
        command->last_try = (uint8_t)((command->tries + tries - 1) / tries * tries);
    } else if (reply->argument != DMD_RESULT_UNKNOWN_NAME &&
               reply->argument != DMD_RESULT_UNKNOWN_MESSAGE) {
        dmd_reply_result(command, reply);
    }
}

#endif
