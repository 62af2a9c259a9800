/* Puts a probe's questions to an answers file, and then to a person. */
#include "probe/session.h"

#include <string.h>

static const char *reason_to_repeat(const dmd_interview *interview, size_t step) {
    dmd_sight sight = interview->answers[step].sight;
    if (step == DMD_PROBE_LIFE_STEP && sight == DMD_SIGHT_NONE) {
        return "should light part of the panel";
    }
    return step >= DMD_PROBE_AREA_STEPS && !dmd_sight_is_led(sight)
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

static bool report_no_answer(const dmdpack_probe *probe, size_t step) {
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
        return false;
    }
    dmd_error(diag, place, "step %zu %s", step + 1, reason_to_repeat(interview, step));
    bool dark = step == DMD_PROBE_LIFE_STEP && answer.sight == DMD_SIGHT_NONE;
    dmd_hint(diag, "%s",
             dark ? DMD_PROBE_DARK_HINT
                  : "look again; then correct its line in the answers file, or repeat the line if "
                    "it is right");
    return false;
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

static bool answer_from_dialogue(dmdpack_probe *probe, size_t step) {
    dmd_interview *interview = &probe->interview;
    dmd_question question = dmd_interview_question(interview, step);
    dmd_buffer text = {0};
    if (!question.is_area && !probe->introduced) {
        probe->introduced = true;
        introduce(interview, &text);
    }
    if (interview->answers[step].times > 0) {
        dmd_buffer_printf(&text, "Step %zu %s. Please look again.\n", step + 1,
                          reason_to_repeat(interview, step));
    }
    for (;;) {
        dmd_buffer_printf(&text, "Step %zu, %s? ", step + 1, dmd_question_text(question));
        const char *line = say(probe, &text, true);
        if (!line) {
            return false;
        }
        const char *complaint = dmd_interview_answer(interview, step, line);
        if (!complaint) {
            dmd_buffer_printf(&probe->typed, "%zu: %.*s\n", step + 1, (int)strcspn(line, "\r\n"),
                              line);
            return true;
        }
        dmd_buffer_printf(&text, "That cannot be read: %s.\n", complaint);
    }
}

bool dmd_probe_ask(dmdpack_probe *probe, size_t step) {
    return answer_from_sheet(probe, step) || answer_from_dialogue(probe, step) ||
           report_no_answer(probe, step);
}

void dmd_probe_announce_restart(dmdpack_probe *probe) {
    dmd_buffer text = {0};
    dmd_buffer_free(&probe->typed);
    dmd_buffer_printf(&probe->typed, "# with --enable %s\n", probe->label.enable);
    dmd_buffer_printf(&text, "The panel shows nothing. Starting again with --enable %s.\n",
                      probe->label.enable);
    say(probe, &text, false);
}

size_t dmdpack_probe_answer_count(const dmdpack_probe *probe) {
    return probe->interview.answer_count;
}

const char *dmdpack_probe_typed_answers(const dmdpack_probe *probe) {
    return dmd_buffer_text(&probe->typed);
}
