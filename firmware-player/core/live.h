/* The LIVE section holds what is decided while the sign runs: schedules, the menu, and live fields
 * such as clocks. A field is a list of slots. A slot turns a number into a glyph, and the glyph is
 * a patch: bits to write over the frame. docs/format.md specifies it. Structures have no padding
 * and are stored as they stand, little-endian. Offsets count from the start of the section. */
#ifndef DMD_CORE_LIVE_H
#define DMD_CORE_LIVE_H

#include "format.h"

#define DMD_SECTION_LIVE DMD_FOURCC('L', 'I', 'V', 'E')

/* What a source gives with no valid time, no sensor or a value that was never set. */
#define DMD_UNKNOWN INT32_MIN

/* A block is a u32 size, that many bytes, and the CRC of both. */
enum {
    DMD_BLOCK_SIZE_BYTES = 4,
    DMD_BLOCK_OVERHEAD_BYTES = 8
};
#define DMD_MAX_BLOCK_BYTES (UINT32_C(1) << 22)

enum {
    DMD_LIVE_LIGHT_SENSOR = 1,
};

typedef enum {
    DMD_TABLE_RULES = 0,     /* a block of dmd_rule */
    DMD_TABLE_TIME_ZONE = 1, /* a block of dmd_time_zone_entry */
    DMD_TABLE_VALUES = 2,    /* a block of dmd_name_entry: the number is the initial value */
    DMD_TABLE_PROGRAMS = 3,  /* a block of dmd_name_entry: the number is the program */
    DMD_TABLE_MENU = 4,      /* a block of dmd_menu_item */
    DMD_TABLE_FIELDS = 5, /* for each field: the u32 offset of its block of dmd_slot, and a CRC */
    DMD_TABLE_COUNT = 6,
} dmd_live_table;

/* The block at offset 0. */
typedef struct {
    uint32_t tables[DMD_TABLE_COUNT]; /* offsets; 0 where the sign has no such table */
    uint8_t max_patches;              /* over any one frame */
    uint8_t flags;
    uint8_t dark_level; /* the brightness when the light sensor reads 0 */
    uint8_t reserved;
} dmd_live_header;

enum {
    DMD_FIELD_ENTRY_BYTES = 8
};

/* ---- Fields ---- */

typedef enum {
    DMD_SOURCE_ZERO = 0,
    DMD_SOURCE_VALUE = 1,        /* argument: its index in the table of values */
    DMD_SOURCE_SETTING = 2,      /* argument: a dmd_setting */
    DMD_SOURCE_CELSIUS = 3,      /* argument: hundredths of a degree in one unit */
    DMD_SOURCE_FAHRENHEIT = 4,   /* the same */
    DMD_SOURCE_UNTIL = 5,        /* argument: a UTC time. Seconds, and 0 once it has passed */
    DMD_SOURCE_SINCE = 6,        /* the same, and 0 before it */
    DMD_SOURCE_HALF_SECONDS = 7, /* since local midnight */
    DMD_SOURCE_HOUR_12 = 8,      /* 1 to 12 */
    DMD_SOURCE_WEEKDAY = 9,      /* Monday is 0 */
    DMD_SOURCE_DAY = 10,         /* 1 to 31 */
    DMD_SOURCE_MONTH = 11,       /* 1 to 12 */
    DMD_SOURCE_YEAR = 12,
    DMD_SOURCE_DAY_OF_YEAR = 13, /* 1 to 366 */
} dmd_slot_source;

enum {
    DMD_SLOT_LEAVES = 1,   /* each glyph has `steps` leaving patches after its arriving ones */
    DMD_SLOT_BRANCH = 2,   /* it shows nothing, and `patches` is a block of further slots */
    DMD_MAX_BRANCHES = 16, /* taken one after another: in a field, the rules or a playlist */
};

/* One position in a field. While low <= v <= high it shows glyph (|v| / divisor) mod modulus. */
typedef struct {
    uint8_t source; /* a dmd_slot_source, which gives v */
    uint8_t flags;
    union {
        uint8_t steps;       /* of a roll or fade; 0 for none */
        uint8_t first_glyph; /* for which a branch is taken */
    };
    union {
        uint8_t step_ms; /* steps * step_ms is at most 1,000 */
        uint8_t last_glyph;
    };
    uint32_t argument;
    int32_t low;
    int32_t high;
    uint32_t divisor;
    uint32_t modulus;
    uint32_t patches; /* the first patch of glyph 0 */
    uint32_t stride;  /* bytes from one patch to the next */
} dmd_slot;

/* A patch is a block of runs: bytes to skip u16, a count u8, then that many pairs of mask, bits. */
enum {
    DMD_RUN_MAX_PAIRS = 255
};

typedef struct {
    uint32_t name_crc;
    int32_t number;
} dmd_name_entry;

/* ---- Time zone ---- */

typedef struct {
    uint32_t from_utc;  /* ascending; 0 in the first entry */
    int16_t offset_min; /* east of UTC */
    uint16_t reserved;
} dmd_time_zone_entry;

/* ---- Rules ---- */

typedef enum {
    DMD_RULE_PROGRAM = 0,
    DMD_RULE_BRIGHTNESS = 1,
    DMD_RULE_ALARM = 2,
    DMD_RULE_PLAYLIST = 3, /* `block` is one of dmd_run */
    DMD_RULE_BRANCH = 4,   /* `block` has further rules */
} dmd_rule_kind;

enum {
    DMD_RULE_TIMED = 1,  /* needs a valid time; days, minutes and dates count only with this */
    DMD_RULE_YEARLY = 2, /* the dates have no year */
    DMD_RULE_BUZZER = 4,
    DMD_RULE_EVERY_DAY = 0x7F,
    DMD_MINUTES_PER_DAY = 1440,
    DMD_NO_PROGRAM = 255,
    DMD_DATE_BASE_YEAR = 2000,
};

/* `years` counts from DMD_DATE_BASE_YEAR, and is 0 in a yearly rule. */
#define DMD_DATE(years, month, day)                                                                \
    ((uint16_t)((unsigned)(years) << 9 | (unsigned)(month) << 5 | (unsigned)(day)))

typedef struct {
    uint8_t kind;   /* a dmd_rule_kind */
    uint8_t target; /* a program, or a brightness level. An alarm may have DMD_NO_PROGRAM */
    uint8_t flags;
    uint8_t days; /* bit 0 is Monday */
    uint16_t from_minute;
    uint16_t minutes;    /* 1 to 1,440; not used by an alarm */
    uint16_t first_date; /* DMD_DATE; both ends count */
    uint16_t last_date;
    uint8_t inputs;     /* bit n: trigger input n + 1 must be active */
    uint8_t snooze_min; /* this and the rest are for alarms. 0: no snooze */
    uint16_t ring_s;
    union {
        uint32_t tone;  /* chunks of DMD_TONE_CHUNK_SAMPLES, each followed by its CRC */
        uint32_t block; /* of a playlist or a branch */
    };
    uint32_t tone_chunks; /* 0 for none */
} dmd_rule;

/* ---- Playlists ---- */

/* An entry of PROG, as stored. */
typedef struct {
    uint32_t start_tick;
    uint32_t ticks;
    uint32_t offset;
} dmd_program_entry;

enum {
    DMD_RUN_BRANCH = 1 /* it stands for the runs up to it, in the block at `entry.offset` */
};

/* The `start_tick` of the run that ends a program's: later than any that is stored. */
#define DMD_RUN_PAST_THE_END UINT32_C(0x40000000)

/* Pages that are stored one after another and all show. Runs are in the order of their programs,
 * and then of their ticks. */
typedef struct {
    uint16_t program;
    uint8_t flags;
    uint8_t reserved;
    uint32_t from_tick; /* of the program, as the playlist makes it */
    uint32_t until_tick;
    /* What to add to those for the stored tick, the ticks of all the program's runs, and where the
     * run's first record is in the pack. */
    dmd_program_entry entry;
} dmd_run;

/* ---- Settings and menu ---- */

typedef enum {
    DMD_SETTING_PROGRAM = 0,
    DMD_SETTING_BRIGHTNESS = 1, /* per cent */
    DMD_SETTING_SPEED = 2,      /* per cent */
    DMD_SETTING_INTERVAL = 3,   /* seconds for each still page */
    DMD_SETTING_REFRESH = 4,    /* Hz */
    DMD_SETTING_ALARMS = 5,     /* 0: off */
    DMD_SETTING_RESET = 6, /* 0: go back to the defaults at the next press of MENU. Not saved */
    DMD_SETTING_COUNT = 7,
    /* Menu items that move the clock. */
    DMD_SETTING_YEAR = 16,
    DMD_SETTING_MONTH = 17,
    DMD_SETTING_DAY = 18,
    DMD_SETTING_HOUR = 19,
    DMD_SETTING_MINUTE = 20,
} dmd_setting;

enum {
    DMD_DEFAULT = -1, /* a setting that leaves the choice to the pack */
    DMD_MIN_SPEED_PERCENT = 10,
    DMD_MAX_SPEED_PERCENT = 400,
};

/* The keys step through DMD_DEFAULT, first, first + step and so on to last, and round again. */
typedef struct {
    uint8_t setting; /* a dmd_setting */
    uint8_t step;
    uint16_t program; /* the entry of PROG, after the sign's own, that pictures this item */
    int16_t first;
    int16_t last;
} dmd_menu_item;

_Static_assert(sizeof(dmd_live_header) == 28 && sizeof(dmd_slot) == 32 && sizeof(dmd_rule) == 24 &&
                   sizeof(dmd_menu_item) == 8 && sizeof(dmd_run) == 24,
               "stored structures have no padding");

#endif
