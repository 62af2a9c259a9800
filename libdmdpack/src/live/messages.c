/* Gathers the names and boxes of a sign's messages, and writes each tile's MESG section. */
#include "live/messages.h"

#include "base/numbers.h"
#include "live/definitions.h"
#include "live/message_text.h"
#include "live/section.h"
#include "panel/led_places.h"
#include "panel/light.h"

#include <libdeflate.h>
#include <math.h>
#include <string.h>

enum {
    WORD_BYTES = 4,
    SPEED_STEPS = 1000, /* to a pixel a second */
    KIB = 1024,
};

_Static_assert((int)DMD_TEXT_CENTER == DMD_ALIGN_CENTER && (int)DMD_TEXT_START == DMD_ALIGN_START &&
                   (int)DMD_TEXT_END == DMD_ALIGN_END,
               "a box takes a look's alignment as it is");

uint32_t dmd_section_add(dmd_buffer *section, const void *bytes, size_t size) {
    uint32_t offset = (uint32_t)section->size;
    dmd_buffer_append(section, bytes, size);
    dmd_buffer_extend(section, (WORD_BYTES - size % WORD_BYTES) % WORD_BYTES);
    return offset;
}

uint32_t dmd_section_add_once(dmd_buffer *section, dmd_hash_table *stored, const void *bytes,
                              size_t size) {
    void **kept = dmd_hash_table_at(stored, bytes, size);
    if (kept && !*kept) {
        uint32_t offset = dmd_section_add(section, bytes, size);
        *kept = dmd_arena_copy(stored->arena, &offset, 1, sizeof offset);
    }
    section->failed |= !kept || !*kept;
    return section->failed ? 0 : *(const uint32_t *)*kept;
}

bool dmd_messages_too_large(dmd_diag *diag, dmd_place place) {
    dmd_error(diag, place, "the sign's messages take more than the limit of %d KiB",
              (int)(DMD_MAX_MESSAGES_RAM_BYTES / KIB));
    dmd_hint(diag, "list only the 'characters' that they need, or use fewer or smaller fonts");
    return false;
}

/* ---- Names and boxes ---- */

/* The message's index, or -1 after an error. */
static int32_t add_name(dmd_message_compiler *self, const dmd_message_settings *settings) {
    dmd_diag *diag = self->context->diag;
    for (size_t i = 0; i < self->messages.count; i++) {
        dmd_message_settings *known = &self->messages.items[i];
        if (dmd_name_crc(known->name) != dmd_name_crc(settings->name)) {
            continue;
        }
        if (known->initial[0] && settings->initial[0] &&
            strcmp(known->initial, settings->initial) != 0) {
            dmd_error(diag, settings->initial_place,
                      "the message '%s' already has another 'initial'", settings->name);
            dmd_hint(diag, "messages with one name show one text: give it once, or rename one");
            return -1;
        }
        if (!known->initial[0]) {
            known->initial = settings->initial;
            known->initial_place = settings->initial_place;
        }
        known->keep |= settings->keep;
        return (int32_t)i;
    }
    DMD_ARRAY_ADD_IN(&self->messages, self->context->arena, *settings);
    if (self->messages.count == DMD_MAX_MESSAGES + 1) {
        dmd_error(diag, settings->name_place, "this is past the limit of %d messages in a sign",
                  DMD_MAX_MESSAGES);
    }
    return self->messages.count <= DMD_MAX_MESSAGES ? (int32_t)self->messages.count - 1 : -1;
}

static void put_color(const dmd_scene *scene, const dmd_underlay *underlay, dmd_light light,
                      uint16_t out[DMD_COLOR_CHANNELS]) {
    for (uint32_t i = 0; i < underlay->inverts; i++) {
        light = dmd_scene_negative(scene, light);
    }
    memcpy(out, light.channels, sizeof light.channels);
}

static uint32_t add_picture(dmd_message_compiler *self, const dmd_underlay *underlay) {
    const dmd_canvas *picture = &underlay->picture;
    dmd_buffer offsets = {0};
    dmd_buffer row = {0};
    for (int32_t y = 0; y < picture->height; y++) {
        row.size = 0;
        for (int32_t x = 0; x < picture->width; x++) {
            dmd_light light;
            for (int plane = 0; plane < DMD_COLOR_CHANNELS; plane++) {
                light.channels[plane] = dmd_canvas_row(picture, plane, y)[x];
            }
            put_color(self->scene, underlay, light, light.channels);
            dmd_buffer_append(&row, light.channels, sizeof light.channels);
        }
        dmd_buffer_u32(&offsets,
                       dmd_section_add_once(&self->shared, &self->stored, row.bytes, row.size));
    }
    self->shared.failed |= offsets.failed || row.failed;
    uint32_t offset =
        dmd_section_add_once(&self->shared, &self->stored, offsets.bytes, offsets.size);
    dmd_buffer_free(&offsets);
    dmd_buffer_free(&row);
    return offset;
}

static bool has_soft_edges(const dmd_message_compiler *self, size_t font) {
    const dmd_messages_table *table = &self->fonts.items[font];
    const dmd_message_glyph *glyphs = (const void *)(self->shared.bytes + table->offset);
    for (size_t i = 0; !self->shared.failed && i < table->count; i++) {
        if (glyphs[i].format != DMD_PIXELS_BITS) {
            return true;
        }
    }
    return false;
}

static uint8_t flags_of(const dmd_scene_field *field, const dmd_underlay *underlay) {
    const dmd_message_field *message = field->message;
    return (uint8_t)((message->scroll != DMD_SCROLL_NONE ? DMD_BOX_SCROLLS : 0) |
                     (dmd_scroll_is_sideways(message->scroll) ? DMD_BOX_ALWAYS_SCROLLS : 0) |
                     (message->scroll == DMD_SCROLL_RIGHT ? DMD_BOX_RIGHTWARDS : 0) |
                     (field->page->look.loop ? DMD_BOX_LOOPS : 0) |
                     (message->style.bordered ? DMD_BOX_KEEPS_GAP : 0) |
                     (field->page->border.style != DMD_BORDER_NONE ? DMD_BOX_BORDERED : 0) |
                     (message->style.outlined ? DMD_BOX_OUTLINED : 0) |
                     (underlay->kind == DMD_UNDERLAY_UNKNOWN ? DMD_BOX_HARD_EDGES : 0));
}

/* As a ratio of whole numbers, which is exact for every even speed. */
static void set_speed(dmd_message_box *box, double pixels_per_tick, uint32_t fps) {
    double ticks = round(1 / pixels_per_tick);
    bool even = ticks >= 1 && ticks <= UINT32_MAX && 1 / ticks == pixels_per_tick;
    box->scroll_ticks = even ? (uint32_t)ticks : fps * SPEED_STEPS;
    box->scroll_pixels = (uint32_t)fmax(round(pixels_per_tick * box->scroll_ticks), 1);
}

void dmd_messages_add(dmd_message_compiler *self, size_t field, const dmd_underlay *underlay) {
    const dmd_scene *scene = self->scene;
    const dmd_scene_field *own = &scene->fields[field];
    const dmd_text_style *style = &own->message->style;
    if (self->shared.size == 0) {
        self->stored.arena = self->fonts_by_key.arena = self->context->arena;
        dmd_buffer_extend(&self->shared, sizeof(dmd_messages_header));
    }
    int32_t message = add_name(self, own->message->settings);
    int32_t font = message < 0 ? -1 : dmd_message_font_add(self, own->message);
    if (font < 0) {
        return;
    }
    const dmd_field_ticks ticks = dmd_scene_field_ticks(scene, field);
    dmd_message_box box = {.field = (uint16_t)field,
                           .font = (uint16_t)font,
                           .message = (uint8_t)message,
                           .flags = flags_of(own, underlay),
                           .align = (uint8_t)style->align,
                           .valign = (uint8_t)style->valign,
                           .x = own->box.x,
                           .y = own->box.y,
                           .width = (uint16_t)own->box.width,
                           .height = (uint16_t)own->box.height,
                           .first_tick = ticks.first,
                           .shown_ticks = ticks.shown,
                           .period_ticks = ticks.period};
    put_color(scene, underlay, dmd_curve_color(scene->tone.curve, own->page->look.color),
              box.color);
    put_color(scene, underlay, style->outline, box.outline);
    put_color(scene, underlay, underlay->color, box.background);
    if (underlay->kind == DMD_UNDERLAY_PICTURE && has_soft_edges(self, (size_t)font) &&
        self->shared.size <= DMD_MAX_MESSAGES_RAM_BYTES) {
        box.picture = add_picture(self, underlay);
    }
    set_speed(&box, own->message->pixels_per_tick, scene->fps);
    DMD_ARRAY_ADD_IN(&self->boxes, self->context->arena, box);
}

/* ---- Sections ---- */

static uint32_t add_text(dmd_buffer *section, const char *text) {
    uint8_t counted[1 + DMD_MAX_MESSAGE_BYTES] = {(uint8_t)strnlen(text, DMD_MAX_MESSAGE_BYTES)};
    memcpy(counted + 1, text, counted[0]);
    return dmd_section_add(section, counted, 1U + counted[0]);
}

static bool check_message(const dmd_message_compiler *self, const dmd_message_settings *message,
                          const dmd_name_table *values) {
    dmd_diag *diag = self->context->diag;
    if (dmd_values_have(values, message->name, 0)) {
        dmd_error(diag, message->name_place, "'%s' is the name of a value, bar or timer too",
                  message->name);
        dmd_hint(diag, "both are set by their names, so rename one");
        return false;
    }
    uint32_t max_bytes = dmd_message_max_bytes((uint32_t)self->messages.count, message->keep);
    if (strlen(message->initial) > max_bytes) {
        dmd_error(diag, message->initial_place,
                  "this text takes %zu bytes, and the message holds %u", strlen(message->initial),
                  max_bytes);
        dmd_hint(diag, "shorten it; a letter takes one byte, or two or more if it is not in ASCII");
        return false;
    }
    return true;
}

static void add_tables(dmd_message_compiler *self, dmd_messages_header *header) {
    dmd_buffer *shared = &self->shared;
    dmd_message_entry entries[DMD_MAX_MESSAGES];
    for (size_t i = 0; i < self->messages.count; i++) {
        const dmd_message_settings *message = &self->messages.items[i];
        entries[i].name_crc = dmd_name_crc(message->name);
        entries[i].name = add_text(shared, message->name);
        entries[i].initial = add_text(shared, message->initial);
        entries[i].flags = message->keep ? DMD_MESSAGE_KEEP : 0;
    }
    header->messages.offset =
        dmd_section_add(shared, entries, self->messages.count * sizeof *entries);
    header->messages.count = (uint32_t)self->messages.count;
    header->fonts.offset =
        dmd_section_add(shared, self->fonts.items, self->fonts.count * sizeof *self->fonts.items);
    header->fonts.count = (uint32_t)self->fonts.count;
}

static void describe_leds(const dmd_wall *wall, dmd_messages_header *header) {
    const dmd_profile *profile = wall->profile;
    header->leds = (uint8_t)profile->color_count;
    header->bits = (uint8_t)wall->bits;
    header->threshold = dmd_wall_levels(wall).threshold;
    header->lit_low = !(wall->drive.flags & DMD_DRIVE_LIT_HIGH);
    for (size_t led = 0; led < header->leds; led++) {
        header->channels[led] =
            header->leds == 1 ? DMD_BRIGHTEST_CHANNEL : (uint8_t)profile->colors[led];
        header->balance[led] = wall->balance.channels[profile->colors[led]];
    }
}

static dmd_box find_area(const dmd_message_compiler *self, const dmd_wall *wall, size_t tile) {
    dmd_box shown = {0};
    for (size_t i = 0; i < wall->tiles[tile].panel_count; i++) {
        shown = dmd_box_union(shown, dmd_wall_panel_box(wall, &wall->tiles[tile].panels[i]));
    }
    dmd_box area = {0};
    for (size_t i = 0; i < self->boxes.count; i++) {
        const dmd_message_box *box = &self->boxes.items[i];
        area = dmd_box_union(
            area, dmd_box_intersect(shown, (dmd_box){box->x, box->y, box->width, box->height}));
    }
    return area;
}

/* Each row of places is kept from its first LED on, so rows that are wired alike are equal. */
static void add_led_rows(dmd_buffer *section, dmd_arena *arena, dmd_led_places places,
                         dmd_messages_header *header) {
    dmd_hash_table stored = {.arena = arena};
    size_t count = (size_t)header->height * header->leds;
    dmd_led_row *rows = dmd_arena_alloc(arena, count, sizeof *rows);
    for (size_t i = 0; rows && i < count; i++) {
        uint32_t *columns = places.lowest_bits + i * header->width;
        uint32_t first = DMD_NO_PLACE;
        for (size_t x = 0; x < header->width; x++) {
            first = first == DMD_NO_PLACE ? columns[x] : first;
            columns[x] = columns[x] == DMD_NO_PLACE ? DMD_NO_LED : columns[x] - first;
        }
        rows[i].first = first == DMD_NO_PLACE ? 0 : first;
        rows[i].columns =
            dmd_section_add_once(section, &stored, columns, header->width * sizeof *columns);
    }
    header->led_rows = dmd_section_add(section, rows, rows ? count * sizeof *rows : 0);
    header->bit_step = places.bit_step;
}

static dmd_bytes make_section(const dmd_message_compiler *self, size_t tile,
                              dmd_messages_header header) {
    const dmd_wall *wall = self->scene->sign->display.wall;
    const dmd_box area = find_area(self, wall, tile);
    dmd_buffer body = {0};
    dmd_buffer_append(&body, self->shared.bytes, self->shared.size);
    header.x = (uint16_t)area.x;
    header.y = (uint16_t)area.y;
    header.width = (uint16_t)area.width;
    header.height = (uint16_t)area.height;
    header.boxes = (dmd_messages_table){(uint32_t)body.size, (uint32_t)self->boxes.count};
    for (size_t i = 0; i < self->boxes.count; i++) {
        dmd_message_box box = self->boxes.items[i];
        box.x -= area.x;
        box.y -= area.y;
        dmd_section_add(&body, &box, sizeof box);
    }
    dmd_context scratch = dmd_subcontext_open(self->context->diag);
    dmd_led_places places;
    if (area.width > 0 && dmd_led_places_find(scratch.arena, wall, tile, area, &places)) {
        add_led_rows(&body, scratch.arena, places, &header);
    }
    dmd_buffer section = {.failed = !dmd_subcontext_close(&scratch, true) || body.failed};
    if (!section.failed) {
        memcpy(body.bytes, &header, sizeof header);
        dmd_buffer_u32(&section, (uint32_t)body.size);
        dmd_buffer_u32(&section, libdeflate_crc32(0, body.bytes, body.size));
        dmd_buffer_append(&section, body.bytes, body.size);
    }
    dmd_buffer_free(&body);
    size_t size = section.size;
    return (dmd_bytes){dmd_buffer_give(&section, self->context->arena), size};
}

static void warn_of_stand_ins(const dmd_message_compiler *self,
                              const dmd_messages_header *section) {
    dmd_diag *diag = self->context->diag;
    for (size_t i = 0; i < self->messages.count; i++) {
        const dmd_message_settings *message = &self->messages.items[i];
        uint32_t code = 0;
        if (dmd_messages_judge(section, i, (const uint8_t *)message->initial,
                               strlen(message->initial), &code) == DMD_RESULT_STAND_IN) {
            dmd_warn_of_stand_in(diag, message->initial_place, message->name, code);
        }
    }
}

static void make_sections(dmd_message_compiler *self, dmd_bytes *sections) {
    const dmd_wall *wall = self->scene->sign->display.wall;
    dmd_messages_header header = {0};
    add_tables(self, &header);
    describe_leds(wall, &header);
    for (size_t tile = 0; tile < wall->tile_count && !self->shared.failed; tile++) {
        sections[tile] = make_section(self, tile, header);
        if (!sections[tile].bytes) {
            return;
        }
        const dmd_messages_header *made =
            (const void *)(sections[tile].bytes + DMD_MESSAGES_PREFIX_BYTES);
        if (dmd_messages_ram_bytes(made, dmd_get_u32(sections[tile].bytes)) >
            DMD_MAX_MESSAGES_RAM_BYTES) {
            dmd_messages_too_large(self->context->diag, self->messages.items->name_place);
            return;
        }
        if (tile == 0) {
            warn_of_stand_ins(self, made);
        }
    }
}

const dmd_bytes *dmd_messages_finish(dmd_message_compiler *self, const dmd_name_table *values) {
    dmd_context *context = self->context;
    dmd_bytes *sections = dmd_arena_alloc(
        context->arena, self->scene->sign->display.wall->tile_count, sizeof *sections);
    bool good = !dmd_arena_exhausted(context->arena) && dmd_error_count(context->diag) == 0;
    for (size_t i = 0; i < self->messages.count && i < DMD_MAX_MESSAGES; i++) {
        good = check_message(self, &self->messages.items[i], values) && good;
    }
    if (good && self->boxes.count > 0) {
        make_sections(self, sections);
    }
    if (self->shared.failed) {
        dmd_out_of_memory(context->diag);
    }
    dmd_buffer_free(&self->shared);
    return sections;
}
