/* The callbacks of the fake board. Its buffers are of their exact sizes, for the sanitizers. */
#include "support/fake_board.h"

#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    CHIP_ADDRESS = 0x68,
    CHIP_12_HOUR = 0x40,
    CHIP_PM = 0x20,
    TONE_CHUNK_MS = 64
};

static void expect(fake_board *board, bool kept, const char *rule) {
    if (!kept && !board->broke_contract) {
        board->broke_contract = true;
        fprintf(stderr, "at %u ms the player broke this rule: %s\n", board->now_ms, rule);
    }
}

static void check_front(fake_board *board) {
    expect(board,
           board->single_buffer || !board->front ||
               memcmp(board->front, board->shown, board->frame_bytes) == 0,
           "the frame on show is left alone");
}

static dmd_status open_pack(void *context, uint32_t *pack_bytes) {
    fake_board *board = context;
    board->opens++;
    board->wedged = board->wedged_opens > 0;
    board->wedged_opens -= board->wedged ? 1 : 0;
    board->now_ms += board->open_ms;
    board->position = 0;
    board->card_ready = board->card && board->open_status == DMD_STATUS_OK;
    if (!board->card) {
        return DMD_STATUS_NO_CARD;
    }
    *pack_bytes = (uint32_t)board->card->size;
    return board->open_status;
}

static bool seek(void *context, uint32_t offset) {
    fake_board *board = context;
    board->seeks++;
    board->now_ms += board->seek_ms;
    board->position = offset;
    return board->card_ready;
}

static bool read_pack(void *context, uint8_t *bytes, size_t count) {
    fake_board *board = context;
    board->reads++;
    board->now_ms += board->stall_ms;
    board->stall_ms = 0;
    if (board->pull_after > 0 && --board->pull_after == 0) {
        fake_board_insert(board, NULL);
    }
    if (!board->card_ready) {
        memset(bytes, 0xFF, count);
        return false;
    }
    bool inside = count > 0 && board->position + count <= board->card->size;
    expect(board, inside, "reads stay inside the file");
    if (inside) {
        memcpy(bytes, board->card->bytes + board->position, count);
        if (board->misreads > 0 && board->misread_at - board->position < count) {
            bytes[board->misread_at - board->position] ^= (uint8_t)(board->misreads-- % 255 + 1);
        }
        if (board->wedged) {
            memset(bytes, 0, count);
        }
        board->position += (uint32_t)count;
        board->longest_read = count > board->longest_read ? count : board->longest_read;
    }
    return inside;
}

static bool check_card(void *context, dmd_card_check reason) {
    fake_board *board = context;
    board->checks[reason]++;
    board->position = UINT32_MAX / 2; /* outside the file */
    return board->card_ready;
}

static void describe(void *context, dmd_board_report *report) {
    (void)context;
    *report = (dmd_board_report){
        .card_khz = 12500, .card_slow_steps = 2, .reset_cause = DMD_RESET_CRASH, .resets = 3};
}

static uint32_t milliseconds(void *context) {
    return ((fake_board *)context)->now_ms;
}

static void free_memory(fake_board *board) {
    free(board->memory.frames[0]);
    free(board->memory.frames[1]);
    free(board->memory.staging);
    free(board->memory.cache);
    free(board->shown);
    board->memory = (dmd_memory){0};
    board->shown = NULL;
    board->front = NULL;
    board->brightness = 0;
}

static uint8_t *allocate(size_t bytes) {
    uint8_t *memory = bytes > 0 ? calloc(1, bytes) : NULL;
    REQUIRE(memory || bytes == 0);
    return memory;
}

static dmd_status configure(void *context, const dmd_drive *drive, dmd_memory *memory) {
    fake_board *board = context;
    board->configures++;
    board->panel_stuck = false;
    free_memory(board);
    if (board->max_frame_bytes != 0 && drive->frame_bytes > board->max_frame_bytes) {
        return DMD_STATUS_TOO_BIG;
    }
    board->frame_bytes = drive->frame_bytes;
    board->refresh_hz = drive->refresh_hz;
    board->shown = allocate(drive->frame_bytes + 1);
    board->memory = (dmd_memory){
        .frames = {allocate(drive->frame_bytes),
                   allocate(board->single_buffer ? 0 : drive->frame_bytes)},
        .staging = allocate(board->staging_bytes),
        .staging_bytes = board->staging_bytes,
        .cache = allocate(board->cache_bytes),
        .cache_bytes = board->cache_bytes,
    };
    *memory = board->memory;
    return DMD_STATUS_OK;
}

static bool in_use(void *context, const uint8_t *frame) {
    fake_board *board = context;
    expect(board, frame != board->front, "in_use is not asked of the frame on show");
    return board->front &&
           (board->panel_stuck || board->now_ms - board->presented_ms < board->swap_ms);
}

static void present(void *context, const uint8_t *frame) {
    fake_board *board = context;
    check_front(board);
    expect(board, board->single_buffer || !in_use(board, frame), "a frame in use is left alone");
    memcpy(board->shown, frame, board->frame_bytes);
    board->front = frame;
    board->presents++;
    board->presented_ms = board->now_ms;
    if (board->on_present) {
        board->on_present(board);
    }
}

static void set_brightness(void *context, uint8_t level) {
    fake_board *board = context;
    expect(board, level == 0 || board->front, "the panel is dark until a frame is presented");
    board->brightness = level;
}

static void set_refresh(void *context, uint16_t refresh_hz) {
    ((fake_board *)context)->refresh_hz = refresh_hz;
}

static void set_led(void *context, bool lit) {
    fake_board *board = context;
    board->flashes += lit && !board->led;
    board->led = lit;
}

static void set_buzzer(void *context, bool sounding) {
    fake_board *board = context;
    board->beeps += sounding && !board->buzzer;
    board->buzzer = sounding;
}

static int uart_read(void *context) {
    fake_board *board = context;
    return board->uart_taken < board->uart_in.size ? board->uart_in.bytes[board->uart_taken++] : -1;
}

static void uart_write(void *context, uint8_t byte) {
    dmd_buffer_u8(&((fake_board *)context)->uart_out, byte);
}

void fake_board_set_chip(fake_board *board, uint32_t utc_s, uint32_t ms) {
    board->has_chip = true;
    board->chip_us = ((int64_t)utc_s * 1000 + ms) * 1000;
    board->chip_set_ms = board->now_ms;
}

static uint8_t bcd(int number) {
    return (uint8_t)(number / 10 * 16 + number % 10);
}

static int binary(uint8_t digits) {
    return digits / 16 * 10 + digits % 16;
}

static void latch_chip(fake_board *board) {
    int64_t passed_ms = board->now_ms - board->chip_set_ms;
    time_t utc = (board->chip_us + passed_ms * 1000 + passed_ms * board->chip_ppm / 1000) / 1000000;
    struct tm parts;
    REQUIRE(gmtime_r(&utc, &parts));
    uint8_t hours = bcd(parts.tm_hour);
    if (board->chip[2] & CHIP_12_HOUR) {
        hours =
            CHIP_12_HOUR | (parts.tm_hour >= 12 ? CHIP_PM : 0) | bcd((parts.tm_hour + 11) % 12 + 1);
    }
    const uint8_t registers[] = {bcd(parts.tm_sec),       bcd(parts.tm_min),  hours,
                                 bcd(parts.tm_wday + 1),  bcd(parts.tm_mday), bcd(parts.tm_mon + 1),
                                 bcd(parts.tm_year % 100)};
    memcpy(board->chip, registers, sizeof registers);
}

static bool i2c(void *context, uint8_t address, const uint8_t *out, uint8_t out_count, uint8_t *in,
                uint8_t in_count) {
    fake_board *board = context;
    uint8_t *chip = board->chip;
    if (!board->has_chip || address != CHIP_ADDRESS ||
        (board->chip_refuses_writes && out_count > 1)) {
        return false;
    }
    REQUIRE(out_count > 0 && out[0] + out_count - 1U + in_count <= sizeof board->chip);
    latch_chip(board);
    memcpy(chip + out[0], out + 1, out_count - 1U);
    if (out[0] == 0 && out_count > 1) {
        struct tm parts = {.tm_sec = binary(chip[0]),
                           .tm_min = binary(chip[1]),
                           .tm_hour = binary(chip[2]),
                           .tm_mday = binary(chip[4]),
                           .tm_mon = binary(chip[5]) - 1,
                           .tm_year = 100 + binary(chip[6])};
        fake_board_set_chip(board, (uint32_t)timegm(&parts), 0);
    }
    if (in_count > 0) {
        board->chip_reads++;
        memcpy(in, chip + out[0], in_count);
    }
    return true;
}

static uint8_t keys(void *context) {
    return ((fake_board *)context)->keys;
}

static uint8_t inputs(void *context) {
    return ((fake_board *)context)->inputs;
}

static uint8_t light(void *context) {
    return ((fake_board *)context)->light;
}

static bool tone_ready(void *context) {
    fake_board *board = context;
    return board->now_ms >= board->tone_due_ms;
}

static void tone_write(void *context, const uint8_t *samples) {
    fake_board *board = context;
    board->tone_due_ms = board->now_ms + TONE_CHUNK_MS;
    dmd_buffer_u8(&board->tone, samples[0]);
}

static void load_settings(void *context, uint8_t slot, uint8_t *bytes) {
    memcpy(bytes, ((fake_board *)context)->storage[slot], DMD_SETTINGS_BYTES);
}

/* The byte that is being written when the power goes is left as neither its old value nor its new.
 */
static void save_settings(void *context, uint8_t slot, const uint8_t *bytes) {
    fake_board *board = context;
    size_t count = board->cut_after > 0 ? board->cut_after - 1 : DMD_SETTINGS_BYTES;
    board->saves++;
    board->cut_after = 0;
    memcpy(board->storage[slot], bytes, count);
    if (count < DMD_SETTINGS_BYTES) {
        board->storage[slot][count] = (uint8_t)~bytes[count];
    }
}

static bool store_is_ready(void *context) {
    (void)context;
    return true;
}

static void store_read(void *context, uint16_t address, uint8_t *bytes, size_t count) {
    memcpy(bytes, ((fake_board *)context)->store + address, count);
}

static bool store_write(void *context, uint16_t address, const uint8_t *bytes, size_t count,
                        uint8_t step) {
    return step == 2 && memcpy(((fake_board *)context)->store + address, bytes, count);
}

void fake_board_insert(fake_board *board, const spec_pack *pack) {
    board->card = pack ? &pack->file : NULL;
    board->card_ready = false;
}

void fake_board_start(fake_board *board, const spec_pack *pack) {
    free_memory(board);
    fake_board_insert(board, pack);
    board->calls = (dmd_board){
        .open = open_pack,
        .seek = seek,
        .read = read_pack,
        .check_card = check_card,
        .describe = describe,
        .milliseconds = milliseconds,
        .configure = configure,
        .present = present,
        .in_use = in_use,
        .set_brightness = set_brightness,
        .set_refresh = set_refresh,
        .set_led = set_led,
        .uart_read = uart_read,
        .uart_write = uart_write,
        .i2c = i2c,
        .keys = keys,
        .inputs = inputs,
        .light = light,
        .set_buzzer = set_buzzer,
        .tone_ready = board->has_speaker ? tone_ready : NULL,
        .tone_write = board->has_speaker ? tone_write : NULL,
        .load_settings = load_settings,
        .save_settings = save_settings,
        .store_is_ready = store_is_ready,
        .store_read = store_read,
        .store_write = board->store ? store_write : NULL,
    };
    dmd_player_init(&board->player, &board->calls, board);
    dmd_player_poll(&board->player);
}

void fake_board_free(fake_board *board) {
    check_front(board);
    CU_ASSERT_FALSE(board->broke_contract);
    free_memory(board);
    dmd_buffer_free(&board->uart_in);
    dmd_buffer_free(&board->uart_out);
    dmd_buffer_free(&board->tone);
}

void fake_board_skip(fake_board *board, uint32_t ms) {
    board->now_ms += ms;
    dmd_player_poll(&board->player);
}

void fake_board_run(fake_board *board, uint32_t ms) {
    uint32_t start_ms = board->now_ms;
    fake_board_skip(board, 0);
    while (board->now_ms - start_ms < ms) {
        fake_board_skip(board, 1);
    }
}

void fake_board_press(fake_board *board, uint8_t key) {
    board->keys = key;
    fake_board_run(board, 50);
    board->keys = 0;
    fake_board_run(board, 50);
}

/* A single buffer shows whatever is in it, presented or not. */
const char *fake_board_text(const fake_board *board) {
    if (board->brightness == 0) {
        return "(dark)";
    }
    return (const char *)(board->single_buffer ? board->front : board->shown);
}

bool fake_board_said(const fake_board *board, const char *text) {
    return strstr(dmd_buffer_text(&board->uart_out), text) != NULL;
}

void fake_board_check(const fake_board *board, const char *text, const char *file, unsigned line) {
    bool same = strcmp(fake_board_text(board), text) == 0;
    if (!same) {
        fprintf(stderr, "%s:%u: shows \"%s\", not \"%s\"\n", file, line, fake_board_text(board),
                text);
    }
    CU_assertImplementation(same, line, "the text on show", file, "", CU_FALSE);
}
