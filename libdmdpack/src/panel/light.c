/* From a canvas to the light of each LED, and from that to the current that a wall draws. */
#include "panel/light.h"

#include "base/numbers.h"

/* The pixels that are summed at a time, from a buffer on the stack. */
#define CHUNK_PIXELS 2048
#define UA_PER_MA 1000.0

const dmd_kernels *dmd_kernels_for(dmd_packer_path path) {
    static const dmd_kernels *(*const paths[DMD_PATH_COUNT])(void) = {
        [DMD_PATH_PORTABLE] = dmd_kernels_portable, [DMD_PATH_SSE2] = dmd_kernels_sse2,
        [DMD_PATH_AVX2] = dmd_kernels_avx2,         [DMD_PATH_NEON] = dmd_kernels_neon,
        [DMD_PATH_WASM] = dmd_kernels_wasm,
    };
    if (path != DMD_PATH_FASTEST) {
        return paths[path]();
    }
    const dmd_kernels *kernels = NULL;
    for (size_t i = DMD_PATH_COUNT - 1; kernels == NULL; i--) {
        kernels = paths[i]();
    }
    return kernels;
}

dmd_levels dmd_wall_levels(const dmd_wall *wall) {
    /* A steep enough curve has a threshold of 0, but black must stay dark. */
    return (dmd_levels){wall->bits, (uint16_t)dmd_max(dmd_curve_threshold(wall->curve), 1)};
}

bool dmd_light_is_plain(const dmd_wall *wall, int channel) {
    return wall->profile->color_count > 1 && wall->balance.channels[channel] == DMD_FULL_LIGHT;
}

void dmd_light_compute(const dmd_wall *wall, const dmd_kernels *kernels, const dmd_canvas *canvas,
                       int channel, dmd_point start, size_t count, uint16_t *out) {
    const uint16_t *rows[DMD_COLOR_CHANNELS];
    for (int i = 0; i < DMD_COLOR_CHANNELS; i++) {
        rows[i] = dmd_canvas_row(canvas, i, start.y) + start.x;
    }
    const uint16_t *light = rows[channel];
    if (wall->profile->color_count == 1) {
        kernels->brightest(rows, count, out);
        light = out;
    }
    if (light != out || wall->balance.channels[channel] != DMD_FULL_LIGHT) {
        kernels->scale(light, count, wall->balance.channels[channel], out);
    }
}

static uint64_t sum_box(const dmd_wall *wall, dmd_levels levels, const dmd_canvas *canvas,
                        dmd_box box) {
    const dmd_kernels *kernels = dmd_kernels_for(DMD_PATH_FASTEST);
    if (box.width == canvas->stride) {
        box = (dmd_box){box.x, box.y, box.width * box.height, 1};
    }
    uint64_t sum = 0;
    for (uint32_t c = 0; c < wall->profile->color_count; c++) {
        int channel = wall->profile->colors[c];
        for (int32_t y = box.y; y < box.y + box.height; y++) {
            for (int32_t x = box.x; x < box.x + box.width; x += CHUNK_PIXELS) {
                uint16_t computed[CHUNK_PIXELS];
                size_t count = (size_t)dmd_min(CHUNK_PIXELS, box.x + box.width - x);
                const uint16_t *light = dmd_canvas_row(canvas, channel, y) + x;
                if (!dmd_light_is_plain(wall, channel)) {
                    dmd_light_compute(wall, kernels, canvas, channel, (dmd_point){x, y}, count,
                                      computed);
                    light = computed;
                }
                sum += kernels->sum_levels(light, count, levels);
            }
        }
    }
    return sum;
}

static uint32_t whole_ma(double ma) {
    return ma < UINT32_MAX ? (uint32_t)(ma + 0.5) : UINT32_MAX;
}

uint32_t dmd_wall_led_ma(const dmd_wall *wall, const dmd_canvas *canvas) {
    const dmd_profile *profile = wall->profile;
    if (profile->led_ua == 0) {
        return 0;
    }
    dmd_levels levels = dmd_wall_levels(wall);
    uint64_t sum = 0;
    size_t shown_pixels = wall->panel_count * (size_t)(profile->width * profile->height);
    if (shown_pixels == (size_t)wall->width * (size_t)wall->height) {
        sum = sum_box(wall, levels, canvas, (dmd_box){0, 0, wall->width, wall->height});
    } else {
        for (size_t i = 0; i < wall->panel_count; i++) {
            sum += sum_box(wall, levels, canvas, dmd_wall_panel_box(wall, &wall->panels[i]));
        }
    }
    return whole_ma((double)sum * profile->led_ua / ((1U << wall->bits) - 1) / UA_PER_MA);
}

uint32_t dmd_wall_idle_ma(const dmd_wall *wall) {
    return whole_ma((double)wall->panel_count * wall->profile->idle_ma);
}
