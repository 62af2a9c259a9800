/* Nodes are numbered in the order of the script, so those inside a page follow its own. */
#include "live/variants.h"

#include "base/numbers.h"

#include <libdeflate.h>
#include <string.h>

/* Each is laid out and stored as a page of its own. */
#define MAX_ZONED_VARIANTS 10000U
/* Each is tried on every day that differs from the others. */
#define MAX_PAGE_CONDITIONS 20000U
#define NO_PARENT UINT32_MAX

typedef DMD_ARRAY(dmd_page) page_array;

/* A page or zone that has a `when`, or a page of a program that has one inside it. */
typedef struct dmd_condition_node {
    const dmd_page *page;
    size_t page_count;   /* that it stands for, one after another */
    uint32_t end;        /* the first node that is not inside it */
    uint32_t digest;     /* of its conditions */
    uint32_t parent;     /* the nearest node round it, or NO_PARENT */
    uint32_t held_in;    /* the last round in which it held, with all that is round it; or 0 */
    uint32_t variant;    /* its only one, if it is a page of a program with no node inside it */
    page_array variants; /* of any other page of a program */
} node;

static bool has_when_inside(const dmd_page *page) {
    for (size_t i = 0; i < page->child_count; i++) {
        if (page->children[i].when.condition_count > 0 || has_when_inside(&page->children[i])) {
            return true;
        }
    }
    return false;
}

static void add_nodes(dmd_variants *self, const dmd_page *page, uint32_t parent) {
    dmd_arena *arena = self->almanac->context->arena;
    const dmd_when *when = &page->when;
    uint32_t number = (uint32_t)self->nodes.count;
    bool is_node = parent == NO_PARENT || when->condition_count > 0;
    if (is_node) {
        size_t first = self->periods.count;
        const dmd_period start = {.rule.kind = DMD_RULE_PLAYLIST, .owner = number};
        for (size_t i = 0; i < when->condition_count; i++) {
            dmd_periods_add(self->almanac, &self->periods, start, &when->conditions[i]);
        }
        if (when->condition_count == 0) {
            dmd_periods_add_always(self->almanac, &self->periods, start);
        }
        uint32_t digest = 0;
        for (size_t i = first; i < self->periods.count; i++) {
            digest = libdeflate_crc32(digest, &self->periods.items[i].rule, sizeof(dmd_rule));
        }
        DMD_ARRAY_ADD_IN(&self->nodes, arena,
                         (node){.page = page, .page_count = 1, .digest = digest, .parent = parent});
    }
    for (size_t i = 0; i < page->child_count; i++) {
        add_nodes(self, &page->children[i], is_node ? number : parent);
    }
    if (is_node && number < self->nodes.count) {
        self->nodes.items[number].end = (uint32_t)self->nodes.count;
    }
}

/* Takes the last node back if its page follows that of the one before, with the same periods. */
static bool join_last_node(dmd_variants *self, size_t first_period) {
    size_t count = self->periods.count - first_period;
    if (self->nodes.count < 2 || count == 0 || count > first_period) {
        return false;
    }
    const node *last = &self->nodes.items[self->nodes.count - 1];
    node *before = &self->nodes.items[self->nodes.count - 2];
    const dmd_period *periods = &self->periods.items[first_period];
    bool same = before->variant != 0 && before->page + before->page_count == last->page &&
                before->digest == last->digest;
    for (size_t i = 0; same && i < count; i++) {
        same = memcmp(&periods[i].rule, &(periods - count)[i].rule, sizeof(dmd_rule)) == 0;
    }
    if (same) {
        before->page_count++;
        self->nodes.count--;
        self->periods.count = first_period;
    }
    return same;
}

void dmd_variants_start(dmd_almanac *almanac, dmd_variants *out) {
    const dmd_sign *sign = almanac->sign;
    *out = (dmd_variants){.almanac = almanac, .known.arena = almanac->context->arena};
    for (size_t i = 0; i < sign->program_count; i++) {
        for (size_t k = 0; k < sign->programs[i].page_count; k++) {
            const dmd_page *page = &sign->programs[i].pages[k];
            size_t first_period = out->periods.count;
            bool zoned = has_when_inside(page);
            if (!zoned && page->when.condition_count == 0) {
                continue;
            }
            add_nodes(out, page, NO_PARENT);
            if (dmd_arena_exhausted(almanac->context->arena)) {
                return;
            }
            if (out->periods.count > MAX_PAGE_CONDITIONS) {
                dmd_error(almanac->context->diag, page->place,
                          "with this page the sign passes the limit of %u conditions on pages",
                          MAX_PAGE_CONDITIONS);
                dmd_hint(almanac->context->diag, "leave out the rows whose dates have passed");
                return;
            }
            if (!zoned && (k == 0 || !join_last_node(out, first_period))) {
                out->nodes.items[out->nodes.count - 1].variant = ++out->count;
            }
        }
    }
}

/* A walk through a page, and through the nodes in it that hold. */
typedef struct {
    dmd_variants *all;
    const uint32_t *holding, *end;
    uint32_t next_node;
    uint32_t digest;
    bool has_content;
} pruning;

static bool take_node(pruning *walk) {
    const node *own = &walk->all->nodes.items[walk->next_node];
    bool holds = walk->holding < walk->end && *walk->holding == walk->next_node;
    walk->next_node = holds ? walk->next_node + 1 : own->end;
    if (holds) {
        walk->holding++;
        walk->digest = dmd_hash32(walk->digest ^ own->digest);
    }
    return holds;
}

static dmd_page emptied(dmd_page page) {
    page.content = &dmd_no_content;
    page.child_count = 0;
    page.background.given = page.invert = false;
    page.border.style = DMD_BORDER_NONE;
    return page;
}

/* Takes out of a copy of a page the zones and pages that do not hold. False if that leaves nothing
 * of it to draw. Content that lays its own zones out, as a table does, keeps an empty one in the
 * place of each. */
static bool prune(pruning *walk, dmd_page *page, bool keeps_places) {
    if (page->child_count == 0) {
        walk->has_content |= page->content != &dmd_no_content || dmd_page_has_background(page);
        return true;
    }
    page_array kept = {0};
    uint32_t first_node = walk->next_node;
    keeps_places = page->content->expand || (keeps_places && !page->content->in_series);
    for (const dmd_page *child = page->children; child < page->children + page->child_count;
         child++) {
        if (child->when.condition_count == 0 || take_node(walk)) {
            dmd_page copy = *child;
            if (prune(walk, &copy, keeps_places)) {
                DMD_ARRAY_ADD(&kept, copy);
                continue;
            }
        }
        if (keeps_places) {
            DMD_ARRAY_ADD(&kept, emptied(*child));
        }
    }
    if (walk->next_node == first_node) {
        DMD_ARRAY_FREE(&kept);
        return true;
    }
    dmd_arena *arena = walk->all->almanac->context->arena;
    DMD_ARRAY_KEEP(&kept, arena);
    page->children = kept.items;
    page->child_count = kept.count;
    page->content = kept.count > 0 ? page->content : &dmd_no_content;
    return kept.count > 0 || dmd_page_has_background(page) || page->border.style != DMD_BORDER_NONE;
}

/* The number of the variant, 0 if the page has nothing to show, or NULL after an error. */
static uint32_t *make_variant(dmd_variants *self, const uint32_t *holding, size_t count) {
    dmd_context *context = self->almanac->context;
    node *top = &self->nodes.items[*holding];
    pruning walk = {.all = self, .holding = holding, .end = holding + count, .next_node = *holding};
    dmd_page page = *top->page;
    take_node(&walk);
    prune(&walk, &page, false);
    if (walk.has_content && ++self->zoned_count > MAX_ZONED_VARIANTS) {
        dmd_error(context->diag, page.place,
                  "the conditions in this page's zones take the sign past the limit of %u "
                  "combinations, each of which is stored as a page",
                  MAX_ZONED_VARIANTS);
        dmd_hint(context->diag, "give 'when' to whole pages, or to fewer zones of one page");
        return NULL;
    }
    if (walk.has_content) {
        page.variant = ++self->count;
        page.when_digest = walk.digest;
        DMD_ARRAY_ADD_IN(&top->variants, context->arena, page);
    }
    return dmd_arena_copy(context->arena, &page.variant, 1, sizeof page.variant);
}

/* Drops the nodes that are inside one that does not hold. */
static void keep_effective(const dmd_variants *self, dmd_numbers *holding) {
    size_t count = 0;
    for (size_t i = 0; i < holding->count; i++) {
        node *own = &self->nodes.items[holding->items[i]];
        if (own->parent == NO_PARENT || self->nodes.items[own->parent].held_in == self->round) {
            own->held_in = self->round;
            holding->items[count++] = holding->items[i];
        }
    }
    holding->count = count;
}

bool dmd_variants_choose(dmd_variants *variants, dmd_numbers *holding, dmd_numbers *out) {
    variants->round++;
    keep_effective(variants, holding);
    for (size_t at = 0; at < holding->count;) {
        const uint32_t *first = &holding->items[at++];
        const node *top = &variants->nodes.items[*first];
        uint32_t variant = top->variant;
        if (variant == 0) {
            size_t count = 1;
            for (; at < holding->count && holding->items[at] < top->end; at++) {
                count++;
            }
            void **known = dmd_hash_table_at(&variants->known, first, count * sizeof *first);
            if (known && !*known) {
                *known = make_variant(variants, first, count);
            }
            if (!known || !*known) {
                return false;
            }
            variant = *(const uint32_t *)*known;
        }
        if (variant != 0) {
            DMD_ARRAY_ADD_IN(out, variants->almanac->context->arena, variant);
        }
    }
    return true;
}

static void warn_of_unseen(const dmd_variants *self) {
    dmd_diag *diag = self->almanac->context->diag;
    for (uint32_t i = 0; i < self->nodes.count;) {
        const node *own = &self->nodes.items[i];
        if (own->held_in == 0) {
            dmd_warning(diag, own->page->when.place,
                        "this can never show: its 'when' %s in the years 2000 to 2099",
                        own->parent == NO_PARENT ? "never holds"
                                                 : "never holds while its page shows");
            dmd_hint(diag, "change 'days', 'time' or 'dates'");
        }
        i = own->held_in != 0 ? i + 1 : own->end;
    }
}

/* `*next` is the first node of the program, and becomes the first after it. */
static void rewrite_program(dmd_variants *self, dmd_program *program, uint32_t *next) {
    page_array pages = {0};
    for (size_t i = 0; i < program->page_count;) {
        const node *top = *next < self->nodes.count ? &self->nodes.items[*next] : NULL;
        if (!top || top->page != &program->pages[i]) {
            DMD_ARRAY_ADD(&pages, program->pages[i]);
            i++;
            continue;
        }
        for (size_t k = 0; k < top->variants.count; k++) {
            DMD_ARRAY_ADD(&pages, top->variants.items[k]);
        }
        /* One that never shows is stored too, so that a program always has a page. */
        for (size_t k = 0; top->variants.count == 0 && k < top->page_count; k++) {
            dmd_page page = top->page[k];
            page.variant = top->variant != 0 ? top->variant : ++self->count;
            page.when_digest = top->digest;
            DMD_ARRAY_ADD(&pages, page);
        }
        i += top->page_count;
        *next = top->end;
    }
    DMD_ARRAY_KEEP(&pages, self->almanac->context->arena);
    program->pages = pages.items;
    program->page_count = pages.count;
}

const dmd_sign *dmd_variants_finish(dmd_variants *variants) {
    dmd_arena *arena = variants->almanac->context->arena;
    const dmd_sign *sign = variants->almanac->sign;
    dmd_sign *copy = dmd_arena_copy(arena, sign, 1, sizeof *sign);
    dmd_program *programs =
        dmd_arena_copy(arena, sign->programs, sign->program_count, sizeof *programs);
    if (!copy || !programs) {
        return NULL;
    }
    warn_of_unseen(variants);
    uint32_t next = 0;
    for (size_t i = 0; i < sign->program_count; i++) {
        rewrite_program(variants, &programs[i], &next);
    }
    copy->programs = programs;
    return dmd_arena_exhausted(arena) ? NULL : copy;
}
