/* WAV files, as the tones of alarms. */
#ifndef DMD_MEDIA_WAV_H
#define DMD_MEDIA_WAV_H

#include "base/file.h"

/* A tone loops, so more would only fill the card. */
#define DMD_MAX_TONE_SECONDS 600U

/* Reads PCM of 8 to 32 bits or floating point, at any rate and with any number of channels, and
 * gives one channel of unsigned 8-bit samples at `rate_hz`, in the context's arena. False after an
 * error at `place`. */
bool dmd_wav_load(dmd_context *context, dmd_place place, const char *path, uint32_t rate_hz,
                  dmd_bytes *out);

/* The same for a file in memory, which `path` only names. */
bool dmd_wav_decode(dmd_context *context, dmd_place place, const char *path, dmd_bytes file,
                    uint32_t rate_hz, dmd_bytes *out);

#endif
