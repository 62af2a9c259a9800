/* libyaml's errors, said in a sign author's terms. */
#ifndef DMD_SCRIPT_SYNTAX_H
#define DMD_SCRIPT_SYNTAX_H

#include "base/diag.h"

#include <yaml.h>

/* Reports why `parser`, which was reading `source`, has stopped. */
void dmd_syntax_report(dmd_diag *diag, const dmd_source *source, const yaml_parser_t *parser);

/* Text copied from a web page may be indented with no-break spaces, which YAML takes for letters.
 */
bool dmd_syntax_starts_with_false_space(const char *text);
void dmd_syntax_report_indentation(dmd_diag *diag, dmd_place place, bool tab);

#endif
