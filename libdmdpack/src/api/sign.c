/* Building, opening and checking signs, and what they tell their callers. */
#include "api/sign.h"

#include "pack/set.h"
#include "script/board.h"

static void list_pages(dmdpack_sign *sign) {
    const dmd_pack_facts *facts = &sign->summary.facts;
    size_t program = 0;
    for (size_t i = 0; i < facts->page_count; i++) {
        const dmd_page_facts *page = &facts->pages[i];
        while (program + 1 < facts->program_count &&
               page->start_tick >= facts->programs[program + 1].start_tick) {
            program++;
        }
        sign->public.pages[i] = (dmdpack_page){
            program, page->start_tick - facts->programs[program].start_tick, page->ticks};
    }
}

static bool judge(dmdpack_sign *sign) {
    dmd_arena *arena = sign->context.arena;
    sign->boards = dmd_boards_all(&sign->context, sign->player);
    sign->public.verdicts = dmd_arena_alloc(arena, sign->boards.count, sizeof(dmdpack_verdict));
    for (size_t i = 0; sign->public.verdicts && i < sign->boards.count; i++) {
        const dmd_board_profile *board = sign->boards.items[i];
        dmd_verdict verdict = dmd_board_judge(board, dmd_summary_demand(&sign->summary));
        sign->public.verdicts[i] = (dmdpack_verdict){board->name, verdict.plays,
                                                     dmd_arena_printf(arena, "%s", verdict.remark)};
    }
    return !dmd_arena_exhausted(arena);
}

/* False when memory runs out. */
static bool list_messages(dmdpack_sign *sign) {
    dmd_arena *arena = sign->context.arena;
    const dmd_messages_header *section = sign->summary.facts.messages;
    size_t count = section ? section->messages.count : 0;
    sign->public.messages = dmd_arena_alloc(arena, count, sizeof(dmdpack_message));
    for (size_t i = 0; sign->public.messages && i < count; i++) {
        const dmd_message_entry *entry = dmd_messages_entry(section, i);
        sign->public.messages[sign->public.summary.message_count++] =
            (dmdpack_message){dmd_messages_string(arena, section, entry->name),
                              dmd_messages_string(arena, section, entry->initial),
                              dmd_messages_max_bytes(section, i), entry->flags & DMD_MESSAGE_KEEP};
    }
    return !dmd_arena_exhausted(arena);
}

/* False when memory runs out. */
static bool note_needs(dmdpack_sign *sign) {
    const dmd_pack_facts *facts = &sign->summary.facts;
    dmd_buffer need = {0};
    dmd_buffer date = {0};
    if (facts->features != 0) {
        dmd_buffer_printf(&need, DMD_FEATURES_FIRMWARE " or later, for ");
        dmd_features_describe(&need, facts->features);
    }
    if (facts->calendar.last_date != 0) {
        dmd_date_describe(&date, facts->calendar.last_date);
    }
    dmdpack_summary *summary = &sign->public.summary;
    summary->firmware_need = dmd_buffer_give(&need, sign->context.arena);
    summary->last_date = dmd_buffer_give(&date, sign->context.arena);
    return summary->firmware_need && summary->last_date;
}

bool dmd_sign_summarize(dmdpack_sign *sign) {
    dmd_arena *arena = sign->context.arena;
    const dmd_summary *summary = &sign->summary;
    const dmd_pack_facts *facts = &summary->facts;
    if (!dmd_summary_read(&sign->context, &sign->packs, &sign->summary)) {
        return false;
    }
    sign->public.packs = dmd_arena_alloc(arena, sign->packs.count, sizeof(dmdpack_pack));
    sign->public.programs = dmd_arena_alloc(arena, facts->program_count, sizeof(dmdpack_program));
    sign->public.pages = dmd_arena_alloc(arena, facts->page_count, sizeof(dmdpack_page));
    if (!sign->public.packs || !sign->public.programs || !sign->public.pages) {
        return false;
    }
    sign->public.info = (dmdpack_info){facts->width, facts->height, facts->fps,
                                       facts->programs[0].ticks, summary->bytes};
    sign->public.summary = (dmdpack_summary){
        &sign->public.info,     summary->panel,          summary->panel_count,
        summary->bits,          facts->drive.refresh_hz, facts->figures.peak_bytes_per_s,
        facts->figures.peak_ma, facts->figures.mean_ma,  sign->packs.count,
        facts->program_count,   facts->page_count,       .message_count = 0};
    for (size_t i = 0; i < sign->packs.count; i++) {
        sign->public.packs[i] =
            (dmdpack_pack){sign->packs.packs[i]->path, sign->packs.packs[i]->size};
    }
    for (size_t i = 0; i < facts->program_count; i++) {
        sign->public.programs[i] =
            (dmdpack_program){facts->programs[i].name, facts->programs[i].ticks};
    }
    list_pages(sign);
    return list_messages(sign) && note_needs(sign) && judge(sign);
}

static bool compile(dmdpack_sign *sign, const char *script, dmd_build_target target,
                    const char *folder, const dmdpack_options *options) {
    dmd_build_options build = options ? options->build : (dmd_build_options){0};
    build.target = target;
    build.folder = folder;
    build.player = &sign->player;
    build.values = &sign->values;
    return dmd_build_script(&sign->context, script, &build, &sign->packs);
}

bool dmd_sign_open(dmdpack_sign *sign, const char *path, const dmdpack_options *options) {
    bool is_pack = dmd_is_pack(&sign->context, path, DMD_SCRIPT_NAME);
    if (is_pack && sign->context.overrides) {
        dmd_file_error(sign->context.diag, path, "this is built already, and has no var to set");
        dmd_hint(sign->context.diag, "name its script");
        return false;
    }
    return (is_pack ? dmd_pack_set_open(&sign->context, path, &sign->packs)
                    : compile(sign, path, DMD_BUILD_SCRATCH, NULL, options)) &&
           dmd_sign_summarize(sign);
}

dmdpack_sign *dmdpack_sign_open(const char *path, const dmdpack_options *options,
                                dmdpack_diagnostics *diagnostics) {
    dmdpack_sign *sign = dmd_object_new(sizeof *sign, options, diagnostics);
    return dmd_call_end_new(sign, sign && dmd_sign_open(sign, path, options), diagnostics);
}

dmdpack_sign *dmdpack_sign_open_packs(const char *path, const dmdpack_options *options,
                                      dmdpack_diagnostics *diagnostics) {
    dmdpack_sign *sign = dmd_object_new(sizeof *sign, options, diagnostics);
    bool opened =
        sign && dmd_pack_set_open(&sign->context, path, &sign->packs) && dmd_sign_summarize(sign);
    return dmd_call_end_new(sign, opened, diagnostics);
}

dmdpack_sign *dmdpack_sign_build(const char *script, const char *folder,
                                 const dmdpack_options *options, dmdpack_diagnostics *diagnostics) {
    dmdpack_sign *sign = dmd_object_new(sizeof *sign, options, diagnostics);
    bool built =
        sign && compile(sign, script, DMD_BUILD_CARD, folder, options) && dmd_sign_summarize(sign);
    return dmd_call_end_new(sign, built, diagnostics);
}

void dmdpack_sign_close(dmdpack_sign *sign) {
    dmd_object_free(sign);
}

bool dmdpack_build(const char *script, const char *folder, const dmdpack_options *options,
                   dmdpack_diagnostics *diagnostics) {
    dmdpack_sign *sign = dmdpack_sign_build(script, folder, options, diagnostics);
    bool built = sign != NULL;
    dmdpack_sign_close(sign);
    return built;
}

bool dmdpack_check(const char *script, const dmdpack_options *options,
                   dmdpack_diagnostics *diagnostics) {
    dmdpack_sign *sign = dmd_object_new(sizeof *sign, options, diagnostics);
    bool passed =
        sign && dmd_call_end(&sign->context, compile(sign, script, DMD_BUILD_CHECK, NULL, options),
                             diagnostics);
    dmdpack_sign_close(sign);
    return passed;
}

bool dmdpack_verify_each(const char *path, void (*passed)(void *state, const char *pack),
                         void *state, dmdpack_diagnostics *diagnostics) {
    dmd_context *context = dmd_object_new(sizeof *context, NULL, diagnostics);
    dmd_pack_set packs;
    bool opened = context && dmd_pack_set_open(context, path, &packs);
    for (size_t i = 0; opened && i < packs.count; i++) {
        if (dmd_pack_verify(context, packs.packs[i]) && passed) {
            passed(state, packs.packs[i]->path);
        }
    }
    bool intact =
        context && dmd_call_end(context, dmd_error_count(context->diag) == 0, diagnostics);
    dmd_object_free(context);
    return intact;
}

bool dmdpack_verify(const char *path, dmdpack_diagnostics *diagnostics) {
    return dmdpack_verify_each(path, NULL, NULL, diagnostics);
}

const dmdpack_summary *dmdpack_sign_summary(const dmdpack_sign *sign) {
    return &sign->public.summary;
}

const dmdpack_pack *dmdpack_sign_pack(const dmdpack_sign *sign, size_t index) {
    return index < sign->packs.count ? &sign->public.packs[index] : NULL;
}

const dmdpack_program *dmdpack_sign_program(const dmdpack_sign *sign, size_t index) {
    return index < sign->public.summary.program_count ? &sign->public.programs[index] : NULL;
}

const dmdpack_page *dmdpack_sign_page(const dmdpack_sign *sign, size_t index) {
    return index < sign->public.summary.page_count ? &sign->public.pages[index] : NULL;
}

const dmdpack_message *dmdpack_sign_message(const dmdpack_sign *sign, size_t index) {
    return index < sign->public.summary.message_count ? &sign->public.messages[index] : NULL;
}

const char *dmdpack_sign_value(const dmdpack_sign *sign, size_t index) {
    return index < sign->values.count ? sign->values.items[index] : NULL;
}

const dmdpack_verdict *dmdpack_sign_verdict(const dmdpack_sign *sign, size_t index) {
    return index < sign->boards.count ? &sign->public.verdicts[index] : NULL;
}

bool dmdpack_sign_read(const dmdpack_sign *sign, size_t pack, uint64_t offset, void *bytes,
                       size_t size) {
    return pack < sign->packs.count && offset <= UINT32_MAX &&
           dmd_pack_read(sign->packs.packs[pack], (uint32_t)offset, bytes, size);
}
