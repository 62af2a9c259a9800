/* Decodes and checks the `wall` section, and lists the LEDs that it describes. */
#include "pack/layout.h"

#include "base/limits.h"
#include "media/byte_reader.h"
#include "pack/facts.h"
#include "panel/drivers.h"

enum {
    AXES = 3, /* x, y and colour */
    NO_LANE = 255,
    TABLE_ENTRY_BYTES = 4,
    PANEL_BYTES = 6,
    QUARTER_TURNS = 4,
    MAX_BITS = 16,
};

#define POWER_SCALE 1000.0

/* Chip outputs in one chain: several times the LEDs of the largest wall, as some may be unused. */
#define MAX_OUTPUTS (16ULL * DMD_MAX_WALL_PIXELS)

typedef struct {
    uint8_t axis, flip_axis;
    uint16_t step, radix, flip_step;
    bool down;
} digit;

typedef struct {
    digit *digits;
    uint8_t count;
} number;

/* How one panel is wired. */
typedef struct {
    uint16_t grid_width, grid_height, origin_x, origin_y;
    uint32_t stages;
    const uint8_t *table; /* NULL when the numbers hold */
    number lane, address, stage;
} wiring;

typedef struct {
    uint32_t x, y;
} point;

static uint8_t take_u8(dmd_byte_reader *from) {
    return (uint8_t)dmd_take_number(from, sizeof(uint8_t));
}

static uint16_t take_u16(dmd_byte_reader *from) {
    return (uint16_t)dmd_take_number(from, sizeof(uint16_t));
}

/* Names get printed, so the C0 and C1 controls, which steer a terminal, are replaced. */
static const char *take_name(dmd_byte_reader *from, dmd_arena *arena) {
    dmd_bytes text = dmd_take_bytes(from, take_u16(from));
    const uint8_t *bytes = text.bytes;
    char *name = dmd_arena_text(arena, (const char *)bytes, text.size);
    if (name == NULL) {
        from->failed = true;
        return "";
    }
    for (size_t i = 0; i < text.size; i++) {
        if (i > 0 && bytes[i - 1] == 0xC2 && bytes[i] < 0xA0) {
            name[i - 1] = '?';
            name[i] = '?';
        } else if (bytes[i] < ' ' || bytes[i] == 0x7F) {
            name[i] = '?';
        }
    }
    return name;
}

static bool take_colors(dmd_byte_reader *from, dmd_layout *layout) {
    uint8_t curve = take_u8(from);
    uint16_t power = take_u16(from);
    layout->bits = take_u8(from);
    layout->color_count = take_u8(from);
    if (curve > DMD_CURVE_POWER || (curve == DMD_CURVE_POWER && power == 0) || layout->bits < 1 ||
        layout->bits > MAX_BITS || layout->color_count < 1 ||
        layout->color_count > DMD_COLOR_CHANNELS) {
        return false;
    }
    layout->curve = (dmd_curve){(dmd_curve_kind)curve, power / POWER_SCALE};
    for (size_t i = 0; i < layout->color_count; i++) {
        layout->channels[i] = take_u8(from);
        if (layout->channels[i] >= DMD_COLOR_CHANNELS) {
            return false;
        }
    }
    layout->led_color.red = take_u8(from);
    layout->led_color.green = take_u8(from);
    layout->led_color.blue = take_u8(from);
    return true;
}

/* No number can reach 2^32, so none overflows. */
static bool take_number(dmd_byte_reader *from, dmd_arena *arena, number *value) {
    value->count = take_u8(from);
    value->digits = dmd_arena_alloc(arena, value->count, sizeof *value->digits);
    uint64_t range = 1;
    for (size_t i = 0; value->digits != NULL && i < value->count; i++) {
        digit *part = &value->digits[i];
        part->axis = take_u8(from);
        part->step = take_u16(from);
        part->radix = take_u16(from);
        part->down = take_u8(from) != 0;
        part->flip_axis = take_u8(from);
        part->flip_step = take_u16(from);
        range *= part->radix;
        if (part->axis >= AXES || part->step == 0 || range == 0 || range > UINT32_MAX ||
            (part->flip_step != 0 && part->flip_axis >= AXES)) {
            return false;
        }
    }
    return !dmd_arena_exhausted(arena);
}

static uint32_t evaluate(number value, const uint32_t coordinates[AXES]) {
    uint32_t result = 0;
    for (size_t i = 0; i < value.count; i++) {
        digit part = value.digits[i];
        uint32_t place = coordinates[part.axis] / part.step % part.radix;
        bool flipped = part.flip_step != 0 && coordinates[part.flip_axis] / part.flip_step % 2 == 1;
        result = result * part.radix + (part.down != flipped ? part.radix - 1U - place : place);
    }
    return result;
}

static bool take_wiring(dmd_byte_reader *from, dmd_arena *arena, dmd_layout *layout,
                        wiring *wires) {
    layout->panel_width = take_u16(from);
    layout->panel_height = take_u16(from);
    wires->grid_width = take_u16(from);
    wires->grid_height = take_u16(from);
    wires->origin_x = take_u16(from);
    wires->origin_y = take_u16(from);
    wires->stages = (uint32_t)dmd_take_number(from, sizeof(uint32_t));
    uint8_t has_table = take_u8(from);
    if (layout->panel_width == 0 || layout->panel_height == 0 || has_table > 1 ||
        wires->origin_x + layout->panel_width > wires->grid_width ||
        wires->origin_y + layout->panel_height > wires->grid_height) {
        return false;
    }
    if (has_table) {
        uint64_t entries = (uint64_t)wires->grid_width * wires->grid_height * layout->color_count;
        wires->table = dmd_take_bytes(from, entries * TABLE_ENTRY_BYTES).bytes;
        return !from->failed;
    }
    return take_number(from, arena, &wires->lane) && take_number(from, arena, &wires->address) &&
           take_number(from, arena, &wires->stage);
}

static point turned_size(point size, uint32_t turns) {
    return turns % 2 == 1 ? (point){size.y, size.x} : size;
}

/* Where a point of a box goes when the box is turned clockwise. */
static point turn(point at, point size, uint32_t turns) {
    for (uint32_t i = 0; i < turns % QUARTER_TURNS; i++) {
        at = (point){size.y - 1 - at.y, at.x};
        size = turned_size(size, 1);
    }
    return at;
}

/* The section may end before them. */
static bool take_color_orders(dmd_byte_reader *from, const dmd_layout *layout,
                              dmd_layout_panel *panels) {
    bool given = from->rest.size >= layout->panel_count * layout->color_count;
    for (size_t i = 0; i < layout->panel_count; i++) {
        for (size_t c = 0; c < layout->color_count; c++) {
            panels[i].channels[c] = given ? take_u8(from) : layout->channels[c];
            if (panels[i].channels[c] >= DMD_COLOR_CHANNELS) {
                return false;
            }
        }
    }
    return true;
}

static bool take_panels(dmd_byte_reader *from, dmd_arena *arena, dmd_layout *layout) {
    layout->turns = take_u16(from);
    size_t count = take_u16(from);
    point size = {layout->panel_width, layout->panel_height};
    point wall = turned_size((point){layout->width, layout->height}, layout->turns);
    if (count == 0 || from->rest.size < count * PANEL_BYTES || layout->turns >= QUARTER_TURNS ||
        (uint64_t)count * size.x * size.y > (uint64_t)wall.x * wall.y) {
        return false;
    }
    dmd_layout_panel *panels = dmd_arena_alloc(arena, count, sizeof *panels);
    for (size_t i = 0; panels != NULL && i < count; i++) {
        panels[i].x = take_u16(from);
        panels[i].y = take_u16(from);
        panels[i].turns = take_u16(from);
        point hung = turned_size(size, panels[i].turns);
        if (panels[i].turns >= QUARTER_TURNS || panels[i].x + hung.x > wall.x ||
            panels[i].y + hung.y > wall.y) {
            return false;
        }
    }
    layout->panels = panels;
    layout->panel_count = count;
    return panels != NULL && take_color_orders(from, layout, panels);
}

/* Adds the LED at a place on the electrical grid, if there is one. False if it is on no output. */
static bool add_led(dmd_layout *layout, const wiring *wires, const uint32_t place[AXES],
                    dmd_led *leds) {
    uint32_t lane;
    uint32_t address;
    uint32_t stage;
    if (wires->table != NULL) {
        size_t cell = (size_t)place[1] * wires->grid_width + place[0];
        const uint8_t *entry =
            wires->table + (cell * layout->color_count + place[2]) * TABLE_ENTRY_BYTES;
        if (entry[0] == NO_LANE) {
            return true;
        }
        lane = entry[0];
        address = entry[1];
        stage = dmd_get_u16(entry + 2);
    } else {
        lane = evaluate(wires->lane, place);
        address = evaluate(wires->address, place);
        stage = evaluate(wires->stage, place);
    }
    leds[layout->led_count++] = (dmd_led){
        .pixel = (place[1] - wires->origin_y) * layout->panel_width + place[0] - wires->origin_x,
        .stage = stage,
        .lane = (uint8_t)lane,
        .address = (uint8_t)address,
        .channel = (uint8_t)place[2], /* until it is hung */
    };
    return lane < layout->drive.lanes && address < layout->drive.addresses && stage < wires->stages;
}

/* Moves an LED of a lone upright panel to panel `index` of the wall. */
static dmd_led hang(const dmd_layout *layout, dmd_led led, size_t index) {
    const dmd_layout_panel *panel = &layout->panels[index];
    point size = {layout->panel_width, layout->panel_height};
    point wall = turned_size((point){layout->width, layout->height}, layout->turns);
    point at = turn((point){led.pixel % size.x, led.pixel / size.x}, size, panel->turns);
    at = turn((point){panel->x + at.x, panel->y + at.y}, wall, QUARTER_TURNS - layout->turns);
    led.pixel = at.y * layout->width + at.x;
    led.channel = panel->channels[led.channel];
    /* The farthest panel's stages go out first. */
    led.stage +=
        (uint32_t)((layout->panel_count - 1 - index) * (layout->stages / layout->panel_count));
    return led;
}

static bool place_leds(dmd_arena *arena, dmd_layout *layout, const wiring *wires) {
    size_t max_leds = (size_t)layout->panel_width * layout->panel_height * layout->color_count;
    dmd_led *leds = dmd_arena_alloc(arena, max_leds * layout->panel_count, sizeof *leds);
    if (leds == NULL) {
        return false;
    }
    for (uint32_t i = 0; i < max_leds; i++) {
        uint32_t pixel = i / layout->color_count;
        uint32_t place[AXES] = {wires->origin_x + pixel % layout->panel_width,
                                wires->origin_y + pixel / layout->panel_width,
                                i % layout->color_count};
        if (!add_led(layout, wires, place, leds)) {
            return false;
        }
    }
    /* The first panel's LEDs are the pattern for all, so it is hung last. */
    size_t each = layout->led_count;
    for (size_t panel = layout->panel_count; panel-- > 0;) {
        for (size_t i = 0; i < each; i++) {
            leds[panel * each + i] = hang(layout, leds[i], panel);
        }
    }
    layout->leds = leds;
    layout->led_count = each * layout->panel_count;
    return true;
}

const dmd_layout *dmd_layout_decode(dmd_arena *arena, const dmd_drive *drive, uint16_t width,
                                    uint16_t height, dmd_bytes section) {
    dmd_layout *layout = dmd_arena_alloc(arena, 1, sizeof *layout);
    if (layout == NULL || (uint32_t)width * height > DMD_MAX_WALL_PIXELS) {
        return NULL;
    }
    *layout = (dmd_layout){.drive = *drive,
                           .width = width,
                           .height = height,
                           .stages = drive->clocks / dmd_family_of(drive)->clocks_per_stage};
    dmd_byte_reader from = {section, .little_endian = true};
    wiring wires = {0};
    layout->profile_name = take_name(&from, arena);
    if (!take_colors(&from, layout)) {
        return NULL;
    }
    for (size_t lane = 0; lane < drive->lanes; lane++) {
        layout->lane_names[lane] = take_name(&from, arena);
    }
    bool valid = take_wiring(&from, arena, layout, &wires) && take_panels(&from, arena, layout) &&
                 !from.failed && (uint64_t)wires.stages * layout->panel_count == layout->stages &&
                 (uint64_t)layout->stages * drive->lanes * drive->addresses <= MAX_OUTPUTS;
    return valid && place_leds(arena, layout, &wires) ? layout : NULL;
}

const dmd_layout *dmd_layout_read(dmd_context *context, const dmd_pack_file *pack) {
    dmd_pack_facts facts;
    dmd_bytes wall;
    if (!dmd_pack_facts_read(context, pack, &facts) ||
        !dmd_pack_load(context, pack, DMD_SECTION_WALL, 0, &wall)) {
        return NULL;
    }
    const dmd_layout *layout = dmd_layout_decode(
        context->arena, &facts.drive, (uint16_t)facts.width, (uint16_t)facts.height, wall);
    if (layout == NULL && !dmd_arena_exhausted(context->arena)) {
        dmd_file_error(context->diag, pack->path,
                       "the pack's wall section describes no real panel");
        dmd_hint(context->diag, "build the sign again");
    }
    return layout;
}
