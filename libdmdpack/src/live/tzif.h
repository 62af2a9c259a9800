/* The files of the tz database: TZif versions 1 to 4, as RFC 9636 specifies them. */
#ifndef DMD_LIVE_TZIF_H
#define DMD_LIVE_TZIF_H

#include "base/buffer.h"
#include "base/file.h"

/* Appends a dmd_zone_entry for 1970, and for each change of offset from then through 2099. Returns
 * NULL, or what is wrong with the file. */
const char *dmd_tzif_read(dmd_bytes file, dmd_buffer *entries);

#endif
