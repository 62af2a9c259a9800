/* WAV files, through mixing and the change of rate. */
#include "fuzz/support/harness.h"

#include "media/wav.h"

/* Far below a board's, or a few bytes recorded at 1 Hz would become millions of samples. */
#define RATE_HZ 100U

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    dmd_bytes tone;
    if (fuzz_explained(context, dmd_wav_decode(context, (dmd_place){0}, "tone.wav",
                                               (dmd_bytes){bytes, size}, RATE_HZ, &tone))) {
        FUZZ_REQUIRE(tone.size >= 1 && tone.size <= (size_t)DMD_MAX_TONE_SECONDS * RATE_HZ);
    }
}
