/* Copies those parts of the tree of pages that have content to expand. */
#include "render/expand.h"

#include "render/shared_size.h"

static bool needs_expanding(const dmd_page *pages, size_t count) {
    bool found = false;
    for (size_t i = 0; !found && i < count; i++) {
        found =
            pages[i].content->expand || needs_expanding(pages[i].children, pages[i].child_count);
    }
    return found;
}

static void expand_list(dmd_scene_builder *builder, const dmd_page **pages, size_t *count,
                        bool are_zones);

static void add_page(dmd_scene_builder *builder, dmd_page page, bool is_zone, dmd_pages *out) {
    if (page.content->expand) {
        dmd_box room = dmd_page_room(&page);
        dmd_pages made = {0};
        if (!page.broken && room.width > 0 && room.height > 0 &&
            page.content->expand(builder, &page, is_zone, &made)) {
            DMD_ARRAY_RESERVE_IN(out, builder->context->arena, made.count);
            for (size_t i = 0; i < made.count; i++) {
                add_page(builder, made.items[i], is_zone, out);
            }
            return;
        }
        page.broken = true;
        page.child_count = 0;
    }
    expand_list(builder, &page.children, &page.child_count, !page.content->in_series);
    DMD_ARRAY_ADD_IN(out, builder->context->arena, page);
}

static void expand_list(dmd_scene_builder *builder, const dmd_page **pages, size_t *count,
                        bool are_zones) {
    if (!needs_expanding(*pages, *count)) {
        return;
    }
    dmd_pages list = {0};
    DMD_ARRAY_RESERVE_IN(&list, builder->context->arena, *count);
    for (size_t i = 0; i < *count; i++) {
        add_page(builder, (*pages)[i], are_zones, &list);
    }
    *pages = list.items;
    *count = list.count;
}

const dmd_sign *dmd_sign_expand(dmd_scene_builder *builder, const dmd_sign *sign) {
    dmd_arena *arena = builder->context->arena;
    dmd_sign *copy = dmd_arena_copy(arena, sign, 1, sizeof *sign);
    dmd_program *programs =
        dmd_arena_copy(arena, sign->programs, sign->program_count, sizeof *programs);
    if (!copy || !programs) {
        return NULL;
    }
    for (size_t i = 0; i < sign->program_count; i++) {
        expand_list(builder, &programs[i].pages, &programs[i].page_count, false);
        dmd_share_sizes(builder, &programs[i].pages, programs[i].page_count);
    }
    copy->programs = programs;
    return copy;
}
