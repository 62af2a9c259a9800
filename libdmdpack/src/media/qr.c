/* QR codes through libqrencode. */
#include "media/qr.h"

#include <errno.h>
#include <qrencode.h>
#include <string.h>

/* ISO/IEC 18004 asks for four light modules on every side. */
#define QUIET_MODULES 4
#define ECI_UTF8 26

/* Beyond ASCII the code names its encoding, as a scanner would otherwise have to guess. */
static QRcode *encode_at(const char *text, QRecLevel level) {
    const char *end = text;
    while (*end && (uint8_t)*end < 0x80) {
        end++;
    }
    if (*end == '\0') {
        return QRcode_encodeString(text, 0, level, QR_MODE_8, 1);
    }
    QRinput *input = QRinput_new2(0, level);
    QRcode *code = NULL;
    if (input && QRinput_appendECIheader(input, ECI_UTF8) == 0 &&
        QRinput_append(input, QR_MODE_8, (int)strlen(text), (const unsigned char *)text) == 0) {
        code = QRcode_encodeInput(input);
    }
    int fault = errno;
    QRinput_free(input);
    errno = fault;
    return code;
}

/* The smallest symbol that holds the text, with as much error correction as that size has room for.
 */
static QRcode *encode(const char *text) {
    QRcode *best = encode_at(text, QR_ECLEVEL_L);
    for (int level = QR_ECLEVEL_M; best && level <= QR_ECLEVEL_H; level++) {
        QRcode *safer = encode_at(text, (QRecLevel)level);
        if (!safer || safer->width > best->width) {
            QRcode_free(safer);
            break;
        }
        QRcode_free(best);
        best = safer;
    }
    return best;
}

static void draw_modules(const QRcode *code, int32_t scale, dmd_light dark,
                         const dmd_canvas *canvas) {
    for (int32_t y = 0; y < code->width; y++) {
        for (int32_t x = 0; x < code->width; x++) {
            if (code->data[y * code->width + x] & 1) {
                dmd_box box = {(x + QUIET_MODULES) * scale, (y + QUIET_MODULES) * scale, scale,
                               scale};
                dmd_canvas module = dmd_canvas_view(canvas, box);
                dmd_canvas_fill(&module, dark);
            }
        }
    }
}

bool dmd_qr_draw(dmd_context *context, dmd_place place, const char *text, int32_t side,
                 dmd_light light, dmd_light dark, dmd_canvas *out) {
    QRcode *code = encode(text);
    if (!code) {
        return errno == ENOMEM
                   ? dmd_out_of_memory(context->diag)
                   : dmd_error(context->diag, place, "a QR code holds from 1 to 2,953 bytes");
    }
    int32_t modules = code->width + 2 * QUIET_MODULES;
    int32_t scale = side / modules;
    bool drawn =
        scale > 0 && dmd_canvas_new(context->arena, modules * scale, modules * scale, false, out);
    if (drawn) {
        dmd_canvas_fill(out, light);
        draw_modules(code, scale, dark, out);
    } else if (scale == 0) {
        dmd_error(context->diag, place,
                  "the QR code needs %dx%d pixels with its quiet zone, and there are only %d",
                  modules, modules, side);
        dmd_hint(context->diag,
                 "use a larger box or a shorter text; capitals and digits pack tighter");
    }
    QRcode_free(code);
    return drawn;
}
