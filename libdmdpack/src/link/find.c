/* Finds the one player on USB. It opens no port: that would reset an Arduino, and a message could
 * mean anything to another device. */
#include "base/buffer.h"
#include "base/file.h"
#include "core/usb_identity.h"
#include "link/link.h"
#include "platform/usb_ports.h"

#include <string.h>

typedef struct {
    dmd_arena *arena;
    const char *path; /* of the last player */
    dmd_names players, others;
} port_list;

static bool is_player(const dmd_os_usb_port *port) {
    if (port->vendor != 0) {
        return port->vendor == DMD_USB_VENDOR &&
               (port->product == DMD_USB_PRODUCT_RP2040 ||
                port->product == DMD_USB_PRODUCT_RP2350) &&
               strcmp(port->product_name, DMD_USB_PRODUCT_NAME) == 0;
    }
    size_t prefix = strlen(DMD_USB_SERIAL_PREFIX);
    size_t digits = DMD_USB_SERIAL_DIGITS + 1; /* and the interface's */
    return strlen(port->serial) == prefix + digits &&
           strncmp(port->serial, DMD_USB_SERIAL_PREFIX, prefix) == 0 &&
           strspn(port->serial + prefix, "0123456789ABCDEF") == digits;
}

static void count_port(void *state, const dmd_os_usb_port *port) {
    port_list *found = state;
    bool player = is_player(port);
    const char *label = player ? port->serial : port->product_name;
    const char *line = port->vendor != 0 && *label
                           ? dmd_arena_printf(found->arena, "%s (%s)", port->path, label)
                           : dmd_arena_printf(found->arena, "%s", port->path);
    if (player) {
        found->path = dmd_arena_printf(found->arena, "%s", port->path);
    }
    if (line) {
        dmd_names *list = player ? &found->players : &found->others;
        DMD_ARRAY_ADD_IN(list, found->arena, line);
    }
}

static const char *join(dmd_arena *arena, dmd_names *lines) {
    dmd_buffer text = {0};
    dmd_paths_sort(lines->items, lines->count);
    for (size_t i = 0; i < lines->count; i++) {
        dmd_buffer_printf(&text, "%s%s", i > 0 ? ", " : "", lines->items[i]);
    }
    const char *joined = dmd_buffer_give(&text, arena);
    return joined ? joined : "";
}

const char *dmd_link_find(dmd_context *context) {
    port_list found = {.arena = context->arena};
    dmd_diag *diag = context->diag;
    dmd_os_list_usb_ports(count_port, &found);
    if (dmd_arena_exhausted(found.arena)) {
        return NULL;
    }
    if (found.players.count == 1) {
        return found.path;
    }
    if (found.players.count > 1) {
        dmd_error(diag, (dmd_place){0}, "%zu boards are on USB: %s", found.players.count,
                  join(found.arena, &found.players));
        dmd_hint(diag, "say which with --port");
    } else if (found.others.count > 0) {
        dmd_error(diag, (dmd_place){0}, "no USB serial port names itself as a dmdpack player: %s",
                  join(found.arena, &found.others));
        dmd_hint(diag, "an Uno, or a board behind a serial adapter, needs --port");
    } else {
        dmd_error(diag, (dmd_place){0}, "no board is on USB");
        dmd_hint(diag, "check that the cable carries data, and that the board runs the dmdpack "
                       "firmware and is not in BOOTSEL; or give --port");
    }
    return NULL;
}
