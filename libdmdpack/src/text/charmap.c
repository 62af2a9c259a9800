/* From a Unicode character to a font's glyph, whichever character set the font is in. */
#include "base/numbers.h"
#include "base/utf8.h"
#include "platform/charset.h"
#include "text/arabic.h"
#include "text/bdf.h"

#include FT_BDF_H
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LAST_ASCII 0x7FU
#define LAST_LEGACY_CODE 0xFFFFU
/* No legacy set has a character past the ideographs of plane 2. */
#define LAST_MAPPED_CODE 0x2FFFFU
/* Where a Windows symbol font keeps the glyphs that are typed as ASCII. */
#define SYMBOL_PAGE 0xF000U
#define MAX_NAME_BYTES 40
/* In an X11 font name. */
#define HYPHENS_BEFORE_CHARSET 13

typedef struct {
    const char *prefix;  /* of the X11 name, in lower case with only its letters and digits */
    const char *charset; /* iconv's name */
    bool numbered;       /* the digits after the prefix end that name */
    bool high_bits;      /* the font has rows and columns from 0x21, and EUC has them from 0xA1 */
    const char *shift;   /* the bytes that lead to this plane in EUC */
} legacy_set;

/* The first match is taken. */
static const legacy_set legacy_sets[] = {
    {"iso8859", .charset = "ISO-8859-", .numbered = true},
    {"koi8ru", .charset = "KOI8-RU"},
    {"koi8r", .charset = "KOI8-R"},
    {"koi8u", .charset = "KOI8-U"},
    {"koi8", .charset = "KOI-8"},
    {"microsoftcp", .charset = "CP", .numbered = true},
    {"microsoftansi", .charset = "CP1252"},
    {"microsoftwin", .charset = "CP1252"},
    {"microsoft", .charset = "CP", .numbered = true},
    {"windowscp", .charset = "CP", .numbered = true},
    {"windows", .charset = "CP", .numbered = true},
    {"ibmcp", .charset = "CP", .numbered = true},
    {"ibm", .charset = "CP", .numbered = true},
    {"cp", .charset = "CP", .numbered = true},
    {"rawin", .charset = "CP1251"},
    {"paratypept154", .charset = "PT154"},
    {"appleroman", .charset = "MACINTOSH"},
    {"tis620", .charset = "TIS-620"},
    {"viscii", .charset = "VISCII"},
    {"tcvn", .charset = "TCVN"},
    {"armscii8", .charset = "ARMSCII-8"},
    {"georgianacademy", .charset = "GEORGIAN-ACADEMY"},
    {"georgianps", .charset = "GEORGIAN-PS"},
    {"shiftjis", .charset = "CP932"},
    {"jisx0201", .charset = "SHIFT_JIS"},
    {"jisx0208", .charset = "EUC-JP", .high_bits = true},
    {"jisc6226", .charset = "EUC-JP", .high_bits = true},
    {"jisx0212", .charset = "EUC-JP", .high_bits = true, .shift = "\x8F"},
    {"jisx021320002", .charset = "EUC-JISX0213", .high_bits = true, .shift = "\x8F"},
    {"jisx021320042", .charset = "EUC-JISX0213", .high_bits = true, .shift = "\x8F"},
    {"jisx0213", .charset = "EUC-JISX0213", .high_bits = true},
    {"gb2312", .charset = "GB2312", .high_bits = true},
    {"gbk", .charset = "GBK"},
    {"gb1803020000", .charset = "GB18030"},
    {"ksc560119923", .charset = "JOHAB"},
    {"ksc5601", .charset = "EUC-KR", .high_bits = true},
    {"ksx1001", .charset = "EUC-KR", .high_bits = true},
    {"big5hkscs", .charset = "BIG5-HKSCS"},
    {"big5", .charset = "BIG5"},
    {"cns1164319921", .charset = "EUC-TW", .high_bits = true},
    {"cns1164319922", .charset = "EUC-TW", .high_bits = true, .shift = "\x8E\xA2"},
};

/* The tables of TrueType fonts from before Unicode, by their X11 names. */
static const struct {
    FT_Encoding encoding;
    const char *name;
} truetype_sets[] = {
    {FT_ENCODING_APPLE_ROMAN, "apple-roman"},
    {FT_ENCODING_SJIS, "shift-jis"},
    {FT_ENCODING_PRC, "gbk-0"},
    {FT_ENCODING_BIG5, "big5-0"},
    {FT_ENCODING_WANSUNG, "microsoft-cp949"},
    {FT_ENCODING_JOHAB, "ksc5601.1992-3"},
};

/* Such as "KOI8-R"; NULL when the font names none. */
static const char *charset_name(dmd_arena *arena, const dmd_font_file *file) {
    FT_Face face = file->freetype;
    const char *encoding = NULL;
    const char *registry = NULL;
    if (FT_Get_BDF_Charset_ID(face, &encoding, &registry) == 0 && registry && *registry) {
        return dmd_arena_printf(arena, "%s-%s", registry, encoding ? encoding : "");
    }
    for (size_t i = 0; i < DMD_COUNT(truetype_sets); i++) {
        if (face->charmap->encoding == truetype_sets[i].encoding) {
            return truetype_sets[i].name;
        }
    }
    BDF_PropertyRec stated;
    bool is_property =
        FT_Get_BDF_Property(face, "FONT", &stated) == 0 && stated.type == BDF_PROPERTY_TYPE_ATOM;
    const char *name = is_property        ? stated.u.atom
                       : FT_IS_SFNT(face) ? NULL
                                          : dmd_bdf_font_name(arena, file->contents);
    for (int i = 0; name && i < HYPHENS_BEFORE_CHARSET; i++) {
        name = strchr(name, '-');
        name = name ? name + 1 : NULL;
    }
    return name;
}

/* Keeps the letters and digits. A hyphen after a code page's number, as in "cp1251-0", ends it. */
static void simplify(const char *name, char out[MAX_NAME_BYTES]) {
    size_t length = 0;
    for (; *name && length + 1 < MAX_NAME_BYTES; name++) {
        char lower = (char)(*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name);
        if ((lower >= 'a' && lower <= 'z') || dmd_is_digit((uint8_t)lower)) {
            out[length++] = lower;
        } else if (length > strlen("cp") && strncmp(out, "cp", 2) == 0) {
            break;
        }
    }
    out[length] = '\0';
}

static const legacy_set *find_set(const char *simple_name) {
    for (const legacy_set *set = legacy_sets; set < legacy_sets + DMD_COUNT(legacy_sets); set++) {
        if (strncmp(simple_name, set->prefix, strlen(set->prefix)) == 0) {
            return set;
        }
    }
    return NULL;
}

/* The Unicode character for one of the font's codes, or 0. */
static uint32_t decode(dmd_charset *charset, const legacy_set *set, uint32_t code) {
    uint8_t bytes[4];
    size_t size = 0;
    for (const char *shift = set->shift; shift && *shift; shift++) {
        bytes[size++] = (uint8_t)*shift;
    }
    if (code > UINT8_MAX) {
        code |= set->high_bits ? 0x8080U : 0;
        bytes[size++] = (uint8_t)(code >> 8);
    }
    bytes[size++] = (uint8_t)code;
    char utf8[4 * DMD_UTF8_MAX_BYTES];
    const char *at = utf8;
    const char *end = utf8 + dmd_charset_decode(charset, bytes, &size, utf8, sizeof utf8);
    uint32_t decoded = size == 0 && at < end ? dmd_utf8_next(&at, end) : 0;
    return at == end ? decoded : 0;
}

/* ASCII is also taken as it is, since Japanese users type a backslash for their fonts' yen sign.
 * A font that was moved from one set to another may have two glyphs for a code, and nothing tells
 * which is the right one. */
static void map_codes(dmd_font_file *file, dmd_charset *charset, const legacy_set *set) {
    hb_set_t *repeats = hb_set_create();
    dmd_bdf_find_repeats(file->contents, repeats);
    FT_UInt index = 0;
    for (FT_ULong code = FT_Get_First_Char(file->freetype, &index);
         index != 0 && code <= LAST_LEGACY_CODE;
         code = FT_Get_Next_Char(file->freetype, code, &index)) {
        uint32_t decoded = charset && !hb_set_has(repeats, (uint32_t)code)
                               ? decode(charset, set, (uint32_t)code)
                               : 0;
        if (code <= LAST_ASCII) {
            hb_map_set(file->legacy_glyphs, (uint32_t)code, index);
        }
        if (decoded != 0 && !hb_map_has(file->legacy_glyphs, decoded)) {
            hb_map_set(file->legacy_glyphs, decoded, index);
        }
    }
    hb_set_destroy(repeats);
}

/* A font that names no character set, as most icon fonts do not, is taken for Unicode. */
bool dmd_font_file_select_codes(dmd_arena *arena, dmd_font_file *file) {
    FT_Face face = file->freetype;
    bool unicode = face->charmap && face->charmap->encoding == FT_ENCODING_UNICODE;
    if (unicode || face->num_charmaps == 0 || FT_Set_Charmap(face, face->charmaps[0]) != 0) {
        return true;
    }
    const char *name = charset_name(arena, file);
    char simple[MAX_NAME_BYTES];
    simplify(name ? name : "", simple);
    const legacy_set *set = find_set(simple);
    BDF_PropertyRec stated;
    bool only_in_font_name = FT_Get_BDF_Property(face, "CHARSET_REGISTRY", &stated) != 0;
    if (!set && (only_in_font_name || !*simple || strstr(simple, "fontspecific") ||
                 strstr(simple, "10646") || strstr(simple, "unicode"))) {
        return true;
    }
    dmd_charset *charset = NULL;
    if (set) {
        const char *digits = simple + strlen(set->prefix);
        char iconv_name[2 * MAX_NAME_BYTES];
        snprintf(iconv_name, sizeof iconv_name, "%s%.*s", set->charset,
                 set->numbered ? (int)strspn(digits, "0123456789") : 0, digits);
        charset = dmd_charset_open(iconv_name);
    }
    if (!charset) {
        file->limitation =
            dmd_arena_printf(arena, "is in the character set '%.*s', of which only ASCII is known",
                             MAX_NAME_BYTES, name);
    }
    file->legacy_glyphs = hb_map_create();
    map_codes(file, charset, set);
    dmd_charset_close(charset);
    return hb_map_allocation_successful(file->legacy_glyphs);
}

static uint32_t look_up(const dmd_font_file *file, uint32_t code) {
    if (!file->legacy_glyphs) {
        return FT_Get_Char_Index(file->freetype, code);
    }
    return hb_map_has(file->legacy_glyphs, code) ? hb_map_get(file->legacy_glyphs, code) : 0;
}

/* Some bitmap fonts hold Arabic only as presentation forms. */
uint32_t dmd_font_file_glyph(const dmd_font_file *file, uint32_t code) {
    FT_CharMap charmap = file->freetype->charmap;
    uint32_t index = look_up(file, code);
    if (index != 0 || !charmap) {
        return index;
    }
    bool symbols = charmap->encoding == FT_ENCODING_MS_SYMBOL && code <= UINT8_MAX;
    return look_up(file, symbols ? SYMBOL_PAGE + code : dmd_arabic_isolated(code));
}

uint32_t dmd_font_file_next_code(const dmd_font_file *file, uint32_t code) {
    if (!file->legacy_glyphs) {
        FT_UInt index = 0;
        FT_ULong next = FT_Get_Next_Char(file->freetype, code, &index);
        return index != 0 && next <= DMD_LAST_UNICODE ? (uint32_t)next : 0;
    }
    while (++code <= LAST_MAPPED_CODE) {
        if (hb_map_has(file->legacy_glyphs, code)) {
            return code;
        }
    }
    return 0;
}
