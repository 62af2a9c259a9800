/* Writes paths in the part of make's syntax that ninja reads too. */
#include "pack/depfile.h"

#include "base/buffer.h"
#include "base/output.h"

#include <string.h>

/* What is left has a meaning to make that cannot be escaped for both programs. */
static bool append_path(dmd_buffer *out, const char *path, dmd_diag *diag) {
    size_t plain = strcspn(path, "\n\r\t;=|\\");
    if (path[plain]) {
        dmd_file_error(diag, path, "a dependency file cannot name a path with '%c' in it",
                       path[plain]);
        dmd_hint(diag, "rename the file, or leave out --depfile");
        return false;
    }
    for (; *path; path++) {
        if (strchr(" #:$", *path)) {
            dmd_buffer_u8(out, *path == '$' ? '$' : '\\');
        }
        dmd_buffer_u8(out, (uint8_t)*path);
    }
    return true;
}

/* Each input is also a target with no recipe, so that make goes on when one has been removed. */
static bool append_inputs(dmd_buffer *out, const char **inputs, size_t count, dmd_diag *diag) {
    dmd_buffer targets = {0};
    bool named = true;
    dmd_paths_sort(inputs, count);
    for (size_t i = 0; named && i < count; i++) {
        if (i == 0 || strcmp(inputs[i], inputs[i - 1]) != 0) {
            dmd_buffer_printf(out, " \\\n  ");
            named = append_path(out, inputs[i], diag) && append_path(&targets, inputs[i], diag);
            dmd_buffer_printf(&targets, ":\n");
        }
    }
    dmd_buffer_printf(out, "\n%s", dmd_buffer_text(&targets));
    out->failed |= targets.failed;
    dmd_buffer_free(&targets);
    return named;
}

bool dmd_depfile_write(dmd_context *context, const char *path, const dmd_pack_set *packs,
                       const dmd_card_images *images) {
    dmd_buffer list = {0};
    for (const dmd_input *input = context->inputs; input; input = input->next) {
        dmd_buffer_append(&list, (const void *)&input->path, sizeof input->path);
    }
    size_t count = list.size / sizeof(const char *);
    const char **inputs = dmd_buffer_give(&list, context->arena);
    if (!inputs) {
        return dmd_out_of_memory(context->diag);
    }
    dmd_buffer text = {0};
    bool good = true;
    size_t targets = packs->count + images->count;
    for (size_t i = 0; good && i < targets; i++) {
        good = append_path(
            &text, i < packs->count ? packs->packs[i]->path : images->paths[i - packs->count],
            context->diag);
        dmd_buffer_u8(&text, i + 1 < targets ? ' ' : ':');
    }
    good = good && append_inputs(&text, inputs, count, context->diag) &&
           (text.failed ? dmd_out_of_memory(context->diag)
                        : dmd_output_save(path, text.bytes, text.size, context->diag));
    dmd_buffer_free(&text);
    return good;
}
