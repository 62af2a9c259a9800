/* Loads signs into a simulated board, and moves about in them. Changes to a sign's files are found
 * by polling, which works on every file system, and for editors that save by renaming. */
#include "preview/preview.h"

#include "platform/clock.h"

#include <string.h>

dmdpack_preview *dmdpack_preview_new(void) {
    dmdpack_preview *preview = dmd_object_new(sizeof *preview, NULL, NULL);
    if (preview) {
        preview->controls.arena = preview->context.arena;
        preview->position.page = DMDPACK_NO_PAGE;
    }
    return preview;
}

void dmdpack_preview_close(dmdpack_preview *preview) {
    if (preview) {
        dmd_object_free(preview->board);
        dmd_object_free(preview->sign);
        dmd_object_free(preview->failed);
        dmd_object_free(preview);
    }
}

const char *dmdpack_preview_set(dmdpack_preview *preview, const char *control, const char *value) {
    if (preview->sign) {
        preview->controls.now_ms =
            DMD_DIVIDE_UP((uint64_t)preview->position.frame * 1000, preview->info.fps);
        preview->controls.definitions = &preview->sign->summary.definitions;
    }
    preview->keeps_clock = preview->sign && strcmp(control, "timer") == 0 &&
                           (preview->keeps_clock || !preview->controls_changed);
    preview->controls_changed = true;
    return dmd_controls_set(&preview->controls, control, value);
}

/* Replaces the preview's board by one that plays `sign` from frame 0. */
static bool start_board(dmdpack_preview *preview, const dmdpack_sign *sign, const char *path,
                        dmdpack_diagnostics *diagnostics) {
    const dmd_controls *controls = &preview->controls;
    dmd_running_board *board = dmd_object_new(sizeof *board, NULL, diagnostics);
    size_t program = 0;
    /* A sign that is built again may have lost a timer that was worked before. */
    if (board &&
        (preview->sign || dmd_preview_check_timers(controls, sign, path, board->context.diag)) &&
        (!controls->program || dmd_program_find(board->context.diag, path, &sign->summary.facts,
                                                controls->program, &program))) {
        dmd_arena *arena = board->context.arena;
        dmd_simulation_options options = controls->board;
        options.press_count = controls->presses.count;
        options.presses = dmd_arena_copy(arena, controls->presses.items, options.press_count,
                                         sizeof *options.presses);
        options.timer_event_count = controls->timer_events.count;
        options.timer_events = dmd_arena_copy(arena, controls->timer_events.items,
                                              options.timer_event_count, sizeof(dmd_timer_event));
        options.has_program = controls->program != NULL;
        options.program = (uint16_t)program;
        if (controls->at_now && !preview->keeps_clock) {
            options.utc_s = preview->controls.board.utc_s =
                (uint32_t)(dmd_os_utc_ns() / DMD_NS_PER_S);
        }
        if (options.presses && options.timer_events &&
            dmd_controls_give_values(controls, &board->context, path, sign->summary.facts.messages,
                                     &options)) {
            board->simulator = dmd_simulator_open(&board->context, &sign->packs, &options);
        }
    }
    if (!board || !dmd_call_end_new(board, board->simulator != NULL, diagnostics)) {
        return false;
    }
    dmd_object_free(preview->board);
    preview->board = board;
    preview->controls_changed = false;
    preview->keeps_clock = false;
    return true;
}

static size_t page_of(const dmd_pack_facts *facts, uint32_t stored_tick) {
    for (size_t i = 0; i < facts->page_count; i++) {
        if (stored_tick - facts->pages[i].start_tick < facts->pages[i].ticks) {
            return i;
        }
    }
    return DMDPACK_NO_PAGE;
}

void dmd_preview_locate(dmdpack_preview *preview) {
    dmd_simulation_state state = dmd_simulator_state(preview->board->simulator);
    const dmd_pack_facts *facts = &preview->sign->summary.facts;
    size_t page = state.playing ? page_of(facts, state.stored_tick) : DMDPACK_NO_PAGE;
    uint32_t within =
        page == DMDPACK_NO_PAGE ? 0 : state.stored_tick - facts->pages[page].start_tick;
    preview->position = (dmdpack_position){state.tick,       state.playing, state.program_tick,
                                           state.loop_ticks, page,          within};
}

size_t dmdpack_preview_page_at(dmdpack_preview *preview, uint32_t loop_frame) {
    if (preview->position.page == DMDPACK_NO_PAGE || loop_frame >= preview->position.loop_frames) {
        return DMDPACK_NO_PAGE;
    }
    return page_of(&preview->sign->summary.facts,
                   dmd_simulator_stored_tick(preview->board->simulator, loop_frame));
}

static bool go_to(dmdpack_preview *preview, uint32_t frame) {
    bool moved = dmd_simulator_go_to(preview->board->simulator, frame);
    dmd_preview_locate(preview);
    return moved;
}

/* The same point of the same page, though the pages before it may have changed length. The preview
 * stands in the program that the new sign plays. */
static uint32_t same_place(const dmdpack_preview *preview, dmdpack_position was, uint32_t old_fps) {
    const dmdpack_position *now = &preview->position;
    const dmdpack_page *page = dmdpack_sign_page(preview->sign, was.page);
    const dmdpack_page *playing = dmdpack_sign_page(preview->sign, now->page);
    /* Where pages are passed over, a page's start says nothing of its place in the loop. */
    if (!page || !playing || page->program != playing->program ||
        now->loop_frames != dmdpack_sign_program(preview->sign, page->program)->frames) {
        return now->frame;
    }
    uint64_t within = (uint64_t)was.page_frame * preview->info.fps / old_fps;
    int64_t frame = (int64_t)now->frame - now->loop_frame + page->start_frame +
                    (int64_t)(within < page->frames ? within : page->frames - 1);
    return (uint32_t)(frame >= 0 ? frame : frame + now->loop_frames);
}

static bool take_over(dmdpack_preview *preview, dmdpack_sign *sign) {
    const dmdpack_position was = preview->position;
    const uint32_t old_fps = preview->info.fps;
    const uint32_t fps = sign->public.info.fps;
    bool first = preview->sign == NULL;
    dmd_object_free(preview->sign);
    preview->sign = sign;
    preview->info = sign->public.info;
    if (first) {
        return go_to(preview,
                     (uint32_t)DMD_DIVIDE_UP((uint64_t)preview->controls.settled_ms * fps, 1000));
    }
    return go_to(preview, (uint32_t)((uint64_t)was.frame * fps / old_fps)) &&
           go_to(preview, same_place(preview, was, old_fps));
}

static uint32_t stamp_inputs(const dmd_context *context) {
    uint32_t stamp = 0;
    for (const dmd_input *input = context->inputs; input; input = input->next) {
        stamp = dmd_file_stamp(context, stamp, input->path);
    }
    return stamp;
}

bool dmdpack_preview_load(dmdpack_preview *preview, const char *path,
                          const dmdpack_options *options, dmdpack_diagnostics *diagnostics) {
    dmdpack_sign *sign = dmd_object_new(sizeof *sign, options, diagnostics);
    if (!sign) {
        return false;
    }
    dmd_context *context = &sign->context;
    const dmd_clips *earlier = preview->sign ? preview->sign->context.clips : NULL;
    const char *kept_path = dmd_arena_printf(context->arena, "%s", path);
    int64_t started_ns = dmd_os_utc_ns();
    const dmd_sun_table *earlier_sun = preview->sign ? preview->sign->context.sun : NULL;
    context->clips = earlier;
    context->sun = earlier_sun;
    bool opened = dmd_call_end(context, dmd_sign_open(sign, path, options), diagnostics);
    if (context->clips == earlier) {
        context->clips = NULL; /* nothing was drawn, and these are about to be freed */
    }
    if (context->sun == earlier_sun) {
        context->sun = NULL;
    }
    preview->stamp = stamp_inputs(context);
    preview->saved_meanwhile = false;
    for (const dmd_input *input = context->inputs; input; input = input->next) {
        preview->saved_meanwhile |= dmd_file_saved_since(input->path, started_ns);
    }
    dmd_object_free(preview->failed);
    preview->failed = opened && start_board(preview, sign, path, diagnostics) ? NULL : sign;
    if (preview->failed) {
        return false;
    }
    preview->path = kept_path;
    return dmd_call_end(&preview->board->context, take_over(preview, sign), diagnostics);
}

dmdpack_preview *dmdpack_preview_open(const char *path, int64_t utc_seconds,
                                      dmdpack_diagnostics *diagnostics) {
    if (utc_seconds < 0 || utc_seconds > UINT32_MAX) {
        dmd_error(diagnostics, (dmd_place){0}, "a board's clock runs from 1970 to 2105");
        return NULL;
    }
    dmdpack_preview *preview = dmdpack_preview_new();
    if (!preview) {
        dmd_out_of_memory(diagnostics);
        return NULL;
    }
    preview->controls.board.has_time = utc_seconds != DMDPACK_NO_TIME;
    preview->controls.board.utc_s = (uint32_t)utc_seconds;
    if (!dmdpack_preview_load(preview, path, NULL, diagnostics)) {
        dmdpack_preview_close(preview);
        return NULL;
    }
    return preview;
}

bool dmdpack_preview_is_stale(const dmdpack_preview *preview) {
    const dmdpack_sign *last = preview->failed ? preview->failed : preview->sign;
    return last && (preview->saved_meanwhile || stamp_inputs(&last->context) != preview->stamp);
}

const dmdpack_sign *dmdpack_preview_sign(const dmdpack_preview *preview) {
    return preview->sign;
}

const dmdpack_info *dmdpack_preview_info(const dmdpack_preview *preview) {
    return &preview->info;
}

const dmdpack_position *dmdpack_preview_position(const dmdpack_preview *preview) {
    return &preview->position;
}

bool dmdpack_preview_seek(dmdpack_preview *preview, int64_t frame,
                          dmdpack_diagnostics *diagnostics) {
    if (!preview->sign || (preview->controls_changed &&
                           !start_board(preview, preview->sign, preview->path, diagnostics))) {
        return false;
    }
    int64_t loop = preview->position.loop_frames;
    if (frame < 0) {
        frame = loop > 0 ? (frame % loop + loop) % loop : 0;
    }
    dmd_context *context = &preview->board->context;
    bool shown = go_to(preview, frame < UINT32_MAX ? (uint32_t)frame : UINT32_MAX);
    if (shown && dmd_simulator_state(preview->board->simulator).damaged) {
        shown = dmd_file_error(context->diag, preview->path,
                               "the frame for tick %u is damaged, and a player would skip it",
                               preview->position.frame);
        dmd_hint(context->diag, "'dmdpack verify' finds all the damage");
    }
    return dmd_call_end(context, shown, diagnostics);
}

bool dmdpack_preview_turn_page(dmdpack_preview *preview, bool forwards,
                               dmdpack_diagnostics *diagnostics) {
    const dmdpack_position *at = &preview->position;
    if (at->page == DMDPACK_NO_PAGE) {
        return preview->sign != NULL;
    }
    int64_t start = (int64_t)at->frame - at->page_frame;
    if (forwards) {
        start += dmdpack_sign_page(preview->sign, at->page)->frames;
    } else {
        dmdpack_preview_seek(preview, start - 1, NULL);
        start = (int64_t)at->frame - at->page_frame;
    }
    return dmdpack_preview_seek(preview, start, diagnostics);
}

/* From the page's start. A page whose zones take turns has no pause, but holds its first turn. */
static uint32_t resting_tick(const dmdpack_sign *sign, size_t index) {
    const dmd_pack_facts *facts = &sign->summary.facts;
    const dmd_page_facts *page = &facts->pages[index];
    uint64_t offset = facts->programs[sign->public.pages[index].program].offset;
    uint8_t header[DMD_RECORD_BYTES];
    while (dmdpack_sign_read(sign, 0, offset, header, sizeof header)) {
        uint32_t tick = dmd_get_u32(header + DMD_RECORD_AT_START_TICK);
        if (tick >= page->start_tick + page->ticks) {
            break;
        }
        bool rests = (header[DMD_RECORD_AT_FLAGS] & DMD_RECORD_REST) != 0 ||
                     dmd_get_u32(header + DMD_RECORD_AT_HOLD_TICKS) >= facts->fps;
        if (tick >= page->start_tick && rests) {
            return tick - page->start_tick;
        }
        offset += sizeof header + (uint64_t)dmd_get_u32(header + DMD_RECORD_AT_STORED_BYTES);
    }
    return page->ticks / 2;
}

bool dmdpack_preview_go_to_page(dmdpack_preview *preview, size_t page,
                                dmdpack_diagnostics *diagnostics) {
    const dmdpack_page *found = preview->sign ? dmdpack_sign_page(preview->sign, page) : NULL;
    if (!found) {
        return dmd_error(diagnostics, (dmd_place){0}, "the sign has no such page");
    }
    /* A program's name may be another's number. */
    const char *name = dmdpack_sign_program(preview->sign, found->program)->name;
    char number[sizeof "4294967295"];
    snprintf(number, sizeof number, "%u", (unsigned)found->program + 1);
    dmdpack_preview_set(preview, "program", name[0] ? name : number);
    dmdpack_preview_set(preview, "pages", "all");
    return dmdpack_preview_seek(
        preview, (int64_t)found->start_frame + resting_tick(preview->sign, page), diagnostics);
}

const uint8_t *dmdpack_preview_frame(dmdpack_preview *preview, uint32_t frame,
                                     dmdpack_diagnostics *diagnostics) {
    return dmdpack_preview_seek(preview, frame, diagnostics)
               ? dmd_simulator_plain(preview->board->simulator)
               : NULL;
}
