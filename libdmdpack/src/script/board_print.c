/* A board's profile as text: a wiring table for people, and YAML that reads back as the same. */
#include "script/board.h"

#include "base/limits.h"

#include <string.h>

typedef struct {
    const dmd_board_profile *board;
    dmd_buffer *out;
} printer;

static const uint8_t *pins_of(const printer *self, const dmd_signal *signal) {
    return (const uint8_t *)&self->board->wiring + signal->at;
}

static void put_pins(const printer *self, const uint8_t *pins, size_t count) {
    for (size_t i = 0; i < count; i++) {
        dmd_buffer_printf(self->out, "%s%s", i > 0 ? ", " : "",
                          dmd_pin_name_of(self->board->microcontroller, pins[i]).text);
    }
}

/* One row of the table, or one key of the profile: a signal by itself, or those of a group that the
 * board has. */
typedef struct {
    const dmd_signal *signals[DMD_WIRING_KEYS];
    size_t signal_count;
    uint8_t pins[DMD_WIRING_PINS];
    size_t pin_count;
} row;

static row next_row(const printer *self, const dmd_signal **next) {
    const char *group = (*next)->group;
    row made = {0};
    do {
        const dmd_signal *signal = (*next)++;
        size_t count = dmd_pin_count(pins_of(self, signal), signal->count);
        memcpy(made.pins + made.pin_count, pins_of(self, signal), count);
        made.pin_count += count;
        made.signals[made.signal_count] = signal;
        made.signal_count += count > 0;
    } while (group && (*next)->group && strcmp((*next)->group, group) == 0);
    return made;
}

static void put_table_row(const printer *self, const row *pins) {
    dmd_buffer_printf(self->out, "# | ");
    for (size_t i = 0; i < pins->signal_count; i++) {
        dmd_buffer_printf(self->out, "%s%s", i > 0 ? ", " : "", pins->signals[i]->title);
    }
    dmd_buffer_printf(self->out, " | ");
    put_pins(self, pins->pins, pins->pin_count);
    dmd_buffer_printf(self->out, " |\n");
}

static void put_key(const printer *self, const row *pins) {
    const char *group = pins->signals[0]->group;
    const uint8_t *next = pins->pins;
    dmd_buffer_printf(self->out, "%s%s", group ? group : "", group ? ": {" : "");
    for (size_t i = 0; i < pins->signal_count; i++) {
        const dmd_signal *signal = pins->signals[i];
        size_t count = group ? signal->count : pins->pin_count;
        dmd_buffer_printf(self->out, "%s%s: %s", i > 0 ? ", " : "", signal->key,
                          signal->count > 1 ? "[" : "");
        put_pins(self, next, count);
        dmd_buffer_printf(self->out, "%s", signal->count > 1 ? "]" : "");
        next += count;
    }
    dmd_buffer_printf(self->out, "%s\n", group ? "}" : "");
}

static void put_rows(const printer *self, void (*put)(const printer *self, const row *pins)) {
    for (const dmd_signal *next = dmd_signals; next->key;) {
        row pins = next_row(self, &next);
        if (pins.pin_count > 0) {
            put(self, &pins);
        }
    }
    for (size_t level = 0; level < 2; level++) {
        uint32_t mask = level ? self->board->wiring.held_high : self->board->wiring.held_low;
        row held = {{&dmd_held_signals[level]}, 1, {0}, 0};
        for (uint32_t pin = 0; pin < DMD_WIRING_PINS; pin++) {
            if (mask >> pin & 1) {
                held.pins[held.pin_count++] = (uint8_t)pin;
            }
        }
        if (held.pin_count > 0) {
            put(self, &held);
        }
    }
}

static void put_text(dmd_buffer *out, const char *key, const char *text) {
    if (text[0]) {
        dmd_buffer_printf(out, "%s: ", key);
        dmd_buffer_json_string(out, text);
        dmd_buffer_u8(out, '\n');
    }
}

void dmd_board_print(const dmd_board_profile *board, dmd_buffer *out) {
    const printer self = {board, out};
    const dmd_wiring_block *wiring = &board->wiring;
    dmd_buffer_printf(out, "# | Signal | Pins |\n# |---|---|\n");
    put_rows(&self, put_table_row);
    dmd_buffer_u8(out, '\n');
    put_text(out, "title", board->title);
    put_text(out, "description", board->description);
    put_text(out, "source", board->source);
    dmd_buffer_printf(out, "microcontroller: %s\n", board->microcontroller->name);
    if (dmd_board_sign_room(board) > 0) {
        dmd_buffer_printf(out, "flash: %gMB # with room for a sign of %u bytes\n",
                          (double)wiring->flash_bytes / DMD_MIB, dmd_board_sign_room(board));
    }
    put_rows(&self, put_key);
    if (wiring->flags & DMD_WIRING_BLANK_KNOWN) {
        dmd_buffer_printf(out, "blank: %s\n",
                          wiring->flags & DMD_WIRING_BLANK_HIGH ? "high" : "low");
    }
    dmd_buffer_printf(out, "%s%s", wiring->flags & DMD_WIRING_LED_ACTIVE_LOW ? "led_on: low\n" : "",
                      board->sign_in_flash ? "sign_in: flash\n" : "");
}
