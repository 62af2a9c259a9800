/* The computer's USB serial ports, and what the system knows of each without opening it. */
#ifndef DMD_PLATFORM_USB_PORTS_H
#define DMD_PLATFORM_USB_PORTS_H

/* What the system does not tell is 0 or "". Linux and Windows tell all of it, and macOS at most the
 * serial number, with the number of the interface after it. */
typedef struct {
    const char *path;
    unsigned vendor, product;
    const char *product_name;
    const char *serial;
} dmd_os_usb_port;

/* Gives `visit` each port, in no order; it lasts for that call. /sys and /dev are looked for under
 * the folder that DMDPACK_DEVICE_ROOT names, if that is set. */
void dmd_os_list_usb_ports(void (*visit)(void *state, const dmd_os_usb_port *port), void *state);

#endif
