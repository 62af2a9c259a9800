/* Plays a sign on this computer, and sends its frames to a board. */
#ifndef DMD_LINK_STREAM_H
#define DMD_LINK_STREAM_H

#include "link/link.h"
#include "pack/facts.h"
#include "simulate/simulator.h"

/* A text to show. All but `text` may be NULL; each is as a script would have it. */
typedef struct {
    const char *text, *color, *font;
    const char *script; /* gives the display and the fonts, unless there is a `panel` */
    const char *panel, *grid;
} dmd_notice;

/* Builds it as one page, which scrolls if it must, into scratch files. */
bool dmd_notice_build(dmd_context *context, const dmd_notice *notice, dmd_pack_set *packs);

typedef struct {
    size_t tile;        /* of a wall: the one that this board drives */
    uint16_t timeout_s; /* as dmd_link_show has it */
    bool loop;
    bool force; /* as dmd_link_agree_on_panel has it */
} dmd_stream_options;

/* A sign of one still frame is left showing for the time-out. Any other plays once, or with `loop`
 * until an error, and is then released. Frames that the line has no time for are skipped. */
bool dmd_stream_sign(dmd_context *context, dmd_link *link, const dmd_pack_set *packs,
                     const dmd_stream_options *options);

#endif
