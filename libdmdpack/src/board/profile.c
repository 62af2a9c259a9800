/* The names of pins and signals, and which pins a microcontroller can use for what. */
#include "board/limits.h"

#include "base/buffer.h"
#include "boards/pico/route.h"
#include "boards/pico/uf2.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define MICROCONTROLLER(...) {__VA_ARGS__},
const dmd_microcontroller dmd_microcontrollers[] = {DMD_MICROCONTROLLERS(MICROCONTROLLER){0}};

const dmd_signal dmd_signals[] = {
    {NULL, "lanes", "Data lines", DMD_WIRING_AT(lanes), DMD_WIRING_LANES, false},
    {NULL, "addresses", "Address lines", DMD_WIRING_AT(addresses), DMD_WIRING_ADDRESSES, false},
    {NULL, "clock", "Clock", DMD_WIRING_AT(clock), 1, false},
    {NULL, "latch", "Latch", DMD_WIRING_AT(latch), 1, false},
    {NULL, "enable", "OE or GCLK", DMD_WIRING_AT(enable), 1, false},
    {"card", "select", "Card CS", DMD_WIRING_AT(card_select), 1, false},
    {"card", "clock", "SCK", DMD_WIRING_AT(card_clock), 1, false},
    {"card", "mosi", "MOSI", DMD_WIRING_AT(card_mosi), 1, false},
    {"card", "miso", "MISO", DMD_WIRING_AT(card_miso), 1, false},
    {"uart", "tx", "UART TX", DMD_WIRING_AT(uart_tx), 1, false},
    {"uart", "rx", "RX", DMD_WIRING_AT(uart_rx), 1, false},
    {"i2c", "sda", "SDA", DMD_WIRING_AT(sda), 1, true},
    {"i2c", "scl", "SCL", DMD_WIRING_AT(scl), 1, true},
    {"keys", "menu", "Menu", DMD_WIRING_AT(keys[0]), 1, true},
    {"keys", "up", "Up", DMD_WIRING_AT(keys[1]), 1, true},
    {"keys", "down", "Down", DMD_WIRING_AT(keys[2]), 1, true},
    {"keys", "back", "Back", DMD_WIRING_AT(keys[3]), 1, true},
    {NULL, "inputs", "Trigger inputs", DMD_WIRING_AT(triggers), DMD_WIRING_TRIGGERS, true},
    {NULL, "sound", "Sound", DMD_WIRING_AT(sound), 1, true},
    {NULL, "led", "Status LED", DMD_WIRING_AT(led), 1, false},
    {"bus", "data", "Bus D0 to D7", DMD_WIRING_AT(bus_data), DMD_WIRING_BUS_LINES, false},
    {"bus", "select", "CS", DMD_WIRING_AT(bus_select), 1, false},
    {"bus", "read", "R/W", DMD_WIRING_AT(bus_read), 1, false},
    {"bus", "clock", "CLK", DMD_WIRING_AT(bus_clock), 1, false},
    {0},
};

const dmd_signal dmd_held_signals[] = {
    {NULL, "held_low", "Held low", DMD_WIRING_AT(held_low), DMD_WIRING_PINS, false},
    {NULL, "held_high", "Held high", DMD_WIRING_AT(held_high), DMD_WIRING_PINS, false},
};

uint32_t dmd_pin_count(const uint8_t *pins, size_t max) {
    uint32_t count = 0;
    while (count < max && pins[count] != DMD_NO_PIN) {
        count++;
    }
    return count;
}

uint32_t dmd_board_sign_room(const dmd_board_profile *board) {
    return board->microcontroller->uf2_family == 0
               ? 0
               : board->wiring.flash_bytes - DMD_FLASH_SIGN_OFFSET - DMD_FLASH_SETTINGS_BYTES;
}

dmd_pin_name dmd_pin_name_of(const dmd_microcontroller *chip, uint32_t pin) {
    dmd_pin_name name = {""};
    for (const dmd_pin_bank *bank = chip->limits->pins; bank->prefix; bank++) {
        if (pin < bank->count) {
            snprintf(name.text, sizeof name.text, "%s%u", bank->prefix, (uint8_t)pin);
            break;
        }
        pin -= bank->count;
    }
    return name;
}

static bool is_word(const char *text, size_t length, const char *word) {
    return strlen(word) == length && strncasecmp(text, word, length) == 0;
}

uint8_t dmd_pin_find(const dmd_microcontroller *chip, const char *text, dmd_place place,
                     dmd_diag *diag) {
    const dmd_pin_bank *banks = chip->limits->pins;
    const char *digits = text + strcspn(text, "0123456789");
    char *end = NULL;
    unsigned long number = strtoul(digits, &end, 10);
    uint32_t first = 0;
    size_t length = (size_t)(digits - text);
    for (const dmd_pin_bank *bank = banks; bank->prefix && *digits && !*end; bank++) {
        bool named = length == 0 ? bank == banks
                                 : is_word(text, length, bank->prefix) ||
                                       (bank == banks && is_word(text, length, "GPIO"));
        if (named && number < bank->count) {
            return (uint8_t)(first + number);
        }
        first += bank->count;
    }
    dmd_error(diag, place, "the %s has no pin '%s'", chip->name, text);
    dmd_buffer hint = {0};
    for (const dmd_pin_bank *bank = banks; bank->prefix; bank++) {
        dmd_buffer_printf(&hint, "%s %s0 to %s%u", bank == banks ? "it has" : " and", bank->prefix,
                          bank->prefix, bank->count - 1);
    }
    if (!*digits) {
        dmd_buffer_printf(&hint, "; give 'none' for what the board lacks");
    } else if (strpbrk(end, ",- ")) {
        dmd_buffer_printf(&hint, "; a list goes in brackets and names each pin, as in [2, 3, 4]");
    }
    dmd_hint(diag, "%s", dmd_buffer_text(&hint));
    dmd_buffer_free(&hint);
    return DMD_NO_PIN;
}

typedef struct {
    const dmd_signal *signal; /* NULL while the pin is free */
    dmd_place place;
} pin_use;

typedef struct {
    const dmd_board_profile *board;
    const dmd_pin_places *places;
    dmd_diag *diag;
    pin_use uses[DMD_WIRING_PINS][2]; /* by what may share a data line, and by anything else */
} checker;

/* A fault of two pins is shown at one that the user gave. */
static dmd_place either(const checker *self, dmd_place first, dmd_place second) {
    if (first.source) {
        return first;
    }
    return second.source ? second : self->places->profile;
}

static bool is_lane(const dmd_signal *signal) {
    return signal->at == DMD_WIRING_AT(lanes);
}

static bool take_pin(checker *self, uint32_t pin, const dmd_signal *signal, dmd_place place) {
    for (size_t layer = 0; layer < 2; layer++) {
        const pin_use *use = &self->uses[pin][layer];
        const dmd_signal *other = use->signal;
        if (other && !(signal->may_share && is_lane(other))) {
            dmd_error(self->diag, either(self, place, use->place),
                      "%s is used twice: for '%s%s%s' and for '%s%s%s'",
                      dmd_pin_name_of(self->board->microcontroller, pin).text,
                      other->group ? other->group : "", other->group ? "." : "", other->key,
                      signal->group ? signal->group : "", signal->group ? "." : "", signal->key);
            dmd_hint(self->diag, "move one of them, or give 'none' for what the board lacks");
            return false;
        }
    }
    self->uses[pin][signal->may_share] = (pin_use){signal, place};
    return true;
}

static bool check_each_once(checker *self) {
    const dmd_wiring_block *wiring = &self->board->wiring;
    const uint8_t *pins = (const uint8_t *)wiring;
    bool good = true;
    for (const dmd_signal *signal = dmd_signals; signal->key; signal++) {
        for (size_t at = signal->at; at < signal->at + signal->count; at++) {
            good &= pins[at] == DMD_NO_PIN ||
                    take_pin(self, pins[at], signal, self->places->signals[at]);
        }
    }
    for (size_t level = 0; level < 2; level++) {
        uint32_t mask = level ? wiring->held_high : wiring->held_low;
        for (uint32_t pin = 0; pin < DMD_WIRING_PINS; pin++) {
            good &= !(mask >> pin & 1) ||
                    take_pin(self, pin, &dmd_held_signals[level], self->places->held[level][pin]);
        }
    }
    return good;
}

/* A group's pins are all there or all absent, but for keys; and the panel needs its own. */
static bool check_whole(const checker *self) {
    const uint8_t *pins = (const uint8_t *)&self->board->wiring;
    bool good = true;
    for (const dmd_signal *signal = dmd_signals; signal->key; signal++) {
        dmd_place place = self->places->signals[signal->at];
        bool needed = is_lane(signal) || signal->at == DMD_WIRING_AT(clock) ||
                      signal->at == DMD_WIRING_AT(latch) || signal->at == DMD_WIRING_AT(enable);
        bool in_bus = signal->group && strcmp(signal->group, "keys") != 0;
        for (const dmd_signal *other = dmd_signals; in_bus && other->key; other++) {
            if (other->group && strcmp(other->group, signal->group) == 0 &&
                pins[other->at] != DMD_NO_PIN) {
                needed = true;
                place = place.source ? place : self->places->signals[other->at];
            }
        }
        if (needed && pins[signal->at] == DMD_NO_PIN) {
            good = dmd_error(self->diag, either(self, place, place), "the %s needs a pin for '%s'",
                             in_bus ? signal->group : "board", signal->key);
        }
    }
    return good;
}

/* RP2040 datasheet 2.19.2, which holds for the RP2350 too: a UART's four signals take turns along
 * the pins, and so do an I2C block's two. The instance of a UART changes at GP4, GP12, GP20 and
 * GP28, and that of I2C at every second pin. */
static const struct {
    size_t at; /* of the first pin; the second follows it */
    uint32_t period, shift, run;
    const char *name, *hint;
} buses[] = {
    {DMD_WIRING_AT(uart_tx), 4, 4, 8, "TX and RX of one UART",
     "UART0 has TX on GP0, 12, 16 and 28, and UART1 on GP4, 8, 20 and 24; RX is one above these"},
    {DMD_WIRING_AT(sda), 2, 0, 2, "SDA and SCL of one I2C block",
     "I2C0 has SDA on GP0, 4, 8 and so on, and I2C1 on GP2, 6, 10 and so on; SCL is one above "
     "these"},
};

static bool check_buses(const checker *self) {
    bool good = true;
    for (size_t i = 0; i < sizeof buses / sizeof *buses; i++) {
        const uint8_t *pair = (const uint8_t *)&self->board->wiring + buses[i].at;
        const dmd_place *places = self->places->signals + buses[i].at;
        bool first_fits = pair[0] % buses[i].period == 0;
        bool same_instance = (pair[0] + buses[i].shift) / buses[i].run % 2 ==
                             (pair[1] + buses[i].shift) / buses[i].run % 2;
        if (dmd_pin_count(pair, 2) == 2 &&
            !(first_fits && pair[1] % buses[i].period == 1 && same_instance)) {
            good = dmd_error(self->diag, either(self, places[first_fits], places[!first_fits]),
                             "GP%u and GP%u are not %s", pair[0], pair[1], buses[i].name);
            dmd_hint(self->diag, "%s", buses[i].hint);
        }
    }
    return good;
}

/* PIO reads the data lines as one run, with the machines that would otherwise relay addresses. */
static bool check_parallel_bus(const checker *self) {
    const dmd_wiring_block *wiring = &self->board->wiring;
    const dmd_place *places = self->places->signals;
    const dmd_place *data_places = places + DMD_WIRING_AT(bus_data);
    if (wiring->bus_data[0] == DMD_NO_PIN) {
        return true;
    }
    bool good = true;
    for (uint32_t line = 1; good && line < DMD_WIRING_BUS_LINES; line++) {
        if (wiring->bus_data[line] != wiring->bus_data[0] + line) {
            good = dmd_error(self->diag, either(self, data_places[line], data_places[0]),
                             "the bus's 'data' must be eight consecutive pins, in rising order");
            dmd_hint(self->diag, "name each, from D0, as in [11, 12, 13, 14, 15, 16, 17, 18]");
        }
    }
    const dmd_drive widest = {.lanes = DMD_WIRING_LANES, .field_bits = DMD_WIRING_LANES};
    if (dmd_pico_find_route(wiring, &widest).relayed) {
        good = dmd_error(self->diag, either(self, places[DMD_WIRING_AT(addresses)], data_places[0]),
                         "a board with a bus needs its 'addresses' on consecutive pins, in rising "
                         "order and not between two 'lanes'");
    }
    return good;
}

static bool check_fixed(const checker *self, const dmd_board_profile *fixed) {
    const uint8_t *pins = (const uint8_t *)&self->board->wiring;
    for (const dmd_signal *signal = dmd_signals; signal->key; signal++) {
        for (size_t at = signal->at; at < signal->at + signal->count; at++) {
            if (pins[at] != ((const uint8_t *)&fixed->wiring)[at]) {
                const dmd_place *places = self->places->signals;
                dmd_error(self->diag, either(self, places[at], places[signal->at]),
                          "the %s's firmware has fixed pins, and '%s' differs from them",
                          fixed->title, signal->group ? signal->group : signal->key);
                dmd_hint(self->diag,
                         "use 'base: %s' and give no pins; 'dmdpack boards %s' has them",
                         fixed->name, fixed->name);
                return false;
            }
        }
    }
    return true;
}

bool dmd_board_check_pins(const dmd_board_profile *board, const dmd_board_profile *fixed,
                          const dmd_pin_places *places, dmd_diag *diag) {
    checker self = {.board = board, .places = places, .diag = diag};
    if (fixed) {
        return check_fixed(&self, fixed);
    }
    bool whole = check_whole(&self);
    bool once = check_each_once(&self);
    bool buses_fit = check_buses(&self);
    return whole && once && check_parallel_bus(&self) && buses_fit;
}
