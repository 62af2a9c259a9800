/* Carries out the transfers of a parallel bus, as docs/parallel-bus.md specifies them, by way of
 * the serial messages that do the same. */
#include "internal.h"

#if !DMD_SMALL

enum {
    COMMAND_ADDRESS = 1,
    COMMAND_WRITE = 2,
    COMMAND_SWAP = 3,
    COMMAND_RELEASE = 4,
    COMMAND_BRIGHTNESS = 5,
};

enum {
    STATUS_READY = 0x80,
    STATUS_DROPPED = 1,
    STATUS_STREAMING = 2,
    STATUS_NO_PANEL = 4,
};

enum {
    WRITE_HEADER_BYTES = 3,
    OFFSET_BYTES = 4,
    /* A transfer is taken to here in a message's payload, so a write's bytes need not move. */
    TRANSFER_AT = OFFSET_BYTES - WRITE_HEADER_BYTES,
    MAX_TRANSFER_BYTES = DMD_MAX_PAYLOAD - TRANSFER_AT,
    AUTO_BRIGHTNESS = 0xFF,
    MAX_TRANSFERS_PER_POLL = 64,
};

static bool execute(dmd_player *player, dmd_message *message, dmd_message_type type,
                    uint16_t argument, size_t payload_bytes) {
    message->type = (uint8_t)type;
    message->argument = argument;
    dmd_remote_execute(player, message, payload_bytes);
    return message->argument == DMD_RESULT_OK;
}

static bool write_bytes(dmd_player *player, dmd_message *message, size_t count) {
    dmd_bus_state *bus = &player->remote.bus;
    if (bus->spoiled) {
        return false;
    }
    message->payload.words[0] = bus->address;
    bus->address += (uint32_t)count;
    bus->written = true;
    return execute(player, message, DMD_MESSAGE_WRITE, 0, OFFSET_BYTES + count);
}

/* A frame that is not whole gives way to the one on show. */
static void swap(dmd_player *player, dmd_message *message, uint8_t timeout_s) {
    dmd_bus_state *bus = &player->remote.bus;
    bool shown = !bus->spoiled && execute(player, message, DMD_MESSAGE_SWAP, timeout_s, 0);
    player->remote.back_is_copy = false;
    *bus = (dmd_bus_state){.dropped = !shown};
}

static bool obey(dmd_player *player, dmd_message *message, size_t size) {
    dmd_bus_state *bus = &player->remote.bus;
    const uint8_t *bytes = message->payload.bytes + TRANSFER_AT;
    uint8_t command = size > 0 && size <= MAX_TRANSFER_BYTES ? bytes[0] : 0;
    if (command == COMMAND_ADDRESS && size == 4) {
        bus->address = dmd_get_u16(bytes + 1) | (uint32_t)bytes[3] << 16;
        return true;
    }
    if (command == COMMAND_WRITE && size >= WRITE_HEADER_BYTES) {
        size_t count = size - WRITE_HEADER_BYTES;
        return count == dmd_get_u16(bytes + 1) && write_bytes(player, message, count);
    }
    if (command == COMMAND_SWAP && size == 2) {
        swap(player, message, bytes[1]);
        return true;
    }
    if (command == COMMAND_RELEASE && size == 1) {
        *bus = (dmd_bus_state){0};
        return execute(player, message, DMD_MESSAGE_RELEASE, 0, 0);
    }
    return command == COMMAND_BRIGHTNESS && size == 2 &&
           dmd_player_set(player, DMD_SETTING_BRIGHTNESS,
                          (int16_t)(bytes[1] == AUTO_BRIGHTNESS ? DMD_DEFAULT : bytes[1]));
}

DMD_NOINLINE static void take_transfer(dmd_player *player) {
    dmd_bus_state *bus = &player->remote.bus;
    dmd_message message;
    size_t size = dmd_board_of(player)->bus_take(
        player->context, message.payload.bytes + TRANSFER_AT, MAX_TRANSFER_BYTES);
    /* The show has had the back buffer since the frame was begun. */
    bus->spoiled |= bus->written && !player->remote.streaming;
    if (!obey(player, &message, size)) {
        bus->spoiled = true;
        bus->dropped = true;
    }
}

bool dmd_bus_update(dmd_player *player) {
    const dmd_board *board = dmd_board_of(player);
    for (int count = 0; board->bus_has_transfer(player->context); count++) {
        if (count == MAX_TRANSFERS_PER_POLL || !dmd_panel_back_is_free(player)) {
            return true;
        }
        take_transfer(player);
    }
    /* A swap is done when the panel has let go of the frame before. */
    bool streaming = player->remote.streaming;
    if (!streaming || dmd_panel_back_is_free(player)) {
        board->bus_set_status(player->context,
                              (uint8_t)(STATUS_READY |
                                        (player->remote.bus.dropped ? STATUS_DROPPED : 0) |
                                        (streaming ? STATUS_STREAMING : 0) |
                                        (player->panel.back ? 0 : STATUS_NO_PANEL)));
    }
    return false;
}

#endif
