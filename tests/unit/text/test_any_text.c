/* What holds for every text and style, tried on random mixtures of awkward characters. */
#include "base/buffer.h"
#include "support/text.h"

#include <string.h>

#define ROUNDS 3000
#define MAX_SPANS 3

/* The first PLAIN_PIECES are in every font here. */
#define PLAIN_PIECES 15
static const char *const pieces[] = {
    "Open", "j",  "É",      "11",     "-",      " ",      " ",      "\n",     "\r\n", "\u00A0",
    "!",    "(",  "\u00AD", "\u200B", "\u200D", "\u0301", "سلام",   "لَا",     "שלום", "ทิด",
    "ำ",    "कि", "्",       "欢迎",   "。",     "\u202E", "\u2067", "\u2069", "\xFF",
};

typedef struct {
    dmd_text_span spans[MAX_SPANS];
    size_t span_count;
    dmd_text_style style;
} sample;

static int32_t below(uint32_t *seed, size_t limit) {
    return (int32_t)(test_random(seed) % limit);
}

static const char *random_text(uint32_t *seed, size_t kinds) {
    dmd_buffer text = {0};
    for (int32_t count = below(seed, 9); count > 0; count--) {
        dmd_buffer_printf(&text, "%s", pieces[below(seed, kinds)]);
    }
    const char *kept = dmd_arena_text(test_context()->arena, dmd_buffer_text(&text), text.size);
    dmd_buffer_free(&text);
    REQUIRE(kept);
    return kept;
}

static sample random_sample(uint32_t *seed, const dmd_font *const fonts[3]) {
    sample made = {.span_count = 1 + (size_t)below(seed, MAX_SPANS)};
    for (size_t i = 0; i < made.span_count; i++) {
        made.spans[i].font = fonts[below(seed, 3)];
        made.spans[i].text =
            random_text(seed, made.spans[i].font ? DMD_COUNT(pieces) : PLAIN_PIECES);
    }
    dmd_text_style *style = &made.style;
    style->width = 1 + below(seed, 160);
    style->height = 1 + below(seed, 96);
    style->endless_x = below(seed, 5) == 0;
    style->endless_y = below(seed, 5) == 0;
    style->no_wrap = below(seed, 8) == 0;
    style->align = (dmd_text_align)below(seed, 3);
    style->valign = (dmd_text_align)below(seed, 3);
    style->letter_spacing = below(seed, 3) == 0 ? below(seed, 24) - 20 : 0;
    style->line_spacing = below(seed, 3) == 0 ? below(seed, 24) - 20 : 0;
    style->scale = below(seed, 3);
    style->mono = below(seed, 2) == 0;
    style->overflow = (dmd_text_overflow)below(seed, 4);
    return made;
}

static void check_block(const dmd_text_block *block, const dmd_text_style *style) {
    CU_ASSERT(block->box.x >= 0 && block->box.y >= 0);
    CU_ASSERT(style->endless_x || block->box.x + block->box.width <= style->width);
    CU_ASSERT(style->endless_y || block->box.y + block->box.height <= style->height);
    for (size_t i = 0; i < block->cluster_count; i++) {
        const dmd_box *ink = &block->clusters[i].box;
        dmd_box shown = dmd_box_intersect(*ink, block->box);
        CU_ASSERT(style->overflow == DMD_TEXT_CLIP || ink->width == 0 ||
                  memcmp(&shown, ink, sizeof shown) == 0);
        CU_ASSERT(i == 0 || block->clusters[i].character > block->clusters[i - 1].character);
    }
    dmd_arena *arena = dmd_arena_new();
    dmd_canvas canvas;
    CU_ASSERT(arena && dmd_text_canvas(block, arena, &canvas));
    dmd_arena_free(arena);
}

static void text_is_whole_inside_its_box_unless_clipped_or_it_is_an_error(void) {
    const dmd_font_spec unifont = {.file = "unifont.otf"};
    const dmd_font_spec specs[] = {
        {.file = "small", .fallbacks = &unifont, .fallback_count = 1},
        {.file = "DejaVuSans-Oblique.ttf", .size = 13, .fallbacks = &unifont, .fallback_count = 1}};
    const dmd_font *const fonts[] = {NULL, dmd_font_open(test_fonts(), &specs[0]),
                                     dmd_font_open(test_fonts(), &specs[1])};
    REQUIRE(fonts[1] && fonts[2]);
    uint32_t seed = 1;
    size_t laid_out = 0;
    for (int round = 0; round < ROUNDS; round++) {
        sample made = random_sample(&seed, fonts);
        size_t errors = dmd_error_count(test_context()->diag);
        bool fits = dmd_text_fits(test_fonts(), made.spans, made.span_count, &made.style);
        dmd_text text = {0};
        bool done = dmd_text_layout(test_fonts(), test_context()->arena, made.spans,
                                    made.span_count, &made.style, &text);
        CHECK_EQUAL(done, dmd_error_count(test_context()->diag) == errors);
        CU_ASSERT(!done || fits || made.style.overflow != DMD_TEXT_ERROR);
        for (size_t i = 0; done && i < text.block_count; i++) {
            check_block(&text.blocks[i], &made.style);
        }
        laid_out += done && text.block_count > 0;
    }
    CU_ASSERT(laid_out > ROUNDS / 2);
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(text_is_whole_inside_its_box_unless_clipped_or_it_is_an_error),
    };
    return test_run("any_text", cases, DMD_COUNT(cases));
}
