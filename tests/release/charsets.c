/* Compares the built-in character sets with iconv: on every pair of bytes, on every character that
 * iconv can write in the set, and on runs of random bytes. */
#include "../../packaging/charsets/table.h"
#include "platform/charset.h"

#include <iconv.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_BYTES = 8,
    ROOM = 64,
    RANDOM_TEXTS = 20000,
    LAST_CODE = 0x2FFFF,
    MANY_RUNS = 1000
};

static bool agrees(dmd_charset *charset, iconv_t converter, const void *bytes, size_t size) {
    char ours[ROOM];
    size_t our_rest = size;
    size_t length = dmd_charset_decode(charset, bytes, &our_rest, ours, sizeof ours);

    char theirs[ROOM];
    char *from = (char *)bytes;
    char *to = theirs;
    size_t room = sizeof theirs;
    size_t rest = size;
    bool is_valid = iconv(converter, &from, &rest, &to, &room) != (size_t)-1;
    iconv(converter, NULL, NULL, &to, &room);

    bool same = is_valid == (our_rest == 0) && length == sizeof theirs - room &&
                memcmp(ours, theirs, length) == 0;
    for (size_t i = 0; !same && i < size; i++) {
        printf("%02x ", ((const uint8_t *)bytes)[i]);
    }
    return same;
}

static bool agrees_on_each_character(dmd_charset *charset, iconv_t converter, const char *name) {
    iconv_t encoder = iconv_open(name, "WCHAR_T");
    bool same = true;
    for (uint32_t code = 0; same && code <= LAST_CODE; code++) {
        char bytes[MAX_BYTES];
        char *from = (char *)&code;
        char *to = bytes;
        size_t size = sizeof code;
        size_t room = sizeof bytes;
        iconv(encoder, &from, &size, &to, &room);
        iconv(encoder, NULL, NULL, &to, &room);
        same = agrees(charset, converter, bytes, sizeof bytes - room);
    }
    iconv_close(encoder);
    return same;
}

static bool check(const dmd_charset_table *table) {
    dmd_charset *charset = dmd_charset_open(table->name);
    iconv_t converter = iconv_open("UTF-8", table->name);
    bool same = charset != NULL;
    for (uint32_t pair = 0; same && pair <= UINT16_MAX; pair++) {
        same = agrees(charset, converter, (uint8_t[]){(uint8_t)(pair >> 8), (uint8_t)pair}, 2);
    }
    uint64_t state = 1;
    for (int i = 0; same && i < RANDOM_TEXTS; i++) {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        same = agrees(charset, converter, &state, sizeof state);
    }
    bool has_long_keys = table->run_count > MANY_RUNS || strcmp(table->name, "CP1255") == 0;
    same = same && (!has_long_keys || agrees_on_each_character(charset, converter, table->name));
    iconv_close(converter);
    dmd_charset_close(charset);
    return same;
}

int main(void) {
    int status = 0;
    for (const dmd_charset_table *table = dmd_charset_tables; table->name; table++) {
        bool same = check(table);
        printf("%s %s\n", same ? "same:" : "differs:", table->name);
        status |= !same;
    }
    return status;
}
