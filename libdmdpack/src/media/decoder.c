/* The errors that every decoder words in the same way. */
#include "media/decoder.h"

#include "base/limits.h"

bool dmd_decoding_damaged(const dmd_decoding *decoding, const char *cause) {
    dmd_error(decoding->diag, decoding->place, "the %s '%s' is damaged: %s", decoding->format,
              decoding->path, cause);
    dmd_hint(decoding->diag, "save or copy it again");
    return false;
}

bool dmd_decoding_cut_short(const dmd_decoding *decoding) {
    return dmd_decoding_damaged(decoding, "the file is cut short");
}

bool dmd_decoding_unsupported(const dmd_decoding *decoding, const char *feature) {
    dmd_error(decoding->diag, decoding->place, "the %s '%s' uses %s, which cannot be read",
              decoding->format, decoding->path, feature);
    dmd_hint(decoding->diag, "export it as a PNG or a JPEG");
    return false;
}

bool dmd_decoding_starts_too_late(const dmd_decoding *decoding) {
    dmd_error(decoding->diag, decoding->place, "'%s' has no frames after %g s", decoding->path,
              decoding->start_ms / 1000.0);
    dmd_hint(decoding->diag, "give an earlier 'start'");
    return false;
}

bool dmd_picture_size_allowed(dmd_diag *diag, dmd_place place, uint64_t width, uint64_t height) {
    const uint64_t limit = DMD_MAX_IMAGE_PIXELS;
    if (width == 0 || height == 0) {
        return dmd_error(diag, place, "the image has no pixels");
    }
    if (width <= limit && height <= limit && width * height <= limit) {
        return true;
    }
    dmd_error(diag, place, "an image of %llux%llu is past the limit of %u pixels",
              (unsigned long long)width, (unsigned long long)height, DMD_MAX_IMAGE_PIXELS);
    dmd_hint(diag, "scale it down first");
    return false;
}
