/* The steps of a comparison: outline both signs, match programs and pages, and report. */
#include "diff/outline.h"
#include "diff/report.h"

#include <string.h>

void dmd_report_add(dmd_report *report, dmd_change_kind kind, const dmd_page_outline *before,
                    const dmd_page_outline *after) {
    const dmd_change change = {kind, dmd_buffer_give(&report->line, report->arena), before, after};
    DMD_ARRAY_ADD_IN(&report->changes, report->arena, change);
    report->counts[kind]++;
}

void dmd_report_program(dmd_report *report, const dmd_outline *sign, uint32_t program) {
    const char *name = sign->summary.facts.programs[program].name;
    if (name[0]) {
        dmd_buffer_printf(&report->line, "program '%s'", name);
    } else {
        dmd_buffer_printf(&report->line, "program %u", program + 1);
    }
}

static bool same_pages(dmd_page_span a, dmd_page_span b) {
    bool same = a.count == b.count;
    for (size_t i = 0; same && i < a.count; i++) {
        same = a.pages[i].whole == b.pages[i].whole;
    }
    return same;
}

typedef enum {
    BY_NAME,
    BY_PAGES,
    BY_HAVING_NO_NAME,
    EVIDENCE_COUNT,
} evidence;

static bool same_program(const dmd_report *report, uint32_t before, uint32_t after, evidence by) {
    const char *old_name = report->before->summary.facts.programs[before].name;
    const char *new_name = report->after->summary.facts.programs[after].name;
    if (by == BY_NAME) {
        return old_name[0] && strcmp(old_name, new_name) == 0;
    }
    if (by == BY_PAGES) {
        return same_pages(report->before->programs[before], report->after->programs[after]);
    }
    bool both_alone = report->before->summary.facts.program_count == 1 &&
                      report->after->summary.facts.program_count == 1;
    return both_alone || (!old_name[0] && !new_name[0]);
}

/* Returns how many of `pairs` it filled. */
static size_t match_programs(dmd_report *report, dmd_span_pair *pairs) {
    size_t count = 0;
    for (size_t i = 0; i <= UINT8_MAX; i++) {
        report->new_program[i] = DMD_NO_PARTNER;
        report->old_program[i] = DMD_NO_PARTNER;
    }
    for (evidence by = BY_NAME; by < EVIDENCE_COUNT; by++) {
        for (uint32_t i = 0; i < report->before->summary.facts.program_count; i++) {
            for (uint32_t j = 0; j < report->after->summary.facts.program_count; j++) {
                if (report->new_program[i] == DMD_NO_PARTNER &&
                    report->old_program[j] == DMD_NO_PARTNER && same_program(report, i, j, by)) {
                    report->new_program[i] = j;
                    report->old_program[j] = i;
                    pairs[count++] =
                        (dmd_span_pair){report->before->programs[i], report->after->programs[j]};
                }
            }
        }
    }
    return count;
}

static const char *totals(dmd_report *report) {
    static const char *const words[] = {[DMD_CHANGE_EDITED] = "changed",
                                        [DMD_CHANGE_ADDED] = "added",
                                        [DMD_CHANGE_REMOVED] = "removed",
                                        [DMD_CHANGE_MOVED] = "moved"};
    if (report->changes.count == 0) {
        return "no differences";
    }
    const char *separator = "pages: ";
    size_t same = report->after->all.count;
    for (int kind = DMD_CHANGE_EDITED; kind < DMD_CHANGE_KINDS; kind++) {
        if (report->counts[kind] > 0) {
            dmd_buffer_printf(&report->line, "%s%zu %s", separator, report->counts[kind],
                              words[kind]);
            separator = ", ";
        }
        same -= kind == DMD_CHANGE_REMOVED ? 0 : report->counts[kind];
    }
    if (same > 0) {
        dmd_buffer_printf(&report->line, "%s%zu the same", separator, same);
    }
    return dmd_buffer_give(&report->line, report->arena);
}

/* Whether the same picture has other wire frames in the two signs. */
static bool rewired(const dmd_outline *before, const dmd_outline *after) {
    const dmd_pack_facts *old = &before->summary.facts;
    const dmd_pack_facts *new = &after->summary.facts;
    return old->width == new->width && old->height == new->height &&
           (old->panel_id != new->panel_id || before->packs.count != after->packs.count);
}

static bool compare(dmdpack_diff *out, const char *before, const char *after,
                    const dmdpack_options *options) {
    dmd_context *context = &out->context;
    bool opened = dmd_outline_open(context, before, options, &out->before);
    if (!dmd_outline_open(context, after, options, &out->after) || !opened) {
        return false;
    }
    bool by_light = rewired(&out->before, &out->after);
    if (!dmd_outline_pages(context, &out->before, by_light) ||
        !dmd_outline_pages(context, &out->after, by_light)) {
        return false;
    }
    dmd_report report = {.arena = context->arena, .before = &out->before, .after = &out->after};
    dmd_span_pair programs[UINT8_MAX];
    size_t pairs = match_programs(&report, programs);
    if (!dmd_match_pages((dmd_span_pair){out->before.all, out->after.all}, programs, pairs)) {
        return dmd_out_of_memory(context->diag);
    }
    dmd_report_settings(&report);
    dmd_report_pages(&report);
    out->totals = totals(&report);
    out->count = report.changes.count;
    out->changes = report.changes.items;
    return true;
}

dmdpack_diff *dmdpack_diff_open(const char *before, const char *after,
                                const dmdpack_options *options, dmdpack_diagnostics *diagnostics) {
    dmdpack_diff *diff = dmd_object_new(sizeof *diff, options, diagnostics);
    return dmd_call_end_new(diff, diff && compare(diff, before, after, options), diagnostics);
}

void dmdpack_diff_close(dmdpack_diff *diff) {
    dmd_object_free(diff);
}

const char *dmdpack_diff_change(const dmdpack_diff *diff, size_t index) {
    return index < diff->count ? diff->changes[index].text : NULL;
}

const char *dmdpack_diff_totals(const dmdpack_diff *diff) {
    return diff->totals;
}

bool dmdpack_diff_save_png(dmdpack_diff *diff, const char *path, dmdpack_diagnostics *diagnostics) {
    return dmd_call_end(&diff->context, dmd_diff_draw(&diff->context, diff, path), diagnostics);
}
