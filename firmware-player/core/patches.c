/* Applies the chosen patches to a frame, from the pack or from the board's cache. */
#include "internal.h"

static bool apply_runs(dmd_player *player, uint8_t *frame) {
    size_t room = player->panel.frame_bytes;
    while (dmd_stream_more(player)) {
        size_t skip = dmd_stream_u16(player);
        uint8_t pairs = dmd_stream_byte(player);
        if (skip > room || pairs > room - skip) {
            return false;
        }
        room -= skip + pairs;
        if (!frame) {
            dmd_stream_take(player, NULL, 2 * (size_t)pairs);
            continue;
        }
        for (frame += skip; pairs > 0; pairs--, frame++) {
            uint8_t mask = dmd_stream_byte(player);
            *frame = (uint8_t)((*frame & ~mask) | (dmd_stream_byte(player) & mask));
        }
    }
    return !player->stream.failed;
}

static bool apply_from_pack(dmd_player *player, uint8_t *frame) {
    return apply_runs(player, frame) && dmd_stream_check_trailing_crc(player);
}

#if DMD_SMALL

bool dmd_patches_apply(dmd_player *player, uint8_t *frame) {
    for (uint8_t i = 0; i < player->fields.patch_count; i++) {
        dmd_block_begin(player, player->fields.patches[i]);
        if (!apply_from_pack(player, frame)) {
            return false;
        }
    }
    return true;
}

#else

/* The cache holds the last frame's patches in order, each after one of these. A patch that differs
 * takes the place of all from there on; the digits that change most often come last. */
typedef struct {
    uint32_t offset;
    uint32_t bytes;
} cache_tag;

static bool is_cached(const dmd_panel_state *panel, size_t at, cache_tag *tag) {
    uint32_t wanted = tag->offset;
    if (at >= panel->cached_bytes) {
        return false;
    }
    memcpy(tag, panel->memory.cache + at, sizeof *tag);
    return tag->offset == wanted;
}

static bool apply_patch(dmd_player *player, uint8_t *frame, uint32_t offset, size_t *at) {
    dmd_panel_state *panel = &player->panel;
    uint8_t *cache = panel->memory.cache;
    cache_tag tag = {offset, 0};
    if (!is_cached(panel, *at, &tag)) {
        dmd_block_begin(player, offset);
        tag = (cache_tag){offset, (uint32_t)player->stream.unread};
        if (!cache || player->pack.copy ||
            sizeof tag + tag.bytes > panel->memory.cache_bytes - *at) {
            return apply_from_pack(player, frame);
        }
        panel->cached_bytes = *at;
        memcpy(cache + *at, &tag, sizeof tag);
        dmd_stream_take(player, cache + *at + sizeof tag, tag.bytes);
        if (!dmd_stream_check_trailing_crc(player)) {
            return false;
        }
        panel->cached_bytes += sizeof tag + tag.bytes;
    }
    dmd_stream_from_memory(player, cache + *at + sizeof tag, tag.bytes);
    *at += sizeof tag + tag.bytes;
    return apply_runs(player, frame);
}

bool dmd_patches_apply(dmd_player *player, uint8_t *frame) {
    size_t at = 0;
    for (uint8_t i = 0; i < player->fields.patch_count; i++) {
        if (!apply_patch(player, frame, player->fields.patches[i], &at)) {
            return false;
        }
    }
    return true;
}

#endif
