/* The SD driver against a fake card. */
#include "core/sd.h"

#include "support/fake_card.h"
#include "support/unit.h"

#include <string.h>

enum {
    SECTORS = 16,
    READ_BYTES = 700,
};

static uint8_t image[SECTORS * DMD_SECTOR_BYTES];
static fake_card fake;
static dmd_sd card;

static void insert(fake_card_kind kind) {
    uint32_t seed = 1;
    for (size_t i = 0; i < sizeof image; i++) {
        image[i] = (uint8_t)test_random(&seed);
    }
    test_write("card.img", image, sizeof image);
    card.port = fake_card_insert(&fake, "card.img", kind);
    card.clock = (dmd_sd_clock){0};
}

static void read_nothing(void *context) {
    (void)context;
}

static void open_card(void) {
    dmd_sd_open(&card, read_nothing, NULL);
}

static void start(fake_card_kind kind) {
    insert(kind);
    open_card();
    REQUIRE(card.status == DMD_STORAGE_OK);
    fake.read_commands = 0;
}

static bool reads_right(uint32_t sector, uint16_t offset) {
    uint8_t bytes[READ_BYTES];
    dmd_sd_seek(&card, sector, offset);
    dmd_sd_read(&card, bytes, sizeof bytes);
    return card.status == DMD_STORAGE_OK &&
           memcmp(bytes, &image[sector * DMD_SECTOR_BYTES + offset], sizeof bytes) == 0;
}

static void every_kind_of_card_reads_at_any_place(void) {
    uint32_t seed = 2;
    for (fake_card_kind kind = FAKE_CARD_V1; kind <= FAKE_CARD_HIGH_CAPACITY; kind++) {
        start(kind);
        for (int i = 0; i < 200; i++) {
            uint32_t sector = test_random(&seed) % (SECTORS - 2);
            CU_ASSERT(reads_right(sector, (uint16_t)(test_random(&seed) % DMD_SECTOR_BYTES)));
        }
    }
}

static void reading_on_and_short_skips_cost_no_command(void) {
    start(FAKE_CARD_HIGH_CAPACITY);
    CU_ASSERT(reads_right(0, 0));
    CU_ASSERT(reads_right(1, READ_BYTES - DMD_SECTOR_BYTES));
    CU_ASSERT(reads_right(3, 500));
    CHECK_EQUAL(fake.read_commands, 1);
    CU_ASSERT(reads_right(12, 0));
    CHECK_EQUAL(fake.read_commands, 2);
}

static void a_card_gets_two_seconds_to_start_and_not_much_more(void) {
    insert(FAKE_CARD_V2);
    fake.now_us = 65000000; /* the 16-bit clock wraps during the wait */
    fake.start_ms = 2000;
    open_card();
    CHECK_EQUAL(card.status, DMD_STORAGE_OK);
    fake.start_ms = 2200;
    open_card();
    CHECK_EQUAL(card.status, DMD_STORAGE_NO_CARD);
}

static void an_empty_slot_is_known_within_milliseconds(void) {
    insert(FAKE_CARD_V2);
    fake.removed = true;
    uint64_t before_us = fake.now_us;
    open_card();
    CHECK_EQUAL(card.status, DMD_STORAGE_NO_CARD);
    CU_ASSERT(fake.now_us - before_us < 15000);
}

static void an_empty_slot_that_reads_low_costs_no_long_wait(void) {
    insert(FAKE_CARD_V2);
    fake.removed = true;
    fake.floats_low = true;
    uint64_t before_us = fake.now_us;
    open_card();
    CHECK_EQUAL(card.status, DMD_STORAGE_NO_CARD);
    CU_ASSERT(fake.now_us - before_us < 50000);
    fake.removed = false;
    open_card();
    CU_ASSERT(reads_right(2, 0));
}

static void a_stall_is_waited_out_but_not_for_ever(void) {
    start(FAKE_CARD_V1);
    fake.stall_ms = 250;
    CU_ASSERT(reads_right(2, 0));
    fake.stall_ms = 1000;
    CU_ASSERT(!reads_right(8, 0));
    CHECK_EQUAL(card.status, DMD_STORAGE_NO_CARD);
}

static void an_error_token_costs_only_its_sector(void) {
    start(FAKE_CARD_HIGH_CAPACITY);
    fake.bad_sector = 5;
    CU_ASSERT(!reads_right(4, 0));
    CHECK_EQUAL(card.status, DMD_STORAGE_UNREADABLE);
    CHECK_EQUAL(dmd_sd_read_number(&card, 4), 0);
    card.status = DMD_STORAGE_OK;
    CU_ASSERT(reads_right(6, 0));
    dmd_sd_seek(&card, SECTORS, 0);
    CHECK_EQUAL(card.status, DMD_STORAGE_UNREADABLE);
}

static void removal_and_a_swap_are_both_noticed(void) {
    start(FAKE_CARD_HIGH_CAPACITY);
    CU_ASSERT(reads_right(0, 0));
    fake.removed = true;
    dmd_sd_read(&card, NULL, READ_BYTES);
    CHECK_EQUAL(card.status, DMD_STORAGE_NO_CARD);
    start(FAKE_CARD_V1);
    CU_ASSERT(reads_right(7, 0));
    insert(FAKE_CARD_V2);
    dmd_sd_seek(&card, 0, 0);
    CHECK_EQUAL(card.status, DMD_STORAGE_NO_CARD);
}

static void a_card_left_in_mid_read_by_a_reset_starts_again(void) {
    start(FAKE_CARD_HIGH_CAPACITY);
    for (uint16_t offset = 0; offset < DMD_SECTOR_BYTES; offset++) {
        dmd_sd_seek(&card, 3, offset);
        open_card();
        REQUIRE(reads_right(1, 9));
    }
}

static void a_card_that_holds_its_output_low_and_ignores_resets_starts(void) {
    insert(FAKE_CARD_HIGH_CAPACITY);
    fake.low_until_reset = true;
    fake.ignored_resets = 9;
    open_card();
    CU_ASSERT(reads_right(2, 0));
}

/* Linux's driver waits as long, for cards that overrun the 8 bytes of the specification. */
static void a_response_may_come_after_15_bytes(void) {
    insert(FAKE_CARD_HIGH_CAPACITY);
    fake.late_bytes = 14;
    open_card();
    CU_ASSERT(reads_right(2, 0));
}

static void noise_at_the_start_does_not_leave_crcs_off(void) {
    insert(FAKE_CARD_HIGH_CAPACITY);
    fake.lost_crc_commands = 8;
    open_card();
    CU_ASSERT(fake.checks_crc);
}

static void a_check_reads_no_sector_and_knows_another_card(void) {
    start(FAKE_CARD_HIGH_CAPACITY);
    CU_ASSERT(reads_right(0, 0));
    uint32_t sectors = fake.sectors_sent;
    for (dmd_card_check reason = DMD_CARD_IDLE; reason <= DMD_CARD_MISREAD; reason++) {
        CU_ASSERT(dmd_sd_check(&card, reason));
    }
    CHECK_EQUAL(fake.sectors_sent, sectors);
    CU_ASSERT(reads_right(1, 200));
    for (int low = 0; low < 2; low++) {
        start(FAKE_CARD_V2);
        insert(FAKE_CARD_V2);
        fake.low_until_reset = low;
        card.clock.step = 3;
        CU_ASSERT(!dmd_sd_check(&card, DMD_CARD_IDLE));
        CHECK_EQUAL(card.clock.step, 0);
    }
}

/* The flipped bit is in a part of the sector that this reads, or that it does not. */
static void read_two_places(void *context) {
    uint8_t *bytes = context;
    dmd_sd_seek(&card, 7, 0);
    dmd_sd_read(&card, bytes, 20);
    dmd_sd_seek(&card, 2, 0);
    dmd_sd_read(&card, NULL, 4);
}

static void opening_repeats_a_garbled_sector_and_finds_a_clean_clock(void) {
    uint8_t bytes[20];
    for (uint32_t sector = 1; sector <= 2; sector++) {
        insert(FAKE_CARD_HIGH_CAPACITY);
        fake.garbled_sector = 2 * sector + 1; /* after two to test skipping; a stop cuts one off */
        dmd_sd_open(&card, read_two_places, bytes);
        CU_ASSERT(memcmp(bytes, &image[7 * DMD_SECTOR_BYTES], sizeof bytes) == 0);
        CHECK_EQUAL(fake.read_commands, sector + 4);
        CHECK_EQUAL(fake.clock_step, 0);
    }
    for (uint8_t step = 0; step <= (uint8_t)DMD_SD_CLOCK_STEPS; step++) {
        insert(FAKE_CARD_HIGH_CAPACITY);
        fake.fastest_step = step;
        dmd_sd_open(&card, read_two_places, bytes);
        CHECK_EQUAL(card.status, step < DMD_SD_CLOCK_STEPS ? DMD_STORAGE_OK : DMD_STORAGE_NO_CARD);
        CU_ASSERT(card.status != DMD_STORAGE_OK || (reads_right(3, 0) && fake.clock_step == step));
    }
}

/* Reads as the player does, and counts the reads that go wrong. */
static unsigned play(unsigned reads) {
    unsigned wrong = 0;
    for (; reads > 0; reads--) {
        if (!reads_right(0, 0)) {
            wrong++;
            REQUIRE(dmd_sd_check(&card, DMD_CARD_MISREAD));
        }
    }
    return wrong;
}

static void the_clock_steps_down_in_play_and_comes_back_when_it_can(void) {
    start(FAKE_CARD_HIGH_CAPACITY);
    fake.fastest_step = 2;
    CHECK_EQUAL(play(20), 2 * DMD_SD_MISREADS_PER_STEP);
    CHECK_EQUAL(card.clock.step, 2);
    /* Each read passes one sector: trials come after 1,024 of them, and after 4,096 more. */
    CHECK_EQUAL(play(6000), 2);
    fake.fastest_step = 0;
    CHECK_EQUAL(play(18000), 0);
    CHECK_EQUAL(fake.clock_step, 0);
}

static void after_a_burst_of_noise_the_slowest_clock_is_left_within_two_seconds(void) {
    start(FAKE_CARD_HIGH_CAPACITY);
    fake.fastest_step = DMD_SD_CLOCK_STEPS;
    CHECK_EQUAL(play(30), 30);
    CHECK_EQUAL(card.clock.step, DMD_SD_SLOWEST_STEP);
    fake.fastest_step = 0;
    for (uint64_t end_us = fake.now_us + 2000000; fake.now_us < end_us;) {
        play(1);
    }
    CU_ASSERT(card.clock.step < DMD_SD_SLOWEST_STEP);
}

static void rare_misreads_leave_the_clock_alone(void) {
    start(FAKE_CARD_HIGH_CAPACITY);
    for (int i = 0; i < 4; i++) {
        fake.garbled_sector = fake.sectors_sent + 1;
        CHECK_EQUAL(play(1100), 1);
        CHECK_EQUAL(fake.clock_step, 0);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_kind_of_card_reads_at_any_place),
        TEST_CASE(reading_on_and_short_skips_cost_no_command),
        TEST_CASE(a_card_gets_two_seconds_to_start_and_not_much_more),
        TEST_CASE(an_empty_slot_is_known_within_milliseconds),
        TEST_CASE(an_empty_slot_that_reads_low_costs_no_long_wait),
        TEST_CASE(a_stall_is_waited_out_but_not_for_ever),
        TEST_CASE(an_error_token_costs_only_its_sector),
        TEST_CASE(removal_and_a_swap_are_both_noticed),
        TEST_CASE(a_card_left_in_mid_read_by_a_reset_starts_again),
        TEST_CASE(a_card_that_holds_its_output_low_and_ignores_resets_starts),
        TEST_CASE(a_response_may_come_after_15_bytes),
        TEST_CASE(noise_at_the_start_does_not_leave_crcs_off),
        TEST_CASE(a_check_reads_no_sector_and_knows_another_card),
        TEST_CASE(opening_repeats_a_garbled_sector_and_finds_a_clean_clock),
        TEST_CASE(the_clock_steps_down_in_play_and_comes_back_when_it_can),
        TEST_CASE(after_a_burst_of_noise_the_slowest_clock_is_left_within_two_seconds),
        TEST_CASE(rare_misreads_leave_the_clock_alone),
    };
    return test_run("sd", cases, DMD_COUNT(cases));
}
