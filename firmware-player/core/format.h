/* A pack is the file that a player plays: a header, a directory of sections, and the sections. Each
 * frame is a record that is already in the panel's wire order. docs/format.md specifies it. Numbers
 * are little-endian, and a DMD_*_AT_* name is the offset of a field in its structure. */
#ifndef DMD_CORE_FORMAT_H
#define DMD_CORE_FORMAT_H

#include "config.h"
#include "spwm.h"

#include <stdint.h>

#define DMD_PACK_NAME "SIGN.DMD"
#define DMD_FORMAT_VERSION 1U

#define DMD_FOURCC(a, b, c, d)                                                                     \
    ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)

#define DMD_MAGIC DMD_FOURCC('D', 'M', 'D', 0x1A)
#define DMD_CRC_BYTES 4U

/* The header; then the directory; then a CRC of both. */
enum {
    DMD_HEADER_AT_MAGIC = 0,
    DMD_HEADER_AT_VERSION = 4,
    DMD_HEADER_AT_SECTION_COUNT = 6,
    DMD_HEADER_AT_PACK_BYTES = 8,
    DMD_HEADER_BYTES = 12,
    DMD_MAX_SECTIONS = 64,
};

enum {
    DMD_SECTION_AT_TYPE = 0,
    DMD_SECTION_AT_OFFSET = 4,
    DMD_SECTION_AT_BYTES = 8,
    DMD_SECTION_AT_CRC = 12,
    DMD_SECTION_ENTRY_BYTES = 16,
};

/* A type that starts in lower case may be skipped. */
#define DMD_SECTION_OPTIONAL_BIT 0x20U
#define DMD_SECTION_DRIVE DMD_FOURCC('D', 'R', 'I', 'V')
#define DMD_SECTION_PLAY DMD_FOURCC('P', 'L', 'A', 'Y')
#define DMD_SECTION_PROGRAMS DMD_FOURCC('P', 'R', 'O', 'G')
#define DMD_SECTION_FRAMES DMD_FOURCC('F', 'R', 'A', 'M')
#define DMD_SECTION_INDEX DMD_FOURCC('I', 'N', 'D', 'X')
#define DMD_SECTION_KEPT DMD_FOURCC('K', 'E', 'E', 'P')
#define DMD_SECTION_TIMERS DMD_FOURCC('T', 'I', 'M', 'E')
#define DMD_SECTION_WALL DMD_FOURCC('w', 'a', 'l', 'l')
#define DMD_SECTION_NAMES DMD_FOURCC('n', 'a', 'm', 'e')
#define DMD_SECTION_PAGES DMD_FOURCC('p', 'a', 'g', 'e')
#define DMD_SECTION_HASH DMD_FOURCC('h', 'a', 's', 'h')
#define DMD_SECTION_INFO DMD_FOURCC('i', 'n', 'f', 'o')

/* ---- DRIV ---- */

typedef enum {
    DMD_DRIVER_SHIFT_REGISTER = 1,
    DMD_DRIVER_MBI5153 = 2, /* S-PWM with one fixed protocol, and frames of words */
    DMD_DRIVER_MAX7219 = 3,
    DMD_DRIVER_SPWM = 4,
} dmd_driver;

typedef enum {
    DMD_ADDRESS_BINARY = 0,
    DMD_ADDRESS_DIRECT = 1,
    DMD_ADDRESS_SHIFT_AB = 2,
    DMD_ADDRESS_SHIFT_AC = 3,
    DMD_ADDRESS_SHIFT_ABC = 4,
    DMD_ADDRESS_SM5266 = 5,
} dmd_address_scheme;

enum {
    DMD_DRIVE_LIT_HIGH = 1,
    DMD_DRIVE_ENABLE_HIGH = 2,
    DMD_DRIVE_FALLING_CLOCK = 4, /* the chips take a bit as the clock falls */
    DMD_DRIVE_LATCH_SHIFT = 4,   /* the bits from here up are dmd_drive_latch_clocks */
    DMD_MAX_LATCH_CLOCKS = 15,
};

enum {
    DMD_MAX_LANES = 16,
    DMD_MAX_PLANES = 11,
    DMD_MAX_ADDRESSES = 64,
    DMD_MAX_BINARY_ADDRESSES = 32, /* by A to E; and the most that firmware 1.0.0 takes */
    DMD_MAX_SETUP_WORDS = 8,
};

enum {
    DMD_DRIVE_BYTES = 36, /* the set-up words follow */
    DMD_SETUP_BYTES = 6,
};

typedef struct {
    uint16_t word;
    uint16_t lane_mask;   /* bit n: lane n carries `word` */
    uint8_t latch_clocks; /* the latch line is high for this many last clocks */
    uint8_t joined;       /* 1: the next entry is the same write, on other lanes */
} dmd_setup_word;

/* How a board is to clock the panel. The section has these same bytes, as drive.c asserts. */
typedef struct {
    uint8_t driver;         /* a dmd_driver */
    uint8_t lanes;          /* data lines, 1 to DMD_MAX_LANES */
    uint8_t field_bits;     /* stored for each clock: 1, 2, 4, 6, 8, 12 or 16 */
    uint8_t planes;         /* 1 to DMD_MAX_PLANES or DMD_SPWM_MAX_PLANES; 1 for words */
    uint8_t addresses;      /* 1 to DMD_MAX_ADDRESSES */
    uint8_t address_scheme; /* a dmd_address_scheme */
    uint8_t flags;          /* DMD_DRIVE_LIT_HIGH and the like */
    uint8_t setup_count;
    uint32_t clocks;         /* that fill the whole chain, for one address and plane */
    uint32_t row_bytes;      /* that hold them, with the padding in front */
    uint32_t frame_bytes;    /* addresses * planes * row_bytes */
    uint16_t max_clock_khz;  /* the fastest data clock that the panel takes */
    uint16_t refresh_hz;     /* to aim for */
    uint16_t min_refresh_hz; /* the range that a user may choose from */
    uint16_t max_refresh_hz;
    uint16_t dead_time_ns; /* the least dark time round a change of address */
    uint16_t gclk_khz;     /* S-PWM only, as are the next two */
    uint16_t gclk_pulses;  /* for each scan line, with the dead-time pulse */
    union {
        uint16_t gclk_high_ns; /* the least high time of the dead-time pulse */
        uint16_t
            min_enable_ns; /* shift registers: the least OE pulse; see dmd_drive_min_enable_ns */
    };
    dmd_setup_word setup[DMD_MAX_SETUP_WORDS];
#if !DMD_SMALL
    dmd_spwm spwm; /* see dmd_protocol_source */
#endif
} dmd_drive;

/* Where a drive's `spwm` comes from. */
typedef enum {
    DMD_PROTOCOL_NONE,
    DMD_PROTOCOL_FIXED,  /* it is the MBI5153's, and frames hold words */
    DMD_PROTOCOL_STORED, /* it is in the section, and frames hold planes */
} dmd_protocol_source;

static inline dmd_protocol_source dmd_protocol_source_of(const dmd_drive *drive) {
    static const uint8_t sources[] = {
        [DMD_DRIVER_MBI5153] = DMD_PROTOCOL_FIXED,
        [DMD_DRIVER_SPWM] = DMD_PROTOCOL_STORED,
    };
    return drive->driver < sizeof sources ? sources[drive->driver] : DMD_PROTOCOL_NONE;
}

/* ---- PLAY ---- */

enum {
    DMD_PLAY_AT_FPS = 0,
    DMD_PLAY_AT_WIDTH = 2,
    DMD_PLAY_AT_HEIGHT = 4,
    DMD_PLAY_AT_BRIGHTNESS = 6,
    DMD_PLAY_AT_PROGRAM_COUNT = 7,
    DMD_PLAY_AT_TILE = 8,
    DMD_PLAY_AT_TILE_COUNT = 10,
    DMD_PLAY_AT_PANEL_ID = 12,
    DMD_PLAY_BYTES = 16,
    DMD_MAX_PROGRAMS = 250,
    DMD_FULL_BRIGHTNESS = 255,
};

/* ---- PROG, FRAM and INDX ---- */

enum {
    DMD_PROGRAM_AT_START_TICK = 0,
    DMD_PROGRAM_AT_TICKS = 4,
    DMD_PROGRAM_AT_OFFSET = 8,
    DMD_PROGRAM_AT_CRC = 12,
    DMD_PROGRAM_BYTES = 16,
};

enum {
    DMD_RECORD_AT_START_TICK = 0,
    DMD_RECORD_AT_HOLD_TICKS = 4,
    DMD_RECORD_AT_STORED_BYTES = 8,
    DMD_RECORD_AT_ENCODING = 12,
    DMD_RECORD_AT_FLAGS = 13,
    DMD_RECORD_AT_FIRST_FIELD = 14,
    DMD_RECORD_AT_FIELD_MASK = 16,
    DMD_RECORD_AT_DIM = 18,
    DMD_RECORD_AT_DATA_CRC = 20,
    DMD_RECORD_AT_HEADER_CRC = 24,
    DMD_RECORD_BYTES = 28,
    DMD_MAX_PAGE_FIELDS = 16,
};

enum {
    DMD_ENCODING_RAW = 0,
    DMD_ENCODING_LZ4 = 1,
};

enum {
    DMD_RECORD_REST = 1, /* a still page's pause, which the page-interval setting may stretch */
    DMD_RECORD_SOLID_FIELDS = 2, /* any choice of patches wholly covers any other */
    DMD_RECORD_ENDS_RUN = 4,     /* a playlist may go on elsewhere than at the next record */
};

enum {
    DMD_INDEX_AT_START_TICK = 0,
    DMD_INDEX_AT_OFFSET = 4,
    DMD_INDEX_BYTES = 8,
};

/* ---- hash, page and info ---- */

/* The tiles of one build share their `hash` section. The low bytes of its CRC are the build id. */
enum {
    DMD_HASH_BYTES = 4,
    DMD_BUILD_ID_BYTES = 3,
};

/* In the type of its operands, which must have room for their sum. */
#define DMD_DIVIDE_UP(amount, unit) (((amount) + (unit)-1) / (unit))

static inline uint16_t dmd_get_u16(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | (uint16_t)bytes[1] << 8);
}

static inline uint32_t dmd_get_u32(const uint8_t *bytes) {
    return dmd_get_u16(bytes) | (uint32_t)dmd_get_u16(bytes + 2) << 16;
}

static inline void dmd_put_u16(uint8_t *bytes, uint16_t value) {
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static inline void dmd_put_u32(uint8_t *bytes, uint32_t value) {
    dmd_put_u16(bytes, (uint16_t)value);
    dmd_put_u16(bytes + 2, (uint16_t)(value >> 16));
}

#endif
