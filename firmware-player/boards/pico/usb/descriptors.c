/* What the board tells a USB host about itself. */
#include "core/crc32.h"
#include "core/usb_identity.h"

#include "pico/unique_id.h"
#include "tusb.h"

enum {
    USB_2_0 = 0x0200,
    RELEASE = 0x0100,
    US_ENGLISH = 0x0409,
    CURRENT_MA = 250, /* with a card */
    INTERFACES = 2,
    NOTICE_ENDPOINT = 0x81,
    NOTICE_BYTES = 8,
    OUT_ENDPOINT = 0x02,
    IN_ENDPOINT = 0x82,
    PACKET_BYTES = 64,
};

enum {
    STRING_LANGUAGES,
    STRING_MAKER,
    STRING_PRODUCT,
    STRING_SERIAL,
};

const uint8_t *tud_descriptor_device_cb(void) {
    static const tusb_desc_device_t device = {
        .bLength = sizeof device,
        .bDescriptorType = TUSB_DESC_DEVICE,
        .bcdUSB = USB_2_0,
        .bDeviceClass = TUSB_CLASS_MISC,
        .bDeviceSubClass = MISC_SUBCLASS_COMMON,
        .bDeviceProtocol = MISC_PROTOCOL_IAD,
        .bMaxPacketSize0 = CFG_TUD_ENDPOINT0_SIZE,
        .idVendor = DMD_USB_VENDOR,
#if PICO_RP2040
        .idProduct = DMD_USB_PRODUCT_RP2040,
#else
        .idProduct = DMD_USB_PRODUCT_RP2350,
#endif
        .bcdDevice = RELEASE,
        .iManufacturer = STRING_MAKER,
        .iProduct = STRING_PRODUCT,
        .iSerialNumber = STRING_SERIAL,
        .bNumConfigurations = 1,
    };
    return (const uint8_t *)&device;
}

const uint8_t *tud_descriptor_configuration_cb(uint8_t index __unused) {
    static const uint8_t configuration[] = {
        TUD_CONFIG_DESCRIPTOR(1, INTERFACES, 0, TUD_CONFIG_DESC_LEN + TUD_CDC_DESC_LEN, 0,
                              CURRENT_MA),
        TUD_CDC_DESCRIPTOR(0, STRING_PRODUCT, NOTICE_ENDPOINT, NOTICE_BYTES, OUT_ENDPOINT,
                           IN_ENDPOINT, PACKET_BYTES),
    };
    return configuration;
}

static uint16_t *put_text(uint16_t *to, const char *text) {
    while (*text != '\0') {
        *to++ = (uint8_t)*text++;
    }
    return to;
}

/* The CRC of the board's unique id. */
static uint16_t *put_serial_digits(uint16_t *to) {
    pico_unique_board_id_t board;
    pico_get_unique_board_id(&board);
    uint32_t number = dmd_crc32(0, board.id, sizeof board.id);
    for (int digit = DMD_USB_SERIAL_DIGITS - 1; digit >= 0; digit--) {
        *to++ = (uint8_t) "0123456789ABCDEF"[number >> 4 * digit & 0xF];
    }
    return to;
}

const uint16_t *tud_descriptor_string_cb(uint8_t index, uint16_t langid __unused) {
    static uint16_t string[sizeof DMD_USB_PRODUCT_NAME]; /* a header, and the longest */
    uint16_t *end = string + 1;
    switch (index) {
    case STRING_LANGUAGES:
        *end++ = US_ENGLISH;
        break;
    case STRING_MAKER:
        end = put_text(end, DMD_USB_MAKER);
        break;
    case STRING_PRODUCT:
        end = put_text(end, DMD_USB_PRODUCT_NAME);
        break;
    case STRING_SERIAL:
        end = put_serial_digits(put_text(end, DMD_USB_SERIAL_PREFIX));
        break;
    default:
        return NULL;
    }
    string[0] = tu_u16(TUSB_DESC_STRING, (uint8_t)((size_t)(end - string) * sizeof *string));
    return string;
}
