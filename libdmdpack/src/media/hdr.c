/* The signals are those of ITU-R BT.2100, and light is measured in units of BT.2408's reference
 * white. Brightness above a knee is compressed so that the clip's peak so far just reaches white;
 * a clip with no highlights is therefore left as it was graded. */
#include "media/hdr.h"

#include <math.h>

#define REFERENCE_WHITE_NITS 203.0
#define KNEE 0.7F
/* ffmpeg widens by shifting, so this is its 16-bit white. */
#define WHITE_SAMPLE 0xFF00
#define SDR_GAMMA 2.4

#define HLG_A 0.17883277
#define HLG_B 0.28466892
#define HLG_C 0.55991073
#define HLG_PEAK_NITS 1000.0
#define HLG_SYSTEM_GAMMA 1.2

#define PQ_M1 (2610.0 / 16384)
#define PQ_M2 (2523.0 / 32)
#define PQ_C1 (3424.0 / 4096)
#define PQ_C2 (2413.0 / 128)
#define PQ_C3 (2392.0 / 128)
#define PQ_PEAK_NITS 10000.0

struct dmd_tone_mapper {
    bool is_bt2020;
    float peak;                        /* the greatest luminance so far, and at least 1 */
    float light[UINT16_MAX + 1];       /* for each sample */
    uint16_t srgb[DMD_FULL_LIGHT + 1]; /* for each level of light */
};

/* From BT.2407. */
static const float bt2020_to_bt709[DMD_COLOR_CHANNELS][DMD_COLOR_CHANNELS] = {
    {1.6605F, -0.5876F, -0.0728F}, {-0.1246F, 1.1329F, -0.0083F}, {-0.0182F, -0.1006F, 1.1187F}};
static const float bt709_luminance[DMD_COLOR_CHANNELS] = {0.2126F, 0.7152F, 0.0722F};

/* The system gamma goes on each channel and not on luminance, as ffmpeg's own converter has it. */
static double hlg_nits(double signal) {
    double scene =
        signal <= 0.5 ? signal * signal / 3 : (exp((signal - HLG_C) / HLG_A) + HLG_B) / 12;
    return HLG_PEAK_NITS * pow(scene, HLG_SYSTEM_GAMMA);
}

static double pq_nits(double signal) {
    double root = pow(signal, 1 / PQ_M2);
    return PQ_PEAK_NITS * pow(fmax(root - PQ_C1, 0) / (PQ_C2 - PQ_C3 * root), 1 / PQ_M1);
}

static double light_of(dmd_transfer transfer, double signal) {
    switch (transfer) {
    case DMD_TRANSFER_HLG:
        return hlg_nits(signal) / REFERENCE_WHITE_NITS;
    case DMD_TRANSFER_PQ:
        return pq_nits(signal) / REFERENCE_WHITE_NITS;
    default:
        return pow(signal, SDR_GAMMA);
    }
}

dmd_tone_mapper *dmd_tone_mapper_new(const dmd_decoding *decoding, dmd_transfer transfer,
                                     bool is_bt2020) {
    dmd_tone_mapper *mapper = dmd_arena_alloc(decoding->arena, 1, sizeof *mapper);
    if (!mapper) {
        dmd_out_of_memory(decoding->diag);
        return NULL;
    }
    mapper->is_bt2020 = is_bt2020;
    mapper->peak = 1;
    const dmd_curve srgb = {DMD_CURVE_SRGB, 0};
    for (uint32_t i = 0; i <= UINT16_MAX; i++) {
        mapper->light[i] = (float)light_of(transfer, fmin((double)i / WHITE_SAMPLE, 1));
        double sample = dmd_curve_to_sample(srgb, (double)i / DMD_FULL_LIGHT);
        mapper->srgb[i] = (uint16_t)lround(sample * UINT16_MAX);
    }
    return mapper;
}

static float larger(float a, float b) {
    return a > b ? a : b;
}

static float dot(const float *a, const float *b) {
    return a[DMD_RED] * b[DMD_RED] + a[DMD_GREEN] * b[DMD_GREEN] + a[DMD_BLUE] * b[DMD_BLUE];
}

/* Gives the pixel's light in BT.709's primaries, and returns its luminance. */
static float read_pixel(const dmd_tone_mapper *mapper, const uint8_t *pixel, float *rgb) {
    float stored[DMD_COLOR_CHANNELS];
    for (size_t i = 0; i < DMD_COLOR_CHANNELS; i++) {
        stored[i] = mapper->light[pixel[2 * i] << 8 | pixel[2 * i + 1]];
    }
    for (size_t i = 0; i < DMD_COLOR_CHANNELS; i++) {
        rgb[i] = mapper->is_bt2020 ? larger(dot(bt2020_to_bt709[i], stored), 0) : stored[i];
    }
    return dot(bt709_luminance, rgb);
}

/* The curve x / (1 + bend x), which leaves the knee with a slope of 1 and takes the peak to 1. */
static float gain_at(float luminance, float peak) {
    if (luminance <= KNEE) {
        return 1;
    }
    float excess = luminance - KNEE;
    float bend = 1 / (1 - KNEE) - 1 / (peak - KNEE);
    return (KNEE + excess / (1 + bend * excess)) / luminance;
}

void dmd_tone_map(dmd_tone_mapper *mapper, const dmd_raster *raster) {
    const uint8_t *end = raster->samples + raster->size;
    float rgb[DMD_COLOR_CHANNELS];
    for (const uint8_t *pixel = raster->samples; pixel < end; pixel += raster->pixel_bytes) {
        mapper->peak = larger(mapper->peak, read_pixel(mapper, pixel, rgb));
    }
    for (uint8_t *pixel = raster->samples; pixel < end; pixel += raster->pixel_bytes) {
        float gain = gain_at(read_pixel(mapper, pixel, rgb), mapper->peak);
        /* A colour that is still too bright is dimmed whole, which keeps its hue. */
        float brightest = larger(rgb[DMD_RED], larger(rgb[DMD_GREEN], rgb[DMD_BLUE]));
        gain /= larger(brightest * gain, 1);
        for (size_t i = 0; i < DMD_COLOR_CHANNELS; i++) {
            uint16_t sample = mapper->srgb[(uint16_t)(rgb[i] * gain * (float)DMD_FULL_LIGHT)];
            pixel[2 * i] = (uint8_t)(sample >> 8);
            pixel[2 * i + 1] = (uint8_t)sample;
        }
    }
}
