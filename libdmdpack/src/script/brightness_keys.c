/* `brightness`: one level, levels by the time of day, or the range for a light sensor. */
#include "script/calendar.h"
#include "script/language.h"

#include <math.h>
#include <stdlib.h>

static bool parse_level(const dmd_type *type, const char *text, void *out) {
    (void)type;
    double share = 0;
    if (!dmd_parse_percent(text, &share)) {
        return false;
    }
    *(uint8_t *)out = (uint8_t)(share > 0 ? fmax(1, round(share * DMD_FULL_BRIGHTNESS)) : 0);
    return true;
}

static const dmd_type level_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a percentage from 0% to 100%",
    .pattern = DMD_PERCENT_PATTERN,
    .numeric = true,
    .parse = parse_level,
};

static const dmd_key step_keys[] = {
    {"from", &dmd_time_of_day_type, DMD_AT(dmd_brightness_step, time.from), .required = true,
     .help = "When it starts, in the sign's time zone."},
    {"level", &level_type, DMD_AT(dmd_brightness_step, level), .required = true,
     .help = "The brightness from then on."},
    {0},
};

static const dmd_type step_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "brightness step",
    .help = "Each holds until the next, and the last of the day holds over midnight. Where one "
            "follows the sun, list them in their order through the day.",
    .size = sizeof(dmd_brightness_step),
    .keys = step_keys,
    DMD_PLACE_AT(dmd_brightness_step, place),
};

static int by_time(const void *left, const void *right) {
    const dmd_brightness_step *a = left;
    const dmd_brightness_step *b = right;
    int32_t later_s = a->time.from.seconds - b->time.from.seconds;
    return later_s != 0 ? later_s : (int)a->place.line - (int)b->place.line;
}

static bool check_steps(dmd_diag *diag, const dmd_brightness_step *steps, size_t count) {
    bool good = true;
    bool past_midnight = false;
    for (size_t i = 0; i < count; i++) {
        const dmd_time_range *time = &steps[i].time;
        const dmd_brightness_step *next = &steps[(i + 1) % count];
        if (count > 1 && time->from.base == time->to.base &&
            time->from.seconds == time->to.seconds) {
            dmd_error(diag, next->place, "two brightness steps start at this time");
            dmd_hint(diag, "the other is on line %u", steps[i].place.line);
            return false;
        }
        if (good && past_midnight && time->next_day) {
            good = dmd_error(diag, steps[i].place, "the brightness steps are out of order");
            dmd_hint(diag, "with sunrise or sunset, list them as they come through the day");
        }
        past_midnight |= time->next_day;
    }
    return good;
}

static bool read_steps(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_brightness *brightness = out;
    dmd_brightness_step *steps = NULL;
    size_t count = 0;
    if (!dmd_read_list(reader, key, node, &steps, &count)) {
        return false;
    }
    bool follows_sun = false;
    for (size_t i = 0; i < count; i++) {
        follows_sun |= dmd_time_range_follows_sun(steps[i].time);
    }
    if (!follows_sun) {
        qsort(steps, count, sizeof *steps, by_time);
    }
    bool past_midnight = false;
    brightness->level = 0;
    for (size_t i = 0; i < count; i++) {
        brightness->level = steps[i].level > brightness->level ? steps[i].level : brightness->level;
        steps[i].time =
            dmd_time_range_between(steps[i].time.from, steps[(i + 1) % count].time.from);
        past_midnight |= steps[i].time.next_day;
    }
    steps[count - 1].time.next_day |= !past_midnight;
    brightness->steps = steps;
    brightness->step_count = count;
    return check_steps(reader->context->diag, steps, count);
}

static const dmd_type steps_type = {
    .kind = DMD_TYPE_LIST,
    .min = 1,
    .max = DMD_MAX_BRIGHTNESS_STEPS,
    .item = &step_type,
    .read = read_steps,
};

static const dmd_key sensor_keys[] = {
    {"dark", &level_type, DMD_AT(dmd_brightness, dark_level), .fallback = "10%",
     .help = "The brightness when the sensor is in the dark."},
    {"bright", &level_type, DMD_AT(dmd_brightness, bright_level), .fallback = "100%",
     .help = "The brightness when the sensor is in full light."},
    {0},
};

static bool read_sensor(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_brightness *brightness = out;
    dmd_read_defaults(reader, key->type, out);
    bool good = node->kind == DMD_NODE_SCALAR || dmd_read_plainly(reader, key, node, out);
    brightness->sensor = true;
    brightness->level = brightness->dark_level > brightness->bright_level
                            ? brightness->dark_level
                            : brightness->bright_level;
    return good;
}

static const dmd_type sensor_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "light sensor",
    .help = "Brightness that follows the light round the sign. `brightness: sensor` takes the "
            "defaults.",
    .keys = sensor_keys,
    .read = read_sensor,
};

static const dmd_word sensor_word[] = {{"sensor", 0, "follow a light sensor"}, {0}};

static bool read_brightness(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                            void *out) {
    if (dmd_word_find(sensor_word, node->text)) {
        return read_sensor(reader, &(const dmd_key){.name = key->name, .type = &sensor_type}, node,
                           out);
    }
    return dmd_read_plainly(reader, key, node, out);
}

_Static_assert(offsetof(dmd_brightness, level) == 0, "a level alone is stored at the start");

const dmd_type dmd_brightness_type = {
    .kind = DMD_TYPE_EITHER,
    .forms = (const dmd_type *const[]){&level_type, &steps_type, DMD_WORDS(sensor_word),
                                       &sensor_type, NULL},
    .read = read_brightness,
};
