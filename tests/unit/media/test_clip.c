/* What a sign that is loaded again takes from the last load's clips. */
#include "media/clip.h"
#include "platform/clock.h"
#include "support/sign.h"

/* A file saved just before it is read is never taken for unchanged. */
#define SETTLING_MS 50

static uint16_t load_light(const char *path) {
    dmd_os_sleep_until(dmd_os_now_ms() + SETTLING_MS);
    const dmd_tone tone = {.curve = {DMD_CURVE_LINEAR, 0}, .bits = 8};
    const dmd_clip_request request = {.path = path,
                                      .fit = {DMD_FIT_CONTAIN, {.size = 1}, {.size = 1}}};
    const dmd_clip *clip = dmd_clip_load(dmd_clips_new(test_context(), &tone, 10), &request);
    REQUIRE(clip);
    return clip->still.planes[DMD_RED][0];
}

static void an_svg_is_drawn_again_when_a_file_that_it_links_to_changes(void) {
    test_write_text("a.svg", "<svg xmlns='http://www.w3.org/2000/svg' width='1' height='1'>"
                             "<image href='a.png' width='1' height='1'/></svg>");
    test_write_art("a.png", "#");
    CHECK_EQUAL(load_light("a.svg"), DMD_FULL_LIGHT);
    test_write_art("a.png", ".");
    CHECK_EQUAL(load_light("a.svg"), 0);
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(an_svg_is_drawn_again_when_a_file_that_it_links_to_changes)};
    return test_run("clip", cases, DMD_COUNT(cases));
}
