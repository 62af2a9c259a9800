/* Decoding spans, and finding each character's script and bidirectional level. */
#include "text/characters.h"

#include "base/utf8.h"
#include "text/arabic.h"

#include <string.h>

#define NEXT_LINE 0x85U
#define LINE_SEPARATOR 0x2028U
#define PARAGRAPH_SEPARATOR 0x2029U

size_t dmd_count_characters(const dmd_text_span *spans, size_t span_count) {
    size_t length = 0;
    for (size_t span = 0; span < span_count; span++) {
        const char *at = spans[span].text;
        for (const char *end = at + strlen(at); at < end; length++) {
            dmd_utf8_next(&at, end);
        }
    }
    return length;
}

/* By rule P2 of the bidirectional algorithm, which passes over what is isolated. */
bool dmd_text_right_to_left(const dmd_text_span *spans, size_t span_count) {
    size_t isolates = 0;
    for (size_t span = 0; span < span_count; span++) {
        const char *at = spans[span].text;
        for (const char *end = at + strlen(at); at < end;) {
            FriBidiCharType type = fribidi_get_bidi_type(dmd_utf8_next(&at, end));
            if (type == FRIBIDI_TYPE_PDI) {
                isolates -= isolates > 0;
            } else if (FRIBIDI_IS_ISOLATE(type)) {
                isolates++;
            } else if (isolates == 0 && FRIBIDI_IS_LETTER(type)) {
                return FRIBIDI_IS_RTL(type) != 0;
            }
        }
    }
    return false;
}

/* One code for one, so that indices still count the user's characters. */
static uint32_t plain_code(uint32_t code, char following) {
    switch (code) {
    case '\t':
        return ' ';
    case '\r':
        return following == '\n' ? DMD_ZERO_WIDTH_SPACE : '\n';
    case '\v':
    case '\f':
    case NEXT_LINE:
    case LINE_SEPARATOR:
    case PARAGRAPH_SEPARATOR:
        return '\n';
    default:
        return code;
    }
}

static void decode(dmd_characters *text) {
    hb_unicode_funcs_t *unicode = hb_unicode_funcs_get_default();
    for (uint32_t span = 0; span < text->span_count; span++) {
        const char *at = text->spans[span].text;
        for (const char *end = at + strlen(at); at < end; text->count++) {
            uint32_t code = dmd_utf8_next(&at, end);
            code = plain_code(code, *at);
            text->codes[text->count] = code;
            text->info[text->count] = (dmd_character_info){
                .span = span,
                .script = hb_unicode_script(unicode, code),
                .category = hb_unicode_general_category(unicode, code),
            };
        }
    }
    /* A YAML block ends with a newline that its author does not mean as a blank line. */
    if (text->count > 0 && text->codes[text->count - 1] == '\n') {
        text->count--;
    }
}

static bool has_own_script(const dmd_character_info *character) {
    return character->script != HB_SCRIPT_COMMON && character->script != HB_SCRIPT_INHERITED &&
           character->script != HB_SCRIPT_UNKNOWN;
}

/* Digits, marks and punctuation go with the letters before them, or at the start those after. */
static void resolve_scripts(dmd_character_info *characters, uint32_t count) {
    hb_script_t script = HB_SCRIPT_LATIN;
    for (uint32_t i = count; i-- > 0;) {
        script = has_own_script(&characters[i]) ? characters[i].script : script;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (has_own_script(&characters[i]) && characters[i].break_before != DMD_BREAK_NEVER) {
            script = characters[i].script;
        }
        characters[i].script = script;
    }
}

static bool resolve_levels(dmd_characters *text, FriBidiBracketType *brackets, uint32_t start,
                           uint32_t end) {
    FriBidiStrIndex length = (FriBidiStrIndex)(end - start);
    FriBidiParType direction = text->right_to_left ? FRIBIDI_PAR_WRTL : FRIBIDI_PAR_WLTR;
    fribidi_get_bidi_types(text->codes + start, length, text->types + start);
    fribidi_get_bracket_types(text->codes + start, length, text->types + start, brackets);
    if (fribidi_get_par_embedding_levels_ex(text->types + start, brackets, length, &direction,
                                            text->levels + start) == 0) {
        return false;
    }
    for (uint32_t i = start; i < end; i++) {
        text->info[i].paragraph = direction;
        if (i > start && text->info[i].break_before == DMD_BREAK_NEVER) {
            text->levels[i] = text->levels[i - 1];
        }
    }
    return true;
}

bool dmd_characters_decode(dmd_arena *arena, const dmd_text_span *spans, size_t span_count,
                           dmd_characters *out) {
    size_t length = dmd_count_characters(spans, span_count);
    *out = (dmd_characters){
        .spans = spans,
        .span_count = span_count,
        .codes = dmd_arena_alloc(arena, length, sizeof *out->codes),
        .types = dmd_arena_alloc(arena, length, sizeof *out->types),
        .levels = dmd_arena_alloc(arena, length, sizeof *out->levels),
        .info = dmd_arena_alloc(arena, length, sizeof *out->info),
        .right_to_left = dmd_text_right_to_left(spans, span_count),
    };
    FriBidiBracketType *brackets = dmd_arena_alloc(arena, length, sizeof *brackets);
    if (!out->codes || !out->types || !out->levels || !out->info || !brackets) {
        return false;
    }
    decode(out);
    dmd_find_breaks(out);
    resolve_scripts(out->info, out->count);
    for (uint32_t start = 0, end = 0; start < out->count; start = ++end) {
        while (end < out->count && out->codes[end] != '\n') {
            end++;
        }
        if (end > start && !resolve_levels(out, brackets, start, end)) {
            return false;
        }
    }
    return dmd_arabic_find_forms(arena, out);
}

uint32_t dmd_cluster_end(const dmd_characters *text, uint32_t index) {
    do {
        index++;
    } while (index < text->count && text->info[index].break_before == DMD_BREAK_NEVER);
    return index;
}
