/* One PWM slice makes the level, and another, on no pin, interrupts for each sample. */
#include "sound.h"

#include "display.h"
#include "plan.h"

#include "hardware/gpio.h"
#include "hardware/irq.h"
#include "hardware/pwm.h"

#include <string.h>

enum {
    PIN_SLICES = 8,          /* GP0 to GP29 share these, a pair of pins at a time */
    CARRIER_DIVIDER = 4,     /* 125 kHz */
    BUZZER_HALF_SAMPLES = 3, /* 2,667 Hz, near the resonance of small sounders */
    QUEUE_SAMPLES = 4 * DMD_TONE_CHUNK_SAMPLES,
};

static uint32_t level_slice, sample_slice;
static uint8_t queue[QUEUE_SAMPLES];
static volatile uint32_t written;
static volatile uint32_t played;
static volatile bool buzzing;

static void on_sample_due(void) {
    static uint32_t phase;
    pwm_clear_irq(sample_slice);
    uint16_t level = 0;
    if (played != written) {
        level = queue[played % QUEUE_SAMPLES];
        played++;
    } else if (buzzing) {
        phase = phase + 1 < 2 * BUZZER_HALF_SAMPLES ? phase + 1 : 0;
        level = phase < BUZZER_HALF_SAMPLES ? UINT8_MAX + 1 : 0;
    } else {
        pwm_set_enabled(sample_slice, false);
    }
    pwm_set_both_levels(level_slice, level, level);
}

void dmd_sound_init(void) {
    level_slice = dmd_pico_wiring()->sound / 2U % PIN_SLICES;
    sample_slice = (level_slice + 1) % PIN_SLICES;
    pwm_config config = pwm_get_default_config();
    pwm_config_set_wrap(&config, DMD_PICO_HZ / DMD_TONE_HZ - 1);
    pwm_init(sample_slice, &config, false);
    pwm_config_set_wrap(&config, UINT8_MAX);
    pwm_config_set_clkdiv_int(&config, CARRIER_DIVIDER);
    pwm_init(level_slice, &config, false);
    pwm_set_irq_enabled(sample_slice, true);
    irq_set_exclusive_handler(PWM_IRQ_WRAP, on_sample_due);
    irq_set_enabled(PWM_IRQ_WRAP, true);
}

static void start_playing(void) {
    uint32_t pin = dmd_pico_wiring()->sound;
    if (dmd_pin_mask(pin) & ~dmd_display_pins()) {
        gpio_set_function(pin, GPIO_FUNC_PWM);
        pwm_set_enabled(level_slice, true);
    }
    pwm_set_enabled(sample_slice, true);
}

void dmd_sound_set_buzzer(void *context __unused, bool sounding) {
    bool starting = sounding && !buzzing;
    buzzing = sounding;
    if (starting) {
        start_playing();
    }
}

bool dmd_sound_ready(void *context __unused) {
    return written - played <= QUEUE_SAMPLES - DMD_TONE_CHUNK_SAMPLES;
}

void dmd_sound_write(void *context __unused, const uint8_t *samples) {
    memcpy(&queue[written % QUEUE_SAMPLES], samples, DMD_TONE_CHUNK_SAMPLES);
    __compiler_memory_barrier();
    written += DMD_TONE_CHUNK_SAMPLES;
    start_playing();
}
