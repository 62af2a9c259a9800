/* From parts to text, and from the clusters of that text back to parts. */
#include "live/sample.h"

#include "base/numbers.h"
#include "base/utf8.h"

#include <string.h>

const char *dmd_sample_text(const dmd_sample *sample, uint8_t only, dmd_arena *arena) {
    dmd_buffer text = {0};
    for (size_t i = 0; i < sample->part_count; i++) {
        const dmd_part *part = &sample->parts[i];
        if (only != DMD_SOURCE_ZERO && (part->source != only || part->text[0] == '\n')) {
            continue;
        }
        if (dmd_sample_has(sample, part)) {
            bool digit = part->kind == DMD_PART_DIGIT;
            dmd_buffer_append(&text, digit ? &sample->digit : part->text,
                              digit ? 1 : strlen(part->text));
        }
    }
    const char *kept =
        text.failed ? NULL : dmd_arena_text(arena, dmd_buffer_text(&text), text.size);
    dmd_buffer_free(&text);
    return kept;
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

static void end_piece(dmd_spot *spot, const char *end, dmd_arena *arena) {
    if (spot->count == 0) {
        return;
    }
    dmd_piece *piece = &spot->pieces[spot->count - 1];
    while (end[-1] == ' ' || end[-1] == '\n') {
        end--;
    }
    const char *copy = dmd_arena_text(arena, piece->text, (size_t)(end - piece->text));
    piece->text = copy ? copy : "";
}

static dmd_spot find_spot(cursor *at, const char *text, dmd_arena *arena) {
    const char *end = text + strlen(text);
    dmd_spot spot = {dmd_arena_alloc(arena, (size_t)(end - text), sizeof(dmd_piece)), 0};
    while (spot.pieces && text < end) {
        const dmd_text_cluster *cluster = next_inked(at);
        dmd_piece *last = spot.count > 0 ? &spot.pieces[spot.count - 1] : NULL;
        if (cluster && last && last->baseline == cluster->baseline) {
            /* Text that reads from the right is set from its last letter. */
            last->pen_x = dmd_min(last->pen_x, cluster->pen_x);
        } else if (cluster) {
            end_piece(&spot, text, arena);
            spot.pieces[spot.count++] = (dmd_piece){text, cluster->pen_x, cluster->baseline, 0};
        }
        dmd_utf8_next(&text, end);
    }
    end_piece(&spot, end, arena);
    return spot;
}

dmd_spot *dmd_sample_spots(const dmd_sample *sample, const dmd_text_block *block,
                           dmd_arena *arena) {
    dmd_spot *spots = dmd_arena_alloc(arena, sample->part_count, sizeof *spots);
    cursor at = {block->clusters, block->clusters + block->cluster_count, 0};
    for (size_t i = 0; spots && i < sample->part_count; i++) {
        const dmd_part *part = &sample->parts[i];
        if (dmd_sample_has(sample, part)) {
            spots[i] = find_spot(&at, part->kind == DMD_PART_DIGIT ? "0" : part->text, arena);
        }
    }
    return dmd_arena_exhausted(arena) ? NULL : spots;
}
