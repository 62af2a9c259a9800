/* The boot ROM lets go of every pin. On a board with no resistor on OE that lights a row for good,
 * so the panel's chips are first given a dark picture. The reply leaves meanwhile. */
#include "bootsel.h"

#include "display.h"
#include "store.h"
#include "uptime.h"
#include "usb.h"

#include "pico/bootrom.h"

enum {
    CLEAR_MS = 100, /* the refresh in hand and a whole one more, at 20 Hz */
};

static volatile bool requested;

void dmd_bootsel_request(void *context __unused) {
    requested = true;
}

void dmd_bootsel_update(void) {
    if (!requested) {
        return;
    }
    dmd_uptime_feed_watchdog(NULL);
    dmd_display_clear();
    uint32_t start_ms = dmd_uptime_ms(NULL);
    for (uint32_t now_ms = start_ms; now_ms - start_ms < CLEAR_MS; now_ms = dmd_uptime_ms(NULL)) {
        dmd_display_update(0);
        dmd_uptime_sleep(now_ms);
    }
    dmd_display_set_brightness(NULL, 0);
    dmd_usb_pause(true);
    dmd_flash_finish_erase();
    dmd_uptime_forget_resets();
    reset_usb_boot(0, 0);
}
