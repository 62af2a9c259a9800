/* Scripts from strings. */
#include "support/script.h"

#include <stdio.h>
#include <string.h>

const dmd_sign *test_script(const char *text) {
    dmd_context *context = test_context();
    dmdpack_diagnostics_free(context->diag);
    context->diag = dmdpack_diagnostics_new();
    REQUIRE(context->diag != NULL);
    return dmd_sign_parse(context, "sign.yaml", text, strlen(text));
}

const dmd_sign *test_good_script(const char *text) {
    const dmd_sign *sign = test_script(text);
    dmd_diag *diag = test_context()->diag;
    for (size_t i = 0; dmd_error_count(diag) > 0 && i < dmdpack_diagnostics_count(diag); i++) {
        const dmdpack_diagnostic *item = dmdpack_diagnostics_get(diag, i);
        printf("\n%s:%u: %s\n%s\n", item->file, item->line, item->message, item->source_line);
    }
    REQUIRE(sign != NULL && dmd_error_count(diag) == 0);
    return sign;
}

const dmd_page *test_good_pages(const char *pages) {
    const char *text = dmd_arena_printf(test_context()->arena, TEST_PAGES "%s", pages);
    return test_good_script(text)->programs[0].pages;
}

void test_refusals(const char *start, const test_refusal *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        test_script(dmd_arena_printf(test_context()->arena, "%s%s", start, cases[i].script));
        CU_ASSERT(test_reported(cases[i].report));
        CU_ASSERT(dmd_error_count(test_context()->diag) > 0);
    }
}

uint32_t test_rgb(dmd_color color) {
    return (uint32_t)color.red << 16 | (uint32_t)color.green << 8 | color.blue;
}
