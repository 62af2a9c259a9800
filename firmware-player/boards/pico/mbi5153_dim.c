/* The MBI5153's gain law, and the scaling of grey values in wire order. */
#include "mbi5153_dim.h"

#include "plan.h"

enum {
    HIGH_RANGE = 0x20,
    GAIN_ONE = 256 * 65, /* both ranges come out whole */
};

/* The datasheet's law: (32 + 3D) / 256, or (33 + 3D) / 65 in the high range. */
static uint32_t gain_of(uint32_t code) {
    uint32_t steps = 3 * (code % HIGH_RANGE);
    return code & HIGH_RANGE ? (33 + steps) * (GAIN_ONE / 65) : (32 + steps) * (GAIN_ONE / 256);
}

uint32_t dmd_mbi_halvings(uint32_t full, uint8_t brightness) {
    uint32_t halvings = 0;
    while (halvings < DMD_MBI_WORD_BITS &&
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

/* The 16 fields of a grey word follow each other, top bit first, for all lanes at once. So a shift
 * of each lane's word by one is a shift of those fields, as one long number, by a field. */
void dmd_mbi_halve(const dmd_drive *drive, uint8_t *dimmed, const uint8_t *frame,
                   uint32_t halvings) {
    uint32_t parts = drive->field_bits; /* of 16 bits each */
    uint32_t zero_parts = halvings * drive->field_bits / DMD_MBI_WORD_BITS;
    uint32_t shift = halvings * drive->field_bits % DMD_MBI_WORD_BITS;
    uint16_t *out = (uint16_t *)dimmed;
    const uint16_t *end = (const uint16_t *)(frame + drive->frame_bytes);
    for (const uint16_t *word = (const uint16_t *)frame; word < end; word += parts) {
        for (uint32_t i = 0; i < zero_parts; i++) {
            *out++ = 0;
        }
        uint32_t bits = 0;
        for (uint32_t i = 0; i < parts - zero_parts; i++) {
            bits = bits << DMD_MBI_WORD_BITS | __builtin_bswap16(word[i]);
            *out++ = __builtin_bswap16((uint16_t)(bits >> shift));
        }
    }
}
