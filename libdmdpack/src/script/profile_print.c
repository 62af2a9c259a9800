/* Writes a checked profile as YAML. */
#include "script/profile.h"

#include "core/drive.h"
#include "panel/drivers.h"
#include "script/protocol_keys.h"

#include <ctype.h>
#include <string.h>

#define KHZ_PER_MHZ 1000.0
#define UA_PER_A 1e6
#define UA_PER_MA 1000.0

/* In quotes unless it is a run of plain words. */
static void print_text(const char *text, dmd_buffer *out) {
    const char *end = text + strlen(text);
    bool plain = isalpha((unsigned char)*text) && end[-1] != ' ';
    for (const char *at = text; at < end; at++) {
        plain = plain && (isalnum((unsigned char)*at) || strchr(" -", *at) != NULL);
    }
    if (plain) {
        dmd_buffer_printf(out, "%s", text);
    } else {
        dmd_buffer_json_string(out, text);
    }
}

static void print_text_key(const char *key, const char *text, dmd_buffer *out) {
    if (text[0] != '\0') {
        dmd_buffer_printf(out, "%s: ", key);
        print_text(text, out);
        dmd_buffer_printf(out, "\n");
    }
}

static void print_lines(const dmd_profile *profile, uint32_t lane_mask, dmd_buffer *out) {
    const char *separator = "[";
    for (uint32_t lane = 0; lane < profile->drive.lanes; lane++) {
        if (lane_mask >> lane & 1) {
            dmd_buffer_printf(out, "%s", separator);
            print_text(profile->line_names[lane], out);
            separator = ", ";
        }
    }
    dmd_buffer_printf(out, "]");
}

static void print_pixels(const dmd_profile *profile, dmd_buffer *out) {
    dmd_buffer_printf(out, "size: %dx%d\n", profile->width, profile->height);
    if (profile->grid_width != profile->width || profile->grid_height != profile->height) {
        dmd_buffer_printf(out, "electrical_size: %dx%d\noffset: [%d, %d]\n", profile->grid_width,
                          profile->grid_height, profile->offset_x, profile->offset_y);
    }
    for (uint32_t c = 0; c < profile->color_count; c++) {
        dmd_buffer_printf(out, "%s%c", c == 0 ? "colors: [" : ", ", "RGB"[profile->colors[c]]);
    }
    dmd_buffer_printf(out, "]\n");
    if (profile->color_count == 1) {
        dmd_buffer_printf(out, "led_color: \"#%02x%02x%02x\"\n", profile->tint.red,
                          profile->tint.green, profile->tint.blue);
    }
    dmd_buffer_printf(out, "lines: ");
    print_lines(profile, UINT32_MAX, out);
    dmd_buffer_printf(out, "\n");
}

static void print_number(const char *key, const dmd_map_number *number, dmd_buffer *out) {
    if (number->count > 0) {
        dmd_buffer_printf(out, "  %s: ", key);
        dmd_map_number_print(number, out);
        dmd_buffer_printf(out, "\n");
    }
}

static void print_ranges(const char *key, dmd_ranges list, dmd_buffer *out) {
    if (list.count > 0) {
        dmd_buffer_printf(out, "  %s: ", key);
        dmd_ranges_print(list, out);
        dmd_buffer_printf(out, "\n");
    }
}

static void print_map(const dmd_profile *profile, dmd_buffer *out) {
    dmd_buffer_printf(out, "map:\n");
    size_t start = out->size;
    if (profile->table_count > 0) {
        dmd_buffer_printf(out, "  table: # x, y, c, lane, addr, clock\n");
    } else {
        print_number("lane", &profile->lane, out);
        print_number("addr", &profile->address, out);
        print_number("clock", &profile->stage, out);
    }
    for (size_t i = 0; i < profile->table_count; i++) {
        const dmd_table_entry *led = &profile->table[i];
        dmd_buffer_printf(out, "    - [%u, %u, %u, %u, %u, %u]\n", led->coordinates[DMD_AXIS_X],
                          led->coordinates[DMD_AXIS_Y], led->coordinates[DMD_AXIS_COLOR], led->lane,
                          led->address, led->stage);
    }
    print_ranges("blocks", profile->blocks, out);
    print_ranges("unused", profile->unused, out);
    if (profile->address_offset != 0 || out->size == start) {
        dmd_buffer_printf(out, "  addr_offset: %u\n", profile->address_offset);
    }
}

static void print_scanning(const dmd_profile *profile, dmd_buffer *out) {
    const dmd_drive *drive = &profile->drive;
    dmd_buffer_printf(out, "lit: %d\nenable: %s\naddressing: %s\n",
                      (drive->flags & DMD_DRIVE_LIT_HIGH) != 0,
                      drive->flags & DMD_DRIVE_ENABLE_HIGH ? "high" : "low",
                      dmd_addressing_name((dmd_address_scheme)drive->address_scheme));
    for (size_t i = 0; i < drive->setup_count; i++) {
        const dmd_setup_word *word = &drive->setup[i];
        dmd_buffer_printf(out, "%s  - {word: 0x%04X, latch: %u, lines: ", i == 0 ? "setup:\n" : "",
                          word->word, word->latch_clocks);
        print_lines(profile, word->lane_mask, out);
        dmd_buffer_printf(out, "%s}\n", word->joined ? ", joined: true" : "");
    }
    dmd_buffer_printf(out, "refresh: %uHz\nmin_refresh: %uHz\nmax_refresh: %uHz\n",
                      drive->refresh_hz, drive->min_refresh_hz, drive->max_refresh_hz);
    if (dmd_drive_latch_clocks(drive) > 0) {
        dmd_buffer_printf(out, "latch_clocks: %u\n", dmd_drive_latch_clocks(drive));
    }
    if (drive->flags & DMD_DRIVE_FALLING_CLOCK) {
        dmd_buffer_printf(out, "clock_edge: falling\n");
    }
    if (drive->min_enable_ns != 0) {
        dmd_buffer_printf(out, "min_enable: %uns\n", drive->min_enable_ns);
    }
}

static void print_spwm(const dmd_profile *profile, dmd_buffer *out) {
    const dmd_drive *drive = &profile->drive;
    bool described = dmd_family_takes(dmd_family_of(drive), "protocol");
    dmd_buffer_printf(out, "output: %s\naddressing: %s\n", profile->no_output ? "false" : "true",
                      dmd_addressing_name((dmd_address_scheme)drive->address_scheme));
    if (described) {
        dmd_protocol_print(&profile->protocol, out);
    }
    dmd_registers_print(&profile->registers, drive->spwm.flags & DMD_SPWM_ADDRESSED,
                        drive->spwm.flags & DMD_SPWM_MBI_GAIN, out);
    if (!(drive->spwm.flags & DMD_SPWM_ROW_PULSE)) {
        dmd_buffer_printf(out,
                          "gclk: %gMHz # %u GCLK pulses for each scan line, and a refresh rate of "
                          "%u Hz\ngclk_high: %uns\n",
                          drive->gclk_khz / KHZ_PER_MHZ, drive->gclk_pulses, drive->refresh_hz,
                          drive->gclk_high_ns);
    }
}

static void print_currents(const dmd_profile *profile, dmd_buffer *out) {
    double leds_ua = profile->led_ua * profile->width * profile->height * profile->color_count;
    if (leds_ua > 0) {
        dmd_buffer_printf(out, "full_current: %gA\n",
                          (leds_ua + profile->idle_ma * UA_PER_MA) / UA_PER_A);
    }
    if (profile->idle_ma > 0) {
        dmd_buffer_printf(out, "idle_current: %umA\n", profile->idle_ma);
    }
}

void dmd_profile_print_wiring(const dmd_profile *profile, dmd_buffer *out) {
    const dmd_drive *drive = &profile->drive;
    print_text_key("name", profile->name, out);
    print_text_key("description", profile->description, out);
    print_text_key("evidence", dmd_evidence_name(profile->evidence), out);
    print_text_key("source", profile->source, out);
    print_text_key("driver", dmd_driver_name((dmd_driver)drive->driver), out);
    print_pixels(profile, out);
    print_map(profile, out);
    dmd_buffer_printf(out, "input: %s\n", profile->input == DMD_INPUT_RIGHT ? "right" : "left");
}

void dmd_profile_print(const dmd_profile *profile, dmd_buffer *out) {
    const dmd_drive *drive = &profile->drive;
    const dmd_family *family = dmd_family_of(drive);
    dmd_profile_print_wiring(profile, out);
    dmd_buffer_printf(out, "bits: %u\n", profile->bits);
    if (dmd_family_takes(family, "setup")) {
        print_scanning(profile, out);
    }
    if (dmd_family_takes(family, "registers")) {
        print_spwm(profile, out);
    }
    dmd_buffer_printf(out, "max_clock: %gMHz\n", drive->max_clock_khz / KHZ_PER_MHZ);
    if (family->scan != DMD_SCAN_BY_CHIPS) {
        dmd_buffer_printf(out, "dead_time: %uns\n", drive->dead_time_ns);
    }
    print_currents(profile, out);
}
