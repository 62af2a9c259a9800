/* Spreads fields by table, with a loop of its own for each size of field. */
#include "spread.h"

#include "plan.h"

enum {
    BYTE_VALUES = 256,
    NIBBLE_VALUES = 16,
};

typedef struct {
    uint32_t low[BYTE_VALUES];    /* lanes 0 to 7 */
    uint32_t high[NIBBLE_VALUES]; /* and 8 to 11 */
} spread_table;

uint32_t dmd_spread_field(const dmd_display *display, uint32_t field) {
    const uint8_t *pins = dmd_pico_wiring()->lanes;
    uint32_t levels = 0;
    for (uint32_t lane = 0; lane < display->drive.lanes; lane++) {
        levels |= (field >> lane & 1) << dmd_place_in_run(pins[lane], display->route.first_pin);
    }
    return levels;
}

/* Each lane doubles the entries so far. */
void dmd_spread_fill(const dmd_display *display, uint32_t *entries, uint32_t count, uint32_t lane) {
    entries[0] = 0;
    for (uint32_t filled = 1; filled < count; filled *= 2, lane++) {
        uint32_t level = dmd_spread_field(display, 1U << lane);
        for (uint32_t i = 0; i < filled; i++) {
            entries[filled + i] = entries[i] | level;
        }
    }
}

static __force_inline void spread(const dmd_display *display, const spread_table *table,
                                  uint8_t *out, uint32_t bytes) {
    const uint8_t *in = display->frame;
    const uint8_t *end = in + display->drive.frame_bytes;
    uint32_t bits = display->drive.field_bits;
    if (bits == 8) {
        while (in != end) {
            out = dmd_spread_put(out, bytes, table->low[*in++]);
        }
    } else if (bits == DMD_PICO_PAIRED_FIELD_BITS && bytes > 1) {
        for (; in != end; in += 3) {
            uint32_t pair = (uint32_t)in[0] << 16 | (uint32_t)in[1] << 8 | in[2];
            out =
                dmd_spread_put(out, bytes, table->high[pair >> 20] | table->low[pair >> 12 & 0xFF]);
            out =
                dmd_spread_put(out, bytes, table->high[pair >> 8 & 0xF] | table->low[pair & 0xFF]);
        }
    } else {
        /* The bits above a field's own are those of lanes that the panel lacks. */
        for (; in != end; in++) {
            for (uint32_t left = 8; left > 0; left -= bits) {
                out = dmd_spread_put(out, bytes, table->low[*in >> (left - bits)]);
            }
        }
    }
}

void dmd_spread_frame(const dmd_display *display, uint8_t *copy) {
    spread_table table;
    dmd_spread_fill(display, table.low, BYTE_VALUES, 0);
    dmd_spread_fill(display, table.high, NIBBLE_VALUES, 8);
    if (display->route.field_bits == 8) {
        spread(display, &table, copy, 1);
    } else if (display->route.field_bits == 16) {
        spread(display, &table, copy, 2);
    } else {
        spread(display, &table, copy, 4);
    }
}
