/* Character sets through the built-in tables. It replaces platform/charset.c. */
#include "platform/charset.h"

#include "base/utf8.h"
#include "table.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

struct dmd_charset {
    size_t count;
    dmd_charset_run runs[];
};

static void read_planes(dmd_charset *charset, const uint8_t *planes) {
    for (size_t plane = 0; plane < sizeof(dmd_charset_run); plane++) {
        for (size_t i = 0; i < charset->count; i++) {
            charset->runs[i][plane / 4] |= (uint32_t)*planes++ << (plane % 4 * 8);
        }
    }
    for (size_t i = 1; i < charset->count; i++) {
        const uint32_t *before = charset->runs[i - 1];
        charset->runs[i][DMD_RUN_KEY] += before[DMD_RUN_KEY] + before[DMD_RUN_COUNT];
        charset->runs[i][DMD_RUN_CODE] += before[DMD_RUN_CODE] + before[DMD_RUN_COUNT];
    }
}

dmd_charset *dmd_charset_open(const char *name) {
    const dmd_charset_table *table = dmd_charset_tables;
    while (table->name && strcmp(table->name, name) != 0) {
        table++;
    }
    if (!table->name) {
        return NULL;
    }
    uLongf size = (uLongf)(table->run_count * sizeof(dmd_charset_run));
    uint8_t *planes = malloc(size);
    dmd_charset *charset = calloc(1, sizeof *charset + size);
    if (planes && charset && uncompress(planes, &size, table->bytes, (uLong)table->size) == Z_OK) {
        charset->count = table->run_count;
        read_planes(charset, planes);
    } else {
        free(charset);
        charset = NULL;
    }
    free(planes);
    return charset;
}

void dmd_charset_close(dmd_charset *charset) {
    free(charset);
}

static int compare_with_run(const void *wanted, const void *item) {
    const uint32_t key = *(const uint32_t *)wanted;
    const uint32_t *run = item;
    return key < run[DMD_RUN_KEY] ? -1 : key - run[DMD_RUN_KEY] >= run[DMD_RUN_COUNT];
}

/* Reads the longest key that the bytes start with, since a letter and its accent may be one
 * character. Returns how many bytes that is, or 0. */
static size_t read_character(const dmd_charset *charset, const uint8_t *bytes, size_t size,
                             uint32_t codes[2]) {
    size_t limit = bytes[0] == 0 ? 1 : DMD_MAX_KEY_BYTES;
    size_t taken = 0;
    uint32_t key = 0;
    for (size_t i = 0; i < size && i < limit; i++) {
        key = key << 8 | bytes[i];
        const uint32_t *run =
            bsearch(&key, charset->runs, charset->count, sizeof *charset->runs, compare_with_run);
        if (run) {
            codes[0] = run[DMD_RUN_CODE] + key - run[DMD_RUN_KEY];
            codes[1] = run[DMD_RUN_SECOND];
            taken = i + 1;
        }
    }
    return taken;
}

size_t dmd_charset_decode(dmd_charset *charset, const void *bytes, size_t *size, char *utf8,
                          size_t room) {
    const uint8_t *at = bytes;
    size_t length = 0;
    while (*size > 0) {
        uint32_t codes[2] = {0};
        size_t taken = read_character(charset, at, *size, codes);
        char encoded[2 * DMD_UTF8_MAX_BYTES];
        size_t added = dmd_utf8_encode(codes[0], encoded);
        added += codes[1] != 0 ? dmd_utf8_encode(codes[1], encoded + added) : 0;
        if (taken == 0 || added > room - length) {
            break;
        }
        memcpy(utf8 + length, encoded, added);
        length += added;
        at += taken;
        *size -= taken;
    }
    return length;
}
