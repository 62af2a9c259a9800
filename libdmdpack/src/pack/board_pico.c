/* Whether the Pico can play a pack. Which drives it takes, and how fast it scans them, comes from
 * the firmware's own header; the costs of playing are figures that tests/emulation/pico confirms.
 */
#include "pack/board.h"

#include "boards/pico/plan.h"

#include <stdio.h>

#define NS_PER_S UINT64_C(1000000000)

/* Times, with a small margin over what the emulator shows. */
enum {
    CARD_BYTE_NS = 370,     /* at 25 MHz, with the gaps between SPI frames and between sectors */
    FRAME_NS = 300000,      /* the record's header, the last CRC and a turn of the player's loop */
    EXPANDED_BYTE_NS = 65,  /* for each byte that an LZ4 block gives */
    BLOCK_BYTE_NS = 240,    /* and for each of its own, as far as a third of the frame's size */
    PATCH_BYTE_NS = 180,    /* to apply it from the cache */
    SEEK_NS = 1300000,      /* a card with 1 ms of latency, and most of a sector to pass over */
    POLL_NS = 1000000,      /* until the player sees that a buffer is free */
    MAX7219_CLOCK_NS = 700, /* the CPU sends each */
};

static uint64_t lesser(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t greater(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static uint64_t cycles_to_ns(uint64_t cycles) {
    return cycles * NS_PER_S / DMD_PICO_HZ;
}

static uint32_t refresh_hz(const dmd_drive *drive) {
    return dmd_pico_scan_hz(drive, drive->refresh_hz);
}

static bool scans_fast_enough(const dmd_drive *drive) {
    return drive->driver != DMD_DRIVER_SHIFT_REGISTER || refresh_hz(drive) >= drive->min_refresh_hz;
}

/* The most panels of this kind that fit the memory and can be scanned fast enough. */
static uint32_t most_panels(const dmd_demand *demand) {
    dmd_drive drive = *demand->drive;
    uint32_t panel_clocks = drive.clocks / demand->panels;
    for (uint32_t panels = 1; panels <= demand->panels; panels++) {
        drive.clocks = panels * panel_clocks;
        uint32_t row_bits = drive.clocks * drive.field_bits;
        while (row_bits % 8 != 0) {
            row_bits += drive.field_bits;
        }
        drive.row_bytes = row_bits / 8;
        drive.frame_bytes = drive.row_bytes * drive.addresses * drive.planes;
        if (dmd_pico_find_obstacle(&drive) != DMD_PICO_DRIVES_IT || !scans_fast_enough(&drive)) {
            return panels - 1;
        }
    }
    return demand->panels;
}

static void explain_size(const dmd_demand *demand, dmd_pico_obstacle obstacle, char *remark) {
    const dmd_drive *drive = demand->drive;
    int length = snprintf(remark, DMD_VERDICT_BYTES, "it cannot shift so long a chain");
    if (obstacle == DMD_PICO_FRAME_TOO_BIG) {
        length =
            snprintf(remark, DMD_VERDICT_BYTES, "a frame takes %u bytes, and it has RAM for %u",
                     (unsigned)drive->frame_bytes, (unsigned)dmd_pico_max_frame_bytes(drive));
    } else if (obstacle == DMD_PICO_DRIVES_IT) {
        length = snprintf(remark, DMD_VERDICT_BYTES, "it cannot scan so long a chain at %u Hz",
                          (unsigned)drive->min_refresh_hz);
    }
    unsigned panels = most_panels(demand);
    size_t room = DMD_VERDICT_BYTES - (size_t)length;
    if (panels == 0) {
        snprintf(remark + length, room, "; even one panel is too much");
    } else {
        snprintf(remark + length, room, "; the largest wall that fits is %u %s%s", panels,
                 panels == 1 ? "panel" : "panels", drive->planes > 1 ? " at this many bits" : "");
    }
}

static const char *why_unsupported(dmd_pico_obstacle obstacle) {
    switch (obstacle) {
    case DMD_PICO_TOO_MANY_LANES:
        return "it has 12 data lines, and this panel needs more";
    case DMD_PICO_TOO_MANY_ADDRESSES:
        return "it has 5 address lines, and this panel needs one for each row";
    case DMD_PICO_TIMING_OUT_OF_RANGE:
        return "it needs a GCLK that sweeps 10 times a second or more, and whose dead time is high "
               "for 8 periods at most and low for 256";
    default:
        return NULL;
    }
}

/* Patches that the cache cannot hold are read again for each frame, and so is the way back. */
static uint64_t patches_ns(const dmd_demand *demand) {
    uint64_t bytes = demand->peak_patch_bytes_per_s / demand->peak_frames_per_s;
    uint64_t uncached_bytes = bytes - lesser(bytes, dmd_pico_cache_bytes(demand->drive));
    uint64_t ns = bytes * PATCH_BYTE_NS + uncached_bytes * CARD_BYTE_NS;
    if (uncached_bytes > 0) {
        uint64_t patches = demand->peak_patches_per_s / demand->peak_frames_per_s;
        ns += (2 + patches * uncached_bytes / bytes) * SEEK_NS;
    }
    return ns;
}

/* Reading, expanding and patching an average frame of the busiest second. A block is at most three
 * quarters of a frame, so an average above that is a mix of blocks and raw frames. */
static uint64_t work_ns(const dmd_demand *demand) {
    uint64_t frame_bytes = demand->drive->frame_bytes;
    uint64_t stored_bytes = demand->peak_bytes_per_s / demand->peak_frames_per_s;
    uint64_t saved_bytes = frame_bytes - lesser(stored_bytes, frame_bytes);
    uint64_t expand_ns =
        frame_bytes * EXPANDED_BYTE_NS + lesser(stored_bytes, frame_bytes / 3) * BLOCK_BYTE_NS;
    return FRAME_NS + stored_bytes * CARD_BYTE_NS + patches_ns(demand) +
           expand_ns * lesser(4 * saved_bytes, frame_bytes) / frame_bytes;
}

static uint64_t round_up(uint64_t ns, uint64_t period_ns) {
    return (ns + period_ns - 1) / period_ns * period_ns;
}

/* A frame loads between two VSYNCs, which come at the ends of sweeps. */
static uint64_t mbi5153_frame_ns(const dmd_drive *drive) {
    uint64_t sweep_ns = cycles_to_ns(dmd_pico_sweep_cycles(drive));
    uint64_t clocks = (uint64_t)drive->clocks * drive->addresses;
    /* Each latch, at 16 to a line, costs about two clocks more. */
    clocks += 2U * DMD_MBI_CHANNELS * drive->addresses;
    uint64_t load_ns = cycles_to_ns(clocks * dmd_pico_clock_cycles(drive));
    return round_up(load_ns + 2 * sweep_ns / drive->addresses, sweep_ns);
}

/* The least time from one frame to the next. */
static uint64_t frame_ns(const dmd_demand *demand) {
    const dmd_drive *drive = demand->drive;
    if (drive->driver == DMD_DRIVER_MBI5153) {
        return greater(work_ns(demand), mbi5153_frame_ns(drive));
    }
    if (drive->driver == DMD_DRIVER_MAX7219) {
        uint64_t clock_ns = greater(cycles_to_ns(dmd_pico_clock_cycles(drive)), MAX7219_CLOCK_NS);
        return work_ns(demand) + clock_ns * drive->clocks * drive->addresses;
    }
    /* A buffer comes free, and the next one starts to show, only between refreshes. */
    return round_up(work_ns(demand) + POLL_NS, NS_PER_S / refresh_hz(drive));
}

dmd_verdict dmd_pico_verdict(const dmd_demand *demand) {
    const dmd_drive *drive = demand->drive;
    dmd_verdict verdict = {0};
    dmd_pico_obstacle obstacle = dmd_pico_find_obstacle(drive);
    if (why_unsupported(obstacle)) {
        snprintf(verdict.remark, DMD_VERDICT_BYTES, "%s", why_unsupported(obstacle));
    } else if (obstacle != DMD_PICO_DRIVES_IT || !scans_fast_enough(drive)) {
        explain_size(demand, obstacle, verdict.remark);
    } else if (demand->peak_frames_per_s > 0 &&
               demand->peak_frames_per_s > NS_PER_S / frame_ns(demand)) {
        snprintf(verdict.remark, DMD_VERDICT_BYTES,
                 "it can show about %u of these frames a second, and the sign needs %u",
                 (unsigned)(NS_PER_S / frame_ns(demand)), (unsigned)demand->peak_frames_per_s);
    } else {
        verdict.plays = true;
        if (drive->driver == DMD_DRIVER_SHIFT_REGISTER && refresh_hz(drive) < drive->refresh_hz) {
            snprintf(verdict.remark, DMD_VERDICT_BYTES, "at %u Hz in place of %u",
                     (unsigned)refresh_hz(drive), (unsigned)drive->refresh_hz);
        }
    }
    return verdict;
}
