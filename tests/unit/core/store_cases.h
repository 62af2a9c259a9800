/* The cases for kept items and the store under them, which test_store_eeprom.c and
 * test_store_flash.c each run on their own build of the core and their own model of its memory. */
#include "core/internal.h"
#include "support/unit.h"

#include <stdio.h>

enum {
    STORE_BYTES = DMD_STORE_CELLS * DMD_STORE_CELL_BYTES,
    ERASED = 0xFF,
    TEXT_BYTES = DMD_MAX_KEPT_BYTES,
    MINUTE_MS = 60000,
    TEN_YEARS_MINUTES = 5259600,
    ENDURANCE = 100000, /* by the datasheets of the ATmega328P and the W25Q16JV */
    MAX_POLLS = 100000,
};

typedef struct {
    uint8_t bytes[STORE_BYTES];
    uint32_t wear[STORE_BYTES];
    unsigned records;
    bool dead; /* it takes no writes */
    uint32_t seed;
} memory;

typedef struct {
    memory *memory;
    dmd_definitions definitions; /* of a small build */
    uint8_t texts[DMD_MAX_KEPT_TEXTS + 1][TEXT_BYTES];
    dmd_player player;
} board;

/* The including file has these. A step is cut short in one of TEARS ways, or with WHOLE not at all.
 */
enum {
    WHOLE = -1,
    TEARS = 4
};
static bool write_step_to(memory *chip, uint16_t address, const uint8_t *bytes, size_t count,
                          uint8_t step, int tear);

/* If set, it comes before each step, and gives the way in which that is cut short. */
static int (*before_step)(board *self, uint16_t address, const uint8_t *bytes, size_t count,
                          uint8_t step);

static bool is_ready(void *context) {
    (void)context;
    return true;
}

static void read_store(void *context, uint16_t address, uint8_t *bytes, size_t count) {
    if (address + count > STORE_BYTES) {
        test_stop("a read is inside the store", __FILE__, __LINE__);
    }
    memcpy(bytes, ((board *)context)->memory->bytes + address, count);
}

static bool write_store(void *context, uint16_t address, const uint8_t *bytes, size_t count,
                        uint8_t step) {
    board *self = context;
    int tear = before_step ? before_step(self, address, bytes, count, step) : WHOLE;
    bool done =
        self->memory->dead || write_step_to(self->memory, address, bytes, count, step, tear);
    self->memory->records += done;
    return done;
}

#if DMD_SMALL
static void load_definitions(void *context, uint8_t offset, uint8_t *bytes, uint8_t count) {
    memcpy(bytes, (uint8_t *)&((board *)context)->definitions + offset, count);
}
#endif

static const dmd_board CALLS = {
    .store_is_ready = is_ready,
    .store_read = read_store,
    .store_write = write_store,
#if DMD_SMALL
    .load_definitions = load_definitions,
#endif
};

static memory *new_memory(void) {
    memory *chip = dmd_arena_alloc(test_context()->arena, 1, sizeof *chip);
    REQUIRE(chip);
    memset(chip->bytes, ERASED, sizeof chip->bytes);
    chip->seed = 1;
    before_step = NULL;
    return chip;
}

/* With a sign that keeps all that it can, under names from `first_name` on. Each starts as 0. */
static void power_up_with(board *self, memory *chip, uint32_t first_name, uint8_t decimals) {
    memset(self, 0, sizeof *self);
    self->memory = chip;
    self->player.board = &CALLS;
    self->player.context = self;
    for (uint32_t item = 0; item < DMD_MAX_VALUES; item++) {
        dmd_put_u32(self->definitions.kept[item].name_crc, first_name + item);
        self->definitions.kept[item].digits = (uint8_t)(decimals + 1);
    }
    dmd_store_open(&self->player);
#if !DMD_SMALL
    self->player.definitions = self->definitions;
    for (uint8_t text = 0; text < (uint8_t)DMD_MAX_KEPT_TEXTS; text++) {
        dmd_kept_attach(&self->player, (uint8_t)(DMD_KEPT_FIRST_TEXT + text), first_name + text,
                        self->texts[text], TEXT_BYTES);
    }
#endif
    dmd_kept_restore(&self->player);
}

static void power_up(board *self, memory *chip) {
    power_up_with(self, chip, 1, 0);
}

/* A text is its number over and over. */
static void set(board *self, int item, int32_t number) {
    if (item < DMD_KEPT_FIRST_TEXT) {
        self->player.fields.variables[DMD_VARIABLE_FIRST_VALUE + item] = number;
    }
    for (size_t at = 0; item >= DMD_KEPT_FIRST_TEXT && at < TEXT_BYTES; at += sizeof number) {
        memcpy(self->texts[item - DMD_KEPT_FIRST_TEXT] + at, &number, sizeof number);
    }
    dmd_kept_changed(&self->player, (uint8_t)item);
}

/* DMD_UNKNOWN for a text that is a mixture. */
static int32_t get(const board *self, int item) {
    if (item < DMD_KEPT_FIRST_TEXT) {
        return self->player.fields.variables[DMD_VARIABLE_FIRST_VALUE + item];
    }
    const uint8_t *text = self->texts[item - DMD_KEPT_FIRST_TEXT];
    bool whole = memcmp(text, text + sizeof(int32_t), TEXT_BYTES - sizeof(int32_t)) == 0;
    return whole ? (int32_t)dmd_get_u32(text) : DMD_UNKNOWN;
}

/* Lets time pass, and then polls until the player has nothing that it may do. */
static void run(board *self, uint16_t ms) {
    uint16_t *left_ms = &self->player.timers[DMD_TIMER_SAVE_PERIOD];
    *left_ms = *left_ms > ms ? (uint16_t)(*left_ms - ms) : 0;
    dmd_kept_state before;
    int polls = 0;
    do {
        memcpy(&before, &self->player.kept, sizeof before);
        dmd_kept_update(&self->player);
        if (polls++ == MAX_POLLS) {
            test_stop("the player comes to rest", __FILE__, __LINE__);
        }
    } while (before.unsaved != self->player.kept.unsaved || self->player.kept.steps != 0 ||
             before.next != self->player.kept.next || before.checked != self->player.kept.checked);
}

static int32_t after_a_cut(memory *chip, int item) {
    static board later;
    power_up(&later, chip);
    return get(&later, item);
}

/* What each item may be after a cut: the two are the same but for one that is being saved. */
static int32_t old_numbers[DMD_KEPT_ITEMS], new_numbers[DMD_KEPT_ITEMS];
static unsigned cuts, wrong_numbers;

static void save(board *self, int item, int32_t number) {
    new_numbers[item] = number;
    set(self, item, number);
    run(self, MINUTE_MS);
    old_numbers[item] = number;
}

static void start_with_all_saved(board *self, memory *chip) {
    power_up(self, chip);
    for (int item = 0; item < DMD_KEPT_ITEMS; item++) {
        save(self, item, -1 - item);
    }
    cuts = wrong_numbers = 0;
}

static void check_old_or_new(const board *self) {
    for (int item = 0; item < DMD_KEPT_ITEMS; item++) {
        int32_t number = get(self, item);
        wrong_numbers += number != old_numbers[item] && number != new_numbers[item];
    }
}

/* Cuts the step short in every way, each on a copy. That must then take a further save too. */
static int cut_copies(board *self, uint16_t address, const uint8_t *bytes, size_t count,
                      uint8_t step) {
    static memory copy;
    static board later;
    before_step = NULL;
    for (int tear = 0; tear < TEARS; tear++, cuts++) {
        memcpy(copy.bytes, self->memory->bytes, sizeof copy.bytes);
        copy.seed = cuts + 1;
        write_step_to(&copy, address, bytes, count, step, tear);
        power_up(&later, &copy);
        check_old_or_new(&later);
        int32_t was[] = {old_numbers[0], new_numbers[0]};
        save(&later, 0, INT32_MAX);
        power_up(&later, &copy);
        check_old_or_new(&later);
        old_numbers[0] = was[0];
        new_numbers[0] = was[1];
    }
    before_step = cut_copies;
    return WHOLE;
}

static void a_cut_at_any_step_leaves_every_item_old_or_new(void) {
    static board self;
    memory *chip = new_memory();
    start_with_all_saved(&self, chip);
    before_step = cut_copies;
    /* Once round the ring and more, so that the items at rest are renewed. */
    for (int32_t number = 1; chip->records < DMD_STORE_CELLS * 3 / 2; number++) {
        save(&self, number % 2 ? 0 : DMD_KEPT_ITEMS - 1, number * 0x010101);
    }
    printf("%u cuts ", cuts);
    CU_ASSERT(cuts > DMD_STORE_CELLS * TEARS);
    CHECK_EQUAL(wrong_numbers, 0);
}

static int cut_now_and_then(board *self, uint16_t address, const uint8_t *bytes, size_t count,
                            uint8_t step) {
    memory *chip = self->memory;
    if (!chip->dead && test_random(&chip->seed) % (DMD_SMALL ? 40 : 4) == 0) {
        write_step_to(chip, address, bytes, count, step, (int)(cuts++ % TEARS));
        chip->dead = true;
    }
    return WHOLE;
}

static void cuts_that_follow_one_another_lose_nothing_either(void) {
    static board self;
    memory *chip = new_memory();
    start_with_all_saved(&self, chip);
    before_step = cut_now_and_then;
    for (int32_t number = 1; cuts < 1000; number++) {
        int item = number % 3;
        new_numbers[item] = number;
        set(&self, item, number);
        run(&self, MINUTE_MS);
        old_numbers[item] = chip->dead ? old_numbers[item] : number;
        chip->dead = false;
        power_up(&self, chip);
        check_old_or_new(&self);
        old_numbers[item] = new_numbers[item] = get(&self, item);
    }
    CHECK_EQUAL(wrong_numbers, 0);
}

static void check_lasts_ten_years(const memory *chip, uint32_t minutes) {
    uint64_t most = 0;
    for (size_t at = 0; at < STORE_BYTES; at++) {
        most = chip->wear[at] > most ? chip->wear[at] : most;
    }
    REQUIRE(most > 0);
    printf("%.1f years ", 10.0 * ENDURANCE * minutes / (double)most / TEN_YEARS_MINUTES);
    CU_ASSERT(most * TEN_YEARS_MINUTES <= (uint64_t)ENDURANCE * minutes);
}

static void a_change_every_minute_lasts_ten_years_beside_items_at_rest(void) {
    enum {
        MINUTES = 20000
    };
    static board self;
    memory *chip = new_memory();
    start_with_all_saved(&self, chip);
    for (int32_t minute = 1; minute <= MINUTES; minute++) {
        save(&self, 0, minute);
        wrong_numbers += minute % 997 == 0 && after_a_cut(chip, 0) != minute;
    }
    power_up(&self, chip);
    check_old_or_new(&self);
    CHECK_EQUAL(wrong_numbers, 0);
    check_lasts_ten_years(chip, MINUTES);
}

static void so_does_a_change_every_five_seconds_and_its_last_is_saved(void) {
    enum {
        MINUTES = 10000,
        CHANGES = MINUTES * 12
    };
    static board self;
    memory *chip = new_memory();
    start_with_all_saved(&self, chip);
    for (int32_t change = 1; change <= CHANGES; change++) {
        set(&self, 0, change);
        run(&self, 5000);
    }
    check_lasts_ten_years(chip, MINUTES);
    run(&self, MINUTE_MS);
    CHECK_EQUAL(after_a_cut(chip, 0), CHANGES);
}

static void change_until_held_back(board *self) {
    for (int32_t change = 1; change <= 1000; change++) {
        set(self, 0, change);
        run(self, 1);
    }
    REQUIRE(after_a_cut(self->memory, 0) < 100);
}

static void an_item_that_keeps_changing_does_not_keep_another_waiting(void) {
    static board self;
    power_up(&self, new_memory());
    change_until_held_back(&self);
    set(&self, 5, 55);
    for (int32_t minute = 0; minute < 2; minute++) {
        set(&self, 0, minute);
        run(&self, MINUTE_MS);
    }
    CHECK_EQUAL(after_a_cut(self.memory, 5), 55);
}

static void closing_a_sign_saves_all_that_is_held_back(void) {
    static board self;
    power_up(&self, new_memory());
    change_until_held_back(&self);
    for (int item = 0; item < DMD_KEPT_ITEMS; item++) {
        set(&self, item, old_numbers[item] = new_numbers[item] = 7000 + item);
    }
    dmd_kept_close(&self.player);
    power_up(&self, self.memory);
    wrong_numbers = 0;
    check_old_or_new(&self);
    CHECK_EQUAL(wrong_numbers, 0);
}

static void a_number_that_is_stored_already_is_not_written(void) {
    static board self;
    power_up(&self, new_memory());
    save(&self, 3, 42);
    save(&self, 3, 42);
    CHECK_EQUAL(self.memory->records, 1);
}

static void a_save_to_worn_out_memory_ends_and_says_so(void) {
    static board self;
    start_with_all_saved(&self, new_memory());
    self.memory->dead = true;
    set(&self, 0, 1);
    CHECK_EQUAL(dmd_kept_flush(&self.player), DMD_RESULT_PENDING);
    run(&self, 0);
    CHECK_EQUAL(dmd_kept_flush(&self.player), DMD_RESULT_NOT_SAVED);
}

static void a_value_follows_a_change_of_its_decimals(void) {
    static const struct {
        int32_t saved;
        uint8_t decimals, new_decimals;
        int32_t expected;
    } changes[] = {
        {179, 2, 3, 1790}, {1799, 3, 2, 180},      {1449, 3, 1, 14},
        {-25, 1, 0, -3},   {-7, 0, 8, -700000000}, {99, 0, 8, DMD_UNKNOWN},
    };
    static board self;
    for (size_t i = 0; i < DMD_COUNT(changes); i++) {
        power_up_with(&self, new_memory(), 1, changes[i].decimals);
        save(&self, 0, changes[i].saved);
        power_up_with(&self, self.memory, 1, changes[i].new_decimals);
        CHECK_EQUAL(get(&self, 0), changes[i].expected);
    }
}

static void another_sign_sees_none_of_them_and_in_time_takes_their_room(void) {
    static board self;
    memory *chip = new_memory();
    power_up(&self, chip);
    save(&self, 0, 1);
    save(&self, 0, 2);
    for (int32_t number = 1; number <= DMD_STORE_CELLS; number++) {
        power_up_with(&self, chip, 100, 0);
        CHECK_EQUAL(get(&self, 0), number - 1);
        save(&self, 0, number);
        /* Never the one before its last. */
        CHECK_EQUAL(after_a_cut(chip, 0), number < DMD_STORE_MAX_AGE ? 2 : 0);
    }
}

static const test_case cases[] = {
    TEST_CASE(a_cut_at_any_step_leaves_every_item_old_or_new),
    TEST_CASE(cuts_that_follow_one_another_lose_nothing_either),
    TEST_CASE(a_change_every_minute_lasts_ten_years_beside_items_at_rest),
    TEST_CASE(so_does_a_change_every_five_seconds_and_its_last_is_saved),
    TEST_CASE(an_item_that_keeps_changing_does_not_keep_another_waiting),
    TEST_CASE(closing_a_sign_saves_all_that_is_held_back),
    TEST_CASE(a_number_that_is_stored_already_is_not_written),
    TEST_CASE(a_save_to_worn_out_memory_ends_and_says_so),
    TEST_CASE(a_value_follows_a_change_of_its_decimals),
    TEST_CASE(another_sign_sees_none_of_them_and_in_time_takes_their_room),
};
