/* One function for each section that does not depend on the frames. */
#include "build/build.h"

#include "base/numbers.h"
#include "core/drive.h"
#include "core/live.h"
#include "pack/calendar.h"

#include <string.h>

static void make_drive(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    uint8_t bytes[DMD_DRIVE_MAX_BYTES];
    dmd_buffer_append(out, bytes, dmd_drive_encode(&plan->wall->drive, bytes));
}

static void make_play(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    uint8_t bytes[DMD_PLAY_BYTES];
    dmd_put_u16(bytes + DMD_PLAY_AT_FPS, (uint16_t)plan->scene->fps);
    dmd_put_u16(bytes + DMD_PLAY_AT_WIDTH, (uint16_t)plan->wall->width);
    dmd_put_u16(bytes + DMD_PLAY_AT_HEIGHT, (uint16_t)plan->wall->height);
    bytes[DMD_PLAY_AT_BRIGHTNESS] = plan->sign->display.brightness.level;
    bytes[DMD_PLAY_AT_PROGRAM_COUNT] = (uint8_t)plan->sign->program_count;
    dmd_put_u16(bytes + DMD_PLAY_AT_TILE, (uint16_t)tile);
    dmd_put_u16(bytes + DMD_PLAY_AT_TILE_COUNT, (uint16_t)plan->wall->tile_count);
    dmd_put_u32(bytes + DMD_PLAY_AT_PANEL_ID, plan->wall->tiles[tile].panel_id);
    dmd_buffer_append(out, bytes, sizeof bytes);
}

static void make_wall(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    dmd_wall_section(plan->wall, tile, out);
}

static void make_names(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    for (size_t i = 0; i < plan->sign->program_count; i++) {
        const char *name = plan->sign->programs[i].name;
        size_t size = strnlen(name, UINT16_MAX);
        dmd_buffer_u16(out, (uint32_t)size);
        dmd_buffer_append(out, name, size);
    }
}

static void make_pages(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    const dmd_scene *scene = plan->scene;
    for (size_t i = 0; i < scene->page_count && scene->pages[i].program < plan->sign->program_count;
         i++) {
        dmd_buffer_u32(out, scene->pages[i].start_tick);
        dmd_buffer_u32(out, scene->pages[i].ticks);
    }
}

static void make_live(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    dmd_buffer_append(out, plan->live.sections[tile].bytes, plan->live.sections[tile].size);
}

static void make_kept(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    dmd_kept_section(&plan->live.definitions, out);
}

static void make_timers(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    dmd_timers_section(&plan->live.definitions, out);
}

/* Only its presence counts. */
static void make_commands(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    if (plan->sign->commands) {
        dmd_buffer_u32(out, 0);
    }
}

/* The same: what a player must read of a calendar is in LIVE. */
static void make_calendar(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    if (plan->schedule->is_tree) {
        dmd_buffer_u32(out, 0);
    }
}

/* And for these two it is in DRIV. */
static void make_scan(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    if (plan->wall->drive.addresses > DMD_MAX_BINARY_ADDRESSES) {
        dmd_buffer_u32(out, 0);
    }
}

static void make_latch(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    const dmd_drive *drive = &plan->wall->drive;
    if (dmd_drive_latch_clocks(drive) > 0 || (drive->flags & DMD_DRIVE_FALLING_CLOCK)) {
        dmd_buffer_u32(out, 0);
    }
}

static void make_when(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    dmd_schedule_write_facts(plan->schedule, plan->scene, out);
}

static void make_messages(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    dmd_buffer_append(out, plan->live.messages[tile].bytes, plan->live.messages[tile].size);
}

/* DRIV has the description. */
static void make_spwm(const dmd_plan *plan, size_t tile, dmd_buffer *out) {
    (void)tile;
    if (dmd_sends_planes_as_words(&plan->wall->drive)) {
        dmd_buffer_u32(out, 0);
    }
}

/* A section that comes out empty is left out. */
static const struct {
    uint32_t type;
    void (*make)(const dmd_plan *plan, size_t tile, dmd_buffer *out);
} makers[] = {
    {DMD_SECTION_DRIVE, make_drive},       {DMD_SECTION_PLAY, make_play},
    {DMD_SECTION_WALL, make_wall},         {DMD_SECTION_NAMES, make_names},
    {DMD_SECTION_PAGES, make_pages},       {DMD_SECTION_LIVE, make_live},
    {DMD_SECTION_COMMANDS, make_commands}, {DMD_SECTION_KEPT, make_kept},
    {DMD_SECTION_TIMERS, make_timers},     {DMD_SECTION_CALENDAR, make_calendar},
    {DMD_SECTION_SCAN, make_scan},         {DMD_SECTION_LATCH, make_latch},
    {DMD_SECTION_WHEN, make_when},         {DMD_SECTION_MESSAGES, make_messages},
    {DMD_SECTION_SPWM, make_spwm},
};

bool dmd_sections_make(const dmd_plan *plan, size_t tile, dmd_arena *arena,
                       dmd_writer_setup *setup) {
    dmd_ready_section *sections = dmd_arena_alloc(arena, DMD_COUNT(makers), sizeof *sections);
    setup->sections = sections;
    setup->section_count = 0;
    for (size_t i = 0; sections && i < DMD_COUNT(makers); i++) {
        dmd_buffer bytes = {0};
        makers[i].make(plan, tile, &bytes);
        size_t size = bytes.size;
        sections[setup->section_count] =
            (dmd_ready_section){makers[i].type, dmd_buffer_give(&bytes, arena), size};
        setup->section_count += size > 0;
    }
    return !dmd_arena_exhausted(arena);
}
