/* Carries out serial messages, and streams their frames in place of the card's show. */
#include "calendar.h"
#include "crc32.h"
#include "drive.h"
#include "internal.h"

enum {
    WORD_BYTES = 4,
    /* So that endless noise cannot keep a poll from ending. */
    MAX_BYTES_PER_POLL = 4 * DMD_MAX_PAYLOAD,
    MAX_USB_BYTES_PER_POLL = 256,
};

static void keep_streaming(dmd_player *player) {
    dmd_remote_state *remote = DMD_INDIRECT(&player->remote);
    if (!remote->streaming) {
        remote->streaming = true;
        remote->back_is_copy = false;
        remote->timeout_s = DMD_STREAM_TIMEOUT_S;
    }
    player->stream_left_ms = (uint32_t)remote->timeout_s * DMD_SECOND_MS;
}

static void stop_streaming(dmd_player *player) {
    if (player->remote.streaming) {
        player->remote.streaming = false;
        dmd_playback_restart(player);
    }
}

/* The back buffer starts as the picture on show, so that a sender need write only what changes. */
static void take_back_buffer(dmd_player *player) {
    dmd_panel_state *panel = &player->panel;
    keep_streaming(player);
    if (!player->remote.back_is_copy && !dmd_panel_is_single(player)) {
        memcpy(panel->back, panel->front, panel->frame_bytes);
    }
    player->remote.back_is_copy = true;
}

static dmd_result write_bytes(dmd_player *player, const dmd_message *message, size_t size) {
    size_t frame_bytes = player->panel.frame_bytes;
    uint32_t offset = message->payload.words[0];
    const uint8_t *bytes = message->payload.bytes + WORD_BYTES;
    size_t count = size - WORD_BYTES;
    bool packed = message->type == DMD_MESSAGE_WRITE_LZ4;
    size_t written = packed ? message->argument : count;
    dmd_stream_from_memory(player, bytes, count);
    if (offset > frame_bytes || written > frame_bytes - (size_t)offset ||
        (packed && !dmd_expand(player, NULL, written))) {
        return DMD_RESULT_BAD_ARGUMENT;
    }
    take_back_buffer(player);
    uint8_t *to = player->panel.back + (size_t)offset;
    if (packed) {
        dmd_stream_from_memory(player, bytes, count);
        dmd_expand(player, to, written);
    } else {
        memcpy(to, bytes, count);
    }
    return DMD_RESULT_OK;
}

static dmd_result swap(dmd_player *player, const dmd_message *message, size_t size) {
    const dmd_panel_state *panel = &player->panel;
    take_back_buffer(player);
    if (size >= DMD_CRC_BYTES &&
        dmd_crc32(0, panel->back, panel->frame_bytes) != message->payload.words[0]) {
        return DMD_RESULT_WRONG_CRC;
    }
    dmd_panel_swap(player, size > DMD_CRC_BYTES ? message->payload.bytes[DMD_CRC_BYTES] : 0);
    player->remote.back_is_copy = false;
    player->remote.timeout_s = message->argument;
    keep_streaming(player);
    return DMD_RESULT_OK;
}

DMD_NOINLINE static dmd_result set_drive(dmd_player *player, const dmd_message *message,
                                         size_t size) {
    const uint8_t *bytes = message->payload.bytes;
    dmd_drive drive;
    dmd_status status = dmd_drive_decode(&drive, bytes, size);
    if (status == DMD_STATUS_DAMAGED) {
        return DMD_RESULT_BAD_ARGUMENT;
    }
    if (status == DMD_STATUS_OK) {
        /* The pack's frames may no longer fit. Opening it again brings its own drive back. */
        player->pack.open = false;
        player->remote.streaming = false;
        status = dmd_panel_configure(player, &drive, dmd_crc32(0, bytes, size));
    }
    if (status != DMD_STATUS_OK) {
        return status == DMD_STATUS_TOO_BIG ? DMD_RESULT_TOO_BIG : DMD_RESULT_UNSUPPORTED_PANEL;
    }
    player->pack.live_flags = 0;
    player->panel.id = 0;
    player->panel.showing = false;
    player->schedule.level = DMD_FULL_BRIGHTNESS;
    keep_streaming(player);
    return DMD_RESULT_OK;
}

static dmd_result set_time(dmd_player *player, const dmd_message *message) {
    uint32_t utc_s = message->payload.words[0];
    if (utc_s < DMD_FIRST_CHIP_TIME_S || utc_s > DMD_LAST_CHIP_TIME_S ||
        message->argument >= DMD_SECOND_MS) {
        return DMD_RESULT_BAD_ARGUMENT;
    }
    dmd_player_set_time(player, utc_s, message->argument);
    bool lost = player->faults.clock_chip == DMD_CLOCK_CHIP_LOST;
    return lost ? DMD_RESULT_CLOCK_CHIP_FAILED : DMD_RESULT_OK;
}

static dmd_result set(dmd_player *player, uint16_t setting, int32_t value) {
    if (setting >= DMD_SETTING_COUNT || value != (int16_t)value ||
        !dmd_player_set(player, (uint8_t)setting, (int16_t)value)) {
        return DMD_RESULT_BAD_ARGUMENT;
    }
    if (setting == DMD_SETTING_RESET && value != DMD_DEFAULT) {
        dmd_settings_reset(player);
    }
    return DMD_RESULT_OK;
}

static dmd_result set_program(dmd_player *player, uint32_t name_crc) {
    int32_t program = 0;
    if (dmd_table_find(player, DMD_TABLE_PROGRAMS, name_crc, &program) < 0) {
        return DMD_RESULT_UNKNOWN_NAME;
    }
    return set(player, DMD_SETTING_PROGRAM, program);
}

static dmd_result save(dmd_player *player) {
    dmd_result result = dmd_kept_flush(player);
    if (result != DMD_RESULT_PENDING) {
        dmd_settings_save(player);
    }
    return result;
}

static dmd_result command_timer(dmd_player *player, uint32_t name_crc, uint16_t action) {
    if (action < DMD_TIMER_ACTION_START || action > DMD_TIMER_ACTION_RESET) {
        return DMD_RESULT_BAD_ARGUMENT;
    }
    bool found = dmd_player_command_timer(player, name_crc, (dmd_timer_action)action);
    return found ? DMD_RESULT_OK : DMD_RESULT_UNKNOWN_NAME;
}

#if !DMD_SMALL
/* The reply's detail takes the place of the name. */
static dmd_result set_text(dmd_player *player, dmd_message *message, size_t size) {
    uint32_t *first_word = message->payload.words;
    if (size < WORD_BYTES) {
        *first_word = 0;
        return DMD_RESULT_BAD_ARGUMENT;
    }
    return dmd_player_set_message(player, *first_word, message->payload.bytes + WORD_BYTES,
                                  size - WORD_BYTES, first_word);
}
#endif

static void describe(const dmd_player *player, dmd_status_reply *reply) {
    reply->protocol = DMD_PROTOCOL_VERSION;
    reply->status = player->status;
    reply->flags = (uint8_t)((player->remote.streaming ? DMD_FLAG_STREAMING : 0) |
                             (dmd_alarm_rings(player) ? DMD_FLAG_RINGING : 0) |
                             (dmd_panel_is_single(player) ? DMD_FLAG_SINGLE_BUFFER : 0));
    reply->brightness = player->panel.board_level;
    reply->max_payload = DMD_MAX_PAYLOAD;
    reply->program = player->playback.program;
    reply->panel_id = player->panel.id;
    reply->drive_crc = player->panel.drive_crc;
    reply->frame_bytes = (uint32_t)player->panel.frame_bytes;
    reply->tick = player->playback.tick;
    reply->utc_s = dmd_clock_utc_or_zero(player);
    reply->centidegrees = player->fields.variables[DMD_VARIABLE_TEMPERATURE];
    reply->skipped_frames = player->playback.skipped_frames;
    memcpy(reply->settings, player->settings.values, sizeof reply->settings);
    reply->faults = player->faults;
    memset(&reply->board, 0, sizeof reply->board);
    if (dmd_board_of(player)->describe) {
        dmd_board_of(player)->describe(player->context, &reply->board);
    }
}

static bool uses_back_buffer(uint8_t type) {
    return type >= DMD_MESSAGE_WRITE && type <= DMD_MESSAGE_SWAP;
}

static const DMD_FLASH uint8_t MIN_PAYLOAD_BYTES[DMD_MESSAGE_TIMER + 1] = {
    [DMD_MESSAGE_WRITE] = WORD_BYTES,    [DMD_MESSAGE_WRITE_LZ4] = WORD_BYTES,
    [DMD_MESSAGE_SET_TIME] = WORD_BYTES, [DMD_MESSAGE_SET_VALUE] = 2 * WORD_BYTES,
    [DMD_MESSAGE_SET] = WORD_BYTES,      [DMD_MESSAGE_SET_PROGRAM] = WORD_BYTES,
    [DMD_MESSAGE_TIMER] = WORD_BYTES,
};

static dmd_result execute(dmd_player *player, dmd_message *message, size_t size) {
    const uint32_t *words = message->payload.words;
    if (message->type < sizeof MIN_PAYLOAD_BYTES && size < MIN_PAYLOAD_BYTES[message->type]) {
        return DMD_RESULT_BAD_ARGUMENT;
    }
    if (uses_back_buffer(message->type) && !player->panel.back) {
        return DMD_RESULT_NO_PANEL;
    }
    switch (message->type) {
    case DMD_MESSAGE_STATUS:
        describe(player, &message->payload.status);
        return DMD_RESULT_OK;
    case DMD_MESSAGE_WRITE:
    case DMD_MESSAGE_WRITE_LZ4:
        return write_bytes(player, message, size);
    case DMD_MESSAGE_SWAP:
        return swap(player, message, size);
    case DMD_MESSAGE_RELEASE:
        stop_streaming(player);
        return DMD_RESULT_OK;
    case DMD_MESSAGE_DRIVE:
        return set_drive(player, message, size);
    case DMD_MESSAGE_SET_TIME:
        return set_time(player, message);
    case DMD_MESSAGE_SET_VALUE:
        return dmd_player_set_value(player, words[0], (int32_t)words[1]) ? DMD_RESULT_OK
                                                                         : DMD_RESULT_UNKNOWN_NAME;
    case DMD_MESSAGE_SET:
        return set(player, message->argument, (int32_t)words[0]);
    case DMD_MESSAGE_SET_PROGRAM:
        return set_program(player, words[0]);
    case DMD_MESSAGE_SAVE:
        return save(player);
    case DMD_MESSAGE_TIMER:
        return command_timer(player, words[0], message->argument);
#if !DMD_SMALL
    case DMD_MESSAGE_SET_MESSAGE:
        return set_text(player, message, size);
    case DMD_MESSAGE_BOOTSEL:
        if (!dmd_board_of(player)->request_bootsel) {
            return DMD_RESULT_UNKNOWN_MESSAGE;
        }
        dmd_board_of(player)->request_bootsel(player->context);
        return DMD_RESULT_OK;
#endif
    default:
        return DMD_RESULT_UNKNOWN_MESSAGE;
    }
}

/* Replies through `write`, which may be NULL. False if the message must wait until the board has
 * let go of the back buffer, or has saved the kept values. */
static bool answer(dmd_player *player, dmd_receiver *receiver,
                   void (*write)(void *context, uint8_t byte)) {
    dmd_message *message = &receiver->message;
    if (message->type >= DMD_MESSAGE_SYNC) {
#if !DMD_SMALL
        if (message->type == DMD_MESSAGE_SYNC && receiver == &player->remote.uart.receiver) {
            dmd_wall_follow(player);
        }
        if (message->type == DMD_MESSAGE_SYNC_TEXT && receiver == &player->remote.uart.receiver) {
            dmd_wall_follow_message(player);
        }
#endif
        return true;
    }
    if (uses_back_buffer(message->type) && !dmd_panel_back_is_free(player)) {
        return false;
    }
    size_t reply_bytes = message->type == DMD_MESSAGE_STATUS ? sizeof(dmd_status_reply) : 0;
    dmd_result result = execute(player, message, receiver->payload_bytes);
    if (result == DMD_RESULT_PENDING) {
        return false;
    }
    message->argument = (uint16_t)result;
#if !DMD_SMALL
    reply_bytes = message->type == DMD_MESSAGE_SET_MESSAGE ? WORD_BYTES : reply_bytes;
#endif
    message->type |= DMD_MESSAGE_REPLY;
    if (write) {
        dmd_message_send(message, reply_bytes, write, player->context);
    }
    return true;
}

#if !DMD_SMALL
void dmd_remote_execute(dmd_player *player, dmd_message *message, size_t payload_bytes) {
    message->argument = (uint16_t)execute(player, message, payload_bytes);
}

static void look_for_line(dmd_player *player, dmd_port_state *port, uint8_t byte) {
    dmd_line_kind kind = dmd_line_receive(&port->commands.line, byte, port->waiting);
    port->commands.heard = true;
    if (kind != DMD_LINE_NONE) {
        dmd_command_port_begin(player, &port->commands, kind);
    }
}

/* What a wall's follower hears is its leader, who may be answering commands of its own. */
static bool uart_takes_commands(dmd_player *player) {
    const dmd_pack_state *pack = &player->pack;
    if (pack->open) {
        player->remote.uart_takes_commands =
            pack->features[DMD_FEATURE_COMMANDS] != 0 && pack->tile == 0;
    }
    return player->remote.uart_takes_commands;
}
#endif

/* Empties the UART, which cannot hold its sender back. Returns whether a message waits. */
static bool serve_uart(dmd_player *player) {
    const dmd_board *board = dmd_board_of(player);
    dmd_port_state *port = DMD_INDIRECT(&player->remote.uart);
#if !DMD_SMALL
    bool takes_commands = uart_takes_commands(player);
#endif
    for (uint16_t count = 0; board->uart_read && count < (uint16_t)MAX_BYTES_PER_POLL; count++) {
        if (port->waiting && !answer(player, &port->receiver, board->uart_write)) {
            break;
        }
        port->waiting = false;
#if !DMD_SMALL
        if (port->commands.busy && !dmd_command_port_work(player, &port->commands)) {
            break;
        }
#endif
        int byte = board->uart_read(player->context);
        if (byte < 0) {
#if !DMD_SMALL
            player->wall.uart_empty_ms = player->counter_ms;
            dmd_command_port_idle(player, &port->commands);
#endif

            break;
        }
        port->waiting = dmd_message_receive(&port->receiver, (uint8_t)byte);
#if !DMD_SMALL
        if (takes_commands) {
            look_for_line(player, port, (uint8_t)byte);
        }
#endif
    }
    return port->waiting;
}

#if !DMD_SMALL
/* USB is fast enough to keep the player from its frames, so a poll takes one message or line at
 * most and the host holds the rest. Returns whether it waits. */
static bool serve_usb(dmd_player *player) {
    const dmd_board *board = dmd_board_of(player);
    dmd_port_state *port = &player->remote.usb;
    dmd_command_port *commands = &port->commands;
    for (size_t count = 0;
         board->usb_read && !port->waiting && !commands->busy && count < MAX_USB_BYTES_PER_POLL;
         count++) {
        int byte = board->usb_read(player->context);
        if (byte == DMD_PORT_OPENED) {
            dmd_line_restart(&commands->line);
        } else if (byte < 0) {
            dmd_command_port_idle(player, commands);
            break;
        } else {
            port->waiting = dmd_message_receive(&port->receiver, (uint8_t)byte);
            look_for_line(player, port, (uint8_t)byte);
        }
    }
    if (commands->busy) {
        dmd_command_port_work(player, commands);
    }
    port->waiting = port->waiting && !answer(player, &port->receiver, board->usb_write);
    return port->waiting;
}
#endif

bool dmd_remote_update(dmd_player *player) {
    bool waits = serve_uart(player);
#if !DMD_SMALL
    waits |= serve_usb(player);
    waits |= dmd_board_of(player)->bus_has_transfer && dmd_bus_update(player);
#endif
    if (!waits && player->remote.timeout_s != 0 && player->stream_left_ms == 0) {
        stop_streaming(player);
    }
    return waits && !player->kept.flushing;
}
