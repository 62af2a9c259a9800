/* Programs, the conditions under which they and pages play, and the alarms that start them. */
#include "base/normal_form.h"
#include "base/suggest.h"
#include "script/calendar.h"
#include "script/language.h"

/* The most that a pack could number; each board has fewer. */
#define MAX_INPUT 254

/* One mapping under `when`: it stands for a condition for each pair of its times and dates. */
typedef struct {
    dmd_condition condition;
    dmd_time_ranges times;
    dmd_date_ranges dates;
    dmd_place timed_place;
} typed_condition;

#define TIMED DMD_PLACE_AT(typed_condition, timed_place)

static const dmd_key condition_keys[] = {
    {"days", &dmd_days_type, DMD_AT(typed_condition, condition.days), TIMED, .fallback = "daily",
     .help = "Such as `mon-fri`, `sat, sun`, `weekdays` or `weekends`; `odd` or `even` for days of "
             "the month; or `odd weekdays` for both at once."},
    {"time", &dmd_time_ranges_type, DMD_AT(typed_condition, times), TIMED,
     .fallback = "00:00-24:00",
     .help = "Such as `09:00-12:00, 13:00-17:30` or `{from: sunset-15m, to: \"23:00\"}`. The end "
             "time is not included. Past "
             "midnight, `days` and `dates` still go by the evening before."},
    {"dates", &dmd_date_ranges_type, DMD_AT(typed_condition, dates), TIMED,
     .fallback = "01-01..12-31",
     .help = "Such as `12-01..12-24` or `1 Dec..24 Dec` for every year, or "
             "`2026-12-01..2027-01-06`. Both ends count."},
    {"input", DMD_INTEGER(0, MAX_INPUT), DMD_AT(typed_condition, condition.input),
     DMD_PLACE_AT(typed_condition, condition.input_place),
     .help = "The number, from 1, of a trigger input that must be active."},
    {0},
};

static const dmd_type condition_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "condition",
    .help = "It holds when all of its keys do. Times and dates are in the sign's time zone, and "
            "never hold while the clock is not set.",
    .expected = "keys such as days, time, dates and input",
    .size = sizeof(typed_condition),
    .keys = condition_keys,
    DMD_PLACE_AT(typed_condition, condition.place),
};

static const dmd_type conditions_type = {
    .kind = DMD_TYPE_LIST,
    .min = 1,
    .max = DMD_MAX_CONDITIONS,
    .item = &condition_type,
    .lone = true,
};

static bool multiply_out(dmd_arena *arena, const typed_condition *typed, size_t count,
                         dmd_when *when) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        total += typed[i].times.count * typed[i].dates.count;
    }
    dmd_condition *next = dmd_arena_alloc(arena, total, sizeof *next);
    when->conditions = next;
    when->condition_count = next ? total : 0;
    for (const typed_condition *item = typed; next && item < typed + count; item++) {
        for (size_t i = 0; i < item->times.count * item->dates.count; i++, next++) {
            *next = item->condition;
            next->time = item->times.ranges[i % item->times.count];
            next->dates = item->dates.ranges[i / item->times.count];
            next->timed = item->timed_place.source != NULL;
            next->input = next->input_place.source ? next->input : DMD_NO_INPUT;
        }
    }
    return next != NULL;
}

static const dmd_word when_words[] = {
    {"always", false, NULL},
    {"manual", true, "only by a key, a serial command or an alarm"},
    {0},
};

static bool read_when(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_when *when = out;
    /* One that cannot be read must not seem to shut out the programs after it. */
    when->manual = true;
    if (node->kind == DMD_NODE_SCALAR) {
        const dmd_word *word = dmd_word_find(key->type->forms[0]->words, node->text);
        when->manual = !word || word->value;
        return word || dmd_read_refuse(reader, key, node);
    }
    const dmd_key list_key = {.name = key->name, .type = &conditions_type};
    const typed_condition *typed = NULL;
    size_t count = 0;
    when->manual = !dmd_read_list(reader, &list_key, node, &typed, &count) ||
                   !multiply_out(reader->context->arena, typed, count, when);
    return !when->manual;
}

static const dmd_type when_type = {
    .kind = DMD_TYPE_EITHER,
    .expected = "always, manual, or keys such as days, time, dates and input",
    .forms = (const dmd_type *const[]){DMD_WORDS(when_words), &conditions_type, NULL},
    .read = read_when,
};

const dmd_type dmd_page_when_type = {
    .kind = DMD_TYPE_EITHER,
    .expected = "always, or keys such as days, time, dates and input",
    .forms =
        (const dmd_type *const[]){DMD_WORDS(((const dmd_word[]){{"always", false, NULL}, {0}})),
                                  &conditions_type, NULL},
    .read = read_when,
};

static const dmd_key program_keys[] = {
    {"name", &dmd_text_type, DMD_AT(dmd_program, name), .fallback = "",
     .help = "What the menu, alarms, `dmdpack send` and `--program` call it."},
    {"when", &when_type, DMD_AT(dmd_program, when), DMD_PLACE_AT(dmd_program, when.place),
     .fallback = "always", .help = "When it may play. Of a list of conditions, any one is enough."},
    {"pages", &dmd_pages_type, .required = true, .help = "Its pages, which loop."},
    {0},
};

static const dmd_type program_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "program",
    .help = "The first program whose `when` holds plays. If none does, the sign is dark.",
    .size = sizeof(dmd_program),
    .keys = program_keys,
    DMD_PLACE_AT(dmd_program, place),
};

/* The first with this name, or the count. */
static size_t find_program(const dmd_sign *sign, const char *name) {
    size_t index = 0;
    while (index < sign->program_count && !dmd_same_name(sign->programs[index].name, name)) {
        index++;
    }
    return index;
}

static bool read_programs(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_sign *sign = out;
    bool good = dmd_read_list(reader, key, node, &sign->programs, &sign->program_count);
    for (size_t i = 0; i < sign->program_count; i++) {
        const dmd_program *program = &sign->programs[i];
        size_t first = find_program(sign, program->name);
        if (program->name[0] && first < i) {
            good = dmd_error(reader->context->diag, program->place,
                             "the program on line %u is also called '%s'",
                             sign->programs[first].place.line, program->name);
            dmd_hint(reader->context->diag, "rename one, or give one program a list of conditions");
        }
    }
    return good;
}

const dmd_type dmd_programs_type = {
    .kind = DMD_TYPE_LIST,
    .min = 1,
    .max = DMD_MAX_PROGRAMS,
    .item = &program_type,
    .read = read_programs,
};

static bool read_program_name(dmd_reader *reader, const dmd_key *key, const dmd_node *node,
                              void *out) {
    const dmd_sign *sign = &((const dmd_script *)reader->state)->sign;
    dmd_diag *diag = reader->context->diag;
    const char *name = NULL;
    if (!dmd_read_plainly(reader, key, node, &name)) {
        return false;
    }
    size_t index = find_program(sign, name);
    if (name[0] && index < sign->program_count) {
        *(int32_t *)out = (int32_t)index;
        return true;
    }
    dmd_error(diag, node->place, "unknown program '%s'", name);
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (size_t i = 0; i < sign->program_count; i++) {
        dmd_suggestion_offer(&suggestion, sign->programs[i].name);
    }
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(
            diag,
            "give the 'name' of one of 'programs'; with 'when: manual' it waits for the alarm");
    }
    return false;
}

static const dmd_word sound_words[] = {
    {"buzzer", DMD_SOUND_BUZZER, NULL}, {"none", DMD_SOUND_NONE, NULL}, {0}};

static bool read_sound(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    dmd_sound *sound = out;
    const dmd_word *word = dmd_word_find(sound_words, node->text);
    *sound = (dmd_sound){word ? (dmd_sound_kind)word->value : DMD_SOUND_NONE, NULL, node->place};
    if (!word && dmd_read_path(reader, key, node, "sound", &sound->path)) {
        sound->kind = DMD_SOUND_WAV;
    }
    return word || sound->path;
}

static const dmd_type program_name_type = {.kind = DMD_TYPE_TEXT, .read = read_program_name};

static const dmd_type sound_type = {
    .kind = DMD_TYPE_TEXT,
    .expected = "buzzer, none, or a WAV file",
    .words = sound_words,
    .read = read_sound,
};

static const dmd_type snooze_type = {
    DMD_DURATION_FIELDS,
    .expected = "a length of time, such as 9m, or none",
    .words = (const dmd_word[]){{"none", 0, NULL}, {"false", 0, NULL}, {0}},
};

static const dmd_key alarm_keys[] = {
    {"time", &dmd_time_of_day_type, DMD_AT(dmd_alarm, time), .required = true,
     .help = "When it rings, in the sign's time zone."},
    {"days", &dmd_days_type, DMD_AT(dmd_alarm, days), .fallback = "daily",
     .help = "The days that it rings on."},
    {"name", &dmd_text_type, DMD_AT(dmd_alarm, name), .fallback = "",
     .help = "A label for whoever reads the script. The sign does not show it."},
    {"program", &program_name_type, DMD_AT(dmd_alarm, program),
     .help = "The name of a program to play while it rings. Without one, the show goes on."},
    {"sound", &sound_type, DMD_AT(dmd_alarm, sound), .fallback = "buzzer",
     .help = "What it sounds like. A WAV file needs a Pico."},
    {"duration", &dmd_duration_type, DMD_AT(dmd_alarm, duration_ms), .fallback = "1m",
     .help = "How long it rings if no key is pressed."},
    {"snooze", &snooze_type, DMD_AT(dmd_alarm, snooze_ms), .fallback = "9m",
     .help = "How long the snooze key puts it off for."},
    {"enabled", &dmd_boolean_type, DMD_AT(dmd_alarm, enabled), .fallback = "true",
     .help = "`false` keeps it in the script and out of the pack."},
    {0},
};

static bool read_alarm(dmd_reader *reader, const dmd_key *key, const dmd_node *node, void *out) {
    ((dmd_alarm *)out)->program = -1;
    return dmd_read_plainly(reader, key, node, out);
}

static const dmd_type alarm_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "alarm",
    .help = "An alarm plays a program and makes a sound, until a key stops or snoozes it.",
    .size = sizeof(dmd_alarm),
    .keys = alarm_keys,
    DMD_PLACE_AT(dmd_alarm, place),
    .read = read_alarm,
};

const dmd_type dmd_alarms_type = {
    .kind = DMD_TYPE_LIST, .max = DMD_MAX_ALARMS, .item = &alarm_type};
