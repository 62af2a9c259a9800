/* WebP input through libwebp, whose animation decoder reads still pictures too. */
#include "media/byte_reader.h"
#include "media/exif.h"
#include "media/raster.h"

#include <webp/demux.h>

#define MS_PER_S 1000U
/* Browsers give a frame of 10 ms or less a tenth of a second. */
#define SHORTEST_DELAY_MS 11
#define DEFAULT_DELAY_MS 100U

static dmd_orientation orientation_of(const WebPDemuxer *demuxer) {
    WebPChunkIterator exif;
    dmd_orientation orientation = {0};
    if (WebPDemuxGetChunk(demuxer, "EXIF", 1, &exif)) {
        orientation = dmd_exif_orientation((dmd_bytes){exif.chunk.bytes, exif.chunk.size});
        WebPDemuxReleaseChunkIterator(&exif);
    }
    return orientation;
}

static bool read_frames(dmd_decoding *decoding, WebPAnimDecoder *decoder) {
    WebPAnimInfo info;
    WebPAnimDecoderGetInfo(decoder, &info);
    dmd_raster raster = {.width = info.canvas_width,
                         .height = info.canvas_height,
                         .has_alpha = true,
                         .orientation = orientation_of(WebPAnimDecoderGetDemuxer(decoder))};
    if (!dmd_raster_allocate(decoding, &raster)) {
        return false;
    }
    decoding->units_per_s = MS_PER_S;
    decoding->plays = info.loop_count;
    int start_ms = 0;
    do {
        uint8_t *samples = NULL;
        int end_ms = 0;
        if (!WebPAnimDecoderGetNext(decoder, &samples, &end_ms)) {
            return dmd_decoding_damaged(decoding, "its pixels cannot be decoded");
        }
        memcpy(raster.samples, samples, raster.size);
        int delay_ms = end_ms - start_ms;
        uint32_t units = delay_ms < SHORTEST_DELAY_MS ? DEFAULT_DELAY_MS : (uint32_t)delay_ms;
        if (info.frame_count == 1 ? !dmd_raster_send_still(decoding, &raster)
                                  : !dmd_raster_send_frame(decoding, &raster, units)) {
            return false;
        }
        start_ms = end_ms;
    } while (WebPAnimDecoderHasMoreFrames(decoder));
    return true;
}

bool dmd_webp_decode(dmd_decoding *decoding, dmd_bytes file) {
    dmd_byte_reader riff = {.rest = file, .little_endian = true};
    dmd_take_bytes(&riff, strlen("RIFF"));
    dmd_take_bytes(&riff, dmd_take_number(&riff, 4));
    if (riff.failed) {
        return dmd_decoding_cut_short(decoding);
    }
    /* The decoder allocates its canvas at once, so the size is checked first. */
    int width = 0;
    int height = 0;
    if (!WebPGetInfo(file.bytes, file.size, &width, &height)) {
        return dmd_decoding_damaged(decoding, "its header is not valid");
    }
    if (!dmd_picture_size_allowed(decoding->diag, decoding->place, (uint64_t)width,
                                  (uint64_t)height)) {
        return false;
    }
    WebPAnimDecoder *decoder = WebPAnimDecoderNew(&(WebPData){file.bytes, file.size}, NULL);
    if (!decoder) {
        return dmd_decoding_damaged(decoding, "its chunks are not valid");
    }
    bool read = read_frames(decoding, decoder);
    WebPAnimDecoderDelete(decoder);
    return read;
}
