/* Builds a fleet's signs on all cores. Each is left whole beside its old pack, and only its paths
 * and reports are kept, so memory and open files do not grow with the fleet. */
#include "build/fleet.h"

#include "base/file.h"
#include "base/hash_table.h"
#include "base/output.h"
#include "platform/workers.h"

#include <stdatomic.h>
#include <string.h>

/* Different reports of one severity: more than a list of diagnostics keeps. */
#define MAX_REPORTS 256U

/* One report, and the rows that made it. */
typedef struct {
    dmdpack_diagnostic first;
    uint32_t first_row;
    size_t rows;
} row_report;

typedef struct {
    dmd_context *context;
    const char *script;
    const dmd_fleet *fleet;
    dmd_build_options options; /* of one sign */
    dmd_progress progress;
    size_t next_row;
    atomic_bool failed; /* the rest are then only checked */
    uint64_t bytes;
    dmd_names staged;
    dmd_hash_table inputs, reports_by_text;
    DMD_ARRAY(row_report *) reports;
    size_t report_counts[2];
} fleet_run;

typedef struct {
    size_t row;
    dmd_context context;
    dmd_context earlier; /* of its last sign, whose pictures need not be decoded again */
    dmd_names staged;
    uint64_t bytes;
    bool built;
} worker;

static bool take_row(void *shared, void *state) {
    fleet_run *run = shared;
    worker *self = state;
    self->row = run->next_row++;
    return self->row < run->fleet->table.row_count;
}

/* The caller's overrides come first, and so win. An empty cell leaves its var as it is. */
static void add_overrides(dmd_context *context, const fleet_run *run, const dmd_table_row *row) {
    const dmd_table_row *header = &run->fleet->table.header;
    DMD_ARRAY(dmd_override) all = {0};
    for (const dmd_override *given = run->context->overrides; given; given = given->next) {
        DMD_ARRAY_ADD_IN(&all, context->arena, *given);
    }
    for (size_t i = 0; i < header->cell_count; i++) {
        const dmd_override cell = {NULL, header->cells[i], dmd_table_cell(row, i), true};
        if (cell.value[0]) {
            DMD_ARRAY_ADD_IN(&all, context->arena, cell);
        }
    }
    for (size_t i = 0; i < all.count; i++) {
        all.items[i].next = i + 1 < all.count ? &all.items[i + 1] : NULL;
    }
    context->overrides = all.items;
}

static void build_row(void *shared, void *state) {
    const fleet_run *run = shared;
    const dmd_fleet *fleet = run->fleet;
    worker *self = state;
    *self = (worker){.row = self->row, .earlier = self->earlier};
    dmd_context *context = &self->context;
    if (!dmd_context_open(context)) {
        *context = (dmd_context){0};
        return;
    }
    context->given = run->context->given;
    context->clips = self->earlier.clips;
    add_overrides(context, run, &fleet->table.rows[self->row]);
    dmd_build_options options = run->options;
    options.target = fleet->folders && !run->failed ? DMD_BUILD_CARD : DMD_BUILD_CHECK;
    options.folder = fleet->folders ? fleet->folders[self->row] : NULL;
    options.image = fleet->images ? fleet->images[self->row] : NULL;
    options.staged = &self->staged;
    dmd_pack_set packs = {0};
    self->built = dmd_build_script(context, run->script, &options, &packs);
    if (dmd_arena_exhausted(context->arena)) {
        self->built = dmd_out_of_memory(context->diag);
    }
    for (size_t i = 0; i < packs.count; i++) {
        self->bytes += packs.packs[i]->size;
    }
}

/* A slip in the script would otherwise be reported once for each row. */
static void count_report(fleet_run *run, const dmdpack_diagnostic *item, uint32_t row) {
    dmd_arena *arena = run->context->arena;
    dmd_buffer key = {0};
    dmd_buffer_printf(&key, "%s:%u:%u:%s", item->file, item->line, item->column, item->message);
    row_report *report = dmd_hash_table_get(&run->reports_by_text, key.bytes, key.size);
    bool has_room = run->report_counts[item->severity] < MAX_REPORTS;
    void **entry = !report && has_room ? dmd_hash_table_take(&run->reports_by_text, &key) : NULL;
    dmd_buffer_free(&key);
    if (entry && (*entry = report = dmd_arena_alloc(arena, 1, sizeof *report))) {
        report->first = dmd_diagnostic_copy(arena, item);
        report->first_row = row;
        run->report_counts[item->severity]++;
        DMD_ARRAY_ADD_IN(&run->reports, arena, report);
    }
    if (report) {
        report->rows++;
    }
}

static void note_inputs(fleet_run *run, const dmd_input *input) {
    for (; input; input = input->next) {
        void **seen = dmd_hash_table_at(&run->inputs, input->path, strlen(input->path));
        if (seen && !*seen) {
            *seen = run;
            dmd_file_note(run->context, input->path);
        }
    }
}

static bool hand_in_row(void *shared, void *state) {
    fleet_run *run = shared;
    worker *self = state;
    const dmd_table *table = &run->fleet->table;
    dmd_diag *diag = self->context.diag;
    for (size_t i = 0; diag && i < dmdpack_diagnostics_count(diag); i++) {
        count_report(run, dmdpack_diagnostics_get(diag, i), table->rows[self->row].number);
    }
    for (size_t i = 0; i < self->staged.count; i++) {
        const char *path = dmd_arena_printf(run->context->arena, "%s", self->staged.items[i]);
        if (path) {
            DMD_ARRAY_ADD_IN(&run->staged, run->context->arena, path);
        }
    }
    note_inputs(run, self->context.inputs);
    run->bytes += self->bytes;
    run->failed = run->failed || !self->built;
    dmd_context_close(self->built ? self->earlier : self->context);
    self->earlier = self->built ? self->context : self->earlier;
    if (!diag) {
        return dmd_out_of_memory(run->context->diag);
    }
    return dmd_progress_tell(run->progress, run->context->diag, (uint32_t)self->row + 1,
                             (uint32_t)table->row_count);
}

static void report_rows(const fleet_run *run) {
    const dmd_table *table = &run->fleet->table;
    dmd_arena *arena = run->context->arena;
    for (size_t i = 0; i < run->reports.count; i++) {
        const row_report *report = run->reports.items[i];
        dmdpack_diagnostic item = report->first;
        const char *more =
            report->rows > 1 ? dmd_arena_printf(arena, " and %zu more", report->rows - 1) : "";
        item.message = dmd_arena_printf(arena, "%s (%s row %u%s)", item.message,
                                        table->source->path, report->first_row, more ? more : "");
        if (item.message) {
            dmd_diag_add(run->context->diag, &item);
        }
    }
}

bool dmd_fleet_build(dmd_context *context, const char *script, const dmd_fleet *fleet,
                     const dmd_build_options *options, uint64_t *bytes) {
    size_t jobs = options->jobs > 0 ? options->jobs : dmd_core_count();
    size_t count = jobs < fleet->table.row_count ? jobs : fleet->table.row_count;
    fleet_run run = {.context = context,
                     .script = script,
                     .fleet = fleet,
                     .options = {.jobs = jobs / count},
                     .progress = options->progress,
                     .inputs.arena = context->arena,
                     .reports_by_text.arena = context->arena};
    worker *workers = dmd_arena_alloc(context->arena, count, sizeof *workers);
    const dmd_work work = {&run, take_row, build_row, hand_in_row};
    bool good = workers && dmd_work_run(&work, workers, sizeof *workers, count) && !run.failed;
    for (size_t i = 0; workers && i < count; i++) {
        dmd_context_close(workers[i].earlier);
    }
    report_rows(&run);
    *bytes = run.bytes;
    good = good && !dmd_arena_exhausted(context->arena) &&
           dmd_passes_strictness(context->diag, options) &&
           (!fleet->folders || !options->depfile ||
            (dmd_depfile_write(context, options->depfile, run.staged) &&
             dmd_outputs_stage(context, &run.staged)));
    return dmd_staged_finish(context->diag, run.staged, good);
}
