/* Finds the board's wiring, and sets the pins that cannot wait. The SDK's start-up code first
 * copies the program to RAM and starts the crystal, which takes most of a second, so this runs
 * ahead of it: from flash, with no variables set up, and calling nothing outside this file. */
#include "wiring.h"

#include "hardware/gpio.h"
#include "hardware/resets.h"

#include <stddef.h>

#define CRC_POLYNOMIAL 0xEDB88320U
#define PIN_BLOCKS (RESETS_RESET_IO_BANK0_BITS | RESETS_RESET_PADS_BANK0_BITS)
/* As the SDK has it: to reset these would stop the flash, the clock or a debugger. */
#define RUNNING_BLOCKS                                                                             \
    (RESETS_RESET_IO_QSPI_BITS | RESETS_RESET_PADS_QSPI_BITS | RESETS_RESET_PLL_SYS_BITS |         \
     RESETS_RESET_PLL_USB_BITS | RESETS_RESET_USBCTRL_BITS | RESETS_RESET_SYSCFG_BITS)

#if PICO_RP2040
#define BARE_FLASH_BYTES (2 * 1024 * 1024)
#else
#define BARE_FLASH_BYTES (4 * 1024 * 1024)
#endif

/* Volatile, since it is filled in after linking. It lies within one block of the UF2. */
static const volatile dmd_wiring_block __in_flash("block") __aligned(128) filled_in = {
    .magic = DMD_WIRING_MAGIC,
};

static const dmd_wiring_block __in_flash("bare_pico") BARE_PICO = {
    .flash_bytes = BARE_FLASH_BYTES,
    .lanes = {10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21},
    .addresses = {2, 3, 4, 5, 6},
    .enable = 7,
    .clock = 8,
    .latch = 9,
    .card_select = 22,
    .card_clock = 26,
    .card_mosi = 27,
    .card_miso = 28,
    .uart_tx = 0,
    .uart_rx = 1,
    .sda = 20,
    .scl = 21,
    .keys = {18, 17, 16, 15},
    .triggers = {14, 13, 12, 11, 10},
    .sound = 19,
    .led = 25,
    .bus_select = DMD_NO_PIN,
};

static dmd_wiring_block __uninitialized_ram(wiring);

const dmd_wiring_block *dmd_pico_wiring(void) {
    return &wiring;
}

static void __in_flash("copy") copy_wiring(const volatile dmd_wiring_block *from) {
    for (size_t at = 0; at < sizeof wiring; at++) {
        ((uint8_t *)&wiring)[at] = ((const volatile uint8_t *)from)[at];
    }
}

/* Bit by bit, since dmd_crc32 is not yet in RAM. */
static bool __in_flash("check") has_right_crc(void) {
    uint32_t crc = UINT32_MAX;
    for (size_t at = 0; at < offsetof(dmd_wiring_block, crc); at++) {
        crc ^= ((const uint8_t *)&wiring)[at];
        for (uint32_t bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? CRC_POLYNOMIAL : 0);
        }
    }
    return ~crc == wiring.crc;
}

static void __in_flash("hold") hold_pin(uint32_t pin, bool high) {
    uint32_t level = high ? GPIO_OVERRIDE_HIGH : GPIO_OVERRIDE_LOW;
    io_bank0_hw->io[pin].ctrl = (uint32_t)GPIO_FUNC_SIO << IO_BANK0_GPIO0_CTRL_FUNCSEL_LSB |
                                level << IO_BANK0_GPIO0_CTRL_OUTOVER_LSB |
                                (uint32_t)GPIO_OVERRIDE_HIGH << IO_BANK0_GPIO0_CTRL_OEOVER_LSB;
#if !PICO_RP2040
    hw_clear_bits(&pads_bank0_hw->io[pin], PADS_BANK0_GPIO0_ISO_BITS);
#endif
}

/* OE comes first, since a held pin may enable the level shifters. */
static void __in_flash("hold_all") hold_pins(void) {
    if (wiring.flags & DMD_WIRING_BLANK_KNOWN) {
        hold_pin(wiring.enable, wiring.flags & DMD_WIRING_BLANK_HIGH);
    }
    for (uint32_t pin = 0; pin < DMD_WIRING_PINS; pin++) {
        if ((wiring.held_low | wiring.held_high) >> pin & 1) {
            hold_pin(pin, wiring.held_high >> pin & 1);
        }
    }
}

/* reset_hook.inc lets this take the place of the SDK's handler, and gives that another name. */
void dmd_sdk_reset_handler(void);
void dmd_first_instructions(void) __asm__("_reset_handler");

void __in_flash("start") dmd_first_instructions(void) {
    hw_set_bits(&resets_hw->reset, RESETS_RESET_BITS & ~RUNNING_BLOCKS);
    hw_clear_bits(&resets_hw->reset, PIN_BLOCKS);
    copy_wiring(&filled_in);
    if (!has_right_crc()) {
        copy_wiring(&BARE_PICO);
    }
    while (~resets_hw->reset_done & PIN_BLOCKS) {
    }
    hold_pins();
    dmd_sdk_reset_handler();
}

/* Replaces the SDK's, which would let go of the pins again. All blocks but these come out of
 * reset once the clocks run. */
void runtime_init_early_resets(void) {
    unreset_block_wait(RESETS_RESET_PLL_SYS_BITS | RESETS_RESET_PLL_USB_BITS);
}
