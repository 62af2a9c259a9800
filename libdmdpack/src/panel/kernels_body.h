/* The kernels, written once over vectors of 16-bit samples. The including file supplies:
 *
 *   TARGET          the attribute that lets a function use its instructions
 *   vector          a GNU vector of uint16_t
 *   multiply_high   the top halves of the products
 *   add_saturated, maximum
 *   narrow          the bytes of two vectors' samples, which are below 256, in order
 *   interleave      within each 128 bits, the low or high halves of two vectors, in groups of
 *                   1, 2 or 4 samples from each in turn
 *
 * Bits are transposed between vectors, never within one: with a vector for each lane, a few masked
 * exchanges leave a vector for each bit of the level, for all clocks at once. */
#include <string.h>

#define INLINE static inline __attribute__((always_inline)) TARGET
#define UNROLLED _Pragma("GCC unroll 16")
#define SAMPLES (sizeof(vector) / sizeof(uint16_t))

enum {
    SAMPLE_BITS = 16,
    SQUARE = 8,      /* the bits of a byte, and the samples in 128 bits */
    PART_BYTES = 16, /* those 128 bits */
};

INLINE vector splat(uint32_t value) {
    return (vector){0} + (uint16_t)value;
}

/* The first `count` samples, or as many as fit, and zeros after them. */
INLINE vector load(const uint16_t *samples, size_t count) {
    vector value = {0};
    memcpy(&value, samples, (count < SAMPLES ? count : SAMPLES) * sizeof *samples);
    return value;
}

INLINE void store(uint16_t *samples, size_t count, vector value) {
    memcpy(samples, &value, (count < SAMPLES ? count : SAMPLES) * sizeof *samples);
}

/* light * top is high * 65536 + low, which is high * 65535 + (high + low). With top below 2^14 the
 * nearest quotient by 65535 is therefore high, plus 1 where high + low reaches 32768. */
INLINE vector to_levels(vector light, dmd_levels levels) {
    if (levels.bits == 1) {
        return (vector)(light >= splat(levels.threshold)) & 1;
    }
    vector top = splat((1U << levels.bits) - 1);
    vector high = multiply_high(light, top);
    return high + (add_saturated(high, light * top) >> (SAMPLE_BITS - 1));
}

/* Afterwards bit i of rows[j] is what bit j of rows[i] was, in each group of `size` bits. */
INLINE void transpose_bits(vector *rows, int size) {
    UNROLLED
    for (int stage = 0; stage < 4; stage++) {
        int step = 1 << stage;
        /* 0x5555, 0x3333, 0x0F0F and 0x00FF */
        vector mask = splat(UINT16_MAX / ((1U << step) + 1));
        UNROLLED
        for (int i = 0; i < SAMPLE_BITS; i++) {
            if (i + step < size && (i & step) == 0) {
                vector moved = ((rows[i] >> step) ^ rows[i + step]) & mask;
                rows[i + step] ^= moved;
                rows[i] ^= moved << step;
            }
        }
    }
}

/* Afterwards sample i of rows[j] is what sample j of rows[i] was, in each 128 bits. */
INLINE void transpose_samples(vector rows[SQUARE]) {
    UNROLLED
    for (int stage = 0; stage < 3; stage++) {
        int group = 1 << stage;
        vector mixed[SQUARE];
        UNROLLED
        for (int i = 0; i < SQUARE; i++) {
            int first = (i & -(2 * group)) + i % (2 * group) / 2;
            mixed[i] = interleave(rows[first], rows[first + group], group, i % 2 == 1);
        }
        UNROLLED
        for (int i = 0; i < SQUARE; i++) {
            rows[i] = mixed[i];
        }
    }
}

INLINE void store_planes(vector rows[SQUARE], uint32_t planes, vector invert, uint8_t *out,
                         size_t stride) {
    transpose_bits(rows, SQUARE);
    UNROLLED
    for (uint32_t plane = 0; plane < SQUARE; plane++) {
        if (plane < planes) {
            vector fields = rows[plane] ^ invert;
            memcpy(out + plane * stride, &fields, sizeof fields);
        }
    }
}

INLINE void pack_planes_of(const dmd_lanes *in, uint32_t lane_count, dmd_levels levels,
                           uint8_t invert, uint8_t *out, size_t stride) {
    /* A copy, since the compiler must assume that writing bytes changes `in`. */
    const uint16_t *lanes[SQUARE] = {0};
    memcpy((void *)lanes, (const void *)in->lanes, lane_count * sizeof *lanes);
    vector flips = splat(invert * 0x0101U);
    for (size_t t = 0, count = in->count; t < count; t += 2 * SAMPLES) {
        vector low[SQUARE];
        vector high[SQUARE];
        UNROLLED
        for (uint32_t i = 0; i < SQUARE; i++) {
            low[i] = high[i] = splat(0);
            if (i < lane_count) {
                vector a = to_levels(load(lanes[i] + t, SAMPLES), levels);
                vector b = to_levels(load(lanes[i] + t + SAMPLES, SAMPLES), levels);
                low[i] = levels.bits > SQUARE ? narrow(a & UINT8_MAX, b & UINT8_MAX) : narrow(a, b);
                high[i] = narrow(a >> SQUARE, b >> SQUARE);
            }
        }
        store_planes(low, levels.bits, flips, out + t, stride);
        if (levels.bits > SQUARE) {
            store_planes(high, levels.bits - SQUARE, flips, out + SQUARE * stride + t, stride);
        }
    }
}

/* Each call is compiled apart, so the common panels lose their branches and idle lanes. */
TARGET static void pack_planes(const dmd_lanes *in, uint8_t invert, uint8_t *out, size_t stride) {
    enum {
        HUB75_LANES = 6
    };
    dmd_levels levels = in->levels;
    if (in->lane_count == HUB75_LANES && levels.bits == SQUARE) {
        pack_planes_of(in, HUB75_LANES, (dmd_levels){SQUARE, 0}, invert, out, stride);
    } else if (in->lane_count == 1 && levels.bits == 1) {
        pack_planes_of(in, 1, (dmd_levels){1, levels.threshold}, invert, out, stride);
    } else if (levels.bits > SQUARE) {
        pack_planes_of(in, in->lane_count, (dmd_levels){levels.bits, 0}, invert, out, stride);
    } else {
        pack_planes_of(in, in->lane_count, levels, invert, out, stride);
    }
}

/* Joins the fields of a word's 16 clocks, the top bit's first, into `field_bits` samples whose
 * bytes are in the order of the wire frame. */
INLINE void join_fields(const vector fields[SAMPLE_BITS], int field_bits, vector *joined) {
    UNROLLED
    for (int i = 0; i < SAMPLE_BITS; i++) {
        joined[i] = splat(0);
    }
    UNROLLED
    for (int clock = 0; clock < SAMPLE_BITS; clock++) {
        vector field = fields[SAMPLE_BITS - 1 - clock];
        int at = clock * field_bits / SAMPLE_BITS;
        int spare = SAMPLE_BITS - clock * field_bits % SAMPLE_BITS - field_bits;
        if (spare >= 0) {
            joined[at] |= field << spare;
        } else {
            joined[at] |= field >> -spare;
            joined[at + 1] |= field << (SAMPLE_BITS + spare);
        }
    }
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    UNROLLED
    for (int i = 0; i < field_bits; i++) {
        joined[i] = joined[i] << SQUARE | joined[i] >> SQUARE;
    }
#endif
}

INLINE void pack_words_of(const dmd_lanes *in, int field_bits, const uint32_t *order,
                          uint8_t *out) {
    const dmd_lanes input = *in;
    const size_t word_bytes = (size_t)field_bits * sizeof(uint16_t);
    const vector left_align = splat(1U << (SAMPLE_BITS - input.levels.bits));
    for (size_t t = 0; t < input.count; t += SAMPLES) {
        vector rows[SAMPLE_BITS];
        vector joined[SAMPLE_BITS];
        UNROLLED
        for (int i = 0; i < SAMPLE_BITS; i++) {
            rows[i] = i < field_bits && i < (int)input.lane_count
                          ? to_levels(load(input.lanes[i] + t, SAMPLES), input.levels) * left_align
                          : splat(0);
        }
        transpose_bits(rows, SAMPLE_BITS);
        join_fields(rows, field_bits, joined);
        transpose_samples(joined);
        transpose_samples(joined + SQUARE);
        UNROLLED
        for (size_t i = 0; i < SAMPLES; i++) {
            uint8_t *word = out + order[t + i] * word_bytes;
            size_t part = i / SQUARE * PART_BYTES;
            memcpy(word, (const uint8_t *)&joined[i % SQUARE] + part,
                   word_bytes < PART_BYTES ? word_bytes : PART_BYTES);
            if (word_bytes > PART_BYTES) {
                memcpy(word + PART_BYTES, (const uint8_t *)&joined[SQUARE + i % SQUARE] + part,
                       word_bytes - PART_BYTES);
            }
        }
    }
}

TARGET static void pack_words(const dmd_lanes *in, uint32_t field_bits, const uint32_t *order,
                              uint8_t *out) {
    if (field_bits == 12) {
        pack_words_of(in, 12, order, out);
    } else if (field_bits == 8) {
        pack_words_of(in, 8, order, out);
    } else {
        pack_words_of(in, (int)field_bits, order, out);
    }
}

INLINE void transpose_block(const uint16_t *in, size_t stride, uint16_t *out, size_t out_stride) {
    vector rows[SQUARE];
    UNROLLED
    for (size_t y = 0; y < SQUARE; y++) {
        rows[y] = load(in + y * stride, SAMPLES);
    }
    transpose_samples(rows);
    UNROLLED
    for (size_t x = 0; x < SAMPLES; x++) {
        memcpy(out + x * out_stride, (const uint8_t *)&rows[x % SQUARE] + x / SQUARE * PART_BYTES,
               PART_BYTES);
    }
}

TARGET static void transpose(const uint16_t *in, size_t stride, size_t width, size_t height,
                             uint16_t *out) {
    if (width < SAMPLES || height < SQUARE) {
        for (size_t i = 0; i < width * height; i++) {
            out[i] = in[i % height * stride + i / height];
        }
        return;
    }
    /* The last block each way overlaps the one before it. */
    for (size_t left = 0; left < width; left += SAMPLES) {
        size_t x = left + SAMPLES <= width ? left : width - SAMPLES;
        for (size_t top = 0; top < height; top += SQUARE) {
            size_t y = top + SQUARE <= height ? top : height - SQUARE;
            transpose_block(in + y * stride + x, stride, out + x * height + y, height);
        }
    }
}

/* dmd_light_scale, with the 32-bit product kept in halves. */
INLINE vector scaled(vector light, vector fraction) {
    vector low = light * fraction;
    vector high = multiply_high(light, fraction) + (low >> (SAMPLE_BITS - 1));
    vector carried = (vector)((low ^ splat(0x8000)) + high < high);
    return high - carried;
}

TARGET static void scale(const uint16_t *light, size_t count, uint16_t fraction, uint16_t *out) {
    size_t t = 0;
    for (; t + SAMPLES <= count; t += SAMPLES) {
        store(out + t, SAMPLES, scaled(load(light + t, SAMPLES), splat(fraction)));
    }
    if (t < count) {
        store(out + t, count - t, scaled(load(light + t, count - t), splat(fraction)));
    }
}

INLINE vector brightest_at(const uint16_t *const channels[3], size_t t, size_t count) {
    return maximum(maximum(load(channels[0] + t, count), load(channels[1] + t, count)),
                   load(channels[2] + t, count));
}

TARGET static void brightest(const uint16_t *const channels[3], size_t count, uint16_t *out) {
    size_t t = 0;
    for (; t + SAMPLES <= count; t += SAMPLES) {
        store(out + t, SAMPLES, brightest_at(channels, t, SAMPLES));
    }
    if (t < count) {
        store(out + t, count - t, brightest_at(channels, t, count - t));
    }
}

typedef uint32_t wide_vector __attribute__((vector_size(sizeof(vector))));

INLINE wide_vector add_pairs(vector samples) {
    return ((wide_vector)samples & UINT16_MAX) + ((wide_vector)samples >> SAMPLE_BITS);
}

TARGET static uint32_t sum_levels(const uint16_t *light, size_t count, dmd_levels levels) {
    wide_vector sums = {0};
    size_t t = 0;
    for (; t + SAMPLES <= count; t += SAMPLES) {
        sums += add_pairs(to_levels(load(light + t, SAMPLES), levels));
    }
    if (t < count) {
        sums += add_pairs(to_levels(load(light + t, count - t), levels));
    }
    uint32_t sum = 0;
    for (size_t i = 0; i < SAMPLES / 2; i++) {
        sum += sums[i];
    }
    return sum;
}

static const dmd_kernels kernels = {pack_planes, pack_words, transpose,
                                    scale,       brightest,  sum_levels};
