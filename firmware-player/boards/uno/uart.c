/* The serial port. Bytes come in by interrupt, and go out by polling. */
#include "pins.h"
#include "uno.h"

#include <avr/interrupt.h>

/* The longest message, framed and with some bytes escaped, can come while one frame is read. */
#define RING_BYTES 96U
#define BAUD_HZ (DMD_SERIAL_BAUD_HUNDREDS * 100UL)

static volatile uint8_t ring[RING_BYTES];
static volatile uint8_t write_at;
static volatile uint8_t read_at;

static inline __attribute__((always_inline)) uint8_t after(uint8_t at) {
    return at == RING_BYTES - 1 ? 0 : at + 1;
}

/* A byte that finds no room is lost, and its message then fails its checksum. */
ISR(USART_RX_vect) {
    uint8_t at = write_at;
    ring[at] = UDR0;
    if (after(at) != read_at) {
        write_at = after(at);
    }
}

/* 2.1% fast, as is every 16 MHz Arduino, and the USB chip on the Uno. */
void uart_init(void) {
    PORTD |= D_UART_RX;
    UBRR0 = (F_CPU + 4 * BAUD_HZ) / (8 * BAUD_HZ) - 1;
    UCSR0A = _BV(U2X0);
    UCSR0B = _BV(RXCIE0) | _BV(RXEN0) | _BV(TXEN0);
}

int uart_read(void *context UNUSED) {
    uint8_t at = read_at;
    if (at == write_at) {
        return -1;
    }
    uint8_t byte = ring[at];
    read_at = after(at);
    return byte;
}

void uart_write(void *context UNUSED, uint8_t byte) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = byte;
}
