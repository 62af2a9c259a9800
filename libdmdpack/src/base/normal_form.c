/* Composing and decomposing by HarfBuzz's tables. Accents are never reordered: both normal forms
 * already have them in order. */
#include "base/normal_form.h"

#include "base/buffer.h"
#include "base/utf8.h"

#include <hb.h>
#include <string.h>

static uint32_t next(const char **text) {
    const char *end = *text;
    while (*end && end < *text + DMD_UTF8_MAX_BYTES) {
        end++;
    }
    return end > *text ? dmd_utf8_next(text, end) : 0;
}

uint32_t dmd_next_composed(const char **text) {
    hb_codepoint_t code = next(text);
    while (code != 0 && (uint8_t) * *text >= 0x80) {
        const char *after = *text;
        hb_codepoint_t joined = 0;
        if (!hb_unicode_compose(hb_unicode_funcs_get_default(), code, next(&after), &joined)) {
            break;
        }
        code = joined;
        *text = after;
    }
    return code;
}

static uint32_t next_small(const char **text) {
    uint32_t code = dmd_next_composed(text);
    return code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code;
}

bool dmd_same_name(const char *a, const char *b) {
    while (*a && *b) {
        if (next_small(&a) != next_small(&b)) {
            return false;
        }
    }
    return *a == *b;
}

static void add_character(dmd_buffer *out, hb_codepoint_t code, bool decompose) {
    hb_codepoint_t base = 0;
    hb_codepoint_t accent = 0;
    if (decompose && hb_unicode_decompose(hb_unicode_funcs_get_default(), code, &base, &accent)) {
        add_character(out, base, true);
        add_character(out, accent, true);
    } else if (code != 0) {
        char bytes[DMD_UTF8_MAX_BYTES];
        dmd_buffer_append(out, bytes, dmd_utf8_encode(code, bytes));
    }
}

size_t dmd_name_forms(dmd_arena *arena, const char *name, const char *forms[DMD_MAX_NAME_FORMS]) {
    size_t count = 1;
    forms[0] = name;
    for (int decompose = 0; decompose < 2; decompose++) {
        dmd_buffer text = {0};
        for (const char *at = name; *at;) {
            add_character(&text, dmd_next_composed(&at), decompose);
        }
        const char *form = dmd_buffer_give(&text, arena);
        if (form && strcmp(form, name) != 0 && strcmp(form, forms[count - 1]) != 0) {
            forms[count++] = form;
        }
    }
    return count;
}
