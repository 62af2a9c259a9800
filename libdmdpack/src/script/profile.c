/* Reads a panel's profile over its bases, and makes a checked profile. */
#include "script/profile_keys.h"

#include "base/numbers.h"
#include "base/utf8.h"
#include "core/drive.h"
#include "script/bases.h"
#include "script/protocol_keys.h"

#include <string.h>
#include <strings.h>

#define DMG1083_LINES 12
#define MAX_NAME_BYTES 64
#define HZ_PER_KHZ 1000
#define UA_PER_MA 1000.0

enum {
    USUAL_REFRESH_HZ = 200,
    USUAL_MIN_REFRESH_HZ = 60,
    USUAL_MAX_REFRESH_HZ = 600,
};

/* What `slow` allows. */
enum {
    SLOW_CLOCK_DIVISOR = 4,
    SLOW_CLOCK_HZ = 4000000,
    SLOW_GCLK_HZ = 2000000,
    SLOW_DEAD_TIME_NS = 3000,
    SLOW_REFRESH_HZ = 120,
};

typedef struct {
    dmd_context *context;
    dmd_bases bases;
    dmd_profile_draft *draft;
    dmd_profile *profile;    /* the one in the draft */
    dmd_driver chip_driver;  /* the one that `chip` needs: for a plain chip, the default */
    bool row_chip_has_rival; /* `addressing` stands in the same mapping */
} assembly;

static const dmd_profile_kind panels = {"panel", "panel profile", dmd_embedded_panels};

static dmd_place place_of(const assembly *state, const char *key) {
    return dmd_bases_place(&state->bases, key);
}

static const dmd_family *family_of(int driver) {
    return dmd_family_of(&(dmd_drive){.driver = (uint8_t)driver});
}

/* The marking that counts is the last to be given. NULL for another layer's, or an unknown one. */
static const dmd_marking *marking_in_layer(const assembly *state, size_t layer, const char *key) {
    for (size_t i = 0; i < layer; i++) {
        if (dmd_node_get(state->bases.nodes[i], key) != NULL) {
            return NULL;
        }
    }
    const dmd_node *value = dmd_node_get(state->bases.nodes[layer], key);
    return value != NULL && value->kind == DMD_NODE_SCALAR ? dmd_marking_find(value->text) : NULL;
}

/* What a marking means goes over the bases of the mapping that gives it, and under its own keys. */
static bool read_markings(assembly *state, dmd_reader *reader, size_t layer) {
    dmd_profile_draft *draft = state->draft;
    const dmd_marking *row_chip = marking_in_layer(state, layer, "row_chip");
    if (row_chip != NULL && row_chip->kind == DMD_CHIP_ROW) {
        draft->addressing = dmd_row_chip_scheme(row_chip);
        state->row_chip_has_rival = dmd_node_get(state->bases.nodes[layer], "addressing") != NULL;
    }
    const dmd_marking *chip = marking_in_layer(state, layer, "chip");
    if (chip == NULL || (chip->kind != DMD_CHIP_PLAIN && chip->kind != DMD_CHIP_SPWM)) {
        return true;
    }
    if (chip->kind == DMD_CHIP_SPWM && dmd_family_stores_words(family_of((int)draft->driver)) &&
        dmd_node_get(state->bases.nodes[layer], "map") == NULL) {
        state->chip_driver = draft->driver;
        return strcmp(chip->description, dmd_driver_name(draft->driver)) == 0 ||
               dmd_error(state->context->diag, place_of(state, "chip"),
                         "the base's map counts an MBI5153's words, so this chip needs a 'map' of "
                         "its own");
    }
    if (chip->kind == DMD_CHIP_SPWM) {
        draft->profile.registers.count = 0;
        draft->profile.protocol = (dmd_protocol){0};
        dmd_read_defaults(reader, &dmd_protocol_type, &draft->profile.protocol);
    }
    const dmd_key key = {.name = "chip", .type = &dmd_profile_type};
    const dmd_node *keys = dmd_marking_keys(state->context, chip);
    const dmd_setup_draft *setup = draft->setup;
    size_t setup_count = draft->setup_count;
    draft->setup_count = 0;
    bool good = keys != NULL && dmd_read(reader, &key, keys, draft);
    state->chip_driver = chip->kind == DMD_CHIP_PLAIN ? state->chip_driver : draft->driver;
    draft->chip_setup = draft->setup;
    draft->chip_setup_count = draft->setup_count;
    draft->setup = setup;
    draft->setup_count = setup_count;
    return good;
}

/* A key of the user's own may undo what a marking chose. */
static bool check_markings(const assembly *state) {
    const dmd_profile_draft *draft = state->draft;
    dmd_diag *diag = state->context->diag;
    if (state->row_chip_has_rival && dmd_row_chip_scheme(draft->row_chip) != draft->addressing) {
        dmd_warning(diag, place_of(state, "row_chip"),
                    "'row_chip' has no effect: the %s takes %s, but 'addressing' is %s",
                    draft->row_chip->name, draft->row_chip->description,
                    dmd_addressing_name(draft->addressing));
        dmd_hint(diag, "keep one of the two keys");
    }
    return dmd_bases_own_value(&state->bases, "chip") == NULL ||
           state->chip_driver == draft->driver ||
           dmd_error(diag, place_of(state, "chip"),
                     "'chip' is %s, which needs the driver %s, and this is %s", draft->chip->name,
                     dmd_driver_name(state->chip_driver), dmd_driver_name(draft->driver));
}

static bool read_bases(assembly *state, const char *name) {
    const dmd_key key = {.name = "panel", .type = &dmd_profile_type};
    dmd_reader reader = {state->context, NULL, &dmd_profile_type};
    dmd_profile *profile = state->profile;
    dmd_read_defaults(&reader, &dmd_profile_type, state->draft);
    state->chip_driver = state->draft->driver;
    bool good = true;
    for (size_t i = state->bases.count; i-- > 0;) {
        if (i + 1 == state->bases.own_count) {
            profile->lane.place = profile->address.place = profile->stage.place =
                place_of(state, "map");
        }
        good = read_markings(state, &reader, i) && good;
        profile->name = name;
        profile->description = profile->source = "";
        profile->evidence = DMD_EVIDENCE_ASSUMED;
        good = dmd_read(&reader, &key, state->bases.nodes[i], state->draft) && good;
    }
    return good;
}

static const dmd_word *first_driver_with(const char *key) {
    const dmd_word *driver = dmd_driver_words;
    while (!dmd_family_takes(family_of(driver->value), key)) {
        driver++;
    }
    return driver;
}

/* A row pulse is counted in data clocks. */
static bool check_train_keys(const assembly *state) {
    static const char *const keys[] = {"gclk", "gclk_high"};
    bool good = true;
    for (size_t i = 0; state->profile->protocol.rows == DMD_ROWS_ROW_PULSE && i < DMD_COUNT(keys);
         i++) {
        const dmd_node *value = dmd_bases_own_value(&state->bases, keys[i]);
        if (value != NULL) {
            good = dmd_error(state->context->diag, value->place,
                             "'%s' is only for chips that take a train of pulses", keys[i]);
            dmd_hint(state->context->diag, "these count 'max_clock' and 'row_clocks'");
        }
    }
    return good;
}

static bool check_keys(const assembly *state) {
    static const char *const needed[] = {"size", "map"};
    dmd_diag *diag = state->context->diag;
    bool good = true;
    for (size_t k = 0; k < DMD_COUNT(needed); k++) {
        bool given = false;
        for (size_t i = 0; i < state->bases.count; i++) {
            given = given || dmd_node_get(state->bases.nodes[i], needed[k]) != NULL;
        }
        if (!given) {
            good = dmd_error(diag, state->bases.nodes[0]->place,
                             "the panel profile needs the key '%s'", needed[k]);
            dmd_hint(diag, "add it, or start from a built-in with 'base'");
        }
    }
    const dmd_family *own = family_of((int)state->draft->driver);
    for (const dmd_word *driver = dmd_driver_words; driver->name != NULL; driver++) {
        for (const char *const *key = family_of(driver->value)->keys; *key != NULL; key++) {
            const dmd_node *value = dmd_bases_own_value(&state->bases, *key);
            if (value != NULL && !dmd_family_takes(own, *key) &&
                first_driver_with(*key) == driver) {
                good =
                    dmd_error(diag, value->place, "'%s' is only for the driver %s, and this is %s",
                              *key, driver->name, dmd_driver_name(state->draft->driver));
            }
        }
    }
    return good;
}

/* Names go into the pack and from there into reports, where they must stay one plain word. */
static bool is_plain_name(const char *name, bool spaces_allowed) {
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
    while (lane < draft->line_count && strcasecmp(draft->profile.line_names[lane], name) != 0) {
        lane++;
    }
    return lane;
}

static bool set_names(const assembly *state) {
    const dmd_profile_draft *draft = state->draft;
    dmd_diag *diag = state->context->diag;
    if (!is_plain_name(state->profile->name, true)) {
        state->profile->name = "custom";
        if (dmd_bases_own_value(&state->bases, "name") != NULL) {
            return dmd_error(diag, place_of(state, "name"),
                             "'name' must be one line of 1 to %d bytes", MAX_NAME_BYTES);
        }
    }
    for (size_t lane = 0; lane < draft->line_count; lane++) {
        const char *name = draft->profile.line_names[lane];
        if (!is_plain_name(name, false)) {
            return dmd_error(diag, place_of(state, "lines"),
                             "the name of a line must be one word, such as R1");
        }
        if (find_line(draft, name) != lane) {
            return dmd_error(diag, place_of(state, "lines"), "'lines' has %s twice", name);
        }
    }
    return true;
}

static bool set_colors(const assembly *state) {
    static const dmd_color pure[] = {{255, 0, 0}, {0, 255, 0}, {0, 0, 255}};
    const dmd_profile_draft *draft = state->draft;
    dmd_profile *profile = state->profile;
    profile->color_count = (uint32_t)draft->color_count;
    profile->tint = draft->tint_place.source != NULL ? profile->tint : pure[draft->colors[0]];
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
    dmd_profile *profile = state->profile;
    size_t count = 0;
    dmd_table_entry *table = dmd_arena_alloc(
        state->context->arena, profile->table_count * profile->color_count + 1, sizeof *table);
    for (size_t i = 0; table != NULL && i < profile->table_count; i++) {
        bool whole_pixel = profile->table[i].coordinates[DMD_AXIS_COLOR] == DMD_EVERY_LED;
        for (uint32_t c = 0; c < (whole_pixel ? profile->color_count : 1); c++) {
            dmd_table_entry *led = &table[count++];
            *led = profile->table[i];
            if (whole_pixel) {
                led->coordinates[DMD_AXIS_COLOR] = c;
                led->lane += c;
            }
        }
    }
    profile->table = table;
    profile->table_count = count;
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
        size_t lane = find_line(state->draft, word->lines[i]);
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
    const dmd_profile_draft *draft = state->draft;
    bool good = true;
    for (size_t i = 0; i < draft->chip_setup_count; i++) {
        good = good && add_setup_word(state, &draft->chip_setup[i]);
    }
    for (size_t i = 0; i < draft->setup_count; i++) {
        good = good && add_setup_word(state, &draft->setup[i]);
    }
    return good;
}

static int32_t given_or(int32_t value, int32_t fallback) {
    return value != 0 ? value : fallback;
}

static bool set_refresh(const assembly *state) {
    const dmd_profile_draft *draft = state->draft;
    dmd_drive *drive = &state->profile->drive;
    int32_t low = given_or(draft->min_refresh_hz, USUAL_MIN_REFRESH_HZ);
    int32_t high = given_or(draft->max_refresh_hz, USUAL_MAX_REFRESH_HZ);
    int32_t aim = given_or(draft->refresh_hz, dmd_clamp(USUAL_REFRESH_HZ, low, high));
    if (draft->slow) {
        aim = dmd_min(aim, dmd_max(low, SLOW_REFRESH_HZ));
    }
    if (dmd_family_of(drive)->scan != DMD_SCAN_BY_BOARD) {
        low = high = aim = drive->refresh_hz;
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
    const dmd_profile_draft *draft = state->draft;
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

static void slow_down(dmd_profile_draft *draft) {
    draft->max_clock_hz =
        dmd_clamp(draft->max_clock_hz / SLOW_CLOCK_DIVISOR, HZ_PER_KHZ, SLOW_CLOCK_HZ);
    draft->gclk_hz = dmd_min(draft->gclk_hz, SLOW_GCLK_HZ);
    draft->dead_time_ns = dmd_max(draft->dead_time_ns, SLOW_DEAD_TIME_NS);
}

static void copy_plain_keys(const assembly *state) {
    const dmd_profile_draft *draft = state->draft;
    dmd_profile *profile = state->profile;
    profile->width = draft->size.width;
    profile->height = draft->size.height;
    profile->grid_width = given_or(draft->electrical_size.width, draft->size.width);
    profile->grid_height = given_or(draft->electrical_size.height, draft->size.height);
    profile->offset_x = draft->offset[0];
    profile->offset_y = draft->offset[1];
    profile->place = state->bases.nodes[0]->place;
    profile->bits_place = place_of(state, "bits");
    profile->map_place = place_of(state, "map");
    profile->protocol.place = place_of(state, "protocol");
    profile->registers_place = place_of(state, "registers");
    dmd_drive *drive = &state->profile->drive;
    *drive = (dmd_drive){
        .driver = (uint8_t)draft->driver,
        .lanes = (uint8_t)draft->line_count,
        .address_scheme = (uint8_t)draft->addressing,
        .flags = (uint8_t)((draft->lit ? DMD_DRIVE_LIT_HIGH : 0) |
                           (draft->enable_high ? DMD_DRIVE_ENABLE_HIGH : 0)),
        .max_clock_khz = (uint16_t)(draft->max_clock_hz / HZ_PER_KHZ),
        .dead_time_ns = (uint16_t)draft->dead_time_ns,
    };
    /* Release 1.0 had no such key, and its copies of the DMG1083's profile must stay tiles. */
    bool like_dmg1083 = draft->line_count == DMG1083_LINES && draft->chip->kind != DMD_CHIP_SPWM;
    bool has_output = draft->output_place.source ? draft->output : !like_dmg1083;
    profile->no_output = !has_output && dmd_family_takes(dmd_family_of(drive), "output");
    if (dmd_family_takes(dmd_family_of(drive), "gclk")) {
        drive->gclk_khz = (uint16_t)(draft->gclk_hz / HZ_PER_KHZ);
        drive->gclk_high_ns = (uint16_t)draft->gclk_high_ns;
    }
    if (dmd_family_takes(dmd_family_of(drive), "latch_clocks")) {
        drive->flags |= (uint8_t)(draft->latch_clocks << DMD_DRIVE_LATCH_SHIFT |
                                  (draft->clock_falls ? DMD_DRIVE_FALLING_CLOCK : 0));
    }
    /* The format's 0 stands for the usual width. */
    if (dmd_family_takes(dmd_family_of(drive), "min_enable") &&
        draft->min_enable_ns != DMD_USUAL_MIN_ENABLE_NS) {
        drive->min_enable_ns = (uint16_t)dmd_max(draft->min_enable_ns, 1);
    }
}

static const dmd_profile *assemble(dmd_context *context, const dmd_node *root, const char *name) {
    dmd_profile_draft *draft = dmd_arena_alloc(context->arena, 1, sizeof *draft);
    if (root == NULL || name == NULL || draft == NULL) {
        return NULL;
    }
    assembly state = {.context = context, .draft = draft, .profile = &draft->profile};
    bool found = dmd_bases_find(context, &panels, root, &state.bases);
    if (!read_bases(&state, name) || !found || !check_keys(&state) || !check_markings(&state) ||
        !check_train_keys(&state)) {
        return NULL;
    }
    if (draft->slow) {
        slow_down(draft);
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
    dmd_document found = dmd_document_find(context, &panels, place, name);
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
    return dmd_builtin_words(&panels, arena);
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
