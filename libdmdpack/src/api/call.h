/* What the public functions share. Each call, and each object that a call returns, works in a
 * context of its own, so that errors which are already in the caller's list do not fail it. */
#ifndef DMD_API_CALL_H
#define DMD_API_CALL_H

#include "base/buffer.h"
#include "build/build.h"

struct dmdpack_options {
    dmd_build_options build; /* it owns their paths */
    dmd_given_file *files;
    dmd_override *overrides;
};

/* A zeroed object of `size` bytes that starts with a context, and lives in that context's arena.
 * The context reads the options' files and overrides until the call ends. NULL after reporting no
 * memory. */
void *dmd_object_new(size_t size, const dmdpack_options *options, dmdpack_diagnostics *diagnostics);

/* NULL is allowed. */
void dmd_object_free(void *object);

/* Moves the context's reports to the caller's list. Returns `succeeded`, unless memory ran out. */
bool dmd_call_end(dmd_context *context, bool succeeded, dmdpack_diagnostics *diagnostics);

/* Ends the call that makes `object`, and returns it; or else frees it and returns NULL. */
void *dmd_call_end_new(void *object, bool succeeded, dmdpack_diagnostics *diagnostics);

/* Ends a call whose result is `text`, which is handed over or freed. */
char *dmd_call_end_text(dmd_context *context, bool succeeded, dmd_buffer *text,
                        dmdpack_diagnostics *diagnostics);

/* For a function that needs a context only while it runs. */
typedef bool (*dmd_text_maker)(dmd_context *context, const void *request, dmd_buffer *out);
char *dmd_call_for_text(dmd_text_maker make, const void *request, const dmdpack_options *options,
                        dmdpack_diagnostics *diagnostics);

/* Hands `text` over as a string to free; NULL if memory ran out. */
char *dmd_text_result(dmd_buffer *text);

typedef struct {
    const char *name; /* NULL ends a list */
    const char **value;
} dmd_parameter_target;

/* Stores each parameter's value in the target of its name. One that has no target is an error. */
bool dmd_parameters_read(const dmdpack_parameter *parameters, const dmd_parameter_target *targets,
                         dmdpack_diagnostics *diagnostics);

#endif
