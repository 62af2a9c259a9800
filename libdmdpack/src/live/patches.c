/* A patch holds only the pixels that a glyph has ink on, so whatever plays under a field shows
 * between its strokes. Only the tiles that a glyph touches are packed for it. */
#include "live/patches.h"

#include "base/limits.h"
#include "base/numbers.h"

#include <string.h>

enum {
    MOST_STEPS = 6,
    CHANGE_MS = 300,
    HALF_LIGHT = DMD_FULL_LIGHT / 2 + 1,
    /* A gap of this many bytes is cheaper to fill than to skip. */
    SMALL_GAP_BYTES = 1,
    DISSOLVE_SIDE = 4,
};

/* One mark on its way through the press. */
typedef struct {
    dmd_press *press;
    const dmd_surface *surface;
    dmd_box cell;       /* round all its glyphs, in the field's box */
    dmd_canvas *glyphs; /* each the size of the cell, with alpha */
    dmd_patch_set *set;
} job;

/* How one picture of a glyph differs from the glyph at rest. */
typedef struct {
    int32_t drop; /* in rows */
    /* The share of the way through a fade, to DMD_FULL_LIGHT; 0 when it is not fading. */
    uint32_t faded;
    bool leaving;
} pose;

bool dmd_press_open(dmd_press *press, dmd_arena *arena) {
    const dmd_wall *wall = press->wall;
    press->made = (dmd_memo){.arena = arena};
    press->scratch = dmd_arena_alloc(arena, dmd_packer_scratch_bytes(press->packers[0]), 1);
    press->frame = dmd_arena_alloc(arena, wall->drive.frame_bytes, 1);
    press->mask = dmd_arena_alloc(arena, wall->drive.frame_bytes, 1);
    return (press->scratch && press->frame && press->mask &&
            dmd_canvas_new(arena, wall->width, wall->height, true, &press->canvas)) ||
           dmd_out_of_memory(press->diag);
}

static int64_t light_key(dmd_light light) {
    return (int64_t)light.channels[DMD_RED] << 32 | (int64_t)light.channels[DMD_GREEN] << 16 |
           light.channels[DMD_BLUE];
}

void dmd_surface_key(const dmd_surface *surface, dmd_buffer *key) {
    const dmd_ground *ground = &surface->ground;
    const int64_t numbers[] = {
        surface->box.x,      surface->box.y,  surface->box.width,
        surface->box.height, surface->change, surface->dither,
        ground->kind,        ground->inverts, light_key(ground->color),
    };
    dmd_key_numbers(key, numbers, DMD_COUNT(numbers));
    for (int plane = 0; ground->kind == DMD_GROUND_PICTURE && plane < DMD_COLOR_CHANNELS; plane++) {
        for (int32_t y = 0; y < ground->picture.height; y++) {
            dmd_buffer_append(key, dmd_canvas_row(&ground->picture, plane, y),
                              (size_t)ground->picture.width * sizeof(uint16_t));
        }
    }
}

/* The number of glyphs is left out: the digits 0 to 9 serve for 0 to 5 too. */
static void mark_key(const dmd_arrangement *arrangement, const dmd_mark *mark, dmd_buffer *key) {
    const dmd_text_style *style = &arrangement->style;
    const int64_t numbers[] = {
        (intptr_t)arrangement->span.font,
        light_key(arrangement->span.color),
        style->scale,
        style->letter_spacing,
        style->no_kerning,
        style->outlined,
        light_key(style->outline),
        mark->kind,
    };
    dmd_key_numbers(key, numbers, DMD_COUNT(numbers));
    for (size_t i = 0; i < mark->piece_count; i++) {
        const int64_t place[] = {mark->pieces[i].pen_x, mark->pieces[i].baseline};
        dmd_key_numbers(key, place, DMD_COUNT(place));
        dmd_key_text(key, mark->pieces[i].text);
    }
}

static bool set_piece(const job *work, dmd_arena *arena, const dmd_arrangement *arrangement,
                      dmd_piece piece, bool is_digit, dmd_text_block *out) {
    dmd_fonts *fonts = work->press->scene->fonts;
    dmd_text_span span = arrangement->span;
    span.text = piece.text;
    const dmd_text_style *style = &arrangement->style;
    if (!dmd_text_place(fonts, arena, &span, style, piece.pen_x, piece.baseline, out)) {
        return false;
    }
    int32_t indent = is_digit && out->cluster_count > 0
                         ? (arrangement->digit_advance - out->clusters->advance) / 2
                         : 0;
    return indent == 0 ||
           dmd_text_place(fonts, arena, &span, style, piece.pen_x + indent, piece.baseline, out);
}

/* A block is a digit, or a piece of glyph 0. What blinks has an empty glyph 1. */
static bool draw_glyphs(job *work, dmd_arena *arena, const dmd_arrangement *arrangement,
                        const dmd_mark *mark) {
    bool is_digit = mark->kind == DMD_PART_DIGIT;
    size_t count = is_digit ? mark->modulus : mark->piece_count;
    dmd_text_block *blocks = dmd_arena_alloc(arena, count, sizeof *blocks);
    work->glyphs = dmd_arena_alloc(arena, mark->modulus, sizeof *work->glyphs);
    if (!blocks || !work->glyphs) {
        return dmd_out_of_memory(work->press->diag);
    }
    for (size_t i = 0; i < count; i++) {
        dmd_piece piece = mark->pieces[is_digit ? 0 : i];
        const char digit[] = {piece.text[is_digit ? i : 0], '\0'};
        piece.text = is_digit ? digit : piece.text;
        if (!set_piece(work, arena, arrangement, piece, is_digit, &blocks[i])) {
            return false;
        }
        work->cell = dmd_box_union(work->cell, blocks[i].box);
    }
    for (size_t glyph = 0; work->cell.width > 0 && glyph < mark->modulus; glyph++) {
        dmd_canvas *canvas = &work->glyphs[glyph];
        if (!dmd_canvas_new(arena, work->cell.width, work->cell.height, true, canvas)) {
            return dmd_out_of_memory(work->press->diag);
        }
        for (size_t i = 0; i < count; i++) {
            if (glyph == (is_digit ? i : 0)) {
                dmd_text_draw(&blocks[i], SIZE_MAX, canvas, -work->cell.x, -work->cell.y);
            }
        }
        if (work->surface->dither != DMD_DITHER_NONE &&
            !dmd_dither_apply(canvas, &work->press->scene->tone, work->surface->dither)) {
            return dmd_out_of_memory(work->press->diag);
        }
    }
    return true;
}

/* Picture 0 is at rest; then come the steps of arriving, and those of leaving. */
static pose pose_of(const job *work, uint32_t picture) {
    int32_t steps = work->set->steps;
    if (picture == 0 || steps == 0) {
        return (pose){0};
    }
    pose result = {.leaving = (int32_t)picture > steps};
    int32_t done = ((int32_t)picture - 1) % steps + 1;
    if (work->surface->change == DMD_DIGITS_FADE) {
        result.faded = (uint32_t)done * DMD_FULL_LIGHT / (uint32_t)(steps + 1);
        return result;
    }
    int32_t pitch = work->cell.height + 1;
    result.drop = done * pitch / (steps + 1) - (result.leaving ? 0 : pitch);
    return result;
}

/* Over a known ground, the old digit fades out and then the new one in. Otherwise no pixel can be
 * part lit, and they change over one by one. */
static uint16_t strength(const job *work, pose how, int32_t x, int32_t y) {
    static const uint8_t order[DISSOLVE_SIDE][DISSOLVE_SIDE] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    if (how.faded == 0) {
        return DMD_FULL_LIGHT;
    }
    if (work->surface->ground.kind == DMD_GROUND_UNKNOWN) {
        uint32_t turn =
            order[y % DISSOLVE_SIDE][x % DISSOLVE_SIDE] * DMD_FULL_LIGHT / (uint32_t)sizeof order;
        return (turn < how.faded) != how.leaving ? DMD_FULL_LIGHT : 0;
    }
    int32_t rise = 2 * (int32_t)how.faded - (int32_t)DMD_FULL_LIGHT;
    return (uint16_t)dmd_max(how.leaving ? -rise : rise, 0);
}

/* `x` and `y` are in the cell. False if the pixel is left as it is. */
static bool blend_pixel(const job *work, const dmd_canvas *glyph, pose how, int32_t x, int32_t y,
                        dmd_light *out) {
    const dmd_ground *ground = &work->surface->ground;
    int32_t row = y - how.drop;
    if (row < 0 || row >= glyph->height) {
        return false;
    }
    uint16_t share = strength(work, how, x, y);
    uint16_t alpha = dmd_light_scale(dmd_canvas_row(glyph, DMD_ALPHA, row)[x], share);
    if (alpha < (ground->kind == DMD_GROUND_UNKNOWN ? HALF_LIGHT : 1)) {
        return false;
    }
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        uint16_t under =
            ground->kind == DMD_GROUND_PICTURE
                ? dmd_canvas_row(&ground->picture, plane, work->cell.y + y)[work->cell.x + x]
                : ground->color.channels[plane];
        out->channels[plane] =
            (uint16_t)(dmd_light_scale(dmd_canvas_row(glyph, plane, row)[x], share) +
                       dmd_light_scale(under, (uint16_t)~alpha));
    }
    for (uint32_t i = 0; i < ground->inverts; i++) {
        *out = dmd_scene_negative(work->press->scene, *out);
    }
    return true;
}

static void paint(const job *work, const dmd_canvas *glyph, pose how, const dmd_canvas *target) {
    for (int32_t y = 0; y < target->height; y++) {
        for (int32_t x = 0; x < target->width; x++) {
            dmd_light light;
            if (blend_pixel(work, glyph, how, x, y, &light)) {
                for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
                    dmd_canvas_row(target, plane, y)[x] = light.channels[plane];
                }
                dmd_canvas_row(target, DMD_ALPHA, y)[x] = DMD_FULL_LIGHT;
            }
        }
    }
}

static size_t next_masked(const uint8_t *mask, size_t at, size_t size) {
    static const uint8_t nothing[32];
    while (size - at >= sizeof nothing && memcmp(mask + at, nothing, sizeof nothing) == 0) {
        at += sizeof nothing;
    }
    while (at < size && mask[at] == 0) {
        at++;
    }
    return at;
}

static void encode_runs(const uint8_t *frame, const uint8_t *mask, size_t size, dmd_buffer *out) {
    for (size_t done = 0, start = next_masked(mask, 0, size); start < size;
         start = next_masked(mask, done, size)) {
        for (; start - done > UINT16_MAX; done += UINT16_MAX) {
            dmd_buffer_u16(out, UINT16_MAX);
            dmd_buffer_u8(out, 0);
        }
        size_t end = start + 1;
        for (size_t at = end;
             at < size && at - start < DMD_RUN_MAX_PAIRS && at - end <= SMALL_GAP_BYTES; at++) {
            end = mask[at] ? at + 1 : end;
        }
        dmd_buffer_u16(out, (uint32_t)(start - done));
        dmd_buffer_u8(out, (uint32_t)(end - start));
        uint8_t *pairs = dmd_buffer_extend(out, 2 * (end - start));
        for (size_t at = start; pairs && at < end; at++) {
            *pairs++ = mask[at];
            *pairs++ = frame[at] & mask[at];
        }
        done = end;
    }
}

static bool touches(const dmd_wall *wall, size_t tile, dmd_box box) {
    return wall->tile_count == 1 ||
           dmd_box_intersect(dmd_wall_panel_box(wall, wall->tiles[tile].panels), box).width > 0;
}

/* `runs` has room for all the pictures of all the glyphs. */
static bool press_tile(const job *work, size_t tile, dmd_buffer *runs, dmd_place place) {
    const dmd_press *press = work->press;
    dmd_patch_set *set = work->set;
    dmd_canvas target = dmd_canvas_view(&press->canvas, set->ink);
    uint32_t pictures = 1 + 2U * set->steps;
    size_t count = (size_t)set->glyph_count * pictures;
    size_t longest = 0;
    for (uint32_t i = 0; i < count; i++) {
        paint(work, &work->glyphs[i / pictures], pose_of(work, i % pictures), &target);
        dmd_packer_pack(press->packers[tile], &press->canvas, press->scratch, press->frame);
        dmd_packer_mask(press->packers[tile], &press->canvas, press->scratch, press->mask);
        dmd_canvas_clear(&target);
        encode_runs(press->frame, press->mask, press->wall->drive.frame_bytes, &runs[i]);
        longest = runs[i].size > longest ? runs[i].size : longest;
    }
    dmd_buffer *out = &press->sections[tile].bytes;
    bool fits = longest <= DMD_MAX_BLOCK_BYTES &&
                out->size + count * (longest + DMD_BLOCK_OVERHEAD_BYTES) <= DMD_MAX_LIVE_BYTES;
    set->tiles[tile].offset = (uint32_t)out->size;
    set->tiles[tile].stride = longest > 0 ? (uint32_t)longest + DMD_BLOCK_OVERHEAD_BYTES : 0;
    for (size_t i = 0; i < count; i++) {
        if (fits && longest > 0) {
            dmd_block_add(out, runs[i].bytes, runs[i].size);
            dmd_buffer_extend(out, longest - runs[i].size);
        }
        out->failed |= runs[i].failed;
        dmd_buffer_free(&runs[i]);
    }
    if (!fits) {
        dmd_error(press->diag, place,
                  "the live fields take more than the limit of %u MiB, or one "
                  "letter more than %u",
                  DMD_MAX_LIVE_BYTES / DMD_MIB, (unsigned)(DMD_MAX_BLOCK_BYTES / DMD_MIB));
        dmd_hint(press->diag, "use a smaller font, fewer different fields, or no 'digit_change'");
    }
    return fits;
}

static bool press_glyphs(job *work, dmd_arena *arena, const dmd_arrangement *arrangement,
                         const dmd_mark *mark) {
    const dmd_surface *surface = work->surface;
    const dmd_wall *wall = work->press->wall;
    dmd_patch_set *set = work->set;
    set->glyph_count = mark->modulus;
    if (!draw_glyphs(work, arena, arrangement, mark)) {
        return false;
    }
    if (work->cell.width == 0) {
        return true;
    }
    set->ink = work->cell;
    set->ink.x += surface->box.x;
    set->ink.y += surface->box.y;
    if (mark->kind == DMD_PART_DIGIT && surface->change != DMD_DIGITS_SWITCH) {
        set->steps = (uint8_t)dmd_min(work->cell.height, MOST_STEPS);
        set->step_ms = (uint8_t)dmd_min(CHANGE_MS / set->steps, UINT8_MAX);
    }
    dmd_buffer *runs =
        dmd_arena_alloc(arena, (size_t)mark->modulus * (1 + 2U * set->steps), sizeof *runs);
    bool good = runs || dmd_out_of_memory(work->press->diag);
    for (size_t tile = 0; runs && good && tile < wall->tile_count; tile++) {
        good =
            !touches(wall, tile, set->ink) || press_tile(work, tile, runs, arrangement->span.place);
    }
    return good;
}

const dmd_patch_set *dmd_press_mark(dmd_press *press, dmd_arena *arena, const dmd_surface *surface,
                                    const dmd_arrangement *arrangement, const dmd_mark *mark) {
    dmd_buffer key = {0};
    dmd_surface_key(surface, &key);
    mark_key(arrangement, mark, &key);
    void **kept = dmd_memo_at(&press->made, &key);
    const dmd_patch_set *known = kept ? *kept : NULL;
    if (known && known->glyph_count >= mark->modulus) {
        return known;
    }
    job work = {.press = press, .surface = surface};
    work.set = dmd_arena_alloc(
        press->made.arena, 1, sizeof *work.set + press->wall->tile_count * sizeof *work.set->tiles);
    if (!kept || !work.set) {
        dmd_out_of_memory(press->diag);
        return NULL;
    }
    return *kept = press_glyphs(&work, arena, arrangement, mark) ? work.set : NULL;
}
