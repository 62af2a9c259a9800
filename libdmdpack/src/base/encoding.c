/* Detecting a text file's encoding, and converting it. iconv would do the second half, but which
 * encodings it has depends on the system. */
#include "base/encoding.h"

#include "base/buffer.h"
#include "base/numbers.h"
#include "base/utf8.h"

#include <string.h>

#define BYTE_ORDER_MARK 0xFEFFU
#define DOS_END_OF_FILE 0x1AU
#define HIGH_SURROGATES 0xD800U
#define LOW_SURROGATES 0xDC00U
#define SURROGATES_END 0xE000U
#define LAST_CHARACTER 0x10FFFFU
#define NO_CHARACTER 0xFFFFFFFFU

typedef struct {
    const char *name;
    const char *mark;
    size_t mark_bytes;
    size_t unit_bytes;
    bool big_endian;
} encoding;

enum {
    UTF32_LE,
    UTF32_BE,
    UTF16_LE,
    UTF16_BE,
    UTF8,
    WINDOWS_1252
};

/* UTF-32's little-endian mark starts with UTF-16's, so it comes first. */
static const encoding encodings[] = {
    [UTF32_LE] = {"UTF-32", "\xFF\xFE\0\0", 4, 4, false},
    [UTF32_BE] = {"UTF-32", "\0\0\xFE\xFF", 4, 4, true},
    [UTF16_LE] = {"UTF-16", "\xFF\xFE", 2, 2, false},
    [UTF16_BE] = {"UTF-16", "\xFE\xFF", 2, 2, true},
    [UTF8] = {"UTF-8", "\xEF\xBB\xBF", 3, 1, false},
    [WINDOWS_1252] = {"UTF-8 or Windows-1252", "", 0, 1, false},
};

/* Bytes 80 to 9F, where Windows-1252 departs from Latin-1; 0 for those that it leaves unused. */
static const uint16_t windows_1252[32] = {
    0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178,
};

static uint32_t next_utf8(const char **at, const char *end) {
    const char *start = *at;
    uint32_t code = dmd_utf8_next(at, end);
    return code == DMD_REPLACEMENT_CHARACTER && *at == start + 1 ? NO_CHARACTER : code;
}

/* Windows-1252 forms a valid UTF-8 sequence only by chance, so a file in which those are not
 * outnumbered by faults is UTF-8 that was damaged. */
static bool is_mostly_utf8(const char *at, const char *end) {
    size_t sequences = 0;
    size_t faults = 0;
    while (at < end) {
        if ((uint8_t)*at < 0x80) {
            at++;
        } else if (next_utf8(&at, end) == NO_CHARACTER) {
            faults++;
        } else {
            sequences++;
        }
    }
    return sequences >= faults;
}

static const encoding *detect(const char *bytes, size_t size) {
    for (size_t i = 0; i <= UTF8; i++) {
        if (size >= encodings[i].mark_bytes &&
            memcmp(bytes, encodings[i].mark, encodings[i].mark_bytes) == 0) {
            return &encodings[i];
        }
    }
    /* With no mark, UTF-16 shows in the zero halves of its ASCII characters. */
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    size_t side = zeros[1] > zeros[0];
    if (size % 2 == 0 && zeros[side] > size / 16 && zeros[!side] * 4 < zeros[side]) {
        return &encodings[side ? UTF16_LE : UTF16_BE];
    }
    return &encodings[is_mostly_utf8(bytes, bytes + size) ? UTF8 : WINDOWS_1252];
}

static uint32_t next_unit(const encoding *form, const char **at, const char *end) {
    if ((size_t)(end - *at) < form->unit_bytes) {
        return NO_CHARACTER;
    }
    uint32_t unit = 0;
    for (size_t i = 0; i < form->unit_bytes; i++) {
        unit = unit << 8 | (uint8_t)(*at)[form->big_endian ? i : form->unit_bytes - 1 - i];
    }
    *at += form->unit_bytes;
    return unit;
}

static uint32_t next_character(const encoding *form, const char **at, const char *end) {
    if (form == &encodings[UTF8]) {
        return next_utf8(at, end);
    }
    uint32_t code = next_unit(form, at, end);
    if (form == &encodings[WINDOWS_1252] && code - 0x80 < DMD_COUNT(windows_1252)) {
        return windows_1252[code - 0x80] ? windows_1252[code - 0x80] : NO_CHARACTER;
    }
    if (form->unit_bytes == 2 && code >= HIGH_SURROGATES && code < LOW_SURROGATES) {
        uint32_t low = next_unit(form, at, end);
        if (low >= LOW_SURROGATES && low < SURROGATES_END) {
            return 0x10000 + ((code - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
        }
    }
    bool surrogate = code >= HIGH_SURROGATES && code < SURROGATES_END;
    return surrogate || code > LAST_CHARACTER ? NO_CHARACTER : code;
}

/* Returns false at the first thing that is no text, with all before it in `out`. */
static bool convert(const encoding *form, const char *at, const char *end, dmd_buffer *out) {
    uint32_t previous = 0;
    while (at < end) {
        uint32_t code = next_character(form, &at, end);
        if (code == NO_CHARACTER || code == 0) {
            return false;
        }
        bool dropped = (code == '\n' && previous == '\r') ||
                       (code == BYTE_ORDER_MARK && out->size == 0) ||
                       (code == DOS_END_OF_FILE && at == end);
        if (!dropped) {
            char bytes[DMD_UTF8_MAX_BYTES];
            dmd_buffer_append(out, bytes, dmd_utf8_encode(code == '\r' ? '\n' : code, bytes));
        }
        previous = code;
    }
    return true;
}

dmd_place dmd_source_place(const dmd_source *source, size_t offset) {
    dmd_place place = {source, 1, 1, NULL};
    for (size_t i = 0; i < offset && i < source->size; i++) {
        if (source->text[i] == '\n') {
            place.line++;
            place.column = 1;
        } else if (((uint8_t)source->text[i] & 0xC0) != 0x80) {
            place.column++;
        }
    }
    return place;
}

static void warn_of_code_page(dmd_diag *diag, const dmd_source *source) {
    const char *first = source->text;
    while (*first && (uint8_t)*first < 0x80) {
        first++;
    }
    const char *after = first;
    dmd_utf8_next(&after, source->text + source->size);
    dmd_warning(diag, dmd_source_place(source, (size_t)(first - source->text)),
                "the file is not UTF-8, so it is read as Windows-1252, where this is '%.*s'",
                (int)(after - first), first);
    dmd_hint(diag, "save it as UTF-8 to be sure of every letter");
}

static void refuse(dmd_diag *diag, const dmd_source *source, const encoding *form,
                   const char *bytes, size_t size) {
    if (form->unit_bytes == 1 && memchr(bytes, 0, size)) {
        dmd_file_error(diag, source->path, "this is not a text file");
        dmd_hint(diag, "save a script as plain text, and a spreadsheet as CSV");
    } else {
        dmd_error(diag, dmd_source_place(source, source->size), "the text is not valid %s here",
                  form->name);
        dmd_hint(diag, "type this character again, and save the file as UTF-8");
    }
}

const dmd_source *dmd_source_decode(dmd_context *context, const char *path, const void *bytes,
                                    size_t size) {
    const char *start = size > 0 ? bytes : "";
    const encoding *form = detect(start, size);
    dmd_buffer text = {0};
    bool valid = convert(form, start, start + size, &text);
    dmd_source *source = dmd_arena_alloc(context->arena, 1, sizeof *source);
    if (source && !text.failed) {
        source->path = dmd_arena_text(context->arena, path, strlen(path));
        source->text = dmd_arena_text(context->arena, dmd_buffer_text(&text), text.size);
        source->size = text.size;
    }
    dmd_buffer_free(&text);
    if (!source || !source->path || !source->text) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    if (!valid) {
        refuse(context->diag, source, form, start, size);
        return NULL;
    }
    if (form == &encodings[WINDOWS_1252]) {
        warn_of_code_page(context->diag, source);
    }
    return source;
}
