/* A serial port set up for a player, and the clock that its waits go by. */
#ifndef DMD_LINK_PORT_H
#define DMD_LINK_PORT_H

#include "base/diag.h"

#include <sys/types.h>

/* 115,200 baud, 8N1, raw, and for this program alone. The caller closes it. -1 after an error. */
int dmd_port_open(const char *path, dmd_diag *diag);

/* Both give up at `until_ms`, and return how many bytes they moved, or -1 if the port has gone. */
ssize_t dmd_port_write(int port, const uint8_t *bytes, size_t size, int64_t until_ms);
ssize_t dmd_port_read(int port, uint8_t *bytes, size_t size, int64_t until_ms);

/* From no particular moment; it never goes back. */
int64_t dmd_now_ms(void);
void dmd_sleep_until(int64_t until_ms);

#endif
