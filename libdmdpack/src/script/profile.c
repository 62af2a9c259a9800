/* Finds a profile and its bases, reads each over the one below, and makes a checked profile. */
#include "script/profile_keys.h"

#include "base/embedded.h"
#include "base/file.h"
#include "base/numbers.h"
#include "base/suggest.h"
#include "base/utf8.h"

#include <string.h>
#include <strings.h>

/* Far more than any real family of profiles has; only a circle of bases gets here. */
#define MAX_LAYERS 16
#define MAX_NAME_BYTES 64
#define HZ_PER_KHZ 1000
#define UA_PER_MA 1000.0

enum {
    USUAL_REFRESH_HZ = 200,
    USUAL_MIN_REFRESH_HZ = 60,
    USUAL_MAX_REFRESH_HZ = 600,
    MAX7219_REFRESH_HZ = 800, /* the datasheet's typical scan rate */
};

/* A profile's own mapping comes first, then that of its base, and so on. */
typedef struct {
    dmd_context *context;
    const dmd_node *layers[MAX_LAYERS];
    size_t layer_count;
    size_t own_count; /* the layers before the first built-in; at least 1 */
    dmd_profile_draft draft;
    dmd_profile *profile;
} assembly;

typedef struct {
    const dmd_node *root;
    const char *name;
    bool built_in;
} document;

static const dmd_setup_word chip_words[][3] = {
    [DMD_SETUP_FM6126A] = {{.word = 0x7FFF, .latch_clocks = 11},
                           {.word = 0x0040, .latch_clocks = 12}},
    [DMD_SETUP_FM6127] = {{.word = 0xFFCE, .latch_clocks = 11},
                          {.word = 0xE062, .latch_clocks = 12},
                          {.word = 0x5F00, .latch_clocks = 10}},
};

/* Ghost elimination, the GCLK multiplier and a low gain; then the application note's cfg2 without
 * double refresh. */
static const uint16_t usual_registers[DMD_MBI5153_REGISTERS][DMD_COLOR_CHANNELS] = {
    {0xC04F, 0xC04F, 0xC04F},
    {0x4201, 0x6200, 0x6200},
};

static const struct {
    const char *key;
    dmd_driver driver;
} driver_keys[] = {
    {"addressing", DMD_DRIVER_SHIFT_REGISTER},  {"chip", DMD_DRIVER_SHIFT_REGISTER},
    {"setup", DMD_DRIVER_SHIFT_REGISTER},       {"refresh", DMD_DRIVER_SHIFT_REGISTER},
    {"min_refresh", DMD_DRIVER_SHIFT_REGISTER}, {"max_refresh", DMD_DRIVER_SHIFT_REGISTER},
    {"registers", DMD_DRIVER_MBI5153},          {"gclk", DMD_DRIVER_MBI5153},
    {"gclk_high", DMD_DRIVER_MBI5153},
};

static const char *file_stem(dmd_arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return dmd_arena_text(arena, name, dot != NULL ? (size_t)(dot - name) : strlen(name));
}

static document find_document(dmd_context *context, dmd_place place, const char *name) {
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (const dmd_embedded_file *file = dmd_embedded_panels; file->name != NULL; file++) {
        if (dmd_name_is(name, file->name)) {
            return (document){dmd_yaml_parse(context, file->name, file->bytes, file->size),
                              file->name, true};
        }
        dmd_suggestion_offer(&suggestion, file->name);
    }
    bool is_path = strpbrk(name, "./\\") != NULL;
    const char *path = is_path ? dmd_file_find(context, place, name, "panel profile")
                               : dmd_file_look(context, place, name);
    if (path != NULL) {
        return (document){dmd_yaml_load(context, place, path), file_stem(context->arena, path),
                          false};
    }
    if (!is_path) {
        dmd_error(context->diag, place, "there is no panel named '%s'", name);
        if (!dmd_suggestion_hint(&suggestion, context->diag)) {
            dmd_hint(context->diag, "'dmdpack panels' lists the built-in ones");
        }
    }
    return (document){NULL, name, false};
}

static bool find_layers(assembly *state, const dmd_node *root) {
    dmd_diag *diag = state->context->diag;
    state->layers[0] = root;
    state->layer_count = state->own_count = 1;
    for (;;) {
        const dmd_node *base = dmd_node_get(state->layers[state->layer_count - 1], "base");
        if (base == NULL) {
            return true;
        }
        if (base->kind != DMD_NODE_SCALAR || base->text[0] == '\0') {
            return dmd_error(diag, base->place, "'base' must be the name or path of a profile");
        }
        if (state->layer_count == MAX_LAYERS) {
            dmd_error(diag, base->place, "the bases go round in a circle, or are over %d deep",
                      MAX_LAYERS);
            dmd_hint(diag, "the last profile must have a built-in as its base, or none");
            return false;
        }
        document found = find_document(state->context, base->place, base->text);
        if (found.root == NULL) {
            return false;
        }
        state->layers[state->layer_count++] = found.root;
        state->own_count += !found.built_in;
    }
}

/* The value that one of the user's own layers gives `key`, or NULL. */
static const dmd_node *own_value(const assembly *state, const char *key) {
    const dmd_node *value = NULL;
    for (size_t i = 0; value == NULL && i < state->own_count; i++) {
        value = dmd_node_get(state->layers[i], key);
    }
    return value;
}

/* A fault is shown in the user's file, even if its value comes from a built-in. */
static dmd_place place_of(const assembly *state, const char *key) {
    const dmd_node *value = own_value(state, key);
    return value != NULL ? value->place : state->layers[0]->place;
}

static bool read_layers(assembly *state, const char *name) {
    const dmd_key key = {.name = "panel", .type = &dmd_profile_type};
    dmd_reader reader = {state->context, NULL, &dmd_profile_type};
    dmd_profile_draft *draft = &state->draft;
    dmd_read_defaults(&reader, &dmd_profile_type, draft);
    bool good = true;
    for (size_t i = state->layer_count; i-- > 0;) {
        if (i + 1 == state->own_count) {
            dmd_map_draft *map = &draft->map;
            map->lane.place = map->address.place = map->slot.place = place_of(state, "map");
        }
        draft->name = name;
        draft->description = draft->source = "";
        draft->evidence = DMD_EVIDENCE_ASSUMED;
        good = dmd_read(&reader, &key, state->layers[i], draft) && good;
    }
    return good;
}

static bool check_keys(const assembly *state) {
    static const char *const needed[] = {"size", "map"};
    dmd_diag *diag = state->context->diag;
    bool good = true;
    for (size_t k = 0; k < DMD_COUNT(needed); k++) {
        bool given = false;
        for (size_t i = 0; i < state->layer_count; i++) {
            given = given || dmd_node_get(state->layers[i], needed[k]) != NULL;
        }
        if (!given) {
            good = dmd_error(diag, state->layers[0]->place, "the panel profile needs the key '%s'",
                             needed[k]);
            dmd_hint(diag, "add it, or start from a built-in with 'base'");
        }
    }
    for (size_t k = 0; k < DMD_COUNT(driver_keys); k++) {
        const dmd_node *value = own_value(state, driver_keys[k].key);
        if (value != NULL && state->draft.driver != driver_keys[k].driver) {
            good = dmd_error(diag, value->place, "'%s' is only for the driver %s, and this is %s",
                             driver_keys[k].key, dmd_driver_name(driver_keys[k].driver),
                             dmd_driver_name(state->draft.driver));
        }
    }
    return good;
}

/* Names go into the pack and from there into reports, where they must stay one plain word. */
static bool is_fit_name(const char *name, bool spaces_allowed) {
    const char *end = name + strlen(name);
    bool fit = name < end && end - name <= MAX_NAME_BYTES;
    while (fit && name < end) {
        uint32_t code = dmd_utf8_next(&name, end);
        fit = !dmd_is_control(code) && (spaces_allowed || code != ' ');
    }
    return fit;
}

static size_t find_line(const dmd_profile_draft *draft, const char *name) {
    size_t lane = 0;
    while (lane < draft->line_count && strcasecmp(draft->lines[lane], name) != 0) {
        lane++;
    }
    return lane;
}

static bool set_names(const assembly *state) {
    const dmd_profile_draft *draft = &state->draft;
    dmd_diag *diag = state->context->diag;
    state->profile->name = is_fit_name(draft->name, true) ? draft->name : "custom";
    if (own_value(state, "name") != NULL && !is_fit_name(draft->name, true)) {
        return dmd_error(diag, place_of(state, "name"), "'name' must be one line of 1 to %d bytes",
                         MAX_NAME_BYTES);
    }
    for (size_t lane = 0; lane < draft->line_count; lane++) {
        const char *name = draft->lines[lane];
        if (!is_fit_name(name, false)) {
            return dmd_error(diag, place_of(state, "lines"),
                             "the name of a line must be one word, such as R1");
        }
        if (find_line(draft, name) != lane) {
            return dmd_error(diag, place_of(state, "lines"), "'lines' has %s twice", name);
        }
        state->profile->line_names[lane] = name;
    }
    return true;
}

static bool set_colors(const assembly *state) {
    static const dmd_color pure[] = {{255, 0, 0}, {0, 255, 0}, {0, 0, 255}};
    const dmd_profile_draft *draft = &state->draft;
    dmd_profile *profile = state->profile;
    profile->color_count = (uint32_t)draft->color_count;
    profile->tint = draft->tint_place.source != NULL ? draft->tint : pure[draft->colors[0]];
    for (size_t c = 0; c < draft->color_count; c++) {
        if (memchr(profile->colors, draft->colors[c], c) != NULL) {
            return dmd_error(state->context->diag, place_of(state, "colors"),
                             "'colors' has %c twice", "RGB"[draft->colors[c]]);
        }
        profile->colors[c] = (uint8_t)draft->colors[c];
    }
    return true;
}

/* Gives each LED an entry of its own. */
static bool set_table(const assembly *state) {
    const dmd_map_draft *map = &state->draft.map;
    dmd_profile *profile = state->profile;
    dmd_table_entry *table = dmd_arena_alloc(
        state->context->arena, map->table_count * profile->color_count + 1, sizeof *table);
    for (size_t i = 0; table != NULL && i < map->table_count; i++) {
        bool whole_pixel = map->table[i].coordinates[DMD_AXIS_COLOR] == DMD_EVERY_LED;
        for (uint32_t c = 0; c < (whole_pixel ? profile->color_count : 1); c++) {
            dmd_table_entry *led = &table[profile->table_count++];
            *led = map->table[i];
            if (whole_pixel) {
                led->coordinates[DMD_AXIS_COLOR] = c;
                led->lane += c;
            }
        }
    }
    profile->table = table;
    return table != NULL;
}

static bool add_setup_word(const assembly *state, const dmd_setup_draft *word) {
    dmd_drive *drive = &state->profile->drive;
    dmd_diag *diag = state->context->diag;
    if (drive->setup_count == DMD_MAX_SETUP_WORDS) {
        return dmd_error(diag, place_of(state, "setup"),
                         "with those of 'chip', there are more than %d set-up words",
                         DMD_MAX_SETUP_WORDS);
    }
    uint32_t lane_mask = word->line_count == 0 ? (1U << drive->lanes) - 1 : 0;
    for (size_t i = 0; i < word->line_count; i++) {
        size_t lane = find_line(&state->draft, word->lines[i]);
        if (lane == drive->lanes) {
            return dmd_error(diag, place_of(state, "setup"),
                             "a set-up word is for line %s, which 'lines' does not have",
                             word->lines[i]);
        }
        lane_mask |= 1U << lane;
    }
    drive->setup[drive->setup_count++] = (dmd_setup_word){
        (uint16_t)word->word, (uint16_t)lane_mask, (uint8_t)word->latch_clocks, word->joined};
    return true;
}

static bool set_setup(const assembly *state) {
    const dmd_profile_draft *draft = &state->draft;
    const dmd_setup_word *words = chip_words[draft->chip];
    bool good = true;
    for (size_t i = 0; i < DMD_COUNT(chip_words[0]) && words[i].latch_clocks > 0; i++) {
        const dmd_setup_draft word = {.word = words[i].word, .latch_clocks = words[i].latch_clocks};
        good = good && add_setup_word(state, &word);
    }
    for (size_t i = 0; i < draft->setup_count; i++) {
        good = good && add_setup_word(state, &draft->setup[i]);
    }
    for (size_t i = 0; i < DMD_MBI5153_REGISTERS; i++) {
        const dmd_register_draft *given = &draft->registers[i];
        for (size_t c = 0; c < DMD_COLOR_CHANNELS; c++) {
            state->profile->registers[i][c] = given->count > 0
                                                  ? (uint16_t)given->values[c % given->count]
                                                  : usual_registers[i][c];
        }
    }
    state->profile->fit_scan_lines = draft->registers[0].count == 0;
    return good;
}

static int32_t given_or(int32_t value, int32_t fallback) {
    return value != 0 ? value : fallback;
}

/* One sweep of an MBI5153's scan lines. */
static int32_t sweep_hz(const dmd_drive *drive) {
    double line_s = (drive->gclk_pulses - 1.0) / drive->gclk_khz / HZ_PER_KHZ +
                    (drive->gclk_high_ns + drive->dead_time_ns) / 1e9;
    double hz = 1 / (line_s * drive->addresses);
    return hz < UINT16_MAX ? dmd_max((int32_t)hz, 1) : UINT16_MAX;
}

static bool set_refresh(const assembly *state) {
    const dmd_profile_draft *draft = &state->draft;
    dmd_drive *drive = &state->profile->drive;
    int32_t low = given_or(draft->min_refresh_hz, USUAL_MIN_REFRESH_HZ);
    int32_t high = given_or(draft->max_refresh_hz, USUAL_MAX_REFRESH_HZ);
    int32_t aim = given_or(draft->refresh_hz, dmd_clamp(USUAL_REFRESH_HZ, low, high));
    if (drive->driver != DMD_DRIVER_SHIFT_REGISTER) {
        bool swept = drive->driver == DMD_DRIVER_MBI5153;
        low = high = aim = swept ? sweep_hz(drive) : MAX7219_REFRESH_HZ;
    }
    drive->refresh_hz = (uint16_t)aim;
    drive->min_refresh_hz = (uint16_t)low;
    drive->max_refresh_hz = (uint16_t)high;
    return (low <= aim && aim <= high) ||
           dmd_error(state->context->diag, place_of(state, "refresh"),
                     "'refresh' is %d Hz, but 'min_refresh' is %d Hz and 'max_refresh' %d Hz", aim,
                     low, high);
}

static bool set_currents(const assembly *state) {
    const dmd_profile_draft *draft = &state->draft;
    dmd_profile *profile = state->profile;
    if (draft->full_ma == 0) {
        return true;
    }
    if (draft->idle_ma >= draft->full_ma || draft->idle_ma >= UINT32_MAX) {
        return dmd_error(state->context->diag, place_of(state, "full_current"),
                         "'full_current' must be more than 'idle_current', which is %g mA",
                         draft->idle_ma);
    }
    profile->idle_ma = (uint32_t)draft->idle_ma;
    profile->led_ua = (draft->full_ma - profile->idle_ma) * UA_PER_MA / profile->width /
                      profile->height / profile->color_count;
    return true;
}

static void copy_plain_keys(const assembly *state) {
    const dmd_profile_draft *draft = &state->draft;
    bool mbi5153 = draft->driver == DMD_DRIVER_MBI5153;
    *state->profile = (dmd_profile){
        .description = draft->description,
        .evidence = draft->evidence,
        .source = draft->source,
        .place = state->layers[0]->place,
        .width = draft->size.width,
        .height = draft->size.height,
        .grid_width = given_or(draft->electrical_size.width, draft->size.width),
        .grid_height = given_or(draft->electrical_size.height, draft->size.height),
        .offset_x = draft->offset[0],
        .offset_y = draft->offset[1],
        .input = draft->input,
        .bits = (uint32_t)draft->bits,
        .bits_place = place_of(state, "bits"),
        .lane = draft->map.lane,
        .address = draft->map.address,
        .slot = draft->map.slot,
        .address_offset = (uint32_t)draft->map.address_offset,
        .map_place = place_of(state, "map"),
        .registers_place = place_of(state, "registers"),
    };
    state->profile->drive = (dmd_drive){
        .driver = (uint8_t)draft->driver,
        .lanes = (uint8_t)draft->line_count,
        .address_scheme = (uint8_t)draft->addressing,
        .flags = (uint8_t)((draft->lit ? DMD_DRIVE_LIT_HIGH : 0) |
                           (draft->enable_high ? DMD_DRIVE_ENABLE_HIGH : 0)),
        .max_clock_khz = (uint16_t)(draft->max_clock_hz / HZ_PER_KHZ),
        .dead_time_ns = (uint16_t)draft->dead_time_ns,
        .gclk_khz = (uint16_t)(mbi5153 ? draft->gclk_hz / HZ_PER_KHZ : 0),
        .gclk_high_ns = (uint16_t)(mbi5153 ? draft->gclk_high_ns : 0),
    };
}

static const dmd_profile *assemble(dmd_context *context, const dmd_node *root, const char *name) {
    assembly state = {.context = context};
    state.profile = dmd_arena_alloc(context->arena, 1, sizeof *state.profile);
    if (root == NULL || name == NULL || state.profile == NULL) {
        return NULL;
    }
    bool found = find_layers(&state, root);
    if (!read_layers(&state, name) || !found || !check_keys(&state)) {
        return NULL;
    }
    copy_plain_keys(&state);
    bool named = set_names(&state);
    bool colored = set_colors(&state);
    bool set_up = set_setup(&state);
    bool powered = set_currents(&state);
    bool made = named && colored && set_table(&state) &&
                dmd_profile_check(context, state.profile) && set_refresh(&state);
    return made && set_up && powered ? state.profile : NULL;
}

const dmd_profile *dmd_profile_load(dmd_context *context, dmd_place place, const char *name) {
    document found = find_document(context, place, name);
    return assemble(context, found.root, found.name);
}

const dmd_profile *dmd_profile_read(dmd_context *context, const dmd_node *node) {
    return node->kind == DMD_NODE_SCALAR ? dmd_profile_load(context, node->place, node->text)
                                         : assemble(context, node, "custom");
}

static bool read_panel(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_profile **profile = out;
    if (node->kind == DMD_NODE_LIST || (node->kind == DMD_NODE_SCALAR && node->text[0] == '\0')) {
        return dmd_read_refuse(reader, key, node);
    }
    *profile = dmd_profile_read(reader->context, node);
    return *profile != NULL;
}

static const dmd_word *make_builtin_words(dmd_arena *arena) {
    size_t count = 0;
    while (dmd_embedded_panels[count].name != NULL) {
        count++;
    }
    dmd_word *words = dmd_arena_alloc(arena, count + 1, sizeof *words);
    for (size_t i = 0; words != NULL && i < count; i++) {
        words[i].name = dmd_embedded_panels[i].name;
    }
    return words;
}

static const dmd_type panel_name_type = {
    .kind = DMD_TYPE_TEXT, .expected = "a name or a path", .make_words = make_builtin_words};

const dmd_type dmd_panel_type = {
    .kind = DMD_TYPE_EITHER,
    .expected = "a built-in panel's name, the path of a profile, or a profile's keys",
    .size = sizeof(const dmd_profile *),
    .forms = (const dmd_type *const[]){&panel_name_type, &dmd_profile_type, NULL},
    .read = read_panel,
};
