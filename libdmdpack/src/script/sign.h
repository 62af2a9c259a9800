/* A script, read and checked: plain structs that live in the context's arena. A `place` is {0} for
 * a key that was not given. */
#ifndef DMD_SCRIPT_SIGN_H
#define DMD_SCRIPT_SIGN_H

#include "board/board.h"
#include "panel/wall.h"
#include "script/page.h"

#define DMD_MAX_ALARMS 32
#define DMD_MAX_BRIGHTNESS_STEPS 48

typedef struct {
    const char *name; /* "" for none; others differ in more than letter case */
    dmd_when when;
    const dmd_page *pages; /* at least one, unless there were errors */
    size_t page_count;
    dmd_place place;
} dmd_program;

typedef enum {
    DMD_SOUND_BUZZER,
    DMD_SOUND_WAV,
    DMD_SOUND_NONE,
} dmd_sound_kind;

typedef struct {
    dmd_sound_kind kind;
    const char *path; /* of a WAV file that exists */
    dmd_place place;
} dmd_sound;

typedef struct {
    const char *name; /* "" for none */
    dmd_time_of_day time;
    dmd_days days;
    int32_t program; /* an index into the sign's programs; -1 leaves the show as it is */
    dmd_sound sound;
    uint32_t duration_ms;
    uint32_t snooze_ms; /* 0: it cannot be snoozed */
    bool enabled;       /* false: it is checked, and left out of the pack */
    dmd_place place;
} dmd_alarm;

typedef struct {
    dmd_time_range time; /* until the next step */
    uint8_t level;
    dmd_place place;
} dmd_brightness_step;

/* Levels run from 0 to DMD_FULL_BRIGHTNESS, and only 0% gives 0. */
typedef struct {
    uint8_t level; /* with steps or a sensor, the highest that they reach */
    /* In their order through the day; the last holds over midnight until the first. */
    const dmd_brightness_step *steps;
    size_t step_count;
    bool sensor;
    uint8_t dark_level, bright_level; /* at the two ends of the sensor's range */
    dmd_place place;
} dmd_brightness;

typedef struct {
    /* Ready for dmd_wall_new; `profile` is NULL if the panel could not be read. */
    dmd_wall_spec spec;
    const dmd_wall *wall; /* NULL after errors, and then the boxes of pages are empty */
    dmd_brightness brightness;
    double power_limit_ma; /* 0 for none */
    dmd_place power_limit_place;
    const dmd_board_profile *player; /* that must be able to play the sign; NULL for any */
    dmd_place player_place;
} dmd_display;

typedef enum {
    DMD_WORD_PROGRAM,
    DMD_WORD_BRIGHTNESS,
    DMD_WORD_SPEED,
    DMD_WORD_INTERVAL,
    DMD_WORD_REFRESH,
    DMD_WORD_ALARM,
    DMD_WORD_YEAR,
    DMD_WORD_MONTH,
    DMD_WORD_DAY,
    DMD_WORD_HOUR,
    DMD_WORD_MINUTE,
    DMD_WORD_RESET,
    DMD_WORD_AUTO,
    DMD_WORD_ON,
    DMD_WORD_OFF,
    DMD_WORD_YES,
    DMD_WORD_NO,
    DMD_WORD_COUNT,
} dmd_menu_word;

typedef struct {
    bool enabled;
    dmd_font_choice font;
    dmd_color color;
    const char *words[DMD_WORD_COUNT]; /* NULL where the script gives none */
    dmd_place place;
} dmd_menu_options;

typedef struct {
    dmd_place place; /* the script as a whole */
    dmd_display display;
    int32_t fps;
    const dmd_named_font *fonts; /* the script's own, then every built-in */
    size_t font_count;
    const char *timezone; /* as typed; it is not looked up here */
    dmd_place timezone_place;
    dmd_location location;
    dmd_place location_place;
    const dmd_program *programs; /* `pages` alone make one, with no name */
    size_t program_count;
    const dmd_alarm *alarms;
    size_t alarm_count;
    dmd_menu_options menu;
    bool commands; /* the UART takes plain commands */
} dmd_sign;

#define DMD_SCRIPT_NAME "sign.yaml"

/* Reading goes on after errors and returns what it could read, so that later steps can report
 * theirs in the same run: dmd_error_count says whether the sign is good. NULL when there is nothing
 * to go on with, as for a file that is not YAML. A folder stands for the DMD_SCRIPT_NAME in it. */
const dmd_sign *dmd_sign_load(dmd_context *context, const char *path);

/* Only what a fleet's table is read with: the script's `vars`, or NULL, and its `encoding`. False
 * if the script itself is unreadable; its other faults are left for dmd_sign_load to report. */
bool dmd_sign_load_vars(dmd_context *context, const char *path, const dmd_node **vars,
                        int *code_page);

/* The same as dmd_sign_load for a script in memory, which takes no overrides. `path` names it, and
 * is where its own paths start from. */
const dmd_sign *dmd_sign_parse(dmd_context *context, const char *path, const void *bytes,
                               size_t size);

#endif
