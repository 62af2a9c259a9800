/* The start and the end of a public call, and its options. */
#include "api/call.h"

#include "platform/workers.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(DMDPACK_MAX_JOBS == DMD_MAX_WORKERS, "each job is a worker");

const char *dmdpack_version(void) {
    return DMDPACK_VERSION_STRING;
}

void dmdpack_free(char *text) {
    free(text);
}

void *dmd_object_new(size_t size, const dmdpack_options *options,
                     dmdpack_diagnostics *diagnostics) {
    dmd_context context;
    if (dmd_context_open(&context)) {
        context.given = options ? options->files : NULL;
        context.overrides = options ? options->overrides : NULL;
        dmd_context *object = dmd_arena_alloc(context.arena, 1, size);
        if (object) {
            *object = context;
            return object;
        }
        dmd_context_close(context);
    }
    dmd_out_of_memory(diagnostics);
    return NULL;
}

void dmd_object_free(void *object) {
    if (object) {
        dmd_context_close(*(dmd_context *)object);
    }
}

bool dmd_call_end(dmd_context *context, bool succeeded, dmdpack_diagnostics *diagnostics) {
    if (dmd_arena_exhausted(context->arena)) {
        succeeded = dmd_out_of_memory(context->diag);
    }
    context->given = NULL;
    context->overrides = NULL;
    context->outputs = NULL;
    dmd_diag_move(diagnostics, context->diag);
    return succeeded;
}

void *dmd_call_end_new(void *object, bool succeeded, dmdpack_diagnostics *diagnostics) {
    if (object && !dmd_call_end(object, succeeded, diagnostics)) {
        dmd_object_free(object);
        return NULL;
    }
    return object;
}

char *dmd_text_result(dmd_buffer *text) {
    if (!dmd_buffer_extend(text, 0)) {
        dmd_buffer_free(text);
    }
    return (char *)text->bytes;
}

char *dmd_call_end_text(dmd_context *context, bool succeeded, dmd_buffer *text,
                        dmdpack_diagnostics *diagnostics) {
    char *result = dmd_text_result(text);
    if (!dmd_call_end(context, succeeded && (result || dmd_out_of_memory(context->diag)),
                      diagnostics)) {
        free(result);
        return NULL;
    }
    return result;
}

char *dmd_call_for_text(dmd_text_maker make, const void *request, const dmdpack_options *options,
                        dmdpack_diagnostics *diagnostics) {
    dmd_context *context = dmd_object_new(sizeof *context, options, diagnostics);
    dmd_buffer text = {0};
    char *result =
        context ? dmd_call_end_text(context, make(context, request, &text), &text, diagnostics)
                : NULL;
    dmd_object_free(context);
    return result;
}

bool dmd_parameters_read(const dmdpack_parameter *parameters, const dmd_parameter_target *targets,
                         dmdpack_diagnostics *diagnostics) {
    for (const dmdpack_parameter *given = parameters; given && given->name; given++) {
        const dmd_parameter_target *target = targets;
        while (target->name && strcmp(target->name, given->name) != 0) {
            target++;
        }
        if (!target->name) {
            return dmd_error(diagnostics, (dmd_place){0}, "unknown parameter '%s'", given->name);
        }
        *target->value = given->value ? given->value : *target->value;
    }
    return true;
}

dmdpack_options *dmdpack_options_new(void) {
    return calloc(1, sizeof(dmdpack_options));
}

void dmdpack_options_free(dmdpack_options *options) {
    if (options) {
        while (options->files) {
            dmdpack_options_set_file(options, options->files->path, NULL, 0);
        }
        while (options->overrides) {
            dmd_override *first = options->overrides;
            options->overrides = first->next;
            free(first);
        }
        free((void *)options->build.image);
        free((void *)options->build.depfile);
    }
    free(options);
}

void dmdpack_options_set_jobs(dmdpack_options *options, unsigned jobs) {
    options->build.jobs = jobs;
}

void dmdpack_options_set_strict(dmdpack_options *options, bool strict) {
    options->build.strict = strict;
}

void dmdpack_options_set_progress(dmdpack_options *options, dmdpack_progress progress,
                                  void *state) {
    options->build.progress = (dmd_progress){progress, state};
}

/* The file's path and contents follow it in one allocation. */
bool dmdpack_options_set_file(dmdpack_options *options, const char *path, const void *bytes,
                              size_t size) {
    dmd_given_file **link = &options->files;
    while (*link && strcmp((*link)->path, path) != 0) {
        link = &(*link)->next;
    }
    dmd_given_file *old = *link;
    dmd_given_file *rest = old ? old->next : NULL;
    if (bytes) {
        size_t path_bytes = strlen(path) + 1;
        dmd_given_file *file =
            size < SIZE_MAX / 2 ? malloc(sizeof *file + path_bytes + size) : NULL;
        if (!file) {
            return false;
        }
        char *copy = memcpy(file + 1, path, path_bytes);
        *file = (dmd_given_file){rest, copy, memcpy(copy + path_bytes, bytes, size), size,
                                 libdeflate_crc32(0, bytes, size)};
        rest = file;
    }
    *link = rest;
    free(old);
    return true;
}

/* The name and the value follow it in one allocation. */
bool dmdpack_options_set_var(dmdpack_options *options, const char *name, const char *value) {
    size_t name_bytes = strlen(name) + 1;
    size_t value_bytes = strlen(value) + 1;
    dmd_override *added = malloc(sizeof *added + name_bytes + value_bytes);
    if (added) {
        char *copy = memcpy(added + 1, name, name_bytes);
        *added = (dmd_override){options->overrides, copy,
                                memcpy(copy + name_bytes, value, value_bytes), false};
        options->overrides = added;
    }
    return added != NULL;
}

static bool set_path(const char **kept, const char *path) {
    free((void *)*kept);
    *kept = path ? strdup(path) : NULL;
    return *kept || !path;
}

bool dmdpack_options_set_image(dmdpack_options *options, const char *path) {
    return set_path(&options->build.image, path);
}

bool dmdpack_options_set_depfile(dmdpack_options *options, const char *path) {
    return set_path(&options->build.depfile, path);
}
