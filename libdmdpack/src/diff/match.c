/* Matches pages in passes, from the surest evidence to the weakest. Each pass that keeps order
 * works in the gaps between the matches that earlier ones made. */
#include "diff/outline.h"

#include "base/array.h"
#include "base/numbers.h"

#include <stdlib.h>

/* These keep the time near linear. The nth copy of a page is tried against NEARBY copies either
 * side of the other sign's nth, and edited pages are weighed a WINDOW at a time. */
#define NEARBY 16U
#define WINDOW 64U
#define NONE SIZE_MAX

/* Pages that have no partner yet, in order. */
typedef struct {
    dmd_page_outline **pages;
    size_t count;
} page_list;

typedef struct {
    uint64_t key;
    size_t place; /* in the new list */
    size_t asked; /* in the first entry with a key: how many old pages have had that key so far */
} index_entry;

/* One match in a chain of them that keeps its order. */
typedef struct {
    size_t before, after, previous;
} chain_link;

typedef struct {
    page_list before, after;
    bool exact; /* compare `whole`, or else `likeness` */
    index_entry *index;
    size_t *tails; /* for each length of chain: the last link of the one that ends earliest */
    DMD_ARRAY(chain_link) links;
} matcher;

static uint64_t key_of(const matcher *self, const dmd_page_outline *page) {
    return self->exact ? page->whole : page->likeness;
}

static void pair(const matcher *self, size_t before, size_t after, bool moved) {
    dmd_page_outline *old = self->before.pages[before];
    old->partner = self->after.pages[after];
    old->partner->partner = old;
    old->partner->moved = moved;
    old->moved = moved;
}

static int by_key(const void *a, const void *b) {
    const index_entry *left = a;
    const index_entry *right = b;
    if (left->key != right->key) {
        return left->key < right->key ? -1 : 1;
    }
    return left->place < right->place ? -1 : left->place > right->place;
}

static void make_index(const matcher *self, size_t from, size_t to) {
    for (size_t i = from; i < to; i++) {
        self->index[i - from] = (index_entry){key_of(self, self->after.pages[i]), i, 0};
    }
    qsort(self->index, to - from, sizeof *self->index, by_key);
}

/* The first of `count` entries whose key is above `key`, or with `or_equal` not below it. */
static size_t bound(const matcher *self, size_t count, uint64_t key, bool or_equal) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (self->index[middle].key > key || (or_equal && self->index[middle].key == key)) {
            count = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

static void pair_moved(matcher *self) {
    make_index(self, 0, self->after.count);
    for (size_t i = 0; i < self->before.count; i++) {
        uint64_t key = key_of(self, self->before.pages[i]);
        size_t first = bound(self, self->after.count, key, true);
        size_t end = bound(self, self->after.count, key, false);
        if (first < end && first + self->index[first].asked < end) {
            pair(self, i, self->index[first + self->index[first].asked++].place, true);
        }
    }
}

/* Adds a match to the longest chain that it can follow, and returns the longest length of any. */
static size_t extend(matcher *self, size_t length, size_t before, size_t after) {
    const chain_link *links = self->links.items;
    size_t low = 0;
    for (size_t high = length; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (links[self->tails[middle]].after < after) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low < length && links[self->tails[low]].after == after) {
        return length;
    }
    const chain_link link = {before, after, low > 0 ? self->tails[low - 1] : NONE};
    DMD_ARRAY_ADD(&self->links, link);
    if (self->links.failed) {
        return length;
    }
    self->tails[low] = self->links.count - 1;
    return low == length ? length + 1 : length;
}

/* The longest common subsequence, by Hunt and Szymanski's method. */
static void pair_longest_chain(matcher *self, size_t from, size_t before_end, size_t after_end) {
    size_t length = 0;
    self->links.count = 0;
    make_index(self, from, after_end);
    for (size_t i = from; i < before_end; i++) {
        uint64_t key = key_of(self, self->before.pages[i]);
        size_t first = bound(self, after_end - from, key, true);
        size_t end = bound(self, after_end - from, key, false);
        size_t nth = first < end ? first + self->index[first].asked++ : end;
        size_t high = nth + NEARBY < end ? nth + NEARBY : end;
        size_t low = high - first > 2 * NEARBY ? high - 2 * NEARBY : first;
        for (; high > low; high--) {
            length = extend(self, length, i, self->index[high - 1].place);
        }
    }
    const chain_link *links = self->links.items;
    for (size_t at = length > 0 ? self->tails[length - 1] : NONE; at != NONE;
         at = links[at].previous) {
        pair(self, links[at].before, links[at].after, false);
    }
}

static bool pair_if_equal(const matcher *self, size_t before, size_t after) {
    bool equal = key_of(self, self->before.pages[before]) == key_of(self, self->after.pages[after]);
    if (equal) {
        pair(self, before, after, false);
    }
    return equal;
}

static void pair_in_order(matcher *self) {
    size_t from = 0;
    size_t before = self->before.count;
    size_t after = self->after.count;
    while (from < before && from < after && pair_if_equal(self, from, from)) {
        from++;
    }
    while (from < before && from < after && pair_if_equal(self, before - 1, after - 1)) {
        before--;
        after--;
    }
    pair_longest_chain(self, from, before, after);
}

/* Above 0. Two pages of one kind score over half of the most, so two such pairs beat any one. */
static int32_t similarity(const matcher *self, size_t before, size_t after) {
    const dmd_page_outline *a = self->before.pages[before];
    const dmd_page_outline *b = self->after.pages[after];
    int32_t score = 1 + (a->ticks == b->ticks) + (a->rests == b->rests);
    score += (a->fields != 0) == (b->fields != 0) ? (int32_t)DMD_SKETCH_BANDS + 2 : 0;
    for (size_t band = 0; band < DMD_SKETCH_BANDS; band++) {
        score += a->sketch[band] == b->sketch[band];
    }
    return score;
}

/* Pairs the next pages of each list so that they are most alike in all, and moves past the last. */
static void pair_window(const matcher *self, size_t *before, size_t *after) {
    const size_t first_old = *before;
    const size_t first_new = *after;
    size_t rows = dmd_min_size(self->before.count - first_old, WINDOW);
    size_t columns = dmd_min_size(self->after.count - first_new, WINDOW);
    int32_t best[WINDOW + 1][WINDOW + 1] = {{0}}; /* the most that the pages from here on score */
    for (size_t i = rows; i-- > 0;) {
        for (size_t j = columns; j-- > 0;) {
            best[i][j] =
                dmd_max(best[i + 1][j + 1] + similarity(self, first_old + i, first_new + j),
                        dmd_max(best[i + 1][j], best[i][j + 1]));
        }
    }
    for (size_t i = 0, j = 0; i < rows && j < columns;) {
        if (best[i][j] == best[i + 1][j + 1] + similarity(self, first_old + i, first_new + j)) {
            pair(self, first_old + i++, first_new + j++, false);
            *before = first_old + i;
            *after = first_new + j;
        } else if (best[i][j] == best[i + 1][j]) {
            i++;
        } else {
            j++;
        }
    }
}

/* What is left in a gap was edited, as far as both sides have pages. */
static void pair_edited(matcher *self) {
    for (size_t before = 0, after = 0; before < self->before.count && after < self->after.count;) {
        pair_window(self, &before, &after);
    }
}

/* Lists the unmatched pages from `at` on, up to the end or, with `one_gap`, to a match that kept
 * its order. Returns where it stopped. */
static size_t gather(dmd_page_span span, size_t at, bool one_gap, page_list *list) {
    list->count = 0;
    for (; at < span.count; at++) {
        if (!span.pages[at].partner) {
            list->pages[list->count++] = &span.pages[at];
        } else if (one_gap && !span.pages[at].moved) {
            break;
        }
    }
    return at;
}

static void run_pass(matcher *self, void (*pass)(matcher *), dmd_span_pair spans, bool in_gaps) {
    for (size_t before = 0, after = 0; before < spans.before.count; before++, after++) {
        before = gather(spans.before, before, in_gaps, &self->before);
        after = gather(spans.after, after, in_gaps, &self->after);
        if (self->before.count > 0 && self->after.count > 0) {
            pass(self);
        }
    }
}

static bool kept_order(dmd_page_span span, size_t at) {
    return at < span.count && span.pages[at].partner && !span.pages[at].moved;
}

/* A page that jumps over several edited ones is the only match among them, and would make them all
 * look removed on one side of it and added on the other. So a stretch of matches counts as moved
 * when that lets more pages pair up than it has itself. */
static void find_jumpers(matcher *self, dmd_span_pair spans) {
    size_t before = gather(spans.before, 0, true, &self->before);
    size_t after = gather(spans.after, 0, true, &self->after);
    size_t old_gap = self->before.count;
    size_t new_gap = self->after.count;
    while (before < spans.before.count) {
        dmd_page_outline *stretch = &spans.before.pages[before];
        size_t length = 1;
        while (kept_order(spans.before, before + length) &&
               kept_order(spans.after, after + length)) {
            length++;
        }
        before = gather(spans.before, before + length, true, &self->before);
        after = gather(spans.after, after + length, true, &self->after);
        size_t apart =
            dmd_min_size(old_gap, new_gap) + dmd_min_size(self->before.count, self->after.count);
        bool jumped = dmd_min_size(old_gap + self->before.count, new_gap + self->after.count) >
                      apart + length;
        for (size_t i = 0; jumped && i < length; i++) {
            stretch[i].jumped = true;
        }
        old_gap = self->before.count + (jumped ? old_gap : 0);
        new_gap = self->after.count + (jumped ? new_gap : 0);
    }
}

/* Marks the jumpers as moved. What else seemed to move may only have been passed by one of them, so
 * it is matched afresh. */
static void move_jumpers(dmd_page_span before) {
    for (dmd_page_outline *page = before.pages; page < before.pages + before.count; page++) {
        dmd_page_outline *partner = page->partner;
        if (partner && page->moved) {
            page->partner = NULL;
            partner->partner = NULL;
        }
        if (partner) {
            page->moved = page->jumped;
            partner->moved = page->jumped;
        }
    }
}

static void pair_equal_pages(matcher *self, dmd_span_pair whole, const dmd_span_pair *programs,
                             size_t program_count) {
    static const struct {
        void (*run)(matcher *);
        bool exact, in_gaps;
    } passes[] = {
        {pair_in_order, true, true}, {pair_in_order, true, true}, /* for the copies that were not
                                                                     NEARBY the first time */
        {pair_moved, true, false},   {pair_in_order, false, true}, {pair_moved, false, false},
    };
    for (size_t i = 0; i < DMD_COUNT(passes); i++) {
        self->exact = passes[i].exact;
        for (size_t j = 0; j < (passes[i].in_gaps ? program_count : 1); j++) {
            run_pass(self, passes[i].run, passes[i].in_gaps ? programs[j] : whole,
                     passes[i].in_gaps);
        }
    }
}

bool dmd_match_pages(dmd_span_pair whole, const dmd_span_pair *programs, size_t program_count) {
    dmd_arena *arena = dmd_arena_new();
    matcher self = {
        .before.pages = dmd_arena_alloc(arena, whole.before.count, sizeof(dmd_page_outline *)),
        .after.pages = dmd_arena_alloc(arena, whole.after.count, sizeof(dmd_page_outline *)),
        .index = dmd_arena_alloc(arena, whole.after.count, sizeof(index_entry)),
        .tails = dmd_arena_alloc(arena, whole.after.count, sizeof(size_t)),
    };
    bool good = !dmd_arena_exhausted(arena);
    if (good) {
        pair_equal_pages(&self, whole, programs, program_count);
        for (size_t i = 0; i < program_count; i++) {
            find_jumpers(&self, programs[i]);
        }
        move_jumpers(whole.before);
        pair_equal_pages(&self, whole, programs, program_count);
        for (size_t i = 0; i < program_count; i++) {
            run_pass(&self, pair_edited, programs[i], true);
        }
        good = !self.links.failed;
    }
    DMD_ARRAY_FREE(&self.links);
    dmd_arena_free(arena);
    return good;
}
