/* Whether the Pico can play a pack. Which drives it takes, and how fast it scans them, comes from
 * the firmware's own header; the costs of playing are figures that tests/emulation/pico confirms.
 */
#include "board/limits.h"

#include "base/numbers.h"
#include "boards/pico/card_pins.h"
#include "boards/pico/plan.h"
#include "boards/pico/uf2.h"

#define NS_PER_S UINT64_C(1000000000)

/* Times, with a small margin over what the emulator shows. */
enum {
    CARD_BYTE_NS = 385,    /* at 24 MHz, with the gaps between SPI frames and between sectors */
    PIO_BYTE_NS = 400,     /* for a card on other pins, at 21.3 MHz */
    FLASH_BYTE_NS = 720,   /* 64 clocks at 32 MHz for each word, and then its CRC */
    SHARED_NS = 500000,    /* a slice of the check of flash, and one of the search for a card */
    FRAME_NS = 300000,     /* the record's header, the last CRC and a turn of the player's loop */
    EXPANDED_BYTE_NS = 65, /* for each byte that an LZ4 block gives */
    BLOCK_BYTE_NS = 240,   /* and for each of its own, as far as 2/7 of the frame's size */
    PATCH_BYTE_NS = 180,   /* to apply it from the cache */
    SEEK_NS = 1300000,     /* a card with 1 ms of latency, and most of a sector to pass over */
    POLL_NS = 1000000,     /* until the player sees that a buffer is free */
    CPU_CLOCK_NS = 700, /* where the CPU sends each: commands, and chips that scan by themselves */
};

/* For messages, by the counts of a dmd_message_load. */
enum {
    GLYPH_ROW_NS = 700,
    CELL_PIXEL_NS = 700,
    SOFT_PIXEL_NS = 2800,
    LIT_LED_NS = 1450,
    LED_BIT_NS = 150,
};

static uint64_t cycles_to_ns(uint64_t cycles) {
    return cycles * NS_PER_S / DMD_PICO_HZ;
}

static bool is_rp2350(const dmd_board_profile *board) {
    return board->microcontroller->uf2_family == DMD_UF2_FAMILY_RP2350;
}

static uint32_t frames_bytes(const dmd_board_profile *board) {
    return dmd_pico_frames_bytes(&board->wiring, is_rp2350(board));
}

static uint32_t refresh_hz(const dmd_board_profile *board, const dmd_drive *drive) {
    dmd_pico_route route = dmd_pico_find_route(&board->wiring, drive);
    return dmd_pico_scan_hz(drive, &route, drive->refresh_hz);
}

static bool has_pins(const dmd_wiring_block *wiring, const dmd_demand *demand,
                     dmd_verdict *verdict) {
    const dmd_drive *drive = demand->drive;
    uint32_t lanes = DMD_PIN_COUNT(wiring->lanes);
    uint32_t addresses = DMD_PIN_COUNT(wiring->addresses);
    if (drive->lanes > lanes) {
        return dmd_verdict_say(verdict, "it has %u data line%s, and this panel needs more", lanes,
                               lanes == 1 ? "" : "s");
    }
    if (dmd_pico_address_lines(drive) > addresses) {
        dmd_verdict_say(verdict, "it has %u address line%s, and this panel needs ", addresses,
                        addresses == 1 ? "" : "s");
        return drive->address_scheme == DMD_ADDRESS_DIRECT
                   ? dmd_verdict_say(verdict, "one for each row")
                   : dmd_verdict_say(verdict, "%u", dmd_pico_address_lines(drive));
    }
    if (demand->tile_count > 1 && wiring->uart_tx == DMD_NO_PIN) {
        return dmd_verdict_say(verdict, "it has no UART to keep in step with other boards");
    }
    return true;
}

static bool fits(const dmd_board_profile *board, const dmd_drive *drive) {
    return dmd_pico_find_obstacle(&board->wiring, drive, frames_bytes(board)) ==
               DMD_PICO_DRIVES_IT &&
           (dmd_family_of(drive)->scan != DMD_SCAN_BY_BOARD ||
            refresh_hz(board, drive) >= drive->min_refresh_hz);
}

bool dmd_board_needs_planes(const dmd_board_profile *board, const dmd_drive *drive) {
    return board->microcontroller->limits == &dmd_pico_limits &&
           dmd_family_stores_words(dmd_family_of(drive)) &&
           dmd_pico_find_obstacle(&board->wiring, drive, frames_bytes(board)) ==
               DMD_PICO_FRAME_TOO_BIG;
}

static bool explain_obstacle(const dmd_board_profile *board, const dmd_demand *demand,
                             dmd_verdict *verdict) {
    const dmd_drive *drive = demand->drive;
    dmd_pico_route route = dmd_pico_find_route(&board->wiring, drive);
    switch (dmd_pico_find_obstacle(&board->wiring, drive, frames_bytes(board))) {
    case DMD_PICO_TIMING_OUT_OF_RANGE:
        return dmd_verdict_say(
            verdict,
            "it needs a GCLK that sweeps 10 times a second or more, and whose dead time is high "
            "for 8 periods at most and low for 256");
    case DMD_PICO_CHAIN_TOO_LONG:
        dmd_verdict_say(verdict, "it cannot shift so long a chain");
        break;
    default:
        dmd_verdict_too_big(verdict, drive,
                            dmd_pico_max_frame_bytes(drive, &route, frames_bytes(board)));
    }
    if (dmd_board_needs_planes(board, drive)) {
        return dmd_verdict_say(verdict, "; name it as 'player', and they are stored in less room");
    }
    uint32_t panels = dmd_max_panels(board, demand, fits);
    dmd_verdict_largest_wall(verdict, panels);
    return dmd_verdict_say(verdict, "%s",
                           panels > 0 && drive->planes > 1 ? " at this many bits" : "");
}

static uint64_t byte_ns(const dmd_board_profile *board, const dmd_demand *demand) {
    if (demand->from_flash) {
        return FLASH_BYTE_NS;
    }
    return dmd_card_is_on_spi(&board->wiring) ? CARD_BYTE_NS : PIO_BYTE_NS;
}

static uint32_t cache_bytes(const dmd_board_profile *board, const dmd_drive *drive) {
    dmd_pico_route route = dmd_pico_find_route(&board->wiring, drive);
    return dmd_pico_cache_bytes(drive, dmd_pico_bytes_left(drive, &route, frames_bytes(board)));
}

/* A scroll over a still page reads its record again, which takes a seek. */
static uint64_t messages_ns(const dmd_demand *demand) {
    const dmd_message_load *load = &demand->messages;
    return (load->ram_bytes > 0 && !demand->from_flash ? SEEK_NS : 0U) +
           (uint64_t)load->glyph_rows * GLYPH_ROW_NS + (uint64_t)load->cell_pixels * CELL_PIXEL_NS +
           (uint64_t)load->soft_pixels * SOFT_PIXEL_NS +
           (uint64_t)load->lit_leds * (LIT_LED_NS + load->bits * LED_BIT_NS);
}

/* Patches that the cache cannot hold are read again for each frame, and so is the way back. */
static uint64_t patches_ns(const dmd_board_profile *board, const dmd_demand *demand) {
    uint64_t bytes = demand->figures.peak_patch_bytes_per_s / demand->figures.peak_frames_per_s;
    uint32_t room_bytes = cache_bytes(board, demand->drive) - demand->messages.ram_bytes;
    uint64_t uncached_bytes = bytes - dmd_min_u64(bytes, room_bytes);
    uint64_t ns = bytes * PATCH_BYTE_NS + uncached_bytes * byte_ns(board, demand);
    if (uncached_bytes > 0 && !demand->from_flash) {
        uint64_t patches = demand->figures.peak_patches_per_s / demand->figures.peak_frames_per_s;
        ns += (2 + patches * uncached_bytes / bytes) * SEEK_NS;
    }
    return ns;
}

/* Reading, expanding and patching an average frame of the busiest second. A block is at most three
 * quarters of a frame, so an average above that is a mix of blocks and raw frames. */
static uint64_t work_ns(const dmd_board_profile *board, const dmd_demand *demand) {
    uint64_t frame_bytes = demand->drive->frame_bytes;
    uint64_t stored_bytes = demand->figures.peak_bytes_per_s / demand->figures.peak_frames_per_s;
    uint64_t saved_bytes = frame_bytes - dmd_min_u64(stored_bytes, frame_bytes);
    uint64_t expand_ns = frame_bytes * EXPANDED_BYTE_NS +
                         dmd_min_u64(stored_bytes, frame_bytes * 2 / 7) * BLOCK_BYTE_NS;
    return FRAME_NS + (demand->from_flash ? SHARED_NS : 0U) +
           stored_bytes * byte_ns(board, demand) + patches_ns(board, demand) + messages_ns(demand) +
           expand_ns * dmd_min_u64(4 * saved_bytes, frame_bytes) / frame_bytes;
}

static uint64_t round_up(uint64_t ns, uint64_t period_ns) {
    return DMD_DIVIDE_UP(ns, period_ns) * period_ns;
}

/* Each latch, at 16 to a line, costs two or three clocks more. */
static uint64_t load_ns(const dmd_drive *drive) {
    uint64_t latch_clocks = (dmd_sends_planes_as_words(drive) ? 3U : 2U) + drive->spwm.latch_idle;
    uint64_t clocks =
        (dmd_sent_clocks(drive) + DMD_SPWM_CHANNELS * latch_clocks) * drive->addresses;
    return cycles_to_ns(clocks * dmd_pico_clock_cycles(drive));
}

static uint64_t cpu_clock_ns(const dmd_drive *drive) {
    return dmd_max_u64(cycles_to_ns(dmd_pico_clock_cycles(drive)), CPU_CLOCK_NS);
}

static uint64_t commands_ns(const dmd_drive *drive) {
    return dmd_pico_syncs_alone(drive) ? 0 : dmd_pico_command_clocks(drive) * cpu_clock_ns(drive);
}

/* A frame loads between two VSYNCs, which come at the ends of sweeps. */
static uint64_t swept_frame_ns(const dmd_drive *drive, const dmd_pico_route *route) {
    uint64_t sweep_ns = cycles_to_ns(dmd_pico_sweep_cycles(drive, route));
    return round_up(load_ns(drive) + 2 * sweep_ns / drive->addresses, sweep_ns) +
           commands_ns(drive);
}

/* Making words is mostly loads and stores, which take an RP2350 one cycle in place of two. */
static uint64_t copy_ns(const dmd_board_profile *board, const dmd_drive *drive,
                        const dmd_pico_route *route) {
    uint64_t ns = cycles_to_ns(dmd_pico_spread_cycles(drive, route));
    return route->from_planes && is_rp2350(board) ? ns * 7 / 10 : ns;
}

/* The least time from one frame to the next. */
static uint64_t frame_ns(const dmd_board_profile *board, const dmd_demand *demand) {
    const dmd_drive *drive = demand->drive;
    dmd_pico_route route = dmd_pico_find_route(&board->wiring, drive);
    uint64_t busy_ns = work_ns(board, demand) + copy_ns(board, drive, &route);
    if (dmd_family_of(drive)->scan == DMD_SCAN_BY_GCLK) {
        return dmd_max_u64(busy_ns + commands_ns(drive), swept_frame_ns(drive, &route));
    }
    if (dmd_family_of(drive)->scan == DMD_SCAN_BY_CHIPS) {
        return busy_ns + cpu_clock_ns(drive) * drive->clocks * drive->addresses;
    }
    /* A buffer comes free, and the next one starts to show, only between refreshes. */
    return round_up(busy_ns + POLL_NS, NS_PER_S / refresh_hz(board, drive));
}

static bool judge(const dmd_board_profile *board, const dmd_demand *demand, dmd_verdict *verdict) {
    uint32_t fps = demand->figures.peak_frames_per_s;
    if (!has_pins(&board->wiring, demand, verdict)) {
        return false;
    }
    if (!fits(board, demand->drive)) {
        return explain_obstacle(board, demand, verdict);
    }
    if (demand->messages.ram_bytes > cache_bytes(board, demand->drive)) {
        return dmd_verdict_say(verdict,
                               "its messages take %u bytes of RAM, and these frames leave %u; list "
                               "only the 'characters' that they need",
                               demand->messages.ram_bytes, cache_bytes(board, demand->drive));
    }
    if (fps > 0 && fps > NS_PER_S / frame_ns(board, demand)) {
        return dmd_verdict_too_slow(verdict, demand, NS_PER_S / frame_ns(board, demand));
    }
    if (dmd_family_of(demand->drive)->scan == DMD_SCAN_BY_BOARD) {
        dmd_verdict_add_refresh(verdict, demand->drive, refresh_hz(board, demand->drive));
    }
    dmd_verdict_add_missing_pins(verdict, board, demand);
    return true;
}

static const dmd_pin_bank pins[] = {{"GP", DMD_WIRING_PINS}, {0}};

const dmd_board_limits dmd_pico_limits = {judge, NULL, pins};
