/* The terminal player: its clock, its keys, its screen, and reloading for --watch. */
#include "theatre.h"

#include "progress.h"
#include "report.h"
#include "terminal.h"

#include "base/numbers.h"
#include "preview/look.h"
#include "preview/watch.h"

#include <string.h>

#define WATCH_INTERVAL_S 0.02
#define STATUS_LINES 2
#define LINE_END "\033[K\n"

/* One attempt at loading the sign. */
typedef struct {
    dmd_context context;
    cli_show show;
    dmd_viewer viewer;
} loaded;

typedef struct {
    const cli_performance *performance;
    loaded *playing; /* the last that worked; NULL if none has */
    loaded *latest;  /* the same, or a later one with errors */
    uint32_t stamp;
    bool stale;

    bool paused;
    uint32_t anchor_tick; /* the tick that was due at `anchor_s` */
    double anchor_s;
    dmd_simulation_state drawn;
} theatre;

static void unload(loaded *sign) {
    if (sign) {
        dmd_context_close(sign->context);
    }
}

static dmd_simulation_state state_of(const theatre *house) {
    return dmd_simulator_state(house->playing->show.simulator);
}

static void jump(theatre *house, int64_t tick) {
    uint32_t ticks = state_of(house).loop_ticks;
    house->anchor_tick =
        (uint32_t)(tick >= 0 ? tick : (ticks > 0 ? (tick % ticks + ticks) % ticks : 0));
    house->anchor_s = cli_now_s();
    dmd_simulator_go_to(house->playing->show.simulator, house->anchor_tick);
}

/* How far into its page the sign is. */
static uint32_t page_tick(const cli_show *show, size_t page) {
    dmd_simulation_state state = dmd_simulator_state(show->simulator);
    return show->facts.programs[state.program].start_tick + state.program_tick -
           show->facts.pages[page].start_tick;
}

/* Goes to the same moment of the same page, though the pages before may have changed length. */
static void take_over(theatre *house, loaded *next) {
    loaded *last = house->playing;
    house->playing = next;
    const dmd_pack_facts *facts = &next->show.facts;
    int64_t tick = state_of(house).tick;
    size_t page = last ? cli_show_page(&last->show) : 0;
    size_t first = cli_show_page(&next->show);
    if (last && page < last->show.facts.page_count && page < facts->page_count &&
        first < facts->page_count) {
        uint64_t within =
            (uint64_t)page_tick(&last->show, page) * facts->fps / last->show.facts.fps;
        const dmd_program_facts *program = &facts->programs[state_of(house).program];
        uint32_t start = facts->pages[page].start_tick - program->start_tick;
        if (start < program->ticks) {
            tick =
                start + (int64_t)(within < facts->pages[page].ticks ? within
                                                                    : facts->pages[page].ticks - 1);
        }
    }
    jump(house, tick);
    unload(last);
}

/* False only when memory runs out. */
static bool load(theatre *house) {
    dmd_context context;
    if (!dmd_context_open(&context)) {
        return false;
    }
    loaded *next = dmd_arena_alloc(context.arena, 1, sizeof *next);
    if (!next) {
        dmd_context_close(context);
        return false;
    }
    next->context = context;
    const dmd_clips *earlier = house->playing ? house->playing->context.clips : NULL;
    next->context.clips = earlier;
    struct timespec started;
    clock_gettime(CLOCK_REALTIME, &started);
    bool works = cli_show_open(&next->context, house->performance->path,
                               house->performance->playback, &next->show) &&
                 dmd_viewer_new(&next->context, next->show.simulator, 1, &next->viewer);
    if (next->context.clips == earlier) {
        next->context.clips = NULL; /* nothing was drawn, and these are about to be freed */
    }
    house->stamp = dmd_inputs_stamp(&next->context);
    house->stale = dmd_inputs_saved_since(&next->context, started);
    if (house->latest != house->playing) {
        unload(house->latest);
    }
    house->latest = next;
    if (works) {
        take_over(house, next);
    }
    return true;
}

static void describe_all(dmd_buffer *out, const dmd_diag *diag, bool color) {
    for (size_t i = 0; i < dmdpack_diagnostics_count(diag); i++) {
        cli_describe(out, dmdpack_diagnostics_get(diag, i), color);
    }
}

/* Appends as many lines of `text` as fit, cut into rows of the screen's width. */
static int32_t append_lines(dmd_buffer *out, const char *text, int32_t rows, int32_t columns) {
    int32_t used = 0;
    for (; *text && used < rows; used++) {
        size_t length = strcspn(text, "\n");
        size_t cut = (size_t)columns;
        while (cut < length && cut > 0 && text[cut] != ' ') {
            cut--;
        }
        length = cut < length && cut > (size_t)columns / 2 ? cut : length;
        dmd_buffer_printf(out, "%.*s" LINE_END, (int)length, text);
        text += length + (text[length] != '\0');
    }
    return used;
}

static void append_status(dmd_buffer *out, const theatre *house) {
    const cli_show *show = &house->playing->show;
    dmd_simulation_state state = state_of(house);
    size_t page = cli_show_page(show);
    if (page < show->facts.page_count) {
        const char *name = show->facts.programs[state.program].name;
        cli_append_plain(out, name);
        dmd_buffer_printf(out, "%spage %zu/%zu  frame %u/%u", name[0] ? "  " : "", page + 1,
                          show->facts.page_count, state.program_tick, state.loop_ticks);
    } else {
        dmd_buffer_printf(out, "%s", state.playing ? "menu" : "no program plays at this time");
    }
    dmd_buffer_printf(out, "%s%s" LINE_END "space pause   ← → step   ↑ ↓ page   q quit",
                      house->paused ? "  paused" : "",
                      house->latest != house->playing ? "  (the last version that built)" : "");
}

static void draw(theatre *house) {
    dmd_text_screen screen = cli_terminal_screen();
    int32_t rows = screen.rows - STATUS_LINES;
    dmd_buffer notes = {0};
    dmd_buffer out = {0};
    describe_all(&notes, house->latest->context.diag, screen.color);
    dmd_buffer_printf(&out, "\033[H");
    if (house->playing) {
        const dmd_viewer *viewer = &house->playing->viewer;
        screen.line_end = LINE_END;
        screen.rows = dmd_max(1, house->latest != house->playing ? rows / 2 : rows);
        rows -=
            dmd_text_art(&out, dmd_viewer_colors(viewer), viewer->width, viewer->height, &screen);
        house->drawn = state_of(house);
    }
    append_lines(&out, dmd_buffer_text(&notes), rows, screen.columns);
    if (house->playing) {
        append_status(&out, house);
    } else {
        dmd_buffer_printf(&out, "waiting for a change   q quit");
    }
    dmd_buffer_printf(&out, "\033[J");
    dmd_buffer_free(&notes);
    cli_flush(&out, stdout);
    fflush(stdout);
}

static void turn_page(theatre *house, bool forwards) {
    const cli_show *show = &house->playing->show;
    size_t page = cli_show_page(show);
    if (page == show->facts.page_count) {
        return;
    }
    int64_t start = (int64_t)state_of(house).tick - page_tick(show, page);
    jump(house, forwards ? start + show->facts.pages[page].ticks : start - 1);
    page = cli_show_page(show);
    if (!forwards && page < show->facts.page_count) {
        jump(house, (int64_t)state_of(house).tick - page_tick(show, page));
    }
}

static void obey(theatre *house, int key) {
    bool back = key == CLI_KEY_LEFT || key == ',';
    if (key == ' ') {
        house->paused = !house->paused;
        jump(house, state_of(house).tick);
    } else if (back || key == CLI_KEY_RIGHT || key == '.') {
        house->paused = true;
        jump(house, (int64_t)state_of(house).tick + (back ? -1 : 1));
    } else if (key == CLI_KEY_DOWN || key == 'n' || key == CLI_KEY_UP || key == 'p') {
        turn_page(house, key == CLI_KEY_DOWN || key == 'n');
    }
}

/* Moves on to the tick that is due, and returns the time until the next. */
static double keep_time(theatre *house) {
    if (!house->playing || house->paused) {
        return WATCH_INTERVAL_S;
    }
    double fps = house->playing->show.facts.fps;
    double ticks = (cli_now_s() - house->anchor_s) * fps;
    uint32_t due = house->anchor_tick + (uint32_t)ticks;
    if (due != state_of(house).tick) {
        dmd_simulator_go_to(house->playing->show.simulator, due);
    }
    double wait_s = ((uint32_t)ticks + 1 - ticks) / fps;
    return wait_s < WATCH_INTERVAL_S ? wait_s : WATCH_INTERVAL_S;
}

static bool is_over(const theatre *house, double started_s) {
    const cli_performance *performance = house->performance;
    return (performance->duration_ms > 0 &&
            (cli_now_s() - started_s) * 1000 >= performance->duration_ms) ||
           (performance->once && house->playing &&
            state_of(house).tick + 1 >= state_of(house).loop_ticks);
}

static void perform(theatre *house) {
    double started_s = cli_now_s();
    for (int key = CLI_KEY_REDRAW;
         key != 'q' && key != CLI_KEY_ESCAPE && !is_over(house, started_s);) {
        if (house->performance->watch &&
            (house->stale || dmd_inputs_stamp(&house->latest->context) != house->stamp)) {
            load(house);
            draw(house);
        }
        if (house->playing) {
            obey(house, key);
        }
        double wait_s = keep_time(house);
        if (key != CLI_KEY_NONE || (house->playing && state_of(house).tick != house->drawn.tick)) {
            draw(house);
        }
        key = cli_terminal_key(wait_s);
    }
}

int cli_theatre_play(const cli_performance *performance) {
    theatre house = {.performance = performance, .paused = performance->playback->has_frame};
    if (!load(&house)) {
        fputs("dmdpack: error: out of memory\n", stderr);
        return CLI_BAD_INPUT;
    }
    if (house.playing || performance->watch) {
        cli_terminal_enter();
        perform(&house);
        cli_terminal_leave();
    }
    dmd_buffer notes = {0};
    describe_all(&notes, house.latest->context.diag, cli_wants_color(stderr));
    cli_flush(&notes, stderr);
    int status = dmd_error_count(house.latest->context.diag) == 0 ? CLI_DONE : CLI_BAD_INPUT;
    if (house.latest != house.playing) {
        unload(house.latest);
    }
    unload(house.playing);
    return status;
}
