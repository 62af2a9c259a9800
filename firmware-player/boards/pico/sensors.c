/* I2C0, on GP20 and GP21 unless the panel has those. Then it borrows the UART's two pins for each
 * transfer: a chip ignores a UART that moves only one of its lines, and the serial protocol's
 * checksum drops what I2C looks like to a UART. */
#include "sensors.h"

#include "display.h"
#include "pins.h"
#include "serial.h"
#include "uptime.h"

#include "hardware/gpio.h"
#include "hardware/i2c.h"

enum {
    BUS_HZ = 400000,
    TIMEOUT_US = 2000,
    HALF_CLOCK_US = 5,
    PULL_DOWN_US = 30, /* for a cable of 100 pF */
    BYTE_CLOCKS = 9,
    DS3231_ADDRESS = 0x68,
    BH1750_ADDRESS = 0x23,
    BH1750_MEASURE = 0x10, /* continuously, at 1.2 counts for each lux */
    LIGHT_PERIOD_MS = 500, /* a measurement takes up to 180 */
    LIGHT_OCTAVES = 14,    /* so full light is some 14,000 lux: a bright day, in the shade */
    OCTAVE_STEPS = 16,
};

static struct {
    bool searched;
    bool have_chip;
} uart_pins;

static struct {
    uint32_t asked_ms;
    bool asked;
    bool measuring;
    uint8_t level;
} light = {.level = UINT8_MAX};

/* A chip that a reset cut off in the middle of a byte holds SDA low until it is clocked on. */
static void free_bus(uint32_t sda, uint32_t scl) {
    for (uint32_t pin = sda; pin <= scl; pin++) {
        gpio_pull_up(pin);
        gpio_init(pin);
    }
    busy_wait_us_32(HALF_CLOCK_US);
    for (uint32_t i = 0; i < 2 * BYTE_CLOCKS && (i % 2 || !gpio_get(sda)); i++) {
        gpio_set_dir(scl, i % 2 == 0);
        busy_wait_us_32(HALF_CLOCK_US);
    }
}

static bool transfer(uint32_t sda, uint8_t address, const uint8_t *out, uint8_t out_count,
                     uint8_t *in, uint8_t in_count) {
    uint32_t scl = sda + 1;
    free_bus(sda, scl);
    gpio_set_function(sda, GPIO_FUNC_I2C);
    gpio_set_function(scl, GPIO_FUNC_I2C);
    bool done = out_count == 0 || i2c_write_timeout_us(i2c0, address, out, out_count, in_count > 0,
                                                       TIMEOUT_US) == out_count;
    done = done && (in_count == 0 || i2c_read_timeout_us(i2c0, address, in, in_count, false,
                                                         TIMEOUT_US) == in_count);
    gpio_init(sda);
    gpio_init(scl);
    if (!done) {
        i2c_init(i2c0, BUS_HZ);
    }
    return done;
}

/* A bus has resistors that win against the pin's own pull-down; a bare UART is left in peace. */
static bool find_chip_on_uart_pins(void) {
    uint8_t byte;
    dmd_serial_leave_pins();
    gpio_pull_down(DMD_PIN_UART_TX);
    gpio_init(DMD_PIN_UART_TX);
    busy_wait_us_32(PULL_DOWN_US);
    bool found = gpio_get(DMD_PIN_UART_TX) &&
                 (transfer(DMD_PIN_UART_TX, DS3231_ADDRESS, NULL, 0, &byte, 1) ||
                  transfer(DMD_PIN_UART_TX, BH1750_ADDRESS, NULL, 0, &byte, 1));
    dmd_serial_take_pins();
    return found;
}

bool dmd_sensors_i2c(void *context, uint8_t address, const uint8_t *out, uint8_t out_count,
                     uint8_t *in, uint8_t in_count) {
    (void)context;
    if (!(dmd_display_pins() >> DMD_PIN_SDA & 1)) {
        return transfer(DMD_PIN_SDA, address, out, out_count, in, in_count);
    }
    if (!uart_pins.searched) {
        uart_pins.searched = true;
        uart_pins.have_chip = find_chip_on_uart_pins();
    }
    /* A reading can be taken later, where a message would be lost. */
    if (!uart_pins.have_chip || (in_count > 0 && dmd_serial_is_receiving())) {
        return false;
    }
    dmd_serial_leave_pins();
    bool done = transfer(DMD_PIN_UART_TX, address, out, out_count, in, in_count);
    dmd_serial_take_pins();
    return done;
}

void dmd_sensors_init(void) {
    i2c_init(i2c0, BUS_HZ);
}

static uint8_t light_level(uint32_t counts) {
    uint32_t steps = 0;
    uint32_t scaled = (counts + 1) * OCTAVE_STEPS;
    for (; scaled >= 2 * OCTAVE_STEPS; scaled /= 2) {
        steps += OCTAVE_STEPS;
    }
    steps += scaled - OCTAVE_STEPS;
    return (uint8_t)MIN(steps * UINT8_MAX / (LIGHT_OCTAVES * OCTAVE_STEPS), UINT8_MAX);
}

uint8_t dmd_sensors_light(void *context) {
    uint32_t now_ms = dmd_uptime_ms(context);
    if (light.asked && now_ms - light.asked_ms < LIGHT_PERIOD_MS) {
        return light.level;
    }
    light.asked = true;
    light.asked_ms = now_ms;
    uint8_t counts[2];
    if (light.measuring && dmd_sensors_i2c(context, BH1750_ADDRESS, NULL, 0, counts, 2)) {
        light.level = light_level((uint32_t)counts[0] << 8 | counts[1]);
    }
    /* Told each time, in case it has lost power. */
    const uint8_t command = BH1750_MEASURE;
    light.measuring = dmd_sensors_i2c(context, BH1750_ADDRESS, &command, 1, NULL, 0);
    return light.level;
}
