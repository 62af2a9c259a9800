/* Levels as the packers work them out, before the white balance. */
#include "media/tone.h"

#include "base/numbers.h"

#include <string.h>

bool dmd_tone_is_limited(const dmd_tone *tone) {
    return tone->bits <= DMD_COARSE_BITS || !dmd_tone_has_led(tone, DMD_RED) ||
           !dmd_tone_has_led(tone, DMD_GREEN) || !dmd_tone_has_led(tone, DMD_BLUE);
}

uint16_t dmd_tone_led_light(const dmd_tone *tone, dmd_light light, int channel) {
    if (!dmd_tone_has_led(tone, channel)) {
        return 0;
    }
    if (!tone->one_color) {
        return light.channels[channel];
    }
    return (uint16_t)dmd_max(light.channels[DMD_RED],
                             dmd_max(light.channels[DMD_GREEN], light.channels[DMD_BLUE]));
}

dmd_light dmd_tone_shown(const dmd_tone *tone, dmd_light light) {
    uint32_t top_level = (1U << tone->bits) - 1;
    dmd_light shown;
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        uint32_t wanted = dmd_tone_led_light(tone, light, channel);
        uint32_t level = tone->bits == 1
                             ? wanted >= tone->threshold
                             : (wanted * top_level + DMD_FULL_LIGHT / 2) / DMD_FULL_LIGHT;
        shown.channels[channel] = (uint16_t)(level * DMD_FULL_LIGHT / top_level);
    }
    return shown;
}

bool dmd_tone_alike(const dmd_tone *tone, dmd_light a, dmd_light b) {
    dmd_light shown[] = {dmd_tone_shown(tone, a), dmd_tone_shown(tone, b)};
    return memcmp(&shown[0], &shown[1], sizeof *shown) == 0;
}
