/* A person at a bench with an unknown panel. The probe's real pack plays on the player core, its
 * pins drive the electrical model of the true panel, and the person says what that lights. */
#ifndef TEST_SUPPORT_WORKBENCH_H
#define TEST_SUPPORT_WORKBENCH_H

#include "panel/wall.h"
#include "probe/interview.h"
#include "simulate/simulator.h"
#include "support/unit.h"

#define TEST_SIGHT_BYTES 32
#define TEST_HOLD_S 2

typedef struct {
    const dmd_wall *truth;
    dmd_chips *panel;
    dmd_probe_series series;
    const dmd_profile *raw;
    dmd_pack_set card;
    char (*seen)[TEST_SIGHT_BYTES]; /* for each step; empty until it has been looked at */
} test_workbench;

/* `panel` is a name or a mapping. The label takes its size, scan and colours from it. */
test_workbench *test_workbench_new(const char *panel, const char *connector, dmd_probe_label label);

/* What the panel shows of a wire frame that was made for `drive`, as an answer. */
void test_workbench_view(const test_workbench *bench, const dmd_drive *drive, const uint8_t *frame,
                         char text[TEST_SIGHT_BYTES]);

/* The same for a step of the card. */
const char *test_workbench_look(const test_workbench *bench, size_t step);

/* Answer number `at`, from 0, is `text` in place of the truth. */
typedef struct {
    size_t at;
    const char *text;
} test_slip;

/* Answers until the interview ends. Slips end with one that has no text, and may be NULL. */
dmd_turn_kind test_workbench_run(const test_workbench *bench, const test_slip *slips,
                                 dmd_interview *interview);

/* The YAML that the interview gives. */
const char *test_workbench_result(const test_workbench *bench, const dmd_interview *interview);

/* Whether that, read back, wires every LED as the true panel does, with its polarity. */
bool test_workbench_matches(const test_workbench *bench, const dmd_interview *interview);

#endif
