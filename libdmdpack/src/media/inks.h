/* A picture's inks on a display with few levels: whether it tells them apart as they are, and else
 * which LEDs each should light so that it does. */
#ifndef DMD_MEDIA_INKS_H
#define DMD_MEDIA_INKS_H

#include "media/palette.h"
#include "media/tone.h"

/* What shows through a picture's clear parts. */
typedef struct {
    dmd_light light;
    bool unknown; /* other content may lie over `light` */
} dmd_behind;

/* A picture, and where it is shown. */
typedef struct {
    const dmd_survey *survey;
    const dmd_palette *palette;
    const dmd_tone *tone;
    dmd_behind behind;
} dmd_artwork;

/* A bit for each channel whose LED is lit. */
typedef uint8_t dmd_leds;

/* The LEDs to which `light` gives at least `threshold`. */
dmd_leds dmd_leds_from(const dmd_tone *tone, dmd_light light, uint16_t threshold);

/* Whether the nearest levels hide a shape. */
bool dmd_inks_are_lost(const dmd_artwork *art);

/* Each fills `leds` for every colour of the palette. The first takes the nearest levels, the second
 * makes inks that meet differ, and the third lights the lighter half of a photo. */
void dmd_inks_keep(const dmd_artwork *art, dmd_leds *leds);
void dmd_inks_separate(const dmd_artwork *art, dmd_leds *leds);
void dmd_inks_split(const dmd_artwork *art, dmd_leds *leds);

#endif
