/* The small helpers of dmdpack/text.h. */
#include "dmdpack/text.h"

#include "api/call.h"
#include "base/output.h"
#include "base/suggest.h"
#include "script/values.h"

#include <string.h>

char *dmdpack_printable(const char *text) {
    dmd_buffer out = {0};
    dmd_buffer_printable(&out, text);
    return dmd_text_result(&out);
}

const char *dmdpack_nearest(const char *typed, const char *const *names) {
    dmd_suggestion suggestion = dmd_suggestion_for(typed);
    const char *nearest = NULL;
    for (; *names; names++) {
        dmd_suggestion_offer(&suggestion, *names);
        nearest = strcmp(suggestion.best, *names) == 0 ? *names : nearest;
    }
    return nearest;
}

bool dmdpack_duration_read(const char *text, uint32_t *ms) {
    return dmd_parse_duration(text, ms);
}

bool dmdpack_save(const char *path, const void *bytes, size_t size,
                  dmdpack_diagnostics *diagnostics) {
    return dmd_output_save(path, bytes, size, diagnostics);
}
