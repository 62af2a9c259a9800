/* The host's end of the serial protocol in docs/serial.md. Each function waits for the board's
 * answer, and returns false after reporting an error of the port. */
#ifndef DMD_LINK_LINK_H
#define DMD_LINK_LINK_H

#include "base/context.h"
#include "core/serial.h"
#include "live/value.h"

/* An Uno that resets as its port opens takes about 2 s to answer, and longer with a slow card. */
#define DMD_LINK_PATIENCE_MS 5000U

typedef struct dmd_link dmd_link;

/* Opens the port and asks for the status until the board answers. `patience_ms` is how long any one
 * answer may take. It lives, and holds the port, as long as the context's arena. NULL on failure.
 */
dmd_link *dmd_link_open(dmd_context *context, const char *path, uint32_t patience_ms);

/* As of the opening, or of the last dmd_link_ask_status. */
const dmd_status_reply *dmd_link_status(const dmd_link *link);
bool dmd_link_ask_status(dmd_link *link);

/* `utc_s` of 0 is this computer's time, which it sends on the next whole second. */
bool dmd_link_set_time(dmd_link *link, uint32_t utc_s);
bool dmd_link_set_value(dmd_link *link, const dmd_named_value *value);
bool dmd_link_set(dmd_link *link, dmd_setting setting, int32_t value);

/* By its name in any letter case, else its number from 1, or "auto" for the schedule. */
bool dmd_link_choose_program(dmd_link *link, const char *name);
bool dmd_link_save(dmd_link *link);

/* Sets the board up for a panel other than its card's. */
bool dmd_link_set_drive(dmd_link *link, const dmd_drive *drive);

/* Makes sure that the board takes the wire frames of this panel. One that knows of no panel is
 * told; one whose card is for another is an error, unless `force`. */
bool dmd_link_agree_on_panel(dmd_link *link, const dmd_drive *drive, uint32_t panel_id, bool force);

/* Shows a whole wire frame, sending only what differs from the last. The card's show comes back
 * after `timeout_s` with no new frame; 0 is never. The brightness is held to 255 - `dim`. */
bool dmd_link_show(dmd_link *link, const uint8_t *frame, size_t size, uint8_t dim,
                   uint16_t timeout_s);

/* The two steps of that, for bytes of your own. */
bool dmd_link_write(dmd_link *link, uint32_t offset, const uint8_t *bytes, size_t size);
bool dmd_link_swap(dmd_link *link, uint16_t timeout_s);

/* Back to the card's show. */
bool dmd_link_release(dmd_link *link);

#endif
