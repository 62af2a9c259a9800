/* Counts milliseconds from the microsecond timer, and keeps the watchdog. */
#include "uptime.h"

#include "pins.h"

#include "hardware/irq.h"
#include "hardware/sync.h"
#include "hardware/timer.h"
#include "hardware/watchdog.h"

enum {
    US_PER_MS = 1000,
    WATCHDOG_MS = 600, /* erasing a flash sector may take 400 */
    /* The count wraps this soon after each start, so that a fault there cannot hide for 49 days. */
    WRAP_AFTER_MS = 250,
    LEAST_SLEEP_US = 4, /* an alarm that is set in the past never rings */
};

static uint32_t count_ms = (uint32_t)-WRAP_AFTER_MS;
static uint32_t counted_us;

static void on_alarm(void) {
    timer_hw->intr = 1U << DMD_ALARM_IDLE;
}

void dmd_uptime_init(void) {
    watchdog_enable(WATCHDOG_MS, true);
    counted_us = time_us_32();
    irq_set_exclusive_handler(TIMER_IRQ_0 + DMD_ALARM_IDLE, on_alarm);
    hw_set_bits(&timer_hw->inte, 1U << DMD_ALARM_IDLE);
    irq_set_enabled(TIMER_IRQ_0 + DMD_ALARM_IDLE, true);
}

uint32_t dmd_uptime_ms(void *context) {
    (void)context;
    uint32_t passed_us = time_us_32() - counted_us;
    if (passed_us >= US_PER_MS) {
        count_ms += passed_us / US_PER_MS;
        counted_us += passed_us / US_PER_MS * US_PER_MS;
    }
    return count_ms;
}

void dmd_uptime_feed_watchdog(void *context) {
    (void)context;
    watchdog_update();
}

void dmd_uptime_sleep(uint32_t since_ms) {
    uint32_t interrupts = save_and_disable_interrupts();
    bool soon = count_ms != since_ms || time_us_32() - counted_us > US_PER_MS - LEAST_SLEEP_US;
    if (!soon) {
        timer_hw->alarm[DMD_ALARM_IDLE] = counted_us + US_PER_MS;
        __wfi();
    }
    restore_interrupts(interrupts);
}

void dmd_pico_restart(void) {
    watchdog_reboot(0, 0, 0);
    for (;;) {
        __wfi();
    }
}

/* Replaces the SDK's handler, which stops at a breakpoint. */
void isr_hardfault(void) {
    dmd_pico_restart();
}
