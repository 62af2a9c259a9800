/* Stands in for libFuzzer in ordinary builds: runs the target once on each file named. */
#include "fuzz/support/harness.h"

#include "base/limits.h"

#include <stdio.h>
#include <string.h>

int main(int count, char **arguments) {
    dmd_context context;
    FUZZ_REQUIRE(count > 1 && dmd_context_open(&context));
    for (int i = 1; i < count; i++) {
        dmd_bytes file;
        fprintf(stderr, "%s\n", arguments[i]);
        FUZZ_REQUIRE(dmd_file_read(&context, context.arena, (dmd_place){0}, arguments[i],
                                   (size_t)DMD_MAX_SCRIPT_BYTES, &file));
        LLVMFuzzerTestOneInput(memcpy(fuzz_alloc(&context, file.size), file.bytes, file.size),
                               file.size);
    }
    dmd_context_close(context);
    return 0;
}
