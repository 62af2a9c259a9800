/* Lays panels out from a grid or a chain, checks the result, and works out how it is clocked. */
#include "panel/wall.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "panel/drivers.h"

#include <stdlib.h>

/* Three of them fill the Pico 2. */
#define MAX_WORD_FRAME_BYTES (416U * 1024U / 3U)

static dmd_place place_or_display(const dmd_wall_spec *spec, dmd_place place) {
    return place.source != NULL ? place : spec->place;
}

static dmd_place layout_place(const dmd_wall_spec *spec) {
    return place_or_display(spec, spec->chain != NULL ? spec->chain_place : spec->grid_place);
}

dmd_box dmd_wall_hung_box(const dmd_profile *profile, const dmd_placement *panel) {
    bool sideways = panel->turns % 2 == 1;
    return (dmd_box){panel->x, panel->y, sideways ? profile->height : profile->width,
                     sideways ? profile->width : profile->height};
}

/* Where a point of a `width` by `height` picture goes when that is turned clockwise. */
static dmd_point turn(dmd_point point, int32_t width, int32_t height, uint32_t turns) {
    switch (turns % 4) {
    case 1:
        return (dmd_point){height - 1 - point.y, point.x};
    case 2:
        return (dmd_point){width - 1 - point.x, height - 1 - point.y};
    case 3:
        return (dmd_point){point.y, width - 1 - point.x};
    default:
        return point;
    }
}

dmd_point dmd_wall_locate(const dmd_wall *wall, const dmd_placement *panel, int32_t x, int32_t y) {
    const dmd_profile *profile = wall->profile;
    dmd_point hung = turn((dmd_point){x, y}, profile->width, profile->height, panel->turns);
    hung.x += panel->x;
    hung.y += panel->y;
    return turn(hung, wall->hung_width, wall->hung_height, 4 - wall->turns);
}

dmd_box dmd_wall_panel_box(const dmd_wall *wall, const dmd_placement *panel) {
    dmd_point a = dmd_wall_locate(wall, panel, 0, 0);
    dmd_point b = dmd_wall_locate(wall, panel, wall->profile->width - 1, wall->profile->height - 1);
    return (dmd_box){dmd_min(a.x, b.x), dmd_min(a.y, b.y), abs(a.x - b.x) + 1, abs(a.y - b.y) + 1};
}

static bool set_size(dmd_wall *wall, uint64_t width, uint64_t height, uint64_t panels,
                     dmd_place place, dmd_diag *diag) {
    if (width > DMD_MAX_WALL_SIDE || height > DMD_MAX_WALL_SIDE ||
        width * height > DMD_MAX_WALL_PIXELS) {
        dmd_error(diag, place,
                  "a wall of %llux%llu pixels is past the limit of %u a side and %u in all",
                  (unsigned long long)width, (unsigned long long)height, DMD_MAX_WALL_SIDE,
                  DMD_MAX_WALL_PIXELS);
        dmd_hint(diag, "split it into several signs");
        return false;
    }
    if (panels > DMD_MAX_WALL_PANELS) {
        dmd_error(diag, place, "a wall of %llu panels is past the limit of %u",
                  (unsigned long long)panels, DMD_MAX_WALL_PANELS);
        dmd_hint(diag, "split it into several signs");
        return false;
    }
    bool sideways = wall->turns % 2 == 1;
    wall->hung_width = (int32_t)width;
    wall->hung_height = (int32_t)height;
    wall->width = sideways ? wall->hung_height : wall->hung_width;
    wall->height = sideways ? wall->hung_width : wall->hung_height;
    wall->panel_count = (size_t)panels;
    return true;
}

static bool lay_out_grid(dmd_context *context, const dmd_wall_spec *spec, dmd_wall *wall) {
    const dmd_profile *profile = spec->profile;
    uint32_t columns = spec->columns > 0 ? spec->columns : 1;
    uint32_t rows = spec->rows > 0 ? spec->rows : 1;
    if (!set_size(wall, (uint64_t)columns * (uint64_t)profile->width,
                  (uint64_t)rows * (uint64_t)profile->height, (uint64_t)columns * rows,
                  layout_place(spec), context->diag)) {
        return false;
    }
    dmd_placement *panels = dmd_arena_alloc(context->arena, wall->panel_count, sizeof *panels);
    for (uint32_t i = 0; panels != NULL && i < wall->panel_count; i++) {
        uint32_t rows_out = i / columns;
        bool turned = spec->wiring == DMD_WIRING_SERPENTINE && rows_out % 2 == 1;
        bool from_right = (profile->input == DMD_INPUT_RIGHT) != turned;
        uint32_t column = from_right ? columns - 1 - i % columns : i % columns;
        uint32_t row = spec->start == DMD_START_TOP ? rows_out : rows - 1 - rows_out;
        panels[profile->no_output ? row * columns + column : i] =
            (dmd_placement){.x = (int32_t)column * profile->width,
                            .y = (int32_t)row * profile->height,
                            .turns = turned ? 2 : 0,
                            .place = layout_place(spec)};
    }
    wall->panels = panels;
    return panels != NULL;
}

/* Marks the panel's pixels as its own, and returns the number of a panel that had one, or 0. */
static uint16_t claim_pixels(const dmd_wall *wall, size_t index, uint16_t *owners) {
    dmd_box box = dmd_wall_hung_box(wall->profile, &wall->panels[index]);
    for (int32_t y = box.y; y < box.y + box.height; y++) {
        uint16_t *row = owners + (size_t)y * (size_t)wall->hung_width;
        for (int32_t x = box.x; x < box.x + box.width; x++) {
            if (row[x] != 0) {
                return row[x];
            }
            row[x] = (uint16_t)(index + 1);
        }
    }
    return 0;
}

static bool check_overlaps(const dmd_wall_spec *spec, const dmd_wall *wall, dmd_diag *diag) {
    /* NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): a panel is at least 1x1 */
    uint16_t *owners = calloc((size_t)wall->width * (size_t)wall->height, sizeof *owners);
    if (owners == NULL) {
        return dmd_out_of_memory(diag);
    }
    bool apart = true;
    for (size_t i = 0; i < wall->panel_count; i++) {
        uint16_t other = claim_pixels(wall, i, owners);
        if (other != 0) {
            dmd_box box = dmd_wall_hung_box(wall->profile, &wall->panels[other - 1]);
            apart = dmd_error(diag, place_or_display(spec, wall->panels[i].place),
                              "panel %zu of the chain overlaps panel %u, which is %dx%d at %d,%d",
                              i + 1, other, box.width, box.height, box.x, box.y);
            dmd_hint(diag, "'at' is a panel's top left corner in pixels, not in panels");
        }
    }
    free(owners);
    return apart;
}

static bool check_colors(const dmd_wall_spec *spec, size_t index, dmd_diag *diag) {
    const dmd_profile *profile = spec->profile;
    const dmd_placement *panel = &spec->chain[index];
    char names[DMD_COLOR_CHANNELS + 1] = {0};
    uint32_t missing = 0;
    for (size_t c = 0; c < profile->color_count; c++) {
        names[c] = "RGB"[profile->colors[c]];
        missing |= 1U << profile->colors[c];
    }
    for (size_t c = 0; c < panel->color_count; c++) {
        missing &= ~(1U << panel->colors[c]);
    }
    return panel->color_count == 0 ||
           (panel->color_count == profile->color_count && missing == 0) ||
           dmd_error(diag, place_or_display(spec, panel->place),
                     "'colors' of panel %zu of the chain must have each of the profile's colours "
                     "(%s) once, in any order",
                     index + 1, names);
}

static bool lay_out_chain(const dmd_wall_spec *spec, dmd_wall *wall, dmd_diag *diag) {
    if (spec->chain_count == 0) {
        return dmd_error(diag, layout_place(spec), "the chain has no panels");
    }
    dmd_point corner = {INT32_MAX, INT32_MAX};
    int64_t width = 0;
    int64_t height = 0;
    bool colored = true;
    for (size_t i = 0; i < spec->chain_count; i++) {
        colored = check_colors(spec, i, diag) && colored;
        dmd_box box = dmd_wall_hung_box(spec->profile, &spec->chain[i]);
        if (box.x < 0 || box.y < 0) {
            dmd_error(diag, place_or_display(spec, spec->chain[i].place),
                      "panel %zu of the chain is at %d,%d, where the picture does not reach", i + 1,
                      box.x, box.y);
            dmd_hint(diag, "the picture starts at 0,0: move all panels right or down");
        }
        corner = (dmd_point){dmd_min(corner.x, box.x), dmd_min(corner.y, box.y)};
        width = (int64_t)box.x + box.width > width ? (int64_t)box.x + box.width : width;
        height = (int64_t)box.y + box.height > height ? (int64_t)box.y + box.height : height;
    }
    wall->panels = spec->chain;
    if (corner.x < 0 || corner.y < 0 ||
        !set_size(wall, (uint64_t)width, (uint64_t)height, spec->chain_count, layout_place(spec),
                  diag)) {
        return false;
    }
    if (corner.x > 0 || corner.y > 0) {
        dmd_warning(diag, layout_place(spec),
                    "the panels start at %d,%d, so an edge of the picture is never shown", corner.x,
                    corner.y);
        dmd_hint(diag, "the picture starts at 0,0: move all panels left or up");
    }
    return check_overlaps(spec, wall, diag) && colored;
}

static bool set_refresh(const dmd_wall_spec *spec, dmd_drive *drive, dmd_diag *diag) {
    if (spec->refresh_hz == 0) {
        return true;
    }
    if (spec->refresh_hz < drive->min_refresh_hz || spec->refresh_hz > drive->max_refresh_hz) {
        return dmd_error(diag, place_or_display(spec, spec->refresh_place),
                         "a refresh rate of %u Hz is outside this panel's range of %u to %u Hz",
                         spec->refresh_hz, drive->min_refresh_hz, drive->max_refresh_hz);
    }
    drive->refresh_hz = (uint16_t)spec->refresh_hz;
    return true;
}

uint64_t dmd_row_bytes(uint64_t clocks, uint32_t field_bits) {
    while (clocks * field_bits % 8 != 0) {
        clocks++;
    }
    return clocks * field_bits / 8;
}

/* Frames stay as words wherever firmware 1.0.0 can play those, on its largest board. */
static bool choose_storage(dmd_context *context, const dmd_wall_spec *spec, dmd_wall *wall) {
    const dmd_profile *profile = spec->profile;
    const dmd_family *family = dmd_family_of(&profile->drive);
    uint64_t bytes =
        dmd_row_bytes((uint64_t)profile->stages * DMD_WORD_BITS, profile->drive.field_bits) *
        profile->drive.addresses;
    bool outgrown = bytes > MAX_WORD_FRAME_BYTES && profile->drive.lanes <= DMD_SPWM_MAX_LANES;
    if (!dmd_family_stores_words(family) ||
        !(spec->as_planes || outgrown || profile->drive.address_scheme != DMD_ADDRESS_BINARY ||
          (wall->panel_count > 1 && !profile->no_output))) {
        return true;
    }
    wall->profile = family->with_planes(context, profile);
    if (wall->profile == NULL) {
        return false;
    }
    wall->drive.driver = wall->profile->drive.driver;
    wall->drive.field_bits = wall->profile->drive.field_bits;
    wall->drive.spwm = wall->profile->drive.spwm;
    return true;
}

static bool size_frame(const dmd_wall_spec *spec, dmd_wall *wall, dmd_diag *diag) {
    const dmd_family *family = dmd_family_of(&wall->drive);
    dmd_drive *drive = &wall->drive;
    drive->planes = (uint8_t)(dmd_family_stores_words(family) ? 1 : wall->bits);
    uint64_t clocks = (uint64_t)(wall->profile->no_output ? 1 : wall->panel_count) *
                      wall->profile->stages * family->clocks_per_stage;
    uint64_t row_bytes = dmd_row_bytes(clocks, drive->field_bits);
    uint64_t frame_bytes = row_bytes * drive->addresses * drive->planes;
    if (frame_bytes > DMD_MAX_FRAME_BYTES || clocks > DMD_MAX_ROW_CLOCKS) {
        return dmd_error(diag, layout_place(spec),
                         "a frame of %llu bytes in rows of %llu clocks is past the limit of %u "
                         "bytes and %u clocks",
                         (unsigned long long)frame_bytes, (unsigned long long)clocks,
                         DMD_MAX_FRAME_BYTES, DMD_MAX_ROW_CLOCKS);
    }
    drive->clocks = (uint32_t)clocks;
    drive->row_bytes = (uint32_t)row_bytes;
    drive->frame_bytes = (uint32_t)frame_bytes;
    return true;
}

/* Numbers the tiles' columns or rows: each edge at which some tile starts begins a new one. */
static bool number_tiles(dmd_arena *arena, const dmd_wall *wall, dmd_tile *tiles, bool rows) {
    size_t side = (size_t)(rows ? wall->hung_height : wall->hung_width);
    uint16_t *ranks = dmd_arena_alloc(arena, side, sizeof *ranks);
    if (ranks == NULL) {
        return false;
    }
    for (size_t i = 0; i < wall->tile_count; i++) {
        ranks[rows ? tiles[i].panels->y : tiles[i].panels->x] = 1;
    }
    for (size_t i = 1; i < side; i++) {
        ranks[i] = (uint16_t)(ranks[i] + ranks[i - 1]);
    }
    for (size_t i = 0; i < wall->tile_count; i++) {
        *(rows ? &tiles[i].row : &tiles[i].column) =
            ranks[rows ? tiles[i].panels->y : tiles[i].panels->x] - 1U;
    }
    return true;
}

static bool make_tiles(dmd_arena *arena, dmd_wall *wall) {
    bool chains = !wall->profile->no_output;
    wall->tile_count = chains ? 1 : wall->panel_count;
    dmd_tile *tiles = dmd_arena_alloc(arena, wall->tile_count, sizeof *tiles);
    if (tiles == NULL) {
        return false;
    }
    for (size_t i = 0; i < wall->tile_count; i++) {
        tiles[i].panels = &wall->panels[i];
        tiles[i].panel_count = chains ? wall->panel_count : 1;
    }
    dmd_wall_identify(wall, tiles);
    wall->tiles = tiles;
    return number_tiles(arena, wall, tiles, false) && number_tiles(arena, wall, tiles, true);
}

const dmd_wall *dmd_wall_new(dmd_context *context, const dmd_wall_spec *spec) {
    dmd_diag *diag = context->diag;
    dmd_wall *wall = dmd_arena_alloc(context->arena, 1, sizeof *wall);
    if (wall == NULL) {
        return NULL;
    }
    const dmd_light white = {{DMD_FULL_LIGHT, DMD_FULL_LIGHT, DMD_FULL_LIGHT}};
    *wall = (dmd_wall){.profile = spec->profile,
                       .turns = spec->turns % 4,
                       .bits = spec->bits != 0 ? spec->bits : spec->profile->bits,
                       .balance = spec->has_balance ? spec->balance : white,
                       .curve = spec->curve,
                       .drive = spec->profile->drive};
    bool laid_out =
        spec->chain != NULL ? lay_out_chain(spec, wall, diag) : lay_out_grid(context, spec, wall);
    bool bits_fit =
        dmd_check_bits(spec->profile, wall->bits, place_or_display(spec, spec->bits_place), diag);
    bool refresh_fits = set_refresh(spec, &wall->drive, diag);
    bool made = laid_out && bits_fit && refresh_fits && choose_storage(context, spec, wall) &&
                size_frame(spec, wall, diag) && make_tiles(context->arena, wall);
    return made ? wall : NULL;
}
