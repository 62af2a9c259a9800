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
}

static void start(fake_card_kind kind) {
    insert(kind);
    dmd_sd_start(&card);
    REQUIRE(card.status == DMD_STORAGE_OK);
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

static void a_card_gets_a_second_to_start_and_not_much_more(void) {
    insert(FAKE_CARD_V2);
    fake.now_us = 65000000; /* the 16-bit clock wraps during the wait */
    fake.start_ms = 1000;
    dmd_sd_start(&card);
    CHECK_EQUAL(card.status, DMD_STORAGE_OK);
    fake.start_ms = 1500;
    dmd_sd_start(&card);
    CHECK_EQUAL(card.status, DMD_STORAGE_NO_CARD);
}

static void an_empty_slot_is_known_within_milliseconds(void) {
    insert(FAKE_CARD_V2);
    fake.removed = true;
    uint64_t before_us = fake.now_us;
    dmd_sd_start(&card);
    CHECK_EQUAL(card.status, DMD_STORAGE_NO_CARD);
    CU_ASSERT(fake.now_us - before_us < 5000);
}

static void an_empty_slot_that_reads_low_costs_one_time_out(void) {
    insert(FAKE_CARD_V2);
    fake.removed = true;
    fake.floats_low = true;
    uint64_t before_us = fake.now_us;
    dmd_sd_start(&card);
    CHECK_EQUAL(card.status, DMD_STORAGE_NO_CARD);
    CU_ASSERT(fake.now_us - before_us < 310000);
    fake.removed = false;
    dmd_sd_start(&card);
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
        dmd_sd_start(&card);
        REQUIRE(reads_right(1, 9));
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_kind_of_card_reads_at_any_place),
        TEST_CASE(reading_on_and_short_skips_cost_no_command),
        TEST_CASE(a_card_gets_a_second_to_start_and_not_much_more),
        TEST_CASE(an_empty_slot_is_known_within_milliseconds),
        TEST_CASE(an_empty_slot_that_reads_low_costs_one_time_out),
        TEST_CASE(a_stall_is_waited_out_but_not_for_ever),
        TEST_CASE(an_error_token_costs_only_its_sector),
        TEST_CASE(removal_and_a_swap_are_both_noticed),
        TEST_CASE(a_card_left_in_mid_read_by_a_reset_starts_again),
    };
    return test_run("sd", cases, DMD_COUNT(cases));
}
