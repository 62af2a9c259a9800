/* The probe's dialogue. It goes to standard error, as all but results do. */
#include "questions.h"

#include "report.h"

#include <stdlib.h>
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

static bool answer_from_sheet(cli_questions *questions, dmd_interview *interview, size_t step) {
    const dmd_sheet_line *line = NULL;
    while ((line = dmd_answer_sheet_take(&questions->sheet, step)) != NULL) {
        const char *complaint = dmd_interview_answer(interview, step, line->text);
        if (complaint == NULL) {
            return true;
        }
        dmd_warning(questions->call->diag, line->place, "this answer cannot be read");
        dmd_hint(questions->call->diag, "%s", complaint);
    }
    return false;
}

static bool report_no_answer(const cli_questions *questions, const dmd_interview *interview,
                             size_t step) {
    dmd_diag *diag = questions->call->diag;
    dmd_place place = {0};
    for (size_t i = 0; i < questions->sheet.count; i++) {
        place = questions->sheet.lines[i].step == step ? questions->sheet.lines[i].place : place;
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

static void introduce(cli_questions *questions, const dmd_interview *interview) {
    questions->introduced = true;
    fprintf(stderr,
            "\nNow one pixel at a time, seen from the front. Columns count from 1 at the left, or\n"
            "from -1 at the right; rows from 1 at the top, or from -1 at the bottom. So the top\n"
            "right pixel is '-1 1%s'. For no pixel answer none, and for several, some.\n\n",
            interview->shape.color_count == 1                                           ? ""
            : interview->negative && interview->shape.color_count == DMD_COLOR_CHANNELS ? " cyan"
                                                                                        : " red");
}

static bool answer_from_keyboard(cli_questions *questions, dmd_interview *interview, size_t step) {
    dmd_question question = dmd_interview_question(interview, step);
    cli_print_diagnostics(questions->call);
    if (!question.is_area && !questions->introduced) {
        introduce(questions, interview);
    }
    if (interview->answers[step].times > 0) {
        fprintf(stderr, "Step %zu %s. Please look again.\n", step + 1,
                reason_to_repeat(interview, step));
    }
    char *line = NULL;
    size_t room = 0;
    const char *complaint = "";
    while (complaint != NULL) {
        fprintf(stderr, "Step %zu, %s? ", step + 1, dmd_question_text(question));
        if (getline(&line, &room, stdin) < 0) {
            fputc('\n', stderr);
            break;
        }
        complaint = dmd_interview_answer(interview, step, line);
        if (complaint != NULL) {
            fprintf(stderr, "That cannot be read: %s.\n", complaint);
        } else {
            dmd_buffer_printf(&questions->typed, "%zu: %.*s\n", step + 1,
                              (int)strcspn(line, "\r\n"), line);
        }
    }
    free(line);
    return complaint == NULL;
}

static bool ask(void *state, dmd_interview *interview, size_t step) {
    cli_questions *questions = state;
    return answer_from_sheet(questions, interview, step) ||
           (questions->may_type && answer_from_keyboard(questions, interview, step)) ||
           report_no_answer(questions, interview, step);
}

static void restart(void *state, const char *enable) {
    cli_questions *questions = state;
    dmd_buffer_free(&questions->typed);
    dmd_buffer_printf(&questions->typed, "# with --enable %s\n", enable);
    fprintf(stderr, "The panel shows nothing. Starting again with --enable %s.\n", enable);
}

dmd_witness cli_witness(cli_questions *questions) {
    return (dmd_witness){ask, restart, questions};
}

void cli_print_blank_sheet(const dmd_probe_series *series) {
    for (size_t step = 0; step < series->step_count; step++) {
        if (step == 0) {
            printf("# How much is lit: none, some or all.\n");
        } else if (step == DMD_PROBE_AREA_STEPS) {
            printf("# The pixel's column and row, from 1 at the top left%s.\n",
                   series->label.color_count > 1 ? ", and its colour" : "");
        }
        printf("%zu:\n", step + 1);
    }
}
