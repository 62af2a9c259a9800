/* A serial port's settings, read back from the other end of a pseudo-terminal. */
#include "platform/port.h"

#include "platform/clock.h"
#include "support/unit.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define HANG_MS 600000

/* A pseudo-terminal refuses other sizes and parity, so only the rest can start wrong. */
static int open_terminal_set_up_wrongly(void) {
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    struct termios mode;
    REQUIRE(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0 &&
            tcgetattr(master, &mode) == 0);
    mode.c_iflag |= IXON | IXOFF | ICRNL;
    mode.c_oflag |= OPOST;
    mode.c_lflag |= ICANON | ECHO | ISIG;
    mode.c_cflag = (mode.c_cflag | CSTOPB | CRTSCTS | HUPCL) & ~(tcflag_t)CLOCAL;
    REQUIRE(cfsetspeed(&mode, B9600) == 0 && tcsetattr(master, TCSANOW, &mode) == 0);
    return master;
}

/* docs/serial.md gives the rate and the framing. */
static void a_port_is_115200_baud_8n1_and_raw(void) {
    int master = open_terminal_set_up_wrongly();
    dmd_os_port port = 0;
    struct termios mode;
    REQUIRE(dmd_os_port_open(ptsname(master), &port) == 0 && tcgetattr(master, &mode) == 0);
    CHECK_EQUAL(cfgetispeed(&mode), B115200);
    CHECK_EQUAL(cfgetospeed(&mode), B115200);
    CHECK_EQUAL(mode.c_cflag & (CSIZE | PARENB | CSTOPB | CRTSCTS | CLOCAL), CS8 | CLOCAL);
    CHECK_EQUAL(mode.c_iflag & (IXON | IXOFF | ICRNL), 0);
    CHECK_EQUAL(mode.c_oflag & OPOST, 0);
    CHECK_EQUAL(mode.c_lflag & (ICANON | ECHO | ISIG), 0);
    /* Hanging up would reset an Uno at the next command. */
    CHECK_EQUAL(mode.c_cflag & HUPCL, 0);
    dmd_os_port_close(port);
    close(master);
}

static void a_port_has_one_user_at_a_time(void) {
    int master = open_terminal_set_up_wrongly();
    dmd_os_port first = 0;
    dmd_os_port second = 0;
    REQUIRE(dmd_os_port_open(ptsname(master), &first) == 0);
    CHECK_EQUAL(dmd_os_port_open(ptsname(master), &second), EWOULDBLOCK);
    dmd_os_port_close(first);
    REQUIRE(dmd_os_port_open(ptsname(master), &second) == 0);
    dmd_os_port_close(second);
    close(master);
}

enum {
    LONG_BYTES = 300000 /* several times what a terminal holds */
};

static uint8_t sent[LONG_BYTES], heard[LONG_BYTES];

static void *listen_to(void *master) {
    for (ssize_t done = 0, count = 1; done < LONG_BYTES && count > 0; done += count) {
        count = read(*(int *)master, heard + done, (size_t)(LONG_BYTES - done));
    }
    return NULL;
}

static void a_write_that_the_port_takes_in_parts_arrives_whole(void) {
    int master = open_terminal_set_up_wrongly();
    dmd_os_port port = 0;
    pthread_t listener;
    for (uint32_t i = 0; i < LONG_BYTES; i++) {
        sent[i] = (uint8_t)dmd_hash32(i);
    }
    REQUIRE(dmd_os_port_open(ptsname(master), &port) == 0 &&
            pthread_create(&listener, NULL, listen_to, &master) == 0);
    REQUIRE(dmd_os_port_write(port, sent, LONG_BYTES, dmd_os_now_ms() + HANG_MS) == LONG_BYTES);
    pthread_join(listener, NULL);
    CU_ASSERT(memcmp(heard, sent, LONG_BYTES) == 0);
    dmd_os_port_close(port);
    close(master);
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(a_port_is_115200_baud_8n1_and_raw),
        TEST_CASE(a_port_has_one_user_at_a_time),
        TEST_CASE(a_write_that_the_port_takes_in_parts_arrives_whole),
    };
    return test_run("port", cases, DMD_COUNT(cases));
}
