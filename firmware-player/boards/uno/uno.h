/* The parts of the Uno's firmware. Functions that take a `context` are the player's callbacks, and
 * core/board.h describes them. */
#ifndef DMD_UNO_UNO_H
#define DMD_UNO_UNO_H

#include "core/board.h"

#define UNUSED __attribute__((unused))

static inline void feed_watchdog(void *context UNUSED) {
    __asm__ volatile("wdr");
}

/* card.c */
void card_init(void);
dmd_status card_open(void *context, uint32_t *pack_bytes);
bool card_seek(void *context, uint32_t offset);
bool card_read(void *context, uint8_t *bytes, size_t count);
bool card_check(void *context, dmd_card_check reason);
void card_describe(dmd_board_report *report);

/* controls.c */
void controls_init(void);
uint32_t controls_milliseconds(void *context);
uint8_t controls_keys(void *context);
uint8_t controls_inputs(void *context);
uint8_t controls_light(void *context);
void controls_set_led(void *context, bool lit);
void controls_set_buzzer(void *context, bool sounding);

/* eeprom.c */
void eeprom_load_settings(void *context, uint8_t slot, uint8_t *bytes);
void eeprom_save_settings(void *context, uint8_t slot, const uint8_t *bytes);
bool eeprom_store_is_ready(void *context);
void eeprom_store_read(void *context, uint16_t address, uint8_t *bytes, size_t count);
bool eeprom_store_write(void *context, uint16_t address, const uint8_t *bytes, size_t count,
                        uint8_t step);
void eeprom_load_definitions(void *context, uint8_t offset, uint8_t *bytes, uint8_t count);
void eeprom_save_definitions(void *context, uint8_t offset, const uint8_t *bytes, uint8_t count);

/* i2c.c */
void i2c_init(void);
bool i2c_transfer(void *context, uint8_t address, const uint8_t *out, uint8_t out_count,
                  uint8_t *in, uint8_t in_count);

/* panel.c */
void panel_init(void);
dmd_status panel_configure(void *context, const dmd_drive *drive, dmd_memory *memory);
void panel_present(void *context, const uint8_t *frame);
bool panel_in_use(void *context, const uint8_t *frame);
void panel_set_brightness(void *context, uint8_t level);
void panel_set_refresh(void *context, uint16_t refresh_hz);
void panel_update(void);

/* One kind of panel electronics. panel.c has set the SPI's rate before it calls `configure`. */
typedef struct dmd_uno_driver {
    void (*configure)(const dmd_drive *drive);
    void (*present)(const uint8_t *frame);
    void (*set_brightness)(uint8_t level);
    /* These may be NULL. */
    void (*set_refresh)(uint16_t refresh_hz);
    bool (*in_use)(const uint8_t *frame);
    void (*update)(void); /* called between polls of the player */
} dmd_uno_driver;

extern const DMD_FLASH dmd_uno_driver scan_driver, max7219_driver;

/* scan.c */
void scan_stop(void);

/* uart.c */
void uart_init(void);
int uart_read(void *context);
void uart_write(void *context, uint8_t byte);

#endif
