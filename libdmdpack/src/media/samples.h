/* Turning a picture file's stored samples into light. */
#ifndef DMD_MEDIA_SAMPLES_H
#define DMD_MEDIA_SAMPLES_H

#include "base/canvas.h"
#include "base/diag.h"

typedef struct {
    const uint16_t *light; /* for each stored value */
    bool wide;             /* 16 bits a sample, big-endian; else 8 */
    bool alpha;            /* red, green, blue and alpha; else no alpha */
} dmd_sample_format;

/* False when memory runs out. */
bool dmd_sample_format_new(dmd_arena *arena, dmd_curve curve, bool wide, bool alpha,
                           dmd_sample_format *out);

size_t dmd_sample_pixel_bytes(const dmd_sample_format *format);

/* Fills `canvas` from rows with no gaps between them. It needs alpha if the format has it. Returns
 * whether every pixel is opaque. */
bool dmd_samples_to_canvas(const dmd_sample_format *format, const uint8_t *samples,
                           const dmd_canvas *canvas);

/* Whether a picture of this size may be decoded; if not, that is an error at `place`. */
bool dmd_picture_size_allowed(dmd_diag *diag, dmd_place place, uint64_t width, uint64_t height);

#endif
