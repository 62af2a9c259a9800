/* Text files as editors and spreadsheets save them. */
#ifndef DMD_BASE_ENCODING_H
#define DMD_BASE_ENCODING_H

#include "base/context.h"

/* Turns a file's bytes into UTF-8 with LF line ends and no byte-order mark, in the context's arena.
 * It reads UTF-8, UTF-16 and UTF-32. Anything else is taken for Windows-1252, with a warning,
 * unless it cannot be Western text. NULL after an error. */
const dmd_source *dmd_source_decode(dmd_context *context, const char *path, const void *bytes,
                                    size_t size);

/* The same for a table. If it is not Unicode it is in `code_page`, by the number that Windows gives
 * that; 0 if the script names none. */
const dmd_source *dmd_table_decode(dmd_context *context, const char *path, const void *bytes,
                                   size_t size, int code_page);

/* The code pages that go by other names than their numbers. */
enum {
    DMD_SHIFT_JIS = 932,
    DMD_GBK = 936,
    DMD_EUC_KR = 949,
    DMD_BIG5 = 950,
    DMD_MAC_ROMAN = 10000,
    DMD_KOI8_R = 20866,
    DMD_KOI8_U = 21866,
    DMD_ISO_8859_2 = 28592,
    DMD_ISO_8859_15 = 28605,
    DMD_EUC_JP = 51932,
    DMD_GB18030 = 54936,
};

/* The line and column of the byte at `offset`. It takes time in proportion to `offset`. */
dmd_place dmd_source_place(const dmd_source *source, size_t offset);

#endif
