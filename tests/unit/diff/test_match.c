/* Matching pages, against the plain table for the longest common subsequence. */
#include "diff/outline.h"

#include "support/unit.h"

#define MAX_PAGES 14U

static dmd_page_span new_pages(size_t count) {
    dmd_page_span span = {dmd_arena_alloc(test_context()->arena, count, sizeof *span.pages), count};
    REQUIRE(span.pages);
    return span;
}

static void set_page(dmd_page_span span, size_t index, uint64_t content) {
    span.pages[index] = (dmd_page_outline){.whole = content, .likeness = content};
}

static dmd_page_span random_pages(uint32_t *seed, uint32_t kinds) {
    dmd_page_span span = new_pages(1 + test_random(seed) % MAX_PAGES);
    for (size_t i = 0; i < span.count; i++) {
        set_page(span, i, test_random(seed) % kinds);
    }
    return span;
}

static int32_t longest_in_common(dmd_span_pair signs) {
    int32_t table[MAX_PAGES + 1][MAX_PAGES + 1] = {{0}};
    for (size_t i = 0; i < signs.before.count; i++) {
        for (size_t j = 0; j < signs.after.count; j++) {
            table[i + 1][j + 1] = signs.before.pages[i].whole == signs.after.pages[j].whole
                                      ? table[i][j] + 1
                                      : dmd_max(table[i][j + 1], table[i + 1][j]);
        }
    }
    return table[signs.before.count][signs.after.count];
}

/* Matches, checks that what did not move keeps its order, and counts the pages left as they were.
 */
static size_t count_untouched(dmd_span_pair signs) {
    REQUIRE(dmd_match_pages(signs, &signs, 1));
    const dmd_page_outline *last = NULL;
    size_t count = 0;
    for (const dmd_page_outline *page = signs.before.pages;
         page < signs.before.pages + signs.before.count; page++) {
        REQUIRE(!page->partner || page->partner->partner == page);
        if (page->partner && !page->moved) {
            REQUIRE(!last || page->partner > last);
            last = page->partner;
            count += page->whole == last->whole;
        }
    }
    return count;
}

/* Some of the pages, in any order. */
static dmd_page_span random_choice(uint32_t *seed, dmd_page_span from) {
    dmd_page_span span = new_pages(from.count);
    for (size_t i = 0; i < span.count; i++) {
        size_t place = test_random(seed) % (i + 1);
        span.pages[i] = span.pages[place];
        span.pages[place] = from.pages[i];
    }
    span.count -= span.count * (test_random(seed) % 3) / 4;
    return span;
}

static void a_shuffle_leaves_as_many_pages_untouched_as_can_be(void) {
    uint32_t seed = 1;
    for (uint32_t round = 0; round < 2000; round++) {
        dmd_span_pair signs;
        signs.before = random_pages(&seed, 2 + round % 12);
        signs.after = random_choice(&seed, signs.before);
        signs = round % 2 ? signs : (dmd_span_pair){signs.after, signs.before};
        CHECK_EQUAL(count_untouched(signs), longest_in_common(signs));
    }
}

static void no_page_is_both_removed_and_added(void) {
    uint32_t seed = 2;
    for (uint32_t round = 0; round < 2000; round++) {
        dmd_span_pair signs;
        signs.before = random_pages(&seed, 2 + round % 40);
        signs.after = random_pages(&seed, 2 + round % 40);
        count_untouched(signs);
        for (size_t i = 0; i < signs.before.count * signs.after.count; i++) {
            const dmd_page_outline *old = &signs.before.pages[i / signs.after.count];
            const dmd_page_outline *new = &signs.after.pages[i % signs.after.count];
            REQUIRE(old->partner || new->partner || old->whole != new->whole);
        }
    }
}

/* A table's rows with the same logo after each, less 100 rows near either end. */
static void a_page_that_repeats_thousands_of_times_is_not_taken_to_move(void) {
    enum {
        ROWS = 10000,
        CUT = 100
    };
    dmd_span_pair signs = {new_pages(2 * ROWS), new_pages(2 * (ROWS - 2 * CUT))};
    for (size_t i = 0, kept = 0; i < signs.before.count; i++) {
        size_t hundred = i / 2 / CUT;
        set_page(signs.before, i, i % 2 ? 0 : i + 1);
        if (hundred != 1 && hundred != ROWS / CUT - 2) {
            set_page(signs.after, kept++, signs.before.pages[i].whole);
        }
    }
    CHECK_EQUAL(count_untouched(signs), signs.after.count);
}

static void a_page_has_moved_only_if_it_passed_more_than_one_edited_page(void) {
    for (size_t edited = 1; edited <= 2; edited++) {
        dmd_span_pair signs = {new_pages(1 + edited), new_pages(1 + edited)};
        for (size_t i = 0; i < edited; i++) {
            set_page(signs.before, 1 + i, 10 + i);
            set_page(signs.after, i, 20 + i);
        }
        set_page(signs.before, 0, 1);
        set_page(signs.after, edited, 1);
        REQUIRE(dmd_match_pages(signs, &signs, 1));
        CHECK_EQUAL(signs.before.pages[0].moved, edited > 1);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(a_shuffle_leaves_as_many_pages_untouched_as_can_be),
        TEST_CASE(no_page_is_both_removed_and_added),
        TEST_CASE(a_page_that_repeats_thousands_of_times_is_not_taken_to_move),
        TEST_CASE(a_page_has_moved_only_if_it_passed_more_than_one_edited_page),
    };
    return test_run("match", cases, DMD_COUNT(cases));
}
