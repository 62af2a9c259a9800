/* Expands an LZ4 block as it is read, and never writes or reads outside the output. */
#include "internal.h"

enum {
    LENGTH_MASK = 0x0F, /* in a token; this value says that more length bytes follow */
    LENGTH_CONTINUES = 0xFF,
    MIN_MATCH = 4,
    /* A short sequence has no length bytes. One that is not the block's last has more after it. */
    SHORT_STORED_BYTES = 1 + (LENGTH_MASK - 1) + 2,
    SHORT_EXPANDED_BYTES = 2 * (LENGTH_MASK - 1) + MIN_MATCH,
};

/* Gives up once past `max`, so that the sum cannot overflow. */
static inline size_t read_length(dmd_player *player, uint8_t nibble, size_t max) {
    size_t length = nibble;
    if (nibble == LENGTH_MASK) {
        uint8_t more = 0;
        do {
            more = dmd_stream_byte(player);
            length += more;
        } while (more == LENGTH_CONTINUES && length <= max);
    }
    return length;
}

/* A match may overlap its own output. Each copy doubles what the next can take at once. */
static inline void copy_match(uint8_t *to, size_t distance, size_t length) {
    const uint8_t *from = to - distance;
    while (length > distance) {
        memcpy(to, from, distance);
        to += distance;
        length -= distance;
        distance *= 2;
    }
    memcpy(to, from, length);
}

/* A busy picture is thousands of short sequences, and a call for each copy would be most of their
 * cost. This takes as many as are buffered and valid, and returns the new `done`. */
DMD_NOINLINE static size_t expand_short(dmd_stream *stream, uint8_t *out, size_t done,
                                        size_t size) {
    if (stream->buffered <= SHORT_STORED_BYTES || size - done < SHORT_EXPANDED_BYTES) {
        return done;
    }
    const uint8_t *in = stream->next;
    const uint8_t *last_in = in + stream->buffered - SHORT_STORED_BYTES;
    uint8_t *to = out + done;
    const uint8_t *last_to = out + size - SHORT_EXPANDED_BYTES;
    while (in < last_in && to <= last_to) {
        size_t literals = *in >> 4;
        size_t length = *in & LENGTH_MASK;
        if (literals == LENGTH_MASK || length == LENGTH_MASK) {
            break;
        }
        size_t distance = dmd_get_u16(in + 1 + literals);
        if (distance == 0 || distance > (size_t)(to - out) + literals) {
            break;
        }
        for (size_t i = literals; i > 0; i--) {
            to[i - 1] = in[i];
        }
        in += 1 + literals + 2;
        to += literals;
        const uint8_t *from = to - distance;
        to[0] = from[0];
        to[1] = from[1];
        to[2] = from[2];
        for (size_t i = MIN_MATCH - 1; i < length + MIN_MATCH; i++) {
            to[i] = from[i];
        }
        to += length + MIN_MATCH;
    }
    stream->buffered -= (size_t)(in - stream->next);
    stream->next = in;
    return (size_t)(to - out);
}

bool dmd_expand(dmd_player *player, uint8_t *out, size_t size) {
    size_t done = 0;
    for (;;) {
        if (!DMD_SMALL && out) {
            done = expand_short(&player->stream, out, done, size);
        }
        uint8_t token = dmd_stream_byte(player);
        size_t length = read_length(player, token >> 4, size);
        if (length > size - done) {
            return false;
        }
        dmd_stream_take(player, out ? out + done : NULL, length);
        done += length;
        if (!dmd_stream_more(player)) {
            return done == size && !player->stream.failed;
        }
        size_t distance = dmd_stream_u16(player);
        length = read_length(player, token & LENGTH_MASK, size) + MIN_MATCH;
        if (distance == 0 || distance > done || length > size - done) {
            return false;
        }
        if (out) {
            copy_match(out + done, distance, length);
        }
        done += length;
    }
}
