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
