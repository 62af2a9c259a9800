/* The sRGB curve of IEC 61966-2-1, CIE 1976 lightness, and plain powers. */
#include "base/curve.h"

#include <math.h>

#define SRGB_SLOPE 12.92
#define SRGB_KNEE 0.04045
#define SRGB_OFFSET 0.055
#define SRGB_EXPONENT 2.4

/* With L* scaled to run from 0 to 1. */
#define CIE_SLOPE (243.89 / 27.0)
#define CIE_KNEE 0.08
#define CIE_OFFSET 0.16

static double to_light(dmd_curve curve, double sample) {
    switch (curve.kind) {
    case DMD_CURVE_SRGB:
        return sample <= SRGB_KNEE ? sample / SRGB_SLOPE
                                   : pow((sample + SRGB_OFFSET) / (1 + SRGB_OFFSET), SRGB_EXPONENT);
    case DMD_CURVE_CIE:
        return sample <= CIE_KNEE ? sample / CIE_SLOPE
                                  : pow((sample + CIE_OFFSET) / (1 + CIE_OFFSET), 3);
    case DMD_CURVE_POWER:
        return pow(sample, curve.exponent);
    default:
        return sample;
    }
}

uint16_t dmd_curve_to_light(dmd_curve curve, double sample) {
    return (uint16_t)lround(to_light(curve, sample) * DMD_FULL_LIGHT);
}

double dmd_curve_to_sample(dmd_curve curve, double light) {
    switch (curve.kind) {
    case DMD_CURVE_SRGB:
        return light <= SRGB_KNEE / SRGB_SLOPE
                   ? light * SRGB_SLOPE
                   : pow(light, 1 / SRGB_EXPONENT) * (1 + SRGB_OFFSET) - SRGB_OFFSET;
    case DMD_CURVE_CIE:
        return light <= CIE_KNEE / CIE_SLOPE ? light * CIE_SLOPE
                                             : cbrt(light) * (1 + CIE_OFFSET) - CIE_OFFSET;
    case DMD_CURVE_POWER:
        return pow(light, 1 / curve.exponent);
    default:
        return light;
    }
}

dmd_light dmd_curve_color(dmd_curve curve, dmd_color color) {
    return (dmd_light){{dmd_curve_to_light(curve, color.red / 255.0),
                        dmd_curve_to_light(curve, color.green / 255.0),
                        dmd_curve_to_light(curve, color.blue / 255.0)}};
}

uint16_t dmd_curve_threshold(dmd_curve curve) {
    return dmd_curve_to_light(curve, 0.5);
}
