/* What a person says that a step shows, in the words that docs/probe.md gives. */
#ifndef DMD_PROBE_ANSWER_H
#define DMD_PROBE_ANSWER_H

#include "probe/series.h"

/* One of the words below, or an LED. */
typedef uint32_t dmd_sight;

#define DMD_SIGHT_NONE UINT32_MAX
#define DMD_SIGHT_SOME (UINT32_MAX - 1)
#define DMD_SIGHT_ALL (UINT32_MAX - 2)

typedef struct {
    int32_t x, y;
    uint32_t channel; /* DMD_RED on a panel of one colour */
} dmd_seen_led;

static inline bool dmd_sight_is_led(dmd_sight sight) {
    return sight < DMD_SIGHT_ALL;
}

static inline dmd_sight dmd_sight_of(const dmd_probe_shape *shape, dmd_seen_led led) {
    return (uint32_t)(led.y * shape->width + led.x) * shape->color_count + led.channel;
}

static inline dmd_seen_led dmd_sight_led(const dmd_probe_shape *shape, dmd_sight sight) {
    int32_t pixel = (int32_t)(sight / shape->color_count);
    return (dmd_seen_led){pixel % shape->width, pixel / shape->width, sight % shape->color_count};
}

typedef struct {
    dmd_sight sight;
    uint32_t times; /* that it was given in a row; 0 for a step that was not asked */
} dmd_answer;

typedef struct {
    const dmd_probe_shape *shape;
    bool is_area;  /* the step asks how much is lit */
    bool negative; /* the panel is lit but for the step's LED */
} dmd_question;

const char *dmd_question_text(dmd_question question);

/* Returns NULL, or what is wrong with `text`. */
const char *dmd_question_read(dmd_question question, const char *text, dmd_sight *out);

typedef struct {
    size_t step; /* from 0 */
    const char *text;
    dmd_place place;
    bool taken;
} dmd_sheet_line;

/* What a person can read on the back of the panel. */
typedef enum {
    DMD_FACT_CHIP,
    DMD_FACT_ROW_CHIP,
    DMD_FACT_CLOCKS,
} dmd_fact;

#define DMD_FACTS 3

/* As lines of an answers file have them. */
extern const char *const dmd_fact_names[DMD_FACTS];

/* An answers file. {0} is an empty one. */
typedef struct {
    dmd_sheet_line *lines;
    size_t count;
    dmd_sheet_line facts[DMD_FACTS]; /* with no text where it is not given */
} dmd_answer_sheet;

/* False after errors, such as a line with no step's number. */
bool dmd_answer_sheet_load(dmd_context *context, const char *path, size_t step_count,
                           dmd_answer_sheet *out);

/* The next line for `step`, or NULL. */
const dmd_sheet_line *dmd_answer_sheet_take(const dmd_answer_sheet *sheet, size_t step);

#endif
