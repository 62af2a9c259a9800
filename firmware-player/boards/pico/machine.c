/* The parts of the PIO programs that the drivers share. */
#include "machine.h"

#include "hardware/dma.h"

uint32_t dmd_emit(dmd_assembler *assembler, uint32_t instruction) {
    hard_assert(assembler->at < PIO_INSTRUCTION_COUNT);
    pio0->instr_mem[assembler->at] = instruction;
    return assembler->at++;
}

/* An OUT cannot cross a refill of the OSR, so each field is taken as a byte and a nibble. */
static void emit_pair(dmd_assembler *assembler, uint32_t half_ticks) {
    for (uint32_t first_bits = 8; first_bits >= 4; first_bits -= 4) {
        uint32_t rest_bits = DMD_PICO_PAIRED_FIELD_BITS - first_bits;
        bool second = first_bits == 4;
        dmd_emit(assembler, pio_encode_out(pio_isr, first_bits) |
                                (second ? dmd_data_side(DMD_SIDE_CLOCK) : 0));
        dmd_emit(assembler,
                 pio_encode_out(pio_y, rest_bits) | dmd_lasting(half_ticks - (second ? 1 : 2)));
        dmd_emit(assembler, pio_encode_in(pio_y, rest_bits) | dmd_data_side(DMD_SIDE_LOW));
        dmd_emit(assembler, pio_encode_mov(pio_pins, pio_isr) | dmd_lasting(half_ticks - 1));
    }
}

void dmd_emit_fields(dmd_assembler *assembler, const dmd_drive *drive) {
    uint32_t half_ticks = dmd_pico_data_clock(drive).half_ticks;
    if (drive->field_bits == DMD_PICO_PAIRED_FIELD_BITS) {
        emit_pair(assembler, half_ticks);
        return;
    }
    dmd_emit(assembler, pio_encode_out(pio_y, drive->field_bits) | dmd_lasting(half_ticks - 1));
    dmd_emit(assembler, pio_encode_mov(pio_pins, pio_y) | dmd_data_side(DMD_SIDE_LOW) |
                            dmd_lasting(half_ticks));
}

void dmd_data_prepare(const dmd_drive *drive, uint32_t first, uint32_t last,
                      uint32_t next_channel) {
    /* Frames follow each other with no padding, so a transfer's size must divide theirs. */
    enum dma_channel_transfer_size size = DMA_SIZE_32;
    while (drive->frame_bytes % (1U << size) != 0) {
        size--;
    }

    pio_sm_config machine = pio_get_default_sm_config();
    sm_config_set_wrap(&machine, first, last);
    sm_config_set_clkdiv_int_frac(&machine, (uint16_t)dmd_pico_data_clock(drive).tick_cycles, 0);
    sm_config_set_out_pins(&machine, DMD_PIN_LANES, drive->lanes);
    sm_config_set_sideset(&machine, 3, true, false);
    sm_config_set_sideset_pins(&machine, DMD_PIN_CLOCK);
    /* A narrow write to the FIFO is repeated across the word, so its bits are also on top. */
    sm_config_set_out_shift(&machine, false, true, 8U << size);
    sm_config_set_in_shift(&machine, false, false, 32);
    sm_config_set_fifo_join(&machine, PIO_FIFO_JOIN_TX);
    pio_sm_init(pio0, DMD_SM_DATA, first, &machine);

    dma_channel_config channel = dma_channel_get_default_config(DMD_DMA_DATA);
    channel_config_set_transfer_data_size(&channel, size);
    channel_config_set_bswap(&channel, true);
    channel_config_set_dreq(&channel, pio_get_dreq(pio0, DMD_SM_DATA, true));
    channel_config_set_chain_to(&channel, next_channel);
    channel_config_set_high_priority(&channel, true);
    dma_channel_configure(DMD_DMA_DATA, &channel, &pio0->txf[DMD_SM_DATA], NULL,
                          drive->frame_bytes >> size, false);
}

pio_sm_config dmd_scan_config(uint32_t first, uint32_t last) {
    pio_sm_config machine = pio_get_default_sm_config();
    sm_config_set_wrap(&machine, first, last);
    sm_config_set_out_pins(&machine, DMD_PIN_ADDRESS, DMD_PICO_ADDRESS_PINS);
    sm_config_set_sideset(&machine, 1, false, false);
    sm_config_set_sideset_pins(&machine, DMD_PIN_ENABLE);
    return machine;
}
