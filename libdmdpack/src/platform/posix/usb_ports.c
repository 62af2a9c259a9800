/* Linux describes its ports in sysfs, and macOS in their names. Neither system has the other's
 * names, so both are looked for on both. */
#include "platform/usb_ports.h"

#include "platform/file.h"
#include "platform/folder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PATH_BYTES = 4096,
    TEXT_BYTES = 256,
};

typedef struct {
    const char *root;
    void (*visit)(void *state, const dmd_os_usb_port *port);
    void *state;
} search;

/* What follows `start` in `name`, or NULL. */
static const char *after(const char *name, const char *start) {
    return strncmp(name, start, strlen(start)) == 0 ? name + strlen(start) : NULL;
}

/* An ACM port's `device` is a link to an interface, in the folder of its USB device. */
static const char *read_attribute(const search *in, const char *port, const char *name,
                                  char text[TEXT_BYTES]) {
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/sys/class/tty/%s/device/../%s", in->root, port, name);
    FILE *file = dmd_os_open_stream(path);
    if (!file || !fgets(text, TEXT_BYTES, file)) {
        text[0] = '\0';
    }
    if (file) {
        fclose(file);
    }
    text[strcspn(text, "\n")] = '\0';
    return text;
}

static void visit_name(void *state, const char *name) {
    const search *in = state;
    char path[PATH_BYTES];
    char product_name[TEXT_BYTES];
    char text[TEXT_BYTES];
    snprintf(path, sizeof path, "%s/dev/%s", in->root, name);
    dmd_os_usb_port port = {.path = path, .product_name = "", .serial = ""};
    if (after(name, "ttyACM")) {
        port.vendor = (unsigned)strtoul(read_attribute(in, name, "idVendor", text), NULL, 16);
        port.product = (unsigned)strtoul(read_attribute(in, name, "idProduct", text), NULL, 16);
        port.product_name = read_attribute(in, name, "product", product_name);
        port.serial = read_attribute(in, name, "serial", text);
    } else if (after(name, "cu.usbmodem")) {
        port.serial = after(name, "cu.usbmodem");
    } else if (!after(name, "ttyUSB") && !(after(name, "cu.") && strstr(name, "usb"))) {
        return;
    }
    in->visit(in->state, &port);
}

void dmd_os_list_usb_ports(void (*visit)(void *state, const dmd_os_usb_port *port), void *state) {
    const char *root = getenv("DMDPACK_DEVICE_ROOT");
    search in = {root ? root : "", visit, state};
    char folder[PATH_BYTES];
    snprintf(folder, sizeof folder, "%s/dev", in.root);
    dmd_os_list(folder, visit_name, &in);
}
