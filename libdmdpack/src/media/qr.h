/* QR codes. */
#ifndef DMD_MEDIA_QR_H
#define DMD_MEDIA_QR_H

#include "base/canvas.h"
#include "base/context.h"

/* Draws `text` as large as whole pixels allow in a square of `side`, with its quiet zone. The light
 * modules get `light` and the dark ones `dark`. The canvas lives in the context's arena. */
bool dmd_qr_draw(dmd_context *context, dmd_place place, const char *text, int32_t side,
                 dmd_light light, dmd_light dark, dmd_canvas *out);

#endif
