/* The two kinds of bus differ in their set-up and their FIFOs, and share the DMA. */
#include "card_bus.h"

#include "card_pins.h"
#include "core/sd_clock.h"
#include "pins.h"

#include "hardware/clocks.h"
#include "hardware/dma.h"
#include "hardware/gpio.h"
#include "hardware/irq.h"
#include "hardware/pio.h"
#include "hardware/spi.h"
#include "hardware/sync.h"

enum {
    MACHINE = 0, /* of PIO 1 */
    PIO_BIT_TICKS = 6,
};

/* What each step divides the bus's clock by. Whole dividers leave no jitter. */
static const struct {
    uint8_t spi; /* of the peripheral clock; even */
    uint8_t pio; /* of the system clock, for each tick */
} DIVIDERS[DMD_SD_CLOCK_STEPS] = {{4, 1}, {6, 2}, {8, 3}, {16, 4}, {32, 8}, {80, 18}, {240, 54}};

static spi_inst_t *spi; /* NULL for PIO */
static uint8_t clock_step = DMD_SD_SLOWEST_STEP;

/* PIO gives its last bit as the clock falls, so it is idle once its byte has been taken. */
static void wait_for_idle(void) {
    while (spi && spi_is_busy(spi)) {
        tight_loop_contents();
    }
}

void dmd_card_bus_select(bool selected) {
    wait_for_idle();
    gpio_put(dmd_pico_wiring()->card_select, !selected);
}

uint32_t dmd_card_bus_hz(uint8_t step) {
    return spi ? clock_get_hz(clk_peri) / DIVIDERS[step].spi
               : clock_get_hz(clk_sys) / (DIVIDERS[step].pio * (uint32_t)PIO_BIT_TICKS);
}

void dmd_card_bus_set_clock(uint8_t step) {
    if (step == clock_step) {
        return;
    }
    clock_step = step;
    wait_for_idle();
    if (spi) {
        spi_set_baudrate(spi, dmd_card_bus_hz(step) + 1); /* the rate was rounded down */
    } else {
        pio_sm_set_clkdiv_int_frac(pio1, MACHINE, DIVIDERS[step].pio, 0);
        pio_sm_clkdiv_restart(pio1, MACHINE);
    }
}

uint8_t dmd_card_bus_exchange(uint8_t byte) {
    if (!spi) {
        pio_sm_put(pio1, MACHINE, (uint32_t)byte << 24);
        return (uint8_t)pio_sm_get_blocking(pio1, MACHINE);
    }
    spi_get_hw(spi)->dr = byte;
    while (!spi_is_readable(spi)) {
        tight_loop_contents();
    }
    return (uint8_t)spi_get_hw(spi)->dr;
}

/* In mode 0 an SPI block rests for a clock and a half after each frame, so 16-bit frames are 8%
 * faster than bytes. PIO does not rest, and keeps to bytes. */
static void set_frame_bits(uint32_t bits) {
    if (spi) {
        wait_for_idle();
        spi_set_format(spi, bits, SPI_CPOL_0, SPI_CPHA_0, SPI_MSB_FIRST);
    }
}

void dmd_card_bus_start_receiving(uint8_t *bytes, uint32_t pairs) {
    static uint16_t unwanted;
    uint32_t frames = spi ? pairs : 2 * pairs;
    set_frame_bits(16);
    dma_channel_config config = dma_get_channel_config(DMD_DMA_CARD_RECEIVE);
    channel_config_set_write_increment(&config, bytes != NULL);
    dma_channel_set_config(DMD_DMA_CARD_RECEIVE, &config, false);
    dma_channel_transfer_to_buffer_now(DMD_DMA_CARD_RECEIVE, bytes ? (void *)bytes : &unwanted,
                                       frames);
    dma_channel_set_trans_count(DMD_DMA_CARD_SEND, frames, true);
}

void dmd_card_bus_finish_receiving(void) {
    for (bool busy = true; busy;) {
        uint32_t interrupts = save_and_disable_interrupts();
        busy = dma_channel_is_busy(DMD_DMA_CARD_RECEIVE);
        if (busy) {
            __wfi();
        }
        restore_interrupts(interrupts);
    }
    set_frame_bits(8);
}

static void on_received(void) {
    dma_channel_acknowledge_irq0(DMD_DMA_CARD_RECEIVE);
}

static void prepare_dma(volatile void *send_fifo, const volatile void *receive_fifo) {
    static uint16_t idle = UINT16_MAX;
    dma_channel_config config = dma_channel_get_default_config(DMD_DMA_CARD_SEND);
    channel_config_set_transfer_data_size(&config, spi ? DMA_SIZE_16 : DMA_SIZE_8);
    channel_config_set_read_increment(&config, false);
    channel_config_set_dreq(&config,
                            spi ? spi_get_dreq(spi, true) : pio_get_dreq(pio1, MACHINE, true));
    dma_channel_configure(DMD_DMA_CARD_SEND, &config, send_fifo, &idle, 0, false);

    channel_config_set_chain_to(&config, DMD_DMA_CARD_RECEIVE);
    channel_config_set_bswap(&config, spi != NULL);
    channel_config_set_dreq(&config,
                            spi ? spi_get_dreq(spi, false) : pio_get_dreq(pio1, MACHINE, false));
    dma_channel_configure(DMD_DMA_CARD_RECEIVE, &config, NULL, receive_fifo, 0, false);
    dma_channel_set_irq0_enabled(DMD_DMA_CARD_RECEIVE, true);
    irq_set_exclusive_handler(DMA_IRQ_0, on_received);
    irq_set_enabled(DMA_IRQ_0, true);
}

/* MISO is read as the clock falls. Its synchroniser makes that the level of two cycles before,
 * which leaves the card 31 ns from the fall before. Either FIFO stalls it with the clock low. */
static void start_machine(const dmd_wiring_block *wiring) {
    const uint32_t low = pio_encode_sideset(1, 0);
    const uint32_t high = pio_encode_sideset(1, 1);
    pio1->instr_mem[0] = pio_encode_out(pio_pins, 1) | low | pio_encode_delay(1);
    pio1->instr_mem[1] = pio_encode_nop() | high | pio_encode_delay(2);
    pio1->instr_mem[2] = pio_encode_in(pio_pins, 1) | low;

    uint32_t outputs = 1U << wiring->card_clock | 1U << wiring->card_mosi;
    pio_sm_set_pindirs_with_mask(pio1, MACHINE, outputs, outputs);
    pio_sm_config machine = pio_get_default_sm_config();
    sm_config_set_wrap(&machine, 0, 2);
    sm_config_set_clkdiv_int_frac(&machine, DIVIDERS[clock_step].pio, 0);
    sm_config_set_sideset(&machine, 1, false, false);
    sm_config_set_sideset_pins(&machine, wiring->card_clock);
    sm_config_set_out_pins(&machine, wiring->card_mosi, 1);
    sm_config_set_in_pins(&machine, wiring->card_miso);
    sm_config_set_out_shift(&machine, false, true, 8);
    sm_config_set_in_shift(&machine, false, true, 8);
    pio_sm_init(pio1, MACHINE, 0, &machine);
    pio_sm_set_enabled(pio1, MACHINE, true);
}

void dmd_card_bus_init(void) {
    const dmd_wiring_block *wiring = dmd_pico_wiring();
    gpio_init(wiring->card_select);
    gpio_put(wiring->card_select, true);
    gpio_set_dir(wiring->card_select, GPIO_OUT);
    if (dmd_card_is_on_spi(wiring)) {
        spi = dmd_card_spi_block(wiring->card_clock) ? spi1 : spi0;
        spi_init(spi, dmd_card_bus_hz(clock_step));
        prepare_dma(&spi_get_hw(spi)->dr, &spi_get_hw(spi)->dr);
    } else {
        start_machine(wiring);
        prepare_dma(&pio1->txf[MACHINE], &pio1->rxf[MACHINE]);
    }
    gpio_pull_up(wiring->card_miso);
    const uint8_t pins[] = {wiring->card_clock, wiring->card_mosi, wiring->card_miso};
    for (uint32_t i = 0; i < sizeof pins; i++) {
        gpio_set_slew_rate(pins[i], GPIO_SLEW_RATE_FAST);
        gpio_set_function(pins[i], spi ? GPIO_FUNC_SPI : GPIO_FUNC_PIO1);
    }
}
