/* Choosing a file's decoder by its first bytes. */
#ifndef DMD_MEDIA_SNIFF_H
#define DMD_MEDIA_SNIFF_H

#include "media/decoder.h"

/* Decodes the file at `decoding->path`, whatever it is. `job` has the settings for ffmpeg, should
 * it be needed. Content that is not recognised goes to ffmpeg only if `is_video`. */
bool dmd_decode_any(dmd_context *context, dmd_decoding *decoding, dmd_ffmpeg_job job,
                    bool is_video);

#endif
