/* JPEG and still WebP through ffmpeg, in a build that has no libjpeg and libwebp. A workflow that
 * an earlier `init --ci` wrote builds the newest sources, but does not install those two. */
#include "media/byte_reader.h"
#include "media/exif.h"
#include "media/ffmpeg.h"

enum {
    MARKER_BYTES = 2,
    EXIF_MARKER = 0xFFE1,
    SCAN_MARKER = 0xFFDA
};

static dmd_orientation orientation_of(dmd_bytes jpeg) {
    dmd_byte_reader reader = {.rest = jpeg};
    dmd_take_bytes(&reader, MARKER_BYTES);
    uint64_t marker = 0;
    while (!reader.failed && marker != SCAN_MARKER) {
        marker = dmd_take_number(&reader, MARKER_BYTES);
        dmd_bytes data = dmd_take_bytes(&reader, dmd_take_number(&reader, 2) - 2);
        if (marker == EXIF_MARKER && dmd_bytes_have_at(data, 0, "Exif")) {
            return dmd_exif_orientation(data);
        }
    }
    return (dmd_orientation){0};
}

bool dmd_jpeg_decode(dmd_decoding *decoding, dmd_bytes file) {
    dmd_ffmpeg_job job = {.demuxer = "jpeg_pipe", .input = file, .filters = DMD_FFMPEG_TO_RGBA};
    job.orientation = orientation_of(file);
    return dmd_ffmpeg_decode_still(decoding, job);
}

bool dmd_webp_decode(dmd_decoding *decoding, dmd_bytes file) {
    dmd_ffmpeg_job job = {.demuxer = "webp_pipe", .input = file, .filters = DMD_FFMPEG_TO_RGBA};
    return dmd_ffmpeg_decode_still(decoding, job);
}
