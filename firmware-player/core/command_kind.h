/* A kind of plain command, and the calls between command.c, command_kinds.c and command_reply.c. */
#ifndef DMD_CORE_COMMAND_KIND_H
#define DMD_CORE_COMMAND_KIND_H

#include "command.h"

/* The ways in which a name is tried. */
typedef enum {
    DMD_NAME_CASE_TYPED,
    DMD_NAME_CASE_SMALL,
    DMD_NAME_CASE_CAPITAL, /* the first letter, and the rest small */
    DMD_NAME_CASE_COUNT,
} dmd_name_case;

/* One try at a command. */
typedef struct {
    dmd_name_case spelling;
    uint8_t index; /* among the tries in that spelling */
    dmd_message *message;
    size_t payload_bytes;
} dmd_command_try;

typedef struct dmd_command_kind {
    const char *word; /* NULL ends the table */
    bool (*read)(dmd_command *command);
    const char *usage; /* why `read` gave false */
    /* False to pass this try over. */
    bool (*make)(const dmd_command *command, dmd_command_try *attempt);
    uint8_t tries;    /* in each spelling */
    const char *noun; /* for what its name stands for */
} dmd_command_kind;

extern const dmd_command_kind dmd_command_kinds[];

static inline bool dmd_is_blank(char letter) {
    return letter == ' ' || letter == '\t';
}

static inline char dmd_small_letter(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

static inline size_t dmd_slice_bytes(dmd_slice span) {
    return (size_t)(span.end - span.start);
}

/* Whether it is `word`, which is in small letters, in any case. */
bool dmd_slice_is(dmd_slice span, const char *word);
/* Without the blanks round it, and then without a pair of quotes. */
dmd_slice dmd_slice_unquoted(dmd_slice span);
/* Takes the first word off `rest`, and the blanks after it. Quotes make one word of several. */
dmd_slice dmd_slice_take_word(dmd_slice *rest);

/* Each writes the command's reply. */
void dmd_reply_result(dmd_command *command, const dmd_message *reply);
void dmd_reply_status(dmd_command *command, const dmd_status_reply *status);
void dmd_reply_unknown_name(dmd_command *command);

#endif
