/* Making and ending a context. */
#include "base/context.h"

bool dmd_context_open(dmd_context *context) {
    *context = (dmd_context){.arena = dmd_arena_new(), .diag = dmdpack_diagnostics_new()};
    if (context->arena && context->diag) {
        return true;
    }
    dmd_context_close(*context);
    return false;
}

void dmd_context_close(dmd_context context) {
    dmd_arena_free(context.arena);
    dmdpack_diagnostics_free(context.diag);
}

bool dmd_subcontext_close(dmd_context *subcontext, bool succeeded) {
    bool exhausted = dmd_arena_exhausted(subcontext->arena);
    dmd_arena_free(subcontext->arena);
    return exhausted ? dmd_out_of_memory(subcontext->diag) : succeeded;
}
