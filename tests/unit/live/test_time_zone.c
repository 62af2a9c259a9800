/* Compiled time zones against the C library's localtime_r. */
#include "live/time_zone.h"

#include "base/file.h"
#include "core/calendar.h"
#include "support/playing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ZONES "/usr/share/zoneinfo/"
/* Monrovia kept an offset with seconds in it until January 1972. */
#define FIRST_S 94694400U
/* A prime number of seconds, about 50 days. */
#define STRIDE_S 4320007U

static long library_offset_min(int64_t utc_s) {
    struct tm parts;
    REQUIRE(localtime_r(&(time_t){utc_s}, &parts));
    return parts.tm_gmtoff / 60;
}

/* On both sides of each change that the table has, and all through the time between. */
static bool agrees(const char *name, const char *library_name, int64_t first_s) {
    dmd_time_zone time_zone;
    REQUIRE(dmd_time_zone_load(test_context(), name, (dmd_place){0}, &time_zone));
    setenv("TZ", library_name, 1);
    tzset();
    for (size_t i = 0; i < time_zone.count; i++) {
        int64_t from_s =
            time_zone.items[i].from_utc > first_s ? time_zone.items[i].from_utc : first_s;
        int64_t last_s =
            i + 1 < time_zone.count ? time_zone.items[i + 1].from_utc - 1 : DMD_LAST_CHIP_TIME_S;
        for (int64_t at = from_s; from_s <= last_s && at < last_s + STRIDE_S; at += STRIDE_S) {
            if (library_offset_min(at < last_s ? at : last_s) != time_zone.items[i].offset_min) {
                printf("\n%s differs near %lld\n", library_name, (long long)at);
                return false;
            }
        }
    }
    return time_zone.count > 0 && time_zone.items[0].from_utc == 0;
}

static void every_time_zone_agrees_with_the_c_library_through_2099(void) {
    dmd_bytes table;
    REQUIRE(dmd_file_read(test_context(), test_context()->arena, (dmd_place){0}, ZONES "zone.tab",
                          1 << 20, &table));
    size_t count = 0;
    for (const char *line = (const char *)table.bytes; *line; line += strcspn(line, "\n") + 1) {
        char name[64];
        if (*line != '#' && sscanf(line, "%*s %*s %63s", name) == 1) {
            CU_ASSERT(agrees(name, name, FIRST_S));
            count++;
        }
    }
    CU_ASSERT(count > 300);
}

/* A file with no transitions, one type at +02:00, and `rule` as its footer; or of version 1. */
static void write_tzif(const char *path, const char *rule) {
    uint8_t block[44 + 6 + 4] = {'T',      'Z',      'i',         'f',         rule ? '4' : 0,
                                 [39] = 1, [43] = 4, [46] = 0x1C, [47] = 0x20, [50] = 'E',
                                 'E',      'T'};
    dmd_buffer file = {0};
    dmd_buffer_append(&file, block, sizeof block);
    if (rule) {
        dmd_buffer_append(&file, block, sizeof block);
        dmd_buffer_printf(&file, "\n%s\n", rule);
    }
    test_write(path, file.bytes, file.size);
    dmd_buffer_free(&file);
}

static void each_form_of_footer_is_followed_from_tzdir(void) {
    static const char *const rules[] = {
        "CET-1CEST,M3.5.0,M10.5.0/3", "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0",
        "IST-1GMT0,M10.5.0,M3.5.0/1", "<-02>2<-01>,M3.5.0/-1,M10.5.0/0",
        "IST-2IDT,M3.4.4/26,M10.5.0", "AAA3BBB,J60/1:30,J300",
        "AAA+3BBB,59,299/4",          "<+0545>-5:45",
    };
    setenv("TZDIR", "zones", 1);
    for (size_t i = 0; i < DMD_COUNT(rules); i++) {
        write_tzif("zones/Test/Rule", rules[i]);
        CU_ASSERT(agrees("Test/Rule", rules[i], DMD_DAY_S));
    }
    write_tzif("zones/Old", NULL);
    CU_ASSERT(agrees("Old", "EET-2", 0));
    write_tzif("zones/Summer", "EST5EDT,0/0,J365/25");
    CU_ASSERT(agrees("Summer", "EDT4", DMD_DAY_S));
    unsetenv("TZDIR");
}

static bool loads(const char *name) {
    return dmd_time_zone_load(test_context(), name, (dmd_place){0}, &(dmd_time_zone){0});
}

static void a_wrong_name_gets_a_suggestion_and_letter_case_does_not_matter(void) {
    CU_ASSERT(agrees("america/new york", "America/New_York", FIRST_S));
    CU_ASSERT_FALSE(loads("Europe/Berln"));
    CU_ASSERT(test_reported("did you mean 'Europe/Berlin'"));
    CU_ASSERT_FALSE(loads("tokyo"));
    CU_ASSERT(test_reported("did you mean 'Asia/Tokyo'"));
    CU_ASSERT_FALSE(loads("Europe") || loads("") || loads("localtime"));
}

static void a_name_cannot_lead_out_of_the_folder(void) {
    write_tzif("zones/Inside", NULL);
    write_tzif("Outside", NULL);
    setenv("TZDIR", "zones", 1);
    CU_ASSERT(loads("Inside") && loads("utc"));
    CU_ASSERT_FALSE(loads("../Outside") || loads("Inside/../../Outside") || loads("/Inside"));
    CU_ASSERT(test_reported("unknown time zone '../Outside'"));
    unsetenv("TZDIR");
}

static void a_file_cut_anywhere_is_refused(void) {
    dmd_bytes whole;
    write_tzif("zones/Whole", "CET-1CEST,M3.5.0,M10.5.0/3");
    REQUIRE(dmd_file_read(test_context(), test_context()->arena, (dmd_place){0}, "zones/Whole", 999,
                          &whole));
    setenv("TZDIR", "zones", 1);
    for (size_t size = 0; size < whole.size; size++) {
        test_write("zones/Cut", whole.bytes, size);
        CU_ASSERT_FALSE(loads("Cut"));
    }
    unsetenv("TZDIR");
}

static void a_repeated_local_time_is_the_first_and_a_skipped_one_runs_on(void) {
    dmd_time_zone time_zone;
    REQUIRE(dmd_time_zone_load(test_context(), "Europe/Berlin", (dmd_place){0}, &time_zone));
    static const char *const pairs[][2] = {{"2026-10-25T02:30:00Z", "2026-10-25T00:30:00Z"},
                                           {"2026-10-25T03:00:00Z", "2026-10-25T02:00:00Z"},
                                           {"2026-03-29T02:30:00Z", "2026-03-29T01:30:00Z"},
                                           {"2026-03-29T03:00:00Z", "2026-03-29T01:00:00Z"}};
    for (size_t i = 0; i < DMD_COUNT(pairs); i++) {
        CHECK_EQUAL(dmd_time_zone_to_utc(&time_zone, test_utc(pairs[i][0])), test_utc(pairs[i][1]));
    }
}

static void an_old_name_works_where_only_the_current_ones_are_installed(void) {
    write_tzif("zones/America/New", "EST5");
    write_tzif("Outside", NULL);
    setenv("TZDIR", "zones", 1);
    CU_ASSERT(!loads("US/Old") && test_reported("tzdata-legacy has old ones"));
    CU_ASSERT(!loads("America/Now") &&
              test_reported("'America/New'? Old names may need the tzdata-legacy"));
    test_write_text("zones/tzdata.zi",
                    "# version\nL Etc/None US/Older\nL America/New US/Old\nL ../Outside Out\n");
    dmd_time_zone old;
    REQUIRE(dmd_time_zone_load(test_context(), "us/old", (dmd_place){0}, &old));
    CHECK_EQUAL(old.items[old.count - 1].offset_min, -300);
    CU_ASSERT_FALSE(loads("US/Ol") || loads("Out"));
    unsetenv("TZDIR");
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_time_zone_agrees_with_the_c_library_through_2099),
        TEST_CASE(each_form_of_footer_is_followed_from_tzdir),
        TEST_CASE(a_wrong_name_gets_a_suggestion_and_letter_case_does_not_matter),
        TEST_CASE(a_name_cannot_lead_out_of_the_folder),
        TEST_CASE(a_file_cut_anywhere_is_refused),
        TEST_CASE(a_repeated_local_time_is_the_first_and_a_skipped_one_runs_on),
        TEST_CASE(an_old_name_works_where_only_the_current_ones_are_installed),
    };
    unsetenv("TZDIR");
    return test_run("time zones", cases, DMD_COUNT(cases));
}
