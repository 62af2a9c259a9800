/* Chooses the patches for the live fields over a record: each slot turns a number into a glyph. */
#include "calendar.h"
#include "internal.h"

enum {
    HALF_SECOND_MS = 500,
    MOVING_STEP_MS = 10, /* how often a roll or a fade is looked at */
    FREEZING_CENTI_F = 3200,
};

#define NO_GLYPH UINT32_MAX

/* The moment for which patches are chosen. */
typedef struct {
    uint32_t utc_s;
    uint16_t ms;
    uint16_t since_set_ms; /* since a variable last changed; a second or more if that is long ago */
    uint8_t patch_count;
    uint32_t block; /* of slots, to be read next */
} choice;

void dmd_variable_set(dmd_player *player, uint8_t variable, int32_t value) {
    dmd_fields_state *fields = &player->fields;
    if (fields->variables[variable] != value) {
        fields->last_set = variable;
        fields->previous = fields->variables[variable];
        fields->variables[variable] = value;
        player->timers[DMD_TIMER_ROLL] = DMD_SECOND_MS;
        dmd_sources_changed(player);
        if (variable != DMD_VARIABLE_TEMPERATURE) {
            dmd_kept_changed(player, (uint8_t)(variable - DMD_VARIABLE_FIRST_VALUE));
        }
    }
}

void dmd_player_set_temperature(dmd_player *player, int16_t centidegrees) {
    dmd_variable_set(player, DMD_VARIABLE_TEMPERATURE, centidegrees);
}

DMD_NOINLINE uint8_t dmd_variable_find(dmd_player *player, uint32_t name_crc) {
    int32_t initial = 0;
    int16_t index = dmd_table_find(player, DMD_TABLE_VALUES, name_crc, &initial);
    bool found = index >= 0 && index < player->pack.value_count;
    return found ? (uint8_t)(DMD_VARIABLE_FIRST_VALUE + index) : 0;
}

bool dmd_player_set_value(dmd_player *player, uint32_t name_crc, int32_t value) {
    uint8_t variable = dmd_variable_find(player, name_crc);
    if (variable != 0) {
        dmd_variable_set(player, variable, value);
        /* Even if it has that number already, as its `initial`: a later build may have another. */
        dmd_kept_changed(player, (uint8_t)(variable - DMD_VARIABLE_FIRST_VALUE));
        dmd_timers_act(player, 0, variable, DMD_TIMER_WAS_SET);
    }
    return variable != 0;
}

static int32_t variable(const dmd_player *player, uint8_t index, bool before) {
    const dmd_fields_state *fields = DMD_INDIRECT(&player->fields);
    return before && index == fields->last_set ? fields->previous : fields->variables[index];
}

/* Rounds halves away from zero. Fifths of a hundredth keep Fahrenheit exact. */
static int32_t temperature(int32_t centidegrees, const dmd_slot *slot) {
    int16_t unit = (int16_t)((uint8_t)slot->argument * 5);
    if (centidegrees == DMD_UNKNOWN || unit == 0) {
        return DMD_UNKNOWN;
    }
    int32_t celsius = (int16_t)centidegrees;
    int32_t fifths =
        slot->source == DMD_SOURCE_CELSIUS ? celsius * 5 : celsius * 9 + FREEZING_CENTI_F * 5;
    return (fifths + (fifths < 0 ? -unit : unit) / 2) / unit;
}

static int32_t seconds_between(uint32_t from_s, uint32_t to_s) {
    if (to_s <= from_s) {
        return 0;
    }
    return to_s - from_s > INT32_MAX ? INT32_MAX : (int32_t)(to_s - from_s);
}

static int32_t calendar_source(const dmd_slot *slot, uint32_t local_s) {
    dmd_civil civil;
    dmd_civil_from_seconds(&civil, local_s);
    switch (slot->source) {
    case DMD_SOURCE_HOUR_12:
        return (uint8_t)(civil.hour + 11) % 12 + 1;
    case DMD_SOURCE_WEEKDAY:
        return civil.weekday;
    case DMD_SOURCE_DAY:
        return civil.day;
    case DMD_SOURCE_MONTH:
        return civil.month;
    case DMD_SOURCE_YEAR:
        return civil.years + DMD_EPOCH_YEAR;
    case DMD_SOURCE_DAY_OF_YEAR:
        return civil.day_of_year;
    default:
        return DMD_UNKNOWN;
    }
}

/* Most digits of a clock need no date, which is slow to work out on an 8-bit chip. */
static int32_t time_source(const dmd_player *player, const dmd_slot *slot, uint32_t utc_s,
                           bool second_half) {
    uint32_t local_s = dmd_clock_local(player, utc_s);
    switch (slot->source) {
    case DMD_SOURCE_UNTIL:
        return seconds_between(utc_s, slot->argument);
    case DMD_SOURCE_SINCE:
        return seconds_between(slot->argument, utc_s);
    case DMD_SOURCE_HALF_SECONDS:
        return (int32_t)(local_s % DMD_DAY_S * 2 + (second_half ? 1 : 0));
    default:
        return calendar_source(slot, local_s);
    }
}

/* With `before`: as it was a second earlier, or before the last variable was set. */
static int32_t source(const dmd_player *player, const dmd_slot *slot, const choice *at,
                      bool before) {
    uint8_t index = (uint8_t)slot->argument;
    switch (slot->source) {
    case DMD_SOURCE_ZERO:
        return 0;
    case DMD_SOURCE_VALUE:
        return index < player->pack.value_count
                   ? variable(player, (uint8_t)(DMD_VARIABLE_FIRST_VALUE + index), before)
                   : DMD_UNKNOWN;
    case DMD_SOURCE_SETTING:
        return index < DMD_SETTING_COUNT ? player->settings.values[index] : DMD_UNKNOWN;
    case DMD_SOURCE_CELSIUS:
    case DMD_SOURCE_FAHRENHEIT:
        return temperature(variable(player, DMD_VARIABLE_TEMPERATURE, before), slot);
    default:
        return player->clock.valid ? time_source(player, slot, at->utc_s - (before ? 1 : 0),
                                                 at->ms >= HALF_SECOND_MS)
                                   : DMD_UNKNOWN;
    }
}

static uint32_t glyph(const dmd_player *player, const dmd_slot *slot, const choice *at,
                      bool before) {
    int32_t number = source(player, slot, at, before);
    if (number < slot->low || number > slot->high || slot->divisor == 0 || slot->modulus == 0) {
        return NO_GLYPH;
    }
    uint32_t magnitude = number < 0 ? 0 - (uint32_t)number : (uint32_t)number;
    return magnitude / slot->divisor % slot->modulus;
}

/* `picture` is 0 for the glyph at rest, and then counts its arriving and leaving steps. */
static void add_patch(dmd_player *player, const dmd_slot *slot, choice *at, uint32_t index,
                      uint16_t picture) {
    dmd_fields_state *fields = &player->fields;
    if (index == NO_GLYPH || at->patch_count > DMD_MAX_PATCHES) {
        return;
    }
    uint8_t position = at->patch_count++;
    uint16_t pictures = (uint16_t)(1 + ((slot->flags & DMD_SLOT_LEAVES) ? 2 : 1) * slot->steps);
    uint32_t offset = slot->patches + (index * pictures + picture) * slot->stride;
    if (position < DMD_MAX_PATCHES && fields->patches[position] != offset) {
        fields->patches[position] = offset;
        fields->changed = true;
    }
}

static void choose_slot(dmd_player *player, const dmd_slot *slot, choice *at) {
    uint32_t now = glyph(player, slot, at, false);
    if (slot->flags & DMD_SLOT_BRANCH) {
        if (now >= slot->first_glyph && now <= slot->last_glyph) {
            at->block = slot->patches;
        }
        return;
    }
    uint16_t age_ms = slot->source >= DMD_SOURCE_UNTIL ? at->ms : at->since_set_ms;
#if !DMD_SMALL
    if (slot->source >= DMD_SOURCE_UNTIL && at->utc_s == player->fields.jumped_to_s) {
        age_ms = DMD_SECOND_MS;
    }
#endif
    uint16_t picture = 0;
    if (age_ms < DMD_SECOND_MS && age_ms < (unsigned)slot->steps * slot->step_ms) {
        uint32_t before = glyph(player, slot, at, true);
        if (before != now) {
            picture = (uint16_t)(1 + age_ms / slot->step_ms);
            player->fields.moving = true;
            if (slot->flags & DMD_SLOT_LEAVES) {
                add_patch(player, slot, at, before, (uint16_t)(picture + slot->steps));
            }
        }
    }
    add_patch(player, slot, at, now, picture);
}

/* The blocks of a page's fields follow one another, so only the first is looked up. */
DMD_NOINLINE static bool choose_fields(dmd_player *player, choice *at) {
    const dmd_pack_state *pack = &player->pack;
    uint32_t entry = pack->fields + (uint32_t)player->fields.first_field * DMD_FIELD_ENTRY_BYTES;
    if (pack->fields == 0 ||
        !dmd_read_checked(player, pack->live + entry, &at->block, sizeof at->block)) {
        return false;
    }
    uint32_t next_field = 0;
    uint8_t branches = 0;
    for (uint16_t mask = player->fields.field_mask; mask != 0;) {
        dmd_slot slot;
        dmd_block_begin(player, at->block);
        at->block = 0;
        while ((mask & 1) && dmd_stream_next(player, &slot, sizeof slot)) {
            choose_slot(player, &slot, at);
        }
        if (!dmd_stream_check_trailing_crc(player) || branches > DMD_MAX_BRANCHES) {
            return false;
        }
        if (branches++ == 0) {
            next_field = pack->position - pack->live;
        }
        if (at->block == 0) {
            at->block = next_field;
            branches = 0;
            mask >>= 1;
        }
    }
    return at->patch_count <= DMD_MAX_PATCHES;
}

static uint32_t clock_ms(const dmd_player *player) {
    return player->clock.utc_s * DMD_SECOND_MS + player->clock.ms;
}

static bool stale_by(const dmd_player *player, uint16_t ahead_ms) {
    const dmd_fields_state *fields = &player->fields;
    int32_t age_ms = (int32_t)(clock_ms(player) + ahead_ms - fields->chosen_for_ms);
    uint16_t into_half_ms = (uint16_t)(player->clock.ms + ahead_ms) % HALF_SECOND_MS;
    return fields->stale || age_ms > (int32_t)into_half_ms ||
           (fields->moving && age_ms >= MOVING_STEP_MS);
}

bool dmd_fields_due(const dmd_player *player) {
    return stale_by(player, 0);
}

bool dmd_fields_choose(dmd_player *player, uint16_t ahead_ms) {
    dmd_fields_state *fields = DMD_INDIRECT(&player->fields);
    const dmd_record_header *record = &player->playback.record;
    if (fields->valid && fields->first_field == record->first_field &&
        fields->field_mask == record->field_mask && !stale_by(player, ahead_ms)) {
        return true;
    }
    fields->first_field = record->first_field;
    fields->field_mask = record->field_mask;
    fields->chosen_for_ms = clock_ms(player) + ahead_ms;
    fields->stale = false;
    fields->moving = false;
    choice at = {
        .utc_s = player->clock.utc_s,
        .ms = (uint16_t)(player->clock.ms + ahead_ms),
        .since_set_ms = (uint16_t)(DMD_SECOND_MS - player->timers[DMD_TIMER_ROLL] + ahead_ms),
    };
    if (at.ms >= DMD_SECOND_MS) {
        at.ms = (uint16_t)(at.ms - DMD_SECOND_MS);
        at.utc_s++;
    }
    fields->valid = fields->field_mask == 0 || choose_fields(player, &at);
    if (fields->valid && fields->patch_count != at.patch_count) {
        fields->patch_count = at.patch_count;
        fields->changed = true;
    }
    return fields->valid;
}
