/* A raster is one frame as a file stores it: rows of RGB or RGBA samples. A decoder fills it, and
 * it is then turned into a canvas of light. */
#ifndef DMD_MEDIA_RASTER_H
#define DMD_MEDIA_RASTER_H

#include "media/decoder.h"

typedef struct {
    /* Set by the decoder. */
    uint32_t width, height;
    bool is_16_bit; /* big-endian; else 8 bits */
    bool has_alpha;
    bool is_premultiplied; /* only for a still picture */
    dmd_orientation orientation;

    /* Set by dmd_raster_allocate. */
    size_t pixel_bytes, row_bytes, size;
    uint8_t *samples;      /* zeros at first */
    const uint16_t *light; /* for each value of a sample */
    dmd_canvas canvas;     /* upright */
} dmd_raster;

/* In the decoding's arena. False after an error, such as a size past the limit. */
bool dmd_raster_allocate(const dmd_decoding *decoding, dmd_raster *raster);

/* Fills the canvas from the samples. Returns whether every pixel is opaque. */
bool dmd_raster_to_canvas(const dmd_raster *raster);

/* Gives the sink the only frame of a still picture, without its alpha if that hides nothing. */
bool dmd_raster_send_still(dmd_decoding *decoding, const dmd_raster *raster);

/* Gives the sink one frame of several. */
bool dmd_raster_send_frame(dmd_decoding *decoding, const dmd_raster *raster, uint32_t units);

#endif
