/* Edit distance, where a swap of neighbours is one edit and letter case is none. */
#include "base/suggest.h"

#include "base/numbers.h"

#include <ctype.h>
#include <string.h>

static bool same(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][DMD_SUGGESTION_BYTES] = {{0}};
    for (size_t j = 0; j <= b_length; j++) {
        rows[0][j] = j;
    }
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            row[j] = dmd_min_size(dmd_min_size(above[j], row[j - 1]) + 1,
                                  above[j - 1] + !same(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1])) {
                row[j] = dmd_min_size(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

dmd_suggestion dmd_suggestion_for(const char *typed) {
    /* About one edit in three letters is still a slip of the hand. */
    return (dmd_suggestion){.typed = typed,
                            .distance = dmd_min_size((strlen(typed) + 1) / 3, 3) + 1};
}

void dmd_suggestion_offer(dmd_suggestion *suggestion, const char *name) {
    size_t typed_length = strlen(suggestion->typed);
    size_t length = strlen(name);
    if (typed_length >= DMD_SUGGESTION_BYTES || length >= DMD_SUGGESTION_BYTES) {
        return;
    }
    size_t distance = edit_distance(suggestion->typed, typed_length, name, length);
    if (distance < suggestion->distance) {
        suggestion->distance = distance;
        memcpy(suggestion->best, name, length + 1);
    }
}

bool dmd_suggestion_hint(const dmd_suggestion *suggestion, dmd_diag *diag) {
    if (suggestion->best[0]) {
        dmd_hint(diag, "did you mean '%s'?", suggestion->best);
    }
    return suggestion->best[0] != '\0';
}
