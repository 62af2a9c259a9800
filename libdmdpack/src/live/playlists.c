/* Joins a lineup's pages, and those with no `when`, into runs, and stores them as a search tree. */
#include "live/playlists.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "live/section.h"

#include <string.h>

#define MAX_BYTES ((size_t)256 * DMD_MIB)

/* Pages that follow one another and always show together. */
typedef struct {
    uint32_t program, start_tick, ticks;
} group;

typedef struct {
    dmd_arena *arena;
    DMD_ARRAY(group) groups; /* of the programs that have variants */
    dmd_numbers constant;    /* the groups that have no `when` */
    dmd_numbers programs;
    uint32_t *group_of_variant;
    DMD_ARRAY(dmd_run) runs; /* of the playlist in hand */
    dmd_hash_table known;    /* blocks */
    dmd_buffer blocks;
} builder;

static void add_groups(builder *self, const dmd_scene *scene, uint32_t index, bool *ends_group) {
    const dmd_scene_program *program = &scene->programs[index];
    size_t end = program->first_page + program->page_count;
    bool has_variants = false;
    for (size_t i = program->first_page; i < end; i++) {
        has_variants |= dmd_scene_source(scene, i)->variant != 0;
    }
    if (!has_variants) {
        return;
    }
    DMD_ARRAY_ADD_IN(&self->programs, self->arena, index);
    uint32_t start_tick = program->start_tick;
    for (size_t i = program->first_page; i < end; i++) {
        uint32_t variant = dmd_scene_source(scene, i)->variant;
        ends_group[i] = i + 1 == end || dmd_scene_source(scene, i + 1)->variant != variant;
        if (!ends_group[i]) {
            continue;
        }
        uint32_t number = (uint32_t)self->groups.count;
        uint32_t end_tick = scene->pages[i].start_tick + scene->pages[i].ticks;
        self->group_of_variant[variant] = number;
        if (variant == 0) {
            DMD_ARRAY_ADD_IN(&self->constant, self->arena, number);
        }
        DMD_ARRAY_ADD_IN(&self->groups, self->arena,
                         (group){index, start_tick, end_tick - start_tick});
        start_tick = end_tick;
    }
}

/* A run's `offset` is the number of its first group until it is linked. */
static void add_to_runs(builder *self, uint32_t number, size_t first_run) {
    const group *own = &self->groups.items[number];
    dmd_run *last = self->runs.count > first_run ? &self->runs.items[self->runs.count - 1] : NULL;
    uint32_t from = last ? last->until_tick : 0;
    if (last && last->entry.start_tick + from == own->start_tick) {
        last->until_tick += own->ticks;
        return;
    }
    DMD_ARRAY_ADD_IN(&self->runs, self->arena,
                     (dmd_run){.program = (uint16_t)own->program,
                               .from_tick = from,
                               .until_tick = from + own->ticks,
                               .entry = {own->start_tick - from, 0, number}});
}

static void end_program(builder *self, uint32_t program, size_t first_run) {
    size_t count = self->runs.count;
    uint32_t ticks = count > first_run ? self->runs.items[count - 1].until_tick : 0;
    for (size_t i = first_run; i < count; i++) {
        self->runs.items[i].entry.ticks = ticks;
    }
    DMD_ARRAY_ADD_IN(&self->runs, self->arena,
                     (dmd_run){.program = (uint16_t)program,
                               .until_tick = INT32_MAX,
                               .entry = {DMD_RUN_PAST_THE_END, ticks, 0}});
}

static void list_runs(builder *self, const dmd_numbers *lineup) {
    size_t variant = 0;
    size_t constant = 0;
    self->runs.count = 0;
    for (size_t i = 0; i < self->programs.count; i++) {
        size_t first_run = self->runs.count;
        for (;;) {
            uint32_t a = variant < lineup->count ? self->group_of_variant[lineup->items[variant]]
                                                 : UINT32_MAX;
            uint32_t b =
                constant < self->constant.count ? self->constant.items[constant] : UINT32_MAX;
            uint32_t next = a < b ? a : b;
            if (next == UINT32_MAX || self->groups.items[next].program != self->programs.items[i]) {
                break;
            }
            add_to_runs(self, next, first_run);
            ++*(a < b ? &variant : &constant);
        }
        end_program(self, self->programs.items[i], first_run);
    }
}

static uint32_t add_block(builder *self, const dmd_run *runs, size_t count) {
    return DMD_LIVE_HEADER_BLOCK_BYTES +
           dmd_block_add_once(&self->known, &self->blocks, runs, count * sizeof *runs);
}

/* A branch is a copy of the last run under it. */
static uint32_t add_tree(builder *self, dmd_run *runs, size_t count) {
    while (count > DMD_SEARCH_BLOCK_ENTRIES) {
        size_t branches = 0;
        for (size_t first = 0; first < count; first += DMD_SEARCH_BLOCK_ENTRIES) {
            size_t size = dmd_min_size(count - first, DMD_SEARCH_BLOCK_ENTRIES);
            dmd_run branch = runs[first + size - 1];
            branch.flags = DMD_RUN_BRANCH;
            branch.entry.offset = add_block(self, runs + first, size);
            runs[branches++] = branch;
        }
        count = branches;
    }
    return add_block(self, runs, count);
}

bool dmd_playlists_make(const dmd_lineups *lineups, const dmd_scene *scene, dmd_playlists *out) {
    const dmd_almanac *almanac = lineups->variants.almanac;
    dmd_arena *arena = almanac->context->arena;
    builder self = {.arena = arena, .known.arena = arena};
    *out = (dmd_playlists){0};
    self.group_of_variant = dmd_arena_alloc(arena, lineups->variants.count + 1U, sizeof(uint32_t));
    out->ends_group = dmd_arena_alloc(arena, scene->page_count, sizeof *out->ends_group);
    out->offsets = dmd_arena_alloc(arena, lineups->lineups.count, sizeof *out->offsets);
    for (uint32_t i = 0; !dmd_arena_exhausted(arena) && i < lineups->sign->program_count; i++) {
        add_groups(&self, scene, i, out->ends_group);
    }
    for (size_t i = 0; i < self.groups.count; i++) {
        DMD_ARRAY_ADD_IN(&out->start_ticks, arena, self.groups.items[i].start_tick);
    }
    for (size_t i = 0;
         i < lineups->lineups.count && self.blocks.size <= MAX_BYTES && !dmd_arena_exhausted(arena);
         i++) {
        list_runs(&self, &lineups->lineups.items[i]);
        out->offsets[i] = add_tree(&self, self.runs.items, self.runs.count);
    }
    out->blocks.size = self.blocks.size;
    out->blocks.bytes = dmd_buffer_give(&self.blocks, arena);
    return !dmd_arena_exhausted(arena) &&
           (out->blocks.size <= MAX_BYTES || dmd_calendar_too_large(almanac));
}

static void link_run(void *entry, const void *record_offsets) {
    dmd_run run;
    memcpy(&run, entry, sizeof run);
    if (!(run.flags & DMD_RUN_BRANCH)) {
        run.entry.offset = ((const uint32_t *)record_offsets)[run.entry.offset];
    }
    memcpy(entry, &run, sizeof run);
}

void dmd_playlists_link(const dmd_playlists *playlists, const uint32_t *record_offsets,
                        uint8_t *blocks) {
    dmd_blocks_rewrite(blocks, playlists->blocks.size, sizeof(dmd_run), link_run, record_offsets);
}
