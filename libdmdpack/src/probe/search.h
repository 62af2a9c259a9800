/* Finds every map in the notation that agrees with where some outputs were seen to light. */
#ifndef DMD_PROBE_SEARCH_H
#define DMD_PROBE_SEARCH_H

#include "probe/answer.h"

#define DMD_MAX_SIGHTINGS 64U
#define DMD_MAX_FITS 32U

typedef struct {
    dmd_cell output;
    dmd_seen_led led;
    uint32_t weight; /* what it costs a map to disagree */
} dmd_sighting;

typedef struct {
    dmd_map_number lane, address, stage;
    uint32_t address_offset;
    uint8_t colors[DMD_COLOR_CHANNELS];
    dmd_ranges blocks, unused;
    const dmd_sight *leds; /* for each output: by the numbers alone, or by a walk */
    bool only_table;       /* no notation was found, and the numbers are empty */
} dmd_map_fit;

typedef struct {
    dmd_map_fit fits[DMD_MAX_FITS]; /* all wired differently, each in its shortest notation */
    size_t count;
    bool too_many; /* the sightings are too few to list them all */
} dmd_map_fits;

/* A map may disagree with sightings whose weights add up to `tolerance`. NULL when memory runs
 * out. */
const dmd_map_fits *dmd_map_search(dmd_arena *arena, const dmd_probe_shape *shape,
                                   const dmd_sighting *sightings, size_t count, uint32_t tolerance);

/* The same for the lanes and addresses alone, with no flips. The stage of each fit is the digits
 * that they leave: those of c, then y, then x. */
const dmd_map_fits *dmd_map_search_rows(dmd_arena *arena, const dmd_probe_shape *shape,
                                        const dmd_sighting *sightings, size_t count,
                                        uint32_t tolerance);

/* How hard a fit's numbers are to read. */
uint32_t dmd_map_clutter(const dmd_map_fit *fit);

/* Fills `leds` from a fit's numbers. False if two LEDs share an output, as flips that depend on
 * each other can make them. */
bool dmd_map_wire(const dmd_probe_shape *shape, const dmd_map_fit *fit, dmd_sight *leds);

/* The output that a fit's numbers give an LED. */
dmd_cell dmd_map_cell(const dmd_probe_shape *shape, const dmd_map_fit *fit, dmd_seen_led led);

#endif
