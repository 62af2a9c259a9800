/* Writes the line that answers a plain command. */
#include "command_kind.h"

#if !DMD_SMALL

#include "internal.h"

enum {
    MAX_NAME_BYTES = 40, /* that a reply repeats */
    TEN = 10,
    CONTINUATION_MASK = 0xC0,
    CONTINUATION = 0x80,
};

static void add_bytes(dmd_command *command, const char *text, size_t bytes) {
    size_t used = strlen(command->reply);
    size_t room = sizeof command->reply - 1 - used;
    memcpy(command->reply + used, text, bytes < room ? bytes : room);
}

static void add(dmd_command *command, const char *text) {
    add_bytes(command, text, strlen(text));
}

static void add_number(dmd_command *command, const char *before, uint32_t number, int min_digits) {
    char digits[TEN];
    char *first = digits + sizeof digits;
    for (; number > 0 || min_digits > 0; number /= TEN, min_digits--) {
        *--first = (char)('0' + number % TEN);
    }
    add(command, before);
    add_bytes(command, first, (size_t)(digits + sizeof digits - first));
}

static void add_code_point(dmd_command *command, uint32_t code) {
    add(command, "U+");
    for (int shift = code > UINT16_MAX ? 20 : 12; shift >= 0; shift -= 4) {
        if (shift < 20 || code >> shift != 0) {
            add_bytes(command, &"0123456789ABCDEF"[code >> shift & 0xF], 1);
        }
    }
}

static void add_name(dmd_command *command) {
    dmd_slice name = command->name;
    size_t bytes = dmd_slice_bytes(name);
    if (bytes > MAX_NAME_BYTES) {
        bytes = MAX_NAME_BYTES;
        while (((uint8_t)name.start[bytes] & CONTINUATION_MASK) == CONTINUATION) {
            bytes--;
        }
    }
    add(command, " '");
    add_bytes(command, name.start, bytes);
    add(command, bytes < dmd_slice_bytes(name) ? "...'" : "'");
}

void dmd_reply_error(dmd_command *command, const char *why) {
    add(command, "error: ");
    add(command, why);
}

void dmd_reply_unknown_name(dmd_command *command) {
    dmd_reply_error(command, "the sign has no ");
    add(command, command->kind->noun);
    add_name(command);
    if (command->kind != dmd_command_kinds) {
        return;
    }
    if (!command->has_number) {
        add(command, ", or it takes a number");
    } else if (command->number.decimals > 0) {
        add(command, ", or it has fewer decimals");
    }
}

void dmd_reply_result(dmd_command *command, const dmd_message *reply) {
    switch (reply->argument) {
    case DMD_RESULT_OK:
        add(command, "ok");
        break;
    case DMD_RESULT_CLOCK_CHIP_FAILED:
        add(command, "ok, but the clock chip did not answer, so a reset will lose the time");
        break;
    case DMD_RESULT_STAND_IN:
        add(command, "ok, but the message lacks ");
        add_code_point(command, reply->payload.words[0]);
        add(command, ", which shows as a box");
        break;
    case DMD_RESULT_TOO_LONG:
        add_number(command, "error: the message holds at most ", reply->payload.words[0], 1);
        add(command, " bytes");
        break;
    case DMD_RESULT_BAD_ARGUMENT:
        dmd_reply_error(command, "that is out of this sign's range");
        break;
    case DMD_RESULT_NOT_SAVED:
        dmd_reply_error(command, "the board's storage did not take a kept value");
        break;
    default:
        add_number(command, "error: the board refused it with result ", reply->argument, 1);
    }
}

static void add_time(dmd_command *command, uint32_t utc_s) {
    dmd_civil civil;
    dmd_civil_from_seconds(&civil, utc_s);
    add_number(command, " time=", DMD_EPOCH_YEAR + (uint32_t)civil.years, 1);
    add_number(command, "-", civil.month, 2);
    add_number(command, "-", civil.day, 2);
    add_number(command, "T", civil.hour, 2);
    add_number(command, ":", civil.minute, 2);
    add_number(command, ":", civil.second, 2);
    add(command, "Z");
}

void dmd_reply_status(dmd_command *command, const dmd_status_reply *status) {
    bool streaming = status->flags & DMD_FLAG_STREAMING;
    if (status->status != DMD_STATUS_OK && (!streaming || command->kind->noun)) {
        add_number(command, "error ", status->status, 1);
        add(command, ": ");
        add(command, status->status < DMD_STATUS_COUNT ? dmd_status_text(status->status) : "fault");
        return;
    }
    add(command, streaming ? "ok state=streaming" : "ok state=playing");
    if (status->program != DMD_DARK) {
        add_number(command, " program=", status->program + 1U, 1);
    }
    uint32_t scaled = (uint32_t)status->brightness * DMD_PERCENT + DMD_FULL_BRIGHTNESS / 2;
    add_number(command, " brightness=", scaled / DMD_FULL_BRIGHTNESS, 1);
    if (status->utc_s != 0) {
        add_time(command, status->utc_s);
    }
    if (status->centidegrees != DMD_UNKNOWN) {
        bool below_zero = status->centidegrees < 0;
        uint32_t size = (uint32_t)(below_zero ? -status->centidegrees : status->centidegrees);
        add_number(command, below_zero ? " temperature=-" : " temperature=", size / DMD_PERCENT, 1);
        add_number(command, ".", size % DMD_PERCENT, 2);
    }
}

#endif
