/* Board profiles: reading them, their faults, and printing them. */
#include "boards/uno/capacity.h"
#include "script/board.h"
#include "support/playing.h"

#include <string.h>

#define LEAST "microcontroller: rp2040\nflash: 2MB\nlanes: 2\nclock: 3\nlatch: 4\nenable: 5\n"
#define BUS "bus: {data: [11, 12, 13, 14, 15, 16, 17, 18], select: 19, read: 20, clock: 21}\n"

static const dmd_board_profile *try_board(const char *text) {
    test_write_text("mine.yaml", text);
    return dmd_board_load(test_context(), (dmd_place){0}, "mine.yaml");
}

static void every_built_in_prints_as_itself_and_says_that_it_is_untried(void) {
    dmd_board_list boards = dmd_boards_all(test_context(), NULL);
    CHECK_EQUAL(boards.count, 9);
    for (size_t i = 0; i < boards.count; i++) {
        const dmd_board_profile *board = boards.items[i];
        CU_ASSERT(strstr(board->source, "Not tried on hardware") && board->description[0]);
        dmd_buffer text = {0};
        dmd_board_print(board, &text);
        const dmd_board_profile *again = try_board(dmd_buffer_give(&text, test_context()->arena));
        REQUIRE(again);
        CU_ASSERT(memcmp(&again->wiring, &board->wiring, sizeof board->wiring) == 0);
        CU_ASSERT(again->microcontroller == board->microcontroller &&
                  again->sign_in_flash == board->sign_in_flash);
    }
    CHECK_EQUAL(dmd_warning_count(test_context()->diag), 0);
    CHECK_EQUAL(DMD_PIN_COUNT(test_board("uno")->wiring.triggers), DMD_UNO_TRIGGERS);
}

static void a_bus_prints_as_itself(void) {
    const dmd_board_profile *board = try_board(LEAST BUS);
    REQUIRE(board);
    dmd_buffer text = {0};
    dmd_board_print(board, &text);
    const char *printed = dmd_buffer_give(&text, test_context()->arena);
    CU_ASSERT(strstr(printed, "| Bus D0 to D7, CS, R/W, CLK | GP11, GP12, GP13, GP14, GP15, GP16, "
                              "GP17, GP18, GP19, GP20, GP21 |") != NULL);
    const dmd_board_profile *again = try_board(printed);
    CU_ASSERT(again && memcmp(&again->wiring, &board->wiring, sizeof board->wiring) == 0);
    test_write_text("first.yaml", LEAST BUS);
    again = try_board("base: first.yaml\nbus: none\nled: 21");
    CU_ASSERT(again && again->wiring.bus_select == DMD_NO_PIN);
}

static void a_base_gives_what_is_left_out(void) {
    test_write_text("parts/first.yaml", "base: Pico\ntitle: First\nlanes: [gp12, 011, GPIO10]\n");
    const dmd_board_profile *board =
        try_board("base: parts/first.yaml\ncard: {select: 23}\nuart: none\nkeys: {back: none}\n"
                  "inputs: none\nflash: 16 MiB\nheld_high: [0, 29]\nled_on: low\nblank: low\n");
    REQUIRE(board);
    const dmd_wiring_block *wiring = &board->wiring;
    CHECK_TEXT(board->title, "mine");
    CU_ASSERT(memcmp(wiring->lanes, "\x0C\x0B\x0A\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF", 12) == 0);
    CU_ASSERT(wiring->card_select == 23 && wiring->card_clock == 26 && wiring->sda == 20);
    CU_ASSERT(wiring->uart_tx == DMD_NO_PIN && wiring->uart_rx == DMD_NO_PIN);
    CU_ASSERT(DMD_PIN_COUNT(wiring->keys) == 3 && DMD_PIN_COUNT(wiring->triggers) == 0);
    CHECK_EQUAL(wiring->held_high, 0x20000001);
    CHECK_EQUAL(wiring->flags, DMD_WIRING_LED_ACTIVE_LOW | DMD_WIRING_BLANK_LOW);
    CHECK_EQUAL(dmd_board_sign_room(board), (16 * 1024 - 256 - 8) * 1024);
}

static void each_fault_is_one_error_at_its_line(void) {
    static const char *const faults[][2] = {
        {"base: pico\nled: 8", "2:6: error: GP8 is used twice: for 'clock' and for 'led'"},
        {"base: pico\nclock: 25", "2:8: error: GP25 is used twice: for 'clock' and for 'led'"},
        {"base: pico\nlanes: [10,\n  10]", "3:3: error: GP10 is used twice"},
        {"base: pico\nled: 10", "2:6: error: GP10 is used twice: for 'lanes' and for 'led'"},
        {"base: pico\nsound: 18", "2:8: error: GP18 is used twice: for 'keys.menu' and for 'sou"},
        {"base: pico\nsound: 2", "2:8: error: GP2 is used twice: for 'addresses'"},
        {"base: pico\nheld_low: 22", "2:11: error: GP22 is used twice: for 'card.select'"},
        {"base: limelight\nheld_high: [0, 1]", "2:16: error: GP1 is used twice: for 'held_low'"},
        {"base: pico\nled: 30", "2:6: error: the rp2040 has no pin '30'\nit has GP0 to GP29"},
        {"base: pico2\nled: D3", "2:6: error: the rp2350 has no pin 'D3'"},
        {"base: pico\nled: -1", "2:6: error: the rp2040 has no pin '-1'"},
        {"base: pico\nled: 2.5", "2:6: error: the rp2040 has no pin '2.5'"},
        {"base: pico\nled: off",
         "2:6: error: the rp2040 has no pin 'off'\nit has GP0 to GP29; give 'none'"},
        {"base: pico\nlanes: 10, 11",
         "2:8: error: the rp2040 has no pin '10, 11'\nit has GP0 to GP29; a list goes in brackets"},
        {"base: pico\nlanes: []", "2:8: error: the board needs a pin for 'lanes'"},
        {"base: pico\nflash: 16Mb", "2:8: error: '16Mb' may be megabits"},
        {"base: pico\nflash: 16 Mbit", "2:8: error: '16 Mbit' may be megabits"},
        {"base: pico\nled: [1]", "2:6: error: 'led' must be a pin"},
        {"base: pico\naddresses: [2, none, 4]", "2:16: error: 'addresses' cannot have a gap"},
        {"base: pico\naddresses: [2, 3, 4, 5, 6, 23]", "2:12: error: 'addresses' must be a list"},
        {"base: pico\nlatch: none", "2:8: error: the board needs a pin for 'latch'"},
        {"base: pico\ncard: {miso: none}", "2:14: error: the card needs a pin for 'miso'"},
        {"base: pico\ncard: 3", "2:7: error: 'card' must be"},
        {LEAST "uart: {tx: 0}", "7:7: error: the uart needs a pin for 'rx'"},
        {"base: pico\nuart: {tx: 1, rx: 0}", "2:12: error: GP1 and GP0 are not TX and RX"},
        {"base: pico\nuart: {tx: 24}", "2:12: error: GP24 and GP1 are not TX and RX"},
        {"base: pico\ni2c: {scl: 23}", "2:12: error: GP20 and GP23 are not SDA and SCL"},
        {LEAST BUS "led: 13", "7:22: error: GP13 is used twice: for 'led' and for 'bus.data'"},
        {LEAST BUS "sound: 21", "7:76: error: GP21 is used twice: for 'sound' and for 'bus.clock'"},
        {LEAST BUS "addresses: [7, 6]", "8:13: error: a board with a bus needs its 'addresses'"},
        {LEAST "bus: {data: 11, select: 19, read: 20, clock: 21}", "7:6: error: the bus's 'data'"},
        {LEAST "bus: {data: [6, 7, 8, 9, 10, 11, 13, 12], select: 19, read: 20, clock: 21}",
         "7:34: error: the bus's 'data' must be eight consecutive pins"},
        {LEAST "bus: {data: [6, 7, 8, 9, 10, 11, 12, 13], select: 19, clock: 21}",
         "7:6: error: the bus needs a pin for 'read'"},
        {"base: uno\nbus: {select: A2}",
         "2:15: error: the Uno's firmware has fixed pins, and 'bus'"},
        {"base: pico\nflash: 3MB", "2:8: error: 'flash' must be 512kB, 1MB"},
        {"base: pico\nflash: 256kB", "2:8: error: 'flash' must be"},
        {"base: pico\nflash: 32MB", "2:8: error: 'flash' must be"},
        {"base: pico\nmicrocontroller: esp32", "2:18: error: 'microcontroller' must be"},
        {"base: uno\nlatch: D7", "2:8: error: the Uno's firmware has fixed pins, and 'latch'"},
        {"base: uno\naddresses: [6, 7]", "2:12: error: the Uno's firmware has fixed pins"},
        {"base: uno\nheld_low: A2", "2:11: error: 'held_low' cannot be set for the atmega328p"},
        {"base: uno\nflash: 2MB\nmicrocontroller: rp2040", "3:18: error: the rp2040 has no pin"},
        {"base: limelight\nmicrocontroller: atmega328p", "2:18: error: the atmega328p has no pin"},
        {"lanes: 1", "1:1: error: the board profile needs the key 'microcontroller'"},
        {"microcontroller: rp2350", "1:1: error: the board profile needs the key 'flash'"},
        {"base: pico3", "1:7: error: there is no board named 'pico3'"},
        {"base: mine.yaml", "1:7: error: the bases go round in a circle"},
    };
    for (size_t i = 0; i < DMD_COUNT(faults); i++) {
        size_t before = dmd_error_count(test_context()->diag);
        CU_ASSERT_PTR_NULL(try_board(faults[i][0]));
        CU_ASSERT(test_reported(TEST_TEXT("mine.yaml:%s", faults[i][1])));
        CHECK_EQUAL(dmd_error_count(test_context()->diag) - before, 1);
    }
}

/* The function table of the RP2040 datasheet, 2.19.2: the instance on each pin for TX and RX, then
 * for SDA and SCL. */
static void only_the_pairs_of_one_uart_or_i2c_block_are_taken(void) {
    static const char *const buses[][2] = {
        {"0...1...1...0...0...1...1...0.", ".0...1...1...0...0...1...1...0"},
        {"0.1.0.1.0.1.0.1.0.1.0.1.0.1.0.", ".0.1.0.1.0.1.0.1.0.1.0.1.0.1.0"},
    };
    dmd_board_profile board = *test_board("limelight");
    memset(board.wiring.lanes, DMD_NO_PIN, DMD_WIRING_AT(flags) - DMD_WIRING_AT(lanes));
    board.wiring.held_low = 0;
    static const dmd_pin_places nowhere;
    for (size_t bus = 0; bus < DMD_COUNT(buses); bus++) {
        for (unsigned pair = 0; pair < DMD_WIRING_PINS * DMD_WIRING_PINS; pair++) {
            uint8_t first = (uint8_t)(pair / DMD_WIRING_PINS);
            uint8_t second = (uint8_t)(pair % DMD_WIRING_PINS);
            dmd_board_profile trial = board;
            uint8_t *needed[] = {trial.wiring.lanes, &trial.wiring.clock, &trial.wiring.latch,
                                 &trial.wiring.enable};
            for (size_t pin = 0, taken = 0; taken < DMD_COUNT(needed); pin++) {
                if (pin != first && pin != second) {
                    *needed[taken++] = (uint8_t)pin;
                }
            }
            *(bus == 0 ? &trial.wiring.uart_tx : &trial.wiring.sda) = first;
            *(bus == 0 ? &trial.wiring.uart_rx : &trial.wiring.scl) = second;
            CHECK_EQUAL(dmd_board_check_pins(&trial, NULL, &nowhere, NULL),
                        buses[bus][0][first] != '.' &&
                            buses[bus][0][first] == buses[bus][1][second]);
        }
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_built_in_prints_as_itself_and_says_that_it_is_untried),
        TEST_CASE(a_bus_prints_as_itself),
        TEST_CASE(a_base_gives_what_is_left_out),
        TEST_CASE(each_fault_is_one_error_at_its_line),
        TEST_CASE(only_the_pairs_of_one_uart_or_i2c_block_are_taken),
    };
    return test_run("board", cases, DMD_COUNT(cases));
}
