/* Three state machines meet the bus's timing, and DMA fills a ring with what is written: an entry
 * for each byte, and one for the end of each transfer. The CPU may be away for any time. It marks
 * the entries that it has taken, so the one behind it tells whether the ring has overflowed. */
#include "bus.h"

#include "display.h"
#include "machine.h"

#include "hardware/dma.h"
#include "hardware/sync.h"

#include <string.h>

enum {
    ENTRIES = DMD_PICO_BUS_RING_BYTES / sizeof(uint16_t),
    ENTRY_END_BITS = 9,
    ENTRY_END = (1 << ENTRY_END_BITS) - 1,
    ENTRY_EMPTY = UINT16_MAX,
    DATA_BITS = DMD_WIRING_BUS_LINES,
    /* What the status machine sends, from the bottom: levels, directions to drive, then to let go.
     */
    BUSY_WORD = 0xFF << DATA_BITS,
    WRITE_FLAG = 4,         /* from the status machine to the writing one */
    DRIVE_DELAY_CYCLES = 4, /* from the status machine's look at R/W until it drives */
    DMA_LANDING_CYCLES = 64,
};

/* The slots that a card leaves. */
enum {
    SLOT_SELECT = 3,
    SLOT_PASS_OVER = SLOT_SELECT + 3,
    SLOT_READ = SLOT_PASS_OVER + 3,
    SLOT_END = SLOT_READ + 7,
    SLOT_AWAIT_WRITE = SLOT_END + 1,
    SLOT_CLOCK_HIGH = SLOT_AWAIT_WRITE + 1,
    SLOT_CLOCK_LOW = SLOT_CLOCK_HIGH + 4,
    SLOT_GUARD = SLOT_CLOCK_LOW + 6,
    SLOTS_END = SLOT_GUARD + 3,
};

_Static_assert(SLOTS_END <= PIO_INSTRUCTION_COUNT, "the programs fit");

static volatile uint16_t *ring; /* NULL with no bus */
static uint32_t first;          /* the oldest entry */
static uint32_t known_bytes;    /* from there on that have been found not to be an end */

/* In a release build, SDK 2.3.0's pio_encode_mov takes the OSR for EXEC, which has its number. */
static uint32_t encode_mov_to_osr(enum pio_src_dest source) {
    const uint32_t osr_as_destination = 7U << 5;
    return pio_encode_mov(pio_pins, source) | osr_as_destination;
}

static void load(uint32_t slot, const uint32_t *program, uint32_t end_slot) {
    for (; slot < end_slot; slot++) {
        pio1->instr_mem[slot] = *program++;
    }
}

static pio_sm_config data_pins_config(uint32_t first_slot, uint32_t end_slot) {
    pio_sm_config machine = pio_get_default_sm_config();
    sm_config_set_wrap(&machine, first_slot, end_slot - 1);
    sm_config_set_out_pins(&machine, dmd_pico_wiring()->bus_data[0], DATA_BITS);
    return machine;
}

/* X is the status, which a pull replaces if the CPU has given another. Y is that for busy. It
 * starts by waiting for the end of any transfer that is under way. */
static void start_status_machine(const dmd_wiring_block *wiring) {
    const uint32_t program[SLOT_END - SLOT_SELECT] = {
        pio_encode_wait_gpio(false, wiring->bus_select),
        pio_encode_jmp_pin(SLOT_READ),
        pio_encode_irq_set(false, WRITE_FLAG),
        /* SLOT_PASS_OVER */
        pio_encode_wait_gpio(true, wiring->bus_select),
        pio_encode_pull(false, false),
        pio_encode_mov(pio_x, pio_y),
        /* SLOT_READ */
        pio_encode_pull(false, false),
        pio_encode_mov(pio_x, pio_osr),
        pio_encode_out(pio_pins, DATA_BITS),
        pio_encode_out(pio_pindirs, DATA_BITS),
        pio_encode_wait_gpio(true, wiring->bus_select),
        pio_encode_out(pio_pindirs, DATA_BITS),
        pio_encode_jmp(SLOT_SELECT),
    };
    load(SLOT_SELECT, program, SLOT_END);
    pio_sm_config machine = data_pins_config(SLOT_SELECT, SLOT_READ);
    sm_config_set_jmp_pin(&machine, wiring->bus_read);
    pio_sm_init(pio1, DMD_SM_BUS_STATUS, SLOT_PASS_OVER, &machine);
    pio_sm_put(pio1, DMD_SM_BUS_STATUS, BUSY_WORD);
    pio_sm_exec(pio1, DMD_SM_BUS_STATUS, pio_encode_pull(false, false));
    pio_sm_exec(pio1, DMD_SM_BUS_STATUS, pio_encode_mov(pio_y, pio_osr));
    pio_sm_set_enabled(pio1, DMD_SM_BUS_STATUS, true);
}

/* Lets go of the data lines if R/W falls in a read. Its OSR gives zeros for ever. */
static void start_guard_machine(const dmd_wiring_block *wiring) {
    const uint32_t program[SLOTS_END - SLOT_GUARD] = {
        pio_encode_wait_gpio(true, wiring->bus_read),
        pio_encode_wait_gpio(false, wiring->bus_read) | pio_encode_delay(DRIVE_DELAY_CYCLES),
        pio_encode_out(pio_pindirs, DATA_BITS),
    };
    load(SLOT_GUARD, program, SLOTS_END);
    pio_sm_config machine = data_pins_config(SLOT_GUARD, SLOTS_END);
    pio_sm_init(pio1, DMD_SM_BUS_GUARD, SLOT_GUARD, &machine);
    pio_sm_exec(pio1, DMD_SM_BUS_GUARD, encode_mov_to_osr(pio_null));
    pio_sm_set_enabled(pio1, DMD_SM_BUS_GUARD, true);
}

/* It watches CS and CLK in turn, and takes the data from the very reading in which CLK is high. */
static void start_writing_machine(const dmd_wiring_block *wiring) {
    uint32_t between = dmd_place_in_run(wiring->bus_data[0], wiring->bus_clock) - 1;
    const uint32_t program[SLOT_GUARD - SLOT_END] = {
        pio_encode_in(pio_x, ENTRY_END_BITS),
        /* SLOT_AWAIT_WRITE */
        pio_encode_wait_irq(true, false, WRITE_FLAG),
        /* SLOT_CLOCK_HIGH */
        pio_encode_jmp_pin(SLOT_END),
        encode_mov_to_osr(pio_pins),
        pio_encode_out(pio_y, 1),
        pio_encode_jmp_y_dec(SLOT_CLOCK_HIGH),
        /* SLOT_CLOCK_LOW */
        pio_encode_jmp_pin(SLOT_END),
        encode_mov_to_osr(pio_pins),
        pio_encode_out(pio_y, 1),
        pio_encode_jmp_not_y(SLOT_CLOCK_LOW),
        between > 0 ? pio_encode_out(pio_null, between) : pio_encode_nop(),
        pio_encode_in(pio_osr, DATA_BITS),
    };
    load(SLOT_END, program, SLOT_GUARD);
    pio_sm_config machine = pio_get_default_sm_config();
    sm_config_set_wrap(&machine, SLOT_CLOCK_HIGH, SLOT_GUARD - 1);
    sm_config_set_jmp_pin(&machine, wiring->bus_select);
    sm_config_set_in_pins(&machine, wiring->bus_clock);
    sm_config_set_in_shift(&machine, false, true, DATA_BITS);
    sm_config_set_fifo_join(&machine, PIO_FIFO_JOIN_RX);
    pio_sm_init(pio1, DMD_SM_BUS_WRITE, SLOT_AWAIT_WRITE, &machine);
    pio_sm_exec(pio1, DMD_SM_BUS_WRITE, pio_encode_mov_not(pio_x, pio_null));
    pio_sm_set_enabled(pio1, DMD_SM_BUS_WRITE, true);
}

static void start_channels(void) {
    dma_channel_config config = dma_channel_get_default_config(DMD_DMA_BUS);
    channel_config_set_transfer_data_size(&config, DMA_SIZE_16);
    channel_config_set_read_increment(&config, false);
    channel_config_set_write_increment(&config, true);
    channel_config_set_dreq(&config, pio_get_dreq(pio1, DMD_SM_BUS_WRITE, false));
    channel_config_set_chain_to(&config, DMD_DMA_BUS_REWIND);
    channel_config_set_high_priority(&config, true);
    dma_channel_configure(DMD_DMA_BUS, &config, ring, &pio1->rxf[DMD_SM_BUS_WRITE], ENTRIES, false);

    config = dma_channel_get_default_config(DMD_DMA_BUS_REWIND);
    channel_config_set_read_increment(&config, false);
    channel_config_set_high_priority(&config, true);
    dma_channel_configure(DMD_DMA_BUS_REWIND, &config, &dma_hw->ch[DMD_DMA_BUS].al2_write_addr_trig,
                          (const void *)&ring, 1, true);
}

/* RP2350-E9 concerns only a pin that is pulled down. */
static void take_pin(uint32_t pin) {
    gpio_pull_up(pin);
    pio_gpio_init(pio1, pin);
}

/* Starts afresh from the next transfer. */
static void empty_ring(void) {
    pio_sm_set_enabled(pio1, DMD_SM_BUS_WRITE, false);
    while (!pio_sm_is_rx_fifo_empty(pio1, DMD_SM_BUS_WRITE)) {
        tight_loop_contents();
    }
    busy_wait_at_least_cycles(DMA_LANDING_CYCLES);
    memset((void *)ring, UINT8_MAX, DMD_PICO_BUS_RING_BYTES);
    first = (dma_hw->ch[DMD_DMA_BUS].write_addr - (uintptr_t)ring) / sizeof *ring % ENTRIES;
    known_bytes = 0;
    pio_interrupt_clear(pio1, WRITE_FLAG);
    start_writing_machine(dmd_pico_wiring());
}

void dmd_bus_init(void) {
    const dmd_wiring_block *wiring = dmd_pico_wiring();
    if (wiring->bus_select == DMD_NO_PIN) {
        return;
    }
    ring = dmd_display_bus_ring();
    take_pin(wiring->bus_select);
    take_pin(wiring->bus_read);
    take_pin(wiring->bus_clock);
    for (uint32_t line = 0; line < DATA_BITS; line++) {
        take_pin(wiring->bus_data[line]);
    }
    start_channels();
    empty_ring();
    start_guard_machine(wiring);
    start_status_machine(wiring);
}

static bool has_overflowed(void) {
    return ring[(first - 1) % ENTRIES] != ENTRY_EMPTY;
}

bool dmd_bus_has_transfer(void *context __unused) {
    if (!ring) {
        return false;
    }
    uint32_t entry = 0;
    while (known_bytes < ENTRIES && (entry = ring[(first + known_bytes) % ENTRIES]) <= UINT8_MAX) {
        known_bytes++;
    }
    return entry == ENTRY_END || has_overflowed();
}

size_t dmd_bus_take(void *context __unused, uint8_t *bytes, size_t room) {
    size_t size = known_bytes;
    for (uint32_t at = 0; at <= size && at < ENTRIES - 1; at++) {
        volatile uint16_t *entry = &ring[(first + at) % ENTRIES];
        if (at < room) {
            bytes[at] = (uint8_t)*entry;
        }
        *entry = ENTRY_EMPTY;
    }
    /* Only now is it sure that the DMA had not come round to these entries. */
    if (has_overflowed()) {
        empty_ring();
        return 0;
    }
    first = (first + size + 1) % ENTRIES;
    known_bytes = 0;
    return size;
}

/* The end of a write takes back any status that was given before. So this must not be held up for
 * as long as a whole write between its look and its giving, as it might be in flash. */
void __not_in_flash_func(dmd_bus_set_status)(void *context __unused, uint8_t status) {
    if (!ring) {
        return;
    }
    io_rw_32 *shift_control = &pio1_hw->sm[DMD_SM_BUS_STATUS].shiftctrl;
    uint32_t interrupts = save_and_disable_interrupts();
    /* A change of the join empties the FIFO. */
    hw_xor_bits(shift_control, PIO_SM0_SHIFTCTRL_FJOIN_TX_BITS);
    hw_xor_bits(shift_control, PIO_SM0_SHIFTCTRL_FJOIN_TX_BITS);
    if (ring[first] == ENTRY_EMPTY) {
        pio1_hw->txf[DMD_SM_BUS_STATUS] = BUSY_WORD | status;
    }
    restore_interrupts(interrupts);
}
