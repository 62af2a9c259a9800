/* The millisecond counter, the analogue inputs that it samples in turn, the LED and the buzzer. */
#include "pins.h"
#include "uno.h"

#include <avr/interrupt.h>

#define TICK_PRESCALER 64
#define BUZZER_PRESCALER 32
#define BUZZER_HZ 2500
#define ADC_FULL_SCALE 1024

/* The counter wraps a second after every reset, so that a fault in handling that shows at once
 * and not after 49 days. */
static volatile uint32_t milliseconds = (uint32_t)-1000;
static volatile uint16_t samples[ADC_CHANNELS] = {ADC_FULL_SCALE, ADC_FULL_SCALE};

/* Four switches share a pin. Each pulls it down through its own resistor (10k, 4.7k, 2.2k and 1k)
 * against 1k beside the chip's own 35k, so each of the 16 combinations has its own voltage. */
#define PULL_UP_MICROSIEMENS 1029L
#define MICROSIEMENS(switches)                                                                     \
    ((switches) % 2 * 100 + (switches) / 2 % 2 * 213 + (switches) / 4 % 2 * 455 +                  \
     (switches) / 8 * 1000)
#define LEVEL(switches)                                                                            \
    (ADC_FULL_SCALE * PULL_UP_MICROSIEMENS / (PULL_UP_MICROSIEMENS + MICROSIEMENS(switches)))
#define THRESHOLD(switches) ((LEVEL(switches) + LEVEL((switches) + 1)) / 2)

/* The least sample that means each combination. */
static const DMD_FLASH uint16_t thresholds[] = {
    THRESHOLD(0),  THRESHOLD(1),  THRESHOLD(2),  THRESHOLD(3),
    THRESHOLD(4),  THRESHOLD(5),  THRESHOLD(6),  THRESHOLD(7),
    THRESHOLD(8),  THRESHOLD(9),  THRESHOLD(10), THRESHOLD(11),
    THRESHOLD(12), THRESHOLD(13), THRESHOLD(14), 0,
};

ISR(TIMER0_COMPA_vect) {
    milliseconds++;
    uint8_t channel = ADMUX & (_BV(MUX1) | _BV(MUX0));
    samples[channel] = ADC;
    ADMUX = _BV(REFS0) | (channel == ADC_CHANNELS - 1 ? 0 : channel + 1);
    ADCSRA |= _BV(ADSC);
}

void controls_init(void) {
    PORTC |= C_KEYS | C_INPUTS;
    DDRD |= D_SIGNAL;
    ADMUX = _BV(REFS0) | ADC_LIGHT; /* the first conversion is the least exact */
    ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0); /* 125 kHz */
    OCR0A = F_CPU / TICK_PRESCALER / 1000 - 1;
    TCCR0A = _BV(WGM01);
    TCCR0B = _BV(CS01) | _BV(CS00);
    TIMSK0 = _BV(OCIE0A);
    OCR2A = F_CPU / BUZZER_PRESCALER / (2 * BUZZER_HZ) - 1;
    OCR2B = 1;
    TCCR2A = _BV(WGM21);
    TCCR2B = _BV(CS21) | _BV(CS20);
}

uint32_t controls_milliseconds(void *context UNUSED) {
    cli();
    uint32_t now = milliseconds;
    sei();
    return now;
}

static uint16_t sample(uint8_t channel) {
    cli();
    uint16_t value = samples[channel];
    sei();
    return value;
}

static uint8_t closed_switches(uint8_t channel) {
    uint16_t value = sample(channel);
    uint8_t switches = 0;
    while (value < thresholds[switches]) {
        switches++;
    }
    return switches;
}

uint8_t controls_keys(void *context UNUSED) {
    return closed_switches(ADC_KEYS);
}

uint8_t controls_inputs(void *context UNUSED) {
    return closed_switches(ADC_INPUTS);
}

uint8_t controls_light(void *context UNUSED) {
    return (uint8_t)(sample(ADC_LIGHT) / (ADC_FULL_SCALE / 256));
}

/* The board's own LED is on the panel's clock, so the status LED shares the buzzer's pin: a piezo
 * is silent at a steady level. */
void controls_set_led(void *context UNUSED, bool lit) {
    if (lit) {
        PORTD |= D_SIGNAL;
    } else {
        PORTD &= (uint8_t)~D_SIGNAL;
    }
}

void controls_set_buzzer(void *context UNUSED, bool sounding) {
    TCCR2A = sounding ? _BV(WGM21) | _BV(COM2B0) : _BV(WGM21);
}
