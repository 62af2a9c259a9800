/* One kind of panel electronics. display.c picks a driver by the pack, and has stopped the last
 * one and taken the pins before it calls `start`. */
#ifndef DMD_PICO_DRIVER_H
#define DMD_PICO_DRIVER_H

#include "route.h"

/* Chips that keep their own state are written again this often, so that one which lost power or
 * took a glitch recovers. */
#define DMD_REWRITE_PERIOD_US 1000000U

typedef struct {
    dmd_drive drive;
    dmd_pico_route route;
    uint16_t fps;
    uint16_t refresh_hz;
    uint8_t brightness;   /* never 0 in `show` or `update`: a dark panel is a stopped one */
    const uint8_t *frame; /* the latest to be shown; NULL before the first */
    uint8_t *spare;       /* the part of the pool that plan.h keeps for the driver */
} dmd_display;

typedef struct {
    /* The panel stays dark until the first `show`. */
    void (*start)(const dmd_display *display);
    /* `display->frame` has changed. */
    void (*show)(const dmd_display *display);
    /* Whether `frame`, which is not `display->frame`, is still being read. May be NULL. */
    bool (*in_use)(const dmd_display *display, const uint8_t *frame);
    /* Called often after `show`: takes up changes of brightness and refresh rate, and rewrites
     * chips. */
    void (*update)(const dmd_display *display);
    /* Darkens a panel that OE alone does not. May be NULL. */
    void (*stop)(const dmd_display *display);
} dmd_pico_driver;

extern const dmd_pico_driver dmd_shift_register_driver;
extern const dmd_pico_driver dmd_spwm_driver;
extern const dmd_pico_driver dmd_max7219_driver;

#endif
