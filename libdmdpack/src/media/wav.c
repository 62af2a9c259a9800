/* Finds the samples in a RIFF file, mixes its channels and changes its rate. */
#include "media/wav.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "core/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ID_BYTES = 4,
    CHUNK_HEADER_BYTES = 8,
    RIFF_HEADER_BYTES = 12,
    FORMAT_AT_CHANNELS = 2,
    FORMAT_AT_RATE = 4,
    FORMAT_AT_BLOCK_BYTES = 12,
    FORMAT_AT_BITS = 14,
    FORMAT_BYTES = 16,
    FORMAT_AT_SUBFORMAT = 24,
    EXTENSIBLE_BYTES = 40,
    CODING_PCM = 1,
    CODING_FLOAT = 3,
    CODING_EXTENSIBLE = 0xFFFE,
    SILENCE = 128,
    /* Of the low-pass filter, on each side: zero crossings, and table entries between two. */
    LOBES = 8,
    LOBE_STEPS = 128,
};

#define PI 3.14159265358979323846

typedef struct {
    uint32_t coding, channels, rate_hz, sample_bytes;
    const uint8_t *samples;
    size_t frames;
} sound;

/* A recorder that was cut off, or wrote to a pipe, leaves a size past the end of the file. */
static dmd_bytes find_chunk(dmd_bytes file, const char *id) {
    for (size_t at = RIFF_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= file.size;) {
        size_t left = file.size - at - CHUNK_HEADER_BYTES;
        size_t size = dmd_get_u32(file.bytes + at + ID_BYTES);
        size = size < left ? size : left;
        if (memcmp(file.bytes + at, id, ID_BYTES) == 0) {
            return (dmd_bytes){file.bytes + at + CHUNK_HEADER_BYTES, size};
        }
        at += CHUNK_HEADER_BYTES + size + size % 2;
    }
    return (dmd_bytes){0};
}

/* Returns NULL, or what is wrong. */
static const char *read_sound(dmd_bytes file, sound *out) {
    if (file.size < RIFF_HEADER_BYTES || memcmp(file.bytes, "RIFF", ID_BYTES) != 0 ||
        memcmp(file.bytes + CHUNK_HEADER_BYTES, "WAVE", ID_BYTES) != 0) {
        return "is not a WAV file";
    }
    dmd_bytes format = find_chunk(file, "fmt ");
    if (format.size < FORMAT_BYTES) {
        return "is damaged: it does not say what form its samples have";
    }
    out->coding = dmd_get_u16(format.bytes);
    if (out->coding == CODING_EXTENSIBLE && format.size >= EXTENSIBLE_BYTES) {
        out->coding = dmd_get_u16(format.bytes + FORMAT_AT_SUBFORMAT);
    }
    if (out->coding != CODING_PCM && out->coding != CODING_FLOAT) {
        return "is compressed, and only PCM and floating-point samples are read";
    }
    out->channels = dmd_get_u16(format.bytes + FORMAT_AT_CHANNELS);
    out->rate_hz = dmd_get_u32(format.bytes + FORMAT_AT_RATE);
    out->sample_bytes = (dmd_get_u16(format.bytes + FORMAT_AT_BITS) + 7U) / 8;
    uint32_t block_bytes = dmd_get_u16(format.bytes + FORMAT_AT_BLOCK_BYTES);
    bool known_size = out->coding == CODING_PCM ? out->sample_bytes <= sizeof(int32_t)
                                                : out->sample_bytes == sizeof(float) ||
                                                      out->sample_bytes == sizeof(double);
    if (!known_size || out->rate_hz == 0 || block_bytes == 0 ||
        block_bytes != out->channels * out->sample_bytes) {
        return "is damaged: its rate, channels and size of sample do not make sense";
    }
    dmd_bytes data = find_chunk(file, "data");
    out->samples = data.bytes;
    out->frames = data.size / block_bytes;
    return out->frames > 0 ? NULL : "has no samples";
}

/* From -1 to 1. */
static double sample_at(const sound *source, const uint8_t *bytes) {
    uint64_t bits = 0;
    for (uint32_t i = 0; i < source->sample_bytes; i++) {
        bits = bits >> 8 | (uint64_t)bytes[i] << 56;
    }
    if (source->coding == CODING_PCM) {
        /* Only 8-bit samples are unsigned. */
        return source->sample_bytes == 1 ? (double)(bytes[0] - SILENCE) / SILENCE
                                         : ldexp((double)(int64_t)bits, -63);
    }
    double value = 0;
    if (source->sample_bytes == sizeof(float)) {
        uint32_t half = (uint32_t)(bits >> 32);
        float single = 0;
        memcpy(&single, &half, sizeof single);
        value = (double)single;
    } else {
        memcpy(&value, &bits, sizeof value);
    }
    return isnan(value) ? 0 : fmax(-1, fmin(value, 1));
}

static void mix_down(const sound *source, float *mono) {
    const uint8_t *bytes = source->samples;
    for (size_t frame = 0; frame < source->frames; frame++) {
        double sum = 0;
        for (uint32_t channel = 0; channel < source->channels; channel++) {
            sum += sample_at(source, bytes);
            bytes += source->sample_bytes;
        }
        mono[frame] = (float)(sum / source->channels);
    }
}

/* A Lanczos filter, widened to the lower of the two rates so that no high note folds down. */
static void resample(const float *mono, size_t frames, double step, uint8_t *out, size_t count) {
    double kernel[LOBES * LOBE_STEPS + 1] = {1};
    for (size_t i = 1; i < DMD_COUNT(kernel); i++) {
        double angle = PI * (double)i / LOBE_STEPS;
        kernel[i] = LOBES * sin(angle) * sin(angle / LOBES) / (angle * angle);
    }
    double width = fmax(step, 1);
    for (size_t i = 0; i < count; i++) {
        double centre = (double)i * step;
        size_t last = (size_t)fmin(centre + LOBES * width, (double)(frames - 1));
        double sum = 0;
        double weights = 0;
        for (size_t at = (size_t)ceil(fmax(centre - LOBES * width, 0)); at <= last; at++) {
            double weight = kernel[lround(fabs((double)at - centre) / width * LOBE_STEPS)];
            sum += weight * (double)mono[at];
            weights += weight;
        }
        double level = weights > 0.5 ? sum / weights : sum;
        out[i] = (uint8_t)dmd_clamp((int32_t)lround(level * SILENCE) + SILENCE, 0, UINT8_MAX);
    }
}

bool dmd_wav_decode(dmd_context *context, dmd_place place, const char *path, dmd_bytes file,
                    uint32_t rate_hz, dmd_bytes *out) {
    sound source = {0};
    const char *fault = read_sound(file, &source);
    if (fault) {
        dmd_error(context->diag, place, "'%s' %s", path, fault);
        dmd_hint(context->diag, "convert the sound with: ffmpeg -i INPUT tone.wav");
        return false;
    }
    if (source.frames > (uint64_t)DMD_MAX_TONE_SECONDS * source.rate_hz) {
        dmd_error(context->diag, place, "'%s' is longer than the limit of %u minutes", path,
                  DMD_MAX_TONE_SECONDS / 60);
        dmd_hint(context->diag, "a tone loops while the alarm rings, so a few seconds are enough");
        return false;
    }
    size_t count =
        (size_t)(((uint64_t)source.frames * rate_hz + source.rate_hz - 1) / source.rate_hz);
    float *mono = calloc(source.frames, sizeof *mono);
    uint8_t *samples = dmd_arena_alloc(context->arena, count + 1, 1);
    if (!mono || !samples) {
        free(mono);
        return dmd_out_of_memory(context->diag);
    }
    mix_down(&source, mono);
    resample(mono, source.frames, (double)source.rate_hz / rate_hz, samples, count);
    free(mono);
    *out = (dmd_bytes){samples, count};
    return true;
}

bool dmd_wav_load(dmd_context *context, dmd_place place, const char *path, uint32_t rate_hz,
                  dmd_bytes *out) {
    dmd_arena *scratch = dmd_arena_new();
    if (!scratch) {
        return dmd_out_of_memory(context->diag);
    }
    dmd_bytes file;
    bool good = dmd_file_read(context, scratch, place, path, DMD_MAX_ASSET_BYTES, &file) &&
                dmd_wav_decode(context, place, path, file, rate_hz, out);
    dmd_arena_free(scratch);
    return good;
}
