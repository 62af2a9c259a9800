/* Reads a fleet's table: which columns are vars, and where each row's files go. */
#include "build/fleet.h"

#include "base/file.h"
#include "base/hash_table.h"
#include "base/limits.h"
#include "base/normal_form.h"
#include "base/suggest.h"
#include "script/vars.h"

#include <string.h>

/* A run of a path as typed, and the column that follows it; NULL at its end. */
typedef struct {
    const char *text, *column;
} path_part;

typedef DMD_ARRAY(path_part) path_pattern;

static path_pattern read_pattern(dmd_arena *arena, const char *typed, dmd_names *columns) {
    path_pattern pattern = {0};
    while (typed && *typed) {
        size_t length = strcspn(typed, "{");
        size_t name_length = typed[length] ? strcspn(typed + length + 1, "}") : 0;
        bool closed = typed[length] && typed[length + 1 + name_length];
        length = closed ? length : strlen(typed);
        const path_part part = {dmd_arena_text(arena, typed, length),
                                closed ? dmd_arena_text(arena, typed + length + 1, name_length)
                                       : NULL};
        DMD_ARRAY_ADD_IN(&pattern, arena, part);
        if (part.column) {
            DMD_ARRAY_ADD_IN(columns, arena, part.column);
        }
        typed += length + (closed ? name_length + 2 : 0);
    }
    return pattern;
}

static dmd_place place_of(const dmd_table *table, const dmd_table_row *row) {
    return (dmd_place){table->source, row->line, 1, NULL};
}

/* By Windows's rules everywhere, so that a table means the same on every system. */
static const char *fault_of_cell(const char *cell) {
    if (!cell[strspn(cell, ". ")]) {
        return cell[0] ? "is only dots" : "is empty";
    }
    if (strpbrk(cell, "/\\")) {
        return "has a slash in it";
    }
    for (; *cell; cell++) {
        if ((uint8_t)*cell < ' ' || strchr(":*?\"<>|", *cell)) {
            return "has a line break or one of : * ? \" < > | in it";
        }
    }
    return NULL;
}

static const char *fill_path(dmd_context *context, const dmd_table *table, const dmd_table_row *row,
                             path_pattern pattern) {
    dmd_buffer path = {0};
    bool good = true;
    for (const path_part *part = pattern.items; part < pattern.items + pattern.count; part++) {
        const char *cell =
            part->column ? dmd_table_cell(row, dmd_table_column(&table->header, part->column, 0))
                         : "";
        const char *fault = part->column ? fault_of_cell(cell) : NULL;
        if (fault) {
            good = dmd_error(context->diag, place_of(table, row),
                             "the '%s' of row %u cannot be part of a folder's name: it %s",
                             part->column, row->number, fault);
            dmd_hint(context->diag, "change the cell, or add a column of short names for folders");
        }
        dmd_buffer_printf(&path, "%s%s", part->text, cell);
    }
    const char *filled = dmd_buffer_give(&path, context->arena);
    return good ? filled : NULL;
}

/* Windows and macOS ignore letter case and normal form, and Windows the dots that end a name. */
static void **entry_for_path(dmd_hash_table *taken, const char *path) {
    dmd_buffer key = {0};
    while (*path) {
        size_t dots = strspn(path, ". ");
        bool ends_name = dots > 0 && strchr("/\\", path[dots]);
        if (ends_name) {
            path += dots;
        } else {
            dmd_buffer_u32(&key, dmd_fold_case(dmd_next_composed(&path)));
        }
    }
    return dmd_hash_table_take(taken, &key);
}

static const char **name_paths(dmd_context *context, const dmd_table *table, path_pattern pattern) {
    const char **paths = dmd_arena_alloc(context->arena, table->row_count, sizeof *paths);
    dmd_hash_table taken = {.arena = dmd_arena_new()};
    for (size_t i = 0; paths && taken.arena && i < table->row_count; i++) {
        const dmd_table_row *row = &table->rows[i];
        paths[i] = fill_path(context, table, row, pattern);
        void **entry = paths[i] ? entry_for_path(&taken, paths[i]) : NULL;
        const dmd_table_row *earlier = entry ? *entry : NULL;
        if (earlier) {
            dmd_error(context->diag, place_of(table, row), "rows %u and %u both name '%s'",
                      earlier->number, row->number, paths[i]);
            dmd_hint(context->diag,
                     "name it by a column in which every row differs, as in "
                     "-o 'out/{%s}'",
                     dmd_table_cell(&table->header, 0));
            if (pattern.count == 0 || !pattern.items[0].column) {
                break; /* every other row would say the same */
            }
        } else if (entry) {
            *entry = (void *)row;
        }
    }
    if (!taken.arena || dmd_arena_exhausted(taken.arena)) {
        dmd_out_of_memory(context->diag);
    }
    dmd_arena_free(taken.arena);
    return paths;
}

static bool is_var(const dmd_node *vars, const char *column) {
    for (size_t i = 0; vars && i < vars->count; i++) {
        if (dmd_var_name_is(column, vars->keys[i]->text)) {
            return true;
        }
    }
    return false;
}

/* A table may have any other columns, but one that is nearly a var's name is likely a slip. */
static void warn_of_near_column(dmd_diag *diag, const dmd_table *table, const dmd_node *vars,
                                const char *var) {
    dmd_suggestion suggestion = dmd_suggestion_for(var);
    for (size_t i = 0; i < table->header.cell_count; i++) {
        if (!is_var(vars, table->header.cells[i])) {
            dmd_suggestion_offer(&suggestion, table->header.cells[i]);
        }
    }
    if (suggestion.best[0]) {
        dmd_warning(diag, place_of(table, &table->header),
                    "the column '%s' is no var, so it does not set '%s'", suggestion.best, var);
        dmd_hint(diag, "spell it as the script does, or if it is something else, rename it");
    }
}

static void match_columns(dmd_diag *diag, const dmd_table *table, const dmd_node *vars) {
    size_t matched = 0;
    const dmd_table_row *header = &table->header;
    for (size_t i = 0; vars && i < vars->count; i++) {
        const char *var = vars->keys[i]->text;
        size_t found = 0;
        for (size_t column = 0; column < header->cell_count; column++) {
            found += dmd_var_name_is(header->cells[column], var);
        }
        matched += found;
        if (found == 0) {
            warn_of_near_column(diag, table, vars, var);
        } else if (found > 1) {
            dmd_error(diag, place_of(table, header), "there are two columns called '%s'", var);
        }
    }
    if (matched == 0) {
        dmd_warning(diag, place_of(table, header),
                    "no column is one of the script's 'vars', so all the signs are the same");
        dmd_hint(diag, "add the column's name to 'vars', and write ${name} where its cell goes");
    }
}

static void check_columns(dmd_diag *diag, const dmd_table *table, const char *const *names,
                          size_t count) {
    const dmd_table_row *header = &table->header;
    for (size_t i = 0; i < count; i++) {
        if (dmd_table_column(header, names[i], 0) == header->cell_count) {
            dmd_error(diag, place_of(table, header), "there is no column '%s' to name a folder by",
                      names[i]);
            dmd_suggestion suggestion = dmd_suggestion_for(names[i]);
            for (size_t column = 0; column < header->cell_count; column++) {
                dmd_suggestion_offer(&suggestion, header->cells[column]);
            }
            dmd_suggestion_hint(&suggestion, diag);
        }
    }
}

bool dmd_fleet_read(dmd_context *context, const char *script, const char *path,
                    const dmd_build_options *options, dmd_fleet *out) {
    dmd_arena *arena = context->arena;
    dmd_names wanted = {0};
    const path_pattern folder = read_pattern(arena, options->folder, &wanted);
    const path_pattern image = read_pattern(arena, options->image, &wanted);
    const size_t path_columns = wanted.count;
    const dmd_node *vars = NULL;
    int code_page = 0;
    dmd_bytes file;
    if (!dmd_sign_load_vars(context, script, &vars, &code_page) ||
        !dmd_file_read(context, arena, (dmd_place){0}, path, (size_t)DMD_MAX_SCRIPT_BYTES, &file)) {
        return false;
    }
    for (size_t i = 0; vars && i < vars->count; i++) {
        DMD_ARRAY_ADD_IN(&wanted, arena, vars->keys[i]->text);
    }
    *out = (dmd_fleet){0};
    if (dmd_arena_exhausted(arena) ||
        !dmd_table_parse(context, path, file.bytes, file.size, code_page, wanted.items,
                         wanted.count, &out->table)) {
        return false;
    }
    if (out->table.row_count == 0) {
        dmd_file_error(context->diag, path, "the table has no rows below its header");
        dmd_hint(context->diag, "its first row names the vars, and each further row is a sign");
        return false;
    }
    match_columns(context->diag, &out->table, vars);
    check_columns(context->diag, &out->table, wanted.items, path_columns);
    if (dmd_error_count(context->diag) == 0) {
        out->folders = options->folder ? name_paths(context, &out->table, folder) : NULL;
        out->images = options->image ? name_paths(context, &out->table, image) : NULL;
    }
    return dmd_error_count(context->diag) == 0 && !dmd_arena_exhausted(arena);
}
