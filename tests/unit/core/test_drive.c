/* The core's small pure parts: the CRC, the drive description and the calendar. */
#include "core/calendar.h"
#include "core/crc32.h"
#include "core/drive.h"
#include "support/spec_pack.h"
#include "support/unit.h"

#include <string.h>
#include <time.h>

static void crc_agrees_with_zlib_however_the_bytes_are_split(void) {
    uint8_t bytes[4096];
    uint32_t seed = 1;
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)test_random(&seed);
    }
    CHECK_EQUAL(dmd_crc32(0, (const uint8_t *)"123456789", 9), 0xCBF43926);
    for (size_t split = 0; split <= sizeof bytes; split += 256) {
        uint32_t crc = dmd_crc32(dmd_crc32(0, bytes, split), bytes + split, sizeof bytes - split);
        CHECK_EQUAL(crc, spec_crc(bytes, sizeof bytes));
    }
}

/* Three lanes of 67 clocks: 4 bits each, and one dark field in front, make 34 bytes a row. */
static const uint8_t DRIVE[] = {1,   3, 4,    2, 8, 1, 3,    1,    67,   0,    0,  0, 34,   0,
                                0,   0, 0x20, 2, 0, 0, 0x40, 0x1F, 200,  0,    60, 0, 0x58, 2,
                                100, 0, 0,    0, 0, 0, 0,    0,    0xFF, 0x7F, 7,  0, 11,   0};

static void drive_decodes_and_encodes_to_the_same_bytes(void) {
    dmd_drive drive;
    uint8_t again[DMD_DRIVE_MAX_BYTES];
    REQUIRE(dmd_drive_decode(&drive, DRIVE, sizeof DRIVE) == DMD_STATUS_OK);
    CHECK_EQUAL(drive.clocks, 67);
    CHECK_EQUAL(drive.frame_bytes, 544);
    CHECK_EQUAL(drive.max_refresh_hz, 600);
    CHECK_EQUAL(drive.setup[0].word, 0x7FFF);
    CHECK_EQUAL(drive.setup[0].latch_clocks, 11);
    REQUIRE(dmd_drive_encode(&drive, again) == sizeof DRIVE);
    CU_ASSERT(memcmp(again, DRIVE, sizeof DRIVE) == 0);
    CHECK_EQUAL(dmd_drive_decode(&drive, DRIVE, sizeof DRIVE - 1), DMD_STATUS_DAMAGED);
}

static void drive_fields_that_disagree_are_refused(void) {
    static const uint8_t CHANGES[][3] = {
        {0, 5, DMD_STATUS_UNSUPPORTED_PANEL}, {5, 6, DMD_STATUS_UNSUPPORTED_PANEL},
        {0, 2, DMD_STATUS_DAMAGED},           {0, 3, DMD_STATUS_DAMAGED},
        {1, 0, DMD_STATUS_DAMAGED},           {1, 17, DMD_STATUS_DAMAGED},
        {2, 8, DMD_STATUS_DAMAGED},           {3, 12, DMD_STATUS_DAMAGED},
        {4, 0, DMD_STATUS_DAMAGED},           {7, 9, DMD_STATUS_DAMAGED},
        {8, 69, DMD_STATUS_DAMAGED},          {11, 0x40, DMD_STATUS_DAMAGED},
        {12, 33, DMD_STATUS_DAMAGED},         {19, 1, DMD_STATUS_DAMAGED},
        {22, 59, DMD_STATUS_DAMAGED},         {24, 0, DMD_STATUS_DAMAGED},
        {41, 1, DMD_STATUS_DAMAGED},
    };
    for (size_t i = 0; i < DMD_COUNT(CHANGES); i++) {
        uint8_t bytes[2 * DMD_DRIVE_MAX_BYTES] = {0};
        dmd_drive drive;
        memcpy(bytes, DRIVE, sizeof DRIVE);
        bytes[CHANGES[i][0]] = CHANGES[i][1];
        CHECK_EQUAL(dmd_drive_decode(&drive, bytes, sizeof bytes), CHANGES[i][2]);
    }
}

/* From docs/format.md: one chip on six lanes, 2 addresses and 3 planes, with a row pulse. */
static size_t make_spwm_drive(uint8_t *bytes) {
    static const uint8_t start[] = {4, 6,  6, 3, 2, 0,  1, 0, 16, 0,    0,
                                    0, 12, 0, 0, 0, 72, 0, 0, 0,  0x80, 0x3E};
    static const uint8_t protocol[] = {3, 15, 0, 0, 3, 0, 0, 2, 1, 1, 12, 0, 112, 0, 16, 0};
    static const uint8_t commands[] = {3, 1, 0, 0, 0, 0, 0, 0, 0x85, 0, 1, 2, 3, 2, 5, 2};
    memcpy(bytes, start, sizeof start);
    bytes[32] = 4;
    memcpy(bytes + 84, protocol, sizeof protocol);
    memcpy(bytes + 110, commands, sizeof commands);
    return 110 + sizeof commands;
}

static void an_spwm_drive_is_read_whole_and_checked(void) {
    static const uint8_t DAMAGE[][2] = {
        {1, 13}, {2, 8},    {3, 15},  {8, 20},   {32, 0},     {32, 33}, {84, 1},
        {85, 1}, {85, 16},  {89, 33}, {91, 0},   {91, 73},    {93, 2},  {94, 33},
        {98, 1}, {109, 17}, {110, 0}, {110, 17}, {118, 0x80},
    };
    uint8_t bytes[2 * DMD_DRIVE_MAX_BYTES] = {0};
    uint8_t again[DMD_DRIVE_MAX_BYTES];
    size_t size = make_spwm_drive(bytes);
    dmd_drive drive;
    REQUIRE(dmd_drive_decode(&drive, bytes, size) == DMD_STATUS_OK);
    CHECK_EQUAL(drive.spwm.row_clocks, 112);
    CHECK_EQUAL(drive.spwm.commands[1].words[2], 0x0205);
    REQUIRE(dmd_drive_encode(&drive, again) == size);
    CU_ASSERT(memcmp(again, bytes, size) == 0);
    CHECK_EQUAL(dmd_drive_decode(&drive, bytes, size - 1), DMD_STATUS_DAMAGED);
    for (size_t i = 0; i < DMD_COUNT(DAMAGE); i++) {
        memcpy(again, bytes, sizeof again);
        again[DAMAGE[i][0]] = DAMAGE[i][1];
        CHECK_EQUAL(dmd_drive_decode(&drive, again, sizeof again), DMD_STATUS_DAMAGED);
    }
}

static void calendar_agrees_with_libc_on_every_day_until_2106(void) {
    for (time_t seconds = 0; seconds <= UINT32_MAX; seconds += 86400 - 17) {
        struct tm want;
        dmd_civil civil;
        REQUIRE(gmtime_r(&seconds, &want));
        dmd_civil_from_seconds(&civil, (uint32_t)seconds);
        REQUIRE(civil.years + 70 == want.tm_year && civil.month == want.tm_mon + 1 &&
                civil.day == want.tm_mday && civil.day_of_year == want.tm_yday + 1);
        REQUIRE(civil.hour == want.tm_hour && civil.minute == want.tm_min &&
                civil.second == want.tm_sec && (civil.weekday + 1) % 7 == want.tm_wday);
        REQUIRE(dmd_civil_to_seconds(&civil) == seconds);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(crc_agrees_with_zlib_however_the_bytes_are_split),
        TEST_CASE(drive_decodes_and_encodes_to_the_same_bytes),
        TEST_CASE(drive_fields_that_disagree_are_refused),
        TEST_CASE(an_spwm_drive_is_read_whole_and_checked),
        TEST_CASE(calendar_agrees_with_libc_on_every_day_until_2106),
    };
    return test_run("core.drive", cases, DMD_COUNT(cases));
}
