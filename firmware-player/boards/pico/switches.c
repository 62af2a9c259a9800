/* Reads the switches. One on a lane that the panel uses has a resistor in series, which the lane
 * overpowers except while it is being read. */
#include "switches.h"

#include "display.h"
#include "pins.h"
#include "uptime.h"

#include "hardware/gpio.h"

enum {
    READ_PERIOD_MS = 5,
    SWITCH_PINS = (2 << DMD_PIN_FIRST_KEY) - (1 << DMD_PIN_LANES),
};

static uint32_t closed_pins;
static uint32_t ever_open_pins;
static uint32_t read_ms;

void dmd_switches_init(void) {
    for (uint32_t pin = DMD_PIN_LANES; pin <= DMD_PIN_FIRST_KEY; pin++) {
        gpio_pull_up(pin);
        gpio_set_input_enabled(pin, true);
    }
    read_ms = dmd_uptime_ms(NULL) - READ_PERIOD_MS;
}

static void read_if_due(void *context) {
    uint32_t now_ms = dmd_uptime_ms(context);
    if (now_ms - read_ms < READ_PERIOD_MS) {
        return;
    }
    read_ms = now_ms;
    uint32_t lanes = dmd_display_pins() & SWITCH_PINS;
    closed_pins = ~(lanes ? dmd_display_read_lanes(lanes) : gpio_get_all());
    ever_open_pins |= ~closed_pins;
}

static uint8_t gather(uint32_t pins, uint32_t first_pin, uint32_t count) {
    uint32_t bits = 0;
    for (uint32_t i = 0; i < count; i++) {
        bits |= (pins >> (first_pin - i) & 1) << i;
    }
    return (uint8_t)bits;
}

/* A panel that is wired with no buffer may pull its lanes down, which is not a key press. */
uint8_t dmd_switches_keys(void *context) {
    read_if_due(context);
    uint32_t trusted = ever_open_pins | ~dmd_display_pins();
    return gather(closed_pins & trusted, DMD_PIN_FIRST_KEY, DMD_PICO_KEYS);
}

uint8_t dmd_switches_triggers(void *context) {
    read_if_due(context);
    return gather(closed_pins, DMD_PIN_FIRST_TRIGGER, DMD_PICO_TRIGGERS);
}
