/* I2C, on its own pins unless the panel has those. Then it borrows the UART's two pins for each
 * transfer: serial.c keeps the chips from hearing the UART, and the serial protocol's checksum
 * drops what I2C looks like to a UART. */
#include "sensors.h"

#include "display.h"
#include "pads.h"
#include "serial.h"
#include "uptime.h"

#include "hardware/gpio.h"
#include "hardware/i2c.h"

enum {
    BUS_HZ = 400000,
    TIMEOUT_US = 2000,
    STOP_US = 50, /* the last acknowledge and the STOP take 5 */
    HALF_CLOCK_US = 5,
    SETTLE_US = 30, /* for a pin's own resistor and a cable of 100 pF */
    BYTE_CLOCKS = 9,
    DS3231_ADDRESS = 0x68,
    BH1750_ADDRESS = 0x23,
    BH1750_MEASURE = 0x10, /* continuously, at 1.2 counts for each lux */
    LIGHT_PERIOD_MS = 500, /* a measurement takes up to 180 */
    LIGHT_OCTAVES = 14,    /* so full light is some 14,000 lux: a bright day, in the shade */
    OCTAVE_STEPS = 16,
};

typedef struct {
    uint32_t sda, scl;
} bus_pins;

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

/* A chip that a reset cut off in the middle of a byte holds SDA low until it is clocked on. False
 * if it stays low. */
static bool free_bus(bus_pins bus) {
    gpio_pull_up(bus.sda);
    gpio_init(bus.sda);
    gpio_pull_up(bus.scl);
    gpio_init(bus.scl);
    busy_wait_us_32(SETTLE_US);
    for (uint32_t clocks = 0; clocks < BYTE_CLOCKS && !gpio_get(bus.sda); clocks++) {
        gpio_set_dir(bus.scl, GPIO_OUT);
        busy_wait_us_32(HALF_CLOCK_US);
        gpio_set_dir(bus.scl, GPIO_IN);
        busy_wait_us_32(HALF_CLOCK_US);
    }
    return gpio_get(bus.sda);
}

/* The SDK's read returns with the last byte, which is before the STOP. Only a STOP shows that SDA
 * was not being held low, and that the zeros read were real. */
static bool await_stop(const i2c_hw_t *block) {
    uint32_t from_us = time_us_32();
    bool late = false;
    while (!late && (block->status & I2C_IC_STATUS_ACTIVITY_BITS)) {
        late = time_us_32() - from_us > STOP_US;
    }
    return !(block->status & I2C_IC_STATUS_ACTIVITY_BITS) &&
           !(block->raw_intr_stat & I2C_IC_RAW_INTR_STAT_TX_ABRT_BITS);
}

/* The block reads a line that has no pin as low, and takes the bus for busy from anything like a
 * START until a STOP. So it is reset each time, and gets SCL first: SDA then rises as in a STOP. */
static bool transfer(bus_pins bus, uint8_t address, const uint8_t *out, uint8_t out_count,
                     uint8_t *in, uint8_t in_count) {
    if (!free_bus(bus)) {
        return false;
    }
    /* The two blocks take turns at two pins each. */
    i2c_inst_t *block = bus.sda / 2 % 2 ? i2c1 : i2c0;
    i2c_init(block, BUS_HZ);
    gpio_set_function(bus.scl, GPIO_FUNC_I2C);
    gpio_set_function(bus.sda, GPIO_FUNC_I2C);
    bool done = out_count == 0 || i2c_write_timeout_us(block, address, out, out_count, in_count > 0,
                                                       TIMEOUT_US) == out_count;
    done = done && (in_count == 0 || i2c_read_timeout_us(block, address, in, in_count, false,
                                                         TIMEOUT_US) == in_count);
    bool stopped = await_stop(i2c_get_hw(block));
    gpio_init(bus.scl);
    gpio_init(bus.sda);
    return done && stopped;
}

/* A bus has resistors that win against the pin's own pull-down; a bare UART is left in peace. While
 * something holds SDA low there is no telling, so the search is made again. */
static void search_uart_pins(bus_pins bus) {
    uint8_t byte;
    dmd_serial_leave_pins();
    if (free_bus(bus)) {
        gpio_pull_down(bus.sda);
        bool pulled_up =
            dmd_pads_read(1U << bus.sda, SETTLE_US * DMD_PICO_KHZ / 1000) >> bus.sda & 1;
        uart_pins.have_chip = pulled_up && (transfer(bus, DS3231_ADDRESS, NULL, 0, &byte, 1) ||
                                            transfer(bus, BH1750_ADDRESS, NULL, 0, &byte, 1));
        uart_pins.searched = uart_pins.have_chip || free_bus(bus);
    }
    dmd_serial_take_pins(uart_pins.have_chip || !uart_pins.searched);
}

static bool is_on_uart_pins(void) {
    const dmd_wiring_block *wiring = dmd_pico_wiring();
    return dmd_display_pins() & (dmd_pin_mask(wiring->sda) | dmd_pin_mask(wiring->scl));
}

/* A reading can be taken later, where a message would be lost. */
bool dmd_sensors_i2c_is_free(void *context __unused) {
    return !is_on_uart_pins() || !uart_pins.have_chip || !dmd_serial_is_receiving();
}

bool dmd_sensors_i2c(void *context, uint8_t address, const uint8_t *out, uint8_t out_count,
                     uint8_t *in, uint8_t in_count) {
    const dmd_wiring_block *wiring = dmd_pico_wiring();
    bus_pins bus = is_on_uart_pins() ? (bus_pins){wiring->uart_tx, wiring->uart_rx}
                                     : (bus_pins){wiring->sda, wiring->scl};
    if (bus.sda == DMD_NO_PIN) {
        return false;
    }
    if (!is_on_uart_pins()) {
        return transfer(bus, address, out, out_count, in, in_count);
    }
    if (!uart_pins.searched) {
        search_uart_pins(bus);
    }
    if (!uart_pins.have_chip || (in_count > 0 && !dmd_sensors_i2c_is_free(context))) {
        return false;
    }
    dmd_serial_leave_pins();
    bool done = transfer(bus, address, out, out_count, in, in_count);
    dmd_serial_take_pins(true);
    return done;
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
