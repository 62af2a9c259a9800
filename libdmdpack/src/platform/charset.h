/* Text in character sets other than Unicode's, by the system's tables. */
#ifndef DMD_PLATFORM_CHARSET_H
#define DMD_PLATFORM_CHARSET_H

#include <stddef.h>

typedef struct dmd_charset dmd_charset;

/* By its iconv name, such as "CP1251" or "EUC-JP". NULL if the system lacks it. */
dmd_charset *dmd_charset_open(const char *name);
void dmd_charset_close(dmd_charset *charset);

/* Turns `*size` bytes into UTF-8, and returns its length. It stops when `room` is used up, or at
 * bytes that are no character, and leaves in `*size` how many it did not take. */
size_t dmd_charset_decode(dmd_charset *charset, const void *bytes, size_t *size, char *utf8,
                          size_t room);

#endif
