/* The keys of a board's profile. */
#include "script/board_keys.h"

#include "base/limits.h"
#include "script/values.h"

#include <string.h>

#define MIN_FLASH_BYTES (DMD_MIB / 2)
#define MAX_FLASH_BYTES (16 * DMD_MIB) /* what three bytes of address reach */
#define PIN_PATTERN "(gp|gpio|d|a)?[0-9]+"
#define PIN_BYTES sizeof(const dmd_node *)

static const dmd_word none_words[] = {{DMD_NO_PIN_WORD, 0, NULL}, {0}};

static bool read_pin(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    return node->kind == DMD_NODE_SCALAR ? dmd_read_later(reader, key, node, out)
                                         : dmd_read_refuse(reader, key, node);
}

static const dmd_type pin_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a pin such as 7 or GP7, or none",
    .size = PIN_BYTES,
    .words = none_words,
    .pattern = PIN_PATTERN,
    .numeric = true,
    .read = read_pin,
};

/* The same to the reader, which reports a missing pin once all the bases are read. */
static const dmd_type needed_pin_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a pin such as 7 or GP7",
    .pattern = PIN_PATTERN,
    .numeric = true,
    .read = read_pin,
};

/* A list replaces the whole of its base's. */
static bool read_pins(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    memset(out, 0, (size_t)key->type->max * PIN_BYTES);
    bool good = dmd_read_plainly(reader, key, node, out);
    for (size_t i = 0; good && node->count > 1 && i < node->count; i++) {
        good = !dmd_name_is(node->items[i]->text, DMD_NO_PIN_WORD) ||
               dmd_error(reader->context->diag, node->items[i]->place, "'%s' cannot have a gap",
                         key->name);
    }
    return good;
}

#define PINS(count, text)                                                                          \
    (&(const dmd_type){DMD_TYPE_ARRAY, .expected = "a list of up to " text " pins",                \
                       .max = (count), .item = &pin_type, .lone = true, .read = read_pins})

static bool parse_no_group(const dmd_type *type, const char *text, void *out) {
    memset(out, 0, type->size);
    return dmd_word_find(type->words, text) != NULL;
}

/* A mapping of `count` pins that lie side by side in the block, or `none` for them all. */
#define GROUP(title, sentence, table, count)                                                       \
    (&(const dmd_type){DMD_TYPE_EITHER, .expected = "a mapping of pins, or none",                  \
                       .forms = (const dmd_type *const[]){                                         \
                           &(const dmd_type){DMD_TYPE_MAPPING, title, sentence, .keys = (table)},  \
                           &(const dmd_type){DMD_TYPE_PARSED, .expected = "none",                  \
                                             .size = PIN_BYTES * (count), .words = none_words,     \
                                             .pattern = DMD_NO_PIN_WORD, .parse = parse_no_group}, \
                           NULL}})

#define MEMBER(type, index) &(type), .at = (PIN_BYTES * (index))

static const dmd_key card_keys[] = {
    {"select", MEMBER(needed_pin_type, 0), .help = "CS."},
    {"clock", MEMBER(needed_pin_type, 1), .help = "SCK."},
    {"mosi", MEMBER(needed_pin_type, 2), .help = "Data to the card."},
    {"miso", MEMBER(needed_pin_type, 3), .help = "Data from the card."},
    {0},
};

static const dmd_key uart_keys[] = {
    {"tx", MEMBER(needed_pin_type, 0), .help = "From the board."},
    {"rx", MEMBER(needed_pin_type, 1), .help = "To the board."},
    {0},
};

static const dmd_key i2c_keys[] = {
    {"sda", MEMBER(needed_pin_type, 0), .help = "Data."},
    {"scl", MEMBER(needed_pin_type, 1), .help = "Clock."},
    {0},
};

static const dmd_key key_keys[] = {
    {"menu", MEMBER(pin_type, 0), .help = "The Menu key."},
    {"up", MEMBER(pin_type, 1), .help = "The Up key."},
    {"down", MEMBER(pin_type, 2), .help = "The Down key."},
    {"back", MEMBER(pin_type, 3), .help = "The Back key."},
    {0},
};

static const dmd_key bus_keys[] = {
    {"data", PINS(DMD_WIRING_BUS_LINES, "8"), .at = 0, .help = "D0 to D7, on consecutive pins."},
    {"select", MEMBER(needed_pin_type, DMD_WIRING_BUS_LINES),
     .help = "CS, which is low for a transfer."},
    {"read", MEMBER(needed_pin_type, DMD_WIRING_BUS_LINES + 1),
     .help = "R/W, which is high for a read."},
    {"clock", MEMBER(needed_pin_type, DMD_WIRING_BUS_LINES + 2),
     .help = "CLK, whose rise writes a byte."},
    {0},
};

static bool parse_flash(const dmd_type *type, const char *text, void *out) {
    static const dmd_unit units[] = {
        {"mb", DMD_MIB}, {"mib", DMD_MIB}, {"kb", 1024}, {"kib", 1024}, {0}};
    (void)type;
    double bytes = 0;
    bool parsed = dmd_parse_quantity(text, units, &bytes);
    for (uint32_t size = MIN_FLASH_BYTES; parsed && size <= MAX_FLASH_BYTES; size *= 2) {
        if (bytes == size) {
            *(uint32_t *)out = size;
            return true;
        }
    }
    return false;
}

/* Flash chips are sold by the megabit, and too large a size lets a sign overwrite the firmware. */
static bool read_flash(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (node->kind == DMD_NODE_SCALAR && strstr(node->text, "Mb")) {
        dmd_error(reader->context->diag, node->place, "'%s' may be megabits", node->text);
        dmd_hint(reader->context->diag, "give megabytes, as MB: a chip of 16 Mbit has 2MB");
        return false;
    }
    return dmd_read_plainly(reader, key, node, out);
}

static const dmd_type flash_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "512kB, 1MB, 2MB, 4MB, 8MB or 16MB",
    .size = sizeof(uint32_t),
    .pattern = DMD_NUMBER_PATTERN "\\s*(k|m)i?b",
    .parse = parse_flash,
    .read = read_flash,
};

#define MICROCONTROLLER_WORD(name, ...) {name, 0, NULL},
static const dmd_word chip_words[] = {DMD_MICROCONTROLLERS(MICROCONTROLLER_WORD){0}};

static bool read_chip(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    int unused = 0;
    if (!dmd_read_plainly(reader, key, node, &unused)) {
        return false;
    }
    *(const dmd_microcontroller **)out =
        &dmd_microcontrollers[dmd_word_find(chip_words, node->text) - chip_words];
    return true;
}

static const dmd_type chip_type = {DMD_TYPE_WORD, .words = chip_words, .read = read_chip};
static const dmd_type base_type = {DMD_TYPE_TEXT, .read = dmd_read_later};

static const dmd_word led_words[] = {
    {"high", 0, NULL}, {"low", DMD_WIRING_LED_ACTIVE_LOW, NULL}, {0}};

static const dmd_word blank_words[] = {{"high", DMD_WIRING_BLANK_HIGH, "as for HUB75"},
                                       {"low", DMD_WIRING_BLANK_LOW, "as for P10 panels and tiles"},
                                       {"unknown", 0, "the pin floats until a pack is read"},
                                       {0}};

static const dmd_word place_words[] = {{"card", 0, NULL}, {"flash", 1, NULL}, {0}};

#define AT(field) DMD_AT(dmd_board_draft, field)
#define PIN_AT(member) AT(pins[DMD_WIRING_AT(member)])

static const dmd_key board_keys[] = {
    {"base", &base_type, AT(base),
     .help = "A built-in's name, or the path of a profile, whose keys this one starts from. The "
             "pins of `card`, `uart`, `i2c`, `keys` and `bus` are inherited one by one."},
    {"title", &dmd_text_type, AT(profile.title),
     .help = "What messages call the board; by default the file's name."},
    {"description", &dmd_text_type, AT(profile.description),
     .help = "One line on what the board is."},
    {"source", &dmd_text_type, AT(profile.source), .help = "Where its pins were read."},
    {"microcontroller", &chip_type, AT(profile.microcontroller),
     .help = "It chooses the firmware image. The pins of an `atmega328p` are fixed."},
    {"flash", &flash_type, AT(profile.wiring.flash_bytes),
     .help = "The size of the flash chip. It holds the firmware, a sign and the settings."},
    {"sign_in", DMD_WORDS(place_words), AT(sign_in_flash), .fallback = "card",
     .help = "Where a sign is judged to lie, if the board has pins for a card and it fits both."},
    {"lanes", PINS(DMD_WIRING_LANES, "12"), PIN_AT(lanes),
     .help = "The data lines, in the order of a panel's `lines`: R1, G1, B1, R2 and so on."},
    {"addresses", PINS(DMD_WIRING_ADDRESSES, "5"), PIN_AT(addresses),
     .help = "The address lines, from A."},
    {"clock", &needed_pin_type, PIN_AT(clock), .help = "The panel's data clock."},
    {"latch", &needed_pin_type, PIN_AT(latch), .help = "The panel's latch."},
    {"enable", &needed_pin_type, PIN_AT(enable), .help = "The panel's OE, or a tile's GCLK."},
    {"blank", DMD_WORDS(blank_words), AT(blank_flag), .fallback = "unknown",
     .help = "The level of `enable` that blanks what usually plugs in. A sign or a panel that is "
             "given to `dmdpack firmware` overrules it."},
    {"card", GROUP("card pins", "An SD card, on any four pins.", card_keys, 4), PIN_AT(card_select),
     .help = "Without a card, the sign must be in flash."},
    {"uart", GROUP("serial pins", "Two pins of one UART.", uart_keys, 2), PIN_AT(uart_tx),
     .help = "For serial control, and to keep a wall of tiles in step."},
    {"i2c", GROUP("sensor pins", "Two pins of one I2C block.", i2c_keys, 2), PIN_AT(sda),
     .help = "For a DS3231 clock and a BH1750 light sensor. They may be pins of `lanes`."},
    {"keys", GROUP("key pins", "Switches to ground; any may be left out.", key_keys, 4),
     PIN_AT(keys), .help = "The menu's keys. They may be pins of `lanes`."},
    {"inputs", PINS(DMD_WIRING_TRIGGERS, "5"), PIN_AT(triggers),
     .help = "The trigger inputs, from 1. They may be pins of `lanes`."},
    {"sound", &pin_type, PIN_AT(sound),
     .help = "A piezo or an amplifier. It may be a pin of `lanes`."},
    {"led", &pin_type, PIN_AT(led), .help = "The LED that shows blink codes."},
    {"led_on", DMD_WORDS(led_words), AT(led_flag), .fallback = "high",
     .help = "The level that lights it."},
    {"bus",
     GROUP("bus pins", "A parallel bus, with the board as its slave.", bus_keys,
           DMD_WIRING_BUS_LINES + 3),
     PIN_AT(bus_data), .help = "For a sign that is the display of another microcontroller."},
    {"held_low", PINS(DMD_WIRING_PINS, "30"), AT(held[0]),
     .help = "Pins that stay low from the start, such as a level shifter's /OE."},
    {"held_high", PINS(DMD_WIRING_PINS, "30"), AT(held[1]), .help = "Pins that stay high."},
    {0},
};

const dmd_type dmd_board_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "board profile",
    .help = "A microcontroller, and a pin for each signal that the board has. Without `base` it "
            "needs `microcontroller`, `flash`, `lanes`, `clock`, `latch` and `enable`.",
    .size = sizeof(dmd_board_draft),
    .keys = board_keys,
};
