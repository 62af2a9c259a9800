/* The profile that a finished interview has found. */
#ifndef DMD_PROBE_RESULT_H
#define DMD_PROBE_RESULT_H

#include "probe/interview.h"

/* Appends it as YAML. `raw` is the profile of the sign that showed the steps. */
bool dmd_probe_result(const dmd_interview *interview, const dmd_profile *raw, dmd_buffer *out);

#endif
