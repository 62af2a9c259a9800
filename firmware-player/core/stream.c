/* Reads runs of bytes from the pack, inside its bounds, and takes their CRC on the way. */
#include "crc32.h"
#include "internal.h"

static void fail(dmd_stream *stream) {
    stream->failed = true;
    stream->buffered = 0;
    stream->unread = 0;
}

static bool read_with_crc(dmd_player *player, uint8_t *to, size_t count) {
    const dmd_board *board = dmd_board_of(player);
    uint32_t *crc = &player->stream.crc;
#if !DMD_SMALL
    if (player->pack.copy) {
        memcpy(to, player->pack.copy + player->pack.position, count);
        *crc = dmd_crc32(*crc, to, count);
        return true;
    }
#endif
    player->timers[DMD_TIMER_CARD_IDLE] = DMD_CARD_IDLE_MS;
    if (board->read_with_crc) {
        return board->read_with_crc(player->context, to, count, crc);
    }
    if (!board->read(player->context, to, count)) {
        return false;
    }
    *crc = board->crc32 ? board->crc32(*crc, to, count) : dmd_crc32(*crc, to, count);
    return true;
}

static void fetch(dmd_player *player, uint8_t *to, size_t count) {
    const dmd_board *board = dmd_board_of(player);
    dmd_stream *stream = &player->stream;
    dmd_pack_state *pack = &player->pack;
    if (stream->failed || count > pack->bytes - pack->position) {
        fail(stream);
        return;
    }
    if (board->feed_watchdog) {
        board->feed_watchdog(player->context);
    }
    if (!read_with_crc(player, to, count)) {
        dmd_pack_close(player, DMD_RESTART_CARD_SILENT);
        fail(stream);
        return;
    }
    pack->position += (uint32_t)count;
    stream->unread -= count;
}

static void fill_window(dmd_player *player) {
    dmd_stream *stream = DMD_INDIRECT(&player->stream);
    uint8_t *window = stream->window;
    size_t count = sizeof stream->window;
#if !DMD_SMALL
    if (player->panel.memory.staging && player->panel.memory.staging_bytes > count) {
        window = player->panel.memory.staging;
        count = player->panel.memory.staging_bytes;
    }
#endif
    if (count > stream->unread) {
        count = stream->unread;
    }
    stream->next = window;
    stream->buffered = count;
    if (count == 0) {
        fail(stream);
    } else {
        fetch(player, window, count);
    }
}

void dmd_stream_from_memory(dmd_player *player, const uint8_t *bytes, size_t count) {
    dmd_stream *stream = DMD_INDIRECT(&player->stream);
    stream->next = bytes;
    stream->buffered = count;
    stream->unread = 0;
    stream->crc = 0;
    stream->failed = false;
}

void dmd_stream_begin(dmd_player *player, uint32_t offset, size_t bytes) {
    dmd_pack_state *pack = DMD_INDIRECT(&player->pack);
    dmd_stream_from_memory(player, NULL, 0);
    if (pack->open && offset < pack->bytes) {
        if (offset == pack->position || dmd_board_of(player)->seek(player->context, offset)) {
            pack->position = offset;
            player->stream.unread = bytes;
            return;
        }
        dmd_pack_close(player, DMD_RESTART_CARD_SILENT);
    }
    fail(&player->stream);
}

uint8_t dmd_stream_refill(dmd_player *player) {
    dmd_stream *stream = &player->stream;
    if (stream->buffered == 0) {
        fill_window(player);
        if (stream->failed) {
            return 0;
        }
    }
    stream->buffered--;
    return *stream->next++;
}

void dmd_stream_take(dmd_player *player, void *to, size_t count) {
    dmd_stream *stream = DMD_INDIRECT(&player->stream);
    uint8_t *out = to;
    while (count > 0) {
        if (stream->buffered == 0) {
            /* All that is left goes straight to its place: a raw frame is never copied. */
            if (out && count == stream->unread) {
                fetch(player, out, count);
                return;
            }
            fill_window(player);
            if (stream->failed) {
                return;
            }
        }
        size_t part = count < stream->buffered ? count : stream->buffered;
        if (out) {
            memcpy(out, stream->next, part);
            out += part;
        }
        stream->next += part;
        stream->buffered -= part;
        count -= part;
    }
}

bool dmd_stream_next(dmd_player *player, void *entry, size_t entry_bytes) {
    if (!dmd_stream_more(player)) {
        return false;
    }
    dmd_stream_take(player, entry, entry_bytes);
    return !player->stream.failed;
}

static void skip_the_rest(dmd_player *player) {
    while (player->stream.unread > 0) {
        fill_window(player);
    }
    player->stream.buffered = 0;
}

bool dmd_stream_check_crc(dmd_player *player, uint32_t crc) {
    skip_the_rest(player);
    return !player->stream.failed && player->stream.crc == crc;
}

bool dmd_stream_check_trailing_crc(dmd_player *player) {
    dmd_stream *stream = &player->stream;
    skip_the_rest(player);
    uint32_t crc = stream->crc;
    stream->unread = DMD_CRC_BYTES;
    fetch(player, stream->window, DMD_CRC_BYTES);
    stream->crc = crc;
    return !stream->failed && memcmp(stream->window, &stream->crc, DMD_CRC_BYTES) == 0;
}

bool dmd_read_checked(dmd_player *player, uint32_t offset, void *to, size_t count) {
    dmd_stream_begin(player, offset, count);
    dmd_stream_take(player, to, count);
    return dmd_stream_check_trailing_crc(player);
}

void dmd_block_begin(dmd_player *player, uint32_t offset) {
    /* A damaged size must not hold up the show by having the whole pack read. */
    const uint32_t max_bytes = DMD_SMALL ? UINT16_MAX : DMD_MAX_BLOCK_BYTES;
    uint32_t bytes = 0;
    dmd_stream_begin(player, player->pack.live + offset, sizeof bytes);
    dmd_stream_take(player, &bytes, sizeof bytes);
    player->stream.unread = (size_t)bytes;
    if (player->stream.failed || bytes > max_bytes) {
        fail(&player->stream);
    }
}
