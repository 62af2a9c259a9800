/* The termios side of a serial port. */
#include "link/port.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define SECOND_MS 1000
#define MILLISECOND_NS 1000000

int64_t dmd_now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * SECOND_MS + now.tv_nsec / MILLISECOND_NS;
}

static int ms_left(int64_t until_ms) {
    int64_t left = until_ms - dmd_now_ms();
    return left > 0 ? (int)left : 0;
}

void dmd_sleep_until(int64_t until_ms) {
    while (ms_left(until_ms) > 0) {
        poll(NULL, 0, ms_left(until_ms));
    }
}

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

int dmd_port_open(const char *path, dmd_diag *diag) {
    int port = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port < 0) {
        int fault = errno;
        dmd_file_error(diag, path, "cannot open the port: %s", strerror(fault));
        dmd_hint(diag, "%s",
                 fault == EACCES ? "join the group that owns it, which is often dialout"
                                 : "a plugged-in board is such as /dev/ttyACM0, /dev/ttyUSB0 or "
                                   "/dev/cu.usbmodem1101");
        return -1;
    }
    if (!isatty(port)) {
        dmd_file_error(diag, path, "this is not a serial port");
    } else if (flock(port, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        dmd_file_error(diag, path, "another program is using the port");
        dmd_hint(diag, "close any serial monitor, and stop any other 'dmdpack send'");
    } else if (!set_up(port)) {
        dmd_file_error(diag, path, "cannot set the port up: %s", strerror(errno));
    } else {
        return port;
    }
    close(port);
    return -1;
}

static bool is_ready(int port, short events, int64_t until_ms) {
    struct pollfd wanted = {.fd = port, .events = events};
    return poll(&wanted, 1, ms_left(until_ms)) > 0;
}

static bool may_retry(void) {
    return errno == EAGAIN || errno == EINTR;
}

ssize_t dmd_port_write(int port, const uint8_t *bytes, size_t size, int64_t until_ms) {
    size_t done = 0;
    while (done < size && ms_left(until_ms) > 0 && is_ready(port, POLLOUT, until_ms)) {
        ssize_t count = write(port, bytes + done, size - done);
        if (count < 0 && !may_retry()) {
            return -1;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return (ssize_t)done;
}

ssize_t dmd_port_read(int port, uint8_t *bytes, size_t size, int64_t until_ms) {
    if (!is_ready(port, POLLIN, until_ms)) {
        return 0;
    }
    ssize_t count = read(port, bytes, size);
    if (count < 0 && may_retry()) {
        return 0;
    }
    return count > 0 ? count : -1;
}
