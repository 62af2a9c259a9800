/* Scratch files, in TMPDIR or /tmp. */
#ifndef DMD_BASE_TEMPORARY_H
#define DMD_BASE_TEMPORARY_H

#include "base/diag.h"

/* An open file that has no name, so nothing is left of it even after a kill. The caller closes it.
 * -1 after an error. */
int dmd_temporary_file(dmd_diag *diag);

/* Reports that a scratch file could not be written, with errno value `fault`. Returns false. */
bool dmd_temporary_fault(dmd_diag *diag, int fault);

#endif
