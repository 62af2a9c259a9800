/* What the built-in fonts promise, checked as FreeType reads them from the library. */
#include "base/embedded.h"
#include "base/utf8.h"
#include "support/unit.h"

#include <ft2build.h>
#include FT_FREETYPE_H

#include <stdio.h>
#include <string.h>

#define MAX_ROWS 16
#define UNITS_PER_PX 64 /* FreeType's 26.6 fixed point */
#define PANEL_WIDTH_PX 32
#define CAPITAL_D_WITH_STROKE 0x110U /* has the shape of the capital eth */
#define LAST_LATIN_LETTER 0x17FU
#define FIRST_VIETNAMESE 0x1EA0U
#define LAST_VIETNAMESE 0x1EF9U

typedef struct {
    const char *name;
    int32_t ascent_px, descent_px, capital_px;
    bool extended; /* it goes beyond Latin-1 */
} font_promise;

static const font_promise tiny = {"tiny", 5, 1, 5, false};
static const font_promise small = {"small", 7, 1, 7, true};
static const font_promise medium = {"medium", 9, 2, 8, true};
static const font_promise bold = {"bold", 14, 2, 13, true};
static const font_promise *const fonts[] = {&tiny, &small, &medium, &bold};

typedef struct {
    uint32_t first, last;
    bool extended;
} code_range;

static const code_range ranges[] = {
    {0x20, 0x7E, false},     /* ASCII */
    {0xA0, 0xFF, false},     /* Latin-1 */
    {0x2010, 0x2015, false}, /* hyphens and dashes */
    {0x2190, 0x2199, false}, /* arrows */
    {0x100, 0x17F, true},    /* Latin Extended-A */
    {0x218, 0x21B, true},    /* Romanian letters with a comma below */
    {0x384, 0x38A, true},    /* Greek, around the codes that Unicode leaves unassigned */
    {0x38C, 0x38C, true},    {0x38E, 0x3A1, true},
    {0x3A3, 0x3CE, true},    {0x400, 0x45F, true}, /* Cyrillic */
    {0x490, 0x491, true},                          /* ghe with upturn */
    {0x2074, 0x207B, true},                        /* raised figures */
    {0x2080, 0x208B, true},                        /* lowered figures */
    {0x2150, 0x215E, true},                        /* fractions */
    {0xFB00, 0xFB04, true},                        /* ligatures */
};

/* A glyph set in its line. Bit x of a row is column x from the pen. */
typedef struct {
    uint32_t rows[MAX_ROWS];
    int32_t advance_px;
    int32_t left, top, width, height; /* of the bitmap; `top` counts down from the line's top */
} glyph;

static FT_Library library;

/* The face lasts as long as `library`. */
static FT_Face open_font(const font_promise *font) {
    const dmd_embedded_file *file = dmd_embedded_fonts;
    while (file->name != NULL && strcmp(file->name, font->name) != 0) {
        file++;
    }
    REQUIRE(file->name != NULL);
    FT_Face face = NULL;
    REQUIRE(FT_New_Memory_Face(library, file->bytes, (FT_Long)file->size, 0, &face) == 0);
    REQUIRE(FT_Select_Charmap(face, FT_ENCODING_UNICODE) == 0);
    REQUIRE(FT_Select_Size(face, 0) == 0);
    return face;
}

static void expect(bool holds, FT_Face face, uint32_t code, const char *fault) {
    if (!holds) {
        printf("%s: U+%04X %s\n", face->family_name, (unsigned)code, fault);
    }
    CU_ASSERT(holds);
}

static glyph load_glyph(FT_Face face, uint32_t code) {
    expect(FT_Get_Char_Index(face, code) != 0, face, code, "is missing");
    REQUIRE(FT_Load_Char(face, code, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO) == 0);
    const FT_Bitmap *bitmap = &face->glyph->bitmap;
    glyph out = {
        .advance_px = (int32_t)(face->glyph->advance.x / UNITS_PER_PX),
        .left = face->glyph->bitmap_left,
        .top = (int32_t)(face->size->metrics.ascender / UNITS_PER_PX) - face->glyph->bitmap_top,
        .width = (int32_t)bitmap->width,
        .height = (int32_t)bitmap->rows,
    };
    REQUIRE(out.left >= 0 && out.left + out.width <= PANEL_WIDTH_PX);
    REQUIRE(out.top >= 0 && out.top + out.height <= MAX_ROWS);
    for (int32_t y = 0; y < out.height; y++) {
        for (int32_t x = 0; x < out.width; x++) {
            uint32_t byte = bitmap->buffer[(y * bitmap->pitch) + (x / 8)];
            out.rows[out.top + y] |= ((byte >> (7 - (x % 8))) & 1U) << (out.left + x);
        }
    }
    return out;
}

static int32_t advance_of_text(FT_Face face, const char *text) {
    const char *end = text + strlen(text);
    int32_t advance_px = 0;
    while (text < end) {
        advance_px += load_glyph(face, dmd_utf8_next(&text, end)).advance_px;
    }
    return advance_px;
}

static bool is_space(uint32_t code) {
    return code == ' ' || code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F;
}

static bool is_latin_letter_or_digit(uint32_t code) {
    return (code >= '0' && code <= '9') || (code >= 'A' && code <= 'Z') ||
           (code >= 'a' && code <= 'z') || code >= 0xC0;
}

static void lines_and_capitals_have_their_stated_heights(void) {
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        const font_promise *font = fonts[i];
        FT_Face face = open_font(font);
        CHECK_EQUAL(face->size->metrics.ascender, font->ascent_px * UNITS_PER_PX);
        CHECK_EQUAL(face->size->metrics.descender, -font->descent_px * UNITS_PER_PX);
        CHECK_EQUAL(face->size->metrics.y_ppem, font->ascent_px + font->descent_px);
        for (const char *c = "ABCDEFGHIJKLMNOPRSTUVWXYZ0123456789"; *c != '\0'; c++) {
            glyph shape = load_glyph(face, (uint32_t)*c);
            CHECK_EQUAL(shape.height, font->capital_px);
            CHECK_EQUAL(shape.top + shape.height, font->ascent_px);
        }
    }
}

static void every_promised_range_is_covered(void) {
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        FT_Face face = open_font(fonts[i]);
        for (size_t r = 0; r < DMD_COUNT(ranges); r++) {
            if (ranges[r].extended && !fonts[i]->extended) {
                continue;
            }
            for (uint32_t code = ranges[r].first; code <= ranges[r].last; code++) {
                expect(FT_Get_Char_Index(face, code) != 0, face, code, "is missing");
            }
        }
    }
}

static void characters_that_people_paste_are_there(void) {
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        CU_ASSERT(advance_of_text(open_font(fonts[i]), "€‘’‚“”„‹›…•№™♥❤★✓\u2009\u202F") > 0);
    }
}

static void all_but_tiny_have_the_symbols_of_shops(void) {
    const char *const kinds[] = {
        "₡₣₤₦₨₩₪₫₭₮₱₲₴₵₸₹₺₼₽₾₿฿֏৳៛",
        "➡⬅⬆⬇➔➜➤⇐⇒⇔↩↪↻⇄",
        "●○■□▪◆◇△▸◦",
        "✗✘✕✖❌✅☐☑☒",
        "☆✦✱♡♠♣♦",
        "☎✆✉☺☹♪♫☀☂❄⚠⚡☕✂✈♿",
        "℠℗℮ℓ",
        "≈≠≤≥∞√⌀",
        "‼⁉※",
        "ƏəʻҒғҚқҢңҮүҰұҺһӘәӨөҖҗҲҳҶҷӢӣӮӯ",
    };
    for (size_t i = 0; i < DMD_COUNT(kinds); i++) {
        CU_ASSERT(advance_of_text(open_font(&small), kinds[i]) > 0);
        CU_ASSERT(advance_of_text(open_font(&medium), kinds[i]) > 0);
        CU_ASSERT(advance_of_text(open_font(&bold), kinds[i]) > 0);
    }
}

static bool look_the_same(FT_Face face, uint32_t one, uint32_t other) {
    glyph shapes[] = {load_glyph(face, one), load_glyph(face, other)};
    return memcmp(shapes[0].rows, shapes[1].rows, sizeof shapes->rows) == 0;
}

static void bold_tells_all_vietnamese_letters_apart(void) {
    FT_Face face = open_font(&bold);
    for (uint32_t code = FIRST_VIETNAMESE; code <= LAST_VIETNAMESE; code++) {
        const char *rest = "ƠơƯưĂăĐđĨĩŨũÀÁÂÃÈÉÊÌÍÒÓÔÕÙÚÝàáâãèéêìíòóôõùúý";
        for (const char *end = rest + strlen(rest); rest < end;) {
            expect(!look_the_same(face, code, dmd_utf8_next(&rest, end)), face, code, "has a twin");
        }
        for (uint32_t other = FIRST_VIETNAMESE; other < code; other++) {
            expect(!look_the_same(face, code, other), face, code, "has a twin");
        }
    }
}

/* The longest unbroken stroke down either of the first two columns. */
static int32_t longest_stem(glyph shape) {
    int32_t longest = 0;
    for (int x = 0; x < 2; x++) {
        int32_t length = 0;
        for (size_t y = 0; y < MAX_ROWS; y++) {
            length = (shape.rows[y] >> x) & 1U ? length + 1 : 0;
            longest = length > longest ? length : longest;
        }
    }
    return longest;
}

static void accented_capitals_are_taller_than_small_letters(void) {
    const struct {
        const font_promise *font;
        const char *capitals;
    } cases[] = {
        {&small, "ÈÉÊËĚЁĎŔŘ"}, {&medium, "ÈÉÊËĚЁĎŔŘ"}, {&tiny, "ÈÉÊËÒÓÔ"}, {&bold, "ÈÉÊËẼẾỀỆ"}};
    for (size_t i = 0; i < DMD_COUNT(cases); i++) {
        FT_Face face = open_font(cases[i].font);
        const char *text = cases[i].capitals;
        for (const char *end = text + strlen(text); text < end;) {
            uint32_t code = dmd_utf8_next(&text, end);
            expect(longest_stem(load_glyph(face, code)) > load_glyph(face, 'x').height, face, code,
                   "is no taller than a small letter");
        }
    }
}

static void check_ink(FT_Face face, uint32_t code, int32_t line_px) {
    glyph shape = load_glyph(face, code);
    expect((shape.height == 0) == is_space(code), face, code, "is wrongly blank or inked");
    if (shape.height == 0) {
        return;
    }
    expect(shape.top + shape.height <= line_px, face, code, "leaves the line");
    expect(shape.left + shape.width < shape.advance_px, face, code, "touches the next glyph");
    uint32_t columns = 0;
    for (size_t y = 0; y < MAX_ROWS; y++) {
        columns |= shape.rows[y];
    }
    bool tight = shape.rows[shape.top] != 0 && shape.rows[shape.top + shape.height - 1] != 0 &&
                 ((columns >> shape.left) & 1U) != 0 &&
                 ((columns >> (shape.left + shape.width - 1)) & 1U) != 0;
    expect(tight, face, code, "has a blank edge in its box");
}

static void ink_fills_its_box_inside_the_line_and_leaves_a_gap(void) {
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        FT_Face face = open_font(fonts[i]);
        FT_UInt index = 0;
        for (FT_ULong code = FT_Get_First_Char(face, &index); index != 0;
             code = FT_Get_Next_Char(face, code, &index)) {
            check_ink(face, (uint32_t)code, fonts[i]->ascent_px + fonts[i]->descent_px);
        }
    }
}

static void digits_and_their_stand_ins_share_one_width(void) {
    const char *const same[] = {"1", "2", "3", "4", "5", "6", "7", "8", "9", "\u2007"};
    const char *const no_wider[] = {"-", "\u2013", "\u2212"};
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        FT_Face face = open_font(fonts[i]);
        int32_t digit_px = advance_of_text(face, "0");
        for (size_t n = 0; n < DMD_COUNT(same); n++) {
            CHECK_EQUAL(advance_of_text(face, same[n]), digit_px);
        }
        for (size_t n = 0; n < DMD_COUNT(no_wider); n++) {
            CU_ASSERT(advance_of_text(face, no_wider[n]) <= digit_px);
        }
    }
}

static void check_unlike_those_before(FT_Face face, const glyph *shapes, uint32_t code) {
    for (uint32_t other = '!'; other < code; other++) {
        bool same = memcmp(shapes[code].rows, shapes[other].rows, sizeof shapes->rows) == 0;
        expect(!same, face, code, "looks like an earlier character");
    }
}

static void no_latin_letter_or_digit_looks_like_another(void) {
    static glyph shapes[LAST_LATIN_LETTER + 1];
    for (size_t i = 0; i < DMD_COUNT(fonts); i++) {
        FT_Face face = open_font(fonts[i]);
        memset(shapes, 0, sizeof shapes);
        for (uint32_t code = '!'; code <= LAST_LATIN_LETTER; code++) {
            if (FT_Get_Char_Index(face, code) == 0) {
                continue;
            }
            shapes[code] = load_glyph(face, code);
            if (is_latin_letter_or_digit(code) && code != CAPITAL_D_WITH_STROKE) {
                check_unlike_those_before(face, shapes, code);
            }
        }
    }
}

static void everyday_words_fit_one_panel(void) {
    const struct {
        const font_promise *font;
        const char *text;
    } words[] = {
        {&bold, "OPEN"},    {&bold, "SALE"},    {&bold, "12:34"},
        {&small, "CLOSED"}, {&tiny, "WELCOME"}, {&tiny, "12:34:56"},
    };
    for (size_t i = 0; i < DMD_COUNT(words); i++) {
        CU_ASSERT(advance_of_text(open_font(words[i].font), words[i].text) <= PANEL_WIDTH_PX);
    }
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(lines_and_capitals_have_their_stated_heights),
        TEST_CASE(every_promised_range_is_covered),
        TEST_CASE(characters_that_people_paste_are_there),
        TEST_CASE(all_but_tiny_have_the_symbols_of_shops),
        TEST_CASE(bold_tells_all_vietnamese_letters_apart),
        TEST_CASE(accented_capitals_are_taller_than_small_letters),
        TEST_CASE(ink_fills_its_box_inside_the_line_and_leaves_a_gap),
        TEST_CASE(digits_and_their_stand_ins_share_one_width),
        TEST_CASE(no_latin_letter_or_digit_looks_like_another),
        TEST_CASE(everyday_words_fit_one_panel),
    };
    if (FT_Init_FreeType(&library) != 0) {
        return 1;
    }
    int status = test_run("builtin fonts", cases, DMD_COUNT(cases));
    FT_Done_FreeType(library);
    return status;
}
