/* Seeded random maps, and people who make mistakes. Its argument is how many maps to try. */
#include "probe/session.h"
#include "support/workbench.h"

#include <stdio.h>
#include <stdlib.h>

#define MAX_ANSWERS 40U
#define MAX_DIGITS 20

static uint32_t map_count = 16;

typedef struct {
    char axis;
    uint32_t step, radix;
} digit;

typedef struct {
    digit digits[MAX_DIGITS];
    size_t count;
} digit_list;

/* Cuts an axis into prime digits, in a random order of radices. */
static void split(char axis, uint32_t size, uint32_t *random, digit_list *out) {
    static const uint32_t primes[] = {2, 3, 5, 13};
    for (uint32_t step = 1; step < size;) {
        uint32_t radix = primes[test_random(random) % DMD_COUNT(primes)];
        if (size / step % radix == 0) {
            out->digits[out->count++] = (digit){axis, step, radix};
            step *= radix;
        }
    }
}

/* Takes digits from `left` until their radices make `range`. A digit is flipped only by one that
 * has already been taken, which keeps the map one-to-one. */
static void print_number(const char *key, uint32_t range, digit_list *left, digit_list *taken,
                         uint32_t *random, dmd_buffer *out) {
    dmd_buffer_printf(out, "  %s:%s", key, range == 1 ? " y1:1" : "");
    while (range > 1) {
        REQUIRE(left->count > 0);
        digit *pick = &left->digits[test_random(random) % left->count];
        if (range % pick->radix != 0) {
            continue;
        }
        dmd_buffer_printf(out, " %s%c%u:%u", test_random(random) % 3 == 0 ? "-" : "", pick->axis,
                          pick->step, pick->radix);
        digit flip = taken->digits[test_random(random) % MAX_DIGITS];
        if (flip.radix == 2) {
            dmd_buffer_printf(out, "^%c%u", flip.axis, flip.step);
        }
        range /= pick->radix;
        taken->digits[taken->count++] = *pick;
        *pick = left->digits[--left->count];
    }
    dmd_buffer_printf(out, "\n");
}

static const test_workbench *random_bench(uint32_t *random) {
    static const struct {
        uint32_t width, height, addresses;
    } sizes[] = {{32, 16, 4},  {32, 16, 2},  {40, 20, 5}, {48, 24, 6},  {64, 32, 8},
                 {80, 40, 10}, {52, 26, 13}, {16, 16, 8}, {60, 30, 15}, {64, 64, 32}};
    static const char *const orders[] = {"R, G, B", "R, B, G", "G, R, B",
                                         "G, B, R", "B, R, G", "B, G, R"};
    size_t size = test_random(random) % DMD_COUNT(sizes);
    bool rgb = test_random(random) % 4 != 0;
    uint32_t sets = rgb && test_random(random) % 4 != 0 ? 2 : 1;
    digit_list left = {0};
    digit_list taken = {0};
    split('x', sizes[size].width, random, &left);
    split('y', sizes[size].height, random, &left);
    split('c', rgb ? 3 : 1, random, &left);
    dmd_buffer text = {0};
    dmd_buffer_printf(&text, "base: %s\nsize: %ux%u\ncolors: [%s]\nlit: %u\nmap:\n",
                      rgb ? "hub75-64x32" : "p10", sizes[size].width, sizes[size].height,
                      rgb ? orders[test_random(random) % DMD_COUNT(orders)] : "R",
                      test_random(random) % 2);
    uint32_t addresses = sizes[size].addresses;
    print_number("lane", rgb ? 3 * sets : 1, &left, &taken, random, &text);
    print_number("addr", addresses, &left, &taken, random, &text);
    print_number("clock", sizes[size].width * sizes[size].height / addresses / sets, &left, &taken,
                 random, &text);
    dmd_buffer_printf(&text, "  addr_offset: %u\n", test_random(random) % 8 == 0 ? 1U : 0U);
    return test_workbench_new(dmd_buffer_give(&text, test_context()->arena),
                              rgb ? "hub75" : "hub12", (dmd_probe_label){0});
}

/* Returns how many answers it took. */
static size_t recover(const test_workbench *bench, const test_slip *slips) {
    dmd_interview interview;
    bool found = test_workbench_run(bench, slips, &interview) == DMD_TURN_DONE &&
                 test_workbench_matches(bench, &interview);
    if (!found) {
        printf("after %zu answers, not found:\n%s", interview.answer_count,
               bench->truth->profile->place.source->text);
    }
    CU_ASSERT(found);
    return interview.answer_count;
}

/* The truth about another step is the most believable thing to say wrongly. */
static void recovers_random_maps_with_and_without_a_wrong_answer(void) {
    size_t most[2] = {0};
    for (uint32_t seed = 1; seed <= map_count; seed++) {
        uint32_t random = dmd_hash32(seed);
        const test_workbench *bench = random_bench(&random);
        size_t counts[2] = {recover(bench, NULL)};
        size_t at = test_random(&random) % counts[0];
        const test_slip slip[] = {{at, test_workbench_look(bench, at + 2)}, {0}};
        counts[1] = recover(bench, slip);
        for (size_t i = 0; i < 2; i++) {
            most[i] = counts[i] > most[i] ? counts[i] : most[i];
        }
    }
    printf("%u maps: at most %zu answers, and %zu with a slip\n", map_count, most[0], most[1]);
    CU_ASSERT(most[0] <= MAX_ANSWERS && most[1] <= MAX_ANSWERS);
}

static void slip_everywhere(const char *panel, const char *connector) {
    const test_workbench *bench = test_workbench_new(panel, connector, (dmd_probe_label){0});
    size_t honest = recover(bench, NULL);
    for (size_t at = 0; at < honest; at++) {
        char *rest = NULL;
        long column = strtol(test_workbench_look(bench, at), &rest, 10);
        char miscount[TEST_SIGHT_BYTES];
        snprintf(miscount, sizeof miscount, "%ld%s", ((column - 1) ^ 1) + 1, rest);
        const char *const wrong[] = {"none", "some", "all", "3 3 blue", miscount, "pardon?"};
        for (size_t i = 0; i < DMD_COUNT(wrong); i++) {
            CU_ASSERT(recover(bench, (const test_slip[]){{at, wrong[i]}, {0}}) <= MAX_ANSWERS);
        }
    }
}

static void any_one_answer_may_be_wrong_or_unreadable(void) {
    slip_everywhere("p10", "hub12");
    slip_everywhere("hub75-outdoor-p10-1r1g1b-2", "hub75");
}

static void three_wrong_answers_are_found_too(void) {
    const test_workbench *bench = test_workbench_new("p10", "hub12", (dmd_probe_label){0});
    const test_slip slips[] = {{4, "1 1"}, {9, "7 7"}, {12, "30 2"}, {0}};
    CU_ASSERT(recover(bench, slips) <= MAX_ANSWERS);
}

static void a_dead_led_costs_only_its_step(void) {
    const test_workbench *bench = test_workbench_new("p10", "hub12", (dmd_probe_label){0});
    CU_ASSERT(recover(bench, (const test_slip[]){{7, "none"}, {8, "none"}, {0}}) <= MAX_ANSWERS);
}

static void an_earlier_error_does_not_cost_the_probe_its_sign(void) {
    test_workbench *bench = test_workbench_new("p10", "hub12", (dmd_probe_label){0});
    dmd_error(test_context()->diag, (dmd_place){0}, "an answer was mistyped");
    CU_ASSERT_PTR_NOT_NULL(dmd_probe_sign(test_context(), &bench->series, 1));
}

int main(int count, char **arguments) {
    static const test_case cases[] = {
        TEST_CASE(recovers_random_maps_with_and_without_a_wrong_answer),
        TEST_CASE(any_one_answer_may_be_wrong_or_unreadable),
        TEST_CASE(three_wrong_answers_are_found_too),
        TEST_CASE(a_dead_led_costs_only_its_step),
        TEST_CASE(an_earlier_error_does_not_cost_the_probe_its_sign),
    };
    map_count = count > 1 ? (uint32_t)strtoul(arguments[1], NULL, 10) : map_count;
    return test_run("probe slips", cases, DMD_COUNT(cases));
}
