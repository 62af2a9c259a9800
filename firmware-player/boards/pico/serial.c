/* The UART's queues. They keep filling and emptying while the main loop waits on the card. */
#include "serial.h"

#include "core/board.h"
#include "pins.h"

#include "hardware/gpio.h"
#include "hardware/irq.h"
#include "hardware/sync.h"
#include "hardware/timer.h"
#include "hardware/uart.h"

enum {
    QUEUE_BYTES = 2048, /* a power of two; 178 ms of the line */
    QUIET_US = 50000,   /* longer than a host takes to answer a reply with its next message */
    BAUD = DMD_SERIAL_BAUD_HUNDREDS * 100,
};

typedef struct {
    uint8_t bytes[QUEUE_BYTES];
    uint32_t written;
    uint32_t read;
} queue;

static volatile queue incoming;
static volatile queue outgoing;
static volatile uint32_t received_us;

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

static void move_bytes(void) {
    while (uart_is_readable(uart0)) {
        uint8_t byte = (uint8_t)uart0_hw->dr;
        received_us = time_us_32();
        if (length(&incoming) < QUEUE_BYTES) {
            push(&incoming, byte);
        }
    }
    while (length(&outgoing) > 0 && uart_is_writable(uart0)) {
        uart0_hw->dr = pop(&outgoing);
    }
    uart0_hw->imsc = UART_UARTIMSC_RXIM_BITS | UART_UARTIMSC_RTIM_BITS |
                     (length(&outgoing) > 0 ? UART_UARTIMSC_TXIM_BITS : 0);
}

static void move_bytes_now(void) {
    uint32_t interrupts = save_and_disable_interrupts();
    move_bytes();
    restore_interrupts(interrupts);
}

void dmd_serial_take_pins(void) {
    gpio_pull_up(DMD_PIN_UART_TX);
    gpio_pull_up(DMD_PIN_UART_RX);
    gpio_set_function(DMD_PIN_UART_TX, GPIO_FUNC_UART);
    gpio_set_function(DMD_PIN_UART_RX, GPIO_FUNC_UART);
    hw_set_bits(&uart0_hw->cr, UART_UARTCR_RXE_BITS);
}

void dmd_serial_init(void) {
    uart_init(uart0, BAUD);
    dmd_serial_take_pins();
    irq_set_exclusive_handler(UART0_IRQ, move_bytes);
    irq_set_enabled(UART0_IRQ, true);
    move_bytes_now();
}

int dmd_serial_read(void *context) {
    (void)context;
    if (length(&incoming) == 0) {
        move_bytes_now();
    }
    return length(&incoming) > 0 ? pop(&incoming) : -1;
}

void dmd_serial_write(void *context, uint8_t byte) {
    (void)context;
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
    while (length(&outgoing) > 0) {
        tight_loop_contents();
    }
    uart_tx_wait_blocking(uart0);
    hw_clear_bits(&uart0_hw->cr, UART_UARTCR_RXE_BITS);
}
