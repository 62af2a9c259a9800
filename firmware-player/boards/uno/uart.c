/* The serial port. Bytes come in by interrupt, and go out by polling. */
#include "pins.h"
#include "uno.h"

#include <avr/interrupt.h>

#define RING_BYTES 64U /* a power of two */
#define BAUD_HZ (DMD_SERIAL_BAUD_HUNDREDS * 100UL)

static volatile uint8_t ring[RING_BYTES];
static volatile uint8_t received; /* both counts wrap */
static volatile uint8_t taken;

/* A byte that finds no room is lost, and its message then fails its checksum. */
ISR(USART_RX_vect) {
    uint8_t byte = UDR0;
    uint8_t count = received;
    if ((uint8_t)(count - taken) < RING_BYTES) {
        ring[count % RING_BYTES] = byte;
        received = count + 1;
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
    uint8_t count = taken;
    if (count == received) {
        return -1;
    }
    uint8_t byte = ring[count % RING_BYTES];
    taken = count + 1;
    return byte;
}

void uart_write(void *context UNUSED, uint8_t byte) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = byte;
}
