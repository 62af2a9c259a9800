/* The probe over a pseudo-terminal, to the player core with no card in. */
#include "base/numbers.h"
#include "dmdpack/probe.h"
#include "probe/session.h"
#include "script/profile.h"
#include "support/fake_board.h"
#include "support/panel_rig.h"
#include "support/workbench.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_ANSWERS 40U

typedef struct {
    fake_board board; /* first, since the core hands it back as its context */
    dmd_status (*configure)(void *context, const dmd_drive *drive, dmd_memory *memory);
    dmd_drive drive;
    int line;
    pthread_mutex_t lock; /* over all of the above, and `stop` */
    bool stop;
    test_workbench *bench;
    const char *marking;
    size_t answers, restarts;
} remote;

static uint32_t most_lanes; /* of the board, or 0 for any number */

static dmd_status note_drive(void *context, const dmd_drive *drive, dmd_memory *memory) {
    remote *end = context;
    if (most_lanes != 0 && drive->lanes > most_lanes) {
        return DMD_STATUS_UNSUPPORTED_PANEL;
    }
    end->drive = *drive;
    return end->configure(context, drive, memory);
}

static void *run_board(void *state) {
    remote *end = state;
    for (bool stop = false; !stop;) {
        uint8_t bytes[256];
        struct pollfd waiting = {.fd = end->line, .events = POLLIN};
        ssize_t count = poll(&waiting, 1, 1) > 0 ? read(end->line, bytes, sizeof bytes) : 0;
        pthread_mutex_lock(&end->lock);
        if (count > 0) {
            dmd_buffer_append(&end->board.uart_in, bytes, (size_t)count);
        }
        fake_board_run(&end->board, 5);
        dmd_buffer *out = &end->board.uart_out;
        if (out->size > 0 && write(end->line, out->bytes, out->size) > 0) {
            out->size = 0;
        }
        stop = end->stop;
        pthread_mutex_unlock(&end->lock);
    }
    return NULL;
}

static const char *look(void *state, const char *text, bool is_question) {
    static char sight[TEST_SIGHT_BYTES];
    remote *end = state;
    end->restarts += strstr(text, "Starting again") != NULL;
    end->answers += is_question;
    if (strstr(text, "off and on") != NULL) {
        end->bench->panel = dmd_chips_new(test_context()->arena, &end->bench->truth->drive);
    }
    if (!is_question || strstr(text, "marking") != NULL) {
        return strstr(text, "column chips") != NULL ? end->marking : "";
    }
    pthread_mutex_lock(&end->lock);
    test_workbench_view(end->bench, &end->drive, end->board.shown, sight);
    pthread_mutex_unlock(&end->lock);
    return strstr(text, "cannot be read") ? NULL : sight;
}

static remote far;

/* The profile that is found, or NULL. `marking` is what the person reads on the column chips. */
static const dmd_profile *probe(const char *panel, const char *marking) {
    far = (remote){.bench = test_workbench_new(panel, "hub75", (dmd_probe_label){0}),
                   .marking = marking,
                   .line = posix_openpt(O_RDWR | O_NOCTTY),
                   .lock = PTHREAD_MUTEX_INITIALIZER};
    REQUIRE(far.line >= 0 && grantpt(far.line) == 0 && unlockpt(far.line) == 0);
    fake_board_start(&far.board, NULL);
    far.configure = far.board.calls.configure;
    far.board.calls.configure = note_drive;
    const dmd_probe_label *label = &far.bench->series.label;
    dmd_arena *arena = test_context()->arena;
    const dmdpack_parameter parameters[] = {
        {"connector", "hub75"},
        {"size", dmd_arena_printf(arena, "%dx%d", label->width, label->height)},
        {"scan", dmd_arena_printf(arena, "1/%u", label->addresses)},
        {0}};
    dmdpack_probe *session = dmdpack_probe_new(parameters, test_context()->diag);
    REQUIRE(session);
    const char *path = ptsname(far.line);
    pthread_t thread;
    REQUIRE(pthread_create(&thread, NULL, run_board, &far) == 0);
    char *text = dmdpack_probe_run(session, path, look, &far, test_context()->diag);
    const char *found = text ? dmd_arena_printf(arena, "%s", text) : NULL;
    dmdpack_free(text);
    dmdpack_probe_free(session);
    pthread_mutex_lock(&far.lock);
    far.stop = true;
    pthread_mutex_unlock(&far.lock);
    pthread_join(thread, NULL);
    close(far.line);
    fake_board_free(&far.board);
    return found ? test_profile(found) : NULL;
}

static const dmd_profile *check_found(const char *panel, const char *marking) {
    const dmd_profile *found = probe(panel, marking);
    const dmd_profile *truth = far.bench->truth->profile;
    if (found == NULL) {
        printf("not found: %s\n", panel);
    }
    REQUIRE(found != NULL);
    CHECK_EQUAL(found->drive.driver, truth->drive.driver);
    CHECK_EQUAL(found->drive.flags, truth->drive.flags);
    size_t leds = (size_t)truth->width * (size_t)truth->height * truth->color_count;
    CU_ASSERT(memcmp(found->cells, truth->cells, leds * sizeof *truth->cells) == 0);
    return found;
}

static void streamed_steps_recover_a_panel(void) {
    check_found("hub75-outdoor-qiangli-q8", "");
    CHECK_EQUAL(far.restarts, 0);
    CU_ASSERT(far.answers <= MAX_ANSWERS);
}

static void the_other_enable_level_is_tried_first_on_a_dark_panel(void) {
    check_found("{base: hub75-outdoor-p10-quarter-scan, enable: high, lit: 0}", "");
    CHECK_EQUAL(far.restarts, 1);
    CU_ASSERT(far.answers <= MAX_ANSWERS);
}

/* Chips of like protocols light for each other, so the proof is that the profile lights the model.
 */
static void check_lights(const dmd_profile *found) {
    dmd_buffer text = {0};
    dmd_profile_print(found, &text);
    const dmd_wall *wall =
        test_wall(dmd_buffer_give(&text, test_context()->arena), (dmd_wall_spec){0});
    const dmd_probe_step pixel = {.lit = {{4, 2, 1, 1}}};
    test_workbench fresh = *far.bench;
    fresh.panel = dmd_chips_new(test_context()->arena, &fresh.truth->drive);
    char sight[TEST_SIGHT_BYTES];
    test_workbench_view(&fresh, &wall->drive, dmd_probe_frame(test_context(), wall, &pixel), sight);
    if (strcmp(sight, "5 3 ") != 0) {
        printf("%s shows '%s' with:\n%s", fresh.truth->profile->place.source->text, sight,
               found->place.source->text);
    }
    CU_ASSERT_STRING_EQUAL(sight, "5 3 ");
}

static void each_protocol_in_the_table_is_found_with_no_marking(void) {
    for (const dmd_marking *chip = dmd_markings; chip->name != NULL; chip++) {
        if (chip->kind != DMD_CHIP_ROW && strcmp(chip->name, chip->description) == 0) {
            const char *panel = dmd_arena_printf(test_context()->arena,
                                                 "{base: hub75-32x16, chip: %s}", chip->name);
            check_lights(check_found(panel, ""));
        }
    }
}

static void a_marking_goes_straight_to_its_protocol(void) {
    check_lights(check_found("{base: hub75-32x16, chip: dp3246}", "DP3246S"));
    CHECK_EQUAL(far.restarts, 2);
}

static void each_row_scheme_is_found(void) {
    static const char *const panels[] = {
        "{base: hub75-outdoor-z-stripe, addressing: direct}",
        "{base: hub75-outdoor-z-stripe, addressing: shift-abc}",
        "{base: hub75-32x16, addressing: shift-ab}",
        "{base: hub75-32x16, addressing: shift-ac}",
        "{base: hub75-32x32, addressing: sm5266}",
        "{base: hub75-32x16, chip: fm6353, row_chip: sm5368}",
        "{base: hub75-32x16, addressing: shift-abc, chip: fm6127, enable: high}",
    };
    for (size_t i = 0; i < DMD_COUNT(panels); i++) {
        check_lights(check_found(panels[i], ""));
    }
}

static void more_lines_are_tried_where_part_of_the_panel_stays_dark(void) {
    check_found(
        "{base: hub75-32x16, size: 16x24, lines: [R1, G1, B1, R2, G2, B2, R3, G3, B3], map: "
        "{lane: y8:3 c1:3, addr: y1:4, clock: y4:2 x1:16}}",
        "");
    CHECK_EQUAL(far.restarts, 1);
}

static void a_board_with_six_lines_goes_without_the_third_set(void) {
    most_lanes = 6;
    check_found("{base: hub75-32x16, size: 32x24, lines: [R1, G1, B1], map: {lane: c1:3, clock: "
                "y8:3 x1:32}}",
                "");
    most_lanes = 0;
    CHECK_EQUAL(far.restarts, 0);
}

static void a_panel_that_nothing_lights_is_reported(void) {
    CU_ASSERT(probe("{base: hub75-32x16, setup: [{word: 0x1234, latch: 9}]}", "XY1234") == NULL);
    CU_ASSERT(test_reported("the panel shows nothing"));
    CU_ASSERT(test_reported("markings"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(streamed_steps_recover_a_panel),
        TEST_CASE(the_other_enable_level_is_tried_first_on_a_dark_panel),
        TEST_CASE(each_protocol_in_the_table_is_found_with_no_marking),
        TEST_CASE(a_marking_goes_straight_to_its_protocol),
        TEST_CASE(each_row_scheme_is_found),
        TEST_CASE(more_lines_are_tried_where_part_of_the_panel_stays_dark),
        TEST_CASE(a_board_with_six_lines_goes_without_the_third_set),
        TEST_CASE(a_panel_that_nothing_lights_is_reported),
    };
    return test_run("probe serial", cases, DMD_COUNT(cases));
}
