/* Reads the frames of all a sign's tiles in step, page by page. */
#include "diff/outline.h"

#include "base/canvas.h"
#include "diff/digest.h"
#include "pack/set.h"
#include "simulate/simulator.h"

#include <libdeflate.h>
#include <lz4.h>

typedef struct {
    uint32_t offset;   /* of the next record */
    uint32_t end_tick; /* of the one that was read last, which the rest describe */
    uint8_t header[DMD_RECORD_BYTES];
    uint8_t *frame;
} cursor;

typedef struct {
    dmd_context *context;
    dmd_outline *sign;
    cursor *tiles;
    uint8_t *stored;
    dmd_simulator *simulator; /* NULL to compare wire frames */
    size_t next_page;         /* of the pack's list */
} walk;

/* The packs have been verified, but the tiles of a wall may come from different builds. */
static bool read_record(const walk *self, size_t tile) {
    const dmd_pack_file *pack = self->sign->packs.packs[tile];
    uint32_t frame_bytes = self->sign->summary.facts.drive.frame_bytes;
    cursor *at = &self->tiles[tile];
    bool read = dmd_pack_read(pack, at->offset, at->header, DMD_RECORD_BYTES) &&
                dmd_get_u32(at->header + DMD_RECORD_AT_START_TICK) == at->end_tick;
    uint32_t size = dmd_get_u32(at->header + DMD_RECORD_AT_STORED_BYTES);
    bool raw = at->header[DMD_RECORD_AT_ENCODING] == DMD_ENCODING_RAW;
    read =
        read && size <= frame_bytes &&
        dmd_pack_read(pack, at->offset + DMD_RECORD_BYTES, raw ? at->frame : self->stored, size) &&
        (raw ? (int)size
             : LZ4_decompress_safe((const char *)self->stored, (char *)at->frame, (int)size,
                                   (int)frame_bytes)) == (int)frame_bytes;
    at->offset += DMD_RECORD_BYTES + size;
    at->end_tick += dmd_get_u32(at->header + DMD_RECORD_AT_HOLD_TICKS);
    return read || dmd_file_error(self->context->diag, pack->path,
                                  "its frames do not belong with those of the wall's first tile");
}

/* Brings every tile to `tick`, and lowers `*end_tick` to where any of them next changes. */
static bool advance(const walk *self, uint32_t tick, uint32_t *end_tick) {
    for (size_t i = 0; i < self->sign->packs.count; i++) {
        while (self->tiles[i].end_tick <= tick) {
            if (!read_record(self, i)) {
                return false;
            }
        }
        *end_tick = self->tiles[i].end_tick < *end_tick ? self->tiles[i].end_tick : *end_tick;
    }
    return true;
}

/* A row of a wire frame runs across the panel too, so both kinds of picture have upright bands. */
static void add_to_sketch(uint8_t *sketch, dmd_bytes picture, size_t row_bytes) {
    for (size_t band = 0; band < DMD_SKETCH_BANDS; band++) {
        size_t from = band * row_bytes / DMD_SKETCH_BANDS;
        size_t size = (band + 1) * row_bytes / DMD_SKETCH_BANDS - from;
        uint64_t digest = sketch[band];
        for (size_t row = 0; row < picture.size; row += row_bytes) {
            digest = dmd_digest_bytes(digest, picture.bytes + row + from, size);
        }
        sketch[band] = (uint8_t)digest;
    }
}

/* The CRC of the picture that is showing, which is added to `sketch` too unless that is NULL. */
static uint32_t take_picture(const walk *self, uint8_t *sketch) {
    const dmd_pack_facts *facts = &self->sign->summary.facts;
    uint32_t crc = 0;
    for (size_t i = 0; i < (self->simulator ? 1 : self->sign->packs.count); i++) {
        dmd_bytes picture = {self->tiles[i].frame, facts->drive.frame_bytes};
        size_t row_bytes = facts->drive.row_bytes;
        if (self->simulator) {
            row_bytes = (size_t)facts->width * DMD_COLOR_CHANNELS;
            picture = (dmd_bytes){dmd_simulator_plain(self->simulator), row_bytes * facts->height};
        }
        crc = libdeflate_crc32(crc, picture.bytes, picture.size);
        if (sketch) {
            add_to_sketch(sketch, picture, row_bytes);
        }
    }
    return crc;
}

static uint64_t digest_fields(const walk *self, uint64_t digest, uint32_t first, uint32_t mask) {
    for (uint32_t field = first; mask != 0; field++, mask >>= 1) {
        for (size_t i = 0; (mask & 1) && i < self->sign->packs.count; i++) {
            digest =
                dmd_digest(digest, dmd_digest_field(&self->sign->live[i], field, !self->simulator));
        }
        if (mask & 1) {
            digest = dmd_digest_message(digest, self->sign->summary.facts.messages, field,
                                        !self->simulator);
        }
    }
    return digest;
}

static uint64_t milliseconds(const walk *self, uint32_t ticks) {
    return (uint64_t)ticks * 1000 / self->sign->summary.facts.fps;
}

static void conclude(const walk *self, dmd_page_outline *page) {
    page->likeness = dmd_digest(page->fields, page->key.picture);
    page->whole = dmd_digest(dmd_digest(page->fields, page->pictures), page->pace);
    page->whole = dmd_digest(dmd_digest(page->whole, milliseconds(self, page->ticks)), page->dim);
    page->whole = dmd_digest(page->whole, page->when);
}

typedef struct {
    DMD_ARRAY(dmd_picture_run) runs;
    uint32_t picture;                 /* of the last of them */
    uint16_t first_field, field_mask; /* all that the page shows */
    uint16_t last_mask;
} page_notes;

/* Notes the ticks of a page from `tick` up to `end_tick`, over which no tile changes. */
static void note_ticks(const walk *self, uint32_t tick, uint32_t end_tick, dmd_page_outline *page,
                       page_notes *notes) {
    const uint8_t *header = self->tiles[0].header;
    bool middle = tick <= page->ticks / 2 && page->ticks / 2 < end_tick;
    bool rest = header[DMD_RECORD_AT_FLAGS] & DMD_RECORD_REST;
    const dmd_picture_run run = {take_picture(self, middle ? page->sketch : NULL), tick};
    if (!page->rests && (rest || middle)) {
        page->rests = rest;
        page->key = run;
    }
    if (tick == 0 || run.picture != notes->picture) {
        DMD_ARRAY_ADD(&notes->runs, run);
        page->pictures = dmd_digest(page->pictures, run.picture);
        page->pace = dmd_digest(page->pace, milliseconds(self, tick));
    }
    uint16_t mask = dmd_get_u16(header + DMD_RECORD_AT_FIELD_MASK);
    if (mask & ~notes->field_mask) {
        notes->first_field = dmd_get_u16(header + DMD_RECORD_AT_FIRST_FIELD);
    }
    if (mask != notes->last_mask) {
        page->pace = dmd_digest(dmd_digest(page->pace, mask), milliseconds(self, tick));
    }
    notes->field_mask |= mask;
    notes->last_mask = mask;
    notes->picture = run.picture;
    page->dim = header[DMD_RECORD_AT_DIM];
}

static bool outline_page(const walk *self, dmd_page_outline *page) {
    uint32_t first =
        self->sign->summary.facts.programs[page->program].start_tick + page->start_tick;
    page_notes notes = {0};
    bool good = true;
    for (uint32_t tick = 0; good && tick < page->ticks;) {
        uint32_t end_tick = first + page->ticks;
        good = advance(self, first + tick, &end_tick) &&
               (!self->simulator || dmd_simulator_go_to(self->simulator, page->start_tick + tick));
        if (good) {
            note_ticks(self, tick, end_tick - first, page, &notes);
        }
        tick = end_tick - first;
    }
    page->fields = digest_fields(self, 0, notes.first_field, notes.field_mask);
    DMD_ARRAY_KEEP(&notes.runs, self->context->arena);
    page->runs = notes.runs.items;
    page->run_count = notes.runs.count;
    conclude(self, page);
    return good && page->runs;
}

/* The list of pages is optional: what it does not cover counts as one page. */
static uint32_t next_page_ticks(walk *self, uint32_t tick, uint32_t ticks_left) {
    const dmd_pack_facts *facts = &self->sign->summary.facts;
    if (self->next_page == facts->page_count) {
        return ticks_left;
    }
    const dmd_page_facts *page = &facts->pages[self->next_page++];
    return page->start_tick == tick && page->ticks > 0 && page->ticks < ticks_left ? page->ticks
                                                                                   : ticks_left;
}

static bool outline_program(walk *self, uint32_t index) {
    const dmd_program_facts *program = &self->sign->summary.facts.programs[index];
    dmd_page_span *all = &self->sign->all;
    dmd_page_span *own = &self->sign->programs[index];
    own->pages = all->pages + all->count;
    for (uint32_t tick = 0; tick < program->ticks; all->count++, own->count++) {
        dmd_page_outline *page = &own->pages[own->count];
        *page = (dmd_page_outline){
            .program = index,
            .number = (uint32_t)own->count,
            .start_tick = tick,
            .ticks = next_page_ticks(self, program->start_tick + tick, program->ticks - tick)};
        page->when = dmd_calendar_page_digest(&self->sign->summary.facts.calendar, all->count);
        if (!outline_page(self, page)) {
            return false;
        }
        tick += page->ticks;
    }
    return true;
}

static bool outline_by_light(walk *self, uint32_t index) {
    dmd_context scratch = dmd_subcontext_open(self->context->diag);
    const dmd_simulation_options board = {
        .has_program = true, .program = (uint16_t)index, .every_page = true};
    self->simulator = dmd_simulator_open(&scratch, &self->sign->packs, &board);
    return dmd_subcontext_close(&scratch, self->simulator && outline_program(self, index));
}

static bool outline_menu(const walk *self) {
    const dmd_pack_facts *facts = &self->sign->summary.facts;
    for (size_t i = facts->program_count; i < facts->entry_count; i++) {
        dmd_page_outline page = {.program = (uint32_t)i, .ticks = facts->programs[i].ticks};
        if (!outline_page(self, &page)) {
            return false;
        }
        self->sign->menu_pictures = dmd_digest(self->sign->menu_pictures, page.likeness);
    }
    return true;
}

bool dmd_outline_pages(dmd_context *context, dmd_outline *sign, bool by_light) {
    const dmd_pack_facts *facts = &sign->summary.facts;
    dmd_arena *arena = context->arena;
    walk self = {.context = context,
                 .sign = sign,
                 .tiles = dmd_arena_alloc(arena, sign->packs.count, sizeof(cursor)),
                 .stored = dmd_arena_alloc(arena, facts->drive.frame_bytes, 1)};
    for (size_t i = 0; self.tiles && i < sign->packs.count; i++) {
        self.tiles[i].offset = dmd_pack_find(sign->packs.packs[i], DMD_SECTION_FRAMES)->offset;
        self.tiles[i].frame = dmd_arena_alloc(arena, facts->drive.frame_bytes, 1);
    }
    sign->all.pages =
        dmd_arena_alloc(arena, facts->page_count + facts->program_count, sizeof(dmd_page_outline));
    sign->programs = dmd_arena_alloc(arena, facts->program_count, sizeof *sign->programs);
    if (!self.tiles || dmd_arena_exhausted(arena)) {
        return false;
    }
    for (uint32_t i = 0; i < facts->program_count; i++) {
        if (!(by_light ? outline_by_light(&self, i) : outline_program(&self, i))) {
            return false;
        }
    }
    return by_light || outline_menu(&self);
}

bool dmd_outline_open(dmd_context *context, const char *path, const dmdpack_options *options,
                      dmd_outline *out) {
    /* A card may be compared with a script whose vars are set. */
    dmdpack_sign *sign = dmd_is_pack(context, path, DMD_SCRIPT_NAME)
                             ? dmdpack_sign_open_packs(path, options, context->diag)
                             : dmdpack_sign_open(path, options, context->diag);
    if (!sign || !dmd_arena_defer(context->arena, dmd_object_free, sign)) {
        return false;
    }
    *out = (dmd_outline){.packs = sign->packs, .summary = sign->summary};
    out->live = dmd_arena_alloc(context->arena, out->packs.count, sizeof *out->live);
    bool good = out->live != NULL;
    for (size_t i = 0; good && i < out->packs.count; i++) {
        const dmd_pack_file *pack = out->packs.packs[i];
        good = dmd_pack_verify(context, pack) && dmd_live_open(context, pack, &out->live[i]);
    }
    return good;
}
