/* The link, over a pseudo-terminal to the player core on a thread of its own. The board's clock
 * moves only when a test says so. */
#include "link/link.h"

#include "platform/clock.h"
#include "platform/port.h"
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
#define PATIENCE_MS 600000U /* only against a hang */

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
    bool old_firmware; /* whose status has 48 bytes */
    size_t bytes_heard;
} bench;

static void put_byte(void *out, uint8_t byte) {
    dmd_buffer_u8(out, byte);
}

static void shorten_status(dmd_buffer *out) {
    dmd_receiver receiver = {0};
    for (size_t i = 0; i < out->size; i++) {
        if (dmd_message_receive(&receiver, out->bytes[i]) && receiver.payload_bytes > 48) {
            out->size = 0;
            dmd_message_send(&receiver.message, 48, put_byte, out);
            return;
        }
    }
}

static void *serve(void *state) {
    static const uint8_t noise[] = "dmdpack: playing\r\n\xC0\x81\x01\xDB";
    bench *rig = state;
    while (!atomic_load(&rig->stop)) {
        uint8_t bytes[512];
        ssize_t count = dmd_os_port_read(rig->master, bytes, sizeof bytes, dmd_os_now_ms() + 5);
        pthread_mutex_lock(&rig->lock);
        size_t size = count > 0 ? (size_t)count : 0;
        size_t lost = size < rig->deaf_bytes ? size : rig->deaf_bytes;
        rig->deaf_bytes -= lost;
        rig->bytes_heard += size;
        dmd_buffer_append(&rig->board.uart_in, bytes + lost, size - lost);
        fake_board_run(&rig->board, 0);
        dmd_buffer *out = &rig->board.uart_out;
        if (rig->old_firmware) {
            shorten_status(out);
        }
        int64_t until_ms = dmd_os_now_ms() + PATIENCE_MS;
        dmd_os_port_write(rig->master, noise, rig->noisy && out->size > 0 ? sizeof noise : 0,
                          until_ms);
        dmd_os_port_write(rig->master, out->bytes, out->size, until_ms);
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

static void close_link(void *link) {
    dmdpack_link_close(link);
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

static dmdpack_link *connect_to(const bench *rig) {
    dmdpack_link *link = dmdpack_link_open(rig->path, PATIENCE_MS, test_context()->diag);
    REQUIRE(link && dmd_arena_defer(test_context()->arena, close_link, link));
    dmdpack_link_set_timeout(link, 2);
    return link;
}

static bool command(dmdpack_link *link, const char *name, const char *value) {
    return dmdpack_link_send(link, name, value, test_context()->diag);
}

static const char *status_text(dmdpack_link *link) {
    const dmdpack_status *status = dmdpack_link_status(link, test_context()->diag);
    REQUIRE(status);
    return status->text;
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

/* Closes the sign. */
static bool send_sign(dmdpack_link *link, dmdpack_sign *sign, size_t tile, unsigned flags) {
    REQUIRE(sign);
    bool shown = dmdpack_link_show(link, sign, tile, flags, test_context()->diag);
    dmdpack_sign_close(sign);
    return shown;
}

static dmdpack_sign *sign_of(const char *display, const char *pages) {
    test_write_text("sent.yaml", TEST_TEXT("%s%s", display, pages));
    return dmdpack_sign_open("sent.yaml", NULL, test_context()->diag);
}

#define NOTICE(text, ...)                                                                          \
    dmdpack_sign_from_text(text, (const dmdpack_parameter[]){__VA_ARGS__, {0}}, NULL, NULL)

static void each_command_takes_effect_after_a_reset_and_through_noise(void) {
    bench *rig = start_bench(P10, 14, true);
    dmdpack_link *link = connect_to(rig);
    CU_ASSERT(command(link, "time", "2026-05-03T03:09:37Z") && command(link, "program", "TILL") &&
              command(link, "value", "price=4.5") && command(link, "brightness", "40%") &&
              command(link, "save", ""));
    CU_ASSERT(shows(rig, 50, P10, "text: '4.50'"));
    const dmdpack_status *status = dmdpack_link_status(link, NULL);
    REQUIRE(status);
    CHECK_TEXT(status->state, "playing");
    CHECK_EQUAL(status->program, 1);
    CHECK_EQUAL(status->utc_seconds, 1777777777);
    CU_ASSERT(strstr(status->text, "time         2026-05-03T03:09:37Z\n") != NULL);
    CU_ASSERT(strstr(status->text, "brightness   40\nspeed        auto\n") != NULL);
    CHECK_EQUAL(rig->board.saves, 1);
    CU_ASSERT(command(link, "program", "auto") && shows(rig, 50, P10, "text: CARD"));
    CU_ASSERT(command(link, "program", "2") && shows(rig, 50, P10, "text: '4.50'"));
}

static void a_value_sets_a_message_composed_and_what_is_wrong_is_reported(void) {
    bench *rig = start_bench(NULL, 0, false);
    pthread_mutex_lock(&rig->lock);
    fake_board_free(&rig->board);
    rig->board = (fake_board){.cache_bytes = 20000};
    test_start_board(&rig->board, &rig->card, test_packs(P10, "pages: [{message: café}]"));
    pthread_mutex_unlock(&rig->lock);
    dmdpack_link *link = connect_to(rig);
    CU_ASSERT(command(link, "value", "café=007") && shows(rig, 50, P10, "text: '007'"));
    CU_ASSERT(command(link, "value", "cafe\u0301=a=o\u0308") && shows(rig, 50, P10, "text: a=ö"));
    const char *line = "set cafe\u0301 Ko\u0308ln";
    CHECK_TEXT(dmdpack_link_line(link, line, strlen(line), test_context()->diag), "ok");
    CU_ASSERT(shows(rig, 50, P10, "text: Köln"));
    CHECK_EQUAL(dmdpack_diagnostics_count(test_context()->diag), 0);
    const char *refused[][2] = {
        {"café=\xE9t\xE9", "the text for 'café' is not UTF-8, from its byte 1 on"},
        {TEST_TEXT("café=%2000s", "x"), "takes 2000 bytes, and the message holds 255"},
        {"tea=Hot", "the sign has no message 'tea'"},
        {"tea=4", "the sign has no value 'tea'"},
    };
    for (size_t i = 0; i < DMD_COUNT(refused); i++) {
        CU_ASSERT(!command(link, "value", refused[i][0]) && test_reported(refused[i][1]));
    }
    CU_ASSERT(command(link, "value", "café=Łódź"));
    CU_ASSERT(test_reported("warning: the message 'café' has no glyph for 'Ł' (U+0141)"));
}

static void the_status_names_faults_with_advice_unless_the_firmware_is_old(void) {
    bench *rig = start_bench(P10, 0, false);
    dmdpack_link *link = connect_to(rig);
    pthread_mutex_lock(&rig->lock);
    rig->board.player.faults = (dmd_fault_report){7, 5, DMD_RESTART_CARD_SILENT, 200};
    pthread_mutex_unlock(&rig->lock);
    const dmdpack_status *status = dmdpack_link_status(link, NULL);
    REQUIRE(status);
    CU_ASSERT(status->card_khz == 12500 && status->card_retries == 7 &&
              status->card_restarts == 5 && status->resets == 3);
    CHECK_TEXT(status->reset_cause, "a crash");
    CHECK_TEXT(status->clock_chip, "unknown");
    CU_ASSERT(strstr(status->text, "12.5 MHz, slowed by misreads\nretries      7\n"
                                   "  advice     keep the card's wires") != NULL);
    CU_ASSERT(strstr(status->text, "restarts     5; last cause: the card stopped") != NULL);

    pthread_mutex_lock(&rig->lock);
    rig->old_firmware = true;
    pthread_mutex_unlock(&rig->lock);
    status = dmdpack_link_status(link, NULL);
    REQUIRE(status);
    CHECK_TEXT(status->state, "playing");
    CU_ASSERT(status->card_khz == 0 && status->card_retries == 0 && !status->clock_chip);
    CU_ASSERT(strstr(status->text, "does not say") && !strstr(status->text, "retries"));
}

static void the_status_says_when_flash_plays_and_why_the_card_does_not(void) {
    dmd_status_reply reply = {.board = {.source = 1, .card_status = 4}};
    dmd_buffer text = {0};
    dmdpack_status status = dmd_status_describe(&reply, &text);
    CHECK_TEXT(status.state, "playing");
    CHECK_TEXT(status.source, "flash");
    CHECK_TEXT(status.card_state, "no SIGN.DMD");
    CU_ASSERT(strstr(status.text, "source       flash\ncard         no SIGN.DMD\n  advice") !=
              NULL);
    CU_ASSERT(!strstr(status.text, "card clock") && strstr(status.text, "resets"));
    dmd_buffer_free(&text);

    reply = (dmd_status_reply){.status = 6, .board = {.source = 1}};
    status = dmd_status_describe(&reply, &text);
    CU_ASSERT(!status.card_state && strstr(status.text, "copy the .uf2 on again"));
    dmd_buffer_free(&text);
}

static void what_the_board_refuses_is_an_error(void) {
    dmdpack_link *link = connect_to(start_bench(P10, 0, false));
    CU_ASSERT_FALSE(command(link, "program", "Shut"));
    CU_ASSERT(test_reported("the program 'Shut': its sign has none of that name"));
    CU_ASSERT_FALSE(command(link, "value", "queue=1"));
    CU_ASSERT(test_reported("no value 'queue'"));
    CU_ASSERT_FALSE(command(link, "write", "127:6162"));
    CU_ASSERT(test_reported("bytes at that offset: that is out of range"));
    CU_ASSERT_FALSE(command(link, "speed", "5"));
    CU_ASSERT(test_reported("'speed' takes auto, or a percentage from 10 to 400, not '5'"));
    CU_ASSERT(command(link, "speed", "10"));
}

static void a_text_stays_text_and_shows_until_the_time_out(void) {
    bench *rig = start_bench(P10, 0, false);
    test_write_text("shop.yaml", P10 CARD);
    CU_ASSERT(send_sign(connect_to(rig), NOTICE("a: \"b\" #{c}", {"script", "shop.yaml"}), 0, 0));
    CU_ASSERT(shows(rig, 1900, P10, "text: 'a: \"b\" #{c}'"));
    CU_ASSERT(shows(rig, 200, P10, "text: CARD"));
}

static void another_panel_is_refused_unless_forced(void) {
    bench *rig = start_bench(P10, 0, false);
    dmdpack_link *link = connect_to(rig);
    CU_ASSERT(shows(rig, 0, P10, "text: CARD"));
    CU_ASSERT(
        send_sign(link, NOTICE("Hi", {"panel", "p10"}, {"grid", "1x2"}), 0, DMDPACK_SHOW_FORCE));
    CU_ASSERT(shows(rig, 50, "display: {panel: p10, grid: 1x2}\n", "text: Hi"));
    CU_ASSERT_FALSE(send_sign(link, NOTICE("Hi", {"panel", "p10"}, {"grid", "1x2"}), 0, 0));
    CU_ASSERT(test_reported("the board has another panel"));
}

static void a_board_with_no_card_is_told_its_panel(void) {
    bench *rig = start_bench(NULL, 0, false);
    CU_ASSERT(send_sign(connect_to(rig),
                        NOTICE("Tile", {"color", "gold"}, {"font", "small"}, {"panel", "dmg1083"}),
                        0, 0));
    CU_ASSERT(
        shows(rig, 50, "display: {panel: dmg1083}\n", "text: Tile, color: gold, font: small"));
}

static void only_changes_are_sent_until_the_board_has_lost_the_frame(void) {
    bench *rig = start_bench("display: {panel: hub75-32x16}\n", 0, false);
    dmdpack_link *link = connect_to(rig);
    dmdpack_link_set_timeout(link, 1);
    size_t size = link->reply.frame_bytes;
    uint8_t *frame = dmd_arena_alloc(test_context()->arena, size, 1);
    REQUIRE(frame);
    for (uint32_t i = 0; i < size; i++) {
        frame[i] = (uint8_t)dmd_hash32(i);
    }
    for (int round = 0; round < 3; round++) {
        frame[size / 2]++;
        CU_ASSERT(dmd_link_show(link, frame, size, 0));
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
    CU_ASSERT(send_sign(
        connect_to(rig),
        sign_of(P10, "pages: [{text: A, duration: 100ms}, {text: B, duration: 100ms}]"), 0, 0));
    CU_ASSERT(shows(rig, 50, P10, "text: CARD"));
    CU_ASSERT(rig->board.presents >= 3);
}

static void a_streamed_sign_keeps_to_its_power_limit(void) {
    const char *display = "display: {panel: p10, grid: 2x1, power_limit: 2A}\n";
    const char *pages = "pages: [{background: red}]";
    bench *rig = start_bench(P10, 0, false);
    dmdpack_link *link = connect_to(rig);
    uint8_t allowed =
        dmd_simulator_state(test_play(test_packs(display, pages), (dmd_simulation_options){0}, 0))
            .brightness;
    CU_ASSERT(allowed < DMD_FULL_BRIGHTNESS / 2);
    CU_ASSERT(send_sign(link, sign_of(display, pages), 0, 0));
    CU_ASSERT(shows(rig, 50, P10, "background: red"));
    CU_ASSERT(strstr(status_text(link), TEST_TEXT("light        %u of 255", allowed)) != NULL);
    CU_ASSERT(shows(rig, 2100, P10, "text: CARD"));
    CU_ASSERT(strstr(status_text(link), "light        255 of 255") != NULL);
}

static void each_tile_of_a_wall_gets_its_own_part(void) {
    const char *tile = "display: {panel: dmg1083}\n";
    const char *wall = "display: {panel: dmg1083, grid: 2x1}\n";
    const char *pages =
        "pages: [{background: red, zones: [{box: [78, 0, 78, 78], background: blue}]}]";
    bench *rig = start_bench(NULL, 0, false);
    dmdpack_link *link = connect_to(rig);
    CU_ASSERT(send_sign(link, sign_of(wall, pages), 1, 0) &&
              shows(rig, 50, tile, "background: blue"));
    CU_ASSERT(send_sign(link, sign_of(wall, pages), 0, 0) &&
              shows(rig, 50, tile, "background: red"));
    CU_ASSERT_FALSE(send_sign(link, sign_of(wall, pages), 2, 0));
}

static void a_silent_board_and_a_busy_port_are_errors(void) {
    bench *rig = start_bench(NULL, SIZE_MAX, false);
    CU_ASSERT_PTR_NULL(dmdpack_link_open(rig->path, 100, test_context()->diag));
    CU_ASSERT(test_reported("no player answered in 0.1 s"));
    dmd_os_port other;
    REQUIRE(dmd_os_port_open(rig->path, &other) == 0);
    CU_ASSERT_PTR_NULL(dmdpack_link_open(rig->path, 100, test_context()->diag));
    CU_ASSERT(test_reported("another program is using the port"));
    dmd_os_port_close(other);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(each_command_takes_effect_after_a_reset_and_through_noise),
        TEST_CASE(a_value_sets_a_message_composed_and_what_is_wrong_is_reported),
        TEST_CASE(the_status_names_faults_with_advice_unless_the_firmware_is_old),
        TEST_CASE(the_status_says_when_flash_plays_and_why_the_card_does_not),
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
