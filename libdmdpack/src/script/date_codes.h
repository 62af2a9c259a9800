/* strftime's % codes and the names that they show, as a clock and a table's cells share them. */
#ifndef DMD_SCRIPT_DATE_CODES_H
#define DMD_SCRIPT_DATE_CODES_H

#include "script/page.h"

/* All the flags that depend on a format's codes. */
#define DMD_USES_CODES (DMD_USES_DIGITS | DMD_USES_COLON | DMD_USES_NAMES)
#define DMD_USES_NAMES (DMD_USES_WEEKDAYS | DMD_USES_MONTHS | DMD_USES_AM_PM)

/* Reads from a per cent sign, and returns the code's letter: 0 at the end of the text. `flag` is
 * '-', '_', '0' or 0. */
char dmd_format_scan_code(const char **text, int *flag);

/* What a letter that stands for several codes is short for; NULL for any other. */
const char *dmd_format_shorthand(char letter);

/* Whether `format` has a code that is one of `letters`. */
bool dmd_format_has(const char *format, const char *letters);

/* Those of DMD_USES_CODES that a format has a use for. */
unsigned dmd_format_uses(const char *format);

/* Fills in the lists that the script left out. */
void dmd_settle_names(dmd_calendar_names *names);

#endif
