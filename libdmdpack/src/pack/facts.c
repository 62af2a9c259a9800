/* Reads the small sections of a pack into plain numbers. */
#include "pack/facts.h"

#include "base/limits.h"
#include "base/normal_form.h"
#include "base/suggest.h"
#include "core/drive.h"
#include "panel/wall.h"

#include <stdlib.h>
#include <string.h>

static bool check_section(bool valid, dmd_context *context, const dmd_pack_file *pack,
                          uint32_t type) {
    return valid || dmd_section_damaged(pack, dmd_pack_find(pack, type), context->diag);
}

static bool read_drive(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    dmd_bytes drive;
    if (!dmd_pack_load(context, pack, DMD_SECTION_DRIVE, DMD_DRIVE_BYTES, &drive)) {
        return false;
    }
    dmd_status status = dmd_drive_decode(&out->drive, drive.bytes, drive.size);
    if (status == DMD_STATUS_UNSUPPORTED_PANEL) {
        return dmd_pack_needs_newer(pack, context->diag, "its kind of panel is unknown");
    }
    return check_section(status == DMD_STATUS_OK && out->drive.frame_bytes <= DMD_MAX_FRAME_BYTES,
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
    return check_section(out->fps >= 1 && out->fps <= DMD_MAX_FPS && out->program_count >= 1 &&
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
        !dmd_pack_load_optional(context, pack, DMD_SECTION_NAMES, 0, &names)) {
        return false;
    }
    out->entry_count = entries.size / DMD_PROGRAM_BYTES;
    dmd_program_facts *programs =
        dmd_arena_alloc(context->arena, out->entry_count, sizeof *programs);
    uint64_t tick = 0;
    bool valid = true;
    for (size_t i = 0; programs && i < out->entry_count; i++) {
        const uint8_t *entry = entries.bytes + i * DMD_PROGRAM_BYTES;
        programs[i] = (dmd_program_facts){
            next_name(context->arena, &names), dmd_get_u32(entry + DMD_PROGRAM_AT_START_TICK),
            dmd_get_u32(entry + DMD_PROGRAM_AT_TICKS), dmd_get_u32(entry + DMD_PROGRAM_AT_OFFSET)};
        valid = valid && programs[i].start_tick == tick && programs[i].ticks > 0;
        tick += programs[i].ticks;
    }
    out->programs = programs;
    return programs &&
           check_section(valid && tick <= UINT32_MAX, context, pack, DMD_SECTION_PROGRAMS);
}

static bool read_pages(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    dmd_bytes entries;
    if (!dmd_pack_load_optional(context, pack, DMD_SECTION_PAGES, 0, &entries)) {
        return false;
    }
    out->page_count = entries.size / sizeof *out->pages;
    out->pages = dmd_arena_copy(context->arena, entries.bytes, out->page_count, sizeof *out->pages);
    return out->pages != NULL;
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
    if (!dmd_pack_load_optional(context, pack, DMD_SECTION_INFO, sizeof out->figures, &info)) {
        return false;
    }
    if (info.bytes) {
        memcpy(&out->figures, info.bytes, sizeof out->figures);
    }
    return true;
}

static bool read_messages(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    bool read = dmd_pack_messages(context, pack, &out->messages);
    if (out->messages) {
        dmd_message_load_raise(&out->message_load, out->messages);
    }
    return read;
}

bool dmd_pack_facts_read(dmd_context *context, const dmd_pack_file *pack, dmd_pack_facts *out) {
    *out = (dmd_pack_facts){0};
    for (size_t i = 0; i < pack->section_count; i++) {
        out->features |= dmd_features_of_section(pack->sections[i].type);
    }
    return read_drive(context, pack, out) && read_play(context, pack, out) &&
           read_programs(context, pack, out) && read_pages(context, pack, out) &&
           dmd_calendar_facts_read(context, pack, &out->calendar) &&
           read_figures(context, pack, out) && read_messages(context, pack, out);
}

bool dmd_pack_set_facts(dmd_context *context, const dmd_pack_set *packs, dmd_pack_facts *out) {
    bool read = dmd_pack_facts_read(context, packs->packs[0], out);
    for (size_t i = 1; read && i < packs->count; i++) {
        dmd_pack_facts tile = {.message_load = out->message_load};
        read = read_figures(context, packs->packs[i], &tile) &&
               read_messages(context, packs->packs[i], &tile);
        out->message_load = tile.message_load;
        dmd_raise_peak(&out->figures.peak_bytes_per_s, tile.figures.peak_bytes_per_s);
        dmd_raise_peak(&out->figures.peak_frames_per_s, tile.figures.peak_frames_per_s);
        dmd_raise_peak(&out->figures.burst_frames_per_s, tile.figures.burst_frames_per_s);
    }
    return read;
}

bool dmd_program_find(dmd_diag *diag, const char *path, const dmd_pack_facts *facts,
                      const char *name, size_t *index) {
    dmd_suggestion suggestion = dmd_suggestion_for(name);
    for (*index = 0; *index < facts->program_count; ++*index) {
        if (dmd_same_name(facts->programs[*index].name, name)) {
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
