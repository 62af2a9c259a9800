/* A drive says how to clock a panel. It is stored as a pack's DRIV section, or sent over serial. */
#ifndef DMD_CORE_DRIVE_H
#define DMD_CORE_DRIVE_H

#include "board.h"

enum {
    DMD_DRIVE_MAX_BYTES = sizeof(dmd_drive),
    DMD_USUAL_MIN_ENABLE_NS = 70,
};

/* The bits stored for each clock of 1 to DMD_MAX_LANES lanes. */
uint8_t dmd_drive_field_bits(uint8_t lanes);

static inline uint8_t dmd_spwm_field_bits(uint8_t lanes) {
    return lanes > DMD_SPWM_NARROW_FIELD_BITS ? DMD_SPWM_MAX_LANES : DMD_SPWM_NARROW_FIELD_BITS;
}

/* Whether the board makes a word for each output from the planes of a frame. */
static inline bool dmd_sends_planes_as_words(const dmd_drive *drive) {
    return dmd_protocol_source_of(drive) == DMD_PROTOCOL_STORED;
}

/* That go out for a row, or for a scan line of words. */
static inline uint32_t dmd_sent_clocks(const dmd_drive *drive) {
    return drive->clocks * (dmd_sends_planes_as_words(drive) ? DMD_SPWM_WORD_BITS : 1U);
}

/* Fills in `spwm` where it is fixed. Not in a small build. */
void dmd_drive_describe_mbi5153(dmd_drive *drive);

/* The shortest OE pulse that a shift-register panel follows. Unless its profile says, it is that of
 * the common constant-current sinks, such as the JXI5020. */
static inline uint16_t dmd_drive_min_enable_ns(const dmd_drive *drive) {
    return drive->min_enable_ns != 0 ? drive->min_enable_ns : DMD_USUAL_MIN_ENABLE_NS;
}

/* For how many of a row's last clocks a shift-register panel has the latch high. With 0, it is
 * pulsed after them. A small build has only that. */
static inline uint8_t dmd_drive_latch_clocks(const dmd_drive *drive) {
    return (uint8_t)(DMD_SMALL ? 0 : drive->flags >> DMD_DRIVE_LATCH_SHIFT);
}

/* DMD_STATUS_UNSUPPORTED_PANEL for an unknown driver or address scheme, and DMD_STATUS_DAMAGED
 * where a field is out of range or disagrees with the others. */
dmd_status dmd_drive_check(const dmd_drive *drive);

/* The same, for a drive whose bytes came straight from a section of `count` bytes. It fills
 * in what the section leaves unsaid. */
dmd_status dmd_drive_check_stored(dmd_drive *drive, size_t count);

/* Reads `count` bytes, ignoring any after the set-up words, and checks the result. */
dmd_status dmd_drive_decode(dmd_drive *drive, const uint8_t *bytes, size_t count);

/* Returns the number of bytes written. */
size_t dmd_drive_encode(const dmd_drive *drive, uint8_t bytes[DMD_DRIVE_MAX_BYTES]);

#endif
