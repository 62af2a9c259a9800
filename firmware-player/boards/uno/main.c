/* The Uno's start-up, watchdog and stored settings, and the table that joins it to the player. */
#include "core/player.h"
#include "uno.h"

#include <avr/eeprom.h>
#include <avr/interrupt.h>

/* After half a second unfed, the watchdog interrupts, and after another half it resets the chip.
 * The interrupt restarts the firmware without the bootloader, since the one on older Nanos never
 * comes out of a watchdog reset. */
ISR(WDT_vect, ISR_NAKED) {
    __asm__ volatile("jmp 0");
}

static void start_watchdog(void) {
    feed_watchdog(NULL);
    MCUSR = 0;
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = _BV(WDIE) | _BV(WDE) | _BV(WDP2) | _BV(WDP0);
}

/* Fixed, so that settings outlast a change of firmware, and with room for them to grow. */
static void *slot_address(uint8_t slot) {
    return slot ? (void *)64 : (void *)0;
}

static void load_settings(void *context UNUSED, uint8_t slot, uint8_t *bytes) {
    eeprom_read_block(bytes, slot_address(slot), DMD_SETTINGS_BYTES);
}

static void save_settings(void *context UNUSED, uint8_t slot, const uint8_t *bytes) {
    eeprom_update_block(bytes, slot_address(slot), DMD_SETTINGS_BYTES);
}

const dmd_board dmd_the_board = {
    .open = card_open,
    .seek = card_seek,
    .read = card_read,
    .milliseconds = controls_milliseconds,
    .feed_watchdog = feed_watchdog,
    .configure = panel_configure,
    .present = panel_present,
    .in_use = scan_in_use,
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
    .load_settings = load_settings,
    .save_settings = save_settings,
};

int main(void) {
    static dmd_player player;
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
    }
}
