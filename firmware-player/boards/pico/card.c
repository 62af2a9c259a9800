/* Sectors arrive by DMA while the CPU takes the CRC of those before them. */
#include "card.h"

#include "core/crc32.h"
#include "core/volume.h"
#include "pins.h"
#include "uptime.h"

#include "hardware/dma.h"
#include "hardware/gpio.h"
#include "hardware/irq.h"
#include "hardware/spi.h"
#include "hardware/sync.h"

enum {
    SLOW_HZ = 400000,
    FAST_HZ = 25000000,
    BUS_IDLE = 0xFF,
    LEAST_DMA_BYTES = 16, /* fewer are not worth setting it up for */
};

static dmd_volume volume;
static uint32_t position;

/* What is left of the read in hand, and the CRC of all before it. */
static struct {
    const uint8_t *start;
    size_t bytes;
    uint32_t crc;
} unchecked;

static void set_bus(void *context, dmd_sd_bus bus) {
    (void)context;
    spi_set_baudrate(spi1, bus == DMD_SD_BUS_FAST ? FAST_HZ : SLOW_HZ);
    gpio_put(DMD_PIN_CARD_SELECT, bus == DMD_SD_BUS_RELEASED);
}

static uint8_t exchange(void *context, uint8_t byte) {
    (void)context;
    spi1_hw->dr = byte;
    while (!spi_is_readable(spi1)) {
        tight_loop_contents();
    }
    return (uint8_t)spi1_hw->dr;
}

/* Takes the CRC up to `limit`, if that is in the read in hand and not, say, in a FAT entry. */
static void check_up_to(const uint8_t *limit) {
    size_t count = (uintptr_t)limit - (uintptr_t)unchecked.start;
    if (count <= unchecked.bytes) {
        unchecked.crc = dmd_crc32(unchecked.crc, unchecked.start, count);
        unchecked.start = limit;
        unchecked.bytes -= count;
    }
}

static void set_frame_bits(uint32_t bits) {
    while (spi_is_busy(spi1)) {
        tight_loop_contents();
    }
    spi_set_format(spi1, bits, SPI_CPOL_0, SPI_CPHA_0, SPI_MSB_FIRST);
}

static void on_received(void) {
    dma_channel_acknowledge_irq0(DMD_DMA_CARD_RECEIVE);
}

/* In mode 0 the controller rests for a clock and a half after each frame, so 16-bit frames are 8%
 * faster than bytes. `bytes` is NULL or even. */
static void receive_pairs(uint8_t *bytes, uint32_t pairs) {
    static uint16_t unwanted;
    set_frame_bits(16);
    dma_channel_config config = dma_get_channel_config(DMD_DMA_CARD_RECEIVE);
    channel_config_set_write_increment(&config, bytes != NULL);
    dma_channel_configure(DMD_DMA_CARD_RECEIVE, &config, bytes ? (void *)bytes : &unwanted,
                          &spi1_hw->dr, pairs, true);
    dma_channel_set_trans_count(DMD_DMA_CARD_SEND, pairs, true);
    check_up_to(bytes);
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

static void receive(void *context, uint8_t *bytes, uint16_t count) {
    for (uint32_t at = 0; at < count;) {
        uint8_t *next = bytes ? bytes + at : NULL;
        if (count - at >= LEAST_DMA_BYTES && (uintptr_t)next % 2 == 0) {
            receive_pairs(next, (count - at) / 2);
            at += (count - at) / 2 * 2;
        } else {
            uint8_t byte = exchange(context, BUS_IDLE);
            if (next) {
                *next = byte;
            }
            at++;
        }
    }
}

static uint16_t now_ms(void *context) {
    dmd_uptime_feed_watchdog(context);
    return (uint16_t)dmd_uptime_ms(context);
}

static void prepare_dma(void) {
    static uint16_t idle = UINT16_MAX;
    dma_channel_config config = dma_channel_get_default_config(DMD_DMA_CARD_SEND);
    channel_config_set_transfer_data_size(&config, DMA_SIZE_16);
    channel_config_set_read_increment(&config, false);
    channel_config_set_dreq(&config, spi_get_dreq(spi1, true));
    dma_channel_configure(DMD_DMA_CARD_SEND, &config, &spi1_hw->dr, &idle, 0, false);

    channel_config_set_chain_to(&config, DMD_DMA_CARD_RECEIVE);
    channel_config_set_bswap(&config, true);
    channel_config_set_dreq(&config, spi_get_dreq(spi1, false));
    dma_channel_set_config(DMD_DMA_CARD_RECEIVE, &config, false);
    dma_channel_set_irq0_enabled(DMD_DMA_CARD_RECEIVE, true);
    irq_set_exclusive_handler(DMA_IRQ_0, on_received);
    irq_set_enabled(DMA_IRQ_0, true);
}

void dmd_card_init(void) {
    gpio_init(DMD_PIN_CARD_SELECT);
    gpio_put(DMD_PIN_CARD_SELECT, true);
    gpio_set_dir(DMD_PIN_CARD_SELECT, GPIO_OUT);
    spi_init(spi1, SLOW_HZ);
    gpio_pull_up(DMD_PIN_CARD_MISO);
    for (uint32_t pin = DMD_PIN_CARD_CLOCK; pin <= DMD_PIN_CARD_MISO; pin++) {
        gpio_set_slew_rate(pin, GPIO_SLEW_RATE_FAST);
        gpio_set_function(pin, GPIO_FUNC_SPI);
    }
    prepare_dma();
    volume.fat.card.port = (dmd_sd_port){
        .set_bus = set_bus, .exchange = exchange, .receive = receive, .now_ms = now_ms};
}

dmd_status dmd_card_open(void *context, uint32_t *pack_bytes) {
    (void)context;
    dmd_status status = dmd_volume_fault(dmd_volume_open(&volume));
    *pack_bytes = volume.fat.file_bytes;
    position = 0;
    return status;
}

bool dmd_card_seek(void *context, uint32_t offset) {
    (void)context;
    position = offset;
    return true;
}

/* A sector that the card refuses fails the pack's own CRC, and so costs only its frame. */
bool dmd_card_read(void *context, uint8_t *bytes, size_t count, uint32_t *crc) {
    (void)context;
    unchecked.start = bytes;
    unchecked.bytes = count;
    unchecked.crc = *crc;
    dmd_storage_status status = dmd_volume_read(&volume, position, bytes, count);
    position += count;
    check_up_to(bytes + count);
    *crc = unchecked.crc;
    return status != DMD_STORAGE_NO_CARD;
}
