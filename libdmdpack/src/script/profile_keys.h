/* A profile as it is typed: what the keys of dmd_profile_type fill in. */
#ifndef DMD_SCRIPT_PROFILE_KEYS_H
#define DMD_SCRIPT_PROFILE_KEYS_H

#include "panel/drivers.h"
#include "script/markings.h"
#include "script/profile.h"
#include "script/values.h"

extern const dmd_word dmd_driver_words[];

dmd_address_scheme dmd_row_chip_scheme(const dmd_marking *row_chip);

/* In place of `c` in an entry of a table: each LED of the pixel, on one lane after another. */
#define DMD_EVERY_LED UINT32_MAX

typedef struct {
    int32_t word, latch_clocks;
    const char *lines[DMD_MAX_LANES];
    size_t line_count; /* 0 for all */
    bool joined;
} dmd_setup_draft;

/* A number is 0 where the default depends on the driver. */
typedef struct {
    dmd_profile profile; /* with the keys that it stores as they are typed */
    const dmd_node *base;
    dmd_driver driver;
    dmd_extent size, electrical_size;
    int32_t offset[2];
    int colors[DMD_COLOR_CHANNELS];
    size_t color_count;
    size_t line_count;
    int32_t lit;
    int enable_high, clock_falls;
    int32_t latch_clocks;
    dmd_address_scheme addressing;
    const dmd_marking *chip, *row_chip;
    const dmd_setup_draft *chip_setup, *setup;
    size_t chip_setup_count, setup_count;
    int32_t max_clock_hz, gclk_hz, refresh_hz, min_refresh_hz, max_refresh_hz;
    int32_t dead_time_ns, min_enable_ns, gclk_high_ns;
    bool slow, output;
    double full_ma, idle_ma;
    dmd_place tint_place, output_place;
} dmd_profile_draft;

#endif
