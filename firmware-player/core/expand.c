/* Expands an LZ4 block as it is read, and never writes or reads outside the output. */
#include "internal.h"

enum {
    LENGTH_MASK = 0x0F, /* in a token; this value says that more length bytes follow */
    LENGTH_GOES_ON = 0xFF,
    LEAST_MATCH = 4,
};

/* Gives up once past `most`, so that the sum cannot overflow. */
static inline size_t read_length(dmd_player *player, uint8_t nibble, size_t most) {
    size_t length = nibble;
    if (nibble == LENGTH_MASK) {
        uint8_t more = 0;
        do {
            more = dmd_stream_byte(player);
            length += more;
        } while (more == LENGTH_GOES_ON && length <= most);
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

bool dmd_expand(dmd_player *player, uint8_t *out, size_t size) {
    size_t done = 0;
    for (;;) {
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
        length = read_length(player, token & LENGTH_MASK, size) + LEAST_MATCH;
        if (distance == 0 || distance > done || length > size - done) {
            return false;
        }
        if (out) {
            copy_match(out + done, distance, length);
        }
        done += length;
    }
}
