/* The termios side of a serial port. */
#include "platform/port.h"

#include "platform/clock.h"
#include "platform/posix/ready.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

/* An Uno resets when DTR rises. Without HUPCL the line stays up after the port is closed, so only
 * the first command resets the board, and the next does not wipe the values that this one set. */
static bool set_up(int port) {
    struct termios mode;
    if (tcgetattr(port, &mode) != 0) {
        return false;
    }
    cfmakeraw(&mode);
    mode.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    mode.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS | HUPCL);
    mode.c_cflag |= CLOCAL | CREAD;
    return cfsetspeed(&mode, B115200) == 0 && tcsetattr(port, TCSANOW, &mode) == 0 &&
           tcflush(port, TCIFLUSH) == 0;
}

int dmd_os_port_open(const char *path, dmd_os_port *out) {
    int port = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port < 0) {
        return errno;
    }
    int fault = isatty(port) ? 0 : ENOTTY;
    if (fault == 0 &&
        ((flock(port, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) || !set_up(port))) {
        fault = errno;
    }
    if (fault != 0) {
        close(port);
    }
    *out = port;
    return fault;
}

void dmd_os_port_close(dmd_os_port port) {
    close((int)port);
}

static bool is_ready(dmd_os_port port, short event, int64_t until_ms) {
    return dmd_becomes_ready((int)port, event, dmd_os_ms_until(until_ms));
}

static bool may_retry(void) {
    return errno == EAGAIN || errno == EINTR;
}

ptrdiff_t dmd_os_port_write(dmd_os_port port, const uint8_t *bytes, size_t size, int64_t until_ms) {
    size_t done = 0;
    while (done < size && dmd_os_ms_until(until_ms) > 0 && is_ready(port, POLLOUT, until_ms)) {
        ssize_t count = write((int)port, bytes + done, size - done);
        if (count < 0 && !may_retry()) {
            return -1;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return (ptrdiff_t)done;
}

ptrdiff_t dmd_os_port_read(dmd_os_port port, uint8_t *bytes, size_t size, int64_t until_ms) {
    if (!is_ready(port, POLLIN, until_ms)) {
        return 0;
    }
    ssize_t count = read((int)port, bytes, size);
    if (count < 0 && may_retry()) {
        return 0;
    }
    return count > 0 ? count : -1;
}
