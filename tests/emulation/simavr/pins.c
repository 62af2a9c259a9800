/* Runs an Uno image in simavr, and prints a line "WHAT VALUE NS" for each thing that its pins do.
 *
 *   pins IMAGE.hex MS
 *
 *   card     chip select, clock and MOSI as bits 2, 1 and 0. Unless the clock is high, the card's
 *            MISO is then read from standard input, as the character 0 or 1
 *   shift    a byte leaves the hardware SPI
 *   latch    the panel's latch rises
 *   address  the row address changes
 */
#include <simavr/avr_adc.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_spi.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_hex.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    CPU_KHZ = 16000,
    SUPPLY_MV = 5000,
    ANALOGUE_PINS = 3,
    /* Bits of the ports, from docs/uno.md. */
    B_LATCH = 0,
    B_CARD_SELECT = 2,
    B_CARD_MISO = 4,
    C_CARD_MOSI = 3,
    D_CARD_CLOCK = 2,
    D_LINE_C = 4,
    D_LINE_A = 6,
};

static avr_t *chip;

static avr_irq_t *pin(char port, int bit) {
    return avr_io_getirq(chip, (uint32_t)AVR_IOCTL_IOPORT_GETIRQ(port), bit);
}

static void print_event(const char *what, uint32_t value) {
    printf("%s %u %.1f\n", what, value, (double)chip->cycle * 1e6 / CPU_KHZ);
}

static void on_card_pins(avr_irq_t *irq, uint32_t level, void *unused) {
    (void)unused;
    /* simavr stores a pin's level only after its listeners have run. */
    irq->value = level & 1;
    uint32_t clock = pin('D', D_CARD_CLOCK)->value;
    print_event("card",
                pin('B', B_CARD_SELECT)->value << 2 | clock << 1 | pin('C', C_CARD_MOSI)->value);
    if (clock) {
        return;
    }
    fflush(stdout);
    int miso = getchar();
    if (miso == EOF) {
        exit(EXIT_FAILURE);
    }
    /* Without this, each write to the port would let the pin's pull-up win. */
    avr_ioport_external_t driven = {
        .name = 'B', .mask = 1 << B_CARD_MISO, .value = miso == '1' ? 1 << B_CARD_MISO : 0};
    avr_ioctl(chip, AVR_IOCTL_IOPORT_SET_EXTERNAL('B'), &driven);
    avr_raise_irq(pin('B', B_CARD_MISO), miso == '1');
}

static void on_shift(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq;
    (void)unused;
    print_event("shift", byte);
}

static void on_latch(avr_irq_t *irq, uint32_t level, void *unused) {
    (void)irq;
    (void)unused;
    if (level) {
        print_event("latch", 0);
    }
}

static void on_port_d(avr_irq_t *irq, uint32_t levels, void *unused) {
    (void)unused;
    if ((levels ^ irq->value) >> D_LINE_C) {
        print_event("address", (levels >> D_LINE_A & 3) | (levels >> D_LINE_C & 3) << 2);
    }
}

static void connect_pins(void) {
    avr_irq_register_notify(pin('B', B_CARD_SELECT), on_card_pins, NULL);
    avr_irq_register_notify(pin('D', D_CARD_CLOCK), on_card_pins, NULL);
    avr_irq_register_notify(pin('B', B_LATCH), on_latch, NULL);
    avr_irq_register_notify(pin('D', IOPORT_IRQ_PIN_ALL), on_port_d, NULL);
    avr_irq_register_notify(avr_io_getirq(chip, AVR_IOCTL_SPI_GETIRQ(0), SPI_IRQ_OUTPUT), on_shift,
                            NULL);
    /* No key is pressed, and no input is active. */
    chip->avcc = SUPPLY_MV;
    for (int channel = 0; channel < ANALOGUE_PINS; channel++) {
        avr_raise_irq(avr_io_getirq(chip, AVR_IOCTL_ADC_GETIRQ, channel), SUPPLY_MV);
    }
    /* By default the UART prints what it sends, and sleeps in real time when it is polled. */
    uint32_t uart_flags = 0;
    avr_ioctl(chip, AVR_IOCTL_UART_SET_FLAGS('0'), &uart_flags);
}

int main(int count, char **arguments) {
    uint32_t size = 0;
    uint32_t start = 0;
    uint8_t *code = count == 3 ? read_ihex_file(arguments[1], &size, &start) : NULL;
    chip = avr_make_mcu_by_name("atmega328p");
    if (!code || !chip || avr_init(chip) != 0) {
        fputs("usage: pins IMAGE.hex MS\n", stderr);
        return EXIT_FAILURE;
    }
    chip->frequency = CPU_KHZ * 1000;
    avr_loadcode(chip, code, size, start);
    free(code);
    connect_pins();
    const avr_cycle_count_t end = strtoull(arguments[2], NULL, 10) * CPU_KHZ;
    while (chip->cycle < end) {
        int state = avr_run(chip);
        if (state == cpu_Done || state == cpu_Crashed) {
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
