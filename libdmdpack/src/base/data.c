/* Looks for data in the places where each kind of installation has it. */
#include "base/data.h"

#include "base/file.h"
#include "platform/process.h"

#include <stdlib.h>

/* `name` in the folder that is at `way` from the program's. */
static const char *look(dmd_context *context, const char *way, const char *name,
                        dmd_path_kind kind) {
    char *program = dmd_os_program_path();
    const char *path =
        program ? dmd_arena_printf(context->arena, "%.*s%s%s", (int)dmd_path_folder_length(program),
                                   program, way, name)
                : NULL;
    free(program);
    return path && dmd_file_kind(context, path) == kind ? path : NULL;
}

/* A download has its data beside the program, and an installation under share/. */
static const char *find(dmd_context *context, const char *name, dmd_path_kind kind) {
    const char *path = look(context, DMDPACK_DATA_FROM_PROGRAM, name, kind);
    return path ? path : look(context, "", name, kind);
}

const char *dmd_data_file(dmd_context *context, const char *name) {
    const char *path = find(context, name, DMD_PATH_FILE);
    /* A checkout's other builds, such as build/sanitizers, use the files in build/. */
    return path ? path : look(context, "../", name, DMD_PATH_FILE);
}

const char *dmd_data_folder(dmd_context *context, const char *name) {
    return find(context, name, DMD_PATH_FOLDER);
}
