/* The character sets that are built into a portable build, which has no iconv to rely on.
 *
 * A character's key is its bytes read as one number, high byte first. A table is a list of runs in
 * order of key, compressed by zlib. It compresses best as differences, in planes: first the lowest
 * byte of the first field of every run, then the next byte of each, and so on. */
#ifndef DMD_CHARSETS_TABLE_H
#define DMD_CHARSETS_TABLE_H

#include <stddef.h>
#include <stdint.h>

/* The fields of a run, 32 bits each: `COUNT` keys in a row stand for as many code points in a row.
 * `KEY` and `CODE` are stored less those that would continue the run before. `SECOND` is 0, or the
 * accent of one of the few characters that Unicode writes as two. */
enum {
    DMD_RUN_KEY,
    DMD_RUN_COUNT,
    DMD_RUN_CODE,
    DMD_RUN_SECOND,
    DMD_RUN_FIELDS
};
typedef uint32_t dmd_charset_run[DMD_RUN_FIELDS];

enum {
    DMD_MAX_KEY_BYTES = 4
};

typedef struct {
    const char *name; /* iconv's */
    size_t run_count;
    const uint8_t *bytes;
    size_t size;
} dmd_charset_table;

/* It ends with a NULL name. */
extern const dmd_charset_table dmd_charset_tables[];

#endif
