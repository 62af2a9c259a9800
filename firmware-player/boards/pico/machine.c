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
                 pio_encode_out(pio_y, rest_bits) | dmd_duration(half_ticks - (second ? 1 : 2)));
        dmd_emit(assembler, pio_encode_in(pio_y, rest_bits) | dmd_data_side(DMD_SIDE_LOW));
        dmd_emit(assembler, pio_encode_mov(pio_pins, pio_isr) | dmd_duration(half_ticks - 1));
    }
}

void dmd_emit_fields(dmd_assembler *assembler, const dmd_display *display) {
    uint32_t half_ticks = dmd_pico_data_clock(&display->drive).half_ticks;
    uint32_t field_bits = display->route.field_bits;
    if (field_bits == DMD_PICO_PAIRED_FIELD_BITS) {
        emit_pair(assembler, half_ticks);
        return;
    }
    dmd_emit(assembler, pio_encode_out(pio_y, field_bits) | dmd_duration(half_ticks - 1));
    dmd_emit(assembler, pio_encode_mov(pio_pins, pio_y) | dmd_data_side(DMD_SIDE_LOW) |
                            dmd_duration(half_ticks));
}

pio_sm_config dmd_data_config(const dmd_display *display, uint32_t first, uint32_t last) {
    pio_sm_config machine = pio_get_default_sm_config();
    sm_config_set_wrap(&machine, first, last);
    sm_config_set_out_pins(&machine, display->route.first_pin, display->route.pin_count);
    sm_config_set_set_pins(&machine, dmd_pico_wiring()->latch, 1);
    sm_config_set_sideset(&machine, 2, true, false);
    sm_config_set_sideset_pins(&machine, dmd_pico_wiring()->clock);
    return machine;
}

void dmd_data_prepare(const dmd_display *display, uint32_t first, uint32_t last,
                      uint32_t next_channel) {
    const dmd_pico_route *route = &display->route;
    /* Frames follow each other with no padding, so a transfer's size must divide theirs. */
    enum dma_channel_transfer_size size = DMA_SIZE_32;
    while (route->frame_bytes % (1U << size) != 0) {
        size--;
    }

    pio_sm_config machine = dmd_data_config(display, first, last);
    uint32_t tick_cycles = dmd_pico_data_clock(&display->drive).tick_cycles;
    sm_config_set_clkdiv_int_frac(&machine, (uint16_t)tick_cycles, 0);
    /* A pack's fields start at the top of each byte, and a copy's at the bottom of each
     * word. A narrow write to the FIFO is repeated across the word, so its bits are at both ends.
     */
    sm_config_set_out_shift(&machine, route->copied, true, 8U << size);
    sm_config_set_in_shift(&machine, false, false, 32);
    sm_config_set_fifo_join(&machine, PIO_FIFO_JOIN_TX);
    pio_sm_init(pio0, DMD_SM_DATA, first, &machine);

    dma_channel_config channel = dma_channel_get_default_config(DMD_DMA_DATA);
    channel_config_set_transfer_data_size(&channel, size);
    channel_config_set_bswap(&channel, !route->copied);
    channel_config_set_dreq(&channel, pio_get_dreq(pio0, DMD_SM_DATA, true));
    channel_config_set_chain_to(&channel, next_channel);
    channel_config_set_high_priority(&channel, true);
    dma_channel_configure(DMD_DMA_DATA, &channel, &pio0->txf[DMD_SM_DATA], NULL,
                          route->frame_bytes >> size, false);
}

void dmd_stop_dma(uint32_t first, uint32_t last) {
    /* All are disabled first, so that none is started again by another's end. */
    for (uint32_t channel = first; channel <= last; channel++) {
        hw_clear_bits(&dma_hw->ch[channel].al1_ctrl, DMA_CH0_CTRL_TRIG_EN_BITS);
    }
    for (uint32_t channel = first; channel <= last; channel++) {
        dma_channel_abort(channel);
    }
}

void dmd_start_loop(uint32_t channel, uint32_t rewind_channel, const void *volatile *start) {
    dma_channel_config config = dma_channel_get_default_config(rewind_channel);
    channel_config_set_read_increment(&config, false);
    channel_config_set_high_priority(&config, true);
    dma_channel_configure(rewind_channel, &config, &dma_hw->ch[channel].al3_read_addr_trig, start,
                          1, true);
}

void dmd_scan_prepare(const dmd_display *display, uint32_t first, uint32_t last,
                      uint32_t tick_cycles, uint32_t table_bytes) {
    const dmd_wiring_block *wiring = dmd_pico_wiring();
    pio_sm_config machine = pio_get_default_sm_config();
    sm_config_set_wrap(&machine, first, last);
    sm_config_set_clkdiv_int_frac(&machine, (uint16_t)tick_cycles, 0);
    sm_config_set_sideset(&machine, 1, false, false);
    sm_config_set_sideset_pins(&machine, wiring->enable);
    sm_config_set_out_shift(&machine, true, true, 32);
    if (!display->route.relayed) {
        uint32_t lines = 0;
        while (lines < DMD_WIRING_ADDRESSES && wiring->addresses[lines] != DMD_NO_PIN) {
            lines++;
        }
        sm_config_set_out_pins(&machine, wiring->addresses[0] % DMD_PIO_PINS, lines);
        sm_config_set_fifo_join(&machine, PIO_FIFO_JOIN_TX);
    }
    pio_sm_init(pio0, DMD_SM_SCAN, first, &machine);

    dma_channel_config channel = dma_channel_get_default_config(DMD_DMA_STEPS);
    channel_config_set_dreq(&channel, pio_get_dreq(pio0, DMD_SM_SCAN, true));
    channel_config_set_chain_to(&channel, DMD_DMA_STEPS_REWIND);
    channel_config_set_high_priority(&channel, true);
    dma_channel_configure(DMD_DMA_STEPS, &channel, &pio0->txf[DMD_SM_SCAN], NULL,
                          table_bytes / DMD_PICO_WORD_BYTES, false);
}
