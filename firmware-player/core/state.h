/* The player's state: a structure for each part, all inside dmd_player. It is in a header only so
 * that a board can allocate it: use player.h. */
#ifndef DMD_CORE_STATE_H
#define DMD_CORE_STATE_H

#include "board.h"
#include "definitions.h"
#include "feature.h"
#include "line.h"
#include "live.h"
#include "messages.h"
#include "serial.h"
#include "store.h"

enum {
    DMD_WINDOW_BYTES = 16
};

/* A run of bytes, from the pack or from memory, and the CRC of those read so far. */
typedef struct {
    const uint8_t *next; /* read but not yet taken */
    size_t buffered;
    size_t unread;
    uint32_t crc;
    bool failed;
    uint8_t window[DMD_WINDOW_BYTES];
} dmd_stream;

typedef struct {
    bool open;           /* false from the moment that a read fails */
    uint8_t close_cause; /* a dmd_restart_cause, if a fault closed it */
    uint8_t live_flags;
    uint8_t dark_level;
    uint32_t bytes;
    uint32_t position;
    uint32_t programs;
    uint32_t index;
    uint32_t index_entries;
    uint32_t live; /* 0 with no LIVE section */
    uint32_t fields;
    uint32_t playlist; /* its offset in LIVE; 0 plays every page */
#if !DMD_SMALL
    const uint8_t *copy;                  /* of the whole pack in RAM, or NULL */
    uint8_t build_id[DMD_BUILD_ID_BYTES]; /* all 0 with no `hash` section */
    uint32_t features[DMD_FEATURE_COUNT]; /* the offset of each one's section, or 0 */
    const dmd_messages_header *messages;  /* in RAM, and checked; or NULL */
#endif
    /* From here on they outlast a card that is out, so that the show keeps its place. */
    uint32_t id; /* tells one sign from another */
    uint8_t program_count;
    uint8_t brightness;
    uint8_t value_count;
    uint8_t fps;
#if !DMD_SMALL
    uint16_t tile;
    uint16_t tile_count;
#endif
} dmd_pack_state;

typedef struct {
    uint8_t *back;      /* the frame to write; NULL with no panel */
    uint8_t *front;     /* the one last presented; the same as `back` with a single buffer */
    size_t frame_bytes; /* 0 with no panel */
    bool showing;       /* false: the panel is to be dark */
    bool refresh_due;
    bool skip_fade; /* go straight to the next level */
    uint8_t level;
    uint8_t max_level; /* that the frame on show allows */
    uint8_t board_level;
    uint8_t light;
    uint16_t refresh_hz;
    uint16_t min_refresh_hz;
    uint16_t max_refresh_hz;
    uint32_t drive_crc;
    uint32_t id;
#if !DMD_SMALL
    dmd_memory memory;
    size_t cached_bytes;
    size_t lent_cache_bytes; /* before messages took their part */
#endif
} dmd_panel_state;

/* A record's header, as stored. */
typedef struct {
    uint32_t start_tick;
    uint32_t hold_ticks;
    uint32_t stored_bytes;
    uint8_t encoding;
    uint8_t flags;
    uint16_t first_field;
    uint16_t field_mask;
    uint8_t dim;
    uint8_t reserved;
    uint32_t data_crc;
} dmd_record_header;

typedef struct {
    bool prepared; /* `record` is the next one to show, not the one on show */
    bool damaged;  /* it, or a patch over it, is damaged */
    bool resting;  /* the record on show is a still page's pause */
    uint16_t program;
    uint16_t skipped_frames;
    uint32_t tick;       /* within the program */
    uint32_t phase;      /* within the tick, up to DMD_PHASE_PER_TICK */
    uint32_t ticks_left; /* of the record on show */
    uint32_t rest_ms;
    dmd_program_entry entry; /* PROG's, or a playlist's for `record`; no ticks while it is dark */
    dmd_record_header record;
    uint32_t record_data; /* where its stored bytes are; 0 if its header is unknown or damaged */
#if !DMD_SMALL
    uint32_t shown_start_tick; /* that of `entry`, for the record on show */
#endif
} dmd_playback_state;

enum {
    DMD_VARIABLE_TEMPERATURE = 0,
    DMD_VARIABLE_FIRST_VALUE = 1
};

typedef struct {
    bool stale;   /* a source has changed other than by the passing of time */
    bool valid;   /* the last choice was read without damage */
    bool moving;  /* a glyph is on its way in or out */
    bool changed; /* `patches` differs from what is on show */
    uint8_t patch_count;
    uint8_t last_set; /* the variable that may be rolling from `previous` */
    uint16_t first_field;
    uint16_t field_mask;
    uint32_t chosen_for_ms;
    int32_t previous;
    int32_t variables[DMD_VARIABLE_FIRST_VALUE + DMD_MAX_VALUES];
    uint32_t patches[DMD_MAX_PATCHES];
#if !DMD_SMALL
    uint32_t jumped_to_s; /* nothing was on show before this second, so no digit moves in it */
#endif
} dmd_fields_state;

typedef struct {
    bool changed;   /* a text differs from the one last drawn */
    bool scrolling; /* in the frame last drawn */
    uint8_t count;
    uint8_t last_repeated; /* to the other tiles of a wall */
    uint32_t unsent;       /* bit n: they have yet to hear of message n */
    uint32_t ticks;        /* since the program started, through all its loops */
    uint32_t drawn_ticks;
    uint32_t set_ticks[DMD_MAX_MESSAGES];
    void *room; /* to draw in */
    uint8_t texts[DMD_MESSAGE_POOL_BYTES];
} dmd_messages_state;

typedef struct {
    bool valid; /* it runs even when it is not */
    uint16_t ms;
    uint32_t utc_s;
    uint32_t zone_from_s; /* offset_min holds from this time until the next */
    uint32_t zone_until_s;
    int16_t offset_before_min;
    int16_t offset_min;
    int16_t offset_after_min;
} dmd_clock_state;

typedef struct {
    uint8_t program;
    uint8_t flags;
    uint8_t snooze_min;
    uint16_t ring_s;
#if !DMD_SMALL
    uint32_t tone;
    uint32_t tone_chunks;
    uint32_t next_chunk;
#endif
} dmd_alarm_state;

typedef struct {
    bool stale;
    bool rung; /* an alarm has started in `minute` */
    bool snoozing;
    uint8_t program; /* or DMD_NO_PROGRAM */
    uint8_t level;
    uint16_t minute; /* the low bits of that of UTC, when the rules were last read */
    dmd_alarm_state alarm;
#if !DMD_SMALL
    bool every_page; /* for a simulator: no playlist is chosen */
#endif
} dmd_schedule_state;

/* A slot of the board's storage, as stored but for the CRC at its end. */
typedef struct {
    uint8_t version;
    uint8_t sequence;
    int16_t values[DMD_SETTING_COUNT];
    uint32_t pack_id; /* of the sign in which the program was chosen */
} dmd_settings;

typedef struct {
    uint8_t sampled_keys;
    uint8_t sampled_inputs;
    uint8_t keys;
    uint8_t inputs;
    uint8_t menu_position; /* from 1; 0 while the menu is closed */
    bool unsaved;
    dmd_menu_item item;
} dmd_controls_state;

/* The plain commands of one port. */
typedef struct {
    bool busy;  /* with `command`, and the port is not read meanwhile */
    bool heard; /* a byte has come since the port was last found empty, at */
    uint32_t quiet_since_ms;
    uint8_t strange_lines; /* in a row that were no command, the last at */
    uint32_t line_ms;
    dmd_line_reader line;
    dmd_command command;
} dmd_command_port;

/* Each port has a receiver of its own, so that their bytes never mix. */
typedef struct {
    bool waiting; /* the message waits for the back buffer */
    dmd_receiver receiver;
#if !DMD_SMALL
    dmd_command_port commands;
#endif
} dmd_port_state;

/* What has come on the parallel bus since the last swap. */
typedef struct {
    bool written;
    bool spoiled; /* a part of the frame is missing, so it must not show */
    bool dropped; /* so is this frame, or so was the one before */
    uint32_t address;
} dmd_bus_state;

typedef struct {
    bool streaming;
    bool back_is_copy; /* of the front, with the writes since the last swap */
    uint16_t timeout_s;
    dmd_port_state uart;
#if !DMD_SMALL
    dmd_port_state usb;
    dmd_bus_state bus;
    bool uart_takes_commands; /* as the last pack that was open says */
    uint32_t backlog_bytes;   /* of replies to them that the UART had yet to send, at */
    uint32_t backlog_ms;
#endif
} dmd_remote_state;

typedef struct {
    bool changed;     /* the leader must send a sync message at once */
    bool other_build; /* the leader's pack and this tile's do not belong together */
    uint8_t level;
    uint16_t program;       /* as last sent or heard, like `level` */
    uint32_t wait_phase;    /* phase still to be waited out, by a follower or after a start */
    uint32_t uart_empty_ms; /* the counter when the UART was last found empty */
} dmd_wall_state;

typedef struct {
    bool progressed; /* since the last poll, the picture has been what it should be */
    bool restarted;  /* the card has been restarted, and no frame has been presented since */
    bool misread;    /* the last failure lay with the card or its wires, and not with the pack */
} dmd_recovery_state;

typedef struct {
    uint8_t *bytes; /* NULL if it is not kept */
    uint32_t key;
    uint8_t size;
} dmd_kept_text;

typedef struct {
    dmd_item_set unsaved;      /* those that may differ from the store */
    dmd_record_number next;    /* to be written */
    dmd_record_number checked; /* no record before this one still counts */
    uint8_t item;              /* that is being written */
    uint8_t steps;             /* taken in writing it; 0 between records */
    uint8_t turn;              /* the unsaved item that was last looked at */
    uint8_t saves_ahead;       /* of the rate that the store can keep up */
    bool flushing;
#if DMD_SMALL
    int32_t value; /* that is being written */
#else
    dmd_kept_text texts[DMD_MAX_KEPT_TEXTS];
#endif
} dmd_kept_state;

/* Each counts down to 0, in ms. */
enum {
    DMD_TIMER_REOPEN,
    DMD_TIMER_CARD_IDLE,
    DMD_TIMER_PROGRESS,
    DMD_TIMER_JUST_PREPARED,
    DMD_TIMER_BLINK,
    DMD_TIMER_FADE,
    DMD_TIMER_ROLL,
    DMD_TIMER_CLOCK_CHIP,
    DMD_TIMER_DEBOUNCE,
    DMD_TIMER_KEY_REPEAT,
    DMD_TIMER_KEYS_IDLE,
    DMD_TIMER_SAVE_PERIOD,
#if !DMD_SMALL
    DMD_TIMER_SYNC,
    DMD_TIMER_LINE_BUSY, /* with what a leader has sent */
    DMD_TIMER_REPEAT_TEXT,
#endif
    DMD_TIMER_COUNT,
};

typedef struct {
    uint8_t status; /* a dmd_status */
    bool announced;
    uint16_t timers[DMD_TIMER_COUNT];
    uint32_t ring_left_ms;
    uint32_t snooze_left_ms;
    uint32_t stream_left_ms;
    uint32_t counter_ms; /* the board's, at the last poll */

#if !DMD_ONE_BOARD
    const dmd_board *board;
#endif

    void *context;
    dmd_stream stream;
    dmd_recovery_state recovery;
    dmd_fault_report faults;
    dmd_pack_state pack;
    dmd_panel_state panel;
    dmd_playback_state playback;
    dmd_fields_state fields;
    dmd_clock_state clock;
    dmd_schedule_state schedule;
    dmd_settings settings;
    dmd_controls_state controls;
    dmd_remote_state remote;
    dmd_kept_state kept;
    uint16_t timer_states[DMD_MAX_TIMERS]; /* of the sign's own timers */
#if !DMD_SMALL
    dmd_definitions definitions;
    dmd_wall_state wall;
    uint8_t source; /* the dmd_pack_source that `status` is of */
    dmd_messages_state messages;
#endif
} dmd_player;

#endif
