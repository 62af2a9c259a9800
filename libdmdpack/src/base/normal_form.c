/* Composing and decomposing by HarfBuzz's tables. Accents are never reordered: both normal forms
 * already have them in order. */
#include "base/normal_form.h"

#include "base/buffer.h"
#include "base/numbers.h"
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

uint32_t dmd_fold_case(uint32_t code) {
    static const struct {
        uint32_t first, last, step, shift;
    } capitals[] = {
        {'A', 'Z', 1, 0x20},     {0xC0, 0xD6, 1, 0x20},   {0xD8, 0xDE, 1, 0x20},
        {0x100, 0x136, 2, 1},    {0x139, 0x147, 2, 1},    {0x14A, 0x176, 2, 1},
        {0x179, 0x17D, 2, 1},    {0x391, 0x3AB, 1, 0x20}, {0x3C2, 0x3C2, 1, 1},
        {0x400, 0x40F, 1, 0x50}, {0x410, 0x42F, 1, 0x20},
    };
    for (size_t i = 0; i < DMD_COUNT(capitals) && code >= capitals[i].first; i++) {
        if (code <= capitals[i].last && (code - capitals[i].first) % capitals[i].step == 0) {
            return code + capitals[i].shift;
        }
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
