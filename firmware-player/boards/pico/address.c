/* The levels of each address scheme, and the relay. A card on PIO 1 has two outputs there, which
 * part the pins into two runs; so two machines get each word, and each writes one run. Bit 0 is for
 * the pin after the card's clock. */
#include "address.h"

#include "hardware/dma.h"
#include "hardware/timer.h"

enum {
    NO_CARD_CLOCK = 31, /* no chip has a pin for these */
    NO_CARD_MOSI = 30,
    FIRST_SLOT = PIO_INSTRUCTION_COUNT - 3,
    TWO_FIFOS_LOG2_BYTES = 3,
};

enum {
    LINE_A = 1,
    LINE_B = 2,
    LINE_C = 4,
    SM5266_GROUP_SHIFT = 3, /* D and E */
};

static uint32_t relayed_levels;

static uint32_t pin_or(uint32_t pin, uint32_t otherwise) {
    return pin == DMD_NO_PIN ? otherwise : pin;
}

static uint32_t first_relay_pin(void) {
    return (pin_or(dmd_pico_wiring()->card_clock, NO_CARD_CLOCK) + 1) % DMD_PIO_PINS;
}

static uint32_t address_pins(void) {
    return dmd_pins_mask(dmd_pico_wiring()->addresses, DMD_WIRING_ADDRESSES);
}

static void start_machine(uint32_t index, uint32_t first, uint32_t last, uint32_t first_pin,
                          uint32_t pin_count) {
    pio_sm_config machine = pio_get_default_sm_config();
    sm_config_set_wrap(&machine, first, last);
    sm_config_set_out_pins(&machine, first_pin % DMD_PIO_PINS, pin_count);
    sm_config_set_out_shift(&machine, true, true, 32);
    pio_sm_init(pio1, index, first, &machine);
    pio_sm_set_enabled(pio1, index, true);
}

static void start_machines(void) {
    uint32_t mosi = pin_or(dmd_pico_wiring()->card_mosi, NO_CARD_MOSI);
    uint32_t before = dmd_place_in_run(mosi, first_relay_pin());
    pio1->instr_mem[FIRST_SLOT] = pio_encode_out(pio_pins, 32);
    pio1->instr_mem[FIRST_SLOT + 1] = pio_encode_out(pio_null, before + 1);
    pio1->instr_mem[FIRST_SLOT + 2] = pio_encode_out(pio_pins, 32 - (before + 1));
    start_machine(DMD_SM_RELAY, FIRST_SLOT, FIRST_SLOT, first_relay_pin(), before);
    start_machine(DMD_SM_RELAY + 1, FIRST_SLOT + 1, FIRST_SLOT + 2, mosi + 1,
                  DMD_PIO_PINS - 2 - before);
}

/* Each of the two channels starts the other, for ever. */
static void start_channels(void) {
    dma_channel_config config = dma_channel_get_default_config(DMD_DMA_RELAY_OUT);
    channel_config_set_read_increment(&config, false);
    channel_config_set_high_priority(&config, true);
    dma_channel_config out = config;
    channel_config_set_write_increment(&out, true);
    channel_config_set_ring(&out, true, TWO_FIFOS_LOG2_BYTES);
    channel_config_set_chain_to(&out, DMD_DMA_RELAY_IN);
    dma_channel_configure(DMD_DMA_RELAY_OUT, &out, &pio1->txf[DMD_SM_RELAY], &relayed_levels, 2,
                          false);
    channel_config_set_dreq(&config, pio_get_dreq(pio0, DMD_SM_SCAN, false));
    channel_config_set_chain_to(&config, DMD_DMA_RELAY_OUT);
    dma_channel_configure(DMD_DMA_RELAY_IN, &config, &relayed_levels, &pio0->rxf[DMD_SM_SCAN], 1,
                          true);
}

PIO dmd_address_start(const dmd_display *display) {
    dmd_stop_dma(DMD_DMA_RELAY_IN, DMD_DMA_RELAY_OUT);
    if (!display->route.relayed) {
        return pio0;
    }
    pio_sm_set_enabled(pio1, DMD_SM_RELAY, false);
    pio_sm_set_enabled(pio1, DMD_SM_RELAY + 1, false);
    pio_sm_set_pins_with_mask(pio1, DMD_SM_RELAY, 0, address_pins());
    pio_sm_set_pindirs_with_mask(pio1, DMD_SM_RELAY, address_pins(), address_pins());
    pio_sm_clear_fifos(pio0, DMD_SM_SCAN);
    start_machines();
    start_channels();
    return pio1;
}

uint32_t dmd_address_levels(const dmd_display *display, uint32_t lines) {
    const uint8_t *pins = dmd_pico_wiring()->addresses;
    uint32_t first_pin = display->route.relayed ? first_relay_pin() : pins[0];
    uint32_t levels = 0;
    for (uint32_t line = 0; line < DMD_WIRING_ADDRESSES && pins[line] != DMD_NO_PIN; line++) {
        levels |= (lines >> line & 1) << dmd_place_in_run(pins[line], first_pin);
    }
    return levels;
}

uint32_t dmd_emit_address(dmd_assembler *assembler, const dmd_display *display, uint32_t bits) {
    if (!display->route.relayed) {
        return dmd_emit(assembler, pio_encode_out(pio_pins, bits));
    }
    uint32_t first = dmd_emit(assembler, pio_encode_out(pio_isr, bits));
    dmd_emit(assembler, pio_encode_push(false, true));
    return first;
}

void dmd_address_set(const dmd_display *display, uint32_t lines) {
    uint32_t levels = dmd_address_levels(display, lines);
    if (display->route.relayed) {
        pio_sm_put(pio1, DMD_SM_RELAY, levels);
        pio_sm_put(pio1, DMD_SM_RELAY + 1, levels);
    } else {
        pio_sm_set_pins_with_mask(pio0, DMD_SM_SCAN, levels << dmd_pico_wiring()->addresses[0],
                                  address_pins());
    }
}

/* A is the clock of every row shift register. A line that the panel lacks stays low, since its
 * connector may have that pin on ground. */
uint32_t dmd_address_lines(const dmd_drive *drive, uint32_t address, uint32_t index) {
    bool selecting = index < dmd_pico_address_steps(drive);
    uint32_t clock = selecting && index % 2 ? LINE_A : 0;
    switch (drive->address_scheme) {
    case DMD_ADDRESS_DIRECT:
        return ((1U << drive->addresses) - 1) & ~(1U << address);
    case DMD_ADDRESS_SHIFT_AB:
        /* Its outputs are one clock behind, so the bit for row 0 goes in one address early. */
        return clock | (address + 1 == drive->addresses ? 0 : LINE_B);
    case DMD_ADDRESS_SHIFT_AC:
        return clock | (address == 0 ? LINE_C : 0);
    case DMD_ADDRESS_SHIFT_ABC:
        return clock | (selecting ? LINE_B : 0) | (address == 0 ? LINE_C : 0);
    case DMD_ADDRESS_SM5266: {
        bool selected = index / 2 + address % DMD_PICO_SM5266_ROWS == DMD_PICO_SM5266_ROWS - 1;
        return clock | (selected ? LINE_B : 0) | (selecting ? LINE_C : 0) |
               address / DMD_PICO_SM5266_ROWS << SM5266_GROUP_SHIFT;
    }
    default:
        return address;
    }
}

void dmd_address_clear_rows(const dmd_display *display) {
    const dmd_drive *drive = &display->drive;
    for (uint32_t address = 0; address < drive->addresses; address++) {
        for (uint32_t i = 0; i <= dmd_pico_address_steps(drive); i++) {
            dmd_address_set(display, dmd_address_lines(drive, address, i));
            busy_wait_at_least_cycles(DMD_PICO_ADDRESS_STEP_CYCLES);
        }
    }
}
