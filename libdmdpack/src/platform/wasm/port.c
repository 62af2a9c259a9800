/* Serial ports through the host. */
#include "platform/port.h"

#include "platform/clock.h"
#include "platform/wasm/host.h"

#include <errno.h>

int dmd_os_port_open(const char *path, dmd_os_port *out) {
    *out = dmd_host_open(path, DMD_HOST_PORT);
    return *out < 0 ? -(int)*out : 0;
}

void dmd_os_port_close(dmd_os_port port) {
    dmd_host_close(port);
}

ptrdiff_t dmd_os_port_write(dmd_os_port port, const uint8_t *bytes, size_t size, int64_t until_ms) {
    size_t done = 0;
    while (done < size && dmd_os_ms_until(until_ms) > 0) {
        int count = dmd_host_write(port, DMD_HOST_NEXT, bytes + done, size - done);
        if (count == -EAGAIN) {
            dmd_host_pause(dmd_os_ms_until(until_ms));
        } else if (count < 0) {
            return -1;
        } else {
            done += (size_t)count;
        }
    }
    return (ptrdiff_t)done;
}

ptrdiff_t dmd_os_port_read(dmd_os_port port, uint8_t *bytes, size_t size, int64_t until_ms) {
    for (;;) {
        int count = dmd_host_read(port, DMD_HOST_NEXT, bytes, size);
        if (count != -EAGAIN) {
            return count > 0 ? count : -1;
        }
        if (dmd_os_ms_until(until_ms) == 0) {
            return 0;
        }
        dmd_host_pause(dmd_os_ms_until(until_ms));
    }
}
