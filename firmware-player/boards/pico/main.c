/* The Raspberry Pi Pico as a board for the player core. */
#include "card.h"
#include "core/player.h"
#include "display.h"
#include "plan.h"
#include "sensors.h"
#include "serial.h"
#include "settings.h"
#include "sound.h"
#include "switches.h"
#include "uptime.h"

#include "hardware/clocks.h"
#include "hardware/gpio.h"
#include "hardware/pll.h"

_Static_assert(SYS_CLK_HZ == DMD_PICO_HZ, "CMakeLists.txt and plan.h must agree on the clock");

/* No even divider makes 25 MHz of the system clock. USB is unused, so its PLL gives SPI and the
 * UART 100 MHz of their own. */
static void init_peripheral_clock(void) {
    enum {
        VCO_HZ = 1200 * MHZ,
        FIRST_DIVIDER = 6,
        SECOND_DIVIDER = 2
    };
    const uint32_t hz = VCO_HZ / FIRST_DIVIDER / SECOND_DIVIDER;
    clock_stop(clk_usb);
    clock_stop(clk_adc);
    clock_stop(clk_rtc);
    pll_init(pll_usb, 1, VCO_HZ, FIRST_DIVIDER, SECOND_DIVIDER);
    clock_configure(clk_peri, 0, CLOCKS_CLK_PERI_CTRL_AUXSRC_VALUE_CLKSRC_PLL_USB, hz, hz);
}

static void set_led(void *context, bool lit) {
    (void)context;
    gpio_put(DMD_PIN_LED, lit);
}

static const dmd_board BOARD = {
    .open = dmd_card_open,
    .seek = dmd_card_seek,
    .read_with_crc = dmd_card_read,
    .milliseconds = dmd_uptime_ms,
    .feed_watchdog = dmd_uptime_feed_watchdog,
    .configure = dmd_display_configure,
    .present = dmd_display_present,
    .in_use = dmd_display_in_use,
    .set_brightness = dmd_display_set_brightness,
    .set_refresh = dmd_display_set_refresh,
    .set_led = set_led,
    .uart_read = dmd_serial_read,
    .uart_write = dmd_serial_write,
    .i2c = dmd_sensors_i2c,
    .keys = dmd_switches_keys,
    .inputs = dmd_switches_triggers,
    .light = dmd_sensors_light,
    .set_buzzer = dmd_sound_set_buzzer,
    .tone_ready = dmd_sound_ready,
    .tone_write = dmd_sound_write,
    .load_settings = dmd_flash_load_settings,
    .save_settings = dmd_flash_save_settings,
};

int main(void) {
    static dmd_player player;
    dmd_uptime_init();
    dmd_display_init();
    init_peripheral_clock();
    gpio_init(DMD_PIN_LED);
    gpio_set_dir(DMD_PIN_LED, GPIO_OUT);
    dmd_switches_init();
    dmd_serial_init();
    dmd_sensors_init();
    dmd_sound_init();
    dmd_card_init();
    dmd_player_init(&player, &BOARD, NULL);
    for (;;) {
        uint32_t polled_ms = dmd_uptime_ms(NULL);
        dmd_player_poll(&player);
        dmd_display_tend(dmd_player_describe(&player).fps);
        if (!dmd_serial_has_input()) {
            dmd_uptime_sleep(polled_ms);
        }
    }
}
