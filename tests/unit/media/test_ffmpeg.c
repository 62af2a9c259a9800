/* ffmpeg in a host that ignores SIGCHLD, where only its log tells how it ended. */
#include "support/sign.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

/* One white pixel. */
static const char bmp[] = "BM\x3A\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0\1\0\0\0\1\0\0\0\1\0\x18\0"
                          "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\xFF\xFF\xFF";

static void success_and_failure_are_told_apart(void) {
    signal(SIGCHLD, SIG_IGN);
    test_write("a.bmp", bmp, sizeof bmp);
    CHECK_ART(test_scene(test_mono_display(1, 1), "pages: [{image: a.bmp}]"), 0, "#");

    test_write_text("bin/ffmpeg",
                    "#!/bin/sh\nprintf 'P7\\nWIDTH 1\\nHEIGHT 1\\nENDHDR\\nrgb'\nexit 1\n");
    REQUIRE(chmod("bin/ffmpeg", S_IRWXU) == 0);
    setenv("PATH", "bin", 1);
    CU_ASSERT_PTR_NULL(
        test_try_scene(test_mono_display(1, 1), "pages: [{image: a.bmp, fit: none}]"));
    CU_ASSERT(test_reported("ffmpeg cannot read 'a.bmp' as a BMP: it stopped before the end"));
}

int main(void) {
    const test_case cases[] = {TEST_CASE(success_and_failure_are_told_apart)};
    return test_run("ffmpeg", cases, DMD_COUNT(cases));
}
