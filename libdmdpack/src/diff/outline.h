/* A sign boiled down to what a comparison needs: a few digests for each page. */
#ifndef DMD_DIFF_OUTLINE_H
#define DMD_DIFF_OUTLINE_H

#include "api/sign.h"
#include "diff/live.h"

#define DMD_SKETCH_BANDS 32U

/* Ticks that show one picture. */
typedef struct {
    uint32_t picture; /* its CRC */
    uint32_t tick;    /* the first, within the page */
} dmd_picture_run;

typedef struct dmd_page_outline {
    uint32_t program, number;   /* both from 0; the number counts within the program */
    uint32_t start_tick, ticks; /* within the program */
    const dmd_picture_run *runs;
    size_t run_count;
    bool rests;          /* it is a still page, apart from any effects */
    dmd_picture_run key; /* its still picture, or else the one in its middle */
    uint8_t dim;
    uint32_t when; /* a digest of its conditions; 0 for none */
    uint64_t pictures, pace, fields;
    uint64_t whole;    /* equal for pages that play the same */
    uint64_t likeness; /* equal for pages that differ at most in timing and effects */
    uint8_t sketch[DMD_SKETCH_BANDS]; /* a digest for each upright band of the middle picture */

    struct dmd_page_outline *partner; /* the same page in the other sign, once they are matched */
    bool moved;
    bool jumped; /* a note that the matching keeps for itself */
} dmd_page_outline;

typedef struct {
    dmd_page_outline *pages;
    size_t count;
} dmd_page_span;

typedef struct {
    dmd_pack_set packs;
    dmd_summary summary;
    dmd_live_reader *live; /* for each tile */
    dmd_page_span all;
    dmd_page_span *programs;
    uint64_t menu_pictures;
} dmd_outline;

/* Opens the sign as dmdpack_sign_open does, and checks it. The pages are not filled in yet. */
bool dmd_outline_open(dmd_context *context, const char *path, const dmdpack_options *options,
                      dmd_outline *out);

/* Fills in the pages from their wire frames; or with `by_light` from what the simulated LEDs show,
 * which is slower, but holds between two wirings. */
bool dmd_outline_pages(dmd_context *context, dmd_outline *sign, bool by_light);

/* The pages of one program, or of the whole sign, before and after. */
typedef struct {
    dmd_page_span before, after;
} dmd_span_pair;

/* Sets `partner` and `moved` on the pages. Those that keep their order are matched within each of
 * `programs`, and moved ones through the `whole` sign. False when memory runs out. */
bool dmd_match_pages(dmd_span_pair whole, const dmd_span_pair *programs, size_t program_count);

#endif
