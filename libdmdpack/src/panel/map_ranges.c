/* Reads, prints and applies a map's lists of blocks and of unused outputs. */
#include "panel/map_ranges.h"

#include "panel/map.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool take_number(const char **text, uint16_t *out) {
    *text += strspn(*text, " ");
    const char *start = *text;
    uint32_t value = 0;
    while (isdigit((unsigned char)**text) && value <= UINT16_MAX) {
        value = value * 10 + (uint32_t)(*(*text)++ - '0');
    }
    bool found = *text != start && value <= UINT16_MAX;
    *text += strspn(*text, " ");
    *out = (uint16_t)value;
    return found;
}

bool dmd_range_parse(const char *text, dmd_range *out) {
    if (!take_number(&text, &out->first)) {
        return false;
    }
    out->last = out->first;
    if (*text == '-') {
        text++;
        return take_number(&text, &out->last) && *text == '\0';
    }
    return *text == '\0';
}

void dmd_ranges_print(dmd_ranges list, dmd_buffer *out) {
    dmd_buffer_printf(out, "[");
    for (size_t i = 0; i < list.count; i++) {
        dmd_buffer_printf(out, "%s%u", i > 0 ? ", " : "", list.items[i].first);
        if (list.items[i].last != list.items[i].first) {
            dmd_buffer_printf(out, "-%u", list.items[i].last);
        }
    }
    dmd_buffer_printf(out, "]");
}

static uint32_t range_length(dmd_range range) {
    return (uint32_t)abs(range.last - range.first) + 1;
}

static uint32_t range_value(dmd_range range, uint32_t index) {
    return range.last >= range.first ? range.first + index : range.first - index;
}

uint64_t dmd_ranges_length(dmd_ranges list) {
    uint64_t length = 0;
    for (size_t i = 0; i < list.count; i++) {
        length += range_length(list.items[i]);
    }
    return length;
}

/* No value comes twice, so a range cannot turn back. */
dmd_ranges dmd_ranges_of(dmd_arena *arena, const uint16_t *values, size_t count) {
    dmd_range *ranges = dmd_arena_alloc(arena, count + 1, sizeof *ranges);
    dmd_ranges list = {.items = ranges};
    for (size_t i = 0; ranges != NULL && i < count; i++) {
        if (i == 0 || abs(values[i] - values[i - 1]) != 1) {
            ranges[list.count++].first = values[i];
        }
        ranges[list.count - 1].last = values[i];
    }
    return list;
}

/* Sets places[n] to where number n comes in the list, from 1. */
static bool find_places(dmd_diag *diag, const char *key, dmd_ranges list, uint32_t limit,
                        uint32_t *places) {
    uint32_t place = 0;
    for (size_t i = 0; i < list.count; i++) {
        for (uint32_t k = 0; k < range_length(list.items[i]); k++) {
            uint32_t value = range_value(list.items[i], k);
            if (value >= limit) {
                return dmd_error(diag, list.place, "'%s' has %u, but its numbers run from 0 to %u",
                                 key, value, limit - 1);
            }
            if (places[value] != 0) {
                return dmd_error(diag, list.place, "'%s' has %u twice", key, value);
            }
            places[value] = ++place;
        }
    }
    return true;
}

static bool check_lengths(dmd_diag *diag, uint32_t clocks, dmd_ranges blocks, dmd_ranges unused) {
    uint64_t period = dmd_ranges_length(blocks);
    if (period != 0 && clocks % period != 0) {
        dmd_error(diag, blocks.place, "'blocks' lists %llu clocks, but the map has %u",
                  (unsigned long long)period, clocks);
        dmd_hint(diag, "list each clock once, or the first part of an order that repeats");
        return false;
    }
    return clocks + dmd_ranges_length(unused) <= DMD_MAX_STAGES ||
           dmd_error(diag, unused.place, "with 'unused', a line has more than %u outputs",
                     DMD_MAX_STAGES);
}

const uint16_t *dmd_map_stages(dmd_context *context, uint32_t clocks, dmd_ranges blocks,
                               dmd_ranges unused) {
    if (!check_lengths(context->diag, clocks, blocks, unused)) {
        return NULL;
    }
    uint32_t period = (uint32_t)dmd_ranges_length(blocks);
    uint32_t outputs = clocks + (uint32_t)dmd_ranges_length(unused);
    uint32_t *turns = dmd_arena_alloc(context->arena, clocks, sizeof *turns);
    uint32_t *skipped = dmd_arena_alloc(context->arena, outputs, sizeof *skipped);
    uint16_t *used = dmd_arena_alloc(context->arena, clocks, sizeof *used);
    uint16_t *stages = dmd_arena_alloc(context->arena, clocks, sizeof *stages);
    if (turns == NULL || skipped == NULL || used == NULL || stages == NULL ||
        !find_places(context->diag, "blocks", blocks, period, turns) ||
        !find_places(context->diag, "unused", unused, outputs, skipped)) {
        return NULL;
    }
    for (uint32_t stage = 0, count = 0; stage < outputs; stage++) {
        if (skipped[stage] == 0) {
            used[count++] = (uint16_t)stage;
        }
    }
    for (uint32_t clock = 0; clock < clocks; clock++) {
        stages[clock] =
            used[period == 0 ? clock : clock - clock % period + turns[clock % period] - 1];
    }
    return stages;
}
