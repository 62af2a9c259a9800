/* Reads a board's profile over its bases, and makes a checked profile. */
#include "script/board_keys.h"

#include "base/numbers.h"
#include "script/bases.h"

#include <string.h>

static const dmd_profile_kind boards = {"board", "board profile", dmd_embedded_boards};

typedef struct {
    dmd_context *context;
    dmd_bases bases;
    dmd_board_draft draft;
    dmd_pin_places places;
} assembly;

static bool read_bases(assembly *state, const char *name) {
    const dmd_key key = {.name = "board", .type = &dmd_board_type};
    dmd_reader reader = {state->context, NULL, &dmd_board_type};
    dmd_board_profile *profile = &state->draft.profile;
    dmd_read_defaults(&reader, &dmd_board_type, &state->draft);
    bool good = true;
    for (size_t i = state->bases.count; i-- > 0;) {
        profile->title = name;
        profile->description = profile->source = "";
        good = dmd_read(&reader, &key, state->bases.nodes[i], &state->draft) && good;
    }
    return good;
}

static bool check_keys(const assembly *state) {
    static const char *const unfixed[] = {"flash",  "sign_in",  "blank",
                                          "led_on", "held_low", "held_high"};
    const dmd_board_profile *profile = &state->draft.profile;
    const dmd_microcontroller *chip = profile->microcontroller;
    dmd_diag *diag = state->context->diag;
    if (!chip || (chip->uf2_family != 0 && profile->wiring.flash_bytes == 0)) {
        dmd_error(diag, state->places.profile, "the board profile needs the key '%s'",
                  chip ? "flash" : "microcontroller");
        dmd_hint(diag, "or start from a built-in, such as 'base: pico'");
        return false;
    }
    bool good = true;
    for (size_t i = 0; chip->uf2_family == 0 && i < DMD_COUNT(unfixed); i++) {
        const dmd_node *value = dmd_bases_own_value(&state->bases, unfixed[i]);
        if (value) {
            good = dmd_error(diag, value->place, "'%s' cannot be set for the %s", unfixed[i],
                             chip->name);
        }
    }
    return good;
}

/* Leaves `*place` as no place unless one of the user's own bases gives the pin. */
static bool find_pin(const assembly *state, const dmd_node *node, uint8_t *pin, dmd_place *place) {
    *pin = DMD_NO_PIN;
    for (size_t i = 0; node && i < state->bases.own_count; i++) {
        if (node->place.source == state->bases.nodes[i]->place.source) {
            *place = node->place;
        }
    }
    if (!node || dmd_name_is(node->text, DMD_NO_PIN_WORD)) {
        return true;
    }
    *pin = dmd_pin_find(state->draft.profile.microcontroller, node->text,
                        place->source ? *place : dmd_bases_place(&state->bases, "microcontroller"),
                        state->context->diag);
    return *pin != DMD_NO_PIN;
}

static bool find_pins(assembly *state) {
    const dmd_board_draft *draft = &state->draft;
    dmd_wiring_block *wiring = &state->draft.profile.wiring;
    bool good = true;
    bool base_fits = true; /* one report is enough for a base with another chip's pins */
    for (const dmd_signal *signal = dmd_signals; base_fits && signal->key; signal++) {
        for (size_t at = signal->at; base_fits && at < signal->at + signal->count; at++) {
            dmd_place *place = &state->places.signals[at];
            bool found = find_pin(state, draft->pins[at], (uint8_t *)wiring + at, place);
            const dmd_node *whole =
                dmd_bases_own_value(&state->bases, signal->group ? signal->group : signal->key);
            *place = whole && !draft->pins[at] ? whole->place : *place;
            base_fits = found || place->source;
            good &= found;
        }
    }
    for (size_t level = 0; base_fits && level < 2; level++) {
        for (size_t i = 0; i < DMD_WIRING_PINS; i++) {
            uint8_t pin = 0;
            dmd_place place = {0};
            good &= find_pin(state, draft->held[level][i], &pin, &place);
            if (pin != DMD_NO_PIN) {
                *(level ? &wiring->held_high : &wiring->held_low) |= 1U << pin;
                state->places.held[level][pin] = place;
            }
        }
    }
    return good;
}

static bool check_pins(const assembly *state, bool built_in) {
    const dmd_board_profile *profile = &state->draft.profile;
    const dmd_microcontroller *chip = profile->microcontroller;
    const dmd_board_profile *fixed = NULL;
    if (chip->uf2_family == 0) {
        fixed = built_in ? profile : dmd_board_load(state->context, (dmd_place){0}, chip->board);
        if (!fixed) {
            return false;
        }
    }
    return dmd_board_check_pins(profile, fixed, &state->places, state->context->diag);
}

static const dmd_board_profile *assemble(dmd_context *context, dmd_document document,
                                         const char *typed) {
    if (!document.root || !document.name) {
        return NULL;
    }
    assembly state = {.context = context, .places.profile = document.root->place};
    bool found = dmd_bases_find(context, &boards, document.root, &state.bases);
    if (!read_bases(&state, document.name) || !found || !check_keys(&state) || !find_pins(&state) ||
        !check_pins(&state, document.built_in)) {
        return NULL;
    }
    dmd_board_profile *profile = &state.draft.profile;
    profile->name = document.built_in ? document.name : typed;
    profile->built_in = document.built_in;
    profile->sign_in_flash = state.draft.sign_in_flash;
    profile->wiring.flags = (uint8_t)(state.draft.led_flag | state.draft.blank_flag);
    return dmd_arena_copy(context->arena, profile, 1, sizeof *profile);
}

const dmd_board_profile *dmd_board_load(dmd_context *context, dmd_place place, const char *name) {
    return assemble(context, dmd_document_find(context, &boards, place, name), name);
}

static dmd_board_list new_list(dmd_context *context, size_t max) {
    return (dmd_board_list){dmd_arena_alloc(context->arena, max, sizeof(dmd_board_profile *)), 0};
}

static void add(dmd_board_list *list, const dmd_board_profile *board) {
    if (list->items && board) {
        list->items[list->count++] = board;
    }
}

dmd_board_list dmd_boards_for(dmd_context *context, const dmd_board_profile *player) {
    dmd_board_list list = new_list(context, DMD_USUAL_BOARDS);
    add(&list, player);
    for (size_t i = 0; !player && i < DMD_USUAL_BOARDS; i++) {
        add(&list, dmd_board_load(context, (dmd_place){0}, dmd_microcontrollers[i].board));
    }
    return list;
}

static void add_builtin(dmd_context *context, dmd_board_list *list, const char *name,
                        const dmd_board_profile *player) {
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i]->name, name) == 0) {
            return;
        }
    }
    bool is_player = player && player->built_in && strcmp(player->name, name) == 0;
    add(list, is_player ? player : dmd_board_load(context, (dmd_place){0}, name));
}

dmd_board_list dmd_boards_all(dmd_context *context, const dmd_board_profile *player) {
    size_t count = 0;
    while (dmd_embedded_boards[count].name) {
        count++;
    }
    dmd_board_list list = new_list(context, count + 1);
    for (const dmd_microcontroller *chip = dmd_microcontrollers; chip->name; chip++) {
        add_builtin(context, &list, chip->board, player);
    }
    for (size_t i = 0; i < count; i++) {
        add_builtin(context, &list, dmd_embedded_boards[i].name, player);
    }
    add(&list, player && !player->built_in ? player : NULL);
    return list;
}

static bool read_player(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    const dmd_board_profile **board = out;
    if (node->kind == DMD_NODE_LIST || (node->kind == DMD_NODE_SCALAR && node->text[0] == '\0')) {
        return dmd_read_refuse(reader, key, node);
    }
    *board = node->kind == DMD_NODE_SCALAR
                 ? dmd_board_load(reader->context, node->place, node->text)
                 : assemble(reader->context, (dmd_document){node, "board", false}, "custom");
    return *board != NULL;
}

static const dmd_word *make_builtin_words(dmd_arena *arena) {
    return dmd_builtin_words(&boards, arena);
}

static const dmd_type board_name_type = {
    .kind = DMD_TYPE_TEXT, .expected = "a name or a path", .make_words = make_builtin_words};

const dmd_type dmd_player_type = {
    .kind = DMD_TYPE_EITHER,
    .expected = "a built-in board's name, the path of a profile, or a profile's keys",
    .size = sizeof(const dmd_board_profile *),
    .forms = (const dmd_type *const[]){&board_name_type, &dmd_board_type, NULL},
    .read = read_player,
};
