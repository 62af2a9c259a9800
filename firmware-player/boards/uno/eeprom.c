/* The EEPROM: the settings, the store, and the definitions that RAM has no room for. Addresses are
 * fixed, so that all of it outlasts a change of firmware. */
#include "core/definitions.h"
#include "core/store.h"
#include "uno.h"

#include <avr/eeprom.h>

/* The definitions fill the two gaps after the settings. */
enum {
    SLOT_STRIDE = 64,
    GAP_BYTES = SLOT_STRIDE - DMD_SETTINGS_BYTES,
    STORE_AT = 2 * SLOT_STRIDE,
};

_Static_assert(sizeof(dmd_definitions) <= 2 * GAP_BYTES &&
                   STORE_AT + DMD_STORE_CELLS * DMD_STORE_CELL_BYTES <= E2END + 1,
               "the EEPROM has room");

/* NOLINTBEGIN(performance-no-int-to-ptr): avr-libc takes EEPROM addresses as pointers */

static void *slot_address(uint8_t slot) {
    return slot ? (void *)SLOT_STRIDE : (void *)0;
}

void eeprom_load_settings(void *context UNUSED, uint8_t slot, uint8_t *bytes) {
    eeprom_read_block(bytes, slot_address(slot), DMD_SETTINGS_BYTES);
}

void eeprom_save_settings(void *context UNUSED, uint8_t slot, const uint8_t *bytes) {
    eeprom_update_block(bytes, slot_address(slot), DMD_SETTINGS_BYTES);
}

bool eeprom_store_is_ready(void *context UNUSED) {
    return eeprom_is_ready();
}

void eeprom_store_read(void *context UNUSED, uint16_t address, uint8_t *bytes, size_t count) {
    eeprom_read_block(bytes, (void *)(STORE_AT + address), count);
}

/* A byte takes 3.4 ms, which passes between polls. */
bool eeprom_store_write(void *context UNUSED, uint16_t address, const uint8_t *bytes, size_t count,
                        uint8_t step) {
    eeprom_update_byte((uint8_t *)(STORE_AT + address + step), bytes[step]);
    return step == count - 1;
}

static uint8_t *definition_address(uint8_t offset) {
    return (uint8_t *)(offset + (offset < GAP_BYTES ? 1 : 2) * DMD_SETTINGS_BYTES);
}

/* They are stored inverted, so that a sign with none leaves an erased chip as it is. */
void eeprom_load_definitions(void *context UNUSED, uint8_t offset, uint8_t *bytes, uint8_t count) {
    for (; count > 0; count--) {
        *bytes++ = (uint8_t)~eeprom_read_byte(definition_address(offset++));
    }
}

void eeprom_save_definitions(void *context UNUSED, uint8_t offset, const uint8_t *bytes,
                             uint8_t count) {
    for (; count > 0; count--) {
        eeprom_update_byte(definition_address(offset++), (uint8_t) ~*bytes++);
    }
}

/* NOLINTEND(performance-no-int-to-ptr) */
