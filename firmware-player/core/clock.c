/* Keeps UTC on the board's counter, steers it by a DS3231 where there is one, and knows the zone.
 */
#include "calendar.h"
#include "internal.h"

/* The DS3231's address, registers and bits. */
enum {
    CHIP_ADDRESS = 0x68,
    CHIP_SECONDS = 0x00,
    CHIP_MINUTES = 0x01,
    CHIP_HOURS = 0x02,
    CHIP_WEEKDAY = 0x03,
    CHIP_DAY = 0x04,
    CHIP_MONTH = 0x05,
    CHIP_YEAR = 0x06,
    CHIP_TIME_REGISTERS = 7,
    CHIP_CONTROL = 0x0E,
    CHIP_STATUS = 0x0F,
    CHIP_DEGREES = 0x11,
    CHIP_QUARTER_DEGREES = 0x12, /* in the top two bits */
    CHIP_REGISTERS = 0x13,
    CHIP_12_HOUR = 0x40,
    CHIP_PM = 0x20,
    CHIP_CENTURY = 0x80,
    CHIP_STOPPED = 0x80,          /* OSF, in the status register */
    CHIP_POWER_ON_CONTROL = 0x1C, /* the oscillator runs on the battery too */
    CHIP_BASE_YEARS = 2000 - DMD_EPOCH_YEAR,
};

/* The chip tells only whole seconds. So the player's own clock is held just short of the next one,
 * asking every few ms, until the chip moves on. */
enum {
    ASK_FROM_MS = 975,
    ASK_AGAIN_MS = 5,
    NO_TIME_RETRY_MS = 1000,
};

void dmd_clock_advance(dmd_player *player, uint16_t elapsed_ms) {
    dmd_clock_state *clock = &player->clock;
    uint16_t ms = (uint16_t)(clock->ms + elapsed_ms);
    clock->utc_s += ms / DMD_SECOND_MS;
    clock->ms = ms % DMD_SECOND_MS;
}

DMD_NOINLINE static uint8_t from_bcd(uint8_t bcd) {
    return (uint8_t)((bcd >> 4) * 10 + (bcd & 0x0F));
}

static uint8_t to_bcd(uint8_t number) {
    return (uint8_t)(number + (uint8_t)(number / 10) * (16 - 10));
}

/* 0 unless the registers hold a time that exists. */
static uint32_t decode_time(const uint8_t *registers) {
    uint8_t hours = registers[CHIP_HOURS];
    dmd_civil civil;
    civil.years = (uint8_t)(from_bcd(registers[CHIP_YEAR]) + CHIP_BASE_YEARS);
    civil.month = from_bcd(registers[CHIP_MONTH] & (uint8_t)~CHIP_CENTURY);
    civil.day = from_bcd(registers[CHIP_DAY]);
    civil.hour = from_bcd(hours);
    civil.minute = from_bcd(registers[CHIP_MINUTES]);
    civil.second = from_bcd(registers[CHIP_SECONDS]);
    if (hours & CHIP_12_HOUR) {
        uint8_t hour = from_bcd(hours & (CHIP_PM - 1));
        civil.hour = (uint8_t)((hour == 12 ? 0 : hour) + ((hours & CHIP_PM) ? 12 : 0));
    }
    uint32_t utc_s = dmd_civil_to_seconds(&civil);
    dmd_civil again;
    dmd_civil_from_seconds(&again, utc_s);
    return memcmp(&civil, &again, offsetof(dmd_civil, weekday)) == 0 ? utc_s : 0;
}

static bool transfer(dmd_player *player, const uint8_t *out, uint8_t out_count, uint8_t *in,
                     uint8_t in_count) {
    uint8_t *chip = &player->faults.clock_chip;
    if (dmd_board_of(player)->i2c(player->context, CHIP_ADDRESS, out, out_count, in, in_count)) {
        *chip = DMD_CLOCK_CHIP_RUNNING;
    } else if (*chip != DMD_CLOCK_CHIP_ABSENT) {
        *chip = DMD_CLOCK_CHIP_LOST;
    }
    return *chip == DMD_CLOCK_CHIP_RUNNING;
}

static uint32_t read_chip(dmd_player *player) {
    uint8_t registers[CHIP_REGISTERS];
    const uint8_t first = CHIP_SECONDS;
    if (!transfer(player, &first, 1, registers, sizeof registers)) {
        return 0;
    }
    int quarters = (int8_t)registers[CHIP_DEGREES] * 4 + (registers[CHIP_QUARTER_DEGREES] >> 6);
    dmd_player_set_temperature(player, (int16_t)(quarters * 25));
    uint32_t utc_s = (registers[CHIP_STATUS] & CHIP_STOPPED) ? 0 : decode_time(registers);
    if (utc_s == 0) {
        player->faults.clock_chip = DMD_CLOCK_CHIP_UNSET;
    }
    return utc_s;
}

static void take_time(dmd_player *player, uint32_t utc_s) {
    player->clock.utc_s = utc_s;
    player->clock.valid = true;
    player->schedule.stale = true;
    dmd_sources_changed(player);
}

DMD_NOINLINE void dmd_clock_follow_chip(dmd_player *player) {
    dmd_clock_state *clock = &player->clock;
    uint16_t *timer = &player->timers[DMD_TIMER_CLOCK_CHIP];
    const dmd_board *board = dmd_board_of(player);
    if (!board->i2c || *timer != 0) {
        return;
    }
    bool is_free = !board->i2c_is_free || board->i2c_is_free(player->context);
    uint32_t chip_s = is_free ? read_chip(player) : 0;
    if (chip_s == 0) {
        *timer = NO_TIME_RETRY_MS;
        return;
    }
    /* A late poll may find our own clock past the turn of the second already. */
    bool turned = clock->ms < ASK_FROM_MS - ASK_AGAIN_MS;
    uint32_t ahead_s = chip_s - (clock->utc_s - (turned ? 1 : 0));
    if (ahead_s > 1 || !clock->valid) {
        take_time(player, chip_s);
    }
    clock->utc_s = chip_s;
    if (ahead_s != 1) {
        clock->ms = ASK_FROM_MS - ASK_AGAIN_MS;
    } else if (!turned) {
        clock->ms = 0;
    }
    *timer = (uint16_t)(ASK_FROM_MS - clock->ms);
}

static void write_chip(dmd_player *player, uint32_t utc_s) {
    dmd_civil civil;
    dmd_civil_from_seconds(&civil, utc_s);
    uint8_t bytes[1 + CHIP_TIME_REGISTERS] = {
        CHIP_SECONDS,
        civil.second,
        civil.minute,
        civil.hour,
        (uint8_t)(civil.weekday + 1),
        civil.day,
        civil.month,
        (uint8_t)(civil.years - CHIP_BASE_YEARS),
    };
    for (size_t i = 1; i < sizeof bytes; i++) {
        bytes[i] = to_bcd(bytes[i]);
    }
    /* The stopped flag is cleared only once the time is in. */
    if (transfer(player, bytes, sizeof bytes, NULL, 0)) {
        bytes[0] = CHIP_CONTROL;
        bytes[1] = CHIP_POWER_ON_CONTROL;
        bytes[2] = 0;
        transfer(player, bytes, 3, NULL, 0);
        /* Writing the seconds starts the chip's second afresh. */
        player->clock.ms = 0;
        player->timers[DMD_TIMER_CLOCK_CHIP] = ASK_FROM_MS;
    }
}

void dmd_player_set_time(dmd_player *player, uint32_t utc_s, uint16_t ms) {
    take_time(player, utc_s);
    player->clock.ms = ms % DMD_SECOND_MS;
    if (dmd_board_of(player)->i2c) {
        write_chip(player, utc_s);
    }
}

void dmd_clock_find_zone(dmd_player *player) {
    dmd_clock_state *clock = DMD_INDIRECT(&player->clock);
    if (clock->utc_s >= clock->zone_from_s && clock->utc_s < clock->zone_until_s) {
        return;
    }
    clock->zone_from_s = 0;
    clock->zone_until_s = UINT32_MAX;
    clock->offset_min = 0;
    player->fields.stale = true;
    if (!dmd_table_begin(player, DMD_TABLE_TIME_ZONE)) {
        return;
    }
    dmd_time_zone_entry entry;
    while (dmd_stream_next(player, &entry, sizeof entry)) {
        if (entry.from_utc > clock->utc_s) {
            clock->zone_until_s = entry.from_utc;
            clock->offset_after_min = entry.offset_min;
            break;
        }
        clock->zone_from_s = entry.from_utc;
        clock->offset_before_min = clock->offset_min;
        clock->offset_min = entry.offset_min;
    }
    /* Damage closes the pack, and opening it forgets all this. */
    dmd_table_end(player);
}

uint32_t dmd_clock_local(const dmd_player *player, uint32_t utc_s) {
    const dmd_clock_state *clock = DMD_INDIRECT(&player->clock);
    int16_t offset_min = clock->offset_min;
    if (utc_s < clock->zone_from_s) {
        offset_min = clock->offset_before_min;
    } else if (utc_s >= clock->zone_until_s) {
        offset_min = clock->offset_after_min;
    }
    return utc_s + (uint32_t)((int32_t)offset_min * DMD_MINUTE_S);
}
