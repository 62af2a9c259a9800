/* Whether any of a sign's files has been saved. */
#include "preview/watch.h"

#include "base/file.h"

uint32_t dmd_inputs_stamp(const dmd_context *context) {
    uint32_t stamp = 0;
    for (const dmd_input *input = context->inputs; input; input = input->next) {
        stamp = dmd_file_stamp(stamp, input->path);
    }
    return stamp;
}

bool dmd_inputs_saved_since(const dmd_context *context, struct timespec since) {
    for (const dmd_input *input = context->inputs; input; input = input->next) {
        if (dmd_file_saved_since(input->path, since)) {
            return true;
        }
    }
    return false;
}
