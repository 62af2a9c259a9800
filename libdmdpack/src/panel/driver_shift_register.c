/* 74HC595s and chips that work alike: the board shifts each bit plane of each row, and times it. */
#include "core/drive.h"
#include "panel/drivers.h"

/* The connectors have the address lines A to E. */
#define ADDRESS_LINES 5U

/* Far above what any chip needs, and within the shortest turn that the Uno gives a row. */
#define MAX_MIN_ENABLE_NS 10000U

static bool complete(dmd_profile *profile, dmd_diag *diag) {
    const dmd_drive *drive = &profile->drive;
    if (drive->address_scheme == DMD_ADDRESS_DIRECT && drive->addresses > ADDRESS_LINES) {
        return dmd_error(diag, profile->address.place,
                         "direct addressing has one of the lines A to E for each address, but "
                         "the map has %u addresses",
                         drive->addresses);
    }
    if (drive->min_enable_ns > MAX_MIN_ENABLE_NS) {
        return dmd_error(diag, profile->place, "'min_enable' is %u ns, but the limit is 10 us",
                         drive->min_enable_ns);
    }
    if (dmd_drive_latch_clocks(drive) >= profile->stages) {
        return dmd_error(diag, profile->place, "'latch_clocks' is %u, but a row has only %u clocks",
                         dmd_drive_latch_clocks(drive), profile->stages);
    }
    if (drive->setup_count > 0 && drive->setup[drive->setup_count - 1].joined) {
        return dmd_error(diag, profile->place,
                         "the last set-up word has no next one to be joined to");
    }
    for (size_t i = 0; i < drive->setup_count; i++) {
        if (drive->setup[i].latch_clocks > profile->stages) {
            return dmd_error(diag, profile->place,
                             "a set-up word holds the latch for %u clocks, but a row has only %u",
                             drive->setup[i].latch_clocks, profile->stages);
        }
    }
    return true;
}

const dmd_family dmd_shift_register_family = {
    .title = "shift register",
    .keys =
        (const char *const[]){"addressing", "chip", "row_chip", "setup", "refresh", "min_refresh",
                              "max_refresh", "min_enable", "latch_clocks", "clock_edge", NULL},
    .scan = DMD_SCAN_BY_BOARD,
    .chip_stages = 1,
    .clocks_per_stage = 1,
    .max_bits = DMD_MAX_PLANES,
    .complete = complete,
};
