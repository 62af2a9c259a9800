/* Replacing a file safely. The temporary name is fixed, so what a killed build leaves is reused by
 * the next instead of filling the card; a lock on it keeps two builds from mixing their bytes. */
#include "base/output.h"

#include "base/buffer.h"
#include "platform/folder.h"
#include "platform/system.h"

#include <errno.h>
#include <stdatomic.h>
#include <string.h>

struct dmd_output {
    dmd_output *next;
    char *path;
    char *temporary_path;
    dmd_os_file *file;
    atomic_int fault; /* the first errno, or 0 */
    bool committed;
};

bool dmd_output_fault(dmd_diag *diag, const char *path, int fault) {
    if (fault == EBUSY) {
        dmd_file_error(diag, path, "cannot replace the file: another program has it open");
        dmd_hint(diag, "close it there, and try again; the file is as it was");
        return false;
    }
    return dmd_file_error(diag, path, "cannot write the file: %s",
                          fault == ENOTSUP ? "it is a device or a pipe" : strerror(fault));
}

static int open_temporary(dmd_output *output) {
    dmd_path_kind kind = dmd_os_status(output->path).kind;
    if (kind == DMD_PATH_FOLDER || kind == DMD_PATH_DEVICE) {
        /* Renaming would replace a device or a pipe, not write to it. */
        return kind == DMD_PATH_FOLDER ? EISDIR : ENOTSUP;
    }
    int fault = dmd_os_make_folders(output->path);
    return fault != 0 ? fault : dmd_os_open_locked(output->temporary_path, &output->file);
}

static void release(void *object) {
    dmd_output *output = object;
    if (output->file && !output->committed) {
        dmd_os_remove(output->temporary_path);
    }
    dmd_os_close(output->file);
}

dmd_output *dmd_output_open(dmd_context *context, const char *path) {
    dmd_output *output = dmd_arena_alloc(context->arena, 1, sizeof *output);
    char *copy = dmd_arena_printf(context->arena, "%s", path);
    char *temporary_path = dmd_arena_printf(context->arena, "%s.part", path);
    if (!output || !copy || !temporary_path || !dmd_arena_defer(context->arena, release, output)) {
        return NULL;
    }
    /* It would wait for its own lock. */
    dmd_path_status status = dmd_os_status(temporary_path);
    for (const dmd_output *other = context->outputs; other; other = other->next) {
        if (status.kind == DMD_PATH_FILE &&
            dmd_same_file(status, dmd_os_status(other->temporary_path))) {
            dmd_file_error(context->diag, path, "two of the outputs would be this one file");
            return NULL;
        }
    }
    output->path = copy;
    output->temporary_path = temporary_path;
    int fault = path[0] ? open_temporary(output) : ENOENT;
    if (fault != 0) {
        dmd_output_fault(context->diag, path, fault);
        return NULL;
    }
    output->next = context->outputs;
    context->outputs = output;
    return output;
}

dmd_os_file *dmd_output_file(const dmd_output *output) {
    return output->file;
}

bool dmd_output_write_at(dmd_output *output, uint64_t offset, const void *bytes, size_t size) {
    int fault = output->fault == 0 ? dmd_os_write_at(output->file, offset, bytes, size) : 0;
    if (fault != 0) {
        output->fault = fault;
    }
    return output->fault == 0;
}

bool dmd_output_sync(dmd_output *output, dmd_diag *diag) {
    if (output->fault == 0) {
        output->fault = dmd_os_sync(output->file);
    }
    return output->fault == 0 || dmd_output_fault(diag, output->path, output->fault);
}

static void close_file(void *file) {
    dmd_os_close(file);
}

dmd_os_file *dmd_file_keep(dmd_context *context, dmd_os_file *file) {
    return dmd_arena_defer(context->arena, close_file, file) ? file : NULL;
}

bool dmd_scratch_fault(dmd_diag *diag, int fault) {
    dmd_file_error(diag, dmd_os_scratch_folder(), "cannot write a temporary file: %s",
                   strerror(fault));
    dmd_hint(diag, "set " DMD_SCRATCH_VARIABLE " to a folder that has room");
    return false;
}

dmd_os_file *dmd_scratch_file(dmd_context *context) {
    dmd_os_file *file = NULL;
    int fault = context->given ? dmd_os_open_memory(&file) : dmd_os_open_scratch(&file);
    if (fault != 0) {
        dmd_scratch_fault(context->diag, fault);
        return NULL;
    }
    return dmd_file_keep(context, file);
}

bool dmd_outputs_commit(dmd_context *context) {
    dmd_output *first = context->outputs;
    context->outputs = NULL;
    for (dmd_output *output = first; output; output = output->next) {
        if (!dmd_output_sync(output, context->diag)) {
            return false;
        }
        /* Known before any is replaced, so that no wall is left with tiles of two builds. */
        int fault = dmd_os_check_replaceable(output->path);
        if (fault != 0) {
            return dmd_output_fault(context->diag, output->path, fault);
        }
    }
    for (dmd_output *output = first; output; output = output->next) {
        int fault = dmd_os_rename(output->temporary_path, output->path);
        if (fault != 0) {
            return dmd_output_fault(context->diag, output->path, fault);
        }
        output->committed = true;
    }
    return true;
}

/* Another build would empty a ".part" that is no longer locked, so a staged file has another name.
 */
#define STAGED_NAME "%s.new"

bool dmd_outputs_stage(dmd_context *context, dmd_names *staged) {
    for (dmd_output *output = context->outputs; output; output = output->next) {
        int fault = dmd_os_check_replaceable(output->path);
        if (fault != 0) {
            return dmd_output_fault(context->diag, output->path, fault);
        }
        DMD_ARRAY_ADD_IN(staged, context->arena, output->path);
        output->path = dmd_arena_printf(context->arena, STAGED_NAME, output->path);
    }
    return !dmd_arena_exhausted(context->arena) && dmd_outputs_commit(context);
}

bool dmd_staged_finish(dmd_diag *diag, dmd_names staged, bool good) {
    for (size_t i = 0; i < staged.count; i++) {
        dmd_buffer name = {0};
        dmd_buffer_printf(&name, STAGED_NAME, staged.items[i]);
        if (good) {
            int fault =
                name.failed ? ENOMEM : dmd_os_rename(dmd_buffer_text(&name), staged.items[i]);
            good = fault == 0 || dmd_output_fault(diag, staged.items[i], fault);
        }
        if (!good && !name.failed) {
            dmd_os_remove(dmd_buffer_text(&name));
        }
        dmd_buffer_free(&name);
    }
    return good;
}

bool dmd_output_save(const char *path, const void *bytes, size_t size, dmd_diag *diag) {
    dmd_context own = dmd_subcontext_open(diag);
    dmd_output *output = dmd_output_open(&own, path);
    if (output) {
        dmd_output_write_at(output, 0, bytes, size);
    }
    return dmd_subcontext_close(&own, output && dmd_outputs_commit(&own));
}
