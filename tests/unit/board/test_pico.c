/* The compiler's verdict on the Pico. tests/emulation/pico holds the firmware to the same limits.
 */
#include "board/limits.h"
#include "core/drive.h"
#include "support/sign.h"
#include "support/unit.h"

#include <string.h>

static dmd_drive sized(dmd_drive drive) {
    drive.field_bits = dmd_drive_field_bits(drive.lanes);
    drive.row_bytes = drive.clocks * drive.field_bits / 8;
    drive.frame_bytes = drive.row_bytes * drive.addresses * drive.planes;
    CHECK_EQUAL(dmd_drive_check(&drive), DMD_STATUS_OK);
    return drive;
}

/* A chain of 64x32 HUB75 panels. */
static dmd_drive hub75(uint32_t panels, uint8_t planes) {
    return sized((dmd_drive){.driver = DMD_DRIVER_SHIFT_REGISTER,
                             .lanes = 6,
                             .planes = planes,
                             .addresses = 16,
                             .clocks = 64 * panels,
                             .max_clock_khz = 25000,
                             .refresh_hz = 600,
                             .min_refresh_hz = 60,
                             .max_refresh_hz = 2000,
                             .dead_time_ns = 500});
}

static dmd_drive tile(void) {
    return sized((dmd_drive){.driver = DMD_DRIVER_MBI5153,
                             .lanes = 12,
                             .planes = 1,
                             .addresses = 20,
                             .clocks = 1280,
                             .max_clock_khz = 10000,
                             .dead_time_ns = 1200,
                             .gclk_khz = 10500,
                             .gclk_pulses = 257,
                             .gclk_high_ns = 300});
}

static dmd_verdict verdict_on(const dmd_demand *demand) {
    return dmd_board_judge(test_board("pico"), *demand);
}

static dmd_verdict judge(dmd_drive drive, uint32_t panels, uint32_t fps, uint32_t stored_bytes) {
    return verdict_on(&(dmd_demand){
        .drive = &drive,
        .panels = panels,
        .tile_count = 1,
        .figures.peak_bytes_per_s = fps * (stored_bytes + DMD_RECORD_BYTES),
        .figures.peak_frames_per_s = fps,
    });
}

static bool refuses(dmd_verdict verdict, const char *cause) {
    return !verdict.plays && strstr(verdict.remark, cause);
}

static void a_tile_plays_at_60_fps_however_its_frames_compress(void) {
    for (uint32_t stored_bytes = 400; stored_bytes <= 38400; stored_bytes += 400) {
        dmd_verdict verdict = judge(tile(), 1, 60, stored_bytes);
        CU_ASSERT(verdict.plays && verdict.remark[0] == '\0');
    }
}

/* 90 frames of 38,400 bytes are more than the 3,125,000 bytes a second of a 25 MHz bus. */
static void more_than_the_card_can_give_is_refused(void) {
    CU_ASSERT(refuses(judge(tile(), 1, 90, 38400), "and the sign needs 90"));
    CU_ASSERT(judge(tile(), 1, 90, 1000).plays);
}

/* Its lanes are out of order, so each of two frames has a copy: for 6 panels that is 4 x 49,152
 * bytes, which is all of the pool. */
static void a_wiring_that_needs_copies_of_frames_has_less_ram(void) {
    dmd_drive drive = hub75(6, 8);
    dmd_demand demand = {.drive = &drive, .panels = 6, .tile_count = 1};
    CU_ASSERT(dmd_board_judge(test_board("interstate75"), demand).plays);
    CU_ASSERT(refuses(dmd_board_judge(test_board("feather-rgb-wing"), demand),
                      "the largest wall that fits is 5 panels"));
}

static void patches_count_against_the_frame_rate_and_more_once_the_cache_is_full(void) {
    dmd_drive drive = tile();
    dmd_demand demand = {
        .drive = &drive,
        .panels = 1,
        .figures.peak_bytes_per_s = 60 * 38400,
        .figures.peak_frames_per_s = 60,
        .figures.peak_patches_per_s = 60 * 8,
        .figures.peak_patch_bytes_per_s = 60 * 4000,
    };
    CU_ASSERT(verdict_on(&demand).plays);
    demand.figures.peak_patch_bytes_per_s = 60 * 30000;
    CU_ASSERT(refuses(verdict_on(&demand), "and the sign needs 60"));
    demand.figures.peak_bytes_per_s = 60 * 1000;
    CU_ASSERT(verdict_on(&demand).plays);
    demand.figures.peak_patch_bytes_per_s = 60 * 60000;
    CU_ASSERT(refuses(verdict_on(&demand), "and the sign needs 60"));
}

/* A panel takes 64 * 16 * 8 bytes, so ten fill a buffer of 80 KiB. */
static void too_many_panels_for_the_ram_gives_the_largest_wall(void) {
    CU_ASSERT(judge(hub75(10, 8), 10, 0, 0).plays);
    dmd_verdict verdict = judge(hub75(11, 8), 11, 0, 0);
    CU_ASSERT(refuses(verdict, "a frame takes 90112 bytes, and it has RAM for 81920"));
    CU_ASSERT(refuses(verdict, "the largest wall that fits is 10 panels"));
}

/* At 1 MHz a panel's 1,024 clocks take just over a millisecond, so 16 fit in a 60th of a second. */
static void a_chain_too_long_for_the_lowest_refresh_rate_is_refused(void) {
    dmd_drive drive = hub75(17, 1);
    drive.max_clock_khz = 1000;
    dmd_verdict verdict = judge(drive, 17, 0, 0);
    CU_ASSERT(refuses(verdict, "at 60 Hz; the largest wall that fits is 16 panels"));
}

static void a_lower_refresh_rate_than_the_profile_asks_is_remarked_on(void) {
    CU_ASSERT_STRING_EQUAL(judge(hub75(1, 8), 1, 0, 0).remark, "");
    dmd_verdict verdict = judge(hub75(8, 8), 8, 0, 0);
    CU_ASSERT(verdict.plays && strstr(verdict.remark, "Hz in place of 600"));
}

static void panels_that_its_pins_cannot_drive_are_refused(void) {
    dmd_drive drive = hub75(1, 1);
    drive.address_scheme = DMD_ADDRESS_DIRECT;
    CU_ASSERT(refuses(judge(drive, 1, 0, 0), "5 address lines"));
    drive = hub75(1, 1);
    drive.lanes = 13;
    CU_ASSERT(refuses(judge(sized(drive), 1, 0, 0), "12 data lines"));
    drive = tile();
    drive.gclk_high_ns = 2000;
    CU_ASSERT(refuses(judge(drive, 1, 0, 0), "GCLK"));
}

static void clocks_so_slow_that_the_watchdog_would_fire_are_refused(void) {
    dmd_drive drive = tile();
    drive.gclk_khz = 5;
    CU_ASSERT(refuses(judge(drive, 1, 0, 0), "GCLK"));
    drive = tile();
    drive.max_clock_khz = 30;
    CU_ASSERT(refuses(judge(drive, 1, 0, 0), "even one panel is too much"));
}

/* A word of flash takes 64 clocks at 32 MHz, so 32 KiB take over 16 ms even before their CRC. */
static void flash_is_slower_than_a_card(void) {
    dmd_drive drive = hub75(4, 8);
    dmd_demand demand = {.drive = &drive,
                         .panels = 4,
                         .tile_count = 1,
                         .figures = {.peak_bytes_per_s = 60 * 32768, .peak_frames_per_s = 60}};
    dmd_verdict verdict = dmd_board_judge(test_board("interstate75"), demand);
    CU_ASSERT(verdict.plays && strstr(verdict.remark, "only from a card, since its flash is too"));
    demand.from_flash = true;
    CU_ASSERT(refuses(verdict_on(&demand), "a second from flash, and the sign needs 60"));
}

int main(void) {
    static const test_case CASES[] = {
        TEST_CASE(a_tile_plays_at_60_fps_however_its_frames_compress),
        TEST_CASE(more_than_the_card_can_give_is_refused),
        TEST_CASE(flash_is_slower_than_a_card),
        TEST_CASE(a_wiring_that_needs_copies_of_frames_has_less_ram),
        TEST_CASE(patches_count_against_the_frame_rate_and_more_once_the_cache_is_full),
        TEST_CASE(too_many_panels_for_the_ram_gives_the_largest_wall),
        TEST_CASE(a_chain_too_long_for_the_lowest_refresh_rate_is_refused),
        TEST_CASE(a_lower_refresh_rate_than_the_profile_asks_is_remarked_on),
        TEST_CASE(panels_that_its_pins_cannot_drive_are_refused),
        TEST_CASE(clocks_so_slow_that_the_watchdog_would_fire_are_refused),
    };
    return test_run("board_pico", CASES, DMD_COUNT(CASES));
}
