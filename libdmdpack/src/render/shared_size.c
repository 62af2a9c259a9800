/* Finds the texts of a page that are sized together, and searches for their size. */
#include "render/shared_size.h"

#include "base/numbers.h"

/* Comparing takes time by the square, so any more on one page are each sized by themselves. */
#define MAX_TEXTS 256U

typedef struct {
    dmd_page *items[MAX_TEXTS];
    size_t count;
} text_list;

typedef struct {
    dmd_scene_builder *builder;
    dmd_page *const *texts;
    size_t count;
    dmd_size_step step; /* the last that was tried */
} group;

/* Text that scrolls fills only one side of its box, and a span may have a font of its own. */
static bool fills_plainly(const dmd_page *page) {
    const dmd_font_choice *font = &page->look.font;
    bool plain = !page->broken && page->content->try_fit && font->size == DMD_SIZE_FILL &&
                 page->look.scroll == DMD_SCROLL_NONE;
    for (size_t i = 0; plain && i < page->span_count; i++) {
        plain = page->spans[i].font.size == font->size && page->spans[i].font.named == font->named;
    }
    return plain;
}

static size_t count_texts(const dmd_page *pages, size_t count) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        found += fills_plainly(&pages[i]) + count_texts(pages[i].children, pages[i].child_count);
    }
    return found;
}

/* Zones that share their room equally may differ by a pixel. */
static bool are_alike(const dmd_page *a, const dmd_page *b) {
    dmd_place first = a->look.font.size_place;
    dmd_place second = b->look.font.size_place;
    return first.source == second.source && first.line == second.line &&
           first.column == second.column && a->look.font.named == b->look.font.named &&
           a->look.vertical == b->look.vertical && abs(a->box.width - b->box.width) <= 1 &&
           abs(a->box.height - b->box.height) <= 1;
}

static bool settle(const group *self, dmd_arena *arena, dmd_page *text) {
    dmd_span *spans = dmd_arena_copy(arena, text->spans, text->span_count, sizeof *spans);
    for (size_t i = 0; spans && i < text->span_count; i++) {
        dmd_scene_settle_font(self->builder->scene, self->step, &spans[i].font);
    }
    text->spans = spans ? spans : text->spans;
    return spans != NULL;
}

static dmd_text_fit try_step(dmd_size_step step, void *user) {
    group *self = user;
    dmd_arena *scratch = dmd_arena_new();
    dmd_text_fit result = DMD_FITS;
    self->step = step;
    for (size_t i = 0; result == DMD_FITS && i < self->count; i++) {
        dmd_page copy = *self->texts[i];
        result = settle(self, scratch, &copy) ? copy.content->try_fit(self->builder, &copy)
                                              : DMD_LAYOUT_FAILED;
    }
    dmd_arena_free(scratch);
    return result;
}

/* Where no size suits them all, each is left to find its own or to report its fault. */
static void size_group(group *self) {
    dmd_size_request request = {.size = DMD_SIZE_FILL,
                                .built_in = !self->texts[0]->look.font.named,
                                .height = INT32_MAX,
                                .trial = try_step,
                                .user = self};
    for (size_t i = 0; i < self->count; i++) {
        dmd_box room = dmd_page_room(self->texts[i]);
        request.height =
            dmd_min(request.height, room.width > 0 ? room.height / self->texts[i]->look.scale : 0);
    }
    bool found = request.height > 0 && dmd_size_search(&request) == DMD_FITS;
    for (size_t i = 0; found && i < self->count; i++) {
        settle(self, self->builder->context->arena, self->texts[i]);
    }
}

/* The pages of a zone never show together, so each of those is looked at by itself. */
static void gather(dmd_scene_builder *builder, dmd_page *page, text_list *texts) {
    if (fills_plainly(page) && texts->count < MAX_TEXTS) {
        texts->items[texts->count++] = page;
    } else if (page->content->in_series) {
        dmd_share_sizes(builder, &page->children, page->child_count);
    } else if (count_texts(page->children, page->child_count) > 0) {
        dmd_page *zones = dmd_arena_copy(builder->context->arena, page->children, page->child_count,
                                         sizeof *zones);
        page->children = zones ? zones : page->children;
        for (size_t i = 0; zones && i < page->child_count; i++) {
            gather(builder, &zones[i], texts);
        }
    }
}

static void share_on_page(dmd_scene_builder *builder, dmd_page *page) {
    text_list texts = {0};
    gather(builder, page, &texts);
    for (size_t first = 0, end = 1; first < texts.count; first = end++) {
        for (size_t i = end; i < texts.count; i++) {
            dmd_page *text = texts.items[i];
            if (are_alike(texts.items[first], text)) {
                texts.items[i] = texts.items[end];
                texts.items[end++] = text;
            }
        }
        if (end - first > 1) {
            size_group(&(group){builder, texts.items + first, .count = end - first});
        }
    }
}

void dmd_share_sizes(dmd_scene_builder *builder, const dmd_page **pages, size_t count) {
    dmd_page *copy = NULL;
    for (size_t i = 0; i < count; i++) {
        if (count_texts(&(*pages)[i], 1) < 2) {
            continue;
        }
        copy = copy ? copy : dmd_arena_copy(builder->context->arena, *pages, count, sizeof *copy);
        if (copy) {
            *pages = copy;
            share_on_page(builder, &copy[i]);
        }
    }
}
