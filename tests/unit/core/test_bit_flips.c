/* Flips each bit of a pack in turn. The player may hold its last picture or go dark, but whatever
 * it presents is a true picture of the program that is due. */
#include "pack/set.h"
#include "support/fake_board.h"
#include "support/unit.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    FRAME_BYTES = 32,
    STEP_MS = 100,
    MAX_TICKS = 4,
    INPUT_PROGRAM = 2,
    MENU_PROGRAM = 3,
};

/* The program that is due at each step, and each program's picture at each tick. A program whose
 * pack was opened again after a fault starts afresh, so steps do not give the tick. */
static const char schedule[] = "000000000022111111113333";
static const char pictures[][MAX_TICKS][FRAME_BYTES] = {
    {"raw     ob", "packed", "packed", "value   .b"},
    {"later   e.", "later   e.", "and on"},
    {"input"},
    {"menu"},
};

typedef struct {
    fake_board board; /* first, so that a callback can find the rest */
    size_t step;
    unsigned wrong;
} show;

/* At 10:00 local time the schedule goes from program 0 to 1, unless an input chooses 2. */
static void make_pack(spec_pack *pack) {
    static const char *const names[] = {"queue"};
    static const spec_slot hour = {DMD_SOURCE_HOUR_12, .high = 12, .glyphs = "eo", .place = 8};
    static const spec_slot value = {DMD_SOURCE_VALUE, .high = 9, .glyphs = "abc", .place = 9};
    static const dmd_menu_item item = {DMD_SETTING_SPEED, 10, MENU_PROGRAM, 10, 400};
    static const dmd_rule rules[] = {
        {DMD_RULE_PROGRAM, INPUT_PROGRAM, .inputs = 1},
        {DMD_RULE_PROGRAM, 1, DMD_RULE_TIMED, .from_minute = 600, .minutes = 60},
    };
    *pack = (spec_pack){.frame_bytes = FRAME_BYTES, .fps = 10, .menu_programs = 1};
    spec_pack_field(pack, &hour, 1);
    spec_pack_field(pack, &value, 1);
    spec_pack_names(pack, DMD_TABLE_VALUES, names, DMD_COUNT(names), 1);
    spec_pack_rules(pack, rules, DMD_COUNT(rules));
    spec_pack_menu(pack, &item, 1);
    spec_pack_zone(pack, "EAST-1");
    spec_pack_frame(pack, (spec_frame){.text = "raw     ..", .raw = true, .field_mask = 3});
    spec_pack_frame(pack, (spec_frame){.text = "packed", .hold = 2});
    spec_pack_frame(pack, (spec_frame){.text = "value   ..", .first_field = 1, .field_mask = 1});
    spec_pack_end_program(pack);
    spec_pack_frame(pack, (spec_frame){.text = "later   ..", .hold = 2, .field_mask = 1});
    spec_pack_frame(pack, (spec_frame){.text = "and on", .raw = true});
    spec_pack_end_program(pack);
    spec_pack_still(pack, "input");
    spec_pack_still(pack, "menu");
    spec_pack_finish(pack);
}

static unsigned program_due(size_t step) {
    return step < strlen(schedule) ? (unsigned)(schedule[step] - '0') : 0;
}

/* A damaged menu does not open, and then the show goes on. */
static void judge(fake_board *board) {
    show *run = (show *)board;
    dmd_player_report report = dmd_player_describe(&board->player);
    unsigned due = program_due(run->step);
    bool right = report.program == due || (due == MENU_PROGRAM && report.program == 1);
    if (right) {
        uint32_t tick = report.program < INPUT_PROGRAM ? report.tick : 0;
        right = memcmp(board->shown, pictures[report.program][tick], FRAME_BYTES) == 0;
    }
    if (!right && run->wrong++ == 0) {
        printf("\nstep %zu shows \"%s\"", run->step, (const char *)board->shown);
    }
}

/* Keys and inputs take a step to settle. Returns how many frames were presented. */
static unsigned play(show *run, const spec_pack *pack, size_t cache_bytes) {
    fake_board *board = &run->board;
    *board = (fake_board){.cache_bytes = cache_bytes, .on_present = judge};
    run->step = 0;
    fake_board_set_chip(board, spec_utc("2026-05-04 08:59:59"), 0);
    fake_board_start(board, pack);
    while (++run->step < strlen(schedule)) {
        board->inputs = program_due(run->step + 1) == INPUT_PROGRAM;
        board->keys = program_due(run->step + 1) == MENU_PROGRAM ? DMD_KEY_MENU : 0;
        fake_board_skip(board, STEP_MS);
    }
    fake_board_free(board);
    return board->presents;
}

static void flip(const spec_pack *pack, size_t bit) {
    pack->file.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
}

static void check_every_bit(size_t cache_bytes) {
    spec_pack pack;
    make_pack(&pack);
    show run = {0};
    unsigned presents = play(&run, &pack, cache_bytes);
    CHECK_EQUAL(presents, 8 + 1 + 5 + 1); /* for each stretch of the schedule */
    size_t noticed = 0;
    for (size_t bit = 0; bit < pack.file.size * 8 && run.wrong == 0; bit++) {
        flip(&pack, bit);
        noticed += play(&run, &pack, cache_bytes) != presents;
        flip(&pack, bit);
        if (run.wrong > 0) {
            printf(" with bit %zu of byte %zu flipped\n", bit % 8, bit / 8);
        }
    }
    CHECK_EQUAL(run.wrong, 0);
    CU_ASSERT(noticed > pack.file.size * 8 / 2); /* so the run does read most of the pack */
    spec_pack_free(&pack);
}

static void no_flipped_bit_is_shown(void) {
    check_every_bit(0);
}

static void no_flipped_bit_is_shown_from_the_patch_cache(void) {
    check_every_bit(256);
}

static bool verifies(int descriptor, const spec_pack *pack) {
    dmd_context context;
    REQUIRE(pwrite(descriptor, pack->file.bytes, pack->file.size, 0) == (ssize_t)pack->file.size);
    REQUIRE(dmd_context_open(&context));
    const dmd_pack_file *file = dmd_pack_open(&context, DMD_PACK_NAME);
    bool good = file != NULL && dmd_pack_verify(&context, file);
    dmd_context_close(context);
    return good;
}

static void verify_finds_every_flipped_bit(void) {
    spec_pack pack;
    make_pack(&pack);
    test_write_text(DMD_PACK_NAME, "");
    int descriptor = open(DMD_PACK_NAME, O_WRONLY);
    CU_ASSERT(verifies(descriptor, &pack));
    size_t missed = 0;
    for (size_t bit = 0; bit < pack.file.size * 8; bit++) {
        flip(&pack, bit);
        missed += verifies(descriptor, &pack);
        flip(&pack, bit);
    }
    CHECK_EQUAL(missed, 0);
    close(descriptor);
    spec_pack_free(&pack);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(no_flipped_bit_is_shown),
        TEST_CASE(no_flipped_bit_is_shown_from_the_patch_cache),
        TEST_CASE(verify_finds_every_flipped_bit),
    };
    return test_run("bit flips", cases, DMD_COUNT(cases));
}
