/* Fields with one name share one value, and so must agree about it. */
#include "live/definitions.h"

#include "live/section.h"

#include <string.h>

static bool read_name(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    if (node->kind == DMD_NODE_SCALAR && node->text[0] == '\0') {
        dmd_error(reader->context->diag, node->place, "the value's name is empty");
        dmd_hint(reader->context->diag, "give it the name that 'dmdpack send' will set it by");
        return false;
    }
    return dmd_read_plainly(reader, key, node, out);
}

const dmd_type dmd_value_name_type = {.kind = DMD_TYPE_TEXT, .read = read_name};

bool dmd_value_add(const dmd_field_request *request, const dmd_named_value *value, dmd_place where,
                   uint32_t *place) {
    dmd_diag *diag = request->context->diag;
    const dmd_name_entry own = dmd_value_entry(value, value->decimals);
    for (*place = 0; *place < request->values->count; ++*place) {
        dmd_name_entry *entry = &request->values->items[*place];
        if (entry->name_crc != own.name_crc) {
            continue;
        }
        if (entry->number != 0 && own.number != 0 && entry->number != own.number) {
            dmd_error(diag, where, "the value '%s' already has another 'initial'", value->name);
            dmd_hint(diag, "fields with one name show one number: give it once, or rename one");
            return false;
        }
        entry->number = own.number != 0 ? own.number : entry->number;
        return true;
    }
    DMD_ARRAY_ADD_IN(request->values, request->context->arena, own);
    if (*place < DMD_MAX_VALUES) {
        request->definitions->value_names[*place] =
            dmd_arena_printf(request->context->arena, "%s", value->name);
    }
    return *place != DMD_FULL_MAX_VALUES ||
           dmd_error(diag, where, "this is past the limit of %d values in a sign",
                     DMD_FULL_MAX_VALUES);
}

bool dmd_value_keep(const dmd_field_request *request, const dmd_named_value *value, dmd_place where,
                    uint32_t place) {
    dmd_sign_definitions *all = request->definitions;
    dmd_kept_entry own = {.digits = (uint8_t)(value->decimals + 1)};
    dmd_put_u32(own.name_crc, dmd_name_crc(value->name));
    for (size_t i = 0; i < all->kept_count; i++) {
        const dmd_kept_entry *other = &all->entries.kept[i];
        if (i != place && other->digits != 0 &&
            memcmp(other->name_crc, own.name_crc, sizeof own.name_crc) == 0) {
            dmd_error(request->context->diag, where,
                      "the value '%s' is already kept with other 'decimals'", value->name);
            dmd_hint(request->context->diag,
                     "a board keeps one number for each name: give both the same, or rename one");
            return false;
        }
    }
    if (place < DMD_MAX_VALUES) {
        all->entries.kept[place] = own;
        all->kept_count = place < all->kept_count ? all->kept_count : place + 1;
    }
    return true;
}

size_t dmd_timer_place(const dmd_sign_definitions *definitions, const char *name) {
    size_t place = 0;
    while (place < definitions->timer_count && strcmp(definitions->timer_names[place], name) != 0) {
        place++;
    }
    return place;
}

bool dmd_timer_add(const dmd_field_request *request, const char *name, dmd_place where,
                   dmd_timer_entry *timer) {
    dmd_sign_definitions *all = request->definitions;
    uint32_t place = 0;
    if (all->timer_count == DMD_MAX_TIMERS) {
        return dmd_error(request->context->diag, where,
                         "this is past the limit of %d timers in a sign", DMD_MAX_TIMERS);
    }
    if (!dmd_value_add(request, &(dmd_named_value){name, timer->from_s, 0}, where, &place)) {
        return false;
    }
    timer->variable = (uint8_t)(place + 1);
    all->timer_names[all->timer_count] = name;
    all->timer_places[all->timer_count] = where;
    all->entries.timers[all->timer_count++] = *timer;
    return true;
}

bool dmd_values_have(const dmd_name_table *values, const char *name, int32_t min_decimals) {
    for (int32_t decimals = min_decimals; decimals <= DMD_MAX_DECIMALS; decimals++) {
        uint32_t name_crc = dmd_value_entry(&(dmd_named_value){.name = name}, decimals).name_crc;
        for (size_t i = 0; i < values->count; i++) {
            if (values->items[i].name_crc == name_crc) {
                return true;
            }
        }
    }
    return false;
}

/* The key, or NULL. */
static const char *key_against_timer(const dmd_field_request *request, size_t timer) {
    const dmd_sign_definitions *all = request->definitions;
    size_t place = all->entries.timers[timer].variable - 1U;
    if (dmd_values_have(request->values, all->timer_names[timer], 1)) {
        return "decimals";
    }
    if (place < all->kept_count && all->entries.kept[place].digits != 0) {
        return "keep";
    }
    return place < request->values->count &&
                   request->values->items[place].number != all->entries.timers[timer].from_s
               ? "initial"
               : NULL;
}

void dmd_timers_check(const dmd_field_request *request) {
    const dmd_sign_definitions *all = request->definitions;
    for (size_t timer = 0; timer < all->timer_count; timer++) {
        const char *key = key_against_timer(request, timer);
        if (key) {
            dmd_error(request->context->diag, all->timer_places[timer],
                      "a value or bar that follows the timer '%s' cannot have '%s'",
                      all->timer_names[timer], key);
            dmd_hint(request->context->diag,
                     "a timer counts whole seconds, and stands at 'from' after a power cut: take "
                     "that key out, or rename one");
        }
    }
}

void dmd_values_list(const dmd_sign_definitions *definitions, dmd_arena *arena, dmd_names *out) {
    for (size_t i = 0; i < DMD_MAX_VALUES && definitions->value_names[i]; i++) {
        const char *name = definitions->value_names[i];
        size_t first = 0;
        while (strcmp(definitions->value_names[first], name) != 0) {
            first++;
        }
        if (first == i && dmd_timer_place(definitions, name) == definitions->timer_count) {
            DMD_ARRAY_ADD_IN(out, arena, name);
        }
    }
}

void dmd_kept_section(const dmd_sign_definitions *definitions, dmd_buffer *out) {
    if (definitions->kept_count > 0) {
        dmd_block_add(out, definitions->entries.kept,
                      definitions->kept_count * sizeof(dmd_kept_entry));
    }
}

void dmd_timers_section(const dmd_sign_definitions *definitions, dmd_buffer *out) {
    if (definitions->timer_count > 0) {
        dmd_block_add(out, definitions->entries.timers,
                      definitions->timer_count * sizeof(dmd_timer_entry));
    }
    for (size_t i = 0; i < definitions->timer_count; i++) {
        dmd_buffer_append(out, definitions->timer_names[i],
                          strlen(definitions->timer_names[i]) + 1);
    }
}
