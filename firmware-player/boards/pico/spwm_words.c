/* Three bytes of a plane are one bit of 24 words: four outputs of six lanes, or two of twelve. Such
 * a slice is worked on whole, so one pass through the planes adds 24 pairs of numbers. */
#include "spwm_words.h"

#include "plan.h"
#include "spread.h"

#include "hardware/dma.h"

enum {
    SLICE_BYTES = 3,
    SLICE_BITS = 8 * SLICE_BYTES,
    MULTIPLIER_BITS = 5,
    ALL_ONES = (1 << MULTIPLIER_BITS) - 1,
    PART_BITS = DMD_SPWM_NARROW_FIELD_BITS,
    PART_VALUES = 1 << PART_BITS,
    /* Zeros lie round a product, for a word to be cut from it at any place and any shift. */
    MARGIN_SLICES = DMD_SPWM_WORD_BITS,
    TERM_AT = DMD_SPWM_WORD_BITS + MARGIN_SLICES, /* from the product, past any word cut from it */
    ALL_SLICES = MARGIN_SLICES + TERM_AT + DMD_SPWM_MAX_PLANES,
};

typedef struct {
    uint32_t planes, row_bytes, multiplier;
    uint32_t field_bits, sent_bytes; /* of a field, in the frame and in the copy */
    uint32_t channel_bytes;          /* in the copy, from one of a chip's words to its next */
    uint32_t levels[2][PART_VALUES]; /* of the pins, for lanes 0 to 5 and 6 to 11 */
    uint32_t slices[ALL_SLICES];     /* the least significant first */
} job;

dmd_spwm_scale dmd_spwm_scale_for(uint8_t brightness) {
    uint32_t shift = 0;
    while ((uint32_t)brightness << shift < DMD_FULL_BRIGHTNESS << (MULTIPLIER_BITS - 1)) {
        shift++;
    }
    uint32_t multiplier =
        (((uint32_t)brightness << shift) + DMD_FULL_BRIGHTNESS / 2) / DMD_FULL_BRIGHTNESS;
    if (multiplier == ALL_ONES) { /* which alone would take four additions */
        bool above = (uint32_t)brightness << shift > ALL_ONES * DMD_FULL_BRIGHTNESS;
        multiplier = above ? ALL_ONES + 1 : ALL_ONES - 1;
    }
    for (; multiplier % 2 == 0; multiplier /= 2) {
        shift--;
    }
    return (dmd_spwm_scale){multiplier, shift};
}

/* Stores them twice: as the start of the product, and as the term. Gives them ORed together. */
static __noinline uint32_t read_slices(const uint8_t *in, uint32_t row_bytes, uint32_t *slices,
                                       const uint32_t *end) {
    uint32_t any = 0;
    do {
        uint32_t slice = (uint32_t)in[0] << 16 | (uint32_t)in[1] << 8 | in[2];
        in += row_bytes;
        any |= slice;
        slices[TERM_AT] = slice;
        *slices++ = slice;
    } while (slices != end);
    return any;
}

/* Terms are added from the low bit up, so the sum so far ends where the term does. */
static __noinline void add_slices(uint32_t *sum, const uint32_t *term, const uint32_t *end) {
    uint32_t carry = 0;
    do {
        uint32_t a = *term++;
        uint32_t differ = a ^ *sum;
        *sum++ = differ ^ carry;
        carry = ((carry ^ a) & differ) ^ a;
    } while (term != end);
    *sum = carry;
}

static void multiply(job *work, const uint8_t *in) {
    uint32_t *product = work->slices + MARGIN_SLICES;
    uint32_t any = read_slices(in, work->row_bytes, product, product + work->planes);
    if (work->multiplier == 1) {
        return;
    }
#pragma GCC unroll 5
    for (uint32_t i = 0; i < MULTIPLIER_BITS; i++) {
        ((volatile uint32_t *)product)[work->planes + i] = 0;
    }
    if (any == 0) {
        return;
    }
    const uint32_t *term = product + TERM_AT;
    for (uint32_t left = work->multiplier >> 1; left != 0; left >>= 1) {
        product++;
        if (left & 1) {
            add_slices(product, term, term + work->planes);
        }
    }
}

/* Six lanes on a run of pins. The bits above a field's own reach no pin. */
static __noinline void put_bytes(const uint32_t *word, uint8_t *out, uint32_t channel_bytes) {
    uint32_t twice = 2 * channel_bytes;
    uint32_t thrice = twice + channel_bytes;
#pragma GCC unroll 8
    for (uint32_t bit = DMD_SPWM_WORD_BITS; bit > 0; bit--, out++) {
        uint32_t slice = word[bit - 1];
        out[thrice] = (uint8_t)slice;
        out[twice] = (uint8_t)(slice >>= PART_BITS);
        out[channel_bytes] = (uint8_t)(slice >>= PART_BITS);
        out[0] = (uint8_t)(slice >> PART_BITS);
    }
}

static __force_inline void put_word(const job *work, const uint32_t *word, uint32_t shift,
                                    uint8_t *out, uint32_t bytes, bool wide) {
    for (const uint32_t *slice = word + DMD_SPWM_WORD_BITS; slice != word;) {
        uint32_t field = *--slice >> shift;
        uint32_t levels = work->levels[0][field % PART_VALUES];
        levels |= wide ? work->levels[1][(field >> PART_BITS) % PART_VALUES] : 0;
        out = dmd_spread_put(out, bytes, levels);
    }
}

static __noinline void put_levels(const job *work, const uint32_t *word, uint8_t *out) {
    for (uint32_t shift = SLICE_BITS; shift > 0; out += work->channel_bytes) {
        shift -= work->field_bits;
        if (work->sent_bytes == 1 && work->field_bits == PART_BITS) {
            put_word(work, word, shift, out, 1, false);
        } else if (work->sent_bytes == 2) {
            put_word(work, word, shift, out, 2, true);
        } else {
            put_word(work, word, shift, out, work->sent_bytes, true);
        }
    }
}

static void wait_until_sent(const uint8_t *start, const uint8_t *end) {
    while (dma_channel_is_busy(DMD_DMA_DATA) &&
           dma_hw->ch[DMD_DMA_DATA].read_addr - (uintptr_t)start < (uintptr_t)(end - start)) {
        tight_loop_contents();
    }
}

void dmd_spwm_make_words(const dmd_display *display, dmd_spwm_scale scale, uint8_t *copy) {
    const dmd_drive *drive = &display->drive;
    uint32_t chips = dmd_pico_spwm_chips(drive);
    uint32_t word_bytes = DMD_SPWM_WORD_BITS * display->route.field_bits / 8;
    job work = {.planes = drive->planes,
                .row_bytes = drive->row_bytes,
                .multiplier = scale.multiplier,
                .field_bits = drive->field_bits,
                .sent_bytes = display->route.field_bits / 8,
                .channel_bytes = chips * word_bytes};
    dmd_spread_fill(display, work.levels[0], PART_VALUES, 0);
    if (drive->field_bits > PART_BITS) {
        dmd_spread_fill(display, work.levels[1], PART_VALUES, PART_BITS);
    }
    bool plain = drive->field_bits == PART_BITS && !display->route.spread;
    uint32_t below_planes = drive->spwm.top_bit + 1U - drive->planes;
    const uint32_t *word = work.slices + MARGIN_SLICES + scale.shift - below_planes;
    const uint8_t *start = copy;
    uint32_t slice_outputs = SLICE_BITS / drive->field_bits;
    for (uint32_t address = 0; address < drive->addresses; address++) {
        wait_until_sent(start, copy + DMD_SPWM_CHANNELS * work.channel_bytes);
        const uint8_t *in = display->frame + address * drive->planes * drive->row_bytes;
        for (uint32_t output = 0; output < drive->clocks; output += slice_outputs) {
            multiply(&work, in);
            in += SLICE_BYTES;
            uint8_t *out = copy + output % DMD_SPWM_CHANNELS * work.channel_bytes +
                           output / DMD_SPWM_CHANNELS * word_bytes;
            if (plain) {
                put_bytes(word, out, work.channel_bytes);
            } else {
                put_levels(&work, word, out);
            }
        }
        copy += DMD_SPWM_CHANNELS * work.channel_bytes;
    }
}
