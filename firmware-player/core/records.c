/* Finds the record for a tick, by reading on or through the index, and loads its frame. */
#include "internal.h"

/* Past this many headers, a search of the index is likely to be quicker. */
enum {
    MAX_HEADERS_WALKED = 8
};

_Static_assert(sizeof(dmd_record_header) == DMD_RECORD_AT_HEADER_CRC, "a record has no padding");

typedef struct {
    uint32_t start_tick;
    uint32_t offset;
} index_entry;

uint32_t dmd_record_ticks_from(const dmd_player *player, uint32_t tick) {
    const dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    uint32_t past = playback->entry.start_tick + tick - playback->record.start_tick;
    if (past >= playback->record.hold_ticks) {
        return 0;
    }
    uint32_t left = playback->record.hold_ticks - past;
    uint32_t program_left = playback->entry.ticks - tick;
    return left < program_left ? left : program_left;
}

static uint32_t next_offset(const dmd_playback_state *playback) {
    return playback->record_data + playback->record.stored_bytes;
}

/* Reads headers from `offset` on, and stops at one that is damaged or already too late. */
static bool walk(dmd_player *player, uint32_t offset, uint32_t pack_tick) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    dmd_record_header *record = &playback->record;
    for (uint8_t step = 0; step < (uint8_t)MAX_HEADERS_WALKED; step++) {
        if (!dmd_read_checked(player, offset, record, sizeof *record) ||
            record->stored_bytes > player->panel.frame_bytes || record->start_tick > pack_tick) {
            break;
        }
        playback->record_data = offset + DMD_RECORD_BYTES;
        if (pack_tick - record->start_tick < record->hold_ticks) {
            return true;
        }
        offset = next_offset(playback);
    }
    return false;
}

/* Gives the offset of the last entry that starts by `pack_tick`, and the tick of the one after. */
static index_entry search_index(dmd_player *player, uint32_t pack_tick) {
    index_entry found = {UINT32_MAX, 0};
    uint32_t low = 0;
    uint32_t high = player->pack.index_entries;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        index_entry entry;
        dmd_stream_begin(player, player->pack.index + middle * DMD_INDEX_BYTES, sizeof entry);
        if (!dmd_stream_next(player, &entry, sizeof entry)) {
            break;
        }
        if (entry.start_tick <= pack_tick) {
            found.offset = entry.offset;
            low = middle + 1;
        } else {
            found.start_tick = entry.start_tick;
            high = middle;
        }
    }
    return found;
}

/* Whether `tick` is in the record in hand, or straight after it in the same run. */
static bool goes_on(const dmd_playback_state *playback, uint32_t tick) {
    const dmd_record_header *record = &playback->record;
    uint32_t past = playback->entry.start_tick + tick - record->start_tick;
    return playback->record_data != 0 &&
           past < record->hold_ticks + !(record->flags & DMD_RECORD_ENDS_RUN);
}

DMD_NOINLINE void dmd_record_find(dmd_player *player, uint32_t tick) {
    dmd_playback_state *playback = DMD_INDIRECT(&player->playback);
    dmd_record_header *record = &playback->record;
    if (!goes_on(playback, tick)) {
        dmd_playlist_locate(player, tick);
    }
    uint32_t pack_tick = playback->entry.start_tick + tick;
    uint32_t offset = playback->entry.offset;
    if (playback->record_data != 0 && record->start_tick <= pack_tick) {
        if (pack_tick - record->start_tick < record->hold_ticks) {
            return;
        }
        uint32_t next = next_offset(playback);
        offset = next > offset ? next : offset;
    }
    if (walk(player, offset, pack_tick)) {
        return;
    }
    index_entry found = search_index(player, pack_tick);
    if (walk(player, found.offset, pack_tick)) {
        return;
    }
    /* A gap stands in for the damaged record, until the next one starts. It lasts a second at
     * most, because the index is not checked. */
    uint32_t gap_ticks = found.start_tick - pack_tick;
    memset(record, 0, sizeof *record);
    record->start_tick = pack_tick;
    record->hold_ticks =
        gap_ticks > 0 && gap_ticks < player->pack.fps ? gap_ticks : player->pack.fps;
    playback->record_data = 0;
}

bool dmd_record_load(dmd_player *player, uint8_t *frame) {
    const dmd_record_header *record = DMD_INDIRECT(&player->playback.record);
    size_t frame_bytes = player->panel.frame_bytes;
    size_t stored_bytes = (size_t)record->stored_bytes;
    if (player->playback.record_data == 0) {
        return false;
    }
    dmd_stream_begin(player, player->playback.record_data, stored_bytes);
    if (record->encoding == DMD_ENCODING_RAW && stored_bytes == frame_bytes) {
        dmd_stream_take(player, frame, frame_bytes);
    } else if (record->encoding != DMD_ENCODING_LZ4 || !dmd_expand(player, frame, frame_bytes)) {
        return false;
    }
    return dmd_stream_check_crc(player, record->data_crc);
}
