/* The host's side of each callback that the player core makes. */
#include "simulate/host_board.h"

#include "simulate/clocking.h"

#include <libdeflate.h>
#include <string.h>

enum {
    STAGING_BYTES = 64 * 1024,
    CACHE_BYTES = 256 * 1024,
    CHECK_CHUNK_BYTES = 4096,
};

static dmd_status open_pack(void *context, uint32_t *pack_bytes) {
    dmd_host_board *board = context;
    board->offset = 0;
    *pack_bytes = board->pack->size;
    return DMD_STATUS_OK;
}

static bool seek_pack(void *context, uint32_t offset) {
    dmd_host_board *board = context;
    board->offset = offset;
    return true;
}

static bool read_pack(void *context, uint8_t *bytes, size_t count) {
    dmd_host_board *board = context;
    uint32_t offset = board->offset;
    board->offset += (uint32_t)count;
    return dmd_pack_read(board->pack, offset, bytes, count);
}

static uint32_t fast_crc32(uint32_t crc, const uint8_t *bytes, size_t count) {
    return libdeflate_crc32(crc, bytes, count);
}

static uint32_t read_milliseconds(void *context) {
    const dmd_host_board *board = context;
    return board->surroundings->now_ms;
}

/* The panel and the memory were made for the pack's drive, which differs only if the file has
 * been written over since. */
static dmd_status configure(void *context, const dmd_drive *drive, dmd_memory *memory) {
    dmd_host_board *board = context;
    if (drive->frame_bytes != board->layout->drive.frame_bytes) {
        return DMD_STATUS_DAMAGED;
    }
    *memory = board->memory;
    board->has_frame = false;
    board->brightness = 0;
    board->changes++;
    return DMD_STATUS_OK;
}

static void present(void *context, const uint8_t *frame) {
    dmd_host_board *board = context;
    size_t size = board->layout->drive.frame_bytes;
    if (!board->has_frame || memcmp(board->shown, frame, size) != 0) {
        memcpy(board->shown, frame, size);
        board->has_frame = true;
        board->changes++;
    }
}

static void set_brightness(void *context, uint8_t level) {
    dmd_host_board *board = context;
    board->changes += (level == 0) != (board->brightness == 0);
    board->brightness = level;
}

static uint8_t read_keys(void *context) {
    const dmd_host_board *board = context;
    return board->surroundings->keys;
}

static uint8_t read_inputs(void *context) {
    const dmd_host_board *board = context;
    return board->surroundings->inputs;
}

static uint8_t read_light(void *context) {
    const dmd_host_board *board = context;
    return board->surroundings->light;
}

static const dmd_board callbacks = {
    .open = open_pack,
    .seek = seek_pack,
    .read = read_pack,
    .crc32 = fast_crc32,
    .milliseconds = read_milliseconds,
    .configure = configure,
    .present = present,
    .set_brightness = set_brightness,
    .keys = read_keys,
    .inputs = read_inputs,
    .light = read_light,
};

bool dmd_host_board_init(dmd_host_board *board, dmd_context *context, const dmd_pack_file *pack,
                         const dmd_surroundings *surroundings) {
    dmd_arena *arena = context->arena;
    board->pack = pack;
    board->surroundings = surroundings;
    board->layout = dmd_layout_read(context, pack);
    if (board->layout == NULL) {
        return false;
    }
    const dmd_drive *drive = &board->layout->drive;
    board->chips = dmd_chips_new(arena, drive);
    board->shown = dmd_arena_alloc(arena, drive->frame_bytes, 1);
    board->memory = (dmd_memory){
        .frames = {dmd_arena_alloc(arena, drive->frame_bytes, 1),
                   dmd_arena_alloc(arena, drive->frame_bytes, 1)},
        .staging = dmd_arena_alloc(arena, STAGING_BYTES, 1),
        .staging_bytes = STAGING_BYTES,
        .cache = dmd_arena_alloc(arena, CACHE_BYTES, 1),
        .cache_bytes = CACHE_BYTES,
    };
    if (dmd_arena_exhausted(arena)) {
        return false;
    }
    dmd_clock_setup(board->chips);
    return true;
}

dmd_status dmd_host_board_reset(dmd_host_board *board) {
    dmd_player_init(&board->player, &callbacks, board);
    return dmd_player_open(&board->player);
}

/* A number in one of the pack's tables; 0 if it is not there. */
static uint32_t table_number(const dmd_pack_file *pack, const dmd_section *table, uint32_t at) {
    uint8_t bytes[sizeof(uint32_t)];
    return dmd_pack_read(pack, table->offset + at, bytes, sizeof bytes) ? dmd_get_u32(bytes) : 0;
}

/* The offset of the last record that starts at or before `tick`. */
static uint32_t find_record(const dmd_pack_file *pack, const dmd_section *index, uint32_t tick) {
    uint32_t low = 0;
    for (uint32_t high = index->size / DMD_INDEX_BYTES; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        if (table_number(pack, index, middle * DMD_INDEX_BYTES + DMD_INDEX_AT_START_TICK) <= tick) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return table_number(pack, index, low * DMD_INDEX_BYTES + DMD_INDEX_AT_OFFSET);
}

static bool record_is_intact(const dmd_pack_file *pack, uint32_t offset, uint32_t tick) {
    uint8_t header[DMD_RECORD_BYTES];
    if (!dmd_pack_read(pack, offset, header, sizeof header) ||
        fast_crc32(0, header, DMD_RECORD_AT_HEADER_CRC) !=
            dmd_get_u32(header + DMD_RECORD_AT_HEADER_CRC) ||
        tick - dmd_get_u32(header + DMD_RECORD_AT_START_TICK) >=
            dmd_get_u32(header + DMD_RECORD_AT_HOLD_TICKS)) {
        return false;
    }
    uint32_t crc = 0;
    uint32_t size = dmd_get_u32(header + DMD_RECORD_AT_STORED_BYTES);
    for (uint32_t done = 0; done < size;) {
        uint8_t chunk[CHECK_CHUNK_BYTES];
        uint32_t count = size - done < sizeof chunk ? size - done : (uint32_t)sizeof chunk;
        if (!dmd_pack_read(pack, offset + DMD_RECORD_BYTES + done, chunk, count)) {
            return false;
        }
        crc = fast_crc32(crc, chunk, count);
        done += count;
    }
    return crc == dmd_get_u32(header + DMD_RECORD_AT_DATA_CRC);
}

/* The player counts the frames that it skips, but it reads ahead, so the count cannot say which. */
bool dmd_host_board_frame_damaged(const dmd_host_board *board) {
    dmd_player_report report = dmd_player_describe(&board->player);
    const dmd_section *programs = dmd_pack_find(board->pack, DMD_SECTION_PROGRAMS);
    const dmd_section *index = dmd_pack_find(board->pack, DMD_SECTION_INDEX);
    if (report.skipped_frames == 0 || report.program == DMD_DARK || programs == NULL ||
        index == NULL) {
        return false;
    }
    uint32_t entry = report.program * (uint32_t)DMD_PROGRAM_BYTES;
    uint32_t tick =
        table_number(board->pack, programs, entry + DMD_PROGRAM_AT_START_TICK) + report.tick;
    return !board->has_frame ||
           !record_is_intact(board->pack, find_record(board->pack, index, tick), tick);
}
