/* The plain packer, and its comparison with the real one. */
#include "support/plain_packer.h"

#include "base/numbers.h"
#include "panel/light.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const dmd_wall *wall;
    const dmd_canvas *canvas;
    uint32_t threshold;
    size_t padding_bits; /* in front of each row */
    uint8_t *frame;
} plain_job;

static uint32_t nearest_share(uint32_t value, uint32_t parts) {
    return (uint32_t)(((uint64_t)value * parts * 2 + DMD_FULL_LIGHT) / (2 * DMD_FULL_LIGHT));
}

/* Turns the point a quarter at a time: the panel onto the wall, then the wall back to the picture.
 */
static dmd_point find_pixel(const dmd_wall *wall, const dmd_placement *panel, dmd_point point) {
    dmd_point size = {wall->profile->width, wall->profile->height};
    for (uint32_t i = 0; i < panel->turns; i++) {
        point = (dmd_point){size.y - 1 - point.y, point.x};
        size = (dmd_point){size.y, size.x};
    }
    point = (dmd_point){point.x + panel->x, point.y + panel->y};
    size = (dmd_point){wall->hung_width, wall->hung_height};
    for (uint32_t i = 0; i < wall->turns; i++) {
        point = (dmd_point){point.y, size.x - 1 - point.x};
        size = (dmd_point){size.y, size.x};
    }
    return point;
}

static uint32_t find_level(const plain_job *job, dmd_point point, int channel) {
    const dmd_wall *wall = job->wall;
    int32_t light = dmd_canvas_row(job->canvas, channel, point.y)[point.x];
    for (int other = 0; wall->profile->color_count == 1 && other < DMD_COLOR_CHANNELS; other++) {
        light = dmd_max(light, dmd_canvas_row(job->canvas, other, point.y)[point.x]);
    }
    uint32_t balanced = nearest_share((uint32_t)light, wall->balance.channels[channel]);
    return wall->bits == 1 ? balanced >= job->threshold
                           : nearest_share(balanced, (1U << wall->bits) - 1);
}

/* `clock` is negative in the padding. */
static void flip_bit(const plain_job *job, size_t row, ptrdiff_t clock, uint32_t lane,
                     uint32_t value) {
    const dmd_drive *drive = &job->wall->drive;
    size_t bit = job->padding_bits + (size_t)(clock + 1) * drive->field_bits - 1 - lane;
    job->frame[row * drive->row_bytes + bit / 8] ^= (uint8_t)(value << (7 - bit % 8));
}

static void place_level(const plain_job *job, dmd_cell cell, ptrdiff_t stage, uint32_t level) {
    const dmd_drive *drive = &job->wall->drive;
    uint32_t bits = job->wall->bits;
    for (uint32_t bit = 0; bit < bits; bit++) {
        uint32_t value = level >> bit & 1;
        if (drive->driver == DMD_DRIVER_MBI5153) {
            flip_bit(job, cell.address, stage * 16 + (bits - 1 - bit), cell.lane, value);
        } else if (drive->driver == DMD_DRIVER_MAX7219) {
            flip_bit(job, cell.address, stage / 8 * 16 + 8 + stage % 8, cell.lane, value);
        } else {
            flip_bit(job, (size_t)cell.address * bits + bit, stage, cell.lane, value);
        }
    }
}

static void start_dark(const plain_job *job) {
    const dmd_drive *drive = &job->wall->drive;
    memset(job->frame, 0, drive->frame_bytes);
    for (size_t at = 0; drive->driver == DMD_DRIVER_MAX7219 && at < drive->frame_bytes; at += 2) {
        job->frame[at] = (uint8_t)(1 + at / drive->row_bytes);
    }
    size_t rows = drive->flags & DMD_DRIVE_LIT_HIGH ? 0 : (size_t)drive->addresses * drive->planes;
    ptrdiff_t first = -(ptrdiff_t)(job->padding_bits / drive->field_bits);
    for (size_t row = 0; row < rows; row++) {
        for (ptrdiff_t clock = first; clock < (ptrdiff_t)drive->clocks; clock++) {
            for (uint32_t lane = 0; lane < drive->lanes; lane++) {
                flip_bit(job, row, clock, lane, 1);
            }
        }
    }
}

uint64_t test_pack_plainly(const dmd_wall *wall, size_t tile, const dmd_canvas *canvas,
                           uint8_t *frame) {
    const dmd_profile *profile = wall->profile;
    const dmd_drive *drive = &wall->drive;
    plain_job job = {wall, canvas, dmd_curve_threshold(wall->curve),
                     drive->row_bytes * 8 - drive->clocks * drive->field_bits, NULL};
    job.frame = frame;
    start_dark(&job);
    uint64_t sum = 0;
    size_t count = wall->tiles[tile].panel_count;
    for (size_t i = 0; i < count; i++) {
        const dmd_placement *panel = &wall->tiles[tile].panels[i];
        ptrdiff_t first_stage = (ptrdiff_t)((count - 1 - i) * profile->stages);
        for (int32_t pixel = 0; pixel < profile->width * profile->height; pixel++) {
            dmd_point led = {pixel % profile->width, pixel / profile->width};
            dmd_point point = find_pixel(wall, panel, led);
            for (uint32_t c = 0; c < profile->color_count; c++) {
                dmd_cell cell = dmd_profile_cell(profile, led.x, led.y, c);
                if (cell.lane != DMD_NO_LANE) {
                    uint32_t level =
                        find_level(&job, point,
                                   panel->color_count > 0 ? panel->colors[c] : profile->colors[c]);
                    place_level(&job, cell, first_stage + cell.stage, level);
                    sum += level;
                }
            }
        }
    }
    return sum;
}

void test_fill_noise(const dmd_canvas *canvas, uint32_t seed) {
    uint32_t counter = dmd_hash32(seed);
    for (int channel = 0; channel < DMD_COLOR_CHANNELS; channel++) {
        for (int32_t i = 0; i < canvas->width * canvas->height; i++) {
            uint32_t noise = dmd_hash32(counter++);
            uint32_t kind = noise >> 29;
            dmd_canvas_row(canvas, channel, i / canvas->width)[i % canvas->width] =
                (uint16_t)(kind < 2 ? kind * DMD_FULL_LIGHT : noise);
        }
    }
}

static bool tile_agrees(dmd_arena *arena, const dmd_wall *wall, size_t tile,
                        const dmd_canvas *canvas, dmd_packer_path path) {
    const dmd_packer *packer = dmd_packer_new_on(arena, wall, tile, path);
    if (packer == NULL) {
        return false;
    }
    /* Each is an allocation of its own, so that a sanitizer sees any overrun. */
    size_t size = wall->drive.frame_bytes;
    void *scratch = malloc(dmd_packer_scratch_bytes(packer));
    uint8_t *actual = malloc(size);
    uint8_t *expected = malloc(size);
    bool agrees = scratch != NULL && actual != NULL && expected != NULL;
    if (agrees) {
        memset(scratch, 0xA5, dmd_packer_scratch_bytes(packer));
        memset(actual, 0x5A, size);
        dmd_packer_pack(packer, canvas, scratch, actual);
        test_pack_plainly(wall, tile, canvas, expected);
        agrees = memcmp(actual, expected, size) == 0;
    }
    free(scratch);
    free(actual);
    free(expected);
    return agrees;
}

static bool wall_agrees(dmd_context *context, uint32_t seed, dmd_packer_path path) {
    const dmd_wall *wall = test_random_wall(context, seed);
    int32_t margin = (int32_t)(seed % 3);
    dmd_canvas whole;
    if (wall == NULL ||
        !dmd_canvas_new(context->arena, wall->width + margin, wall->height, false, &whole)) {
        return false;
    }
    test_fill_noise(&whole, seed);
    dmd_canvas canvas = dmd_canvas_view(&whole, (dmd_box){margin, 0, wall->width, wall->height});
    return tile_agrees(context->arena, wall, seed % wall->tile_count, &canvas, path);
}

int test_count_packer_faults(dmd_packer_path path, uint32_t seeds) {
    if (dmd_kernels_for(path) == NULL) {
        return -1;
    }
    int faults = 0;
    for (uint32_t seed = 0; seed < seeds; seed++) {
        dmd_context context = {.arena = dmd_arena_new(), .diag = dmdpack_diagnostics_new()};
        if (context.arena == NULL || context.diag == NULL || !wall_agrees(&context, seed, path)) {
            fprintf(stderr, "path %d differs from the plain packer for seed %u\n", path, seed);
            faults++;
        }
        dmd_arena_free(context.arena);
        dmdpack_diagnostics_free(context.diag);
    }
    return faults;
}
