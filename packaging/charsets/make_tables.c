/* Writes the C file of table.h's tables, by giving the build machine's iconv every sequence of
 * bytes.
 *
 *   make_tables FILE NAME... */
#include "table.h"

#include <errno.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* GB 18030 has the most, about 120,000. */
enum {
    MAX_RUNS = 1 << 18,
    MAX_TABLES = 512
};

static dmd_charset_run runs[MAX_RUNS];
static size_t run_count;

static _Noreturn void fail(const char *what, const char *name) {
    fprintf(stderr, "make_tables: %s %s\n", what, name);
    exit(1);
}

typedef struct {
    int error;
    bool is_held; /* the last letter waited to see whether an accent follows */
    size_t count;
    uint32_t codes[DMD_MAX_KEY_BYTES];
} conversion;

static conversion convert(iconv_t converter, uint32_t key, size_t length) {
    char bytes[DMD_MAX_KEY_BYTES];
    for (size_t i = 0; i < length; i++) {
        bytes[i] = (char)(key >> (length - 1 - i) * 8);
    }
    conversion result = {0};
    char *from = bytes;
    char *to = (char *)result.codes;
    size_t room = sizeof result.codes;
    result.error = iconv(converter, &from, &length, &to, &room) == (size_t)-1 ? errno : 0;
    size_t room_before = room;
    iconv(converter, NULL, NULL, &to, &room);
    result.is_held = room < room_before;
    result.count = (sizeof result.codes - room) / sizeof *result.codes;
    return result;
}

static void add(uint32_t key, const uint32_t codes[2]) {
    uint32_t *last = run_count > 0 ? runs[run_count - 1] : NULL;
    if (last && key == last[DMD_RUN_KEY] + last[DMD_RUN_COUNT] &&
        codes[0] == last[DMD_RUN_CODE] + last[DMD_RUN_COUNT] && codes[1] == last[DMD_RUN_SECOND]) {
        last[DMD_RUN_COUNT]++;
    } else if (run_count < MAX_RUNS) {
        memcpy(runs[run_count++], (dmd_charset_run){key, 1, codes[0], codes[1]}, sizeof *runs);
    } else {
        fail("a character set has too many", "runs");
    }
}

/* iconv asks for all of a long character before it checks any. Past the second byte there are only
 * these, in every set, so the rest are not tried. */
static bool can_be_late(uint32_t byte) {
    return (byte >= '0' && byte <= '9') || byte > 0x80;
}

/* Adds the keys that start with the `length` bytes of `prefix`. */
static void explore(iconv_t converter, uint32_t prefix, size_t length, bool is_letter) {
    for (uint32_t byte = 0; byte <= UINT8_MAX && length < DMD_MAX_KEY_BYTES; byte++) {
        if (length >= 2 && !can_be_late(byte)) {
            continue;
        }
        uint32_t key = prefix << 8 | byte;
        conversion result = convert(converter, key, length + 1);
        bool is_character = result.error == 0 && result.count > 0;
        if (is_character && (!is_letter || result.count == 1)) {
            add(key, result.codes);
            if (result.is_held && key != 0) {
                explore(converter, key, length + 1, true);
            }
        } else if (result.error == EINVAL) {
            explore(converter, key, length + 1, false);
        }
    }
}

static int compare_runs(const void *a, const void *b) {
    const uint32_t left = ((const uint32_t *)a)[DMD_RUN_KEY];
    const uint32_t right = ((const uint32_t *)b)[DMD_RUN_KEY];
    return (left > right) - (left < right);
}

static dmd_charset_table make_table(const char *name) {
    iconv_t converter = iconv_open("WCHAR_T", name);
    if ((intptr_t)converter == -1) {
        fail("iconv lacks", name);
    }
    run_count = 0;
    explore(converter, 0, 0, false);
    iconv_close(converter);
    qsort(runs, run_count, sizeof *runs, compare_runs);
    for (size_t i = run_count; i-- > 1;) {
        runs[i][DMD_RUN_KEY] -= runs[i - 1][DMD_RUN_KEY] + runs[i - 1][DMD_RUN_COUNT];
        runs[i][DMD_RUN_CODE] -= runs[i - 1][DMD_RUN_CODE] + runs[i - 1][DMD_RUN_COUNT];
    }
    static uint8_t planes[sizeof runs];
    uLong plain_size = 0;
    for (size_t plane = 0; plane < sizeof *runs; plane++) {
        for (size_t i = 0; i < run_count; i++) {
            planes[plain_size++] = (uint8_t)(runs[i][plane / 4] >> (plane % 4 * 8));
        }
    }
    uLongf size = compressBound(plain_size);
    uint8_t *bytes = malloc(size);
    if (!bytes || compress(bytes, &size, planes, plain_size) != Z_OK) {
        fail("cannot compress", name);
    }
    return (dmd_charset_table){name, run_count, bytes, size};
}

/* Many names are for the same set. */
static const dmd_charset_table *first_alike(const dmd_charset_table *first,
                                            const dmd_charset_table *table) {
    while (first->size != table->size || memcmp(first->bytes, table->bytes, table->size) != 0) {
        first++;
    }
    return first;
}

int main(int argc, char **argv) {
    static dmd_charset_table tables[MAX_TABLES];
    const int count = argc - 2;
    FILE *file = count > 0 && count <= MAX_TABLES ? fopen(argv[1], "w") : NULL;
    if (!file) {
        fail("give a file that can be written, and", "the names of character sets");
    }
    fputs("#include \"table.h\"\n", file);
    for (int i = 0; i < count; i++) {
        tables[i] = make_table(argv[i + 2]);
        if (first_alike(tables, &tables[i]) == &tables[i]) {
            fprintf(file, "static const uint8_t table_%d[] = {", i);
            for (size_t at = 0; at < tables[i].size; at++) {
                fprintf(file, "%u,", tables[i].bytes[at]);
            }
            fputs("};\n", file);
        }
    }
    fputs("const dmd_charset_table dmd_charset_tables[] = {\n", file);
    for (int i = 0; i < count; i++) {
        fprintf(file, "    {\"%s\", %zu, table_%td, %zu},\n", tables[i].name, tables[i].run_count,
                first_alike(tables, &tables[i]) - tables, tables[i].size);
    }
    fputs("    {NULL, 0, NULL, 0}};\n", file);
    if (ferror(file) || fclose(file) != 0) {
        fail("cannot write", argv[1]);
    }
    return 0;
}
