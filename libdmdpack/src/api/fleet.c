/* Building one script for each row of a table. */
#include "build/fleet.h"

#include "api/sign.h"

typedef struct {
    const char *script, *table;
    dmd_build_options options;
} fleet_request;

static bool build_each(dmd_context *context, const void *request, dmd_buffer *out) {
    const fleet_request *asked = request;
    dmd_fleet fleet;
    uint64_t bytes = 0;
    if (!dmd_fleet_read(context, asked->script, asked->table, &asked->options, &fleet) ||
        !dmd_fleet_build(context, asked->script, &fleet, &asked->options, &bytes)) {
        return false;
    }
    size_t count = fleet.table.row_count;
    dmd_buffer_printable(out, fleet.folders ? fleet.folders[0] : asked->script);
    if (fleet.folders && count > 1) {
        dmd_buffer_printf(out, count > 2 ? " to " : " and ");
        dmd_buffer_printable(out, fleet.folders[count - 1]);
    }
    dmd_buffer_printf(out, ": %zu sign%s, ", count, count == 1 ? "" : "s");
    if (fleet.folders) {
        dmd_append_bytes(out, bytes);
    }
    dmd_buffer_printf(out, fleet.folders ? "\n" : "ok\n");
    return true;
}

char *dmdpack_build_each(const char *script, const char *table, const char *folder,
                         const dmdpack_options *options, dmdpack_diagnostics *diagnostics) {
    fleet_request asked = {script, table, options ? options->build : (dmd_build_options){0}};
    asked.options.folder = folder;
    return dmd_call_for_text(build_each, &asked, options, diagnostics);
}
