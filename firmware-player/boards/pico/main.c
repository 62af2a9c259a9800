/* The Raspberry Pi Pico as a board for the player core. */
#include "bootsel.h"
#include "bus.h"
#include "core/player.h"
#include "display.h"
#include "plan.h"
#include "sensors.h"
#include "serial.h"
#include "settings.h"
#include "sound.h"
#include "source.h"
#include "store.h"
#include "switches.h"
#include "uptime.h"
#include "usb.h"

#include "hardware/clocks.h"
#include "hardware/gpio.h"
#include "hardware/pll.h"

_Static_assert(SYS_CLK_HZ == DMD_PICO_HZ, "CMakeLists.txt and plan.h must agree on the clock");

/* No even divider makes nearly 25 MHz of the system clock for the card. So USB's PLL runs at twice
 * the 48 MHz that USB needs, and the SPI and the UART have that. */
static void init_peripheral_clocks(void) {
    enum {
        VCO_HZ = 1440 * MHZ,
        FIRST_DIVIDER = 5,
        SECOND_DIVIDER = 3
    };
    const uint32_t hz = VCO_HZ / FIRST_DIVIDER / SECOND_DIVIDER;
    clock_stop(clk_usb);
    clock_stop(clk_adc);
#if PICO_RP2040
    clock_stop(clk_rtc);
#endif
    pll_init(pll_usb, 1, VCO_HZ, FIRST_DIVIDER, SECOND_DIVIDER);
    clock_configure(clk_peri, 0, CLOCKS_CLK_PERI_CTRL_AUXSRC_VALUE_CLKSRC_PLL_USB, hz, hz);
    clock_configure(clk_usb, 0, CLOCKS_CLK_USB_CTRL_AUXSRC_VALUE_CLKSRC_PLL_USB, hz, USB_CLK_HZ);
}

/* USB's interrupt runs from flash. */
static void save_settings(void *context, uint8_t slot, const uint8_t *bytes) {
    dmd_usb_pause(true);
    dmd_flash_save_settings(context, slot, bytes);
    dmd_usb_pause(false);
}

static void set_led(void *context, bool lit) {
    (void)context;
    bool active_low = dmd_pico_wiring()->flags & DMD_WIRING_LED_ACTIVE_LOW;
    gpio_put_masked(dmd_pin_mask(dmd_pico_wiring()->led), lit != active_low ? UINT32_MAX : 0);
}

static void init_led(void) {
    uint32_t mask = dmd_pin_mask(dmd_pico_wiring()->led);
    gpio_init_mask(mask);
    set_led(NULL, false);
    gpio_set_dir_out_masked(mask);
}

static void describe(void *context __unused, dmd_board_report *report) {
    dmd_source_describe(report);
    dmd_uptime_describe(report);
}

static const dmd_board BOARD = {
    .open = dmd_source_open,
    .seek = dmd_source_seek,
    .read_with_crc = dmd_source_read,
    .check_card = dmd_source_check,
    .describe = describe,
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
    .i2c_is_free = dmd_sensors_i2c_is_free,
    .keys = dmd_switches_keys,
    .inputs = dmd_switches_triggers,
    .light = dmd_sensors_light,
    .set_buzzer = dmd_sound_set_buzzer,
    .tone_ready = dmd_sound_ready,
    .tone_write = dmd_sound_write,
    .load_settings = dmd_flash_load_settings,
    .save_settings = save_settings,
    .store_is_ready = dmd_flash_store_is_ready,
    .store_read = dmd_flash_store_read,
    .store_write = dmd_flash_store_write,
    .usb_read = dmd_usb_read,
    .usb_write = dmd_usb_write,
    .request_bootsel = dmd_bootsel_request,
    .bus_has_transfer = dmd_bus_has_transfer,
    .bus_take = dmd_bus_take,
    .bus_set_status = dmd_bus_set_status,
};

static dmd_player player;

static void take_turn(void) {
    dmd_player_poll(&player);
    dmd_usb_flush();
    dmd_bootsel_update();
    dmd_source_update(&player);
    dmd_display_update(dmd_player_describe(&player).fps);
}

int main(void) {
    dmd_uptime_init();
    dmd_display_init();
    init_peripheral_clocks();
    init_led();
    dmd_switches_init();
    dmd_serial_init();
    dmd_sound_init();
    dmd_source_init();
    dmd_flash_move_settings();
    dmd_usb_init();
    dmd_bus_init();
    dmd_player_init(&player, &BOARD, NULL);
    for (;;) {
        uint32_t polled_ms = dmd_uptime_ms(NULL);
        take_turn();
        dmd_source_look_for_card(&player, take_turn);
        if (!dmd_source_is_busy() && !dmd_serial_has_input() && !dmd_usb_has_input()) {
            dmd_uptime_sleep(polled_ms);
        }
    }
}
