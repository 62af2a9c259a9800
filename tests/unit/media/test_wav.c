/* WAV files of a known sine wave, against that wave at the player's rate. */
#include "media/wav.h"

#include "base/buffer.h"
#include "support/unit.h"

#include <math.h>
#include <string.h>

#define RATE_HZ 16000U
#define TURN 6.283185307179586
#define PCM 1U
#define FLOAT 3U
/* The filter has only one side to go by at each end. */
#define EDGE_SAMPLES 20U

typedef struct {
    uint32_t coding, bits, channels, rate_hz;
    bool extensible;
} form;

static void add_sample(dmd_buffer *out, form how, double level) {
    float single = (float)level;
    int64_t whole = llround(ldexp(level, (int)how.bits - 1)) + (how.bits == 8 ? 128 : 0);
    const void *bytes = how.bits == 32 ? (const void *)&single : (const void *)&level;
    dmd_buffer_append(out, how.coding == FLOAT ? bytes : &whole, how.bits / 8);
}

/* A tenth of a second at half of full scale, after a chunk of odd size. Channels differ, and have
 * that as their mean. */
static dmd_buffer make_wav(form how, double pitch_hz) {
    dmd_buffer out = {0};
    dmd_buffer_append(&out, "RIFF\0\0\0\0WAVELIST\3\0\0\0abc\0fmt ", 28);
    dmd_buffer_u32(&out, how.extensible ? 40 : 16);
    dmd_buffer_u16(&out, how.extensible ? 0xFFFE : how.coding);
    dmd_buffer_u16(&out, how.channels);
    dmd_buffer_u32(&out, how.rate_hz);
    dmd_buffer_u32(&out, how.rate_hz * how.channels * how.bits / 8);
    dmd_buffer_u16(&out, how.channels * how.bits / 8);
    dmd_buffer_u16(&out, how.bits);
    if (how.extensible) {
        dmd_buffer_extend(&out, 8);
        dmd_buffer_u16(&out, how.coding);
        dmd_buffer_extend(&out, 14);
    }
    /* The size that a recorder leaves when it writes to a pipe. */
    dmd_buffer_append(&out, "data\xFF\xFF\xFF\xFF", 8);
    for (uint32_t i = 0; i < how.rate_hz / 10 * how.channels; i++) {
        uint32_t frame = i / how.channels;
        double bias = how.channels == 1 ? 0 : 0.25 - 0.5 * (i % 2);
        add_sample(&out, how, bias + sin(TURN * pitch_hz * frame / how.rate_hz) / 2);
    }
    return out;
}

static bool load(dmd_buffer file, dmd_bytes *samples) {
    test_write("tone.wav", file.bytes, file.size);
    dmd_buffer_free(&file);
    return dmd_wav_load(test_context(), (dmd_place){0}, "tone.wav", RATE_HZ, samples);
}

static double worst_error(form how, double pitch_hz, double amplitude) {
    dmd_bytes samples;
    REQUIRE(load(make_wav(how, pitch_hz), &samples));
    CHECK_EQUAL(samples.size, RATE_HZ / 10);
    double worst = 0;
    for (uint32_t i = EDGE_SAMPLES; i < samples.size - EDGE_SAMPLES; i++) {
        double wanted = 128 + amplitude * sin(TURN * pitch_hz * i / RATE_HZ);
        worst = fmax(worst, fabs(samples.bytes[i] - wanted));
    }
    return worst;
}

static void every_form_gives_the_same_wave(void) {
    static const form forms[] = {
        {PCM, 8, 1, 8000, false},   {PCM, 16, 2, 44100, false},  {PCM, 24, 6, 48000, true},
        {PCM, 32, 1, 16000, false}, {FLOAT, 32, 2, 96000, true}, {FLOAT, 64, 1, 22050, false},
    };
    for (size_t i = 0; i < DMD_COUNT(forms); i++) {
        CU_ASSERT(worst_error(forms[i], 880, 64) < 1.5);
    }
}

static void a_note_too_high_for_the_player_is_dropped_and_not_folded_down(void) {
    CU_ASSERT(worst_error((form){PCM, 16, 1, 48000, false}, 12000, 0) < 1.5);
}

static void bad_files_say_what_is_wrong(void) {
    dmd_bytes samples;
    CU_ASSERT_FALSE(load(make_wav((form){7, 8, 1, 8000, false}, 440), &samples));
    CU_ASSERT(test_reported("is compressed"));
    CU_ASSERT_FALSE(load(make_wav((form){PCM, 16, 0, 8000, false}, 440), &samples));
    CU_ASSERT(test_reported("do not make sense"));
    for (size_t size = 0; size < 58; size++) {
        dmd_buffer file = make_wav((form){PCM, 16, 1, 8000, false}, 440);
        file.size = size;
        CU_ASSERT_FALSE(load(file, &samples));
    }
    CU_ASSERT(test_reported("is not a WAV file") && test_reported("has no samples"));
    dmd_buffer slow = make_wav((form){PCM, 8, 1, 1, false}, 0);
    dmd_buffer_extend(&slow, DMD_MAX_TONE_SECONDS + 1);
    CU_ASSERT_FALSE(load(slow, &samples));
    CU_ASSERT(test_reported("longer than the limit of 10 minutes"));
}

/* Such samples lie at the top of the next whole number of bytes. */
static void twelve_and_twenty_bits_are_read_as_sixteen_and_twenty_four(void) {
    enum {
        BITS_AT = 46
    };
    for (uint32_t bits = 16; bits <= 24; bits += 8) {
        dmd_bytes whole;
        dmd_bytes fewer;
        dmd_buffer file = make_wav((form){PCM, bits, 1, 8000, false}, 440);
        REQUIRE(file.bytes[BITS_AT] == bits);
        file.bytes[BITS_AT] = (uint8_t)(bits - 4);
        REQUIRE(load(file, &fewer) &&
                load(make_wav((form){PCM, bits, 1, 8000, false}, 440), &whole));
        CU_ASSERT(fewer.size == whole.size && memcmp(fewer.bytes, whole.bytes, whole.size) == 0);
    }
}

int main(void) {
    static const test_case cases[] = {
        TEST_CASE(every_form_gives_the_same_wave),
        TEST_CASE(a_note_too_high_for_the_player_is_dropped_and_not_folded_down),
        TEST_CASE(bad_files_say_what_is_wrong),
        TEST_CASE(twelve_and_twenty_bits_are_read_as_sixteen_and_twenty_four),
    };
    return test_run("WAV", cases, DMD_COUNT(cases));
}
