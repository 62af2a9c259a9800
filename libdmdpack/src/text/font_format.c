/* From a file's bytes to FreeType's face, or to the reason why they are no font. */
#include "base/buffer.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "text/bdf.h"
#include "text/library.h"

#include FT_FONT_FORMATS_H
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

/* Added to zlib's window size to ask for a gzip header. */
#define GZIP_WINDOW_FLAG 16
/* The headers of OpenType and PCF: each lists its tables in entries of 16 bytes. */
#define TABLE_ENTRY_BYTES 16U
#define SFNT_AT_TABLE_COUNT 4U
#define SFNT_AT_TABLES 12U
#define TTC_AT_FACE_COUNT 8U
#define TTC_AT_FACES 12U
#define WOFF_AT_LENGTH 8U
#define PCF_AT_TABLE_COUNT 4U
#define PCF_AT_TABLES 8U
/* Some tools count a last table's padding but do not write it. */
#define MAX_PADDING 3U

/* What people get when they mean to download a font. */
static const struct {
    const char *start, *what;
} impostors[] = {
    {"<!", "a web page; download the raw file"},
    {"<html", "a web page; download the raw file"},
    {"version https://git-lfs", "a Git LFS pointer; run 'git lfs pull'"},
    {"PK\3\4", "a ZIP archive; unpack it"},
};

static bool starts_with(dmd_bytes contents, const char *magic) {
    return contents.size >= strlen(magic) && memcmp(contents.bytes, magic, strlen(magic)) == 0;
}

static dmd_bytes after(dmd_bytes contents, uint64_t offset) {
    size_t skipped = offset < contents.size ? (size_t)offset : contents.size;
    return (dmd_bytes){contents.bytes + skipped, contents.size - skipped};
}

/* 0 past the end. */
static uint64_t number_at(dmd_bytes contents, uint64_t offset, size_t size, bool big_endian) {
    dmd_bytes rest = after(contents, offset);
    uint64_t number = 0;
    for (size_t i = 0; size <= rest.size && i < size; i++) {
        number = number << 8 | rest.bytes[big_endian ? i : size - 1 - i];
    }
    return number;
}

static uint64_t longer(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

/* A signature may be missing with no harm. */
static uint64_t sfnt_length(dmd_bytes contents, uint64_t start) {
    uint64_t first = start + SFNT_AT_TABLES;
    uint64_t end =
        first + number_at(contents, start + SFNT_AT_TABLE_COUNT, 2, true) * TABLE_ENTRY_BYTES;
    uint64_t length = end;
    for (uint64_t entry = first; entry < end; entry += TABLE_ENTRY_BYTES) {
        uint64_t size = number_at(contents, entry + 12, 4, true);
        if (size > MAX_PADDING && !starts_with(after(contents, entry), "DSIG")) {
            length = longer(length, number_at(contents, entry + 8, 4, true) + size);
        }
    }
    return length;
}

/* bdftopcf overstates the size of the last table, so only its start is known. */
static uint64_t pcf_length(dmd_bytes contents) {
    uint64_t count = number_at(contents, PCF_AT_TABLE_COUNT, 4, false);
    uint64_t end = PCF_AT_TABLES + count * TABLE_ENTRY_BYTES;
    return longer(end, count > 0 ? number_at(contents, end - 4, 4, false) : 0);
}

/* The bytes that the header promises; 0 for a format that has no such header. */
static uint64_t stated_length(dmd_bytes contents, int32_t index) {
    if (starts_with(contents, "ttcf")) {
        bool present = (uint64_t)index < number_at(contents, TTC_AT_FACE_COUNT, 4, true);
        uint64_t entry = TTC_AT_FACES + 4 * (uint64_t)(present ? index : 0);
        return contents.size < entry + 4
                   ? entry + 4
                   : sfnt_length(contents, number_at(contents, entry, 4, true));
    }
    if (starts_with(contents, "OTTO") || starts_with(contents, "true") ||
        number_at(contents, 0, 4, true) == 0x10000) {
        return sfnt_length(contents, 0);
    }
    if (starts_with(contents, "wOF")) {
        return longer(number_at(contents, WOFF_AT_LENGTH, 4, true), WOFF_AT_LENGTH + 4);
    }
    return starts_with(contents, "\1fcp") ? pcf_length(contents) : 0;
}

/* FreeType unzips PCF alone, and starts again at every backward seek. Returns the problem. */
static const char *unzip(dmd_arena *arena, dmd_bytes *contents) {
    z_stream stream = {.next_in = contents->bytes, .avail_in = (uInt)contents->size};
    dmd_buffer plain = {0};
    int status = inflateInit2(&stream, MAX_WBITS + GZIP_WINDOW_FLAG);
    while (status == Z_OK && !plain.failed && plain.size <= (size_t)DMD_MAX_ASSET_BYTES) {
        uint8_t chunk[16384];
        stream.next_out = chunk;
        stream.avail_out = sizeof chunk;
        status = inflate(&stream, Z_NO_FLUSH);
        dmd_buffer_append(&plain, chunk, sizeof chunk - stream.avail_out);
    }
    inflateEnd(&stream);
    if (status == Z_STREAM_END && !plain.failed) {
        *contents = (dmd_bytes){plain.bytes, plain.size};
        return dmd_arena_defer(arena, free, plain.bytes) ? NULL : "does not fit in memory";
    }
    dmd_buffer_free(&plain);
    if (status == Z_OK || status == Z_STREAM_END) {
        return "unzips to more than the limit of 256 MiB, or than there is memory for";
    }
    return status == Z_BUF_ERROR ? "is cut short: its gzip data has no end"
                                 : "is damaged: its gzip data is corrupt";
}

/* FreeType's own words. Its FT_Error_String is left out of most builds. */
static const char *error_text(FT_Error error) {
#undef FTERRORS_H_
#define FT_ERRORDEF(name, value, text) {value, text},
#define FT_ERROR_START_LIST {
#define FT_ERROR_END_LIST }
    static const struct {
        int code;
        const char *text;
    } errors[] =
#include FT_ERRORS_H
        ;
    for (size_t i = 0; i < DMD_COUNT(errors); i++) {
        if (errors[i].code == FT_ERROR_BASE(error)) {
            return errors[i].text;
        }
    }
    return "unknown error";
}

static const char *name_impostor(dmd_arena *arena, dmd_bytes contents) {
    while (contents.size > 0 && contents.bytes[0] <= ' ') {
        contents = after(contents, 1);
    }
    for (size_t i = 0; i < DMD_COUNT(impostors); i++) {
        if (starts_with(contents, impostors[i].start)) {
            return dmd_arena_printf(arena, "is not a font but %s", impostors[i].what);
        }
    }
    return contents.size == 0 ? "is not a font: it is empty" : NULL;
}

static FT_Error open_face(dmd_fonts *fonts, dmd_font_file *file, dmd_bytes contents) {
    FT_Done_Face(file->freetype);
    file->freetype = NULL;
    return FT_New_Memory_Face(fonts->freetype, contents.bytes, (FT_Long)contents.size, file->index,
                              &file->freetype);
}

static bool has_size(const dmd_font_file *file) {
    return FT_IS_SCALABLE(file->freetype) ||
           (file->freetype->num_fixed_sizes > 0 && dmd_strike_size(file, 0) > 0);
}

const char *dmd_font_file_parse(dmd_fonts *fonts, dmd_font_file *file) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    dmd_arena *arena = fonts->storage;
    const char *problem =
        starts_with(file->contents, "\x1F\x8B") ? unzip(arena, &file->contents) : NULL;
    if (problem) {
        return problem;
    }
    if (starts_with(file->contents, byte_order_mark)) {
        file->contents = after(file->contents, strlen(byte_order_mark));
    }
    /* FreeType would go on without the tables that are cut off. */
    uint64_t stated = stated_length(file->contents, file->index);
    if (stated > file->contents.size + MAX_PADDING) {
        problem = dmd_arena_printf(arena, "is cut short: it has %zu bytes of at least %llu",
                                   file->contents.size, (unsigned long long)stated);
        return problem ? problem : "is cut short";
    }
    FT_Error error = open_face(fonts, file, file->contents);
    if (error == 0 && has_size(file)) {
        return NULL;
    }
    problem = name_impostor(arena, file->contents);
    dmd_bytes strict;
    if (!problem && stated == 0 && dmd_bdf_rewrite(arena, file->contents, &strict, &problem)) {
        error = open_face(fonts, file, strict);
        stated = strict.size;
    }
    if (problem || (error == 0 && has_size(file))) {
        return problem;
    }
    if (error == 0) {
        return "has neither outlines nor bitmaps that can be drawn";
    }
    if (stated > 0 && error == FT_Err_Unknown_File_Format) {
        return "is damaged or cut short: its tables cannot be read";
    }
    problem = stated > 0 ? dmd_arena_printf(arena, "is damaged: %s", error_text(error)) : NULL;
    return problem ? problem : "is not a font";
}
