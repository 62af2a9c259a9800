/* The Uno's start-up and watchdog, and the table that joins it to the player. */
#include "core/player.h"
#include "uno.h"

#include <avr/interrupt.h>

/* Registers that a reset clears, and that the watchdog's restart leaves alone. */
#define RESET_COUNT GPIOR1
#define RESET_CAUSE GPIOR2

/* After half a second unfed, the watchdog interrupts, and after another half it resets the chip.
 * The interrupt restarts the firmware without the bootloader, since the one on older Nanos never
 * comes out of a watchdog reset. */
ISR(WDT_vect, ISR_NAKED) {
    __asm__ volatile("jmp 0");
}

/* Timer 0 is running already only after the watchdog's restart. A bootloader may have cleared
 * MCUSR, and then resets of the whole chip go uncounted. */
static void count_reset(void) {
    if (TCCR0B != 0 || (MCUSR & _BV(WDRF))) {
        RESET_CAUSE = DMD_RESET_WATCHDOG;
    } else if ((MCUSR & (_BV(BORF) | _BV(PORF))) == _BV(BORF)) {
        RESET_CAUSE = DMD_RESET_BROWN_OUT;
    }
    if (RESET_CAUSE != DMD_RESET_NONE && RESET_COUNT != UINT8_MAX) {
        RESET_COUNT++;
    }
}

static void describe(void *context UNUSED, dmd_board_report *report) {
    card_describe(report);
    report->reset_cause = RESET_CAUSE;
    report->resets = RESET_COUNT;
}

static void start_watchdog(void) {
    feed_watchdog(NULL);
    MCUSR = 0;
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = _BV(WDIE) | _BV(WDE) | _BV(WDP2) | _BV(WDP0);
}

const dmd_board dmd_the_board = {
    .open = card_open,
    .seek = card_seek,
    .read = card_read,
    .check_card = card_check,
    .describe = describe,
    .milliseconds = controls_milliseconds,
    .feed_watchdog = feed_watchdog,
    .configure = panel_configure,
    .present = panel_present,
    .in_use = panel_in_use,
    .set_brightness = panel_set_brightness,
    .set_refresh = panel_set_refresh,
    .set_led = controls_set_led,
    .uart_read = uart_read,
    .uart_write = uart_write,
    .i2c = i2c_transfer,
    .keys = controls_keys,
    .inputs = controls_inputs,
    .light = controls_light,
    .set_buzzer = controls_set_buzzer,
    .load_settings = eeprom_load_settings,
    .save_settings = eeprom_save_settings,
    .store_is_ready = eeprom_store_is_ready,
    .store_read = eeprom_store_read,
    .store_write = eeprom_store_write,
    .load_definitions = eeprom_load_definitions,
    .save_definitions = eeprom_save_definitions,
};

/* It never returns, so it need not save any register. */
/* NOLINTNEXTLINE(clang-diagnostic-unknown-attributes) */
__attribute__((OS_main)) int main(void) {
    static dmd_player player;
    count_reset();
    start_watchdog();
    panel_init();
    card_init();
    controls_init();
    i2c_init();
    uart_init();
    sei();
    dmd_player_init(&player, &dmd_the_board, NULL);
    for (;;) {
        dmd_player_poll(&player);
        panel_update();
    }
}
