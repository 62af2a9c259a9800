/* The curve from a stored colour or sample to light, and back. */
#ifndef DMD_BASE_CURVE_H
#define DMD_BASE_CURVE_H

#include <stdint.h>

#define DMD_FULL_LIGHT 65535U

/* The numbers are those that the pack stores. */
typedef enum {
    DMD_CURVE_SRGB = 0,
    DMD_CURVE_CIE = 1,
    DMD_CURVE_LINEAR = 2,
    DMD_CURVE_POWER = 3,
} dmd_curve_kind;

typedef struct {
    dmd_curve_kind kind;
    double exponent; /* for DMD_CURVE_POWER; above 0 */
} dmd_curve;

/* A colour as a script or a picture file stores it. */
typedef struct {
    uint8_t red, green, blue;
} dmd_color;

/* A colour as light: red, green and blue from 0 to DMD_FULL_LIGHT. */
typedef struct {
    uint16_t channels[3];
} dmd_light;

/* `sample` runs from 0 to 1. */
uint16_t dmd_curve_to_light(dmd_curve curve, double sample);

/* `light` and the result run from 0 to 1. */
double dmd_curve_to_sample(dmd_curve curve, double light);

dmd_light dmd_curve_color(dmd_curve curve, dmd_color color);

/* The least light that lights an LED of a 1-bit panel: that of half the stored range. */
uint16_t dmd_curve_threshold(dmd_curve curve);

#endif
