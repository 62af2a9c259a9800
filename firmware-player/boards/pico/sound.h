/* The buzzer and sampled tones, as PWM on one pin. Silent with no pin, or where the panel has it.
 */
#ifndef DMD_PICO_SOUND_H
#define DMD_PICO_SOUND_H

#include <stdbool.h>
#include <stdint.h>

void dmd_sound_init(void);
void dmd_sound_set_buzzer(void *context, bool sounding);
bool dmd_sound_ready(void *context);
void dmd_sound_write(void *context, const uint8_t *samples);

#endif
