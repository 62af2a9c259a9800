/* An I2C master for the clock chip, by polling the TWI. */
#include "pins.h"
#include "uno.h"

#include <util/delay_basic.h>
#include <util/twi.h>

#define I2C_HZ 400000UL

enum {
    STEP_POLLS = 4000, /* about 2 ms, where a byte takes 0.03 */
    FREEING_CLOCKS = 9,
    HALF_CLOCK_LOOPS = F_CPU / I2C_HZ / 2 / 3 + 2, /* of 3 cycles, and at least 1.3 us */
};

void i2c_init(void) {
    PORTC |= C_SDA | C_SCL;
    TWBR = (F_CPU / I2C_HZ - 16) / 2;
}

/* Runs one step, and gives its status, which is TW_NO_INFO if the bus is stuck. */
static uint8_t step(uint8_t control) {
    TWCR = _BV(TWINT) | _BV(TWEN) | control;
    for (uint16_t polls = STEP_POLLS; polls > 0; polls--) {
        if (TWCR & _BV(TWINT)) {
            return TW_STATUS;
        }
    }
    return TW_NO_INFO;
}

static uint8_t send(uint8_t byte) {
    TWDR = byte;
    return step(0);
}

/* Switching the TWI off makes it forget a START that had no STOP. A chip that is out of step holds
 * SDA low until it gets the rest of its byte; one clock more could be taken as data. */
static void free_bus(void) {
    TWCR = 0;
    for (uint8_t left = FREEING_CLOCKS; left > 0 && !(PINC & C_SDA); left--) {
        PORTC &= (uint8_t)~C_SCL;
        DDRC |= C_SCL;
        _delay_loop_1(HALF_CLOCK_LOOPS);
        DDRC &= (uint8_t)~C_SCL;
        PORTC |= C_SCL;
        _delay_loop_1(HALF_CLOCK_LOOPS);
    }
}

bool i2c_transfer(void *context UNUSED, uint8_t address, const uint8_t *out, uint8_t out_count,
                  uint8_t *in, uint8_t in_count) {
    free_bus();
    if (step(_BV(TWSTA)) != TW_START) {
        return false;
    }
    bool good = send((uint8_t)(address << 1 | TW_WRITE)) == TW_MT_SLA_ACK;
    for (; good && out_count > 0; out_count--) {
        good = send(*out++) == TW_MT_DATA_ACK;
    }
    if (good && in_count > 0) {
        step(_BV(TWSTA));
        good = send((uint8_t)(address << 1 | TW_READ)) == TW_MR_SLA_ACK;
    }
    while (good && in_count-- > 0) {
        uint8_t status = step(in_count > 0 ? _BV(TWEA) : 0);
        good = status == TW_MR_DATA_ACK || status == TW_MR_DATA_NACK;
        *in++ = TWDR;
    }
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    _delay_loop_1(4 * HALF_CLOCK_LOOPS); /* a stop raises no flag, and takes one clock */
    return good;
}
