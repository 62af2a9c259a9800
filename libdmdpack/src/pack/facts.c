/* Reads the small sections of a pack into plain numbers. */
#include "pack/facts.h"

#include "base/limits.h"
#include "base/suggest.h"
#include "core/drive.h"
#include "panel/wall.h"

#include <stdlib.h>
#include <strings.h>

static bool is_sound(bool sound, dmd_context *context, const dmd_pack_file *pack, uint32_t type) {
    return sound || dmd_section_damaged(pack, dmd_pack_find(pack, type), context->diag);
}

static bool load_optional(dmd_context *context, const dmd_pack_file *pack, uint32_t type,
                          size_t least_size, dmd_bytes *out) {
    *out = (dmd_bytes){0};
    return !dmd_pack_find(pack, type) || dmd_pack_load(context, pack, type, least_size, out);
}

static bool read_drive(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    dmd_bytes drive;
    if (!dmd_pack_load(context, pack, DMD_SECTION_DRIVE, DMD_DRIVE_BYTES, &drive)) {
        return false;
    }
    dmd_status status = dmd_drive_decode(&out->drive, drive.bytes, drive.size);
    if (status == DMD_STATUS_UNSUPPORTED_PANEL) {
        return dmd_file_error(context->diag, pack->path, "its kind of panel needs a newer dmdpack");
    }
    return is_sound(status == DMD_STATUS_OK && out->drive.frame_bytes <= DMD_MAX_FRAME_BYTES,
                    context, pack, DMD_SECTION_DRIVE);
}

static bool read_play(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    dmd_bytes play;
    if (!dmd_pack_load(context, pack, DMD_SECTION_PLAY, DMD_PLAY_BYTES, &play)) {
        return false;
    }
    out->fps = dmd_get_u16(play.bytes + DMD_PLAY_AT_FPS);
    out->width = dmd_get_u16(play.bytes + DMD_PLAY_AT_WIDTH);
    out->height = dmd_get_u16(play.bytes + DMD_PLAY_AT_HEIGHT);
    out->brightness = play.bytes[DMD_PLAY_AT_BRIGHTNESS];
    out->program_count = play.bytes[DMD_PLAY_AT_PROGRAM_COUNT];
    out->tile = dmd_get_u16(play.bytes + DMD_PLAY_AT_TILE);
    out->tile_count = dmd_get_u16(play.bytes + DMD_PLAY_AT_TILE_COUNT);
    out->panel_id = dmd_get_u32(play.bytes + DMD_PLAY_AT_PANEL_ID);
    return is_sound(out->fps >= 1 && out->fps <= DMD_MAX_FPS && out->program_count >= 1 &&
                        out->tile < out->tile_count,
                    context, pack, DMD_SECTION_PLAY);
}

static const char *next_name(dmd_arena *arena, dmd_bytes *names) {
    size_t size =
        names->size >= sizeof(uint16_t) ? dmd_get_u16(names->bytes) + sizeof(uint16_t) : SIZE_MAX;
    if (size > names->size) {
        return "";
    }
    const char *name = dmd_arena_text(arena, (const char *)names->bytes + sizeof(uint16_t),
                                      size - sizeof(uint16_t));
    *names = (dmd_bytes){names->bytes + size, names->size - size};
    return name ? name : "";
}

static bool read_programs(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    dmd_bytes entries;
    dmd_bytes names;
    if (!dmd_pack_load(context, pack, DMD_SECTION_PROGRAMS, out->program_count * DMD_PROGRAM_BYTES,
                       &entries) ||
        !load_optional(context, pack, DMD_SECTION_NAMES, 0, &names)) {
        return false;
    }
    out->entry_count = entries.size / DMD_PROGRAM_BYTES;
    dmd_program_facts *programs =
        dmd_arena_alloc(context->arena, out->entry_count, sizeof *programs);
    uint64_t tick = 0;
    bool sound = true;
    for (size_t i = 0; programs && i < out->entry_count; i++) {
        const uint8_t *entry = entries.bytes + i * DMD_PROGRAM_BYTES;
        programs[i] = (dmd_program_facts){
            next_name(context->arena, &names), dmd_get_u32(entry + DMD_PROGRAM_AT_START_TICK),
            dmd_get_u32(entry + DMD_PROGRAM_AT_TICKS), dmd_get_u32(entry + DMD_PROGRAM_AT_OFFSET)};
        sound = sound && programs[i].start_tick == tick && programs[i].ticks > 0;
        tick += programs[i].ticks;
    }
    out->programs = programs;
    return (programs || dmd_out_of_memory(context->diag)) &&
           is_sound(sound && tick <= UINT32_MAX, context, pack, DMD_SECTION_PROGRAMS);
}

static bool read_pages(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    dmd_bytes entries;
    if (!load_optional(context, pack, DMD_SECTION_PAGES, 0, &entries)) {
        return false;
    }
    out->page_count = entries.size / DMD_PAGE_BYTES;
    dmd_page_facts *pages = dmd_arena_alloc(context->arena, out->page_count, sizeof *pages);
    for (size_t i = 0; pages && i < out->page_count; i++) {
        const uint8_t *entry = entries.bytes + i * DMD_PAGE_BYTES;
        pages[i] = (dmd_page_facts){dmd_get_u32(entry + DMD_PAGE_AT_START_TICK),
                                    dmd_get_u32(entry + DMD_PAGE_AT_TICKS)};
    }
    out->pages = pages;
    return pages || dmd_out_of_memory(context->diag);
}

static bool read_figures(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    const dmd_section *index = dmd_pack_find(pack, DMD_SECTION_INDEX);
    if (!index || !dmd_pack_find(pack, DMD_SECTION_FRAMES)) {
        return dmd_file_error(context->diag, pack->path,
                              "the pack lacks its frames or their index");
    }
    /* Each item of the menu is one record. */
    size_t in_menu = out->entry_count - out->program_count;
    out->record_count = index->size / DMD_INDEX_BYTES;
    out->stored_frames = out->record_count > in_menu ? out->record_count - (uint32_t)in_menu : 0;
    dmd_bytes info;
    if (!load_optional(context, pack, DMD_SECTION_INFO, DMD_INFO_BYTES, &info)) {
        return false;
    }
    if (info.bytes) {
        out->figures = (dmd_figures){dmd_get_u32(info.bytes + DMD_INFO_AT_PEAK_BYTES_PER_S),
                                     dmd_get_u32(info.bytes + DMD_INFO_AT_PEAK_FRAMES_PER_S),
                                     dmd_get_u32(info.bytes + DMD_INFO_AT_PEAK_MA),
                                     dmd_get_u32(info.bytes + DMD_INFO_AT_MEAN_MA),
                                     dmd_get_u32(info.bytes + DMD_INFO_AT_PEAK_PATCHES_PER_S),
                                     dmd_get_u32(info.bytes + DMD_INFO_AT_PEAK_PATCH_BYTES_PER_S),
                                     dmd_get_u32(info.bytes + DMD_INFO_AT_MOST_PATCHES),
                                     dmd_get_u32(info.bytes + DMD_INFO_AT_VALUE_COUNT),
                                     dmd_get_u32(info.bytes + DMD_INFO_AT_HIGHEST_INPUT),
                                     dmd_get_u32(info.bytes + DMD_INFO_AT_BURST_FRAMES_PER_S)};
    }
    return true;
}

bool dmd_pack_facts_read(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    *out = (dmd_pack_facts){0};
    return read_drive(context, pack, out) && read_play(context, pack, out) &&
           read_programs(context, pack, out) && read_pages(context, pack, out) &&
           read_figures(context, pack, out);
}

bool dmd_pack_set_facts(dmd_context *context, const dmd_pack_set *packs, dmd_pack_facts *out) {
    bool read = dmd_pack_facts_read(context, packs->packs[0], out);
    for (size_t i = 1; read && i < packs->count; i++) {
        dmd_pack_facts tile = {0};
        read = read_figures(context, packs->packs[i], &tile);
        if (tile.figures.peak_bytes_per_s > out->figures.peak_bytes_per_s) {
            out->figures.peak_bytes_per_s = tile.figures.peak_bytes_per_s;
        }
        if (tile.figures.peak_frames_per_s > out->figures.peak_frames_per_s) {
            out->figures.peak_frames_per_s = tile.figures.peak_frames_per_s;
        }
        if (tile.figures.burst_frames_per_s > out->figures.burst_frames_per_s) {
            out->figures.burst_frames_per_s = tile.figures.burst_frames_per_s;
        }
    }
    return read;
}

bool dmd_program_find(dmd_diag *diag, const char *path, const dmd_pack_facts *facts,
                      const char *name, size_t *index) {
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (*index = 0; *index < facts->program_count; ++*index) {
        if (strcasecmp(facts->programs[*index].name, name) == 0) {
            return true;
        }
        dmd_suggestion_offer(&suggestion, facts->programs[*index].name);
    }
    char *end = NULL;
    unsigned long number = strtoul(name, &end, 10);
    if (!*end && number >= 1 && number <= facts->program_count) {
        *index = number - 1;
        return true;
    }
    dmd_file_error(diag, path, "the sign has no program '%s'", name);
    if (!dmd_suggestion_hint(&suggestion, diag)) {
        dmd_hint(diag, "'dmdpack inspect' lists its programs; a number from 1 to %zu works too",
                 facts->program_count);
    }
    return false;
}
