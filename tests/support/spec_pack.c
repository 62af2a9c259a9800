/* Writes each structure field by field in the order of docs/format.md, and shares no code with the
 * player or the compiler. */
#include "support/spec_pack.h"

#include "support/unit.h"

#include <lz4.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <zlib.h>

enum {
    SECTIONS = 7,
    FRAMES_OFFSET = 12 + 16 * SECTIONS + 4,
    LIVE_HEADER_BLOCK_BYTES = 4 + 28 + 4,
    ADDRESSES = 4,
    PATCH_STRIDE = 24,
    STEP_MS = 100,
    DAY_S = 86400,
};

static uint32_t or_default(uint32_t value, uint32_t fallback) {
    return value != 0 ? value : fallback;
}

static uint32_t frame_bytes(const spec_pack *pack) {
    return or_default(pack->frame_bytes, 64);
}

uint32_t spec_crc(const void *bytes, size_t count) {
    return (uint32_t)crc32(0, bytes, (unsigned)count);
}

uint32_t spec_name(const char *name) {
    return spec_crc(name, strlen(name));
}

uint32_t spec_utc(const char *text) {
    struct tm parts = {0};
    REQUIRE(strptime(text, "%Y-%m-%d %H:%M:%S", &parts));
    return (uint32_t)timegm(&parts);
}

/* `widths` has a digit for each number: its size in bytes. */
static void put(dmd_buffer *out, const char *widths, const int64_t *numbers) {
    for (size_t i = 0; widths[i] != '\0'; i++) {
        for (int byte = 0; byte < widths[i] - '0'; byte++) {
            dmd_buffer_u8(out, (uint32_t)((uint64_t)numbers[i] >> (8 * byte)));
        }
    }
}

static void seal(dmd_buffer *out, size_t from) {
    dmd_buffer_u32(out, spec_crc(out->bytes + from, out->size - from));
}

static void append(dmd_buffer *out, const dmd_buffer *part) {
    if (part->size > 0) {
        dmd_buffer_append(out, part->bytes, part->size);
    }
}

static void put_record(spec_pack *pack, const spec_frame *frame, const void *stored, uint32_t size,
                       bool packed) {
    size_t start = pack->frames.size;
    uint32_t hold = or_default(frame->hold, 1);
    put(&pack->index, "44", (int64_t[]){pack->tick, (int64_t)start + FRAMES_OFFSET});
    put(&pack->frames, "4441122114",
        (int64_t[]){pack->tick, hold, size, packed, frame->flags, frame->first_field,
                    frame->field_mask, frame->dim, 0, spec_crc(stored, size)});
    seal(&pack->frames, start);
    pack->frames_crc = (uint32_t)crc32(pack->frames_crc, pack->frames.bytes + start + 20, 8);
    dmd_buffer_append(&pack->frames, stored, size);
    pack->tick += hold;
}

uint32_t spec_pack_frame(spec_pack *pack, spec_frame frame) {
    uint32_t offset = (uint32_t)pack->frames.size + FRAMES_OFFSET;
    if (frame.block) {
        put_record(pack, &frame, frame.block, frame.block_bytes, true);
        return offset;
    }
    int size = (int)frame_bytes(pack);
    char *wire = calloc(2, (size_t)size);
    REQUIRE(wire);
    if (frame.bytes) {
        memcpy(wire, frame.bytes, (size_t)size);
    } else {
        strncpy(wire, frame.text, (size_t)size);
    }
    int packed = frame.raw ? 0 : LZ4_compress_default(wire, wire + size, size, size - 1);
    put_record(pack, &frame, packed ? wire + size : wire, (uint32_t)(packed ? packed : size),
               packed != 0);
    free(wire);
    return offset;
}

void spec_pack_end_program(spec_pack *pack) {
    size_t start = pack->programs.size;
    put(&pack->programs, "444",
        (int64_t[]){pack->program_tick, pack->tick - pack->program_tick,
                    pack->program_offset + FRAMES_OFFSET});
    seal(&pack->programs, start);
    pack->program_tick = pack->tick;
    pack->program_offset = (uint32_t)pack->frames.size;
}

void spec_pack_still(spec_pack *pack, const char *text) {
    spec_pack_frame(pack, (spec_frame){.text = text, .hold = 100});
    spec_pack_end_program(pack);
}

static uint32_t live_end(const spec_pack *pack) {
    return (uint32_t)pack->live.size + LIVE_HEADER_BLOCK_BYTES;
}

/* Frees `content`. */
static void put_block(dmd_buffer *out, dmd_buffer *content) {
    size_t start = out->size;
    dmd_buffer_u32(out, (uint32_t)content->size);
    append(out, content);
    seal(out, start);
    dmd_buffer_free(content);
}

static void put_table(spec_pack *pack, dmd_live_table table, dmd_buffer *content) {
    pack->tables[table] = live_end(pack);
    put_block(&pack->live, content);
}

static void put_patch(spec_pack *pack, int place, int first, int second) {
    size_t end = pack->live.size + PATCH_STRIDE;
    dmd_buffer runs = {0};
    put(&runs, "2111", (int64_t[]){place, 1, 0xFF, first});
    if (second != 0) {
        put(&runs, "2111", (int64_t[]){0, 1, 0x7F, second});
    }
    put_block(&pack->live, &runs);
    dmd_buffer_extend(&pack->live, end - pack->live.size);
}

static dmd_buffer put_slots(spec_pack *pack, const spec_slot *slots, size_t count) {
    dmd_buffer content = {0};
    for (const spec_slot *slot = slots; slot < slots + count; slot++) {
        if (slot->branch != 0) {
            put(&content, "11114444444",
                (int64_t[]){slot->source, 2, slot->first_glyph, slot->last_glyph, slot->argument,
                            slot->low, slot->high, or_default(slot->divisor, 1),
                            (int64_t)strlen(slot->glyphs),
                            slot->branch == SPEC_ITSELF ? live_end(pack) : slot->branch, 0});
            continue;
        }
        put(&content, "11114444444",
            (int64_t[]){slot->source, slot->steps != 0, slot->steps, STEP_MS, slot->argument,
                        slot->low, slot->high, or_default(slot->divisor, 1),
                        (int64_t)strlen(slot->glyphs), live_end(pack), PATCH_STRIDE});
        for (const char *glyph = slot->glyphs; *glyph != '\0'; glyph++) {
            put_patch(pack, slot->place, *glyph, 0);
            for (int step = 0; step < slot->steps; step++) {
                put_patch(pack, slot->place, *glyph, '0' + step);
            }
            for (int step = 0; step < slot->steps; step++) {
                put_patch(pack, slot->place + 2, *glyph, 0);
            }
        }
    }
    return content;
}

void spec_pack_field(spec_pack *pack, const spec_slot *slots, size_t count) {
    dmd_buffer content = put_slots(pack, slots, count);
    put_block(&pack->fields, &content);
}

uint32_t spec_pack_further(spec_pack *pack, const spec_slot *slots, size_t count) {
    dmd_buffer content = put_slots(pack, slots, count);
    uint32_t offset = live_end(pack);
    put_block(&pack->live, &content);
    return offset;
}

void spec_pack_clock(spec_pack *pack, uint16_t place) {
    static const struct {
        uint16_t place;
        uint32_t half_seconds;
        const char *glyphs;
    } DIGITS[] = {{0, 72000, "012"},     {1, 7200, SPEC_DIGITS}, {3, 1200, "012345"},
                  {4, 120, SPEC_DIGITS}, {6, 20, "012345"},      {7, 2, SPEC_DIGITS}};
    spec_slot slots[2 * sizeof DIGITS / sizeof DIGITS[0]];
    for (size_t i = 0; i < sizeof DIGITS / sizeof DIGITS[0]; i++) {
        uint16_t at = (uint16_t)(place + DIGITS[i].place);
        slots[2 * i] =
            (spec_slot){DMD_SOURCE_HALF_SECONDS, .high = INT32_MAX,
                        .divisor = DIGITS[i].half_seconds, .glyphs = DIGITS[i].glyphs, .place = at};
        slots[2 * i + 1] = (spec_slot){DMD_SOURCE_HALF_SECONDS, .low = INT32_MIN, .high = INT32_MIN,
                                       .glyphs = "-", .place = at};
    }
    spec_pack_field(pack, slots, sizeof slots / sizeof slots[0]);
}

void spec_pack_rules(spec_pack *pack, const dmd_rule *rules, size_t count) {
    dmd_buffer content = {0};
    for (const dmd_rule *rule = rules; rule < rules + count; rule++) {
        put(&content, "1111222211244",
            (int64_t[]){rule->kind, rule->target, rule->flags, or_default(rule->days, 0x7F),
                        rule->from_minute, or_default(rule->minutes, 1440), rule->first_date,
                        or_default(rule->last_date, UINT16_MAX), rule->inputs, rule->snooze_min,
                        rule->ring_s, rule->tone, rule->tone_chunks});
    }
    put_table(pack, DMD_TABLE_RULES, &content);
}

void spec_pack_menu(spec_pack *pack, const dmd_menu_item *items, size_t count) {
    dmd_buffer content = {0};
    for (const dmd_menu_item *item = items; item < items + count; item++) {
        put(&content, "11222",
            (int64_t[]){item->setting, item->step, item->program, item->first, item->last});
    }
    put_table(pack, DMD_TABLE_MENU, &content);
}

void spec_pack_names(spec_pack *pack, dmd_live_table table, const char *const *names, size_t count,
                     int32_t first_number) {
    dmd_buffer content = {0};
    for (size_t i = 0; i < count; i++) {
        put(&content, "44", (int64_t[]){spec_name(names[i]), first_number + (int64_t)i});
    }
    put_table(pack, table, &content);
}

static long offset_at(time_t utc) {
    struct tm local;
    REQUIRE(localtime_r(&utc, &local));
    return local.tm_gmtoff;
}

void spec_pack_zone(spec_pack *pack, const char *zone) {
    setenv("TZ", zone, 1);
    tzset();
    dmd_buffer content = {0};
    time_t end = spec_utc("2100-01-01 00:00:00");
    time_t day = spec_utc("2020-01-01 00:00:00");
    long offset = offset_at(day);
    put(&content, "422", (int64_t[]){0, offset / 60, 0});
    for (; day < end; day += DAY_S) {
        if (offset_at(day) != offset) {
            time_t change = day - DAY_S;
            while (offset_at(change) == offset) {
                change += 900;
            }
            offset = offset_at(day);
            put(&content, "422", (int64_t[]){change, offset / 60, 0});
        }
    }
    put_table(pack, DMD_TABLE_TIME_ZONE, &content);
}

uint32_t spec_pack_tone(spec_pack *pack, uint32_t chunks) {
    uint32_t offset = live_end(pack);
    for (uint32_t chunk = 0; chunk < chunks; chunk++) {
        size_t start = pack->live.size;
        for (int sample = 0; sample < 1024; sample++) {
            dmd_buffer_u8(&pack->live, chunk + 1);
        }
        seal(&pack->live, start);
    }
    return offset;
}

/* The fields' blocks, and then their list. */
static void put_fields(spec_pack *pack) {
    uint32_t first = live_end(pack);
    append(&pack->live, &pack->fields);
    pack->tables[DMD_TABLE_FIELDS] = live_end(pack);
    for (uint32_t at = 0; at < pack->fields.size; at += 8 + dmd_get_u32(pack->fields.bytes + at)) {
        size_t start = pack->live.size;
        dmd_buffer_u32(&pack->live, first + at);
        seal(&pack->live, start);
    }
}

static void make_live(spec_pack *pack, dmd_buffer *out) {
    if (pack->fields.size > 0) {
        put_fields(pack);
    }
    dmd_buffer header = {0};
    for (size_t table = 0; table < DMD_TABLE_COUNT; table++) {
        dmd_buffer_u32(&header, pack->tables[table]);
    }
    put(&header, "1111",
        (int64_t[]){or_default(pack->max_patches, 16), pack->live_flags, pack->dark_level, 0});
    put_block(out, &header);
    append(out, &pack->live);
}

void spec_pack_drive(const spec_pack *pack, dmd_buffer *out) {
    uint32_t row_bytes = frame_bytes(pack) / ADDRESSES;
    put(out, "1111111144422222222",
        (int64_t[]){or_default(pack->driver, 1), 1, 1, 1, ADDRESSES, 0, 2, 0, row_bytes * 8,
                    row_bytes, frame_bytes(pack), 8000, 200, 60, 600, 1000, 0, 0, 0});
}

static void put_file(spec_pack *pack, const char *const *types, dmd_buffer *const *sections) {
    dmd_buffer *file = &pack->file;
    int64_t offset = FRAMES_OFFSET;
    dmd_buffer_append(file, "DMD\x1A", 4);
    put(file, "224", (int64_t[]){or_default(pack->version, 1), SECTIONS, 0});
    for (size_t i = 0; i < SECTIONS; i++) {
        const dmd_buffer *section = sections[i];
        uint32_t crc = i == 0 ? pack->frames_crc : spec_crc(section->bytes, section->size);
        dmd_buffer_append(file, types[i], 4);
        put(file, "444", (int64_t[]){offset, (int64_t)section->size, crc});
        offset += (int64_t)section->size;
    }
    REQUIRE(!file->failed);
    dmd_put_u32(file->bytes + 8, (uint32_t)offset);
    seal(file, 0);
    for (size_t i = 0; i < SECTIONS; i++) {
        append(file, sections[i]);
        dmd_buffer_free(sections[i]);
    }
}

void spec_pack_message(spec_pack *pack, uint16_t place, const char initial[3]) {
    enum {
        ENTRY = 56,
        FONT = ENTRY + 16,
        GLYPHS = FONT + 8,
        BOX = GLYPHS + 2 * 24,
        ROW = BOX + 64,
        COLUMNS = ROW + 8,
        PIXELS = COLUMNS + 8 * 4,
        NAME = PIXELS + 2,
        INITIAL = NAME + 2,
    };
    dmd_buffer body = {0};
    put(&body, "4444444", (int64_t[]){ENTRY, 1, FONT, 1, BOX, 1, ROW});
    /* An LED is a byte, whose lowest bit is its last. */
    put(&body, "222242222", (int64_t[]){0, 0, 8, 1, -1, 65535, 0, 0, 0});
    put(&body, "1111112", (int64_t[]){1, 0, 0, 1, 8, 0, 0});
    put(&body, "444444", (int64_t[]){spec_name("a"), NAME, INITIAL, 0, GLYPHS, 2});
    put(&body, "44222222211", (int64_t[]){0, PIXELS, 4, 0, -1, 3, 1, 1, 0, 0, 0});
    put(&body, "44222222211", (int64_t[]){'i', PIXELS + 1, 2, 0, -1, 1, 1, 1, 0, 0, 0});
    put(&body, "2211114422", (int64_t[]){0, 0, 0, 1, 1, 0, 0, 0, 8, 1});
    put(&body, "2222222222", (int64_t[]){0, (int64_t)'I' * 257, 0, 0, 0, 0, 0, 0, 0, 0});
    put(&body, "444444", (int64_t[]){0, 1, 1, 0, 1, 1});
    put(&body, "4444444444", (int64_t[]){place * 8 + 7, COLUMNS, 0, 8, 16, 24, 32, 40, 48, 56});
    put(&body, "11111", (int64_t[]){0xE0, 0x80, 1, 'a', 3});
    dmd_buffer_append(&body, initial, 3);
    put(&pack->extra, "44", (int64_t[]){(int64_t)body.size, spec_crc(body.bytes, body.size)});
    dmd_buffer_append(&pack->extra, body.bytes, body.size);
    dmd_buffer_free(&body);
    pack->extra_type = "MESG";
}

void spec_pack_finish(spec_pack *pack) {
    if (pack->tick != pack->program_tick) {
        spec_pack_end_program(pack);
    }
    dmd_buffer drive = {0};
    dmd_buffer play = {0};
    dmd_buffer live = {0};
    spec_pack_drive(pack, &drive);
    put(&play, "22211224",
        (int64_t[]){or_default(pack->fps, 25), 32, 16, or_default(pack->brightness, 255),
                    (int64_t)pack->programs.size / 16 - pack->menu_programs, pack->tile,
                    or_default(pack->tiles, 1), SPEC_PANEL_ID});
    if (pack->live.size > 0 || pack->fields.size > 0 || pack->live_flags != 0) {
        make_live(pack, &live);
    }
    pack->index_offset = FRAMES_OFFSET + (uint32_t)pack->frames.size;
    pack->live_offset = pack->index_offset + (uint32_t)pack->index.size;
    const char *live_type = live.size > 0 ? "LIVE" : "none";
    const char *extra_type = pack->extra_type ? pack->extra_type : "xtra";
    if (pack->hash != 0) {
        extra_type = "hash";
        dmd_buffer_u32(&pack->extra, pack->hash);
    }
    put_file(pack, (const char *[]){"FRAM", "INDX", live_type, "DRIV", "PLAY", "PROG", extra_type},
             (dmd_buffer *[]){&pack->frames, &pack->index, &live, &drive, &play, &pack->programs,
                              &pack->extra});
    dmd_buffer_free(&pack->live);
    dmd_buffer_free(&pack->fields);
}

void spec_pack_free(spec_pack *pack) {
    dmd_buffer_free(&pack->file);
}
