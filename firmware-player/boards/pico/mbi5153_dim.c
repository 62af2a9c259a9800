/* The MBI5153's gain law, and the scaling of grey values in wire order. */
#include "mbi5153_dim.h"

#include "plan.h"

enum {
    HIGH_RANGE = 0x20,
    PART_BITS = 32,
    GAIN_ONE = 256 * 65, /* both ranges come out whole */
};

/* The datasheet's law: (32 + 3D) / 256, or (33 + 3D) / 65 in the high range. */
static uint32_t gain_of(uint32_t code) {
    uint32_t steps = 3 * (code % HIGH_RANGE);
    return code & HIGH_RANGE ? (33 + steps) * (GAIN_ONE / 65) : (32 + steps) * (GAIN_ONE / 256);
}

uint32_t dmd_mbi_halvings(uint32_t full, uint8_t brightness) {
    uint32_t halvings = 0;
    while (halvings < DMD_SPWM_WORD_BITS &&
           gain_of(full) * brightness << halvings < gain_of(0) * DMD_FULL_BRIGHTNESS) {
        halvings++;
    }
    return halvings;
}

uint32_t dmd_mbi_gain_code(uint32_t full, uint8_t brightness, uint32_t halvings) {
    uint32_t wanted = (gain_of(full) * brightness << halvings) / DMD_FULL_BRIGHTNESS;
    uint32_t code = 0;
    while (code < full && gain_of(code) + gain_of(code + 1) < 2 * wanted) {
        code++;
    }
    return code;
}

static void halve_one_lane(uint16_t *out, const uint16_t *in, uint32_t words, uint32_t halvings) {
    for (uint32_t i = 0; i < words; i++) {
        out[i] = __builtin_bswap16((uint16_t)(__builtin_bswap16(in[i]) >> halvings));
    }
}

/* The 16 fields of a grey word follow each other, top bit first, for all lanes at once. So a shift
 * of each lane's word by one is a shift of those fields, as one long number, by a field. It goes 32
 * bits at a time, since a card at full pace leaves only 1.6 ms of each frame for it. */
void dmd_mbi_halve(const dmd_pico_route *route, uint8_t *dimmed, const uint8_t *frame,
                   uint32_t halvings) {
    if (route->field_bits == 1) {
        halve_one_lane((uint16_t *)dimmed, (const uint16_t *)frame, route->frame_bytes / 2,
                       halvings);
        return;
    }
    uint32_t parts = route->field_bits * DMD_SPWM_WORD_BITS / PART_BITS;
    uint32_t zero_parts = halvings * route->field_bits / PART_BITS;
    uint32_t shift = halvings * route->field_bits % PART_BITS;
    uint32_t *out = (uint32_t *)(dimmed + route->frame_bytes);
    const uint32_t *word = (const uint32_t *)(frame + route->frame_bytes);
    while (word != (const uint32_t *)frame) {
        word -= parts;
        const uint32_t *in = word + (parts - zero_parts);
        if (in != word) {
            uint32_t low = __builtin_bswap32(*--in) >> shift;
            while (in != word) {
                uint32_t high = __builtin_bswap32(*--in);
                *--out = __builtin_bswap32(low | high << 1 << (PART_BITS - 1 - shift));
                low = high >> shift;
            }
            *--out = __builtin_bswap32(low);
        }
        /* As volatile, so that this does not become a call to memset for every word. */
        for (uint32_t i = 0; i < zero_parts; i++) {
            *(volatile uint32_t *)--out = 0;
        }
    }
}
