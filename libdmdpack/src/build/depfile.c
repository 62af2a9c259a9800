/* Writes paths in the part of make's syntax that ninja reads too. */
#include "build/build.h"

#include "base/buffer.h"
#include "base/file.h"
#include "base/output.h"

#include <string.h>

/* Both take slashes on any system, and a backslash for an escape. */
static const char *with_slashes(dmd_arena *arena, const char *path) {
    char *copy = dmd_arena_printf(arena, "%s", path);
    for (char *at = copy; at && (at = strpbrk(at, DMD_SEPARATORS)); at++) {
        *at = '/';
    }
    return copy ? copy : path;
}

/* What is left has a meaning to make that cannot be escaped for both programs. */
static bool append_path(dmd_buffer *out, const char *path, dmd_diag *diag) {
    size_t plain = strcspn(path, "\n\r\t;=|\\");
    if (path[plain]) {
        dmd_file_error(diag, path, "a dependency file cannot name a path with '%c' in it",
                       path[plain]);
        dmd_hint(diag, "rename the file, or leave out --depfile");
        return false;
    }
    /* On Windows both know the colon of a drive, and make does not if it is escaped. */
    const char *after_root = path + dmd_os_root_length(path);
    for (; *path; path++) {
        if (strchr(" #$", *path) || (*path == ':' && path >= after_root)) {
            dmd_buffer_u8(out, *path == '$' ? '$' : '\\');
        }
        dmd_buffer_u8(out, (uint8_t)*path);
    }
    return true;
}

/* Ninja before 1.13 ends a name at most of these, whatever comes before them, and make takes the
 * rest for patterns. Such a file is named by a link beside the dependency file, which both follow.
 */
static const char *plain_name(dmd_context *context, const char *depfile, const char *path,
                              size_t number) {
    if (!strpbrk(path, "'\"&?*<>^`%[\n\r\t;=|\\") && path[strlen(path) - 1] != ')') {
        return path;
    }
    const char *link = dmd_arena_printf(context->arena, "%s.links/%zu", depfile, number);
    return link && dmd_os_link(link, path) ? link : path;
}

/* Each input is also a target with no recipe, so that make goes on when one has been removed. */
static bool append_inputs(dmd_context *context, const char *depfile, dmd_buffer *out,
                          const char **inputs, size_t count) {
    dmd_buffer targets = {0};
    bool named = true;
    dmd_paths_sort(inputs, count);
    for (size_t i = 0; named && i < count; i++) {
        if (i == 0 || strcmp(inputs[i], inputs[i - 1]) != 0) {
            dmd_buffer_printf(out, " \\\n  ");
            const char *name = plain_name(context, depfile, inputs[i], i);
            named =
                append_path(out, name, context->diag) && append_path(&targets, name, context->diag);
            dmd_buffer_printf(&targets, ":\n");
        }
    }
    dmd_buffer_printf(out, "\n%s", dmd_buffer_text(&targets));
    out->failed |= targets.failed;
    dmd_buffer_free(&targets);
    return named;
}

bool dmd_depfile_write(dmd_context *context, const char *path, dmd_names targets) {
    dmd_names inputs = {0};
    for (const dmd_input *input = context->inputs; input; input = input->next) {
        const char *name = with_slashes(context->arena, input->path);
        DMD_ARRAY_ADD_IN(&inputs, context->arena, name);
    }
    dmd_buffer text = {0};
    bool good = !dmd_arena_exhausted(context->arena);
    for (size_t i = 0; good && i < targets.count; i++) {
        good = append_path(&text, with_slashes(context->arena, targets.items[i]), context->diag);
        dmd_buffer_u8(&text, i + 1 < targets.count ? ' ' : ':');
    }
    good = good && append_inputs(context, path, &text, inputs.items, inputs.count) &&
           (!text.failed || dmd_out_of_memory(context->diag));
    dmd_output *output = good ? dmd_output_open(context, path) : NULL;
    if (output) {
        dmd_output_write_at(output, 0, text.bytes, text.size);
    }
    dmd_buffer_free(&text);
    return output != NULL;
}
