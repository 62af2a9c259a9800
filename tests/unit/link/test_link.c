/* The link, over a pseudo-terminal to the player core on a thread of its own. The board's clock
 * moves only when a test says so. */
#include "link/stream.h"

#include "link/port.h"
#include "support/playing.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define P10 "display: {panel: p10, grid: 2x1}\n"
#define CARD                                                                                       \
    "programs: [{name: Shop, pages: [{text: CARD}]},"                                              \
    " {name: Till, when: manual, pages: [{value: {name: price, decimals: 2}, font: bold}]}]"
#define PATIENCE_MS 20000U

typedef struct {
    fake_board board;
    spec_pack card;
    pthread_t thread;
    pthread_mutex_t lock; /* of the board and the counts */
    atomic_bool stop;
    int master, slave;
    const char *path;
    size_t deaf_bytes; /* it loses this many more, as an Uno does while it resets */
    bool noisy;
    size_t bytes_heard;
} bench;

static void *serve(void *state) {
    static const uint8_t noise[] = "dmdpack: playing\r\n\xC0\x81\x01\xDB";
    bench *rig = state;
    while (!atomic_load(&rig->stop)) {
        uint8_t bytes[512];
        ssize_t count = dmd_port_read(rig->master, bytes, sizeof bytes, dmd_now_ms() + 5);
        pthread_mutex_lock(&rig->lock);
        size_t size = count > 0 ? (size_t)count : 0;
        size_t lost = size < rig->deaf_bytes ? size : rig->deaf_bytes;
        rig->deaf_bytes -= lost;
        rig->bytes_heard += size;
        dmd_buffer_append(&rig->board.uart_in, bytes + lost, size - lost);
        fake_board_run(&rig->board, 0);
        dmd_buffer *out = &rig->board.uart_out;
        int64_t until_ms = dmd_now_ms() + PATIENCE_MS;
        dmd_port_write(rig->master, noise, rig->noisy && out->size > 0 ? sizeof noise : 0,
                       until_ms);
        dmd_port_write(rig->master, out->bytes, out->size, until_ms);
        out->size = 0;
        pthread_mutex_unlock(&rig->lock);
    }
    return NULL;
}

static void stop_bench(void *state) {
    bench *rig = state;
    atomic_store(&rig->stop, true);
    pthread_join(rig->thread, NULL);
    pthread_mutex_destroy(&rig->lock);
    fake_board_free(&rig->board);
    close(rig->master);
    close(rig->slave);
}

/* `display` is NULL for a board with no card. */
static bench *start_bench(const char *display, size_t deaf_bytes, bool noisy) {
    bench *rig = dmd_arena_alloc(test_context()->arena, 1, sizeof *rig);
    REQUIRE(rig);
    if (display) {
        test_start_board(&rig->board, &rig->card, test_packs(display, CARD));
    } else {
        fake_board_start(&rig->board, NULL);
    }
    fake_board_run(&rig->board, 10);
    rig->board.uart_out.size = 0;
    rig->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    REQUIRE(rig->master >= 0 && grantpt(rig->master) == 0 && unlockpt(rig->master) == 0);
    rig->path = TEST_TEXT("%s", ptsname(rig->master));
    rig->slave = open(rig->path, O_RDWR | O_NOCTTY);
    rig->deaf_bytes = deaf_bytes;
    rig->noisy = noisy;
    REQUIRE(pthread_mutex_init(&rig->lock, NULL) == 0 &&
            pthread_create(&rig->thread, NULL, serve, rig) == 0 &&
            dmd_arena_defer(test_context()->arena, stop_bench, rig));
    return rig;
}

static dmd_link *connect_to(const bench *rig) {
    dmd_link *link = dmd_link_open(test_context(), rig->path, PATIENCE_MS);
    REQUIRE(link);
    return link;
}

/* After `ms` more of the board's time. */
static bool shows(bench *rig, uint32_t ms, const char *display, const char *page) {
    dmd_simulator *still = test_play(test_packs(display, TEST_TEXT("pages: [{%s}]", page)),
                                     (dmd_simulation_options){0}, 0);
    pthread_mutex_lock(&rig->lock);
    fake_board_run(&rig->board, ms);
    bool same = rig->board.brightness > 0 && rig->board.shown &&
                memcmp(rig->board.shown, dmd_simulator_wire(still, 0), rig->board.frame_bytes) == 0;
    pthread_mutex_unlock(&rig->lock);
    return same;
}

static bool send_text(dmd_link *link, dmd_notice notice, bool force) {
    dmd_pack_set packs;
    REQUIRE(dmd_notice_build(test_context(), &notice, &packs));
    return dmd_stream_sign(test_context(), link, &packs,
                           &(dmd_stream_options){.timeout_s = 2, .force = force});
}

static void each_command_takes_effect_after_a_reset_and_through_noise(void) {
    bench *rig = start_bench(P10, 14, true);
    dmd_link *link = connect_to(rig);
    CU_ASSERT(dmd_link_set_time(link, 1777777777) && dmd_link_choose_program(link, "TILL") &&
              dmd_link_set_value(link, &(dmd_named_value){"price", 45, 1}) &&
              dmd_link_set(link, DMD_SETTING_BRIGHTNESS, 40) && dmd_link_save(link) &&
              dmd_link_ask_status(link));
    CHECK_EQUAL(dmd_link_status(link)->utc_s, 1777777777);
    CHECK_EQUAL(dmd_link_status(link)->settings[DMD_SETTING_BRIGHTNESS], 40);
    CU_ASSERT(shows(rig, 50, P10, "text: '4.50'"));
    CHECK_EQUAL(rig->board.saves, 1);
    CU_ASSERT(dmd_link_choose_program(link, "auto") && shows(rig, 50, P10, "text: CARD"));
    CU_ASSERT(dmd_link_choose_program(link, "2") && shows(rig, 50, P10, "text: '4.50'"));
}

static void what_the_board_refuses_is_an_error(void) {
    dmd_link *link = connect_to(start_bench(P10, 0, false));
    CU_ASSERT_FALSE(dmd_link_choose_program(link, "Shut"));
    CU_ASSERT(test_reported("the program 'Shut': its sign has none of that name"));
    CU_ASSERT_FALSE(dmd_link_set_value(link, &(dmd_named_value){"queue", 1, 0}));
    CU_ASSERT(test_reported("no value 'queue'"));
    CU_ASSERT_FALSE(dmd_link_write(link, 127, (const uint8_t *)"ab", 2));
    CU_ASSERT(test_reported("bytes at that offset: that is out of range"));
}

static void a_text_stays_text_and_shows_until_the_time_out(void) {
    bench *rig = start_bench(P10, 0, false);
    test_write_text("shop.yaml", P10 CARD);
    CU_ASSERT(
        send_text(connect_to(rig), (dmd_notice){"a: \"b\" #{c}", .script = "shop.yaml"}, false));
    CU_ASSERT(shows(rig, 1900, P10, "text: 'a: \"b\" #{c}'"));
    CU_ASSERT(shows(rig, 200, P10, "text: CARD"));
}

static void another_panel_is_refused_unless_forced(void) {
    bench *rig = start_bench(P10, 0, false);
    dmd_link *link = connect_to(rig);
    const dmd_notice notice = {"Hi", .panel = "p10", .grid = "1x2"};
    dmd_pack_set packs;
    REQUIRE(dmd_notice_build(test_context(), &notice, &packs));
    CU_ASSERT(shows(rig, 0, P10, "text: CARD"));
    CU_ASSERT(send_text(link, notice, true));
    CU_ASSERT(shows(rig, 50, "display: {panel: p10, grid: 1x2}\n", "text: Hi"));
    CU_ASSERT_FALSE(dmd_stream_sign(test_context(), link, &packs, &(dmd_stream_options){0}));
    CU_ASSERT(test_reported("the board has another panel"));
}

static void a_board_with_no_card_is_told_its_panel(void) {
    bench *rig = start_bench(NULL, 0, false);
    CU_ASSERT(send_text(connect_to(rig), (dmd_notice){"Tile", "gold", "small", .panel = "dmg1083"},
                        false));
    CU_ASSERT(
        shows(rig, 50, "display: {panel: dmg1083}\n", "text: Tile, color: gold, font: small"));
}

static void only_changes_are_sent_until_the_board_has_lost_the_frame(void) {
    bench *rig = start_bench("display: {panel: hub75-32x16}\n", 0, false);
    dmd_link *link = connect_to(rig);
    size_t size = dmd_link_status(link)->frame_bytes;
    uint8_t *frame = dmd_arena_alloc(test_context()->arena, size, 1);
    REQUIRE(frame);
    for (uint32_t i = 0; i < size; i++) {
        frame[i] = (uint8_t)dmd_hash32(i);
    }
    for (int round = 0; round < 3; round++) {
        frame[size / 2]++;
        CU_ASSERT(dmd_link_show(link, frame, size, 0, 1));
        pthread_mutex_lock(&rig->lock);
        CU_ASSERT(memcmp(rig->board.shown, frame, size) == 0);
        CHECK_EQUAL(rig->bytes_heard > size, round != 1);
        rig->bytes_heard = 0;
        fake_board_run(&rig->board, round == 1 ? 1100 : 0);
        pthread_mutex_unlock(&rig->lock);
    }
}

static void a_moving_sign_plays_once_and_is_released(void) {
    bench *rig = start_bench(P10, 0, false);
    dmd_link *link = connect_to(rig);
    dmd_pack_set packs =
        test_packs(P10, "pages: [{text: A, duration: 100ms}, {text: B, duration: 100ms}]");
    CU_ASSERT(dmd_stream_sign(test_context(), link, &packs, &(dmd_stream_options){0}));
    CU_ASSERT(shows(rig, 50, P10, "text: CARD"));
    CU_ASSERT(rig->board.presents >= 3);
}

static void a_streamed_sign_keeps_to_its_power_limit(void) {
    bench *rig = start_bench(P10, 0, false);
    dmd_link *link = connect_to(rig);
    dmd_pack_set packs = test_packs("display: {panel: p10, grid: 2x1, power_limit: 2A}\n",
                                    "pages: [{background: red}]");
    uint8_t allowed =
        dmd_simulator_state(test_play(packs, (dmd_simulation_options){0}, 0)).brightness;
    CU_ASSERT(dmd_stream_sign(test_context(), link, &packs, &(dmd_stream_options){.timeout_s = 1}));
    CU_ASSERT(shows(rig, 50, P10, "background: red") && dmd_link_ask_status(link));
    CU_ASSERT(allowed < DMD_FULL_BRIGHTNESS / 2);
    CHECK_EQUAL(dmd_link_status(link)->brightness, allowed);
    CU_ASSERT(shows(rig, 1100, P10, "text: CARD") && dmd_link_ask_status(link));
    CHECK_EQUAL(dmd_link_status(link)->brightness, DMD_FULL_BRIGHTNESS);
}

static void each_tile_of_a_wall_gets_its_own_part(void) {
    const char *tile = "display: {panel: dmg1083}\n";
    bench *rig = start_bench(NULL, 0, false);
    dmd_link *link = connect_to(rig);
    dmd_pack_set packs =
        test_packs("display: {panel: dmg1083, grid: 2x1}\n",
                   "pages: [{background: red, zones: [{box: [78, 0, 78, 78], background: blue}]}]");
    CU_ASSERT(dmd_stream_sign(test_context(), link, &packs, &(dmd_stream_options){.tile = 1}));
    CU_ASSERT(shows(rig, 50, tile, "background: blue"));
    CU_ASSERT(dmd_stream_sign(test_context(), link, &packs, &(dmd_stream_options){.tile = 0}));
    CU_ASSERT(shows(rig, 50, tile, "background: red"));
}

static void a_silent_board_and_a_busy_port_are_errors(void) {
    bench *rig = start_bench(NULL, SIZE_MAX, false);
    CU_ASSERT_PTR_NULL(dmd_link_open(test_context(), rig->path, 100));
    CU_ASSERT(test_reported("no player answered in 0.1 s"));
    CU_ASSERT_PTR_NULL(dmd_link_open(test_context(), rig->path, 100));
    CU_ASSERT(test_reported("another program is using the port"));
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(each_command_takes_effect_after_a_reset_and_through_noise),
        TEST_CASE(what_the_board_refuses_is_an_error),
        TEST_CASE(a_text_stays_text_and_shows_until_the_time_out),
        TEST_CASE(another_panel_is_refused_unless_forced),
        TEST_CASE(a_board_with_no_card_is_told_its_panel),
        TEST_CASE(only_changes_are_sent_until_the_board_has_lost_the_frame),
        TEST_CASE(a_moving_sign_plays_once_and_is_released),
        TEST_CASE(a_streamed_sign_keeps_to_its_power_limit),
        TEST_CASE(each_tile_of_a_wall_gets_its_own_part),
        TEST_CASE(a_silent_board_and_a_busy_port_are_errors),
    };
    return test_run("the serial link", cases, DMD_COUNT(cases));
}
