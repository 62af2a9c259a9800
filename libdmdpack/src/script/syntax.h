/* Where libyaml falls short: its errors, said in a sign author's terms, and JSON's emoji. */
#ifndef DMD_SCRIPT_SYNTAX_H
#define DMD_SCRIPT_SYNTAX_H

#include "base/diag.h"

#include <yaml.h>

/* Reports why `parser`, which was reading `source`, has stopped. */
void dmd_syntax_report(dmd_diag *diag, const dmd_source *source, const yaml_parser_t *parser);

/* What the character at `text` is called if it looks like a space, or like nothing, but is text to
 * YAML. Else NULL. */
const char *dmd_false_space_at(const char *text);

/* Reports a line whose `first` character is one of those or a tab, and returns whether it is. */
bool dmd_syntax_report_indentation(dmd_diag *diag, dmd_place place, const char *first);

/* JSON writes an emoji as two escapes, "\ud83d\ude00". YAML 1.2 reads JSON, but libyaml refuses
 * each half. So such pairs are hidden from it, and put back once it has said which text is in
 * quotes. Every character keeps its line and column. Both return NULL when memory runs out. */
const char *dmd_surrogates_hide(dmd_arena *arena, const char *yaml);

/* A copy of a scalar, with each pair as its character if the scalar has `escapes`, else as typed.
 */
const char *dmd_surrogates_restore(dmd_arena *arena, const char *scalar, bool escapes);

#endif
