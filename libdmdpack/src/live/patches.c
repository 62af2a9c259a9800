/* A patch holds only the pixels that a glyph has ink on, so whatever plays under a field shows
 * between its strokes. Only the tiles that a glyph touches are packed for it. */
#include "live/patches.h"

#include "base/limits.h"
#include "base/numbers.h"

enum {
    MOST_STEPS = 6,
    CHANGE_MS = 300,
    HALF_LIGHT = DMD_FULL_LIGHT / 2 + 1,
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
        surface->box.x,           surface->box.y,  surface->box.width, surface->box.height,
        surface->change,          surface->dither, ground->kind,       ground->inverts,
        light_key(ground->color), surface->opaque, surface->in_pairs,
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
        const int64_t place[] = {mark->pieces[i].pen_x, mark->pieces[i].baseline,
                                 i > 0 ? mark->pieces[i].radix : 0};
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

/* The last piece of a number changes fastest. What blinks has an empty glyph 1. */
static bool set_glyph(job *work, dmd_arena *arena, const dmd_arrangement *arrangement,
                      const dmd_mark *mark, uint32_t glyph, dmd_text_block *blocks) {
    bool is_digit = mark->kind == DMD_PART_DIGIT;
    for (size_t i = mark->piece_count; i-- > 0 && (is_digit || glyph == 0);) {
        dmd_piece piece = mark->pieces[i];
        char digit[] = "0";
        if (is_digit) {
            digit[0] = piece.text[glyph % piece.radix];
            glyph /= piece.radix;
            piece.text = digit;
        }
        if (!set_piece(work, arena, arrangement, piece, is_digit, &blocks[i])) {
            return false;
        }
        work->cell = dmd_box_union(work->cell, blocks[i].box);
    }
    return true;
}

static bool draw_glyphs(job *work, dmd_arena *arena, const dmd_arrangement *arrangement,
                        const dmd_mark *mark) {
    size_t count = mark->piece_count;
    dmd_text_block *blocks = dmd_arena_alloc(arena, mark->modulus * count, sizeof *blocks);
    work->glyphs = dmd_arena_alloc(arena, mark->modulus, sizeof *work->glyphs);
    if (!blocks || !work->glyphs) {
        dmd_out_of_memory(work->press->diag);
        return false;
    }
    for (uint32_t glyph = 0; glyph < mark->modulus; glyph++) {
        if (!set_glyph(work, arena, arrangement, mark, glyph, blocks + glyph * count)) {
            return false;
        }
    }
    for (size_t glyph = 0; work->cell.width > 0 && glyph < mark->modulus; glyph++) {
        dmd_canvas *canvas = &work->glyphs[glyph];
        if (!dmd_canvas_new(arena, work->cell.width, work->cell.height, true, canvas)) {
            return dmd_out_of_memory(work->press->diag);
        }
        for (size_t i = 0; i < count; i++) {
            dmd_text_draw(&blocks[glyph * count + i], SIZE_MAX, canvas, -work->cell.x,
                          -work->cell.y);
        }
        if (work->surface->dither != DMD_DITHER_NONE &&
            !dmd_dither_apply(canvas, &work->press->scene->tone, work->surface->dither)) {
            return dmd_out_of_memory(work->press->diag);
        }
    }
    return true;
}

static bool find_reach(const job *work) {
    size_t area = (size_t)work->cell.width * (size_t)work->cell.height;
    uint8_t *reach = dmd_arena_alloc(work->press->made.arena, area, 1);
    for (uint32_t glyph = 0; reach && glyph < work->set->glyph_count; glyph++) {
        for (size_t at = 0; at < area; at++) {
            reach[at] |= work->glyphs[glyph].planes[DMD_ALPHA][at] != 0;
        }
    }
    work->set->reach = reach;
    return reach || dmd_out_of_memory(work->press->diag);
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

/* With grey levels and a known ground, the old digit fades out and then the new one in. Otherwise
 * no pixel can be part lit, and they change over one by one. */
static uint16_t strength(const job *work, pose how, int32_t x, int32_t y) {
    static const uint8_t order[DISSOLVE_SIDE][DISSOLVE_SIDE] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    if (how.faded == 0) {
        return DMD_FULL_LIGHT;
    }
    if (work->surface->ground.kind == DMD_GROUND_UNKNOWN || work->press->scene->tone.bits == 1) {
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
    const uint8_t *reach = work->set->reach;
    if (reach ? !reach[(ptrdiff_t)y * glyph->width + x]
              : alpha < (ground->kind == DMD_GROUND_UNKNOWN ? HALF_LIGHT : 1)) {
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
        dmd_runs_add(&runs[i], press->frame, press->mask, press->wall->drive.frame_bytes);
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

static bool press_tiles(const job *work, dmd_arena *arena, dmd_place place) {
    const dmd_wall *wall = work->press->wall;
    const dmd_patch_set *set = work->set;
    dmd_buffer *runs =
        dmd_arena_alloc(arena, (size_t)set->glyph_count * (1 + 2U * set->steps), sizeof *runs);
    bool good = runs || dmd_out_of_memory(work->press->diag);
    for (size_t tile = 0; runs && good && tile < wall->tile_count; tile++) {
        good = !touches(wall, tile, set->ink) || press_tile(work, tile, runs, place);
    }
    return good;
}

static bool press_glyphs(job *work, dmd_arena *arena, const dmd_arrangement *arrangement,
                         const dmd_mark *mark) {
    const dmd_surface *surface = work->surface;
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
    return (!surface->opaque || find_reach(work)) &&
           press_tiles(work, arena, arrangement->span.place);
}

dmd_patch_set *dmd_press_new_set(const dmd_press *press) {
    dmd_patch_set *set = dmd_arena_alloc(
        press->made.arena, 1, sizeof *set + press->wall->tile_count * sizeof *set->tiles);
    if (!set) {
        dmd_out_of_memory(press->diag);
    }
    return set;
}

const dmd_patch_set *dmd_press_mark(dmd_press *press, dmd_arena *arena, const dmd_surface *surface,
                                    const dmd_arrangement *arrangement, const dmd_mark *mark) {
    dmd_buffer key = {0};
    dmd_surface_key(surface, &key);
    mark_key(arrangement, mark, &key);
    void **kept = dmd_memo_at(&press->made, &key);
    if (!kept) {
        dmd_out_of_memory(press->diag);
        return NULL;
    }
    const dmd_patch_set *known = *kept;
    if (known && known->glyph_count >= mark->modulus) {
        return known;
    }
    job work = {.press = press, .surface = surface, .set = dmd_press_new_set(press)};
    return *kept = work.set && press_glyphs(&work, arena, arrangement, mark) ? work.set : NULL;
}

const dmd_patch_set *dmd_press_ground(dmd_press *press, dmd_arena *arena,
                                      const dmd_surface *surface, dmd_box box,
                                      const uint8_t *reach) {
    dmd_canvas clear;
    const job work = {press,
                      surface,
                      {box.x - surface->box.x, box.y - surface->box.y, box.width, box.height},
                      &clear,
                      dmd_press_new_set(press)};
    if (!work.set || !dmd_canvas_new(arena, box.width, box.height, true, &clear)) {
        dmd_out_of_memory(press->diag);
        return NULL;
    }
    work.set->ink = box;
    work.set->reach = reach;
    work.set->glyph_count = 1;
    bool good = press_tiles(&work, arena, press->scene->sign->place);
    work.set->reach = NULL;
    return good ? work.set : NULL;
}
