/* Ordered work on several threads. */
#include "platform/workers.h"
#include "support/unit.h"

#include <sched.h>

#define PIECES 500U

typedef struct {
    uint32_t taken, handed_in, stop_after;
    bool in_order;
} tally;

static bool take(void *shared, void *worker) {
    tally *all = shared;
    *(uint32_t *)worker = all->taken++;
    return all->taken <= PIECES;
}

static void dawdle(void *shared, void *worker) {
    (void)shared;
    if (dmd_hash32(*(uint32_t *)worker) % 4 == 0) {
        sched_yield();
    }
}

static bool hand_in(void *shared, void *worker) {
    tally *all = shared;
    all->in_order = all->in_order && *(uint32_t *)worker == all->handed_in;
    return ++all->handed_in != all->stop_after;
}

static void pieces_are_handed_in_as_they_were_taken(void) {
    tally all = {.in_order = true};
    uint32_t pieces[7];
    CU_ASSERT(dmd_work_run(&(dmd_work){&all, take, dawdle, hand_in}, pieces, sizeof pieces[0],
                           DMD_COUNT(pieces)));
    CU_ASSERT(all.in_order);
    CHECK_EQUAL(all.handed_in, PIECES);
}

static void nothing_is_handed_in_after_a_failure(void) {
    tally all = {.stop_after = 20};
    uint32_t pieces[7];
    CU_ASSERT(!dmd_work_run(&(dmd_work){&all, take, dawdle, hand_in}, pieces, sizeof pieces[0],
                            DMD_COUNT(pieces)));
    CHECK_EQUAL(all.handed_in, 20);
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(pieces_are_handed_in_as_they_were_taken),
        TEST_CASE(nothing_is_handed_in_after_a_failure),
    };
    return test_run("workers", cases, DMD_COUNT(cases));
}
