/* The probe over a pseudo-terminal, to the player core with no card in. */
#include "dmdpack/probe.h"
#include "support/fake_board.h"
#include "support/panel_rig.h"
#include "support/workbench.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    fake_board board; /* first, since the core hands it back as its context */
    dmd_status (*configure)(void *context, const dmd_drive *drive, dmd_memory *memory);
    dmd_drive drive;
    int line;
    pthread_mutex_t lock; /* over all of the above, and `stop` */
    bool stop;
    const test_workbench *bench;
    size_t answers, restarts;
} remote;

static dmd_status note_drive(void *context, const dmd_drive *drive, dmd_memory *memory) {
    remote *far = context;
    far->drive = *drive;
    return far->configure(context, drive, memory);
}

static void *run_board(void *state) {
    remote *far = state;
    for (bool stop = false; !stop;) {
        uint8_t bytes[256];
        struct pollfd waiting = {.fd = far->line, .events = POLLIN};
        ssize_t count = poll(&waiting, 1, 1) > 0 ? read(far->line, bytes, sizeof bytes) : 0;
        pthread_mutex_lock(&far->lock);
        if (count > 0) {
            dmd_buffer_append(&far->board.uart_in, bytes, (size_t)count);
        }
        fake_board_run(&far->board, 5);
        dmd_buffer *out = &far->board.uart_out;
        if (out->size > 0 && write(far->line, out->bytes, out->size) > 0) {
            out->size = 0;
        }
        stop = far->stop;
        pthread_mutex_unlock(&far->lock);
    }
    return NULL;
}

static const char *look(void *state, const char *text, bool is_question) {
    static char sight[TEST_SIGHT_BYTES];
    remote *far = state;
    far->restarts += strstr(text, "Starting again") != NULL;
    far->answers += is_question;
    pthread_mutex_lock(&far->lock);
    test_workbench_view(far->bench, &far->drive, far->board.shown, sight);
    pthread_mutex_unlock(&far->lock);
    return strstr(text, "cannot be read") ? NULL : sight;
}

/* The profile that is found, or NULL. */
static const dmd_profile *probe(const char *panel, size_t restarts) {
    static remote far;
    far = (remote){.bench = test_workbench_new(panel, "hub75", (dmd_probe_label){0}),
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
    CHECK_EQUAL(far.restarts, restarts);
    CU_ASSERT(far.answers <= 40);
    return found ? test_profile(found) : NULL;
}

static void check_found(const char *panel, size_t restarts) {
    const dmd_profile *found = probe(panel, restarts);
    const dmd_profile *truth = test_profile(panel);
    REQUIRE(found != NULL);
    CHECK_EQUAL(found->drive.flags, truth->drive.flags);
    size_t leds = (size_t)truth->width * (size_t)truth->height * truth->color_count;
    CU_ASSERT(memcmp(found->cells, truth->cells, leds * sizeof *truth->cells) == 0);
}

static void streamed_steps_recover_a_panel(void) {
    check_found("hub75-outdoor-qiangli-q8", 0);
}

static void the_other_enable_level_is_tried_on_a_dark_panel(void) {
    check_found("{base: hub75-outdoor-p10-quarter-scan, enable: high, lit: 0}", 1);
}

static void a_panel_that_is_dark_either_way_is_reported(void) {
    CU_ASSERT(probe("{base: hub75-32x16, chip: fm6127}", 1) == NULL);
    CU_ASSERT(test_reported("the panel shows nothing"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(streamed_steps_recover_a_panel),
        TEST_CASE(the_other_enable_level_is_tried_on_a_dark_panel),
        TEST_CASE(a_panel_that_is_dark_either_way_is_reported),
    };
    return test_run("probe serial", cases, DMD_COUNT(cases));
}
