/* A serial port, set up for a player. */
#ifndef DMD_PLATFORM_PORT_H
#define DMD_PLATFORM_PORT_H

#include <stddef.h>
#include <stdint.h>

typedef intptr_t dmd_os_port;

/* 115,200 baud, 8N1, raw, and for this program alone. Returns 0 or an errno value: ENOTTY for what
 * is no serial port, and EWOULDBLOCK while another program has it. */
int dmd_os_port_open(const char *path, dmd_os_port *out);
void dmd_os_port_close(dmd_os_port port);

/* Both give up when dmd_os_now_ms reaches `until_ms`. They return how many bytes they moved, or -1
 * if the port has gone. */
ptrdiff_t dmd_os_port_write(dmd_os_port port, const uint8_t *bytes, size_t size, int64_t until_ms);
ptrdiff_t dmd_os_port_read(dmd_os_port port, uint8_t *bytes, size_t size, int64_t until_ms);

#endif
