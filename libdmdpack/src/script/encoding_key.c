/* `encoding`: the character sets that a table may be in. */
#include "base/encoding.h"
#include "script/language.h"

static const dmd_word names[] = {
    {"windows-874", 874, NULL},
    {"windows-1250", 1250, NULL},
    {"windows-1251", 1251, NULL},
    {"windows-1252", 1252, NULL},
    {"windows-1253", 1253, NULL},
    {"windows-1254", 1254, NULL},
    {"windows-1255", 1255, NULL},
    {"windows-1256", 1256, NULL},
    {"windows-1257", 1257, NULL},
    {"windows-1258", 1258, NULL},
    {"koi8-r", DMD_KOI8_R, NULL},
    {"koi8-u", DMD_KOI8_U, NULL},
    {"shift_jis", DMD_SHIFT_JIS, NULL},
    {"euc-jp", DMD_EUC_JP, NULL},
    {"gbk", DMD_GBK, NULL},
    {"gb18030", DMD_GB18030, NULL},
    {"big5", DMD_BIG5, NULL},
    {"euc-kr", DMD_EUC_KR, NULL},
    {"iso-8859-2", DMD_ISO_8859_2, NULL},
    {"iso-8859-15", DMD_ISO_8859_15, NULL},
    {"macintosh", DMD_MAC_ROMAN, NULL},
    {"cp437", 437, NULL},
    {"cp850", 850, NULL},
    {"cp852", 852, NULL},
    {"cp866", 866, NULL},
    {"utf-8", 0, NULL},
    {0},
};

/* Windows-1252 holds all of Latin-1, as GBK does GB2312. */
static const dmd_word other_names[] = {
    {"latin1", 1252, NULL},    {"iso-8859-1", 1252, NULL}, {"sjis", DMD_SHIFT_JIS, NULL},
    {"gb2312", DMD_GBK, NULL}, {"utf8", 0, NULL},          {0},
};

static bool parse_encoding(const dmd_type *type, const char *text, void *out) {
    const dmd_word *word = dmd_word_find(names, text);
    word = word ? word : dmd_word_find(other_names, text);
    int32_t number = 0;
    if (!word && (dmd_skip_word(&text, "cp") || dmd_skip_word(&text, "windows"))) {
        dmd_skip_word(&text, "-");
        dmd_parse_integer(text, 1, UINT16_MAX, &number);
    }
    for (const dmd_word *known = type->words; number > 0 && known->name; known++) {
        word = known->value == number ? known : word;
    }
    *(int *)out = word ? word->value : 0;
    return word != NULL;
}

const dmd_type dmd_encoding_type = {
    .kind = DMD_TYPE_PARSED,
    .expected = "a character set, such as windows-1251, koi8-r, shift_jis, gbk, big5 or euc-kr",
    .words = names,
    .pattern = "(cp|windows)[-_ ]?[0-9]+|latin1|iso-8859-1|sjis|gb2312|utf8",
    .parse = parse_encoding,
};
