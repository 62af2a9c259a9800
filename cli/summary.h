/* Printing a sign's summary. */
#ifndef DMD_CLI_SUMMARY_H
#define DMD_CLI_SUMMARY_H

#include "base/buffer.h"
#include "pack/summary.h"

/* A line each for the file, display, length, card rate, current and boards. */
void cli_summarize(dmd_buffer *out, const dmd_pack_set *packs, const dmd_summary *summary);

/* Such as "2.5 s", "3 min 20 s" or "1 h 05 min". */
void cli_append_duration(dmd_buffer *out, double seconds);

#endif
