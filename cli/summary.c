/* The summary as people read it. */
#include "summary.h"

#include "report.h"

#define SECONDS_PER_MINUTE 60U
#define SECONDS_PER_HOUR 3600U

static void append_bytes(dmd_buffer *out, uint64_t bytes) {
    static const char *const units[] = {"kB", "MB", "GB", "TB"};
    if (bytes < 1000) {
        dmd_buffer_printf(out, "%u bytes", (unsigned)bytes);
        return;
    }
    size_t unit = 0;
    double amount = (double)bytes / 1000;
    for (; amount >= 1000 && unit < 3; unit++) {
        amount /= 1000;
    }
    dmd_buffer_printf(out, "%.1f %s", amount, units[unit]);
}

void cli_append_duration(dmd_buffer *out, double seconds) {
    unsigned whole = (unsigned)(seconds + 0.5);
    if (whole < SECONDS_PER_MINUTE) {
        dmd_buffer_printf(out, "%.3g s", seconds);
    } else if (whole < SECONDS_PER_HOUR) {
        dmd_buffer_printf(out, "%u min %02u s", whole / SECONDS_PER_MINUTE,
                          whole % SECONDS_PER_MINUTE);
    } else {
        dmd_buffer_printf(out, "%u h %02u min", whole / SECONDS_PER_HOUR,
                          whole % SECONDS_PER_HOUR / SECONDS_PER_MINUTE);
    }
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static void describe_length(dmd_buffer *out, const dmd_pack_facts *facts) {
    const dmd_program_facts *last = &facts->programs[facts->program_count - 1];
    uint32_t ticks = last->start_tick + last->ticks;
    dmd_buffer_printf(out, "  length    ");
    cli_append_duration(out, (double)ticks / facts->fps);
    dmd_buffer_printf(out, ", %u frame%s at %u fps, %zu page%s", ticks, plural(ticks), facts->fps,
                      facts->page_count, plural(facts->page_count));
    if (facts->program_count > 1) {
        dmd_buffer_printf(out, " in %zu programs", facts->program_count);
    }
    dmd_buffer_u8(out, '\n');
}

static void describe_current(dmd_buffer *out, const dmd_figures *figures) {
    if (figures->peak_ma == 0) {
        dmd_buffer_printf(out, "  current   unknown: the panel's profile has no figures\n");
        return;
    }
    dmd_buffer_printf(
        out,
        "  current   peak %.2f A, mean %.2f A (a rough estimate: panels differ by 2x or more)\n",
        figures->peak_ma / 1000.0, figures->mean_ma / 1000.0);
}

void cli_summarize(dmd_buffer *out, const dmd_pack_set *packs, const dmd_summary *summary) {
    const dmd_pack_facts *facts = &summary->facts;
    for (size_t i = 0; i < packs->count; i++) {
        cli_append_plain(out, packs->packs[i]->path);
        dmd_buffer_printf(out, ": ");
        append_bytes(out, packs->packs[i]->size);
        dmd_buffer_u8(out, '\n');
    }
    dmd_buffer_printf(out, "  display   %ux%u pixels, %u x ", facts->width, facts->height,
                      summary->panel_count);
    cli_append_plain(out, summary->panel);
    dmd_buffer_printf(out, ", %u bit%s\n", summary->bits, plural(summary->bits));
    describe_length(out, facts);
    dmd_buffer_printf(out, "  card      peak rate ");
    append_bytes(out, facts->figures.peak_bytes_per_s);
    dmd_buffer_printf(out, "/s\n");
    describe_current(out, &facts->figures);
    for (size_t i = 0; i < DMD_BOARD_COUNT; i++) {
        const dmd_verdict *verdict = &summary->verdicts[i];
        dmd_buffer_printf(out, "  %-9s %s%s%s\n", dmd_board_kinds[i].name,
                          verdict->plays ? "plays it" : "cannot play it",
                          verdict->remark[0] ? ": " : "", verdict->remark);
    }
}
