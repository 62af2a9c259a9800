/* Carries out the plain commands that come on a port, and answers them. Whatever the other end
 * does, the show goes on. */
#include "internal.h"

#if !DMD_SMALL

enum {
    /* Something that answers each line with one of its own would otherwise keep both ends busy. */
    MAX_STRANGE_LINES = 32,
    STRANGE_LINES_GAP_MS = 1000,
    UART_BYTES_PER_MS = 11,
    MAX_BACKLOG_BYTES = 1024,     /* half of the board's queue, so that a write never waits */
    MAX_WALL_BACKLOG_BYTES = 128, /* a sync message behind more would be late */
};

static bool starts_with(const dmd_line_reader *line, const char *start) {
    return line->bytes >= strlen(start) && memcmp(line->text, start, strlen(start)) == 0;
}

/* A Linux terminal device sends back all that it gets, unless it is told not to. */
static bool is_echo(const dmd_line_reader *line) {
    return starts_with(line, "ok") || starts_with(line, "error") || starts_with(line, "dmdpack:");
}

static bool is_one_too_many(const dmd_player *player, dmd_command_port *port) {
    if (port->command.kind || player->counter_ms - port->line_ms >= STRANGE_LINES_GAP_MS) {
        port->strange_lines = 0;
    }
    port->line_ms = player->counter_ms;
    if (!port->command.kind && port->strange_lines <= MAX_STRANGE_LINES) {
        port->strange_lines++;
    }
    return port->strange_lines > MAX_STRANGE_LINES;
}

void dmd_command_port_begin(dmd_player *player, dmd_command_port *port, dmd_line_kind kind) {
    dmd_command *command = &port->command;
    if (is_echo(&port->line)) {
        return;
    }
    if (kind == DMD_LINE_NOISE) {
        memset(command, 0, sizeof *command);
        dmd_reply_error(command, "noise or a control character; wait 0.1 s and send it again");
    } else if (!dmd_command_begin(command, port->line.text, port->line.bytes)) {
        return;
    }
    port->busy = !is_one_too_many(player, port);
}

/* The poll's own time will not do, since the card may have held it up. */
void dmd_command_port_idle(dmd_player *player, dmd_command_port *port) {
    if (port->line.doubt == DMD_LINE_NONE) {
        return;
    }
    uint32_t now_ms = dmd_board_of(player)->milliseconds(player->context);
    if (port->heard) {
        port->heard = false;
        port->quiet_since_ms = now_ms;
    } else if (now_ms - port->quiet_since_ms >= DMD_LINE_QUIET_MS) {
        dmd_line_restart(&port->line);
    }
}

/* A reply may be far longer than its command, so a sender that never waits can outrun them. */
static bool uart_has_room(dmd_player *player, size_t bytes) {
    dmd_remote_state *remote = &player->remote;
    uint32_t passed_ms = player->counter_ms - remote->backlog_ms;
    remote->backlog_ms = player->counter_ms;
    remote->backlog_bytes = passed_ms > remote->backlog_bytes / UART_BYTES_PER_MS
                                ? 0
                                : remote->backlog_bytes - passed_ms * UART_BYTES_PER_MS;
    size_t most = player->pack.tile_count > 1 ? MAX_WALL_BACKLOG_BYTES : MAX_BACKLOG_BYTES;
    if (remote->backlog_bytes > most) {
        return false;
    }
    remote->backlog_bytes += (uint32_t)bytes;
    return true;
}

static void send_reply(dmd_player *player, const dmd_command_port *port) {
    const dmd_board *board = dmd_board_of(player);
    const char *reply = port->command.reply;
    bool on_uart = port == &player->remote.uart.commands;
    void (*write)(void *context, uint8_t byte) = on_uart ? board->uart_write : board->usb_write;
    if (!write || (on_uart && !uart_has_room(player, strlen(reply) + 2))) {
        return;
    }
    while (*reply != '\0') {
        write(player->context, (uint8_t)*reply++);
    }
    write(player->context, '\r');
    write(player->context, '\n');
}

/* Each try may read the card, so they are spread over as many polls as they need. */
bool dmd_command_port_work(dmd_player *player, dmd_command_port *port) {
    dmd_message message;
    size_t payload_bytes = 0;
    bool in_time = true;
    while (dmd_command_next(&port->command, &message, &payload_bytes)) {
        dmd_remote_execute(player, &message, payload_bytes);
        if (message.argument == DMD_RESULT_PENDING) {
            port->command.tries--;
            return false;
        }
        dmd_command_take_reply(&port->command, &message);
        in_time = dmd_board_of(player)->milliseconds(player->context) == player->counter_ms;
        if (!in_time && port->command.reply[0] == '\0') {
            return false;
        }
    }
    send_reply(player, port);
    port->busy = false;
    return in_time;
}

#endif
