/* The tables of `protocol` and `registers`. Printing walks the same tables. */
#include "script/protocol_keys.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

static const dmd_word writes[] = {
    {"each-frame", DMD_WRITE_EACH_FRAME, "All of them after every frame."},
    {"rotation", DMD_WRITE_ROTATION, "One after each frame, in turn."},
    {"each-second", DMD_WRITE_EACH_SECOND, "At start-up and once a second, while the rows run."},
    {0},
};

static const dmd_word advances[] = {
    {"pulse-train", DMD_ROWS_PULSE_TRAIN, "OE is the grey clock, with so many pulses for a row."},
    {"row-pulse", DMD_ROWS_ROW_PULSE, "OE is high once a row, for so many data clocks."},
    {0},
};

static const dmd_word rules[] = {
    {"none", DMD_RULES_NONE, "The registers mean nothing to dmdpack."},
    {"mbi5153", DMD_RULES_MBI5153, "They set the pulses and the depth, and the gain dims."},
    {0},
};

static bool read_words(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_color_words *words = out;
    return dmd_read_list(reader, key, node, words->values, &words->count) &&
           (words->count != 2 || dmd_read_refuse(reader, key, node));
}

static const dmd_type words_type = {
    .kind = DMD_TYPE_ARRAY,
    .expected = "a 16-bit value such as 0xD34F, or one each for red, green and blue",
    .min = 1,
    .max = DMD_COLOR_CHANNELS,
    .item = DMD_INTEGER(0, UINT16_MAX),
    .lone = true,
    .read = read_words,
};

/* ---- registers ---- */

static const dmd_word register_names[] = {{"cfg1", DMD_CFG1, NULL}, {"cfg2", DMD_CFG2, NULL}, {0}};

static bool read_register_key(dmd_reader *reader, const dmd_node *name, int32_t *key) {
    const dmd_word *word = dmd_word_find(register_names, name->text);
    if (word != NULL) {
        *key = word->value;
        return true;
    }
    static const dmd_type type = {DMD_TYPE_INTEGER, .min = 0, .max = UINT8_MAX,
                                  .expected = "named by a number up to 0xFF, or cfg1 or cfg2"};
    return dmd_read(reader, &(const dmd_key){.name = "registers", .type = &type}, name, key);
}

static bool read_register(dmd_reader *reader, const dmd_node *name, const dmd_node *value,
                          dmd_registers *registers, bool given[UINT8_MAX + 1]) {
    dmd_register item = {.place = value->place};
    const dmd_key key = {.name = name->text, .type = &words_type};
    if (!read_register_key(reader, name, &item.key) ||
        !dmd_read(reader, &key, value, &item.words)) {
        return false;
    }
    size_t index = dmd_register_find(registers, item.key);
    if (given[item.key]) {
        return dmd_error(reader->context->diag, name->place, "register %s is given twice",
                         name->text);
    }
    if (index == DMD_MAX_REGISTERS) {
        return dmd_error(reader->context->diag, name->place, "there are more than %u registers",
                         DMD_MAX_REGISTERS);
    }
    given[item.key] = true;
    registers->items[index] = item;
    registers->count += index == registers->count;
    return true;
}

static bool read_registers(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                           void *out) {
    if (node->kind != DMD_NODE_MAPPING) {
        return dmd_read_refuse(reader, key, node);
    }
    bool given[UINT8_MAX + 1] = {false};
    bool good = true;
    for (size_t i = 0; good && i < node->count; i++) {
        good = read_register(reader, node->keys[i], node->items[i], out, given);
    }
    return good;
}

const dmd_type dmd_registers_type = {
    .kind = DMD_TYPE_NAMED,
    .expected = "a mapping such as {cfg1: 0xD34F} or {0x0C: [0x0A, 0x10, 0x10]}",
    .item = &words_type,
    .read = read_registers,
};

/* ---- protocol ---- */

#define COMMAND_TYPE DMD_INTEGER(2, DMD_SPWM_MAX_LATCH)
#define IDLE_TYPE DMD_INTEGER(0, UINT8_MAX)

static const dmd_key command_keys[] = {
    {"latch", COMMAND_TYPE, DMD_AT(dmd_frame_command, latch_clocks), .required = true,
     .help = "For how many rising clocks LE is high."},
    {"word", &words_type, DMD_AT(dmd_frame_command, words),
     .help = "Sent once for each chip, with LE high at its end."},
    {"idle", IDLE_TYPE, DMD_AT(dmd_frame_command, idle_clocks), .fallback = "0",
     .help = "Idle clocks before it."},
    {0},
};

static const dmd_type long_command_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "S-PWM command",
    .help = "One pulse of LE. A number alone is its `latch`.",
    .size = sizeof(dmd_frame_command),
    .keys = command_keys,
};

static bool parse_command(const dmd_type *type, const char *text, void *out) {
    char *end = NULL;
    long clocks = strtol(text, &end, 10);
    bool counted = *end == '\0' && clocks >= 2 && clocks <= DMD_SPWM_MAX_LATCH;
    *(dmd_frame_command *)out = (dmd_frame_command){.latch_clocks = counted ? (int32_t)clocks : 0};
    return counted || dmd_word_find(type->words, text) != NULL;
}

static const dmd_type short_command_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "LE's clocks from 2 to 16, or the word registers",
    .size = sizeof(dmd_frame_command),
    .words = (const dmd_word[]){{"registers", 0, NULL}, {0}},
    .pattern = "[0-9]+|registers",
    .numeric = true,
    .parse = parse_command,
};

static const dmd_type command_type = {
    .kind = DMD_TYPE_EITHER,
    .expected = "LE's clocks, the word registers, or {latch: 5, word: 0x00AA}",
    .size = sizeof(dmd_frame_command),
    .forms = (const dmd_type *const[]){&short_command_type, &long_command_type, NULL},
};

static const dmd_type frame_type = {
    .kind = DMD_TYPE_LIST, .min = 1, .max = DMD_SPWM_MAX_COMMANDS, .item = &command_type};

static const dmd_key field_keys[] = {
    {"register", DMD_INTEGER(0, UINT8_MAX), DMD_AT(dmd_register_field, key),
     .help = "Its key in `registers`."},
    {"top_bit", DMD_INTEGER(0, DMD_SPWM_WORD_BITS - 1), DMD_AT(dmd_register_field, top_bit),
     .help = "The highest of the bits, where the lowest of a register is 0."},
    {"bits", DMD_INTEGER(0, 8), DMD_AT(dmd_register_field, bits),
     .help = "How many there are; 0 if the chip has no such bits."},
    {0},
};

static const dmd_type field_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "register bits",
    .help = "Some bits of one of an S-PWM chip's registers.",
    .size = sizeof(dmd_register_field),
    .keys = field_keys,
};

static const dmd_key gain_keys[] = {
    {"value", DMD_INTEGER(0, UINT8_MAX), DMD_AT(dmd_register_field, value),
     DMD_PLACE_AT(dmd_register_field, value_place),
     .help = "Replaces those bits, for all colours. More gain draws more current."},
    {0},
};

static const dmd_type gain_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "gain",
    .help = "The bits that set an S-PWM chip's output current.",
    .size = sizeof(dmd_register_field),
    .keys = gain_keys,
    .extends = &field_type,
};

#define AT(field) DMD_AT(dmd_protocol, field)

static const dmd_key protocol_keys[] = {
    {"reset", DMD_INTEGER(0, DMD_SPWM_MAX_LATCH), AT(reset),
     .help = "The command at start-up; by default none."},
    {"frame", &frame_type, AT(frame), DMD_COUNT_AT(dmd_protocol, frame_count),
     .help = "The commands after each frame's data. `registers` stands for the register writes."},
    {"vsync", COMMAND_TYPE, AT(vsync), .fallback = "3",
     .help = "Which of those commands shows the frame."},
    {"write", DMD_WORDS(writes), AT(write), .fallback = "each-frame",
     .help = "When the registers are written."},
    {"register_latch", DMD_INTEGER(0, DMD_SPWM_MAX_LATCH), AT(register_latch),
     .help = "The command that writes any register, whose key is then its address and the high "
             "byte of its word. Without it, a register's key is the command that writes it."},
    {"register_idle", IDLE_TYPE, AT(register_idle),
     .help = "Idle clocks before a register's word."},
    {"unlock", DMD_INTEGER(0, DMD_SPWM_MAX_LATCH), AT(unlock),
     .help = "The command before each register; by default none."},
    {"unlock_idle", IDLE_TYPE, AT(unlock_idle), .help = "Idle clocks before that command."},
    {"scan", &field_type, AT(scan), .help = "Where the map's addresses, less one, are filled in."},
    {"gain", &gain_type, AT(gain), .help = "Where the current gain is, if that is known."},
    {"top_bit", DMD_INTEGER(0, DMD_SPWM_WORD_BITS - 1), AT(top_bit), .fallback = "15",
     .help = "The bit of a data word that takes the top grey bit."},
    {"rows", DMD_WORDS(advances), AT(rows), .fallback = "pulse-train",
     .help = "How OE takes the chips from row to row."},
    {"pulses", DMD_INTEGER(0, UINT16_MAX), AT(pulses),
     .help = "The pulses of a train, or the data clocks of a row pulse (32 at most)."},
    {"first_pulses", DMD_INTEGER(0, UINT16_MAX), AT(first_pulses),
     .help = "The same for the first row after the commands, where it differs."},
    {"first_recurs", &dmd_boolean_type, AT(first_recurs), .fallback = "false",
     .help = "`first_pulses` is for the first row of every sweep."},
    {"row_clocks", DMD_INTEGER(0, UINT16_MAX), AT(row_clocks),
     .help = "With a row pulse, the data clocks of a whole row."},
    {"lead_clocks", DMD_INTEGER(0, UINT16_MAX), AT(lead_clocks),
     .help = "And those from the change of address to the pulse; more if `dead_time` needs it. "
             "With 0, the address changes just after the pulse."},
    {"idle_clock", &dmd_boolean_type, AT(idle_clock), .fallback = "false",
     .help = "With a train, the data clock runs while there is nothing to send. With a row pulse "
             "it always does."},
    {"latch_idle", DMD_INTEGER(0, DMD_SPWM_MAX_CLOCKS), AT(latch_idle),
     .help = "Idle clocks after each data latch."},
    {"rules", DMD_WORDS(rules), AT(rules), .fallback = "none",
     .help = "What dmdpack works out from the registers."},
    {0},
};

const dmd_type dmd_protocol_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "protocol",
    .help = "How to talk to S-PWM chips. A command is the number of rising clocks for which LE is "
            "high. `chip` fills all this in, and a profile may change it key by key.",
    .size = sizeof(dmd_protocol),
    .keys = protocol_keys,
};

/* ---- Printing ---- */

static void print_words(const dmd_color_words *words, int digits, dmd_buffer *out) {
    for (size_t c = 0; c < words->count; c++) {
        const char *before = c > 0 ? ", " : words->count > 1 ? "[" : "";
        dmd_buffer_printf(out, "%s0x%0*X", before, digits, (unsigned)words->values[c]);
    }
    dmd_buffer_printf(out, "%s", words->count > 1 ? "]" : "");
}

static void print_command(const dmd_frame_command *command, dmd_buffer *out) {
    if (command->latch_clocks == 0) {
        dmd_buffer_printf(out, "    - registers\n");
        return;
    }
    dmd_buffer_printf(out, "    - {latch: %d, idle: %d%s", command->latch_clocks,
                      command->idle_clocks, command->words.count > 0 ? ", word: " : "");
    print_words(&command->words, 4, out);
    dmd_buffer_printf(out, "}\n");
}

static void print_field(const char *name, const dmd_register_field *field, dmd_buffer *out) {
    if (field->bits == 0) {
        return;
    }
    dmd_buffer_printf(out, "  %s: {register: %d, top_bit: %d, bits: %d", name, field->key,
                      field->top_bit, field->bits);
    if (field->value_place.source != NULL) {
        dmd_buffer_printf(out, ", value: %d", field->value);
    }
    dmd_buffer_printf(out, "}\n");
}

void dmd_protocol_print(const dmd_protocol *protocol, dmd_buffer *out) {
    dmd_buffer_printf(out, "protocol:\n  frame:\n");
    for (size_t i = 0; i < protocol->frame_count; i++) {
        print_command(&protocol->frame[i], out);
    }
    for (const dmd_key *key = protocol_keys; key->name != NULL; key++) {
        const void *value = (const char *)protocol + key->at;
        if (key->type->kind == DMD_TYPE_MAPPING) {
            print_field(key->name, value, out);
        } else if (key->type->kind == DMD_TYPE_WORD) {
            dmd_buffer_printf(out, "  %s: %s\n", key->name,
                              key->type->words[*(const int *)value].name);
        } else if (key->type->kind == DMD_TYPE_BOOLEAN && *(const bool *)value) {
            dmd_buffer_printf(out, "  %s: true\n", key->name);
        } else if (key->type->kind == DMD_TYPE_INTEGER &&
                   (key->fallback != NULL || *(const int32_t *)value != 0)) {
            dmd_buffer_printf(out, "  %s: %d\n", key->name, *(const int32_t *)value);
        }
    }
}

void dmd_registers_print(const dmd_registers *registers, bool addressed, bool named,
                         dmd_buffer *out) {
    for (size_t i = 0; i < registers->count; i++) {
        const dmd_register *item = &registers->items[i];
        dmd_buffer_printf(out, "%s",
                          i == 0 ? "registers: # one value, or red, green and blue\n" : "");
        if (named) {
            dmd_buffer_printf(out, "  %s: ", register_names[item->key == DMD_CFG2].name);
        } else {
            dmd_buffer_printf(out, addressed ? "  0x%02X: " : "  %u: ", (unsigned)item->key);
        }
        print_words(&item->words, addressed ? 2 : 4, out);
        dmd_buffer_printf(out, "\n");
    }
}
