/* Waiting for a descriptor, for the serial port and the keyboard. */
#ifndef DMD_PLATFORM_POSIX_READY_H
#define DMD_PLATFORM_POSIX_READY_H

#include <poll.h>
#include <stdbool.h>
#include <sys/select.h>

/* Whether `descriptor` became ready for POLLIN or POLLOUT in time. A negative one never does. */
static inline bool dmd_becomes_ready(int descriptor, short event, int timeout_ms) {
#ifdef __APPLE__
    /* Its poll does not support devices, and says at once that a terminal is invalid. */
    if (descriptor >= 0 && descriptor < FD_SETSIZE) {
        fd_set wanted;
        FD_ZERO(&wanted);
        FD_SET(descriptor, &wanted);
        struct timeval timeout = {timeout_ms / 1000, timeout_ms % 1000 * 1000};
        return select(descriptor + 1, event == POLLIN ? &wanted : NULL,
                      event == POLLOUT ? &wanted : NULL, NULL, &timeout) > 0;
    }
#endif
    return poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, timeout_ms) > 0;
}

#endif
