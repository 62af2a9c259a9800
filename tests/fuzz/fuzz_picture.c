/* Pictures and video from memory, through to a fitted clip; and the same bytes as ffmpeg's log. */
#include "fuzz/support/harness.h"

#include "media/clip.h"
#include "media/ffmpeg_log.h"

#define PATH FUZZ_ASSETS "picture"

#ifdef FUZZ_SMALL_PICTURES
/* A few bytes can rightly ask for 64 megapixels, which is only slower. */
#define MAX_SIDE 256U

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
bool __real_dmd_picture_size_allowed(dmd_diag *diag, dmd_place place, uint64_t width,
                                     uint64_t height);

bool __wrap_dmd_picture_size_allowed(dmd_diag *diag, dmd_place place, uint64_t width,
                                     uint64_t height) {
    return __real_dmd_picture_size_allowed(diag, place, width, height) &&
           ((width <= MAX_SIDE && height <= MAX_SIDE) ||
            dmd_error(diag, place, "too large to fuzz"));
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#endif

void fuzz_one(dmd_context *context, const uint8_t *bytes, size_t size) {
    const dmd_given_file file = {.path = PATH, .bytes = bytes, .size = size};
    context->given = &file;
    /* On the second, shapes are looked for and redrawn. */
    static const dmd_tone tones[] = {{.curve = {DMD_CURVE_LINEAR, 0}, .bits = 8},
                                     {.curve = {DMD_CURVE_LINEAR, 0},
                                      .bits = 1,
                                      .one_color = true,
                                      .threshold = DMD_FULL_LIGHT / 2}};
    dmd_clips *clips = dmd_clips_new(context, &tones[size % 2], 10);
    FUZZ_REQUIRE(clips);
    const dmd_clip_request request = {.path = PATH,
                                      .fit = {DMD_FIT_CONTAIN, {.size = 8}, {.size = 8}}};
    const dmd_clip *clip = dmd_clip_load(clips, &request);
    if (fuzz_explained(context, clip != NULL)) {
        FUZZ_REQUIRE(clip->frame_count > 0 && clip->box.width <= 8 && clip->box.height <= 8);
    }
    context->given = NULL;

    const char *log = dmd_arena_text(context->arena, (const char *)bytes, size);
    FUZZ_REQUIRE(log);
    dmd_video_settings_from_log(context->arena, log);
}
