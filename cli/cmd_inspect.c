/* dmdpack inspect */
#include "command.h"
#include "report.h"
#include "summary.h"

#include "script/profile.h"

static void describe(dmd_buffer *out, const dmd_pack_set *packs, const dmd_summary *summary) {
    const dmd_pack_facts *facts = &summary->facts;
    const dmd_drive *drive = &facts->drive;
    const dmd_pack_file *pack = packs->packs[0];
    cli_summarize(out, packs, summary);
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
        cli_append_duration(out, (double)facts->programs[i].ticks / facts->fps);
        dmd_buffer_printf(out, "%s", facts->programs[i].name[0] ? ", " : "");
        cli_append_plain(out, facts->programs[i].name);
        dmd_buffer_u8(out, '\n');
    }
    for (const dmd_section *section = pack->sections;
         section < pack->sections + pack->section_count; section++) {
        dmd_buffer_printf(out, "  section   %s: %u bytes at %u\n",
                          dmd_section_name_of(section->type).text, section->size, section->offset);
    }
}

static void programs_as_json(dmd_buffer *out, const dmd_pack_facts *facts) {
    const dmd_page_facts *page = facts->pages;
    dmd_buffer_printf(out, "  \"programs\": [");
    for (size_t i = 0; i < facts->program_count; i++) {
        const dmd_program_facts *program = &facts->programs[i];
        dmd_buffer_printf(out, "%s\n    {\"name\": ", i > 0 ? "," : "");
        dmd_buffer_json_string(out, program->name);
        dmd_buffer_printf(out, ", \"frames\": %u, \"pages\": [", program->ticks);
        for (const char *comma = ""; page < facts->pages + facts->page_count &&
                                     page->start_tick - program->start_tick < program->ticks;
             page++, comma = ", ") {
            dmd_buffer_printf(out, "%s{\"start\": %u, \"frames\": %u}", comma,
                              page->start_tick - program->start_tick, page->ticks);
        }
        dmd_buffer_printf(out, "]}");
    }
    dmd_buffer_printf(out, "\n  ],\n");
}

static void as_json(dmd_buffer *out, const dmd_pack_set *packs, const dmd_summary *summary) {
    const dmd_pack_facts *facts = &summary->facts;
    const struct {
        const char *key;
        unsigned long long value;
    } numbers[] = {
        {"format", packs->packs[0]->version},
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
    dmd_buffer_printf(out, ",\n");
    programs_as_json(out, facts);
    dmd_buffer_printf(out, "  \"boards\": {");
    for (size_t i = 0; i < DMD_BOARD_COUNT; i++) {
        dmd_buffer_printf(out, "%s\n    \"%s\": {\"plays\": %s, \"remark\": ", i > 0 ? "," : "",
                          dmd_board_kinds[i].name, summary->verdicts[i].plays ? "true" : "false");
        dmd_buffer_json_string(out, summary->verdicts[i].remark);
        dmd_buffer_u8(out, '}');
    }
    dmd_buffer_printf(out, "\n  }\n}\n");
}

static int run(cli_call *call) {
    dmd_pack_set packs;
    dmd_summary summary;
    if (!dmd_pack_set_open(&call->context, call->operands[0], &packs) ||
        !dmd_summary_read(&call->context, &packs, &summary)) {
        return CLI_BAD_INPUT;
    }
    dmd_buffer result = {0};
    (cli_has(call, "json") ? as_json : describe)(&result, &packs, &summary);
    cli_flush(&result, stdout);
    return CLI_DONE;
}

const cli_command cli_inspect = {
    .name = "inspect",
    .operands = "PACK|DIR",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Say what is inside a pack",
    .options = (const cli_option[]){{"json", 0, NULL, "print it as JSON"}, {0}},
    .run = run,
};
