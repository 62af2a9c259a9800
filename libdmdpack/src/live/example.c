/* From parts to text, and from the clusters of that text back to parts. */
#include "live/arrange.h"

#include "base/numbers.h"
#include "base/utf8.h"

#include <string.h>

static bool is_there(const dmd_example *example, const dmd_part *part) {
    return example->values[part->source] >= part->low &&
           example->values[part->source] <= part->high;
}

const char *dmd_example_text(const dmd_example *example, uint8_t only, dmd_arena *arena) {
    dmd_buffer text = {0};
    for (size_t i = 0; i < example->part_count; i++) {
        const dmd_part *part = &example->parts[i];
        if (only != DMD_SOURCE_ZERO && (part->source != only || part->text[0] == '\n')) {
            continue;
        }
        if (is_there(example, part)) {
            bool digit = part->kind == DMD_PART_DIGIT;
            dmd_buffer_append(&text, digit ? &example->digit : part->text,
                              digit ? 1 : strlen(part->text));
        }
    }
    return dmd_buffer_give(&text, arena);
}

/* Runs through a block's clusters and the characters of its text together. */
typedef struct {
    const dmd_text_cluster *cluster, *end;
    uint32_t character;
} cursor;

/* The cluster that starts at the next character, if that has ink. */
static const dmd_text_cluster *next_inked(cursor *at) {
    while (at->cluster < at->end && at->cluster->character < at->character) {
        at->cluster++;
    }
    uint32_t character = at->character++;
    return at->cluster < at->end && at->cluster->character == character &&
                   at->cluster->box.width > 0
               ? at->cluster
               : NULL;
}

static void end_line(const dmd_placed_texts *lines, const char *end, dmd_arena *arena) {
    if (!lines->items || dmd_arena_exhausted(arena)) {
        return;
    }
    dmd_placed_text *line = &lines->items[lines->count - 1];
    while (end[-1] == ' ' || end[-1] == '\n') {
        end--;
    }
    line->text = dmd_arena_text(arena, line->text, (size_t)(end - line->text));
}

static void find_lines(cursor *at, const char *text, dmd_arena *arena, dmd_placed_texts *lines) {
    const char *end = text + strlen(text);
    for (bool in_line = false; text < end;) {
        const dmd_text_cluster *cluster = next_inked(at);
        /* In vertical text, the next column may start on the same baseline. */
        in_line = in_line && *text != '\n';
        dmd_placed_text *last =
            in_line && lines->count > 0 ? &lines->items[lines->count - 1] : NULL;
        in_line = in_line || cluster;
        if (cluster && last && last->baseline == cluster->baseline) {
            /* Text that reads from the right is set from its last letter. */
            last->pen_x = dmd_min(last->pen_x, cluster->pen_x);
        } else if (cluster) {
            end_line(lines, text, arena);
            DMD_ARRAY_ADD_IN(lines, arena,
                             (dmd_placed_text){text, cluster->pen_x, cluster->baseline, 0});
        }
        dmd_utf8_next(&text, end);
    }
    end_line(lines, end, arena);
}

dmd_placed_texts *dmd_example_place(const dmd_example *example, const dmd_text_block *block,
                                    dmd_arena *arena) {
    dmd_placed_texts *placed = dmd_arena_alloc(arena, example->part_count, sizeof *placed);
    cursor at = {block->clusters, block->clusters + block->cluster_count, 0};
    for (size_t i = 0; placed && i < example->part_count; i++) {
        const dmd_part *part = &example->parts[i];
        if (is_there(example, part)) {
            find_lines(&at, part->kind == DMD_PART_DIGIT ? "0" : part->text, arena, &placed[i]);
        }
    }
    return dmd_arena_exhausted(arena) ? NULL : placed;
}
