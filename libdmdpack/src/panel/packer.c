/* Packs a frame one address at a time: gather each lane, transpose, and fit the fields to bytes. */
#include "panel/packer.h"

#include "panel/drivers.h"
#include "panel/gather.h"
#include "panel/light.h"

#include <string.h>

#define CACHE_LINE_BYTES 64U

struct dmd_packer {
    const dmd_wall *wall;
    const dmd_kernels *kernels;
    dmd_levels levels;
    dmd_gather gather;
};

/* The parts of the scratch memory, and what else differs between a frame and a mask. */
typedef struct {
    uint16_t *lanes;      /* a row of positions for each lane */
    uint8_t *planes;      /* for each 8 lanes and each plane, a byte for each position */
    uint16_t *lights;     /* a plane of the tile's box for each LED of a pixel */
    uint16_t *transposed; /* as many again, if the runs need them */
    bool is_mask;
} workspace;

const dmd_packer *dmd_packer_new_on(dmd_arena *arena, const dmd_wall *wall, size_t tile,
                                    dmd_packer_path path) {
    const dmd_kernels *kernels = dmd_kernels_for(path);
    dmd_packer *packer = kernels != NULL ? dmd_arena_alloc(arena, 1, sizeof *packer) : NULL;
    if (packer == NULL || !dmd_gather_new(arena, wall, &wall->tiles[tile], &packer->gather)) {
        return NULL;
    }
    packer->wall = wall;
    packer->kernels = kernels;
    packer->levels = dmd_wall_levels(wall);
    return packer;
}

const dmd_packer *dmd_packer_new(dmd_arena *arena, const dmd_wall *wall, size_t tile) {
    return dmd_packer_new_on(arena, wall, tile, DMD_PATH_FASTEST);
}

static size_t lanes_bytes(const dmd_packer *packer) {
    return packer->wall->drive.lanes * packer->gather.positions * sizeof(uint16_t);
}

static size_t planes_bytes(const dmd_packer *packer) {
    const dmd_drive *drive = &packer->wall->drive;
    return (drive->field_bits > DMD_BYTE_LANES ? 2U : 1U) * drive->planes *
           packer->gather.positions;
}

static size_t box_pixels(const dmd_packer *packer) {
    return (size_t)packer->gather.box.width * (size_t)packer->gather.box.height;
}

static size_t light_samples(const dmd_packer *packer) {
    return packer->wall->profile->color_count * box_pixels(packer);
}

size_t dmd_packer_scratch_bytes(const dmd_packer *packer) {
    return CACHE_LINE_BYTES + lanes_bytes(packer) + planes_bytes(packer) +
           (packer->gather.transposed ? 2 : 1) * light_samples(packer) * sizeof(uint16_t);
}

static workspace divide_scratch(const dmd_packer *packer, void *scratch, bool is_mask) {
    uint8_t *lanes = (uint8_t *)scratch + -(uintptr_t)scratch % CACHE_LINE_BYTES;
    uint8_t *planes = lanes + lanes_bytes(packer);
    uint16_t *lights = (uint16_t *)(planes + planes_bytes(packer));
    return (workspace){(uint16_t *)lanes, planes, lights, lights + light_samples(packer), is_mask};
}

/* Eight bytes that each hold a field of `bits` become `bits` bytes, by halving the gaps thrice. */
static inline uint64_t squeeze_eight(const uint8_t *fields, uint32_t bits) {
    uint64_t all = 0;
    for (size_t i = 0; i < 8; i++) {
        all |= (uint64_t)fields[i] << (8 * i);
    }
    all = (all << bits | all >> 8) & 0x00FF00FF00FF00FFU;
    all = (all << 2 * bits | all >> 16) & 0x0000FFFF0000FFFFU;
    return (all << 4 * bits | all >> 32) & UINT32_MAX;
}

static inline void fit_narrow_fields(const uint8_t *fields, uint32_t bits, size_t row_bytes,
                                     uint8_t *row) {
    for (size_t at = 0; at < row_bytes; fields += 8) {
        uint64_t squeezed = squeeze_eight(fields, bits);
        for (uint32_t left = bits; left > 0 && at < row_bytes; left--) {
            row[at++] = (uint8_t)(squeezed >> 8 * (left - 1));
        }
    }
}

/* Makes a row from a byte for each field: `low` for lanes 0 to 7, and `high` for the rest. */
static void fit_fields(const dmd_drive *drive, const uint8_t *low, const uint8_t *high,
                       uint8_t *row) {
    const uint8_t *end = row + drive->row_bytes;
    switch (drive->field_bits) {
    case 1:
        fit_narrow_fields(low, 1, drive->row_bytes, row);
        break;
    case DMD_SPWM_NARROW_FIELD_BITS:
        for (; row < end; row += 3, low += 4) {
            row[0] = (uint8_t)(low[0] << 2 | low[1] >> 4);
            row[1] = (uint8_t)(low[1] << 4 | low[2] >> 2);
            row[2] = (uint8_t)(low[2] << 6 | low[3]);
        }
        break;
    case 8:
        memcpy(row, low, drive->row_bytes);
        break;
    case 12:
        for (; row < end; row += 3, low += 2, high += 2) {
            row[0] = (uint8_t)(high[0] << 4 | low[0] >> 4);
            row[1] = (uint8_t)(low[0] << 4 | high[1]);
            row[2] = low[1];
        }
        break;
    case 16:
        for (; row < end; row += 2) {
            row[0] = *high++;
            row[1] = *low++;
        }
        break;
    default:
        fit_narrow_fields(low, drive->field_bits, drive->row_bytes, row);
    }
}

static void pack_planes(const dmd_packer *packer, const workspace *work, dmd_lanes lanes,
                        uint8_t *rows) {
    const dmd_drive *drive = &packer->wall->drive;
    bool inverted = (drive->flags & DMD_DRIVE_LIT_HIGH) == 0 && !work->is_mask;
    uint32_t invert = inverted ? (1U << drive->lanes) - 1 : 0;
    if (drive->field_bits == DMD_BYTE_LANES && drive->row_bytes == lanes.count) {
        packer->kernels->pack_planes(&lanes, (uint8_t)invert, rows, drive->row_bytes);
        return;
    }
    uint8_t *low = work->planes;
    uint8_t *high = low;
    if (lanes.lane_count > DMD_BYTE_LANES) {
        dmd_lanes rest = {lanes.lanes + DMD_BYTE_LANES, lanes.lane_count - DMD_BYTE_LANES,
                          lanes.count, lanes.levels};
        high += drive->planes * lanes.count;
        packer->kernels->pack_planes(&rest, (uint8_t)(invert >> DMD_BYTE_LANES), high, lanes.count);
        lanes.lane_count = DMD_BYTE_LANES;
    } else if (drive->field_bits > DMD_BYTE_LANES) {
        high += drive->planes * lanes.count;
        memset(high, 0, drive->planes * lanes.count);
    }
    packer->kernels->pack_planes(&lanes, (uint8_t)invert, low, lanes.count);
    for (size_t plane = 0; plane < drive->planes; plane++) {
        fit_fields(drive, low + plane * lanes.count, high + plane * lanes.count,
                   rows + plane * drive->row_bytes);
    }
}

static dmd_canvas transpose_lights(const dmd_packer *packer, const workspace *work,
                                   const dmd_canvas *lights) {
    const dmd_profile *profile = packer->wall->profile;
    dmd_canvas turned = {lights->height, lights->width, lights->height, {NULL}};
    for (uint32_t c = 0; c < profile->color_count; c++) {
        int channel = profile->colors[c];
        turned.planes[channel] = work->transposed + c * box_pixels(packer);
        packer->kernels->transpose(lights->planes[channel], (size_t)lights->stride,
                                   (size_t)lights->width, (size_t)lights->height,
                                   turned.planes[channel]);
    }
    return turned;
}

/* `lights` covers the tile's box, and needs only the planes of the panel's colours. */
static void pack_frame(const dmd_packer *packer, const workspace *work, const dmd_canvas *lights,
                       uint8_t *frame) {
    const dmd_drive *drive = &packer->wall->drive;
    const dmd_family *family = dmd_family_of(drive);
    const dmd_gather *gather = &packer->gather;
    const dmd_canvas source = gather->transposed ? transpose_lights(packer, work, lights) : *lights;
    const uint16_t *samples[DMD_MAX_LANES];
    const dmd_lanes lanes = {samples, drive->lanes, gather->positions, packer->levels};
    for (size_t address = 0; address < drive->addresses; address++) {
        uint8_t *rows = frame + address * drive->planes * drive->row_bytes;
        for (size_t i = 0; i < drive->lanes; i++) {
            samples[i] = dmd_gather_lane(gather, &gather->lanes[address * drive->lanes + i],
                                         &source, work->lanes + i * gather->positions);
        }
        if (gather->order != NULL) {
            packer->kernels->pack_words(&lanes, drive->field_bits,
                                        gather->order + address * gather->positions, rows);
        } else {
            pack_planes(packer, work, lanes, rows);
        }
        if (family->add_headers != NULL && !work->is_mask) {
            family->add_headers(drive, (uint32_t)address, rows);
        }
    }
}

void dmd_packer_pack(const dmd_packer *packer, const dmd_canvas *canvas, void *scratch,
                     uint8_t *frame) {
    const dmd_wall *wall = packer->wall;
    const dmd_profile *profile = wall->profile;
    workspace work = divide_scratch(packer, scratch, false);
    dmd_canvas view = dmd_canvas_view(canvas, packer->gather.box);
    bool plain = true;
    for (uint32_t c = 0; c < profile->color_count; c++) {
        plain = plain && dmd_light_is_plain(wall, profile->colors[c]);
    }
    if (plain) {
        pack_frame(packer, &work, &view, frame);
        return;
    }
    dmd_canvas lights = {view.width, view.height, view.width, {NULL}};
    int32_t stretches = view.stride == view.width ? 1 : view.height;
    size_t count = box_pixels(packer) / (size_t)stretches;
    for (uint32_t c = 0; c < profile->color_count; c++) {
        int channel = profile->colors[c];
        lights.planes[channel] = work.lights + c * box_pixels(packer);
        for (int32_t y = 0; y < stretches; y++) {
            dmd_light_compute(wall, packer->kernels, &view, channel, (dmd_point){0, y}, count,
                              dmd_canvas_row(&lights, channel, y));
        }
    }
    pack_frame(packer, &work, &lights, frame);
}

void dmd_packer_mask(const dmd_packer *packer, const dmd_canvas *pixels, void *scratch,
                     uint8_t *mask) {
    workspace work = divide_scratch(packer, scratch, true);
    dmd_canvas view = dmd_canvas_view(pixels, packer->gather.box);
    dmd_canvas lit = {view.width, view.height, view.width, {work.lights, work.lights, work.lights}};
    for (int32_t y = 0; y < view.height; y++) {
        uint16_t *row = dmd_canvas_row(&lit, DMD_RED, y);
        if (view.planes[DMD_ALPHA] != NULL) {
            memcpy(row, dmd_canvas_row(&view, DMD_ALPHA, y), (size_t)view.width * sizeof *row);
        } else {
            const uint16_t *channels[] = {dmd_canvas_row(&view, DMD_RED, y),
                                          dmd_canvas_row(&view, DMD_GREEN, y),
                                          dmd_canvas_row(&view, DMD_BLUE, y)};
            packer->kernels->brightest(channels, (size_t)view.width, row);
        }
        for (int32_t x = 0; x < view.width; x++) {
            row[x] = row[x] != 0 ? DMD_FULL_LIGHT : 0;
        }
    }
    pack_frame(packer, &work, &lit, mask);
}
