/* Takes the lanes of a wire frame apart. */
#include "preview/preview.h"

static void print_lane(dmd_buffer *out, const dmd_drive *drive, const uint8_t *frame,
                       uint32_t address, uint32_t plane, uint32_t lane) {
    for (uint32_t first = 0; first < dmd_sent_clocks(drive); first += 8) {
        unsigned byte = 0;
        for (uint32_t clock = first; clock < first + 8; clock++) {
            unsigned field = clock < dmd_sent_clocks(drive)
                                 ? dmd_sent_field(drive, frame, address, plane, clock)
                                 : 0;
            byte = byte << 1 | (field >> lane & 1);
        }
        dmd_buffer_printf(out, "%02x", byte);
    }
}

static void print_frame(dmd_buffer *out, dmd_simulator *simulator) {
    const dmd_layout *layout = dmd_simulator_layout(simulator, 0);
    const dmd_drive *drive = &layout->drive;
    const uint8_t *frame = dmd_simulator_wire(simulator, 0);
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t plane = 0; plane < (dmd_sends_planes_as_words(drive) ? 1 : drive->planes);
             plane++) {
            for (uint32_t lane = 0; lane < drive->lanes; lane++) {
                dmd_buffer_printf(out, "addr=%u plane=%u line=%s ", address, plane,
                                  layout->lane_names[lane]);
                print_lane(out, drive, frame, address, plane, lane);
                dmd_buffer_u8(out, '\n');
            }
        }
    }
}

char *dmdpack_preview_wire(dmdpack_preview *preview, dmdpack_diagnostics *diagnostics) {
    if (!preview->sign) {
        return NULL;
    }
    if (preview->sign->packs.count > 1) {
        dmd_file_error(diagnostics, preview->path,
                       "this is a wall of %zu tiles, each with wires of its own",
                       preview->sign->packs.count);
        dmd_hint(diagnostics, "name the pack in one tile's folder");
        return NULL;
    }
    dmd_buffer text = {0};
    print_frame(&text, preview->board->simulator);
    return dmd_call_end_text(&preview->board->context, true, &text, diagnostics);
}
