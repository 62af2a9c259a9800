/* The table of markings, and the reading of `chip` and `row_chip`. */
#include "script/markings.h"

#include "base/embedded.h"
#include "base/numbers.h"

#include <ctype.h>
#include <string.h>

const dmd_marking dmd_markings[] = {
    {"plain", DMD_CHIP_PLAIN, "plain", "read", "any chip that needs no set-up"},
    {"74hc595", DMD_CHIP_PLAIN, "plain", "recorded", "no set-up"},
    {"dp5020", DMD_CHIP_PLAIN, "plain", "read", "no set-up"},
    {"dp5125", DMD_CHIP_PLAIN, "plain", "read", "no set-up"},
    {"dp5135", DMD_CHIP_PLAIN, "plain", "read", "no set-up"},
    {"fm6047", DMD_CHIP_PLAIN, "plain", "read", "no set-up"},
    {"fm6124", DMD_CHIP_PLAIN, "plain", "read", "no set-up; if it stays dark, try fm6126a"},
    {"icn2037", DMD_CHIP_PLAIN, "plain", "read", "no set-up"},
    {"mbi5124", DMD_CHIP_PLAIN, "plain", "read", "no set-up; data must be steady as CLK rises"},
    {"sm16206", DMD_CHIP_PLAIN, "plain", "read", "no set-up"},
    {"sm16208", DMD_CHIP_PLAIN, "plain", "read", "no set-up"},
    {"fm6126a", DMD_CHIP_PLAIN, "fm6126a", "read", "two set-up words"},
    {"fm6127", DMD_CHIP_PLAIN, "fm6127", "read", "three set-up words"},
    {"icn2038s", DMD_CHIP_PLAIN, "icn2038s", "read", "two set-up words; some need latch_clocks: 3"},
    {"dp3246", DMD_CHIP_PLAIN, "dp3246", "recorded", "four set-up words and a latch of 3 clocks"},

    {"icn2053", DMD_CHIP_SPWM, "icn2053", "recorded", "S-PWM, from LAutour's ESP32 library"},
    {"fm6353", DMD_CHIP_SPWM, "fm6353", "recorded", "S-PWM, from DMD_STM32 of 2024"},
    {"fm6363", DMD_CHIP_SPWM, "fm6363", "recorded", "S-PWM, from kingdo9's Pi library"},
    {"fm6373", DMD_CHIP_SPWM, "fm6373", "recorded", "S-PWM, from kingdo9's Pi library"},
    {"icnd1065l", DMD_CHIP_SPWM, "icnd1065l", "recorded", "S-PWM, from kingdo9's Pi library"},
    {"sm16380sh", DMD_CHIP_SPWM, "sm16380sh", "recorded", "S-PWM, from kingdo9's Pi library"},
    {"dp3264", DMD_CHIP_SPWM, "dp3264", "transcribed",
     "S-PWM, from a model's copy of DMD_STM32 alone"},
    {"icnd2055", DMD_CHIP_SPWM, "icnd2055", "transcribed",
     "S-PWM, from a model's copy of DMD_STM32 alone"},
    {"mbi5153", DMD_CHIP_SPWM, "mbi5153", "recorded",
     "S-PWM, from its datasheet and two ESP32 drivers"},

    {"dp3364s", DMD_CHIP_UNDESCRIBED, "", "read", "S-PWM, with no built-in description"},
    {"icnd2153", DMD_CHIP_UNDESCRIBED, "", "read", "S-PWM, with no built-in description"},

    {"74hc138", DMD_CHIP_ROW, "binary", "recorded", "a decoder"},
    {"dp32019", DMD_CHIP_ROW, "binary", "read", "a decoder"},
    {"icn2012", DMD_CHIP_ROW, "binary", "read", "a decoder"},
    {"icn2013", DMD_CHIP_ROW, "binary", "read", "a decoder"},
    {"ruc7258", DMD_CHIP_ROW, "binary", "read", "a decoder"},
    {"sm5166", DMD_CHIP_ROW, "binary", "read", "a decoder"},
    {"sm5368", DMD_CHIP_ROW, "shift-abc", "recorded", "a shift register"},
    {"dp32020a", DMD_CHIP_ROW, "shift-abc", "read", "a shift register; one driver uses shift-ac"},
    {"icnd2018", DMD_CHIP_ROW, "shift-abc", "read", "a shift register"},
    {"ru5958", DMD_CHIP_ROW, "shift-abc", "read", "a shift register"},
    {"rul5158", DMD_CHIP_ROW, "shift-abc", "read", "a shift register"},
    {"tc7558", DMD_CHIP_ROW, "shift-abc", "read", "a shift register"},
    {"rt5957", DMD_CHIP_ROW, "shift-ac", "read", "a shift register"},
    {"sm5266", DMD_CHIP_ROW, "sm5266", "read", "a shift register for each 8 rows"},
    {"4953", DMD_CHIP_ROW, "direct", "read", "bare transistors; if there is a decoder, name that"},
    {0},
};

/* Such as BP, DJ or GP-B. A digit straight after a marking would make it another part. */
static bool is_package_suffix(const char *text) {
    if (isdigit((unsigned char)*text)) {
        return false;
    }
    while (isalnum((unsigned char)*text) || (*text != '\0' && strchr("-_/ ", *text) != NULL)) {
        text++;
    }
    return *text == '\0';
}

const dmd_marking *dmd_marking_find(const char *typed) {
    const dmd_marking *longest = NULL;
    for (const dmd_marking *marking = dmd_markings; marking->name != NULL; marking++) {
        const char *rest = typed;
        bool is_part = strpbrk(marking->name, "0123456789") != NULL;
        if (dmd_skip_word(&rest, marking->name) && (is_part ? is_package_suffix(rest) : !*rest) &&
            (longest == NULL || strlen(marking->name) > strlen(longest->name))) {
            longest = marking;
        }
    }
    return longest;
}

const dmd_node *dmd_marking_keys(dmd_context *context, const dmd_marking *marking) {
    const dmd_embedded_file *file = dmd_embedded_chips;
    while (file[1].name != NULL && strcmp(file->name, marking->description) != 0) {
        file++;
    }
    return dmd_yaml_parse(context, file->name, file->bytes, file->size);
}

/* It offers no near name, since chips whose numbers are one apart have different protocols. */
static bool read_marking(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (node->kind != DMD_NODE_SCALAR || node->text[0] == '\0') {
        return dmd_read_refuse(reader, key, node);
    }
    dmd_diag *diag = reader->context->diag;
    bool for_rows = key->type == &dmd_row_chip_type;
    const dmd_marking *marking = dmd_marking_find(node->text);
    if (marking == NULL) {
        dmd_error(diag, node->place, "the marking '%s' is unknown", node->text);
        dmd_hint(diag, "'dmdpack panels --chips' lists the known ones; for another, %s",
                 for_rows ? "set 'addressing'" : "give its protocol, or try 'dmdpack probe'");
        return false;
    }
    if ((marking->kind == DMD_CHIP_ROW) != for_rows) {
        dmd_error(diag, node->place, "'%s' is a %s chip, and '%s' is for the %s chips", node->text,
                  for_rows ? "column" : "row", key->name, for_rows ? "row" : "column");
        dmd_hint(diag, "give it as '%s'", for_rows ? "chip" : "row_chip");
        return false;
    }
    if (marking->kind == DMD_CHIP_UNDESCRIBED) {
        dmd_error(diag, node->place, "'%s' is an S-PWM chip whose protocol is unknown", node->text);
        dmd_hint(diag, "give its protocol from its datasheet, or try 'dmdpack probe'");
        return false;
    }
    *(const dmd_marking **)out = marking;
    return true;
}

static const dmd_word *make_words(dmd_arena *arena, bool for_rows) {
    dmd_word *words = dmd_arena_alloc(arena, DMD_COUNT(dmd_markings), sizeof *words);
    dmd_word *next = words;
    for (const dmd_marking *marking = dmd_markings; words && marking->name; marking++) {
        if ((marking->kind == DMD_CHIP_ROW) == for_rows && marking->kind != DMD_CHIP_UNDESCRIBED) {
            (next++)->name = marking->name;
        }
    }
    return words;
}

static const dmd_word *make_column_words(dmd_arena *arena) {
    return make_words(arena, false);
}

static const dmd_word *make_row_words(dmd_arena *arena) {
    return make_words(arena, true);
}

const dmd_type dmd_column_chip_type = {.kind = DMD_TYPE_TEXT,
                                       .expected = "a marking such as FM6126A",
                                       .make_words = make_column_words,
                                       .read = read_marking};

const dmd_type dmd_row_chip_type = {.kind = DMD_TYPE_TEXT,
                                    .expected = "a marking such as SM5368",
                                    .make_words = make_row_words,
                                    .read = read_marking};

void dmd_markings_print(dmd_buffer *out) {
    dmd_buffer_printf(out, "%-10s %-9s %-10s %-12s %s\n", "marking", "key", "protocol", "evidence",
                      "what it is");
    for (const dmd_marking *marking = dmd_markings; marking->name != NULL; marking++) {
        dmd_buffer_printf(out, "%-10s %-9s %-10s %-12s %s\n", marking->name,
                          marking->kind == DMD_CHIP_ROW ? "row_chip" : "chip",
                          marking->description[0] != '\0' ? marking->description : "unknown",
                          marking->evidence, marking->summary);
    }
}
