/* Scans shift-register panels from Timer1, which runs free at the CPU's rate. Compare B interrupts
 * at the start of each row's turn. Compare A drives OE: software can only start a pulse, and the
 * timer ends it. So lit times are exact however late the interrupt comes, and a processor that
 * hangs leaves no row lit. */
#include "capacity.h"
#include "core/drive.h"
#include "driver_state.h"
#include "shift.h"
#include "uno.h"

#include <avr/interrupt.h>
#include <util/atomic.h>
#include <util/delay_basic.h>

enum {
    CLEAR_ON_MATCH = _BV(COM1A1),
    SET_ON_MATCH = _BV(COM1A1) | _BV(COM1A0),
    /* In start_pulse, from reading the counter to lighting the row, and on to arming its end. */
    PULSE_LEAD_CYCLES = 16,
    MIN_PULSE_CYCLES = 4,
    /* Dark time in each unit, beside the dead time, for the latch and for a late interrupt. */
    GAP_CYCLES = 100,
    DELAY_LOOP_CYCLES = 3,
};

static scan_state *const scan = &driver_state.scan;

/* Timer1's next match ends a pulse `cycles` long. The instructions are spelled out because
 * PULSE_LEAD_CYCLES counts them. */
static inline __attribute__((always_inline)) void start_pulse(uint16_t cycles) {
    uint8_t dark_mode = scan->dark_mode;
    uint8_t lit_mode = cycles ? dark_mode ^ (SET_ON_MATCH ^ CLEAR_ON_MATCH) : dark_mode;
    uint16_t end = (cycles ? cycles : MIN_PULSE_CYCLES) + PULSE_LEAD_CYCLES;
    __asm__ volatile("lds __tmp_reg__, %[counter]\n\t"
                     "add %A[end], __tmp_reg__\n\t"
                     "lds __tmp_reg__, %[counter] + 1\n\t"
                     "adc %B[end], __tmp_reg__\n\t"
                     "sts %[compare] + 1, %B[end]\n\t"
                     "sts %[compare], %A[end]\n\t"
                     "ldi %A[end], %[matched]\n\t"
                     "out %[flags], %A[end]\n\t"
                     "ldi %A[end], %[force]\n\t"
                     "sts %[mode], %[lit]\n\t"
                     "sts %[strobe], %A[end]\n\t"
                     "sts %[mode], %[dark]"
                     : [end] "+&d"(end)
                     : [lit] "r"(lit_mode), [dark] "r"(dark_mode), [matched] "n"(_BV(OCF1A)),
                       [force] "n"(_BV(FOC1A)), [counter] "n"(_SFR_MEM_ADDR(TCNT1)),
                       [compare] "n"(_SFR_MEM_ADDR(OCR1A)), [flags] "n"(_SFR_IO_ADDR(TIFR1)),
                       [mode] "n"(_SFR_MEM_ADDR(TCCR1A)), [strobe] "n"(_SFR_MEM_ADDR(TCCR1C)));
}

static inline __attribute__((always_inline)) void advance(void) {
    if (++scan->plane < scan->planes) {
        return;
    }
    scan->plane = 0;
    if (++scan->address < scan->addresses) {
        return;
    }
    scan->address = 0;
    scan->frame = scan->next_frame;
    scan->row_end = scan->next_frame;
    scan->unit_cycles = scan->next_unit_cycles;
    scan->lit_cycles = scan->next_lit_cycles;
}

ISR(TIMER1_COMPB_vect) {
    OCR1B += scan->unit_cycles << scan->plane;
    uint8_t pins = (PORTD & (uint8_t)~D_PANEL_ADDRESS) | address_pins(scan->address);
    loop_until_bit_is_set(TIFR1, OCF1A); /* the last row may have started late */
    shift_latch();
    PORTD = pins;
    _delay_loop_1(scan->dead_loops);
    start_pulse(scan->lit_cycles << scan->plane);
    advance();

    /* A long row outlasts the UART's two bytes of buffer, so let the other interrupts in. */
    TIMSK1 = 0;
    sei();
    scan->row_end = shift_bytes(scan->row_end, scan->row_bytes);
    cli();
    TIMSK1 = _BV(OCIE1B);
}

void scan_stop(void) {
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
        TIMSK1 = 0;
        TCCR1C = _BV(FOC1A);
    }
}

static void set_times(uint16_t unit_cycles) {
    uint16_t full_cycles = unit_cycles - GAP_CYCLES - scan->dead_loops * DELAY_LOOP_CYCLES;
    uint16_t lit_cycles = (uint16_t)((uint32_t)full_cycles * scan->level / DMD_FULL_BRIGHTNESS);
    if (scan->level != 0 && lit_cycles < scan->min_lit_cycles) {
        lit_cycles = scan->min_lit_cycles;
    }
    ATOMIC_BLOCK(ATOMIC_FORCEON) {
        scan->next_unit_cycles = unit_cycles;
        scan->next_lit_cycles = lit_cycles;
        if (lit_cycles == 0) {
            scan->lit_cycles = 0; /* blanking does not wait for the refresh to end */
        }
    }
}

static void set_brightness(uint8_t level) {
    scan->level = level;
    set_times(scan->next_unit_cycles);
}

static void set_refresh(uint16_t refresh_hz) {
    uint32_t wanted_cycles = dmd_uno_unit_cycles(scan->units_per_refresh, refresh_hz);
    uint16_t unit_cycles = dmd_uno_max_unit_cycles(scan->planes);
    if (wanted_cycles < unit_cycles) {
        unit_cycles = (uint16_t)wanted_cycles;
    }
    if (unit_cycles < scan->min_unit_cycles) {
        unit_cycles = scan->min_unit_cycles;
    }
    set_times(unit_cycles);
}

static void configure(const dmd_drive *drive) {
    scan->row_bytes = (uint16_t)drive->row_bytes;
    scan->min_unit_cycles = (uint16_t)dmd_uno_min_unit_cycles(drive);
    scan->units_per_refresh = dmd_uno_units_per_refresh(drive);
    scan->addresses = drive->addresses;
    scan->planes = drive->planes;
    scan->dead_loops = dmd_uno_cycles(drive->dead_time_ns) / DELAY_LOOP_CYCLES + 1;
    uint8_t enable_cycles = dmd_uno_cycles(dmd_drive_min_enable_ns(drive));
    scan->min_lit_cycles = enable_cycles > MIN_PULSE_CYCLES ? enable_cycles : MIN_PULSE_CYCLES;
    scan->dark_mode = drive->flags & DMD_DRIVE_ENABLE_HIGH ? CLEAR_ON_MATCH : SET_ON_MATCH;
    set_refresh(drive->refresh_hz);
    TCCR1A = scan->dark_mode;
    TCCR1C = _BV(FOC1A);
    TCCR1B = _BV(CS10);
    DDRB |= B_PANEL_OE;
}

static void present(const uint8_t *frame) {
    ATOMIC_BLOCK(ATOMIC_FORCEON) {
        scan->next_frame = frame;
        if (!scan->frame) {
            /* Start in the last turn of a refresh that is dark. */
            scan->frame = frame;
            scan->address = scan->addresses - 1;
            scan->plane = scan->planes - 1;
            scan->unit_cycles = scan->next_unit_cycles;
            scan->lit_cycles = 0;
            uint16_t start = TCNT1 + GAP_CYCLES;
            OCR1A = start;
            OCR1B = start;
            TIFR1 = _BV(OCF1B);
            TIMSK1 = _BV(OCIE1B);
        }
    }
}

static bool in_use(const uint8_t *frame) {
    cli();
    bool scanned = scan->frame == frame;
    sei();
    return scanned;
}

const DMD_FLASH dmd_uno_driver scan_driver = {
    .configure = configure,
    .present = present,
    .set_brightness = set_brightness,
    .set_refresh = set_refresh,
    .in_use = in_use,
};
