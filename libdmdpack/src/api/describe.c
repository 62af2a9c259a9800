/* A sign in words, and as JSON. */
#include "api/sign.h"
#include "dmdpack/text.h"
#include "script/board.h"
#include "script/profile.h"

void dmd_append_bytes(dmd_buffer *out, uint64_t bytes) {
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

static void append_duration(dmd_buffer *out, double seconds) {
    unsigned whole = (unsigned)(seconds + 0.5);
    if (whole < DMD_MINUTE_S) {
        dmd_buffer_printf(out, "%.3g s", seconds);
    } else if (whole < DMD_HOUR_S) {
        dmd_buffer_printf(out, "%u min %02u s", whole / DMD_MINUTE_S, whole % DMD_MINUTE_S);
    } else {
        dmd_buffer_printf(out, "%u h %02u min", whole / DMD_HOUR_S,
                          whole % DMD_HOUR_S / DMD_MINUTE_S);
    }
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static void describe_length(dmd_buffer *out, const dmd_pack_facts *facts) {
    const dmd_program_facts *last = &facts->programs[facts->program_count - 1];
    uint32_t ticks = last->start_tick + last->ticks;
    dmd_buffer_printf(out, "  length    ");
    append_duration(out, (double)ticks / facts->fps);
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

static void summarize(dmd_buffer *out, const dmdpack_sign *sign) {
    const dmd_pack_set *packs = &sign->packs;
    const dmd_summary *summary = &sign->summary;
    const dmd_pack_facts *facts = &summary->facts;
    for (size_t i = 0; i < packs->count; i++) {
        dmd_buffer_printable(out, packs->packs[i]->path);
        dmd_buffer_printf(out, ": ");
        dmd_append_bytes(out, packs->packs[i]->size);
        dmd_buffer_u8(out, '\n');
    }
    dmd_buffer_printf(out, "  display   %ux%u pixels, %u x ", facts->width, facts->height,
                      summary->panel_count);
    dmd_buffer_printable(out, summary->panel);
    dmd_buffer_printf(out, ", %u bit%s\n", summary->bits, plural(summary->bits));
    describe_length(out, facts);
    if (facts->calendar.last_date != 0) {
        dmd_buffer_printf(out, "  calendar  the last dated page runs out after %s\n",
                          sign->public.summary.last_date);
    }
    dmd_buffer_printf(out, "  card      peak rate ");
    dmd_append_bytes(out, facts->figures.peak_bytes_per_s);
    dmd_buffer_printf(out, "/s\n");
    describe_current(out, &facts->figures);
    if (facts->features != 0) {
        dmd_buffer_printf(out, "  firmware  needs %s\n", sign->public.summary.firmware_need);
    }
}

/* A brief list has the usual boards and the script's own; and if none of those plays the sign, the
 * boards that do. */
static void describe_boards(dmd_buffer *out, const dmdpack_sign *sign, bool all) {
    bool none_plays = sign->player == NULL;
    for (size_t i = 0; i < sign->boards.count; i++) {
        const dmdpack_verdict *verdict = &sign->public.verdicts[i];
        bool usual = i < DMD_USUAL_BOARDS;
        none_plays &= !(usual && verdict->plays);
        bool named = sign->boards.items[i] == sign->player;
        if (usual) {
            dmd_buffer_printf(out, "  %-9s", verdict->board);
        } else if (all || named || (none_plays && verdict->plays)) {
            dmd_buffer_printf(out, "  %-9s ", named ? "player" : "board");
            dmd_buffer_printable(out, verdict->board);
        } else {
            continue;
        }
        dmd_buffer_printf(out, " %s%s%s\n", verdict->plays ? "plays it" : "cannot play it",
                          verdict->remark[0] ? ": " : "", verdict->remark);
    }
}

static void describe_inside(dmd_buffer *out, const dmd_pack_set *packs,
                            const dmd_summary *summary) {
    const dmd_pack_facts *facts = &summary->facts;
    const dmd_drive *drive = &facts->drive;
    const dmd_pack_file *pack = packs->packs[0];
    dmd_buffer_printf(out, "  format    %u\n", pack->version);
    if (facts->tile_count > packs->count) {
        dmd_buffer_printf(out, "  tile      %u of %u\n", facts->tile + 1, facts->tile_count);
    }
    dmd_buffer_printf(out,
                      "  drive     %s; data lines %u, addresses %u, planes %u, clocks %u; %u Hz\n",
                      dmd_driver_name(drive->driver), drive->lanes, drive->addresses, drive->planes,
                      drive->clocks, drive->refresh_hz);
    dmd_buffer_printf(out, "  frames    %u stored, of %u bytes each before compression\n",
                      facts->stored_frames, drive->frame_bytes);
    for (size_t i = 0; i < facts->program_count; i++) {
        dmd_buffer_printf(out, "  program   %zu: ", i + 1);
        append_duration(out, (double)facts->programs[i].ticks / facts->fps);
        dmd_buffer_printf(out, "%s", facts->programs[i].name[0] ? ", " : "");
        dmd_buffer_printable(out, facts->programs[i].name);
        dmd_buffer_u8(out, '\n');
    }
    for (size_t i = 0; i < summary->definitions.timer_count; i++) {
        const dmd_timer_entry *timer = &summary->definitions.entries.timers[i];
        dmd_buffer_printf(out, "  timer     ");
        dmd_buffer_printable(out, summary->definitions.timer_names[i]);
        dmd_buffer_printf(out, ": from %d s to %d s\n", timer->from_s, timer->to_s);
    }
    for (const dmd_section *section = pack->sections;
         section < pack->sections + pack->section_count; section++) {
        dmd_buffer_printf(out, "  section   %s: %u bytes at %u\n",
                          dmd_section_name_of(section->type).text, section->size, section->offset);
    }
}

static void describe_messages(dmd_buffer *out, const dmdpack_sign *sign) {
    const dmdpack_message *message = NULL;
    for (size_t i = 0; (message = dmdpack_sign_message(sign, i)); i++) {
        dmd_buffer_printf(out, "  message   ");
        dmd_buffer_printable(out, message->name);
        dmd_buffer_printf(out, ": up to %zu bytes%s, at first '", message->max_bytes,
                          message->keep ? ", kept" : "");
        dmd_buffer_printable(out, message->initial);
        dmd_buffer_printf(out, "'\n");
    }
}

static void messages_as_json(dmd_buffer *out, const dmdpack_sign *sign) {
    const dmdpack_message *message = NULL;
    dmd_buffer_printf(out, "  \"messages\": [");
    for (size_t i = 0; (message = dmdpack_sign_message(sign, i)); i++) {
        dmd_buffer_printf(out, "%s\n    {\"name\": ", i > 0 ? "," : "");
        dmd_buffer_json_string(out, message->name);
        dmd_buffer_printf(out, ", \"initial\": ");
        dmd_buffer_json_string(out, message->initial);
        dmd_buffer_printf(out, ", \"max_bytes\": %zu, \"keep\": %s}", message->max_bytes,
                          message->keep ? "true" : "false");
    }
    dmd_buffer_printf(out, "%s],\n", sign->public.summary.message_count > 0 ? "\n  " : "");
}

static void programs_as_json(dmd_buffer *out, const dmdpack_sign *sign) {
    const dmdpack_program *program = NULL;
    const dmdpack_page *page = NULL;
    size_t pages = 0;
    dmd_buffer_printf(out, "  \"programs\": [");
    for (size_t i = 0; (program = dmdpack_sign_program(sign, i)); i++) {
        dmd_buffer_printf(out, "%s\n    {\"name\": ", i > 0 ? "," : "");
        dmd_buffer_json_string(out, program->name);
        dmd_buffer_printf(out, ", \"frames\": %u, \"pages\": [", program->frames);
        for (size_t first = pages; (page = dmdpack_sign_page(sign, pages)) && page->program == i;
             pages++) {
            dmd_buffer_printf(out, "%s{\"start\": %u, \"frames\": %u}", pages > first ? ", " : "",
                              page->start_frame, page->frames);
        }
        dmd_buffer_printf(out, "]}");
    }
    dmd_buffer_printf(out, "\n  ],\n");
}

static void as_json(dmd_buffer *out, const dmdpack_sign *sign) {
    const dmd_summary *summary = &sign->summary;
    const dmd_pack_facts *facts = &summary->facts;
    const struct {
        const char *key;
        unsigned long long value;
    } numbers[] = {
        {"format", sign->packs.packs[0]->version},
        {"width", facts->width},
        {"height", facts->height},
        {"fps", facts->fps},
        {"frames", facts->programs[0].ticks},
        {"bytes", summary->bytes},
        {"panels", summary->panel_count},
        {"tiles", facts->tile_count},
        {"bits", summary->bits},
        {"refresh_hz", facts->drive.refresh_hz},
        {"frame_bytes", facts->drive.frame_bytes},
        {"stored_frames", facts->stored_frames},
        {"peak_bytes_per_s", facts->figures.peak_bytes_per_s},
        {"peak_current_ma", facts->figures.peak_ma},
        {"mean_current_ma", facts->figures.mean_ma},
    };
    dmd_buffer_printf(out, "{\n");
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
        dmd_buffer_printf(out, "  \"%s\": %llu,\n", numbers[i].key, numbers[i].value);
    }
    dmd_buffer_printf(out,
                      "  \"driver\": \"%s\",\n  \"panel\": ", dmd_driver_name(facts->drive.driver));
    dmd_buffer_json_string(out, summary->panel);
    dmd_buffer_printf(out, ",\n  \"firmware\": \"%s\",\n",
                      facts->features != 0 ? DMD_FEATURES_FIRMWARE : "1.0.0");
    if (facts->calendar.last_date != 0) {
        dmd_buffer_printf(out, "  \"last_date\": \"%s\",\n", sign->public.summary.last_date);
    }
    programs_as_json(out, sign);
    messages_as_json(out, sign);
    dmd_buffer_printf(out, "  \"boards\": {");
    for (size_t i = 0; i < sign->boards.count; i++) {
        const dmdpack_verdict *verdict = &sign->public.verdicts[i];
        dmd_buffer_printf(out, "%s\n    ", i > 0 ? "," : "");
        dmd_buffer_json_string(out, verdict->board);
        dmd_buffer_printf(out, ": {\"plays\": %s, \"remark\": ", verdict->plays ? "true" : "false");
        dmd_buffer_json_string(out, verdict->remark);
        dmd_buffer_u8(out, '}');
    }
    dmd_buffer_printf(out, "\n  }\n}\n");
}

char *dmdpack_sign_describe(const dmdpack_sign *sign, dmdpack_description how) {
    dmd_buffer out = {0};
    if (how == DMDPACK_DESCRIBE_AS_JSON) {
        as_json(&out, sign);
        return dmd_text_result(&out);
    }
    summarize(&out, sign);
    describe_boards(&out, sign, how == DMDPACK_DESCRIBE_FULLY);
    for (size_t i = 0; i < sign->packs.count && sign->packs.packs[i]->image_path; i++) {
        dmd_buffer_printf(&out, "  image     ");
        dmd_buffer_printable(&out, sign->packs.packs[i]->image_path);
        dmd_buffer_u8(&out, '\n');
    }
    if (how == DMDPACK_DESCRIBE_FULLY) {
        describe_inside(&out, &sign->packs, &sign->summary);
        describe_messages(&out, sign);
    }
    return dmd_text_result(&out);
}

char *dmdpack_duration_describe(double seconds) {
    dmd_buffer out = {0};
    append_duration(&out, seconds);
    return dmd_text_result(&out);
}
