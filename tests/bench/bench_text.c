/* How long laying out text takes, in CPU time: many short pages, and one text at the length limit.
 */
#include "base/buffer.h"
#include "base/numbers.h"
#include "text/layout.h"

#include <stdio.h>
#include <time.h>

typedef struct {
    const char *name;
    dmd_font_spec font; /* no file for `auto` */
    const char *words;
    int pages, repeats;
    int32_t size;
} workload;

static const workload workloads[] = {
    {"10,000 pages, auto", {0}, "Flat white with oat milk ", 10000, 1, 0},
    {"10,000 pages, DejaVu Sans",
     {.file = "DejaVuSans.ttf", .size = 12},
     "Flat white ",
     10000,
     1,
     0},
    {"10,000 pages, Unifont", {.file = "unifont.otf"}, "欢迎 سلام ", 10000, 1, 0},
    {"100,000 characters as pages", {0}, "Flat white with oat milk ", 1, 3999, 0},
    {"10,000 pages, fill", {0}, "Flat white ", 10000, 1, DMD_SIZE_FILL},
    {"10,000 pages, DejaVu Sans, fill",
     {.file = "DejaVuSans.ttf", .size = 12},
     "Flat white ",
     10000,
     1,
     DMD_SIZE_FILL},
};

static bool lay_out(dmd_context *context, const workload *work) {
    dmd_fonts *fonts = dmd_fonts_new(context);
    dmd_text_span span = {.size = work->size};
    span.font = fonts && work->font.file ? dmd_font_open(fonts, &work->font) : NULL;
    if (!fonts || (work->font.file && !span.font)) {
        return false;
    }
    const dmd_text_style style = {
        .width = 96, .height = work->size ? 64 : 16, .mono = true, .overflow = DMD_TEXT_PAGES};
    bool good = true;
    for (int page = 0; good && page < work->pages; page++) {
        dmd_buffer words = {0};
        for (int i = 0; i < work->repeats; i++) {
            dmd_buffer_printf(&words, "%s", work->words);
        }
        dmd_buffer_printf(&words, "%d", page);
        span.text = dmd_buffer_text(&words);
        dmd_text text;
        good = dmd_text_layout(fonts, context->arena, &span, 1, &style, &text) &&
               text.blocks[0].box.width > 0;
        dmd_buffer_free(&words);
    }
    return good;
}

int main(void) {
    bool good = true;
    for (size_t i = 0; good && i < DMD_COUNT(workloads); i++) {
        dmd_context context = {.arena = dmd_arena_new(), .diag = dmdpack_diagnostics_new()};
        clock_t start = clock();
        good = context.arena && context.diag && lay_out(&context, &workloads[i]);
        printf("%-32s %6.0f ms%s\n", workloads[i].name,
               (double)(clock() - start) * 1000 / CLOCKS_PER_SEC, good ? "" : " FAILED");
        dmd_arena_free(context.arena);
        dmdpack_diagnostics_free(context.diag);
    }
    return good ? 0 : 1;
}
