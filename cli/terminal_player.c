/* The terminal player: its clock, its keys and its screen. */
#include "terminal_player.h"

#include "output.h"
#include "platform/clock.h"

#include <stdlib.h>
#include <string.h>

#define WATCH_INTERVAL_MS 20
#define STATUS_LINES 2
#define LINE_END "\033[K\n"
/* A screen that is written at once does not flicker. */
#define SCREEN_BYTES (1024 * 1024)

typedef struct {
    const cli_play_request *request;
    dmdpack_preview *preview;
    const dmdpack_position *at;
    dmdpack_diagnostics *diagnostics; /* of the last load */
    bool load_failed;
    bool paused;
    uint32_t anchor_frame; /* the frame that was due at `anchor_ms` */
    int64_t anchor_ms;
    uint32_t drawn_frame;
} terminal_player;

static void play_on_from_here(terminal_player *player) {
    player->anchor_frame = player->at->frame;
    player->anchor_ms = dmd_os_now_ms();
}

static void load(terminal_player *player) {
    dmdpack_preview *preview = player->preview;
    dmdpack_diagnostics *fresh = dmdpack_diagnostics_new();
    if (fresh) {
        dmdpack_diagnostics_free(player->diagnostics);
        player->diagnostics = fresh;
    }
    bool first = !dmdpack_preview_sign(preview);
    player->load_failed =
        !dmdpack_preview_load(preview, player->request->path, player->request->options, fresh) ||
        (first && !cli_start_seek(&player->request->start, preview, fresh));
    play_on_from_here(player);
}

static char *describe_diagnostics(const terminal_player *player, FILE *stream) {
    dmdpack_format format = dmd_os_wants_color(stream) ? DMDPACK_FORMAT_COLOR : DMDPACK_FORMAT_TEXT;
    return player->diagnostics ? dmdpack_diagnostics_format(player->diagnostics, 0, format) : NULL;
}

/* Prints as many lines of `text` as fit in `rows`, broken at spaces to `columns` bytes, and frees
 * it. Returns the rows that are left. */
static uint32_t print_lines(char *text, uint32_t rows, size_t columns) {
    for (const char *line = text; line && *line && rows > 0; rows--) {
        size_t length = strcspn(line, "\n");
        size_t cut = columns;
        while (cut < length && cut > 0 && line[cut] != ' ') {
            cut--;
        }
        length = cut < length && cut > columns / 2 ? cut : length;
        printf("%.*s" LINE_END, (int)length, line);
        line += length + (line[length] != '\0');
    }
    dmdpack_free(text);
    return rows;
}

static const char *timer_keys(dmdpack_preview *preview) {
    if (dmdpack_preview_timer(preview, 1)) {
        return "1 2… timers   r reset   ";
    }
    return dmdpack_preview_timer(preview, 0) ? "1 timer   r reset   " : "";
}

static void print_status(const terminal_player *player, const dmdpack_sign *sign) {
    const dmdpack_position *at = player->at;
    const dmdpack_page *page = dmdpack_sign_page(sign, at->page);
    if (page) {
        const char *name = dmdpack_sign_program(sign, page->program)->name;
        cli_print_plain(name, name[0] ? "  " : "", stdout);
        printf("page %zu/%zu  frame %u/%u", at->page + 1, dmdpack_sign_summary(sign)->page_count,
               at->loop_frame, at->loop_frames);
    } else {
        fputs(at->playing ? "menu" : "no program plays at this time", stdout);
    }
    printf("%s%s" LINE_END "space pause   ← → step   ↑ ↓ page   %sq quit",
           player->paused ? "  paused" : "",
           player->load_failed ? "  (the last version that built)" : "",
           timer_keys(player->preview));
}

static void draw(terminal_player *player) {
    const dmdpack_sign *sign = dmdpack_preview_sign(player->preview);
    dmd_terminal_size screen = dmd_os_terminal_size();
    uint32_t rows = screen.rows > STATUS_LINES ? screen.rows - STATUS_LINES : 1;
    fputs("\033[H", stdout);
    rows = print_lines(dmdpack_preview_text(player->preview, screen.columns,
                                            player->load_failed ? rows / 2 : rows,
                                            dmd_os_wants_color(stdout)),
                       rows, SIZE_MAX);
    print_lines(describe_diagnostics(player, stdout), rows, screen.columns);
    if (sign) {
        print_status(player, sign);
    } else {
        fputs("waiting for a change   q quit", stdout);
    }
    fputs("\033[J", stdout);
    fflush(stdout);
    player->drawn_frame = player->at->frame;
}

/* A digit starts or stops the timer of that number, and r resets them all. */
static void work_timers(terminal_player *player, int key) {
    const dmdpack_timer *timer = NULL;
    for (int i = 0; (timer = dmdpack_preview_timer(player->preview, (size_t)i)); i++) {
        size_t size = strlen(timer->name) + sizeof "=reset";
        char *command = key == 'r' || key == '1' + i ? malloc(size) : NULL;
        if (command) {
            const char *action = timer->running ? "stop" : "start";
            snprintf(command, size, "%s=%s", timer->name, key == 'r' ? "reset" : action);
            dmdpack_preview_set(player->preview, "timer", command);
            dmdpack_preview_seek(player->preview, player->at->frame, NULL);
            free(command);
        }
    }
}

static void handle_key(terminal_player *player, int key) {
    bool back = key == DMD_TYPED_LEFT || key == ',';
    if (key == ' ') {
        player->paused = !player->paused;
    } else if (back || key == DMD_TYPED_RIGHT || key == '.') {
        player->paused = true;
        dmdpack_preview_seek(player->preview, (int64_t)player->at->frame + (back ? -1 : 1), NULL);
    } else if (key == DMD_TYPED_DOWN || key == 'n' || key == DMD_TYPED_UP || key == 'p') {
        dmdpack_preview_turn_page(player->preview, key == DMD_TYPED_DOWN || key == 'n', NULL);
    } else {
        if (key == 'r' || (key >= '1' && key <= '9')) {
            work_timers(player, key);
        }
        return;
    }
    play_on_from_here(player);
}

/* Moves on to the frame that is due, and returns how long to wait for a key. */
static int keep_time(terminal_player *player) {
    if (!dmdpack_preview_sign(player->preview) || player->paused) {
        return WATCH_INTERVAL_MS;
    }
    int64_t fps = dmdpack_preview_info(player->preview)->fps;
    int64_t frames = (dmd_os_now_ms() - player->anchor_ms) * fps / 1000;
    if (player->anchor_frame + frames != player->at->frame) {
        dmdpack_preview_seek(player->preview, player->anchor_frame + frames, NULL);
    }
    int wait_ms = dmd_os_ms_until(player->anchor_ms + (frames + 1) * 1000 / fps + 1);
    return wait_ms < WATCH_INTERVAL_MS ? wait_ms : WATCH_INTERVAL_MS;
}

static bool is_over(const terminal_player *player, int64_t started_ms) {
    const cli_play_request *request = player->request;
    return (request->duration_ms > 0 && dmd_os_now_ms() - started_ms >= request->duration_ms) ||
           (request->once && dmdpack_preview_sign(player->preview) &&
            player->at->frame + 1 >= player->at->loop_frames);
}

static void play(terminal_player *player) {
    int64_t started_ms = dmd_os_now_ms();
    int key = DMD_TYPED_REDRAW;
    while (key != 'q' && key != DMD_TYPED_ESCAPE && !is_over(player, started_ms)) {
        if (player->request->watch && dmdpack_preview_is_stale(player->preview)) {
            load(player);
            draw(player);
        }
        handle_key(player, key);
        int wait_ms = keep_time(player);
        if (key != DMD_TYPED_NONE || player->at->frame != player->drawn_frame) {
            draw(player);
        }
        key = dmd_os_terminal_key(wait_ms);
    }
}

int cli_play_in_terminal(dmdpack_preview *preview, const cli_play_request *request) {
    static char screen[SCREEN_BYTES];
    terminal_player player = {request, preview, dmdpack_preview_position(preview),
                              .paused = cli_start_is_given(&request->start)};
    load(&player);
    if (!player.load_failed || request->watch) {
        setvbuf(stdout, screen, _IOFBF, sizeof screen);
        dmd_os_terminal_enter();
        play(&player);
        dmd_os_terminal_leave();
    }
    cli_print(describe_diagnostics(&player, stderr), stderr);
    dmdpack_diagnostics_free(player.diagnostics);
    return player.load_failed ? CLI_BAD_INPUT : CLI_DONE;
}
