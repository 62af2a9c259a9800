/* Puts into words what became of each page. */
#include "diff/report.h"

#include "base/numbers.h"

#include <math.h>

static void name_page(dmd_report *report, const dmd_outline *sign, const dmd_page_outline *page) {
    dmd_buffer_printf(&report->line, "page %u", page->number + 1);
    if (sign->summary.facts.program_count > 1) {
        dmd_buffer_printf(&report->line, " of ");
        dmd_report_program(report, sign, page->program);
    }
}

/* Whether one page's pictures are the other's, cut short. */
static bool start_alike(const dmd_page_outline *a, const dmd_page_outline *b) {
    bool alike = true;
    for (size_t i = 0; alike && i < a->run_count && i < b->run_count; i++) {
        alike = a->runs[i].picture == b->runs[i].picture;
    }
    return alike;
}

/* To the hundredth, which still tells two ticks apart at any usual rate. */
static double seconds(uint32_t ticks, uint32_t fps) {
    return round(100.0 * ticks / fps) / 100;
}

static void name_differences(dmd_report *report, const dmd_page_outline *old,
                             const dmd_page_outline *new) {
    uint32_t old_fps = report->before->summary.facts.fps;
    uint32_t new_fps = report->after->summary.facts.fps;
    bool resized = (uint64_t)old->ticks * new_fps != (uint64_t) new->ticks *old_fps;
    bool redrawn = old->pictures != new->pictures &&
                   !(resized && !old->rests && !new->rests &&start_alike(old, new));
    bool same_still = old->rests && new->rests && old->key.picture == new->key.picture;
    const struct {
        bool differs;
        const char *name;
    } parts[] = {
        {redrawn && !same_still, "picture"},
        {redrawn && same_still, "effect"},
        {old->fields != new->fields, "live field"},
        {!redrawn && !resized && old->fields == new->fields && old->pace != new->pace, "timing"},
        {old->dim != new->dim, "dimming for the power limit"},
        {old->when != new->when, "when it shows"},
        {resized, "duration"},
    };
    const char *separator = ": ";
    for (size_t i = 0; i < DMD_COUNT(parts); i++) {
        if (parts[i].differs) {
            dmd_buffer_printf(&report->line, "%s%s", separator, parts[i].name);
            separator = ", ";
        }
    }
    if (resized) {
        dmd_buffer_printf(&report->line, " %.7g s -> %.7g s", seconds(old->ticks, old_fps),
                          seconds(new->ticks, new_fps));
    }
}

static void report_new_page(dmd_report *report, const dmd_page_outline *page) {
    const dmd_page_outline *old = page->partner;
    bool edited = old && old->whole != page->whole;
    if (old && !edited && !page->moved) {
        return;
    }
    name_page(report, report->after, page);
    if (!old) {
        dmd_buffer_printf(&report->line, " added");
        dmd_report_add(report, DMD_CHANGE_ADDED, NULL, page);
        return;
    }
    dmd_buffer_printf(&report->line, "%s%s%s", page->moved ? " moved" : "",
                      page->moved && edited ? " and" : "", edited ? " changed" : "");
    if (page->moved || old->number != page->number) {
        dmd_buffer_printf(&report->line, " (it was ");
        name_page(report, report->before, old);
        dmd_buffer_u8(&report->line, ')');
    }
    if (edited) {
        name_differences(report, old, page);
    }
    dmd_report_add(report, edited ? DMD_CHANGE_EDITED : DMD_CHANGE_MOVED, old, page);
}

/* Reports the removed pages of an old program from `from` up to `end`. */
static void report_removed(dmd_report *report, dmd_page_span program, size_t from, size_t end) {
    for (size_t i = from; i < end && i < program.count; i++) {
        if (!program.pages[i].partner) {
            name_page(report, report->before, &program.pages[i]);
            dmd_buffer_printf(&report->line, " removed");
            dmd_report_add(report, DMD_CHANGE_REMOVED, &program.pages[i], NULL);
        }
    }
}

static void report_program(dmd_report *report, dmd_page_span old, dmd_page_span new) {
    size_t done = 0;
    for (const dmd_page_outline *page = new.pages; page < new.pages + new.count; page++) {
        if (page->partner && !page->moved) {
            report_removed(report, old, done, page->partner->number);
            done = page->partner->number;
        }
        report_new_page(report, page);
    }
    report_removed(report, old, done, old.count);
}

void dmd_report_pages(dmd_report *report) {
    const dmd_page_span *old = report->before->programs;
    for (size_t i = 0; i < report->after->summary.facts.program_count; i++) {
        uint32_t partner = report->old_program[i];
        report_program(report, partner == DMD_NO_PARTNER ? (dmd_page_span){0} : old[partner],
                       report->after->programs[i]);
    }
    for (size_t i = 0; i < report->before->summary.facts.program_count; i++) {
        if (report->new_program[i] == DMD_NO_PARTNER) {
            report_removed(report, old[i], 0, old[i].count);
        }
    }
}
