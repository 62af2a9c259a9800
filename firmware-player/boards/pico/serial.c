/* The UART's queues. They keep filling and emptying while the main loop waits on the card. */
#include "serial.h"

#include "core/serial.h"
#include "pins.h"
#include "wiring.h"

#include "hardware/gpio.h"
#include "hardware/irq.h"
#include "hardware/sync.h"
#include "hardware/timer.h"
#include "hardware/uart.h"

enum {
    QUEUE_BYTES = 2048, /* a power of two; 178 ms of the line */
    QUIET_US = 50000,   /* longer than a host takes to answer a reply with its next message */
    SENT_POLL_US = 20,  /* under three bits */
    BAUD = DMD_SERIAL_BAUD_HUNDREDS * 100,
    FAULT_BITS = UART_UARTDR_FE_BITS | UART_UARTDR_BE_BITS | UART_UARTDR_OE_BITS,
};

typedef struct {
    uint8_t bytes[QUEUE_BYTES];
    uint32_t written;
    uint32_t read;
} queue;

static uart_inst_t *uart; /* NULL on a board with no pins for one */
static uint32_t rx_pin;
static volatile queue incoming;
static volatile queue outgoing;
static volatile uint32_t received_us;
static volatile bool holding_rx;
static bool shared_with_i2c;

static uint32_t length(const volatile queue *from) {
    return from->written - from->read;
}

static void push(volatile queue *to, uint8_t byte) {
    to->bytes[to->written % QUEUE_BYTES] = byte;
    to->written++;
}

static uint8_t pop(volatile queue *from) {
    uint8_t byte = from->bytes[from->read % QUEUE_BYTES];
    from->read++;
    return byte;
}

/* Nothing is heard for a while, so a line that is under way will have a gap. */
static void stop_listening(void) {
    hw_clear_bits(&uart_get_hw(uart)->cr, UART_UARTCR_RXE_BITS);
    uint8_t last = incoming.bytes[(incoming.written - 1) % QUEUE_BYTES];
    bool in_line = last != 0 && last != '\r' && last != '\n' && last != DMD_SLIP_END;
    if (in_line && length(&incoming) < QUEUE_BYTES) {
        push(&incoming, 0);
    }
}

static void listen(void) {
    gpio_set_function(rx_pin, GPIO_FUNC_UART);
    hw_set_bits(&uart_get_hw(uart)->cr, UART_UARTCR_RXE_BITS);
}

/* To I2C chips on these pins, TX is SDA and RX is SCL, and two messages that cross could spell an
 * address and a write. With SCL held low while SDA moves, they never see a START. */
static void hold_rx_low(void) {
    timer_hw->alarm[DMD_ALARM_SERIAL] = time_us_32() + SENT_POLL_US;
    if (!holding_rx) {
        holding_rx = true;
        stop_listening();
        gpio_init(rx_pin);
        gpio_set_dir(rx_pin, GPIO_OUT);
    }
}

/* The UART has no interrupt for its last bit. */
static void on_alarm(void) {
    timer_hw->intr = 1U << DMD_ALARM_SERIAL;
    if (length(&outgoing) > 0 || (uart_get_hw(uart)->fr & UART_UARTFR_BUSY_BITS)) {
        hold_rx_low();
    } else {
        gpio_set_dir(rx_pin, GPIO_IN);
        listen();
        holding_rx = false;
    }
}

static void move_bytes(void) {
    while (uart_is_readable(uart)) {
        uint32_t data = uart_get_hw(uart)->dr;
        received_us = time_us_32();
        /* The last place is for the 0 that stands for all that is lost after it. */
        bool is_sound = !(data & FAULT_BITS) && length(&incoming) < QUEUE_BYTES - 1;
        if (length(&incoming) < QUEUE_BYTES) {
            push(&incoming, is_sound ? (uint8_t)data : 0);
        }
    }
    while (length(&outgoing) > 0 && uart_is_writable(uart)) {
        if (shared_with_i2c) {
            hold_rx_low();
        }
        uart_get_hw(uart)->dr = pop(&outgoing);
    }
    uart_get_hw(uart)->imsc = UART_UARTIMSC_RXIM_BITS | UART_UARTIMSC_RTIM_BITS |
                              (length(&outgoing) > 0 ? UART_UARTIMSC_TXIM_BITS : 0);
}

static void move_bytes_now(void) {
    uint32_t interrupts = save_and_disable_interrupts();
    move_bytes();
    restore_interrupts(interrupts);
}

void dmd_serial_take_pins(bool shared) {
    shared_with_i2c = shared;
    gpio_pull_up(dmd_pico_wiring()->uart_tx);
    gpio_pull_up(rx_pin);
    gpio_set_function(dmd_pico_wiring()->uart_tx, GPIO_FUNC_UART);
    listen();
}

void dmd_serial_init(void) {
    rx_pin = dmd_pico_wiring()->uart_rx;
    if (rx_pin == DMD_NO_PIN) {
        return;
    }
    /* UART0 has GP0 to GP3, and then the two take turns at eight pins each. */
    uart = (rx_pin + 4) / 8 % 2 ? uart1 : uart0;
    uart_init(uart, BAUD);
    dmd_serial_take_pins(false);
    /* Ahead of the panel's interrupts, since a host may send as soon as it has its reply. */
    irq_set_exclusive_handler(hardware_alarm_get_irq_num(DMD_ALARM_SERIAL), on_alarm);
    irq_set_priority(hardware_alarm_get_irq_num(DMD_ALARM_SERIAL), PICO_HIGHEST_IRQ_PRIORITY);
    hw_set_bits(&timer_hw->inte, 1U << DMD_ALARM_SERIAL);
    irq_set_enabled(hardware_alarm_get_irq_num(DMD_ALARM_SERIAL), true);
    irq_set_exclusive_handler(UART_IRQ_NUM(uart), move_bytes);
    irq_set_enabled(UART_IRQ_NUM(uart), true);
    move_bytes_now();
}

int dmd_serial_read(void *context __unused) {
    if (uart && length(&incoming) == 0) {
        move_bytes_now();
    }
    return length(&incoming) > 0 ? pop(&incoming) : -1;
}

void dmd_serial_write(void *context __unused, uint8_t byte) {
    if (!uart) {
        return;
    }
    while (length(&outgoing) == QUEUE_BYTES) {
        tight_loop_contents();
    }
    push(&outgoing, byte);
    move_bytes_now();
}

bool dmd_serial_has_input(void) {
    return length(&incoming) > 0;
}

bool dmd_serial_is_receiving(void) {
    move_bytes_now();
    return incoming.written > 0 && time_us_32() - received_us < QUIET_US;
}

void dmd_serial_leave_pins(void) {
    while (length(&outgoing) > 0 || holding_rx) {
        tight_loop_contents();
    }
    uart_tx_wait_blocking(uart);
    uint32_t interrupts = save_and_disable_interrupts();
    stop_listening();
    restore_interrupts(interrupts);
}
