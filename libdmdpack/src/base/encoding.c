/* Detecting a text file's encoding, and converting it. Unicode and Windows-1252 are converted here,
 * so that they never depend on which tables the system has. */
#include "base/encoding.h"

#include "base/buffer.h"
#include "base/numbers.h"
#include "base/utf8.h"
#include "platform/charset.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xFEFFU
#define DOS_END_OF_FILE 0x1AU
#define HIGH_SURROGATES 0xD800U
#define LOW_SURROGATES 0xDC00U
#define SURROGATES_END 0xE000U
#define LAST_CHARACTER 0x10FFFFU
#define NO_CHARACTER 0xFFFFFFFFU
#define FIRST_ACCENTED_LETTER 0xC0U
#define TIMES_SIGN 0xD7
#define RICH_TEXT_START "{\\rtf1"
/* For a file that is no table, to which `encoding` does not apply. */
#define NOT_A_TABLE (-1)
#define ENCODING_HINT                                                                              \
    "save it as UTF-8, or name its character set at the top of the script, such as 'encoding: "    \
    "windows-1251'"

typedef struct {
    const char *name;
    const char *bom; /* its byte-order mark */
    size_t bom_bytes;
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

/* A code page forms a valid UTF-8 sequence only by chance, so a file that has `ratio` of those for
 * each fault is UTF-8, though perhaps damaged. */
static bool is_mostly_utf8(const char *at, const char *end, size_t ratio) {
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
    return sequences >= faults * ratio;
}

static const encoding *detect(const char *bytes, size_t size, int code_page) {
    for (size_t i = 0; i <= UTF8; i++) {
        if (size >= encodings[i].bom_bytes &&
            memcmp(bytes, encodings[i].bom, encodings[i].bom_bytes) == 0) {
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
    /* In the two-byte sets of East Asia, about one pair in seven looks like UTF-8. */
    return &encodings[is_mostly_utf8(bytes, bytes + size, code_page > 0 ? 4 : 1) ? UTF8
                                                                                 : WINDOWS_1252];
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

static bool is_ascii_letter(uint8_t byte) {
    return (byte | ' ') >= 'a' && (byte | ' ') <= 'z';
}

static bool is_one_of(uint8_t byte, const char *set) {
    return strchr(set, byte) != NULL;
}

/* Central European letters read as ¥ ³ ¹ ¼ ¾, which no Western word has inside it. A unit such as
 * m³h is no word. */
static bool has_symbol_in_word(const uint8_t *bytes, size_t size) {
    for (size_t at = 0, letters = 0; at + 1 < size; at++) {
        if (letters > 0 && is_one_of(bytes[at], "\xA5\xB3\xB9\xBC\xBE") &&
            is_ascii_letter(bytes[at + 1]) &&
            (letters > 2 || (at + 2 < size && is_ascii_letter(bytes[at + 2])))) {
            return true;
        }
        letters = is_ascii_letter(bytes[at]) ? letters + 1 : 0;
    }
    return false;
}

/* Western text has an accented letter here and there among plain ones. Another alphabet has whole
 * words of them, and a two-byte set has symbols that hardly anyone types, or none beside a letter.
 */
static bool can_be_western(const uint8_t *bytes, size_t size) {
    static const char rare[] = "\x81\x82\x83\x88\x89\x8D\x8F\x90\x98\x9D\xA4\xA6\xA8\xAC\xAF\xB8";
    static const char apart[] = "\xA2\xA3\xA5\xA7\xA9\xB1\xB2\xB3\xB5\xB6\xB9";
    size_t total = 0;
    size_t foreign = 0;
    for (size_t start = 0, end = 0; start < size; start = ++end) {
        size_t letters = 0;
        bool has_rare = false;
        bool has_apart = false;
        for (; end < size && bytes[end] >= 0x80; end++) {
            letters += bytes[end] >= FIRST_ACCENTED_LETTER;
            has_rare |= is_one_of(bytes[end], rare);
            has_apart |= is_one_of(bytes[end], apart);
        }
        /* Three in a row do come inside a word, as in the Icelandic "þýðing". */
        bool inside = (start > 0 && is_ascii_letter(bytes[start - 1])) ||
                      (end < size && is_ascii_letter(bytes[end]));
        size_t length = end - start;
        bool is_word =
            (letters >= 2 && length >= 3U + inside) ||
            (letters > 0 && has_apart && !inside && !memchr(bytes + start, TIMES_SIGN, length));
        total += length;
        foreign += has_rare || is_word ? length : 0;
    }
    return (foreign < 2 || 2 * foreign <= total) && !has_symbol_in_word(bytes, size);
}

/* Reports at the first character that is not ASCII. False if it cannot be Windows-1252. */
static bool report_guess(dmd_diag *diag, const dmd_source *source, bool western, int code_page) {
    const char *first = source->text;
    while (*first && (uint8_t)*first < 0x80) {
        first++;
    }
    const char *after = first;
    dmd_utf8_next(&after, source->text + source->size);
    dmd_place place = dmd_source_place(source, (size_t)(first - source->text));
    if (western) {
        dmd_warning(diag, place,
                    "the file is not UTF-8, so it is read as Windows-1252, where this is '%.*s'",
                    (int)(after - first), first);
    } else {
        dmd_error(diag, place,
                  "the file is not UTF-8, and its letters are not Western European ones");
    }
    dmd_hint(diag, code_page == NOT_A_TABLE ? "save it as UTF-8 to be sure of every letter"
                                            : ENCODING_HINT);
    return western;
}

static void refuse(dmd_diag *diag, const dmd_source *source, const char *name, bool binary,
                   int code_page) {
    if (binary) {
        dmd_file_error(diag, source->path, "this is not a text file");
        dmd_hint(diag, "save a script as plain text, and a spreadsheet as CSV");
        return;
    }
    dmd_error(diag, dmd_source_place(source, source->size), "the text is not valid %s here", name);
    dmd_hint(diag, "%s",
             code_page == NOT_A_TABLE ? "type this character again, and save the file as UTF-8"
             : code_page == 0         ? ENCODING_HINT
                              : "check the script's 'encoding', or save the table as UTF-8");
}

/* The Windows forms of Shift-JIS, GBK, EUC-KR and Big5 are those that spreadsheets write, and hold
 * all of the plain ones. So the number is tried first, and then the name. */
static dmd_charset *open_code_page(int code_page) {
    static const struct {
        int number;
        const char *name;
    } names[] = {
        {DMD_SHIFT_JIS, "SHIFT_JIS"},     {DMD_GBK, "GBK"},
        {DMD_EUC_KR, "EUC-KR"},           {DMD_BIG5, "BIG5"},
        {DMD_MAC_ROMAN, "MACINTOSH"},     {DMD_KOI8_R, "KOI8-R"},
        {DMD_KOI8_U, "KOI8-U"},           {DMD_ISO_8859_2, "ISO-8859-2"},
        {DMD_ISO_8859_15, "ISO-8859-15"}, {DMD_EUC_JP, "EUC-JP"},
        {DMD_GB18030, "GB18030"},
    };
    char name[sizeof "CP2147483647"];
    snprintf(name, sizeof name, "CP%u", (unsigned)code_page);
    dmd_charset *charset = dmd_charset_open(name);
    for (size_t i = 0; !charset && i < DMD_COUNT(names); i++) {
        charset = names[i].number == code_page ? dmd_charset_open(names[i].name) : NULL;
    }
    return charset;
}

/* As `convert`. No byte gives more than one character. */
static bool convert_code_page(dmd_charset *charset, const char *bytes, size_t size,
                              dmd_buffer *out) {
    size_t room = size * DMD_UTF8_MAX_BYTES;
    char *utf8 = malloc(room);
    size_t length = utf8 ? dmd_charset_decode(charset, bytes, &size, utf8, room) : 0;
    bool valid = utf8 && convert(&encodings[UTF8], utf8, utf8 + length, out) && size == 0;
    out->failed |= !utf8;
    free(utf8);
    return valid;
}

const dmd_source *dmd_table_decode(dmd_context *context, const char *path, const void *bytes,
                                   size_t size, int code_page) {
    const char *start = size > 0 ? bytes : "";
    if (size >= strlen(RICH_TEXT_START) &&
        memcmp(start, RICH_TEXT_START, strlen(RICH_TEXT_START)) == 0) {
        dmd_file_error(context->diag, path, "this is rich text (RTF), not plain text");
        dmd_hint(context->diag,
                 "save it as plain text; in TextEdit, choose Format > Make Plain Text");
        return NULL;
    }
    const encoding *form = detect(start, size, code_page);
    bool named = form == &encodings[WINDOWS_1252] && code_page > 0;
    dmd_charset *charset = named ? open_code_page(code_page) : NULL;
    if (named && !charset) {
        dmd_file_error(context->diag, path, "this system cannot convert the script's 'encoding'");
        dmd_hint(context->diag, "save the table as UTF-8");
        return NULL;
    }
    dmd_buffer text = {0};
    bool valid = named ? convert_code_page(charset, start, size, &text)
                       : convert(form, start, start + size, &text);
    dmd_charset_close(charset);
    dmd_source *source = dmd_arena_alloc(context->arena, 1, sizeof *source);
    dmd_source made = {.path = dmd_arena_text(context->arena, path, strlen(path)),
                       .size = text.size};
    made.text = dmd_buffer_give(&text, context->arena);
    if (!source || !made.path || !made.text) {
        dmd_out_of_memory(context->diag);
        return NULL;
    }
    *source = made;
    if (!valid) {
        refuse(context->diag, source, named ? "in the script's 'encoding'" : form->name,
               form->unit_bytes == 1 && memchr(start, 0, size), code_page);
    } else if (form == &encodings[WINDOWS_1252] && !named) {
        valid = report_guess(context->diag, source, can_be_western(bytes, size), code_page);
    }
    return valid ? source : NULL;
}

const dmd_source *dmd_source_decode(dmd_context *context, const char *path, const void *bytes,
                                    size_t size) {
    return dmd_table_decode(context, path, bytes, size, NOT_A_TABLE);
}
