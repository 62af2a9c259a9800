/* Character sets through iconv. */
#include "platform/charset.h"

#include <iconv.h>
#include <stdint.h>

dmd_charset *dmd_charset_open(const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    return (intptr_t)converter == -1 ? NULL : (dmd_charset *)converter;
}

void dmd_charset_close(dmd_charset *charset) {
    if (charset) {
        iconv_close((iconv_t)charset);
    }
}

size_t dmd_charset_decode(dmd_charset *charset, const void *bytes, size_t *size, char *utf8,
                          size_t room) {
    char *from = (char *)bytes;
    char *to = utf8;
    iconv((iconv_t)charset, &from, size, &to, &room);
    /* Vietnamese and Hebrew sets hold a letter back until they see whether an accent follows. */
    iconv((iconv_t)charset, NULL, NULL, &to, &room);
    return (size_t)(to - utf8);
}
