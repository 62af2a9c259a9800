/* Reads the switches. One on a lane that the panel uses has a resistor in series, which the lane
 * overpowers except while it is being read. */
#include "switches.h"

#include "display.h"
#include "pads.h"
#include "uptime.h"

#include "hardware/gpio.h"

enum {
    READ_PERIOD_MS = 5,
};

static uint32_t switch_pins;
static uint32_t closed_pins;
static uint32_t ever_open_pins;
static uint32_t read_ms;

void dmd_switches_init(void) {
    switch_pins = dmd_pins_mask(dmd_pico_wiring()->keys, DMD_WIRING_KEYS) |
                  dmd_pins_mask(dmd_pico_wiring()->triggers, DMD_WIRING_TRIGGERS);
    for (uint32_t pin = 0; pin < DMD_WIRING_PINS; pin++) {
        if (switch_pins >> pin & 1) {
            gpio_pull_up(pin);
        }
    }
    read_ms = dmd_uptime_ms(NULL) - READ_PERIOD_MS;
}

static void read_if_due(void *context) {
    uint32_t now_ms = dmd_uptime_ms(context);
    if (now_ms - read_ms < READ_PERIOD_MS) {
        return;
    }
    read_ms = now_ms;
    uint32_t lanes = dmd_display_pins() & switch_pins;
    uint32_t others = switch_pins & ~lanes;
    closed_pins = lanes ? ~dmd_display_read_lanes(lanes) & lanes : 0;
    closed_pins |= ~dmd_pads_read(others, DMD_PADS_SWITCH_CYCLES) & others;
    ever_open_pins |= ~closed_pins;
}

static uint8_t gather(uint32_t closed, const uint8_t *pins, uint32_t count) {
    uint32_t bits = 0;
    for (uint32_t i = 0; i < count; i++) {
        bits |= closed & dmd_pin_mask(pins[i]) ? 1U << i : 0;
    }
    return (uint8_t)bits;
}

/* A panel that is wired with no buffer may pull its lanes down, which is not a key press. */
uint8_t dmd_switches_keys(void *context) {
    read_if_due(context);
    uint32_t trusted = ever_open_pins | ~dmd_display_pins();
    return gather(closed_pins & trusted, dmd_pico_wiring()->keys, DMD_WIRING_KEYS);
}

uint8_t dmd_switches_triggers(void *context) {
    read_if_due(context);
    return gather(closed_pins, dmd_pico_wiring()->triggers, DMD_WIRING_TRIGGERS);
}
