/* Opens a pack: checks its header and the sections that describe it, and finds its tables. */
#include "drive.h"
#include "internal.h"

enum {
    REOPEN_MS = 500,
    SLOW_OPEN_MS = 100, /* more would be seen in the blink code */
    OPENS_TO_CONFIRM_DAMAGE = 3,
    MAX_FPS = 240,
    COPY_BYTES_PER_KHZ = 25, /* of the card's clock: reading them twice takes 0.4 s */
};

/* The header, an entry of the directory and PLAY, as stored. */
typedef struct {
    uint32_t magic;
    uint16_t version;
    uint16_t section_count;
    uint32_t pack_bytes;
} pack_header;

typedef struct {
    uint32_t offset;
    uint32_t bytes;
    uint32_t crc;
} section;

typedef struct {
    uint16_t fps;
    uint16_t width;
    uint16_t height;
    uint8_t brightness;
    uint8_t program_count;
    uint16_t tile;
    uint16_t tile_count;
    uint32_t panel_id;
} play_section;

_Static_assert(sizeof(pack_header) == DMD_HEADER_BYTES && sizeof(play_section) == DMD_PLAY_BYTES,
               "stored structures have no padding");

/* The sections that are read whole. */
typedef struct {
    section drive;
    section play;
    uint32_t kept; /* these two are offsets, or 0 */
    uint32_t timers;
} directory;

/* False for a section that must be understood and is not. */
static bool note_section(dmd_pack_state *pack, directory *found, uint32_t type,
                         const section *entry) {
    if (type == DMD_SECTION_DRIVE) {
        found->drive = *entry;
    } else if (type == DMD_SECTION_PLAY) {
        found->play = *entry;
    } else if (type == DMD_SECTION_PROGRAMS) {
        pack->programs = entry->offset;
    } else if (type == DMD_SECTION_INDEX) {
        pack->index = entry->offset;
        pack->index_entries = entry->bytes / DMD_INDEX_BYTES;
    } else if (type == DMD_SECTION_KEPT) {
        found->kept = entry->offset;
    } else if (type == DMD_SECTION_TIMERS) {
        found->timers = entry->offset;
    } else if (type == DMD_SECTION_LIVE) {
        pack->live = entry->offset;
#if !DMD_SMALL
    } else if (type == DMD_SECTION_HASH) {
        memcpy(pack->build_id, &entry->crc, sizeof pack->build_id);
#endif
    } else if (dmd_feature_of(type) != DMD_FEATURE_COUNT) {
#if !DMD_SMALL
        pack->features[dmd_feature_of(type)] = entry->offset;
#endif
    } else {
        return type == DMD_SECTION_FRAMES || (type & DMD_SECTION_OPTIONAL_BIT) != 0;
    }
    return true;
}

DMD_NOINLINE static dmd_status read_directory(dmd_player *player, directory *found) {
    pack_header header = {0};
    dmd_stream_begin(player, 0, sizeof header);
    dmd_stream_take(player, &header, sizeof header);
    if (player->stream.failed || header.magic != DMD_MAGIC || header.version == 0) {
        return DMD_STATUS_DAMAGED;
    }
    if (header.version > DMD_FORMAT_VERSION) {
        return DMD_STATUS_NEWER_FORMAT;
    }
    if (header.section_count > DMD_MAX_SECTIONS || header.pack_bytes > player->pack.bytes) {
        return DMD_STATUS_DAMAGED;
    }
    player->stream.unread = (size_t)header.section_count * DMD_SECTION_ENTRY_BYTES;
    dmd_status status = DMD_STATUS_OK;
    struct {
        uint32_t type;
        section section;
    } entry;
    while (dmd_stream_next(player, &entry, sizeof entry)) {
        if (!note_section(DMD_INDIRECT(&player->pack), found, entry.type, &entry.section)) {
            status = DMD_STATUS_NEWER_FORMAT;
        }
    }
    if (!dmd_stream_check_trailing_crc(player)) {
        return DMD_STATUS_DAMAGED;
    }
    player->pack.id = player->stream.crc;
    return status;
}

/* Fills `to` with the start of the stream, and with zeros if that is shorter. */
static void take_start(dmd_player *player, void *to, size_t size) {
    size_t bytes = player->stream.unread;
    memset(to, 0, size);
    dmd_stream_take(player, to, bytes < size ? bytes : size);
}

static bool read_section(dmd_player *player, const section *entry, void *to, size_t size) {
    dmd_stream_begin(player, entry->offset, (size_t)entry->bytes);
    take_start(player, to, size);
    return dmd_stream_check_crc(player, entry->crc);
}

DMD_NOINLINE static dmd_status read_drive(dmd_player *player, const section *entry) {
    dmd_drive drive;
    if (!read_section(player, entry, &drive, sizeof drive)) {
        return DMD_STATUS_DAMAGED;
    }
    dmd_status status = dmd_drive_check_stored(&drive, (size_t)entry->bytes);
    return status == DMD_STATUS_OK ? dmd_panel_configure(player, &drive, entry->crc) : status;
}

DMD_NOINLINE static dmd_status read_play(dmd_player *player, const section *entry) {
    dmd_pack_state *pack = DMD_INDIRECT(&player->pack);
    play_section play;
    if (!read_section(player, entry, &play, sizeof play) || play.fps == 0 || play.fps > MAX_FPS ||
        play.program_count == 0 || play.program_count > DMD_MAX_PROGRAMS || pack->programs == 0) {
        return DMD_STATUS_DAMAGED;
    }
    pack->fps = (uint8_t)play.fps;
    pack->brightness = play.brightness;
    pack->program_count = play.program_count;
    player->panel.id = play.panel_id;
#if !DMD_SMALL
    pack->tile = play.tile;
    pack->tile_count = play.tile_count;
#endif
    return DMD_STATUS_OK;
}

static bool read_live_header(dmd_player *player, dmd_live_header *header) {
    dmd_block_begin(player, 0);
    take_start(player, header, sizeof *header);
    return dmd_stream_check_trailing_crc(player);
}

DMD_NOINLINE static dmd_status read_live(dmd_player *player) {
    dmd_pack_state *pack = &player->pack;
    dmd_live_header header;
    if (!read_live_header(player, &header)) {
        return DMD_STATUS_DAMAGED;
    }
    pack->fields = header.tables[DMD_TABLE_FIELDS];
    pack->live_flags = header.flags;
    pack->dark_level = header.dark_level;
    return header.max_patches > DMD_MAX_PATCHES ? DMD_STATUS_TOO_BIG : DMD_STATUS_OK;
}

/* Copies a section's block to that part of the definitions, or clears the part. */
DMD_NOINLINE static dmd_status read_definitions(dmd_player *player, uint32_t offset, uint8_t at,
                                                uint8_t size) {
    uint8_t bytes[sizeof(dmd_kept_entry) * DMD_MAX_VALUES] = {0};
    _Static_assert(sizeof(dmd_timer_entry) * DMD_MAX_TIMERS <= sizeof bytes, "either part fits");
    if (offset != 0) {
        dmd_block_begin(player, offset - player->pack.live);
        take_start(player, bytes, size);
        bool too_many = dmd_stream_more(player);
        if (!dmd_stream_check_trailing_crc(player)) {
            return DMD_STATUS_DAMAGED;
        }
        if (too_many) {
            return DMD_STATUS_TOO_BIG;
        }
    }
#if DMD_SMALL
    dmd_board_of(player)->save_definitions(player->context, at, bytes, size);
#else
    memcpy((uint8_t *)&player->definitions + at, bytes, size);
#endif
    return DMD_STATUS_OK;
}

/* A sign that was only out for a moment keeps the values that were set over serial. */
DMD_NOINLINE static dmd_status read_values(dmd_player *player, uint32_t known_id) {
    dmd_pack_state *pack = &player->pack;
    int32_t values[DMD_MAX_VALUES];
    uint8_t count = 0;
    if (dmd_table_begin(player, DMD_TABLE_VALUES)) {
        dmd_name_entry entry;
        while (count < DMD_MAX_VALUES && dmd_stream_next(player, &entry, sizeof entry)) {
            values[count++] = entry.number;
        }
        bool too_many = dmd_stream_more(player);
        if (!dmd_stream_check_trailing_crc(player)) {
            return DMD_STATUS_DAMAGED;
        }
        if (too_many) {
            return DMD_STATUS_TOO_BIG;
        }
        /* The directory's CRC of LIVE cannot see inside a block, which ends in its own. */
        pack->id ^= player->stream.crc;
    }
    if (!pack->open) {
        return DMD_STATUS_DAMAGED;
    }
    pack->value_count = count;
    if (pack->id != known_id) {
        memcpy(&player->fields.variables[DMD_VARIABLE_FIRST_VALUE], values,
               count * sizeof values[0]);
    }
    return DMD_STATUS_OK;
}

DMD_NOINLINE static dmd_status read_sections(dmd_player *player) {
    directory found;
    memset(&found, 0, sizeof found);
    dmd_status status = read_directory(player, &found);
    if (status == DMD_STATUS_OK) {
        status = read_drive(player, &found.drive);
    }
    if (status == DMD_STATUS_OK) {
        status = read_play(player, &found.play);
    }
    if (status == DMD_STATUS_OK && player->pack.live != 0) {
        status = read_live(player);
    }
    if (status == DMD_STATUS_OK) {
        status = read_definitions(player, found.kept, offsetof(dmd_definitions, kept),
                                  sizeof(dmd_kept_entry) * DMD_MAX_VALUES);
    }
    if (status == DMD_STATUS_OK) {
        status = read_definitions(player, found.timers, offsetof(dmd_definitions, timers),
                                  sizeof(dmd_timer_entry) * DMD_MAX_TIMERS);
    }
#if !DMD_SMALL
    if (status == DMD_STATUS_OK) {
        status = dmd_messages_load(player);
    }
#endif
    return status;
}

/* Flash wears by reading, so a pack that fits in RAM is played from there. It is read twice, since
 * a misreading would otherwise last. */
static void copy_to_ram(dmd_player *player) {
#if DMD_SMALL
    (void)player;
#else
    dmd_pack_state *pack = &player->pack;
    const dmd_memory *memory = &player->panel.memory;
    if (!dmd_has_card_slot(player) || pack->bytes > memory->cache_bytes) {
        return;
    }
    dmd_board_report report;
    dmd_board_of(player)->describe(player->context, &report);
    if (pack->bytes > (uint32_t)report.card_khz * COPY_BYTES_PER_KHZ) {
        return;
    }
    dmd_retry retry = {0};
    bool same = false;
    do {
        dmd_stream_begin(player, 0, pack->bytes);
        dmd_stream_take(player, memory->cache, pack->bytes);
        uint32_t crc = player->stream.crc;
        dmd_stream_begin(player, 0, pack->bytes);
        same = dmd_stream_check_crc(player, crc);
    } while (dmd_recovery_retry(player, &retry, same));
    pack->copy = same ? memory->cache : NULL;
#endif
}

static dmd_status read_pack(dmd_player *player, uint32_t known_id) {
    dmd_retry retry = {0};
    dmd_status status = DMD_STATUS_OK;
    player->pack.open = true;
    player->recovery.misread = false;
    do {
        status = read_sections(player);
        if (status == DMD_STATUS_OK) {
            status = read_values(player, known_id);
        }
    } while (dmd_recovery_retry(player, &retry, status == DMD_STATUS_OK));
    bool card_failed =
        dmd_has_card_slot(player) && (player->recovery.misread || !player->pack.open);
    return status != DMD_STATUS_OK && card_failed ? DMD_STATUS_NO_CARD : status;
}

static void begin_playing(dmd_player *player, uint32_t known_id) {
    uint32_t id = player->pack.id;
    if (id != known_id) {
        dmd_playback_choose(player, DMD_DARK);
        player->playback.skipped_frames = 0;
        player->controls.menu_position = 0;
        player->ring_left_ms = 0;
        player->schedule.snoozing = false;
        memset(player->timer_states, 0, sizeof player->timer_states);
        dmd_timers_take_inputs(player, player->controls.inputs);
    }
    dmd_kept_restore(player);
    if (id != player->settings.pack_id) {
        player->settings.pack_id = id;
        player->settings.values[DMD_SETTING_PROGRAM] = DMD_DEFAULT;
    }
#if !DMD_SMALL
    player->panel.cached_bytes = 0;
    dmd_messages_begin(player, id != known_id);
#endif
    player->clock.zone_until_s = 0;
    player->schedule.stale = true;
    dmd_playback_restart(player);
}

static dmd_status open_pack(dmd_player *player, uint32_t known_id) {
    dmd_pack_state *pack = &player->pack;
    /* A card that refuses its sectors may only need a restart, so new damage is confirmed. */
    bool may_be_card = dmd_has_card_slot(player) && player->status != DMD_STATUS_DAMAGED;
    for (uint8_t tries = may_be_card ? OPENS_TO_CONFIRM_DAMAGE : 1;; tries--) {
        memset(pack, 0, offsetof(dmd_pack_state, id));
        dmd_status status = dmd_board_of(player)->open(player->context, &pack->bytes);
        if (status == DMD_STATUS_OK) {
            status = read_pack(player, known_id);
        }
        if (status != DMD_STATUS_DAMAGED || tries == 1) {
            return status;
        }
    }
}

dmd_status dmd_player_open(dmd_player *player) {
    dmd_pack_state *pack = DMD_INDIRECT(&player->pack);
    uint32_t known_id = pack->id;
    dmd_kept_close(player);
    dmd_recovery_count_restart(player);
    dmd_status status = open_pack(player, known_id);
    bool newly_silent = status == DMD_STATUS_NO_CARD && player->status != DMD_STATUS_NO_CARD;
    if (status == DMD_STATUS_OK) {
        copy_to_ram(player);
        begin_playing(player, known_id);
    } else {
        dmd_pack_close(player, DMD_RESTART_NONE);
        pack->id = known_id;
        player->panel.showing = false;
        dmd_status_set(player, status);
    }
    /* The time that this took is still to be counted off. */
    uint32_t spent_ms = dmd_board_of(player)->milliseconds(player->context) - player->counter_ms;
    /* The LED stands still meanwhile, so a slow card is tried only between groups of flashes. But
     * one that has just fallen silent may only have had a dip in its supply. */
    bool delays_flashes = status != DMD_STATUS_OK && !newly_silent && spent_ms > SLOW_OPEN_MS;
    uint16_t wait_ms = delays_flashes ? dmd_status_start_flashes(player) : REOPEN_MS;
    player->timers[DMD_TIMER_REOPEN] = (uint16_t)(wait_ms + (spent_ms & INT16_MAX));
    return status;
}

void dmd_pack_update(dmd_player *player) {
    if (player->pack.open) {
        dmd_recovery_check_idle_card(player);
    }
    dmd_recovery_watch_progress(player);
    if (!player->pack.open && player->timers[DMD_TIMER_REOPEN] == 0) {
        dmd_player_open(player);
    }
}

void dmd_pack_refuse(dmd_player *player) {
    dmd_pack_close(player, DMD_RESTART_NONE);
    player->panel.showing = false;
    dmd_status_set(player, DMD_STATUS_NEWER_FORMAT);
    player->timers[DMD_TIMER_REOPEN] = dmd_status_start_flashes(player);
}

void dmd_pack_damaged(dmd_player *player) {
    /* Once may be noise on the wires. Straight after opening it again, it is the pack. */
    if (player->pack.open && !dmd_recovery_restart(player, DMD_RESTART_READ_ERRORS) &&
        player->timers[DMD_TIMER_REOPEN] != 0) {
        player->panel.showing = false;
        dmd_status_set(player, DMD_STATUS_DAMAGED);
    }
}

DMD_NOINLINE bool dmd_table_begin(dmd_player *player, dmd_live_table table) {
    dmd_live_header header;
    if (player->pack.live == 0) {
        return false;
    }
    if (!read_live_header(player, &header)) {
        dmd_pack_damaged(player);
        return false;
    }
    if (header.tables[table] == 0) {
        return false;
    }
    dmd_block_begin(player, header.tables[table]);
    return true;
}

bool dmd_table_end(dmd_player *player) {
    if (dmd_stream_check_trailing_crc(player)) {
        return true;
    }
    dmd_pack_damaged(player);
    return false;
}

int16_t dmd_table_find(dmd_player *player, dmd_live_table table, uint32_t name_crc,
                       int32_t *number) {
    if (dmd_table_begin(player, table)) {
        dmd_name_entry entry;
        for (uint8_t index = 0; dmd_stream_next(player, &entry, sizeof entry); index++) {
            if (entry.name_crc == name_crc) {
                *number = entry.number;
                return (int16_t)(dmd_table_end(player) ? index : -1);
            }
        }
        dmd_table_end(player);
    }
    return -1;
}
