/* A patch holds only the pixels that a glyph has ink on, so whatever plays under a field shows
 * between its strokes. Only the tiles that a glyph touches are packed for it. */
#include "live/patches.h"

#include "base/limits.h"
#include "base/numbers.h"

enum {
    MAX_STEPS = 6,
    CHANGE_MS = 300,
    HALF_LIGHT = DMD_FULL_LIGHT / 2 + 1,
    DISSOLVE_SIDE = 4,
};

/* The painting of one slot. */
typedef struct {
    const dmd_patch_painter *painter;
    const dmd_field_style *style;
    const dmd_arrangement *arrangement;
    const dmd_slot_plan *plan;
    const dmd_drawn_glyphs *drawn; /* in place of those two. Its glyphs take turns on one canvas */
    dmd_box cell;                  /* round all its glyphs, in the field's box */
    dmd_canvas *glyphs;            /* each the size of the cell, with alpha */
    dmd_patch_set *set;
} job;

/* How one picture of a glyph differs from the glyph at rest. */
typedef struct {
    int32_t drop; /* in rows */
    /* The share of the way through a fade, to DMD_FULL_LIGHT; 0 when it is not fading. */
    uint32_t faded;
    bool leaving;
} animation_step;

bool dmd_patch_painter_open(dmd_patch_painter *painter, dmd_arena *arena) {
    const dmd_wall *wall = painter->wall;
    painter->arena = painter->painted.arena = arena;
    painter->scratch = dmd_arena_alloc(arena, dmd_packer_scratch_bytes(painter->packers[0]), 1);
    painter->frame = dmd_arena_alloc(arena, wall->drive.frame_bytes, 1);
    painter->mask = dmd_arena_alloc(arena, wall->drive.frame_bytes, 1);
    return dmd_canvas_new(arena, wall->width, wall->height, true, &painter->canvas) &&
           !dmd_arena_exhausted(arena);
}

static int64_t light_key(dmd_light light) {
    return (int64_t)light.channels[DMD_RED] << 32 | (int64_t)light.channels[DMD_GREEN] << 16 |
           light.channels[DMD_BLUE];
}

static void gradient_key(const dmd_gradient *gradient, dmd_buffer *key) {
    dmd_buffer_u8(key, gradient ? (uint32_t)gradient->count : 0);
    if (gradient) {
        dmd_buffer_append(key, gradient->colors, gradient->count * sizeof *gradient->colors);
        dmd_buffer_u8(key, gradient->direction);
        dmd_buffer_u8(key, gradient->rainbow);
    }
}

void dmd_field_style_key(const dmd_field_style *style, dmd_buffer *key) {
    const dmd_underlay *underlay = &style->underlay;
    const int64_t numbers[] = {
        style->box.x,      style->box.y,      style->box.width,
        style->box.height, style->change,     style->dither,
        underlay->kind,    underlay->inverts, light_key(underlay->color),
        style->opaque,     style->in_pairs,
    };
    dmd_hash_key_add_numbers(key, numbers, DMD_COUNT(numbers));
    gradient_key(style->gradient, key);
    if (style->gradient) {
        gradient_key(style->ground.gradient, key);
        dmd_buffer_append(key, &style->ground.color, sizeof style->ground.color);
    }
    for (int plane = 0; underlay->kind == DMD_UNDERLAY_PICTURE && plane < DMD_COLOR_CHANNELS;
         plane++) {
        for (int32_t y = 0; y < underlay->picture.height; y++) {
            dmd_buffer_append(key, dmd_canvas_row(&underlay->picture, plane, y),
                              (size_t)underlay->picture.width * sizeof(uint16_t));
        }
    }
}

/* The number of glyphs is left out: the digits 0 to 9 serve for 0 to 5 too. */
static void plan_key(const dmd_arrangement *arrangement, const dmd_slot_plan *plan,
                     dmd_buffer *key) {
    const dmd_text_style *style = &arrangement->style;
    const int64_t numbers[] = {
        (intptr_t)arrangement->span.font,
        light_key(arrangement->span.color),
        style->scale,
        style->letter_spacing,
        style->no_kerning,
        style->outlined,
        light_key(style->outline),
        plan->part.kind,
        arrangement->paint.ramp ? arrangement->paint.ramp->start : 0,
        arrangement->paint.ramp ? arrangement->paint.ramp->period : 0,
    };
    dmd_hash_key_add_numbers(key, numbers, DMD_COUNT(numbers));
    for (size_t i = 0; i < plan->texts.count; i++) {
        const int64_t place[] = {plan->texts.items[i].pen_x, plan->texts.items[i].baseline,
                                 i > 0 ? plan->texts.items[i].radix : 0};
        dmd_hash_key_add_numbers(key, place, DMD_COUNT(place));
        dmd_hash_key_add_text(key, plan->texts.items[i].text);
    }
}

static bool set_text(const job *work, dmd_placed_text text, bool is_digit, dmd_text_block *out) {
    dmd_fonts *fonts = work->painter->scene->fonts;
    dmd_arena *arena = work->painter->field_arena;
    const dmd_text_style *style = &work->arrangement->style;
    dmd_text_span span = work->arrangement->span;
    span.text = text.text;
    if (!dmd_text_place(fonts, arena, &span, style, text.pen_x, text.baseline, out)) {
        return false;
    }
    int32_t indent = is_digit && out->cluster_count > 0
                         ? (work->arrangement->digit_advance - out->clusters->advance) / 2
                         : 0;
    return indent == 0 ||
           dmd_text_place(fonts, arena, &span, style, text.pen_x + indent, text.baseline, out);
}

/* The last digit of a number changes fastest. What blinks has an empty glyph 1. */
static bool set_glyph(job *work, uint32_t glyph, dmd_text_block *blocks) {
    const dmd_slot_plan *plan = work->plan;
    bool is_digit = plan->part.kind == DMD_PART_DIGIT;
    for (size_t i = plan->texts.count; i-- > 0 && (is_digit || glyph == 0);) {
        dmd_placed_text text = plan->texts.items[i];
        char digit[] = "0";
        if (is_digit) {
            digit[0] = text.text[glyph % text.radix];
            glyph /= text.radix;
            text.text = digit;
        }
        if (!set_text(work, text, is_digit, &blocks[i])) {
            return false;
        }
        blocks[i].paint.runs = &work->arrangement->paint;
        blocks[i].paint.run_count = work->arrangement->paint.ramp != NULL;
        work->cell = dmd_box_union(work->cell, blocks[i].box);
    }
    return true;
}

static bool draw_glyphs(job *work) {
    dmd_arena *arena = work->painter->field_arena;
    size_t count = work->plan->texts.count;
    uint32_t glyph_count = work->set->glyph_count;
    dmd_text_block *blocks = dmd_arena_alloc(arena, glyph_count * count, sizeof *blocks);
    work->glyphs = dmd_arena_alloc(arena, glyph_count, sizeof *work->glyphs);
    if (!blocks || !work->glyphs) {
        return false;
    }
    for (uint32_t glyph = 0; glyph < glyph_count; glyph++) {
        if (!set_glyph(work, glyph, blocks + glyph * count)) {
            return false;
        }
    }
    for (size_t glyph = 0; work->cell.width > 0 && glyph < glyph_count; glyph++) {
        dmd_canvas *canvas = &work->glyphs[glyph];
        if (!dmd_canvas_new(arena, work->cell.width, work->cell.height, true, canvas)) {
            return false;
        }
        for (size_t i = 0; i < count; i++) {
            dmd_text_draw(&blocks[glyph * count + i], SIZE_MAX, canvas, -work->cell.x,
                          -work->cell.y);
        }
        if (work->style->dither != DMD_DITHER_NONE &&
            !dmd_dither_apply(canvas, &work->painter->scene->tone, work->style->dither)) {
            return dmd_out_of_memory(work->painter->diag);
        }
    }
    return true;
}

static bool find_coverage(const job *work) {
    size_t area = (size_t)work->cell.width * (size_t)work->cell.height;
    uint8_t *coverage = dmd_arena_alloc(work->painter->arena, area, 1);
    for (uint32_t glyph = 0; coverage && glyph < work->set->glyph_count; glyph++) {
        for (size_t at = 0; at < area; at++) {
            coverage[at] |= work->glyphs[glyph].planes[DMD_ALPHA][at] != 0;
        }
    }
    work->set->coverage = coverage;
    return coverage != NULL;
}

/* Picture 0 is at rest; then come the steps of arriving, and those of leaving. */
static animation_step step_of(const job *work, uint32_t picture) {
    int32_t steps = work->set->steps;
    if (picture == 0 || steps == 0) {
        return (animation_step){0};
    }
    animation_step result = {.leaving = (int32_t)picture > steps};
    int32_t done = ((int32_t)picture - 1) % steps + 1;
    if (work->style->change == DMD_DIGITS_FADE) {
        result.faded = (uint32_t)done * DMD_FULL_LIGHT / (uint32_t)(steps + 1);
        return result;
    }
    int32_t pitch = work->cell.height + 1;
    result.drop = done * pitch / (steps + 1) - (result.leaving ? 0 : pitch);
    return result;
}

/* With grey levels and a known underlay, the old digit fades out and then the new one in. Otherwise
 * no pixel can be part lit, and they change over one by one. */
static uint16_t strength(const job *work, animation_step how, int32_t x, int32_t y) {
    static const uint8_t order[DISSOLVE_SIDE][DISSOLVE_SIDE] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    if (how.faded == 0) {
        return DMD_FULL_LIGHT;
    }
    if (work->style->underlay.kind == DMD_UNDERLAY_UNKNOWN ||
        work->painter->scene->tone.bits == 1) {
        uint32_t threshold =
            order[y % DISSOLVE_SIDE][x % DISSOLVE_SIDE] * DMD_FULL_LIGHT / (uint32_t)sizeof order;
        return (threshold < how.faded) != how.leaving ? DMD_FULL_LIGHT : 0;
    }
    int32_t rise = 2 * (int32_t)how.faded - (int32_t)DMD_FULL_LIGHT;
    return (uint16_t)dmd_max(how.leaving ? -rise : rise, 0);
}

/* `x` and `y` are in the cell. False if the pixel is left as it is. */
static bool blend_pixel(const job *work, const dmd_canvas *glyph, animation_step how, int32_t x,
                        int32_t y, dmd_light *out) {
    const dmd_underlay *underlay = &work->style->underlay;
    int32_t row = y - how.drop;
    if (row < 0 || row >= glyph->height) {
        return false;
    }
    uint16_t share = strength(work, how, x, y);
    uint16_t alpha = dmd_light_scale(dmd_canvas_row(glyph, DMD_ALPHA, row)[x], share);
    const uint8_t *coverage = work->set->coverage;
    if (coverage ? !coverage[(ptrdiff_t)y * glyph->width + x]
                 : alpha < (underlay->kind == DMD_UNDERLAY_UNKNOWN ? HALF_LIGHT : 1)) {
        return false;
    }
    for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
        uint16_t under =
            underlay->kind == DMD_UNDERLAY_PICTURE
                ? dmd_canvas_row(&underlay->picture, plane, work->cell.y + y)[work->cell.x + x]
                : underlay->color.channels[plane];
        out->channels[plane] =
            (uint16_t)(dmd_light_scale(dmd_canvas_row(glyph, plane, row)[x], share) +
                       dmd_light_scale(under, (uint16_t)~alpha));
    }
    for (uint32_t i = 0; i < underlay->inverts; i++) {
        *out = dmd_scene_negative(work->painter->scene, *out);
    }
    return true;
}

static void paint(const job *work, const dmd_canvas *glyph, animation_step how,
                  const dmd_canvas *target) {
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

static const dmd_canvas *glyph_of(const job *work, uint32_t glyph) {
    if (work->drawn && work->drawn->draw) {
        work->drawn->draw(work->drawn->user, glyph, work->glyphs);
    }
    return &work->glyphs[work->drawn ? 0 : glyph];
}

/* `runs` has room for all the pictures of all the glyphs. */
static bool store_tile(const job *work, size_t tile, dmd_buffer *runs, dmd_place place) {
    const dmd_patch_painter *painter = work->painter;
    dmd_patch_set *set = work->set;
    dmd_canvas target = dmd_canvas_view(&painter->canvas, set->ink);
    uint32_t pictures = 1 + 2U * set->steps;
    size_t count = (size_t)set->glyph_count * pictures;
    size_t longest = 0;
    for (uint32_t i = 0; i < count; i++) {
        paint(work, glyph_of(work, i / pictures), step_of(work, i % pictures), &target);
        dmd_packer_pack(painter->packers[tile], &painter->canvas, painter->scratch, painter->frame);
        dmd_packer_mask(painter->packers[tile], &painter->canvas, painter->scratch, painter->mask);
        dmd_canvas_clear(&target);
        dmd_runs_add(&runs[i], painter->frame, painter->mask, painter->wall->drive.frame_bytes);
        longest = runs[i].size > longest ? runs[i].size : longest;
    }
    dmd_buffer *out = &painter->sections[tile].bytes;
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
        dmd_error(painter->diag, place,
                  "the live fields take more than the limit of %u MiB, or one "
                  "letter more than %u",
                  DMD_MAX_LIVE_BYTES / DMD_MIB, (unsigned)(DMD_MAX_BLOCK_BYTES / DMD_MIB));
        dmd_hint(painter->diag,
                 "use a smaller font or box, fewer different fields, or no 'digit_change'");
    }
    return fits;
}

static bool store_tiles(const job *work, dmd_place place) {
    const dmd_wall *wall = work->painter->wall;
    const dmd_patch_set *set = work->set;
    size_t count = (size_t)set->glyph_count * (1 + 2U * set->steps);
    dmd_buffer *runs = dmd_arena_alloc(work->painter->field_arena, count, sizeof *runs);
    bool good = runs != NULL;
    for (size_t tile = 0; good && tile < wall->tile_count; tile++) {
        good = !touches(wall, tile, set->ink) || store_tile(work, tile, runs, place);
    }
    return good;
}

static bool paint_glyphs(job *work) {
    const dmd_field_style *style = work->style;
    dmd_patch_set *set = work->set;
    set->glyph_count = work->plan->part.modulus;
    if (!draw_glyphs(work)) {
        return false;
    }
    if (work->cell.width == 0) {
        return true;
    }
    set->ink = work->cell;
    set->ink.x += style->box.x;
    set->ink.y += style->box.y;
    if (work->plan->part.kind == DMD_PART_DIGIT && style->change != DMD_DIGITS_SWITCH) {
        set->steps = (uint8_t)dmd_min(work->cell.height, MAX_STEPS);
        set->step_ms = (uint8_t)dmd_min(CHANGE_MS / set->steps, UINT8_MAX);
    }
    return (!style->opaque || find_coverage(work)) &&
           store_tiles(work, work->arrangement->span.place);
}

dmd_patch_set *dmd_patch_set_new(const dmd_patch_painter *painter) {
    const dmd_patch_set *set = NULL;
    return dmd_arena_alloc(painter->arena, 1,
                           sizeof *set + painter->wall->tile_count * sizeof *set->tiles);
}

const dmd_patch_set *dmd_paint_slot(dmd_patch_painter *painter, const dmd_field_style *style,
                                    const dmd_arrangement *arrangement, const dmd_slot_plan *plan) {
    dmd_buffer key = {0};
    dmd_field_style_key(style, &key);
    plan_key(arrangement, plan, &key);
    void **kept = dmd_hash_table_take(&painter->painted, &key);
    const dmd_patch_set *known = kept ? *kept : NULL;
    if (!kept || (known && known->glyph_count >= plan->part.modulus)) {
        return known;
    }
    job work = {painter, style, arrangement, plan, .set = dmd_patch_set_new(painter)};
    return *kept = work.set && paint_glyphs(&work) ? work.set : NULL;
}

const dmd_patch_set *dmd_paint_drawn(const dmd_patch_painter *painter, const dmd_field_style *style,
                                     const dmd_drawn_glyphs *glyphs) {
    const dmd_box cell = glyphs->cell;
    dmd_canvas canvas;
    const job work = {painter,           style,
                      .drawn = glyphs,   .cell = cell,
                      .glyphs = &canvas, .set = dmd_patch_set_new(painter)};
    if (!work.set ||
        !dmd_canvas_new(painter->field_arena, cell.width, cell.height, true, &canvas)) {
        return NULL;
    }
    const dmd_box ink = {style->box.x + cell.x, style->box.y + cell.y, cell.width, cell.height};
    *work.set = (dmd_patch_set){ink, glyphs->coverage, .glyph_count = glyphs->count};
    bool good = store_tiles(&work, glyphs->place);
    work.set->coverage = NULL;
    return good ? work.set : NULL;
}
