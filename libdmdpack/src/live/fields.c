/* Equal fields are compiled once, and pages with the same fields share their blocks of slots. */
#include "live/fields.h"

#include "base/numbers.h"
#include "core/config.h"
#include "live/messages.h"
#include "live/slots.h"
#include "pack/meter.h"

typedef struct {
    dmd_field_request request;
    dmd_patch_painter *painter;
    const dmd_scene *scene;
    dmd_live *out;
    dmd_message_compiler *messages;
    dmd_hash_table fields, groups;
    /* For each of the scene's fields: its slots, and their offset in each tile's section. */
    const dmd_field_slots **compiled;
    const uint32_t **offsets;
    size_t done;
    dmd_canvas canvas;
    uint16_t *draw_scratch;
} compiler;

static bool make_reading(const dmd_field_request *request, dmd_arena *arena, dmd_reading *out) {
    *out = (dmd_reading){.arena = arena};
    bool good = request->page->content->make_reading(request, out);
    return dmd_arena_defer(arena, free, out->placeholder.bytes) && good &&
           (!out->placeholder.failed || dmd_out_of_memory(request->context->diag));
}

static void field_key(const dmd_page *page, const dmd_reading *reading, dmd_buffer *key) {
    const dmd_look *look = &page->look;
    const int64_t numbers[] = {
        (intptr_t)look->font.named,
        (intptr_t)look->font.settled,
        look->font.size,
        look->vertical,
        look->align,
        look->valign,
        look->overflow,
        look->letter_spacing,
        look->line_spacing,
        look->scale,
        look->kerning,
        look->wrap,
        look->outline.given,
        reading->argument,
    };
    dmd_hash_key_add_numbers(key, numbers, DMD_COUNT(numbers));
    dmd_buffer_append(key, &look->color, sizeof look->color);
    dmd_buffer_append(key, &look->outline.color, sizeof look->outline.color);
    dmd_hash_key_add_text(key, dmd_buffer_text(&reading->placeholder));
    for (size_t i = 0; i < reading->parts.count; i++) {
        const dmd_part *part = &reading->parts.items[i];
        const int64_t own[] = {part->kind, part->source,  part->low,
                               part->high, part->divisor, part->modulus};
        dmd_hash_key_add_numbers(key, own, DMD_COUNT(own));
        dmd_hash_key_add_text(key, part->text);
    }
    for (size_t i = 0; i < reading->figures.count; i++) {
        dmd_figure_key(&reading->figures.items[i], key);
    }
}

static dmd_field_style style_of(const compiler *self, size_t index, const dmd_ancestry *ancestry) {
    const dmd_patch_needs needs = dmd_boards_patch_needs(&self->painter->wall->drive);
    const dmd_look *look = &ancestry->page->look;
    dmd_field_style style = {.box = self->scene->fields[index].box,
                             .underlay = dmd_underlay_find(self->scene, index, ancestry,
                                                           &self->canvas, self->draw_scratch),
                             .change = look->digit_change,
                             .dither = look->dither,
                             .gradient = look->gradient,
                             .ground = self->scene->fields[index].ground};
    if (style.change == DMD_DIGITS_SWITCH) {
        bool dimmed = self->scene->tone.bits > 1 && self->scene->sign->display.power_limit_ma > 0;
        style.in_pairs = needs.seeks_for_each_patch && !style.underlay.still;
        style.opaque = needs.single_buffer && !dimmed && style.underlay.still &&
                       style.underlay.kind == DMD_UNDERLAY_PLAIN;
    }
    return style;
}

static const dmd_field_slots *compile_field(compiler *self, size_t index,
                                            const dmd_ancestry *ancestry) {
    const dmd_scene *scene = self->scene;
    const dmd_box box = scene->fields[index].box;
    const dmd_page *page = self->request.page = ancestry->page;
    dmd_reading reading;
    if (!dmd_scene_font(scene, page->look.font, &self->request.font) ||
        !make_reading(&self->request, self->painter->field_arena, &reading)) {
        return NULL;
    }
    const dmd_field_style style = style_of(self, index, ancestry);
    dmd_buffer key = {0};
    dmd_field_style_key(&style, &key);
    field_key(page, &reading, &key);
    void **kept = dmd_hash_table_take(&self->fields, &key);
    if (kept && !*kept &&
        (*kept = dmd_arena_alloc(self->painter->arena, 1, sizeof(dmd_field_slots)))) {
        dmd_arrangement arrangement = {
            .span = {.font = self->request.font,
                     .color = dmd_curve_color(scene->tone.curve, page->look.color),
                     .place = page->content_place,
                     .size = page->look.font.size},
            .style = dmd_scene_text_style(scene, page, box.width, box.height)};
        dmd_slots_make(self->painter, &reading, style, &arrangement, *kept);
    }
    return kept ? *kept : NULL;
}

/* A message has no slots, and may have ink anywhere in its box. */
static const dmd_field_slots *compile_message(compiler *self, size_t index,
                                              const dmd_ancestry *ancestry) {
    const dmd_scene_field *own = &self->scene->fields[index];
    const dmd_underlay underlay =
        dmd_underlay_find(self->scene, index, ancestry, &self->canvas, self->draw_scratch);
    dmd_messages_add(self->messages, index, &underlay);
    const dmd_field_slots slots = {.ink = own->box,
                                   .cost.scrolls = own->message->scroll != DMD_SCROLL_NONE};
    return dmd_arena_copy(self->painter->arena, &slots, 1, sizeof slots);
}

static uint32_t add_field(compiler *self, const dmd_ancestry *ancestry) {
    static const dmd_field_slots none;
    dmd_arena *arena = self->painter->field_arena = dmd_arena_new();
    size_t index = self->done++;
    const dmd_field_slots *field = NULL;
    if (arena) {
        field = self->scene->fields[index].message ? compile_message(self, index, ancestry)
                                                   : compile_field(self, index, ancestry);
    }
    if (dmd_arena_exhausted(arena)) {
        dmd_out_of_memory(self->painter->diag);
    }
    dmd_arena_free(arena);
    field = self->compiled[index] = field ? field : &none;
    const dmd_page *cover = dmd_zone_over_field(ancestry, field->ink);
    if (cover) {
        dmd_error(self->painter->diag, ancestry->page->content_place,
                  "the zone on line %u would cover this live field, which the player draws last",
                  cover->place.line);
        dmd_hint(self->painter->diag, "list the field after that zone, or move their boxes apart");
    }
    self->out->costs[index] = field->cost;
    return field->max_patches;
}

/* The scene lists fields in this same order. Returns the most patches that show at once. */
static uint32_t add_page(compiler *self, const dmd_ancestry *parent, const dmd_page *page) {
    dmd_ancestry ancestry = dmd_ancestry_of(parent, page);
    if (self->done < self->scene->field_count && self->scene->fields[self->done].page == page) {
        return add_field(self, &ancestry);
    }
    uint32_t total = 0;
    for (size_t i = 0; i < page->child_count; i++) {
        uint32_t own = add_page(self, &ancestry, &page->children[i]);
        total = !page->content->in_series ? total + own : own > total ? own : total;
    }
    return total;
}

/* Stores the slots of the fields from `first` on, which are those of one page. */
static void store_group(compiler *self, size_t first) {
    size_t count = self->done - first;
    size_t tiles = self->painter->wall->tile_count;
    void **kept = dmd_hash_table_at(&self->groups, (const void *)(self->compiled + first),
                                    count * sizeof(void *));
    uint32_t *offsets = kept && !*kept
                            ? dmd_arena_alloc(self->painter->arena, count * tiles, sizeof *offsets)
                            : NULL;
    for (size_t i = 0; offsets && i < count * tiles; i++) {
        offsets[i] = dmd_slots_store(self->compiled[first + i / tiles]->slots, i % tiles,
                                     &self->painter->sections[i % tiles].bytes);
        *kept = offsets;
    }
    for (size_t i = 0; kept && *kept && i < count; i++) {
        self->offsets[first + i] = (const uint32_t *)*kept + i * tiles;
    }
}

static void add_program(compiler *self, const dmd_program *program) {
    for (const dmd_page *page = program->pages; page < program->pages + program->page_count;
         page++) {
        size_t first = self->done;
        uint32_t patches = add_page(self, NULL, page);
        if (self->done > first) {
            store_group(self, first);
        }
        if (patches > DMD_FULL_MAX_PATCHES) {
            dmd_error(self->painter->diag, page->place,
                      "this page's live fields take %u patches, and the limit is %d", patches,
                      DMD_FULL_MAX_PATCHES);
            dmd_hint(self->painter->diag, "each digit takes one, or two if it rolls or fades");
        }
        dmd_raise_peak(&self->out->max_patches, patches);
    }
}

/* False when memory runs out. */
static bool compile_all(compiler *self, dmd_arena *arena) {
    const dmd_scene *scene = self->scene;
    self->fields.arena = self->groups.arena = arena;
    self->compiled = dmd_arena_alloc(arena, scene->field_count, sizeof(void *));
    self->offsets = dmd_arena_alloc(arena, scene->field_count, sizeof(void *));
    self->draw_scratch = dmd_arena_alloc(arena, scene->scratch_samples, sizeof(uint16_t));
    if (!dmd_canvas_new(arena, scene->width, scene->height, false, &self->canvas) ||
        !dmd_patch_painter_open(self->painter, arena)) {
        return false;
    }
    for (size_t i = 0; i < scene->sign->program_count; i++) {
        add_program(self, &scene->sign->programs[i]);
    }
    for (size_t tile = 0; tile < self->painter->wall->tile_count && !dmd_arena_exhausted(arena);
         tile++) {
        dmd_live_section *section = &self->painter->sections[tile];
        section->header.max_patches = (uint8_t)self->out->max_patches;
        section->header.tables[DMD_TABLE_FIELDS] = (uint32_t)section->bytes.size;
        for (size_t i = 0; i < self->done; i++) {
            dmd_append_with_crc(&section->bytes, &self->offsets[i][tile], sizeof(uint32_t));
        }
    }
    return !dmd_arena_exhausted(arena);
}

void dmd_fields_compile(dmd_field_request request, dmd_patch_painter *painter, dmd_live *out) {
    request.scene = painter->scene;
    dmd_message_compiler messages = {.context = request.context, .scene = painter->scene};
    compiler self = {request, painter, painter->scene, .out = out, .messages = &messages};
    dmd_arena *arena = dmd_arena_new();
    if (self.scene->field_count > 0 && !compile_all(&self, arena)) {
        dmd_out_of_memory(painter->diag);
    }
    dmd_arena_free(arena);
    out->messages = dmd_messages_finish(&messages, request.values);
}

void dmd_fields_check(dmd_field_request request, const dmd_page *pages, size_t count) {
    for (size_t i = 0; i < count; i++) {
        request.page = &pages[i];
        if (!pages[i].broken && pages[i].content->make_reading) {
            make_reading(&request, request.context->arena, &(dmd_reading){0});
        }
        dmd_fields_check(request, pages[i].children, pages[i].child_count);
    }
}
