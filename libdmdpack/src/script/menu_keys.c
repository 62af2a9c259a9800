/* `menu`: the settings that the player's keys reach. */
#include "script/language.h"

#define WORD(name, index, text)                                                                    \
    { name, &dmd_text_type, DMD_AT(dmd_menu_options, words[index]), .help = (text) }

static const dmd_key word_keys[] = {
    WORD("program", DMD_WORD_PROGRAM, "Heads the choice of program."),
    WORD("brightness", DMD_WORD_BRIGHTNESS, "Heads the brightness."),
    WORD("speed", DMD_WORD_SPEED, "Heads the playback speed."),
    WORD("interval", DMD_WORD_INTERVAL, "Heads the time that still pages stay for."),
    WORD("refresh", DMD_WORD_REFRESH, "Heads the refresh rate."),
    WORD("alarm", DMD_WORD_ALARM, "Heads the switch for all the alarms."),
    WORD("year", DMD_WORD_YEAR, "Heads the clock's year."),
    WORD("month", DMD_WORD_MONTH, "Heads the clock's month."),
    WORD("day", DMD_WORD_DAY, "Heads the clock's day."),
    WORD("hour", DMD_WORD_HOUR, "Heads the clock's hour."),
    WORD("minute", DMD_WORD_MINUTE, "Heads the clock's minute."),
    WORD("reset", DMD_WORD_RESET, "Heads the factory reset."),
    WORD("auto", DMD_WORD_AUTO, "For a setting that is left to the script."),
    WORD("on", DMD_WORD_ON, "For a switch that is on."),
    WORD("off", DMD_WORD_OFF, "For a switch that is off."),
    WORD("yes", DMD_WORD_YES, "To go ahead."),
    WORD("no", DMD_WORD_NO, "To hold back."),
    {0},
};

static const dmd_type words_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "menu word",
    .help = "The menu in your own language. Any word that is left out stays English.",
    .keys = word_keys,
};

static const dmd_key menu_keys[] = {
    {"enabled", &dmd_boolean_type, DMD_AT(dmd_menu_options, enabled), .fallback = "true",
     .help = "Whether the pack has a menu."},
    {"font", &dmd_font_choice_type, DMD_AT(dmd_menu_options, font), .fallback = "auto",
     .help = "A key of `fonts`, or a built-in."},
    {"color", &dmd_color_type, DMD_AT(dmd_menu_options, color), .fallback = "white",
     .help = "The colour of its text."},
    {"words", &words_type, .help = "Other words for it to show."},
    {0},
};

const dmd_type dmd_menu_type = {
    .kind = DMD_TYPE_MAPPING,
    .name = "menu",
    .help = "A menu on the sign itself, worked by keys on the board.",
    .size = sizeof(dmd_menu_options),
    .keys = menu_keys,
    DMD_PLACE_AT(dmd_menu_options, place),
    .shorthand = "enabled",
    .read = dmd_read_afresh,
};
