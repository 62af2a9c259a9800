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

/* controls.c */
void controls_init(void);
uint32_t controls_milliseconds(void *context);
uint8_t controls_keys(void *context);
uint8_t controls_inputs(void *context);
uint8_t controls_light(void *context);
void controls_set_led(void *context, bool lit);
void controls_set_buzzer(void *context, bool sounding);

/* i2c.c */
void i2c_init(void);
bool i2c_transfer(void *context, uint8_t address, const uint8_t *out, uint8_t out_count,
                  uint8_t *in, uint8_t in_count);

/* panel.c */
void panel_init(void);
dmd_status panel_configure(void *context, const dmd_drive *drive, dmd_memory *memory);
void panel_present(void *context, const uint8_t *frame);
void panel_set_brightness(void *context, uint8_t level);
void panel_set_refresh(void *context, uint16_t refresh_hz);

/* scan.c */
void scan_stop(void);
void scan_configure(const dmd_drive *drive);
void scan_present(const uint8_t *frame);
void scan_set_brightness(uint8_t level);
void scan_set_refresh(uint16_t refresh_hz);
bool scan_in_use(void *context, const uint8_t *frame);

/* max7219.c */
void max7219_configure(const dmd_drive *drive);
void max7219_present(const uint8_t *frame);
void max7219_set_brightness(uint8_t level);

/* uart.c */
void uart_init(void);
int uart_read(void *context);
void uart_write(void *context, uint8_t byte);

#endif
