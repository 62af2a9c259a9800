/* Puts a probe's questions to an answers file, and then to a person. */
#include "probe/session.h"

#include "base/numbers.h"

#include <string.h>

#define BLANKS " \t\r\n"

static const char *reason_to_repeat(const dmd_interview *interview, size_t step) {
    dmd_sight sight = interview->answers[step].sight;
    if (step == DMD_PROBE_LIFE_STEP && sight == DMD_SIGHT_NONE) {
        return "should light part of the panel";
    }
    if (interview->confirming) {
        return "tells which outputs have LEDs, and is asked twice to be sure";
    }
    return interview->series->steps[step].kind == DMD_STEP_PIXEL && !dmd_sight_is_led(sight)
               ? "should single out one pixel"
               : "has an answer that may not fit the others";
}

static bool answer_from_sheet(dmdpack_probe *probe, size_t step) {
    const dmd_sheet_line *line = NULL;
    while ((line = dmd_answer_sheet_take(&probe->sheet, step)) != NULL) {
        const char *complaint = dmd_interview_answer(&probe->interview, step, line->text);
        if (complaint == NULL) {
            return true;
        }
        dmd_warning(probe->context.diag, line->place, "this answer cannot be read");
        dmd_hint(probe->context.diag, "%s", complaint);
    }
    return false;
}

dmd_turn_kind dmd_probe_report_no_answer(const dmdpack_probe *probe, size_t step) {
    const dmd_interview *interview = &probe->interview;
    dmd_diag *diag = probe->context.diag;
    dmd_place place = {0};
    for (size_t i = 0; i < probe->sheet.count; i++) {
        place = probe->sheet.lines[i].step == step ? probe->sheet.lines[i].place : place;
    }
    dmd_answer answer = interview->answers[step];
    if (answer.times == 0) {
        dmd_error(diag, place, "step %zu needs an answer: %s", step + 1,
                  dmd_question_text(dmd_interview_question(interview, step)));
        dmd_hint(diag, "put it in the file for --answers, on a line that starts '%zu:'", step + 1);
        return DMD_TURN_FAILED;
    }
    dmd_error(diag, place, "step %zu %s", step + 1, reason_to_repeat(interview, step));
    bool dark = step == DMD_PROBE_LIFE_STEP && answer.sight == DMD_SIGHT_NONE;
    dmd_hint(diag, "%s",
             dark ? DMD_PROBE_DARK_HINT
                  : "look again; then correct its line in the answers file, or repeat the line if "
                    "it is right");
    return DMD_TURN_FAILED;
}

static void introduce(const dmd_interview *interview, dmd_buffer *out) {
    uint32_t colors = interview->shape.color_count;
    const char *color = interview->negative && colors == DMD_COLOR_CHANNELS ? " cyan" : " red";
    dmd_buffer_printf(
        out,
        "\nNow one pixel at a time, seen from the front. Columns count from 1 at the left, or\n"
        "from -1 at the right; rows from 1 at the top, or from -1 at the bottom. So the top\n"
        "right pixel is '-1 1%s'. For no pixel answer none, and for several, some.\n\n",
        colors == 1 ? "" : color);
}

/* Frees `text`. */
static const char *say(dmdpack_probe *probe, dmd_buffer *text, bool is_question) {
    dmd_diag_move(probe->diagnostics, probe->context.diag);
    const char *answer =
        probe->dialogue ? probe->dialogue(probe->dialogue_state, dmd_buffer_text(text), is_question)
                        : NULL;
    dmd_buffer_free(text);
    return answer;
}

static const char *take_typed(dmdpack_probe *probe, size_t step, const char *line) {
    const char *complaint = dmd_interview_answer(&probe->interview, step, line);
    if (!complaint) {
        dmd_buffer_printf(&probe->typed, "%zu: %.*s\n", step + 1, (int)strcspn(line, "\r\n"), line);
    }
    return complaint;
}

static bool answer_from_dialogue(dmdpack_probe *probe, dmd_turn turn) {
    size_t step = turn.step;
    dmd_interview *interview = &probe->interview;
    dmd_question question = dmd_interview_question(interview, step);
    dmd_buffer text = {0};
    if (!question.is_area && !probe->introduced) {
        probe->introduced = true;
        introduce(interview, &text);
    }
    if (turn.optional && !probe->checks_introduced) {
        probe->checks_introduced = true;
        dmd_buffer_printf(&text,
                          "The next steps check for rarer wirings. An empty line skips them.\n");
    }
    if (interview->answers[step].times > 0) {
        dmd_buffer_printf(&text, "Step %zu %s. Please look again.\n", step + 1,
                          reason_to_repeat(interview, step));
    }
    for (;;) {
        dmd_buffer_printf(&text, "Step %zu, %s? ", step + 1, dmd_question_text(question));
        const char *line = say(probe, &text, true);
        if (!line || (turn.optional && line[strspn(line, BLANKS)] == '\0')) {
            return false;
        }
        const char *complaint = take_typed(probe, step, line);
        if (!complaint) {
            return true;
        }
        /* A pipe for version 1.0 knows no check among the first steps, and gives the first pixel.
         */
        if (turn.optional && !interview->areas_done && !probe->attended &&
            take_typed(probe, DMD_PROBE_AREA_STEPS, line) == NULL) {
            return false;
        }
        dmd_buffer_printf(&text, "That cannot be read: %s.\n", complaint);
    }
}

bool dmd_probe_ask(dmdpack_probe *probe, dmd_turn turn) {
    if (answer_from_sheet(probe, turn.step) || answer_from_dialogue(probe, turn)) {
        return true;
    }
    if (turn.optional) {
        dmd_buffer text = {0};
        dmd_buffer_printf(
            &text,
            "Step %zu would check for a rarer wiring. Without it, look closely at the test card.\n",
            turn.step + 1);
        say(probe, &text, false);
    }
    return false;
}

/* An empty line and a step's answer, such as none, both mean that it is not known. */
static bool ask_fact(dmdpack_probe *probe, dmd_fact fact, const char *question) {
    const dmd_question area = {&probe->interview.shape, true, false};
    dmd_buffer text = {0};
    do {
        dmd_buffer_printf(&text, "%s", question);
        const char *line = say(probe, &text, true);
        dmd_sight sight = DMD_SIGHT_NONE;
        probe->trials_ended = line == NULL;
        if (!line || line[strspn(line, BLANKS)] == '\0' || !dmd_question_read(area, line, &sight)) {
            return false;
        }
        const char *complaint = dmd_probe_take_fact(probe, fact, line);
        if (!complaint) {
            dmd_buffer_printf(&probe->typed, "%s: %.*s\n", dmd_fact_names[fact],
                              (int)strcspn(line, "\r\n"), line);
            return true;
        }
        dmd_buffer_printf(&text, "That cannot be used: %s.\n", complaint);
    } while (probe->attended);
    say(probe, &text, false);
    return false;
}

bool dmd_probe_ask_markings(dmdpack_probe *probe) {
    if (probe->markings_asked) {
        return false;
    }
    probe->markings_asked = true;
    bool columns = probe->label.chip == NULL &&
                   ask_fact(probe, DMD_FACT_CHIP,
                            "The column chips are the commonest on the back of the panel.\n"
                            "Their marking, such as ICN2037BP, or Enter if you cannot read it? ");
    bool rows = probe->label.addressing == NULL && !probe->trials_ended &&
                ask_fact(probe, DMD_FACT_ROW_CHIP,
                         "The row chips are the others, apart from the 74HC245 buffers.\n"
                         "Their marking, such as SM5368, or Enter if you cannot read it? ");
    return columns || rows;
}

void dmd_probe_ask_clocks(dmdpack_probe *probe) {
    uint32_t seen = dmd_probe_seen_clocks(&probe->interview);
    uint32_t chip = probe->label.connector->chip_outputs;
    if (!probe->attended || probe->label.clocks != 0 || seen % chip == 0) {
        return;
    }
    const char *question = dmd_arena_printf(
        probe->context.arena,
        "The LEDs take %u clocks, which is no whole number of chips of %u outputs. Spare outputs\n"
        "at the far end would shift the next panel in a chain.\n"
        "The outputs of all the chips on one data line, probably %u, or Enter if unsure? ",
        seen, chip, seen + chip - seen % chip);
    while (question != NULL && ask_fact(probe, DMD_FACT_CLOCKS, question) &&
           probe->label.clocks < seen) {
        probe->label.clocks = 0;
    }
}

void dmd_probe_announce_restart(dmdpack_probe *probe, const char *card) {
    const dmd_probe_label *label = &probe->series.label;
    const char *const options[][2] = {
        {"enable", dmd_probe_is_spwm(label) ? NULL : label->enable},
        {"chip", label->chip != NULL ? label->chip->name : NULL},
        {"addressing", label->addressing},
        {"line-sets", label->line_sets != 0
                          ? dmd_arena_printf(probe->context.arena, "%u", label->line_sets)
                          : NULL}};
    dmd_buffer_free(&probe->typed);
    dmd_buffer_printf(&probe->typed, "# with");
    for (size_t i = 0; i < DMD_COUNT(options); i++) {
        if (options[i][1] != NULL) {
            dmd_buffer_printf(&probe->typed, " --%s %s", options[i][0], options[i][1]);
        }
    }
    dmd_buffer text = {0};
    dmd_buffer_printf(&text, "Starting again%s.\n",
                      dmd_buffer_text(&probe->typed) + (probe->typed.size > 0));
    dmd_buffer_printf(&probe->typed, "\n");
    if (card != NULL) {
        dmd_buffer_printf(&text, "Copy ");
        dmd_buffer_printable(&text, card);
        dmd_buffer_printf(&text, " to the card, and play it.\n");
    }
    say(probe, &text, false);
}

void dmd_probe_announce_power_cycle(dmdpack_probe *probe) {
    dmd_buffer text = {0};
    dmd_buffer_printf(
        &text, "The chips may still hold the set-up of an earlier trial. Switch the panel's\n"
               "supply off and on, wait a few seconds, and look again.\n");
    say(probe, &text, false);
    probe->interview.answers[DMD_PROBE_LIFE_STEP] = (dmd_answer){0};
    probe->stale_setup = false;
}

size_t dmdpack_probe_answer_count(const dmdpack_probe *probe) {
    return probe->earlier_answers + probe->interview.answer_count;
}

const char *dmdpack_probe_typed_answers(const dmdpack_probe *probe) {
    return dmd_buffer_text(&probe->typed);
}
