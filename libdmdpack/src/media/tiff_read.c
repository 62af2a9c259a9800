/* TIFF input through ffmpeg. The tags are read here first, since ffmpeg gives a black picture for
 * some kinds that it cannot decode. */
#include "base/numbers.h"
#include "media/byte_reader.h"
#include "media/exif.h"
#include "media/ffmpeg.h"

enum {
    TAG_WIDTH = 256,
    TAG_BITS = 258,
    TAG_COMPRESSION = 259,
    TAG_PHOTOMETRIC = 262,
    TAG_TILE_WIDTH = 322,
    TAG_EXTRA_SAMPLES = 338,
    TAG_SAMPLE_FORMAT = 339,
    COMPRESSION_FAX_3 = 3,
    COMPRESSION_FAX_4 = 4,
    PHOTOMETRIC_CMYK = 5,
    PREMULTIPLIED_ALPHA = 1,
};

static const struct {
    uint16_t tag;
    uint32_t first, last;
    const char *name;
} unsupported[] = {
    {TAG_COMPRESSION, 6, 7, "JPEG compression"},
    {TAG_COMPRESSION, 34712, 34712, "JPEG 2000 compression"},
    {TAG_COMPRESSION, 50000, 50000, "Zstandard compression"},
    {TAG_COMPRESSION, 50001, 50001, "WebP compression"},
    {TAG_TILE_WIDTH, 1, UINT32_MAX, "tiles"},
    {TAG_PHOTOMETRIC, 8, 10, "Lab colour"},
    {TAG_SAMPLE_FORMAT, 2, 6, "signed or floating-point samples"},
};

bool dmd_tiff_decode(dmd_decoding *decoding, dmd_bytes file) {
    if (dmd_bytes_have_at(file, 2, "+") || dmd_bytes_have_at(file, 3, "+")) {
        return dmd_decoding_unsupported(decoding, "the BigTIFF layout");
    }
    /* Most programs write the tags last. */
    if (dmd_exif_tag(file, TAG_WIDTH, 0) == 0) {
        return dmd_decoding_damaged(decoding, "it has no tags, so it may be cut short");
    }
    for (size_t i = 0; i < DMD_COUNT(unsupported); i++) {
        uint32_t value = dmd_exif_tag(file, unsupported[i].tag, 0);
        if (value >= unsupported[i].first && value <= unsupported[i].last) {
            return dmd_decoding_unsupported(decoding, unsupported[i].name);
        }
    }
    if (dmd_exif_tag(file, TAG_PHOTOMETRIC, 0) == PHOTOMETRIC_CMYK &&
        dmd_exif_tag(file, TAG_BITS, 0) > 8) {
        return dmd_decoding_unsupported(decoding, "16-bit CMYK");
    }
    dmd_ffmpeg_job job = {.demuxer = "tiff_pipe", .input = file, .filters = DMD_FFMPEG_TO_RGBA};
    uint32_t compression = dmd_exif_tag(file, TAG_COMPRESSION, 0);
    if (compression == COMPRESSION_FAX_3 || compression == COMPRESSION_FAX_4) {
        /* Only a fax really has pixels that are not square. */
        job.filters = "scale=w='max(1,round(iw*sar))':h=ih:flags=area+bitexact,format=rgba";
    }
    job.is_premultiplied = dmd_exif_tag(file, TAG_EXTRA_SAMPLES, 0) == PREMULTIPLIED_ALPHA;
    job.orientation = dmd_exif_orientation(file);
    return dmd_ffmpeg_decode_still(decoding, job);
}
