/* More of a preview than dmdpack.h has: the controls of its simulated board, its place in the sign,
 * building the sign again, and pictures. A preview stands at one frame at a time. Frames count from
 * when the board started, so they go on past the end of a loop. */
#ifndef DMDPACK_PREVIEW_H
#define DMDPACK_PREVIEW_H

#include "sign.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A preview with no sign yet, to be closed with dmdpack_preview_close. Until a sign is loaded, what
 * needs one gives NULL or false. NULL when memory runs out. */
DMDPACK_API dmdpack_preview *dmdpack_preview_new(void);

/* Sets a control of the board, from the next load, seek or frame on. A `value` of NULL puts it back
 * as it was at first. Returns NULL, or else what the control takes, to tell the user.
 *
 *   "at"           the clock at frame 0: "2026-03-29T01:30:00Z", "now" or "none"
 *   "program"      a name or a number from 1, to play whatever the schedule says
 *   "pages"        "all" plays every page that is stored, whatever its `when` says
 *   "value"        "queue=42", or "notice=Back at 2" for a message; each name keeps its last
 *   "input"        "3" holds that trigger input active, with any others
 *   "key"          "menu", "up", "down" or "back" after the other presses, or such as "menu@1.5s"
 *   "temperature"  "21.5", "21.5C" or "70F"
 *   "light"        "40%"
 *   "timer"        "game=start", "game=stop", "game=reset" or "game=12:30", at the frame where the
 *                  preview stands, in place of any later ones; or with a time: "game=stop@5s" */
DMDPACK_API const char *dmdpack_preview_set(dmdpack_preview *preview, const char *control,
                                            const char *value);

/* Opens `path` as dmdpack_sign_open does, and plays it. The first sign stands at the first frame
 * after the key presses. A later one stands at the same point of the same page, and does not
 * decode again the pictures and video that are unchanged. On failure the last sign plays on. */
DMDPACK_API bool dmdpack_preview_load(dmdpack_preview *preview, const char *path,
                                      const dmdpack_options *options,
                                      dmdpack_diagnostics *diagnostics);

/* Whether a file on disk has changed that the last load read or looked for, even if that failed. */
DMDPACK_API bool dmdpack_preview_is_stale(const dmdpack_preview *preview);

/* Valid until the next load. */
DMDPACK_API const dmdpack_sign *dmdpack_preview_sign(const dmdpack_preview *preview);

/* The library allocates these; later versions may add members at the end. */
typedef struct {
    const char *name;
    int32_t from_seconds, to_seconds;
    int32_t seconds; /* at the frame where the preview stands */
    bool running;
} dmdpack_timer;

/* NULL past the sign's last. Valid until the next load, or the next call for that index. */
DMDPACK_API const dmdpack_timer *dmdpack_preview_timer(dmdpack_preview *preview, size_t index);

#define DMDPACK_NO_PAGE SIZE_MAX

/* The library allocates these; later versions may add members at the end. */
typedef struct {
    uint32_t frame;
    bool playing; /* false while no program or page holds, and the rest are then 0 or none */
    uint32_t loop_frame, loop_frames; /* without the pages that are passed over */
    size_t page;                      /* for dmdpack_sign_page; DMDPACK_NO_PAGE in the menu */
    uint32_t page_frame;
} dmdpack_position;

/* Follows the preview until it is closed. */
DMDPACK_API const dmdpack_position *dmdpack_preview_position(const dmdpack_preview *preview);

/* A frame below 0 counts back from the end of the loop. A damaged frame is an error, though the
 * preview moves there and shows what a board would. */
DMDPACK_API bool dmdpack_preview_seek(dmdpack_preview *preview, int64_t frame,
                                      dmdpack_diagnostics *diagnostics);

/* Seeks to the start of the next page, or of the one before. */
DMDPACK_API bool dmdpack_preview_turn_page(dmdpack_preview *preview, bool forwards,
                                           dmdpack_diagnostics *diagnostics);

/* The page at that frame of the loop, by the conditions that hold where the preview stands.
 * DMDPACK_NO_PAGE past the loop's end, or if no page is playing. */
DMDPACK_API size_t dmdpack_preview_page_at(dmdpack_preview *preview, uint32_t loop_frame);

/* Seeks to where the page of that index is at rest, or else to its middle. It sets the controls
 * "program" and "pages" so that the page plays. */
DMDPACK_API bool dmdpack_preview_go_to_page(dmdpack_preview *preview, size_t page,
                                            dmdpack_diagnostics *diagnostics);

/* The LEDs as they look, at the brightness in force: rows of sRGB red, green and blue. Valid until
 * the next call on this preview. */
DMDPACK_API const uint8_t *dmdpack_preview_colors(dmdpack_preview *preview);

/* The same as lines for a terminal of that size, with or without escape sequences for colour. */
DMDPACK_API char *dmdpack_preview_text(dmdpack_preview *preview, uint32_t columns, uint32_t rows,
                                       bool color);

/* The levels on the data lines, as `dmdpack wire` prints them. A wall of tiles is an error. */
DMDPACK_API char *dmdpack_preview_wire(dmdpack_preview *preview, dmdpack_diagnostics *diagnostics);

#define DMDPACK_MAX_SCALE 64

/* Saves this frame as a PNG, or it and those after it as a GIF, and then stands at the last.
 * `plain` gives the pixels of dmdpack_preview_frame in place of round LEDs. `scale` is the pixels
 * from one LED to the next, or 0 to suit the sign; that is 1 if `plain`. */
DMDPACK_API bool dmdpack_preview_save_png(dmdpack_preview *preview, const char *path, bool plain,
                                          uint32_t scale, dmdpack_diagnostics *diagnostics);
DMDPACK_API bool dmdpack_preview_save_gif(dmdpack_preview *preview, const char *path, bool plain,
                                          uint32_t scale, uint32_t frames,
                                          dmdpack_diagnostics *diagnostics);

#ifdef __cplusplus
}
#endif

#endif
