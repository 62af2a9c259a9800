/* Reads answers, typed or from a file. */
#include "probe/answer.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/limits.h"
#include "script/node.h"
#include "script/values.h"

#include <ctype.h>
#include <string.h>

#define BLANKS " \t\r\n"
#define SEPARATORS BLANKS ",;"
#define MAX_DIGITS 6

typedef struct {
    const char *word;
    uint32_t value;
} meaning;

static const meaning amounts[] = {
    {"none", DMD_SIGHT_NONE}, {"some", DMD_SIGHT_SOME}, {"all", DMD_SIGHT_ALL}, {0}};

enum {
    RED = 1 << DMD_RED,
    GREEN = 1 << DMD_GREEN,
    BLUE = 1 << DMD_BLUE,
};

/* Which LEDs of a pixel are on when it looks so. */
static const meaning looks[] = {
    {"red", RED},
    {"green", GREEN},
    {"blue", BLUE},
    {"yellow", RED | GREEN},
    {"cyan", GREEN | BLUE},
    {"magenta", RED | BLUE},
    {0},
};

const char *dmd_question_text(dmd_question question) {
    static const char *const texts[2][2] = {
        {"column and row of the lit pixel", "column, row and colour of the lit pixel"},
        {"column and row of the dark pixel", "column, row and colour of the odd pixel"},
    };
    return question.is_area ? "how much is lit: none, some or all"
                            : texts[question.negative][question.shape->color_count > 1];
}

/* The rest of the text is one of the words, or its first letter. */
static bool read_word(const char *text, const meaning *words, uint32_t *out) {
    text += strspn(text, SEPARATORS);
    for (; words->word != NULL; words++) {
        const char *rest = text;
        if (!dmd_skip_word(&rest, words->word) && tolower((unsigned char)*text) == *words->word) {
            rest = text + 1;
        }
        if (rest != text && rest[strspn(rest, SEPARATORS)] == '\0') {
            *out = words->value;
            return true;
        }
    }
    return false;
}

/* From 1 at the near edge, or from -1 at the far one. What is off the panel comes out so. */
static bool read_count(const char **text, int32_t size, int32_t *out) {
    *text += strspn(*text, SEPARATORS);
    bool backwards = **text == '-';
    *text += backwards;
    int32_t count = 0;
    bool found = dmd_scan_digits(text, MAX_DIGITS, &count) > 0;
    *out = backwards ? size - count : count - 1;
    return found && !isdigit((unsigned char)**text);
}

static const char *read_color(dmd_question question, const char *text, uint32_t *channel) {
    static const char *const choices[2][2] = {
        {"end with its colour: red or green", "end with its colour: red, green or blue"},
        {"end with its colour: red or green", "end with its colour: cyan, magenta or yellow"},
    };
    uint32_t count = question.shape->color_count;
    uint32_t look = 0;
    bool known = read_word(text, looks, &look);
    *channel = DMD_RED;
    if (count == 1) {
        return known || text[strspn(text, SEPARATORS)] == '\0' ? NULL : "give just two numbers";
    }
    uint32_t odd = question.negative ? look ^ ((1U << count) - 1) : look;
    for (; known && *channel < count; ++*channel) {
        if (odd == 1U << *channel) {
            return NULL;
        }
    }
    return choices[question.negative][count == DMD_COLOR_CHANNELS];
}

const char *dmd_question_read(dmd_question question, const char *text, dmd_sight *out) {
    const dmd_probe_shape *shape = question.shape;
    dmd_seen_led led;
    if (read_word(text, amounts, out)) {
        return NULL;
    }
    if (question.is_area) {
        return "answer none, some or all";
    }
    if (!read_count(&text, shape->width, &led.x) || !read_count(&text, shape->height, &led.y)) {
        return "start with the column and the row, as in 12 5; or answer none, or some for several";
    }
    if (led.x < 0 || led.x >= shape->width || led.y < 0 || led.y >= shape->height) {
        return "that is off the panel: the column comes first, and both count from 1";
    }
    const char *complaint = read_color(question, text, &led.channel);
    *out = dmd_sight_of(shape, led);
    return complaint;
}

const char *const dmd_fact_names[DMD_FACTS] = {"chip", "row_chip", "clocks"};

static bool read_fact(const char *line, dmd_place place, dmd_answer_sheet *sheet) {
    for (size_t fact = 0; fact < DMD_FACTS; fact++) {
        const char *at = line + strspn(line, BLANKS);
        if (dmd_skip_word(&at, dmd_fact_names[fact]) && at[strspn(at, BLANKS)] == ':') {
            at = strchr(at, ':') + 1;
            at += strspn(at, BLANKS);
            place.column += (uint32_t)(at - line);
            sheet->facts[fact] = (dmd_sheet_line){.text = *at != '\0' ? at : NULL, .place = place};
            return true;
        }
    }
    return false;
}

static void read_line(dmd_context *context, const char *start, dmd_place place, size_t step_count,
                      dmd_answer_sheet *sheet) {
    const char *line = dmd_arena_text(context->arena, start, strcspn(start, "#\n"));
    const char *at = line != NULL ? line + strspn(line, BLANKS) : "";
    int32_t number = 0;
    if (*at == '\0' || read_fact(line, place, sheet)) {
        return;
    }
    if (dmd_scan_digits(&at, MAX_DIGITS, &number) == 0 || at[strspn(at, BLANKS)] != ':') {
        dmd_error(context->diag, place, "the line does not start with a step's number and a colon");
        dmd_hint(context->diag, "write it as in: 7: 12 5 red");
        return;
    }
    if (number < 1 || (size_t)number > step_count) {
        dmd_error(context->diag, place, "there is no step %d; they run from 1 to %zu", number,
                  step_count);
        return;
    }
    at = strchr(at, ':') + 1;
    at += strspn(at, BLANKS);
    place.column += (uint32_t)(at - line);
    if (*at != '\0') {
        sheet->lines[sheet->count++] = (dmd_sheet_line){(size_t)number - 1, at, place, false};
    }
}

bool dmd_answer_sheet_load(dmd_context *context, const char *path, size_t step_count,
                           dmd_answer_sheet *out) {
    dmd_bytes file;
    const dmd_source *source =
        dmd_file_read(context, context->arena, (dmd_place){0}, path, (size_t)DMD_MIB, &file)
            ? dmd_source_decode(context, path, file.bytes, file.size)
            : NULL;
    if (source == NULL) {
        return false;
    }
    /* The shortest answer is such as "1:n". */
    *out = (dmd_answer_sheet){
        .lines = dmd_arena_alloc(context->arena, source->size / 3 + 1, sizeof *out->lines)};
    size_t errors = dmd_error_count(context->diag);
    dmd_place place = {.source = source, .line = 1, .column = 1};
    for (const char *line = source->text; out->lines != NULL && *line != '\0'; place.line++) {
        read_line(context, line, place, step_count, out);
        line += strcspn(line, "\n");
        line += *line != '\0';
    }
    return !dmd_arena_exhausted(context->arena) && dmd_error_count(context->diag) == errors;
}

const dmd_sheet_line *dmd_answer_sheet_take(const dmd_answer_sheet *sheet, size_t step) {
    for (size_t i = 0; i < sheet->count; i++) {
        if (sheet->lines[i].step == step && !sheet->lines[i].taken) {
            sheet->lines[i].taken = true;
            return &sheet->lines[i];
        }
    }
    return NULL;
}
