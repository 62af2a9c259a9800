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
    MIN_SLEEP_US = 4, /* an alarm that is set in the past never rings */
};

static uint32_t count_ms = (uint32_t)-WRAP_AFTER_MS;
static uint32_t counted_us;

/* It outlasts the watchdog's reset. So does whatever the boot loader left there, hence the mark. */
#define RESETS_MARK UINT32_C(0x52535453)
static struct {
    uint32_t mark;
    uint16_t count;
    uint8_t cause;
    bool crashed;
} volatile __uninitialized_ram(resets);

static void count_reset(void) {
    bool unasked = watchdog_caused_reboot() && resets.mark == RESETS_MARK;
    resets.cause = resets.crashed ? DMD_RESET_CRASH : DMD_RESET_WATCHDOG;
    if (!unasked) {
        resets.count = 0;
        resets.cause = DMD_RESET_NONE;
    } else if (resets.count != UINT16_MAX) {
        resets.count++;
    }
    resets.crashed = false;
    resets.mark = RESETS_MARK;
}

void dmd_uptime_forget_resets(void) {
    resets.mark = 0;
}

void dmd_uptime_describe(dmd_board_report *report) {
    report->resets = resets.count;
    report->reset_cause = resets.cause;
}

static void on_alarm(void) {
    timer_hw->intr = 1U << DMD_ALARM_IDLE;
}

void dmd_uptime_init(void) {
    count_reset();
    watchdog_enable(WATCHDOG_MS, true);
    counted_us = time_us_32();
    irq_set_exclusive_handler(hardware_alarm_get_irq_num(DMD_ALARM_IDLE), on_alarm);
    hw_set_bits(&timer_hw->inte, 1U << DMD_ALARM_IDLE);
    irq_set_enabled(hardware_alarm_get_irq_num(DMD_ALARM_IDLE), true);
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
    bool soon = count_ms != since_ms || time_us_32() - counted_us > US_PER_MS - MIN_SLEEP_US;
    if (!soon) {
        timer_hw->alarm[DMD_ALARM_IDLE] = counted_us + US_PER_MS;
        __wfi();
    }
    restore_interrupts(interrupts);
}

void dmd_pico_restart(void) {
    resets.crashed = true;
    watchdog_reboot(0, 0, 0);
    for (;;) {
        __wfi();
    }
}

/* Replaces the SDK's handler, which stops at a breakpoint. */
void isr_hardfault(void) {
    dmd_pico_restart();
}
