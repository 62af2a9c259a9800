/* A value's number as text, and as the pack holds it: a whole number of its last place, under a
 * name that ends in a zero for each decimal. Nothing is ever rounded. */
#ifndef DMD_CORE_DECIMAL_H
#define DMD_CORE_DECIMAL_H

#include "live.h"

#include <stdbool.h>
#include <stddef.h>

#define DMD_MAX_DECIMALS 8

typedef struct {
    int32_t digits;   /* the number without its point */
    int32_t decimals; /* how many of them were after that, less any zeros at the end */
} dmd_decimal;

/* Reads such as "-4.5" or "4,5". False for anything else, and for more digits than 31 bits hold. */
bool dmd_decimal_read(const char *text, size_t bytes, dmd_decimal *out);

/* The entry for a field with this many decimals, which are no fewer than the number's: `price` with
 * two is listed as "price.00", and holds hundredths. */
dmd_name_entry dmd_decimal_entry(uint32_t name_crc, dmd_decimal number, int32_t decimals);

#endif
