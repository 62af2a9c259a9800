/* The public interface, used as a program outside the project would. */
#include "dmdpack.h"
#include "support/unit.h"

#include <string.h>
#include <unistd.h>

static const char script[] =
    "display: {panel: hub75-64x32}\npages: [{background: red}, {background: blue}]\n";

static void a_built_sign_verifies_and_plays(void) {
    test_write_text("sign.yaml", script);
    REQUIRE(dmdpack_build("sign.yaml", "card", NULL, NULL));
    CU_ASSERT(dmdpack_verify("card", NULL));
    dmdpack_preview *preview = dmdpack_preview_open("card", DMDPACK_NO_TIME, NULL);
    REQUIRE(preview);
    CHECK_EQUAL(dmdpack_preview_info(preview)->width, 64);
    CHECK_EQUAL(dmdpack_preview_info(preview)->frames, 180);
    CU_ASSERT(memcmp(dmdpack_preview_frame(preview, 90, NULL), "\0\0\xFF", 3) == 0);
    CU_ASSERT(memcmp(dmdpack_preview_frame(preview, 89, NULL), "\xFF\0\0", 3) == 0);
    dmdpack_preview_close(preview);
}

static void an_earlier_error_in_the_list_does_not_fail_the_next_call(void) {
    dmdpack_diagnostics *list = test_context()->diag;
    test_write_text("bad.yaml", "display: {panel: p1O}\npages: [{}]\n");
    test_write_text("sign.yaml", script);
    CU_ASSERT(!dmdpack_check("bad.yaml", NULL, list));
    CU_ASSERT(dmdpack_check("sign.yaml", NULL, list));
    REQUIRE(dmdpack_diagnostics_count(list) == 1);
    CU_ASSERT(test_reported("bad.yaml:1:18: error"));
    CU_ASSERT_STRING_EQUAL(dmdpack_diagnostics_get(list, 0)->source_line, "display: {panel: p1O}");
}

static bool refuse(void *state, uint32_t done_frames, uint32_t frames) {
    *(uint32_t *)state = frames;
    return done_frames == 0;
}

static void a_build_that_is_stopped_leaves_no_pack(void) {
    uint32_t frames = 0;
    dmdpack_options *options = dmdpack_options_new();
    REQUIRE(options);
    dmdpack_options_set_progress(options, refuse, &frames);
    test_write_text("sign.yaml", script);
    CU_ASSERT(!dmdpack_build("sign.yaml", "card", options, NULL));
    CU_ASSERT(frames >= 180);
    CU_ASSERT(access("card/SIGN.DMD", F_OK) != 0);
    dmdpack_options_free(options);
}

int main(void) {
    const test_case cases[] = {
        TEST_CASE(a_built_sign_verifies_and_plays),
        TEST_CASE(an_earlier_error_in_the_list_does_not_fail_the_next_call),
        TEST_CASE(a_build_that_is_stopped_leaves_no_pack),
    };
    return test_run("api", cases, DMD_COUNT(cases));
}
