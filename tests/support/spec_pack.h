/* Builds packs for the player's tests straight from docs/format.md, with zlib's CRC and liblz4's
 * compressor. A frame holds text, and a glyph's patch writes one character of it, so a test can
 * read what the sign shows. */
#ifndef TEST_SUPPORT_SPEC_PACK_H
#define TEST_SUPPORT_SPEC_PACK_H

#include "base/buffer.h"
#include "core/live.h"

/* Start from {0}. Members that are left 0 get the value in brackets. */
typedef struct {
    uint32_t frame_bytes;  /* a multiple of 4 (64) */
    uint16_t fps;          /* (25) */
    uint8_t brightness;    /* (255) */
    uint8_t menu_programs; /* how many of the last programs belong to the menu */
    uint16_t tile;
    uint16_t tiles;         /* (1) */
    uint16_t version;       /* (1) */
    uint8_t driver;         /* (shift register) */
    const char *extra_type; /* of the section `extra` ("xtra") */
    uint32_t hash;          /* other than 0: a `hash` section takes the place of that one */
    uint8_t max_patches;
    uint8_t live_flags;
    uint8_t dark_level;

    dmd_buffer file; /* the result */
    uint32_t index_offset;
    uint32_t live_offset;

    dmd_buffer frames, index, programs, live, fields;
    uint32_t tables[DMD_TABLE_COUNT];
    uint32_t frames_crc, tick, program_tick, program_offset;
    dmd_buffer extra;
} spec_pack;

typedef struct {
    const char *text;     /* the rest of the frame is zeros */
    const uint8_t *bytes; /* in place of text: the whole frame */
    const uint8_t *block; /* in place of either: stored as it is, and marked as LZ4 */
    uint32_t block_bytes;
    uint32_t hold; /* (1) */
    bool raw;      /* even where LZ4 would be smaller */
    uint8_t flags;
    uint8_t dim;
    uint16_t first_field;
    uint16_t field_mask;
} spec_frame;

/* A slot whose glyph g is glyphs[g], at one place in the text. While it moves, step s of its
 * arriving writes the digit s after it, and its leaving writes it after that. */
typedef struct {
    uint8_t source;
    uint32_t argument;
    int32_t low;
    int32_t high;
    uint32_t divisor;
    const char *glyphs;
    uint16_t place;
    uint8_t steps;   /* of 100 ms */
    uint32_t branch; /* other than 0: it is a branch, to this block */
    uint8_t first_glyph, last_glyph;
} spec_slot;

/* For the last slot of a block. */
#define SPEC_ITSELF UINT32_MAX

#define SPEC_DIGITS "0123456789"

/* Returns the offset of the record in the file. */
uint32_t spec_pack_frame(spec_pack *pack, spec_frame frame);
/* Makes a program of the frames since the last one. spec_pack_finish does so for any that remain.
 */
void spec_pack_end_program(spec_pack *pack);
/* A whole program of one frame, held for 100 ticks. */
void spec_pack_still(spec_pack *pack, const char *text);

/* Adds the next field. */
void spec_pack_field(spec_pack *pack, const spec_slot *slots, size_t count);
/* Adds a block for a branch to lead to, and returns its offset. */
uint32_t spec_pack_further(spec_pack *pack, const spec_slot *slots, size_t count);
/* Adds a field that shows local time as HH:MM:SS from `place` on, or dashes. */
void spec_pack_clock(spec_pack *pack, uint16_t place);
void spec_pack_rules(spec_pack *pack, const dmd_rule *rules, size_t count);
void spec_pack_menu(spec_pack *pack, const dmd_menu_item *items, size_t count);
/* Name i has the number i + `first_number`. */
void spec_pack_names(spec_pack *pack, dmd_live_table table, const char *const *names, size_t count,
                     int32_t first_number);
/* The C library's rules for a TZ string, from 2020 to 2099. It leaves that zone in force. */
void spec_pack_zone(spec_pack *pack, const char *zone);
/* Chunk i is all the sample i + 1. Returns its offset, for a rule. */
uint32_t spec_pack_tone(spec_pack *pack, uint32_t chunks);

/* Adds a message "a" over field 0, in the 8 bytes of the frame from `place` on. It has one letter,
 * `i`, which shows as "I" and then a gap of one byte; any other shows as "III". No `hash` then. */
void spec_pack_message(spec_pack *pack, uint16_t place, const char initial[3]);

void spec_pack_finish(spec_pack *pack);
void spec_pack_free(spec_pack *pack);

/* Appends the DRIV section that the pack has. */
void spec_pack_drive(const spec_pack *pack, dmd_buffer *out);
uint32_t spec_crc(const void *bytes, size_t count);
uint32_t spec_name(const char *name);
/* Seconds since 1970 of "2026-03-29 01:30:00", in UTC. */
uint32_t spec_utc(const char *text);

enum {
    SPEC_PANEL_ID = 0x1234ABCD
};

#endif
