/* Equal fields are compiled once, and pages with the same fields share their blocks of slots. */
#include "live/fields.h"

#include "base/numbers.h"
#include "boards/uno/capacity.h"
#include "core/config.h"
#include "live/slots.h"
#include "live/value.h"

#include <string.h>

typedef struct {
    dmd_context *context;
    dmd_arena *arena;
    dmd_press *press;
    const dmd_scene *scene;
    const dmd_zone *zone;
    const dmd_menu *menu;
    dmd_buffer *values;
    dmd_field_cost *costs;
    dmd_memo fields, groups;
    const dmd_field_slots **compiled; /* for each of the scene's fields */
    size_t done;
    dmd_buffer *lists; /* for each tile: its list of fields */
    dmd_canvas canvas;
    uint16_t *draw_scratch;
} compiler;

static bool uses_time(const dmd_page *page) {
    return page->content == DMD_CONTENT_CLOCK || page->content == DMD_CONTENT_COUNTDOWN;
}

bool dmd_fields_use_time(const dmd_scene *scene) {
    bool found = false;
    for (size_t i = 0; i < scene->field_count; i++) {
        found |= uses_time(scene->fields[i].page);
    }
    return found;
}

static bool find_value(const compiler *self, const dmd_live_field *field, uint32_t *place) {
    dmd_diag *diag = self->context->diag;
    dmd_name_entry *entries = (void *)self->values->bytes;
    dmd_name_entry own;
    dmd_value_entry(&(dmd_named_value){field->name, field->initial, field->decimals},
                    field->decimals, &own);
    for (*place = 0; *place < self->values->size / sizeof own; ++*place) {
        dmd_name_entry *entry = &entries[*place];
        if (entry->name_crc != own.name_crc) {
            continue;
        }
        if (entry->number != 0 && own.number != 0 && entry->number != own.number) {
            dmd_error(diag, field->name_place, "the value '%s' already has another 'initial'",
                      field->name);
            dmd_hint(diag, "fields with one name show one number: give it once, or rename one");
            return false;
        }
        entry->number = own.number != 0 ? own.number : entry->number;
        return true;
    }
    dmd_buffer_append(self->values, &own, sizeof own);
    return *place != DMD_FULL_MAX_VALUES ||
           dmd_error(diag, field->name_place, "this is past the limit of %d values in a sign",
                     DMD_FULL_MAX_VALUES);
}

static bool find_moment(const compiler *self, const dmd_moment *moment, uint32_t *utc_s) {
    int64_t seconds = moment->utc ? moment->seconds : dmd_zone_to_utc(self->zone, moment->seconds);
    *utc_s = (uint32_t)seconds;
    return (seconds >= 0 && seconds <= UINT32_MAX) ||
           dmd_error(self->context->diag, moment->place,
                     "a countdown's moment cannot be before 1970");
}

/* Fonts for ASCII alone are common, and "21C" still reads well, so that is no error. */
static bool has_degree_sign(const compiler *self, const dmd_arrangement *like) {
    dmd_text_span span = like->span;
    dmd_text_style style = like->style;
    dmd_text text;
    span.text = "°";
    style.overflow = DMD_TEXT_CLIP;
    if (!span.font || dmd_text_try(self->scene->fonts, self->arena, &span, &style, &text)) {
        return true;
    }
    dmd_warning(self->context->diag, span.place,
                "the font has no degree sign (U+00B0), so the temperature is shown without one");
    dmd_hint(self->context->diag, "give the font a 'fallback', such as small");
    return false;
}

static bool read_field(const compiler *self, const dmd_scene_field *field, dmd_arena *arena,
                       const dmd_arrangement *like, dmd_reading *out) {
    const dmd_page *page = field->page;
    const uint32_t program = self->scene->pages[field->scene_page].program;
    if (self->menu->count > 0 && program >= self->menu->items[0].program) {
        return dmd_menu_reading(self->menu, program - self->menu->items[0].program, arena, out) ||
               dmd_out_of_memory(self->context->diag);
    }
    dmd_reading_facts facts = {.has_degree_sign = page->content == DMD_CONTENT_TEMPERATURE &&
                                                  has_degree_sign(self, like)};
    return (page->content != DMD_CONTENT_VALUE ||
            find_value(self, &page->field, &facts.argument)) &&
           (page->content != DMD_CONTENT_COUNTDOWN ||
            find_moment(self, &page->field.countdown.moment, &facts.argument)) &&
           dmd_reading_make(self->context->diag, arena, page, facts, out);
}

static void field_key(const dmd_page *page, const dmd_reading *reading, dmd_buffer *key) {
    const dmd_look *look = &page->look;
    const int64_t numbers[] = {
        (intptr_t)look->font.named,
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
    dmd_key_numbers(key, numbers, DMD_COUNT(numbers));
    dmd_buffer_append(key, &look->color, sizeof look->color);
    dmd_buffer_append(key, &look->outline.color, sizeof look->outline.color);
    dmd_key_text(key, dmd_buffer_text(&reading->blank));
    size_t count = 0;
    const dmd_part *parts = dmd_reading_parts(reading, &count);
    for (const dmd_part *part = parts; part < parts + count; part++) {
        const int64_t own[] = {part->kind, part->source,  part->low,
                               part->high, part->divisor, part->modulus};
        dmd_key_numbers(key, own, DMD_COUNT(own));
        dmd_key_text(key, part->text);
    }
}

/* Two things are done for the Uno alone. Each patch costs it a seek in every new frame; and with a
 * single buffer, drawing a still page again under a field that has changed makes that flicker. */
static dmd_surface surface_of(const compiler *self, size_t index, const dmd_trail *trail) {
    const dmd_drive *drive = &self->press->wall->drive;
    const dmd_look *look = &trail->page->look;
    dmd_surface surface = {
        .box = self->scene->fields[index].box,
        .ground = dmd_ground_under(self->scene, index, trail, &self->canvas, self->draw_scratch),
        .change = look->digit_change,
        .dither = look->dither};
    if (dmd_uno_check_drive(drive) == DMD_STATUS_OK && surface.change == DMD_DIGITS_SWITCH) {
        bool dimmed = self->scene->tone.bits > 1 && self->scene->sign->display.power_limit_ma > 0;
        surface.in_pairs = !surface.ground.still;
        surface.opaque = dmd_uno_is_single_buffered(drive) && !dimmed && surface.ground.still &&
                         surface.ground.kind == DMD_GROUND_PLAIN;
    }
    return surface;
}

static const dmd_field_slots *compile_field(compiler *self, size_t index, const dmd_trail *trail,
                                            dmd_arena *arena) {
    const dmd_scene *scene = self->scene;
    const dmd_scene_field *field = &scene->fields[index];
    const dmd_page *page = field->page;
    dmd_arrangement arrangement = {
        .span = {.color = dmd_curve_color(scene->tone.curve, page->look.color),
                 .place = page->content_place},
        .style = dmd_scene_text_style(scene, page, field->box.width, field->box.height)};
    dmd_reading reading = {0};
    void **kept = NULL;
    if (dmd_scene_font(scene, page->look.font, &arrangement.span.font) &&
        read_field(self, field, arena, &arrangement, &reading)) {
        const dmd_surface surface = surface_of(self, index, trail);
        dmd_buffer key = {0};
        dmd_surface_key(&surface, &key);
        field_key(page, &reading, &key);
        kept = dmd_memo_at(&self->fields, &key);
        if (kept && !*kept && (*kept = dmd_arena_alloc(self->arena, 1, sizeof(dmd_field_slots)))) {
            dmd_slots_make(self->press, &reading, surface, &arrangement, *kept);
        }
        if (!kept || !*kept) {
            dmd_out_of_memory(self->context->diag);
        }
    }
    dmd_reading_free(&reading);
    return kept ? *kept : NULL;
}

static uint32_t take_field(compiler *self, const dmd_trail *trail) {
    dmd_diag *diag = self->context->diag;
    dmd_arena *arena = dmd_arena_new();
    size_t index = self->done++;
    const dmd_field_slots *field = self->compiled[index] =
        arena ? compile_field(self, index, trail, arena) : NULL;
    if (!arena) {
        dmd_out_of_memory(diag);
    }
    dmd_arena_free(arena);
    const dmd_page *cover = field ? dmd_ground_cover(trail, field->ink) : NULL;
    if (cover) {
        dmd_error(diag, trail->page->content_place,
                  "the zone on line %u would cover this live field, which the player draws last",
                  cover->place.line);
        dmd_hint(diag, "list the field after that zone, or move their boxes apart");
    }
    self->costs[index] = field ? field->cost : (dmd_field_cost){0};
    return field ? field->most_patches : 0;
}

/* The scene lists fields in this same order. Returns the most patches that show at once. */
static uint32_t take_page(compiler *self, const dmd_trail *parent, const dmd_page *page) {
    dmd_trail trail = dmd_trail_into(parent, page);
    if (self->done < self->scene->field_count && self->scene->fields[self->done].page == page) {
        return take_field(self, &trail);
    }
    uint32_t most = 0;
    for (size_t i = 0; i < page->child_count; i++) {
        uint32_t own = take_page(self, &trail, &page->children[i]);
        most = page->content == DMD_CONTENT_ZONES ? most + own : own > most ? own : most;
    }
    return most;
}

/* Lists the fields from `first` on, which are those of one page. */
static bool store_group(compiler *self, size_t first) {
    size_t count = self->done - first;
    size_t tiles = self->press->wall->tile_count;
    dmd_buffer key = {0};
    dmd_buffer_append(&key, (const void *)(self->compiled + first), count * sizeof(void *));
    void **kept = dmd_memo_at(&self->groups, &key);
    bool known = kept && *kept;
    uint32_t *offsets =
        known ? *kept : dmd_arena_alloc(self->arena, count * tiles, sizeof *offsets);
    if (!kept || !offsets) {
        return dmd_out_of_memory(self->context->diag);
    }
    *kept = offsets;
    for (size_t i = 0; i < count * tiles; i++) {
        size_t tile = i / count;
        if (!known) {
            offsets[i] = dmd_slots_store(self->compiled[first + i % count], tile,
                                         &self->press->sections[tile].bytes);
        }
        dmd_sealed_add(&self->lists[tile], &offsets[i], sizeof *offsets);
    }
    return true;
}

static uint32_t take_programs(compiler *self) {
    const dmd_sign *sign = self->scene->sign;
    uint32_t most = 0;
    for (const dmd_program *program = sign->programs;
         program < sign->programs + sign->program_count; program++) {
        for (const dmd_page *page = program->pages; page < program->pages + program->page_count;
             page++) {
            size_t first = self->done;
            uint32_t patches = take_page(self, NULL, page);
            if (self->done > first && !store_group(self, first)) {
                return 0;
            }
            if (patches > DMD_FULL_MAX_PATCHES) {
                dmd_error(self->context->diag, page->place,
                          "this page's live fields take %u patches, and the limit is %d", patches,
                          DMD_FULL_MAX_PATCHES);
                dmd_hint(self->context->diag, "each digit takes one, or two if it rolls or fades");
            }
            most = patches > most ? patches : most;
        }
    }
    return most;
}

static bool compile_all(compiler *self) {
    const dmd_scene *scene = self->scene;
    dmd_press *press = self->press;
    self->fields.arena = self->groups.arena = self->arena;
    self->compiled = dmd_arena_alloc(self->arena, scene->field_count, sizeof(void *));
    self->lists = dmd_arena_alloc(self->arena, press->wall->tile_count, sizeof *self->lists);
    self->draw_scratch = dmd_arena_alloc(self->arena, scene->scratch_samples, sizeof(uint16_t));
    if (!self->compiled || !self->lists || !self->draw_scratch ||
        !dmd_canvas_new(self->arena, scene->width, scene->height, false, &self->canvas) ||
        !dmd_press_open(press, self->arena)) {
        return false;
    }
    uint32_t most = take_programs(self);
    for (size_t tile = 0; tile < press->wall->tile_count; tile++) {
        dmd_live_section *section = &press->sections[tile];
        section->header.most_patches = (uint8_t)most;
        section->header.tables[DMD_TABLE_FIELDS] = (uint32_t)section->bytes.size;
        dmd_buffer_append(&section->bytes, self->lists[tile].bytes, self->lists[tile].size);
        section->bytes.failed |= self->lists[tile].failed;
        dmd_buffer_free(&self->lists[tile]);
    }
    return !dmd_arena_exhausted(self->arena);
}

bool dmd_fields_compile(dmd_context *context, dmd_press *press, const dmd_zone *zone,
                        const dmd_menu *menu, dmd_buffer *values, dmd_field_cost *costs) {
    if (press->scene->field_count == 0) {
        return true;
    }
    compiler self = {.context = context,
                     .arena = dmd_arena_new(),
                     .press = press,
                     .scene = press->scene,
                     .zone = zone,
                     .menu = menu,
                     .values = values,
                     .costs = costs};
    if (!self.arena || !compile_all(&self)) {
        dmd_out_of_memory(context->diag);
    }
    dmd_arena_free(self.arena);
    return dmd_error_count(context->diag) == 0;
}

static void check_pages(dmd_context *context, const dmd_page *pages, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!pages[i].broken && uses_time(&pages[i])) {
            dmd_reading reading;
            dmd_reading_make(context->diag, context->arena, &pages[i], (dmd_reading_facts){0},
                             &reading);
            dmd_reading_free(&reading);
        }
        check_pages(context, pages[i].children, pages[i].child_count);
    }
}

void dmd_fields_check(dmd_context *context, const dmd_sign *sign) {
    for (size_t i = 0; i < sign->program_count; i++) {
        check_pages(context, sign->programs[i].pages, sign->programs[i].page_count);
    }
}
