/* A link to a board on a serial port. Each call waits for the board's answer. */
#ifndef DMDPACK_LINK_H
#define DMDPACK_LINK_H

#include "sign.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dmdpack_link dmdpack_link;

/* A `port` of NULL is that of the one player on USB; with none or several, no port is opened.
 * `patience_ms` is how long any one answer may take; 0 gives 5 s. NULL on failure. */
DMDPACK_API dmdpack_link *dmdpack_link_open(const char *port, uint32_t patience_ms,
                                            dmdpack_diagnostics *diagnostics);
DMDPACK_API void dmdpack_link_close(dmdpack_link *link);

#define DMDPACK_DEFAULT_TIMEOUT_S 10

/* How long a sent frame stays before the card's show comes back; 0 is for ever. */
DMDPACK_API void dmdpack_link_set_timeout(dmdpack_link *link, uint16_t seconds);

/* Sends a command. They and their values are the options of `dmdpack send`: "time", "value",
 * "timer", "program", "brightness", "speed", "interval", "refresh", "alarms" and "write"; and with
 * the value "", "reset", "save", "swap", "release" and "bootsel", after which the link can only be
 * closed. A "value" such as "notice=Back at 2" sets a message, and warns if its font lacks a
 * character. */
DMDPACK_API bool dmdpack_link_send(dmdpack_link *link, const char *command, const char *value,
                                   dmdpack_diagnostics *diagnostics);

/* Needs no board. Returns NULL if the command could be sent, or else what it takes. */
DMDPACK_API const char *dmdpack_link_check(const char *command, const char *value);

#define DMDPACK_MAX_LINE_BYTES 320

/* Carries out a plain command, such as "set price 1.79", on any board. `line` has no line end.
 * Returns the reply, which starts with "ok" or "error", or "" for a blank line; it is valid until
 * the next call on this link. NULL only if the link is of no more use. */
DMDPACK_API const char *dmdpack_link_line(dmdpack_link *link, const char *line, size_t bytes,
                                          dmdpack_diagnostics *diagnostics);

enum {
    DMDPACK_SHOW_LOOP = 1,  /* until an error, and not just once through */
    DMDPACK_SHOW_FORCE = 2, /* even if the board's card is for another panel */
};

/* Plays one of the sign's packs here, and sends its frames; those that the line has no time for are
 * skipped. A sign of one still frame is left showing. Any other is released at its end. */
DMDPACK_API bool dmdpack_link_show(dmdpack_link *link, const dmdpack_sign *sign, size_t pack,
                                   unsigned flags, dmdpack_diagnostics *diagnostics);

/* The library allocates these; later versions may add members at the end. */
typedef struct {
    const char *state;   /* "playing", "streaming", or what is wrong, such as "no card" */
    int32_t program;     /* from 0; -1 for none */
    int64_t utc_seconds; /* or DMDPACK_NO_TIME */
    uint32_t skipped_frames;
    const char *text; /* all that the board says, as `dmdpack send` prints it */
    /* Firmware 1.0 tells none of the rest, which is then 0 or NULL. */
    uint32_t card_khz;
    uint32_t card_retries;
    uint32_t card_restarts;
    const char *restart_cause; /* of the last one; NULL with none */
    uint32_t resets;           /* of the board, by itself, since the power came on */
    const char *reset_cause;
    const char *clock_chip; /* "running", "not set", "stopped answering" or "none answered" */
    const char *source;     /* of the sign: "card" or "flash" */
    const char *card_state; /* with "flash", why the card does not play; NULL with no socket */
} dmdpack_status;

/* Asks the board. Valid until the next call on this link. NULL on failure. */
DMDPACK_API const dmdpack_status *dmdpack_link_status(dmdpack_link *link,
                                                      dmdpack_diagnostics *diagnostics);

#ifdef __cplusplus
}
#endif

#endif
