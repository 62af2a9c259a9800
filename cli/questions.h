/* Puts a probe's questions to an answers file and to the keyboard. */
#ifndef DMD_CLI_QUESTIONS_H
#define DMD_CLI_QUESTIONS_H

#include "command.h"

#include "probe/session.h"

typedef struct {
    cli_call *call;
    dmd_answer_sheet sheet;
    bool may_type;    /* standard input is asked what the sheet does not say */
    bool introduced;  /* how to count pixels has been said */
    dmd_buffer typed; /* what was accepted from it, as lines of an answers file */
} cli_questions;

dmd_witness cli_witness(cli_questions *questions);

/* Prints an answers file with every step and no answer. */
void cli_print_blank_sheet(const dmd_probe_series *series);

#endif
