/* What a profile says of its S-PWM chips, as it is typed. driver_spwm.c makes a drive of it. */
#ifndef DMD_PANEL_PROTOCOL_H
#define DMD_PANEL_PROTOCOL_H

#include "base/canvas.h"
#include "base/context.h"
#include "core/spwm.h"

#define DMD_MAX_REGISTERS 64U

/* The commands that write an MBI5153's cfg1 and cfg2. */
enum {
    DMD_CFG1 = 4,
    DMD_CFG2 = 8,
};

/* For the chips of the red, green and blue LEDs. */
typedef struct {
    int32_t values[DMD_COLOR_CHANNELS];
    size_t count; /* as typed: 1 or 3; 0 for none */
} dmd_color_words;

typedef struct {
    int32_t key; /* its address, or else the command that writes it */
    dmd_color_words words;
    dmd_place place;
} dmd_register;

typedef struct {
    dmd_register items[DMD_MAX_REGISTERS]; /* in the order sent */
    size_t count;
} dmd_registers;

typedef struct {
    int32_t latch_clocks; /* 0 stands for the registers */
    int32_t idle_clocks;
    dmd_color_words words;
} dmd_frame_command;

/* Some bits of a register. */
typedef struct {
    int32_t key, top_bit;
    int32_t bits;          /* 0 if the chip has no such field, or none that is known */
    int32_t value;         /* of the gain, */
    dmd_place value_place; /* if it is given */
} dmd_register_field;

typedef enum {
    DMD_WRITE_EACH_FRAME,
    DMD_WRITE_ROTATION,
    DMD_WRITE_EACH_SECOND,
} dmd_write_rule;

typedef enum {
    DMD_ROWS_PULSE_TRAIN,
    DMD_ROWS_ROW_PULSE,
} dmd_row_advance;

typedef enum {
    DMD_RULES_NONE,
    DMD_RULES_MBI5153,
} dmd_register_rules;

/* A number is 0 where it is not given. */
typedef struct {
    int32_t reset, vsync, unlock, unlock_idle, register_latch, register_idle;
    const dmd_frame_command *frame;
    size_t frame_count;
    dmd_write_rule write;
    dmd_register_field scan, gain;
    int32_t top_bit;
    dmd_row_advance rows;
    int32_t pulses, first_pulses, row_clocks, lead_clocks, latch_idle;
    bool first_recurs, idle_clock;
    dmd_register_rules rules;
    dmd_place place;
} dmd_protocol;

static inline uint16_t dmd_color_word(const dmd_color_words *words, size_t channel) {
    return (uint16_t)words->values[words->count > 1 ? channel : 0];
}

/* Its index, or the count if there is none. */
static inline size_t dmd_register_find(const dmd_registers *registers, int32_t key) {
    size_t index = 0;
    while (index < registers->count && registers->items[index].key != key) {
        index++;
    }
    return index;
}

#endif
