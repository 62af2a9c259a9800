/* How a panel's signals get from the PIO to a board's pins. An OUT writes a run of pins, which may
 * wrap round after GP31. Pins in that run that belong to no machine of the block are not moved, so
 * gaps are harmless; but those of another machine are. The firmware and the compiler share this. */
#ifndef DMD_PICO_ROUTE_H
#define DMD_PICO_ROUTE_H

#include "core/drive.h"
#include "wiring.h"

#include <stdbool.h>

enum {
    DMD_PIO_PINS = 32,
    DMD_PICO_PAIRED_FIELD_BITS = 12, /* sent two to a loop, since one is not whole bytes */
};

typedef struct {
    uint32_t first_pin, pin_count; /* the run that holds the lanes, and never OE */
    /* The lanes are not that run in order, so the CPU makes a copy of each frame that is. */
    bool spread;
    bool from_planes; /* the copy is of words for S-PWM chips, which the frame holds as planes */
    bool copied;      /* for either reason */
    uint32_t field_bits, frame_bytes; /* as they are sent: the copy's, or else the pack's */
    /* The address lines are not a run of their own, so the other PIO block has them. */
    bool relayed;
} dmd_pico_route;

/* 0 for DMD_NO_PIN. */
static inline uint32_t dmd_pin_mask(uint32_t pin) {
    return pin < DMD_WIRING_PINS ? 1U << pin : 0;
}

static inline uint32_t dmd_pins_mask(const uint8_t *pins, uint32_t count) {
    uint32_t mask = 0;
    for (uint32_t i = 0; i < count; i++) {
        mask |= dmd_pin_mask(pins[i]);
    }
    return mask;
}

/* The bit of `pin` in a run that starts at `first_pin`. */
static inline uint32_t dmd_place_in_run(uint32_t pin, uint32_t first_pin) {
    return (pin - first_pin) % DMD_PIO_PINS;
}

/* Those of the panel's lanes that the board has. */
static inline uint32_t dmd_wired_lanes(const dmd_wiring_block *wiring, const dmd_drive *drive) {
    uint32_t count = 0;
    while (count < drive->lanes && count < DMD_WIRING_LANES && wiring->lanes[count] != DMD_NO_PIN) {
        count++;
    }
    return count;
}

/* The bits that go out for so many of those in the frame. */
static inline uint32_t dmd_sent_bits(const dmd_pico_route *route) {
    return route->field_bits * (route->from_planes ? DMD_SPWM_WORD_BITS : 1U);
}

static inline uint32_t dmd_stored_bits(const dmd_drive *drive, const dmd_pico_route *route) {
    return drive->field_bits * (route->from_planes ? drive->planes : 1U);
}

static inline dmd_pico_route dmd_pico_find_route(const dmd_wiring_block *wiring,
                                                 const dmd_drive *drive) {
    dmd_pico_route route = {.field_bits = drive->field_bits, .frame_bytes = drive->frame_bytes};
    uint32_t lowest = DMD_PIO_PINS;
    uint32_t highest = 0;
    for (uint32_t lane = 0; lane < dmd_wired_lanes(wiring, drive); lane++) {
        uint32_t place = dmd_place_in_run(wiring->lanes[lane], wiring->enable);
        lowest = place < lowest ? place : lowest;
        highest = place > highest ? place : highest;
        route.spread |= wiring->lanes[lane] != wiring->lanes[0] + lane;
    }
    /* The program that unpacks pairs of fields leaves no slots for a counted latch. */
    route.spread |=
        dmd_drive_latch_clocks(drive) > 0 && drive->field_bits == DMD_PICO_PAIRED_FIELD_BITS;
    route.first_pin = (wiring->enable + lowest) % DMD_PIO_PINS;
    route.pin_count = highest + 1 - lowest;
    route.from_planes = dmd_sends_planes_as_words(drive);
    route.copied = route.spread || route.from_planes;
    if (route.copied) {
        route.field_bits = route.pin_count <= 8 ? 8 : route.pin_count <= 16 ? 16 : 32;
        route.frame_bytes = (uint32_t)((uint64_t)drive->frame_bytes * dmd_sent_bits(&route) /
                                       dmd_stored_bits(drive, &route));
    }
    for (uint32_t line = 0; line < DMD_WIRING_ADDRESSES; line++) {
        uint32_t pin = wiring->addresses[line];
        route.relayed |=
            pin != DMD_NO_PIN && (pin != wiring->addresses[0] + line ||
                                  dmd_place_in_run(pin, route.first_pin) < route.pin_count);
    }
    return route;
}

#endif
