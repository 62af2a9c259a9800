/* TinyUSB runs wholly in its interrupt, at the lowest priority: a host has its answers while the
 * main loop waits on the card, and the panel's interrupts come first. The main loop pauses that one
 * interrupt to reach the queues. */
#include "boards/pico/bootsel.h"
#include "boards/pico/usb.h"
#include "core/board.h"

#include "hardware/irq.h"
#include "tusb.h"

enum {
    BOOTSEL_BAUD = 1200,
    BOOTSEL_DATA_BITS = 8,               /* Windows looks for a mouse at the same rate, with 7 */
    PLACES = 2 * CFG_TUD_CDC_RX_BUFSIZE, /* more than the bytes that can be waiting */
    WORD_BITS = 32,
};

/* TinyUSB is slow for single bytes. */
static struct {
    uint8_t bytes[CFG_TUD_CDC_EP_BUFSIZE];
    uint32_t count;
    uint32_t read;
} incoming, outgoing;

/* A shell's `echo` opens the port, writes and closes it at once. A reply would then wait here for
 * the next program, whose terminal device would send it back in the midst of its command. And what
 * that device had begun to send back as it closed would spoil the start of that command. */
static struct {
    bool is_open;     /* DTR has risen, or bytes have come, since DTR last fell */
    uint32_t fetched; /* all the bytes so far that have left TinyUSB's queue */
    uint32_t opened_before[PLACES / WORD_BITS]; /* a bit for each byte, by its place among them */
} volatile host;

/* Whether the port was opened just before the byte that is next. */
static bool take_opening(void) {
    uint32_t place = (host.fetched - (incoming.count - incoming.read)) % PLACES;
    uint32_t bit = 1U << place % WORD_BITS;
    if (!(host.opened_before[place / WORD_BITS] & bit)) {
        return false;
    }
    dmd_usb_pause(true);
    host.opened_before[place / WORD_BITS] &= ~bit;
    dmd_usb_pause(false);
    return true;
}

static void on_interrupt(void) {
    tud_task();
}

void dmd_usb_init(void) {
    irq_set_priority(USBCTRL_IRQ, PICO_LOWEST_IRQ_PRIORITY);
    irq_add_shared_handler(USBCTRL_IRQ, on_interrupt,
                           PICO_SHARED_IRQ_HANDLER_LOWEST_ORDER_PRIORITY);
    tud_init(0);
}

void dmd_usb_pause(bool paused) {
    irq_set_enabled(USBCTRL_IRQ, !paused);
}

int dmd_usb_read(void *context __unused) {
    if (incoming.read == incoming.count) {
        dmd_usb_pause(true);
        incoming.count = tud_cdc_read(incoming.bytes, sizeof incoming.bytes);
        host.fetched += incoming.count;
        dmd_usb_pause(false);
        incoming.read = 0;
    }
    if (take_opening()) {
        return DMD_PORT_OPENED;
    }
    return incoming.read < incoming.count ? incoming.bytes[incoming.read++] : -1;
}

bool dmd_usb_has_input(void) {
    return incoming.read < incoming.count || tud_cdc_available() > 0;
}

/* What does not fit is dropped. A sender's CRC check then drops the rest of that reply. */
void dmd_usb_flush(void) {
    dmd_usb_pause(true);
    if (outgoing.count > 0 && tud_mounted() && host.is_open) {
        tud_cdc_write(outgoing.bytes, outgoing.count);
    }
    tud_cdc_write_flush();
    dmd_usb_pause(false);
    outgoing.count = 0;
}

void dmd_usb_write(void *context __unused, uint8_t byte) {
    outgoing.bytes[outgoing.count++] = byte;
    if (outgoing.count == sizeof outgoing.bytes) {
        dmd_usb_flush();
    }
}

/* Some programs never raise DTR. */
void tud_cdc_rx_cb(uint8_t itf __unused) {
    host.is_open = true;
}

static void follow_dtr(bool dtr) {
    if (dtr) {
        uint32_t place = (host.fetched + tud_cdc_available()) % PLACES;
        host.opened_before[place / WORD_BITS] |= 1U << place % WORD_BITS;
    } else {
        tud_cdc_write_clear();
    }
    host.is_open = dtr;
}

/* Closing the port at 1,200 baud is how the Arduino tools ask for the boot loader. */
void tud_cdc_line_state_cb(uint8_t itf __unused, bool dtr, bool rts __unused) {
    follow_dtr(dtr);
    cdc_line_coding_t line;
    tud_cdc_get_line_coding(&line);
    if (!dtr && line.bit_rate == BOOTSEL_BAUD && line.data_bits == BOOTSEL_DATA_BITS) {
        dmd_bootsel_request(NULL);
    }
}
